"""The one error form: `{"error": {"code", "message", "fields"}}`."""

import logging
import math
from collections.abc import Iterator, Mapping
from typing import Any

from django.core import exceptions as django_exceptions
from django.db import DataError, IntegrityError, InterfaceError, OperationalError
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.views import defaults
from rest_framework import exceptions
from rest_framework.response import Response

from core.errors import REFUSALS, Conflict, Forbidden, Refusal, as_refusal, refusal_of_fields
from core.logs import current_request_id

logger = logging.getLogger("taratura.requests")


class PreconditionFailed(Refusal):
    status = 412
    default_code = "precondition_failed"


class TooLarge(Refusal):
    status = 413
    default_code = "too_large"


def error_body(code: str, message: str, fields: Mapping[str, list[str]] | None = None) -> dict[str, Any]:
    return {"error": {"code": code, "message": message, "fields": fields or {}}}


def refusal_response(refusal: Refusal) -> JsonResponse:
    """A refusal in the API's error form, for code outside Django REST framework's views."""
    return JsonResponse(error_body(refusal.code, refusal.message, refusal.fields), status=refusal.status)


def unavailable_response(error: Exception) -> JsonResponse:
    logger.error("The database cannot be used: %s", error)
    body = error_body("unavailable", "The database cannot be used just now. Try again shortly.")
    return JsonResponse(body, status=503, headers={"Retry-After": "5"})


def handle_exception(error: Exception, context: Mapping[str, Any]) -> HttpResponse | None:
    if refusal := _refusal_for(error):
        return Response(error_body(refusal.code, refusal.message, refusal.fields), status=refusal.status)
    if isinstance(error, Http404):
        return Response(error_body("not_found", "There is no such record."), status=404)
    if isinstance(error, OperationalError | InterfaceError):
        return unavailable_response(error)
    if not isinstance(error, exceptions.APIException):
        return None
    headers = {}
    if challenge := getattr(error, "auth_header", None):
        headers["WWW-Authenticate"] = challenge
    if wait := getattr(error, "wait", None):
        headers["Retry-After"] = str(math.ceil(wait))
    code = getattr(error.detail, "code", None) or error.default_code
    return Response(error_body(code, str(error.detail)), status=error.status_code, headers=headers)


def flat_fields(detail: Any) -> dict[str, list[str]]:
    """Django REST framework's nested errors, by dotted path.

    >>> flat_fields({"points": [{}, {"unit": ["Unknown."]}]})
    {'points.1.unit': ['Unknown.']}
    """
    fields: dict[str, list[str]] = {}
    for path, message in _faults(detail, ()):
        fields.setdefault(".".join(path), []).append(message)
    return fields


def _faults(detail: Any, path: tuple[str, ...]) -> Iterator[tuple[tuple[str, ...], str]]:
    if isinstance(detail, Mapping):
        for name, inner in detail.items():
            yield from _faults(inner, path if name in ("non_field_errors", "__all__") else (*path, str(name)))
    elif isinstance(detail, list):
        for index, inner in enumerate(detail):
            yield from _faults(inner, path if isinstance(inner, str) else (*path, str(index)))
    else:
        yield path, str(detail)


def _refusal_for(error: Exception) -> Refusal | None:
    if isinstance(error, REFUSALS):
        return as_refusal(error)
    if isinstance(error, exceptions.ValidationError):
        return refusal_of_fields(flat_fields(error.detail))
    if isinstance(error, django_exceptions.PermissionDenied):
        return Forbidden(str(error) or "You may not do this.")
    if isinstance(error, django_exceptions.RequestDataTooBig):
        return TooLarge("The request is too large.")
    if isinstance(error, IntegrityError):
        logger.warning("A constraint refused a request.", exc_info=error)
        return Conflict("This conflicts with another record, which may have been written just now.")
    if isinstance(error, DataError | OverflowError):
        logger.warning("A value was out of range.", exc_info=error)
        return Refusal("A number, date or text is too large to be stored.", code="out_of_range")
    return None


def is_api(request: HttpRequest) -> bool:
    return request.path.startswith("/api/")


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    if isinstance(exception, django_exceptions.DisallowedHost):
        return refusal_response(Refusal("This host name is not in TARATURA_ALLOWED_HOSTS.", code="bad_host"))
    if not is_api(request):
        return defaults.bad_request(request, exception)
    return refusal_response(Refusal("The request cannot be read.", code="malformed"))


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    if not is_api(request):
        return defaults.page_not_found(request, exception)
    message = "There is no such address. Most end in a slash; /api/v1/docs/ lists them."
    return JsonResponse(error_body("not_found", message), status=404)


def server_error(request: HttpRequest) -> HttpResponse:
    if not is_api(request):
        return defaults.server_error(request)
    message = f"Something went wrong on the server. Its log has the cause, under {current_request_id()}."
    return JsonResponse(error_body("server_error", message), status=500)
