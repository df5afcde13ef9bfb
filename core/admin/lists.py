"""Paging and searching that stay quick when a list has hundreds of thousands of rows."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from typing import Any, TypeVar

from django.core.paginator import Paginator
from django.db import models
from django.db.models import Count, OuterRef, Q, Subquery
from django.db.models.functions import Coalesce
from django.http import HttpRequest
from django.utils.text import smart_split, unescape_string_literal
from unfold.views import ChangeList

COUNTED = 10_000
"""How many rows a list counts beyond the page that it shows."""
_FEW = 1000

M = TypeVar("M", bound=models.Model)


class BoundedPaginator(Paginator):  # type: ignore[type-arg]
    """A paginator that stops counting early, since counting is slow. Every page can still be reached."""

    template_name = "taratura/pagination.html"

    def __init__(self, rows: models.QuerySet[Any], per_page: int, *, page: str) -> None:
        super().__init__(rows, per_page)
        number = int(page) if page.isascii() and page.isdecimal() and len(page) < 10 else 1
        self.rows, self.most = rows, COUNTED + max(number - 1, 0) * per_page

    @cached_property
    def count(self) -> int:
        return self.rows.order_by().values("pk")[: self.most + 1].count()

    @property
    def has_more(self) -> bool:
        return self.count > self.most


class BoundedChangeList(ChangeList):  # type: ignore[misc]
    def get_results(self, request: HttpRequest) -> None:
        """Fetch the page, and offer "Show all" only on a narrowed list that was counted in full.

        Django's title says "12 results (Show all)" whenever the two counts differ.
        """
        super().get_results(request)
        if self.paginator.has_more or not (self.query or self.get_filters_params()):
            self.full_result_count = self.result_count


def narrowed(rows: models.QuerySet[M], condition: Q) -> models.QuerySet[M]:
    """Filter the rows, by their ids if few match.

    Left to the database, counting and each sorted page would search again.
    """
    found = list(rows.filter(condition).order_by().values_list("pk", flat=True)[: _FEW + 1])
    return rows.filter(condition if len(found) > _FEW else Q(pk__in=found))


def mentioning(model: type[models.Model], fields: Sequence[str], text: str) -> Q:
    """Rows in which each word, or each quoted phrase, is part of one of the fields."""
    condition = Q()
    for word in smart_split(text):
        is_quoted = len(word) > 1 and word[0] in "\"'" and word[0] == word[-1]
        condition &= containing(model, fields, unescape_string_literal(word) if is_quoted else word)
    return condition


def containing(model: type[models.Model], fields: Sequence[str], text: str) -> Q:
    """The condition that one of the fields contains the text.

    A related table is searched once by itself. Joined, it would be searched again for every row.
    """
    condition, related = Q(), defaultdict(list)
    for path in fields:
        name, _, rest = path.partition("__")
        if rest:
            related[name].append(rest)
        else:
            condition |= Q(**{f"{name}__icontains": text})
    for name, paths in related.items():
        other: Any = model._meta.get_field(name).related_model
        condition |= Q(**{f"{name}__in": other._base_manager.filter(containing(other, paths, text))})
    return condition


def count_of(model: type[models.Model], field: str) -> Coalesce:
    """How many records of `model` point at a row. Unlike a join, it is worked out only for the rows shown."""
    pointing = model._base_manager.filter(**{field: OuterRef("pk")}).order_by().values(field)
    return Coalesce(Subquery(pointing.annotate(count=Count("*")).values("count")), 0)
