"""The bases of the API's views."""

from collections.abc import Callable, Sequence
from typing import Any, ClassVar, TypeVar

from django.db import models, transaction
from django.utils.http import parse_etags
from rest_framework import mixins, status
from rest_framework.filters import SearchFilter
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.viewsets import GenericViewSet

from core.api.access import caller
from core.api.errors import PreconditionFailed
from core.api.filtering import StrictFilters, UpdatedSince, refuse_unknown_parameters
from core.api.paging import KeysetPagination
from core.api.schema import documented_parameters
from core.models import Record
from core.roles import Permission
from core.services.records import locked

M = TypeVar("M", bound=models.Model)


class ReadViewSet(mixins.ListModelMixin, GenericViewSet[M]):
    """A list and its records. Set `filterset_class`, `search_fields` and `ordering_fields` as needed."""

    pagination_class: Any = KeysetPagination
    filter_backends = [StrictFilters, SearchFilter, UpdatedSince]
    lookup_value_regex = "[0-9]{1,18}"
    read_permission = Permission.VIEW
    write_permission = Permission.SUBMIT
    search_fields: Sequence[str] = ()
    ordering_fields: Sequence[str] = ()
    extra_parameters: Sequence[str] = ()
    updated_fields: Sequence[str] = ()

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        """Refuse unknown parameters on writes too, so that a misspelt `?dry_run=` is no real run."""
        super().initial(request, *args, **kwargs)
        is_write = request.method not in SAFE_METHODS
        if request.query_params and (is_write or self.action == "retrieve"):
            known = [*documented_parameters(self, str(request.method)), *self.extra_parameters]
            refuse_unknown_parameters(request, known, what="parameter")

    def filter_queryset(self, queryset: Any) -> Any:
        return queryset if self.detail else super().filter_queryset(queryset)

    def retrieve(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        return self.answer(self.get_object())

    def answer(self, record: M, code: int = status.HTTP_200_OK) -> Response:
        """The record as this view shows it, with its revision as the ETag."""
        headers = {"ETag": _etag(record)} if isinstance(record, Record) else None
        return Response(self.get_serializer(record).data, status=code, headers=headers)

    def reread(self, record: M) -> M:
        """The record with the annotations and prefetches of this view."""
        return self.get_queryset().filter(pk=record.pk).first() or record

    def validated(self, serializer_class: Callable[..., Any], **options: Any) -> Any:
        """The request's body, read by that serializer."""
        serializer = serializer_class(
            data=self.request.data, context=self.get_serializer_context(), **options
        )
        serializer.is_valid(raise_exception=True)
        return serializer.validated_data


class ServiceViewSet(ReadViewSet[M]):
    """A view set that also takes POST and PATCH, through `save_service(record=, by=, **fields)`."""

    save_service: ClassVar[Callable[..., Any]]

    def create(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        values = self.validated(self.get_serializer_class())
        with transaction.atomic():
            return self.answer(self._save(None, values), status.HTTP_201_CREATED)

    def partial_update(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        record = self.get_object()
        values = self.validated(self.get_serializer_class(), instance=record, partial=True)
        with transaction.atomic():
            record = locked(record)
            require_match(request, record)
            return self.answer(self._save(record, values))

    def _save(self, record: M | None, values: dict[str, Any]) -> M:
        # Read from the class, so that a plain function is not bound as a method.
        service = type(self).save_service
        return self.reread(service(record=record, by=caller(self.request), **values))


def require_match(request: Request, record: models.Model) -> None:
    """Refuse if `If-Match` names another revision. Call it with the record locked."""
    header = request.headers.get("If-Match")
    if header is None or not isinstance(record, Record):
        return
    # A proxy that compresses the answer weakens its ETag, though the revision is the same.
    tags = [tag.removeprefix("W/") for tag in parse_etags(header)]
    if "*" not in tags and _etag(record) not in tags:
        raise PreconditionFailed(f"The record has changed: its ETag is now {_etag(record)}. Read it again.")


def _etag(record: Record) -> str:
    return f'"{record.revision}"'
