"""Keyset paging: a page starts after the last row of the one before, so writes shift nothing."""

import base64
import json
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import F, Q, QuerySet
from rest_framework.pagination import BasePagination
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.urls import replace_query_param

from core.api.parsing import UNSTORABLE
from core.encoding import JSONEncoder
from core.errors import Refusal

DEFAULT_LIMIT = 100
MAX_LIMIT = 1000


def whole_number(request: Request, name: str, *, default: int, least: int, most: int) -> int:
    text = request.query_params.get(name)
    if text is None:
        return default
    if not (text.isascii() and text.isdecimal() and len(text) < 20 and least <= int(text) <= most):
        raise Refusal(f"Give a whole number from {least} to {most}.", field=name)
    return int(text)


def page_limit(request: Request) -> int:
    return whole_number(request, "limit", default=DEFAULT_LIMIT, least=1, most=MAX_LIMIT)


def query_parameter(name: str, description: str, **schema: Any) -> dict[str, Any]:
    return {"name": name, "in": "query", "description": description, "schema": {"type": "string", **schema}}


LIMIT_PARAMETER = query_parameter(
    "limit", "Rows in a page.", type="integer", minimum=1, maximum=MAX_LIMIT, default=DEFAULT_LIMIT
)


class KeysetPagination(BasePagination):
    """Pages by a cursor, in the order of one of the view's `ordering_fields` and then of the id.

    Empty values come last.
    """

    parameters: tuple[str, ...] = ("cursor", "limit", "ordering")
    next: str | None = None

    def paginate_queryset(self, queryset: Any, request: Request, view: Any = None) -> list[Any]:
        ordering = request.query_params.get("ordering") or _default_ordering(view)
        if ordering not in _orderings(view):
            raise Refusal(f"Order by one of {', '.join(_orderings(view))}.", field="ordering")
        limit = page_limit(request)
        rows = _ordered(queryset, ordering)
        if cursor := request.query_params.get("cursor"):
            rows = _after(rows, cursor, ordering)
        page = list(rows[: limit + 1])
        if len(page) > limit:
            last = page[limit - 1]
            place = json.dumps([ordering, last.page_key, last.pk], cls=JSONEncoder)
            cursor = base64.urlsafe_b64encode(place.encode()).decode()
            self.next = replace_query_param(request.build_absolute_uri(), "cursor", cursor)
        return page[:limit]

    def get_paginated_response(self, data: Any) -> Response:
        return Response({"results": data, "next": self.next})

    def get_paginated_response_schema(self, schema: dict[str, Any]) -> dict[str, Any]:
        link = {"type": "string", "nullable": True, "description": "The address of the next page, if any."}
        return {
            "type": "object",
            "required": ["results", "next"],
            "properties": {"results": schema, "next": link},
        }

    def get_schema_operation_parameters(self, view: Any) -> list[dict[str, Any]]:
        return [
            query_parameter("cursor", "Where to go on, taken from `next`."),
            LIMIT_PARAMETER,
            query_parameter("ordering", "A minus sign reverses the order.", enum=_orderings(view)),
        ]


def _default_ordering(view: Any) -> str:
    ordering = getattr(view, "ordering", None) or "id"
    return ordering if isinstance(ordering, str) else ordering[0]


def _orderings(view: Any) -> list[str]:
    names = ["id", _default_ordering(view).lstrip("-"), *getattr(view, "ordering_fields", ())]
    return [sign + name for name in dict.fromkeys(names) for sign in ("", "-")]


def _ordered(queryset: QuerySet[Any], ordering: str) -> Any:
    name = ordering.lstrip("-")
    keyed = queryset.annotate(page_key=F("pk" if name == "id" else name))
    if name == "id":
        return keyed.order_by(ordering.replace("id", "pk"))
    if ordering.startswith("-"):
        # PostgreSQL cannot read an index backwards with empty values last, so that is asked only if need be.
        nulls_last = True if _may_be_empty(queryset, name) else None
        return keyed.order_by(F("page_key").desc(nulls_last=nulls_last), "-pk")
    return keyed.order_by(F("page_key").asc(nulls_last=True), "pk")


def _may_be_empty(queryset: QuerySet[Any], name: str) -> bool:
    return not any(field.name == name and not field.null for field in queryset.model._meta.concrete_fields)


def _after(rows: Any, cursor: str, ordering: str) -> Any:
    beyond = "lt" if ordering.startswith("-") else "gt"
    try:
        made_for, key, pk = json.loads(base64.urlsafe_b64decode(cursor))
        if made_for != ordering or not isinstance(pk, int) or UNSTORABLE.search(str(key)):
            raise ValueError(cursor)
        later_id = Q(**{f"pk__{beyond}": pk})
        if ordering.lstrip("-") == "id":
            return rows.filter(later_id)
        empty = Q(page_key__isnull=True)
        if key is None:
            return rows.filter(empty & later_id)
        # The first condition by itself lets an index start at the cursor.
        later = Q(**{f"page_key__{beyond}e": key}) & (Q(**{f"page_key__{beyond}": key}) | later_id)
        return rows.filter(later | empty if _may_be_empty(rows, ordering.lstrip("-")) else later)
    except (ValueError, TypeError, RecursionError, ValidationError) as error:
        raise Refusal("This cursor does not come from this list.", field="cursor") from error
