"""Filters that refuse what they do not understand, since an ignored filter returns the wrong rows."""

from typing import Any

from django.db.models import Q, QuerySet
from django_filters import BooleanFilter
from django_filters.rest_framework import DjangoFilterBackend
from rest_framework import serializers
from rest_framework.filters import BaseFilterBackend
from rest_framework.request import Request

from core.api.paging import query_parameter
from core.api.serializers import unknown_name
from core.errors import Refusal

BOOLEANS = ("true", "false", "1", "0")
LARGEST_ID = 10**18
MAX_SEARCH_LENGTH = 200


def refuse_unknown_parameters(request: Request, known: list[str], *, what: str = "filter") -> None:
    for name in request.query_params:
        if name not in known:
            message = unknown_name(name, known, what=what)
            raise Refusal(f"{name}: {message}", code=f"unknown_{what}", fields={name: [message]})


class StrictFilters(DjangoFilterBackend):  # type: ignore[misc]
    """Filters by the view's `filterset_class` or `filterset_fields`, and refuses unknown parameters.

    The view reads its `extra_parameters` itself.
    """

    def filter_queryset(self, request: Request, queryset: QuerySet[Any], view: Any) -> Any:
        filterset = self.get_filterset_class(view, queryset)
        filters = filterset.base_filters if filterset else {}
        paging = getattr(view.paginator, "parameters", ())
        search = ["search"] if view.search_fields else []
        refuse_unknown_parameters(
            request, [*filters, *paging, *search, "updated_since", *view.extra_parameters]
        )
        for name, values in request.query_params.lists():
            takes_many = hasattr(filters.get(name), "conjoined") or name in view.extra_parameters
            if len(values) > 1 and not takes_many:
                raise Refusal("Give this filter once.", field=name)
            if isinstance(filters.get(name), BooleanFilter) and values[0].lower() not in BOOLEANS:
                raise Refusal("Write true or false.", field=name)
            if name in filters and not all(value.strip() for value in values):
                raise Refusal("Give a value, or leave this filter out.", field=name)
        if len(request.query_params.get("search", "")) > MAX_SEARCH_LENGTH:
            raise Refusal(f"Search for at most {MAX_SEARCH_LENGTH} characters.", field="search")
        return super().filter_queryset(request, queryset, view)


class UpdatedSince(BaseFilterBackend):
    """Filters by `?updated_since=`.

    It looks at any of the view's `updated_fields`, else at `updated_at`, or at `created_at` for what never
    changes.
    """

    def filter_queryset(self, request: Request, queryset: Any, view: Any) -> Any:
        text = request.query_params.get("updated_since")
        if text is None:
            return queryset
        try:
            since = serializers.DateTimeField().to_internal_value(_restore_plus(text))
        except serializers.ValidationError as error:
            raise serializers.ValidationError({"updated_since": error.detail}) from error
        default = "updated_at" if hasattr(queryset.model, "updated_at") else "created_at"
        changed = Q()
        for field in view.updated_fields or [default]:
            recent = Q(**{f"{field}__gte": since})
            # A join to many related records would repeat the row.
            changed |= (
                Q(pk__in=queryset.model.objects.filter(recent).values("pk")) if "__" in field else recent
            )
        return queryset.filter(changed)

    def get_schema_operation_parameters(self, view: Any) -> list[dict[str, Any]]:
        return [
            query_parameter("updated_since", "Only what changed at or after this time.", format="date-time")
        ]


def _restore_plus(text: str) -> Any:
    """Restore the plus sign of a time's offset, which arrives as a space if it was not escaped."""
    return text.replace(" ", "+") if "T" in text else text
