"""Reads a request through a serializer, for views that are no list of records."""

from typing import Any

from rest_framework.request import Request

from core.api.filtering import refuse_unknown_parameters
from core.api.serializers import StrictSerializer
from core.errors import Refusal


def read_body(request: Request, serializer_class: type[StrictSerializer]) -> dict[str, Any]:
    """Validate the request's body. Any query parameter, such as a hopeful `?dry_run=`, is refused."""
    refuse_unknown_parameters(request, [], what="parameter")
    return read_data(request.data, serializer_class)


def read_query(request: Request, serializer_class: type[StrictSerializer]) -> dict[str, Any]:
    refuse_unknown_parameters(request, list(serializer_class().fields))
    for name, texts in request.query_params.lists():
        if len(texts) > 1:
            raise Refusal("Give this parameter once.", field=name)
    return read_data(request.query_params.dict(), serializer_class)


def read_data(data: Any, serializer_class: type[StrictSerializer]) -> dict[str, Any]:
    serializer = serializer_class(data=data)
    serializer.is_valid(raise_exception=True)
    return dict(serializer.validated_data)


def read_stated(request: Request, serializer_class: type[StrictSerializer]) -> dict[str, Any]:
    """The request's body without the fields that were sent empty."""
    values = read_body(request, serializer_class)
    return {name: value for name, value in values.items() if value not in (None, "")}
