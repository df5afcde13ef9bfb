"""Refuses requests that no view should have to think about."""

from django.conf import settings
from django.http import HttpRequest, HttpResponseBase
from django.urls import is_valid_path

from core.api.errors import TooLarge, is_api, not_found, refusal_response
from core.errors import Refusal
from core.logs import Responder


def request_guard_middleware(respond: Responder) -> Responder:
    def middleware(request: HttpRequest) -> HttpResponseBase:
        if refusal := _refusal_of(request):
            return refusal_response(refusal)
        # Django would redirect to the path with a slash, and most clients would then drop the body.
        lacks_slash = not request.path.endswith("/") and request.method not in ("GET", "HEAD")
        if is_api(request) and lacks_slash and not is_valid_path(request.path_info):
            return not_found(request, LookupError())
        return respond(request)

    return middleware


def _refusal_of(request: HttpRequest) -> Refusal | None:
    length = str(request.META.get("CONTENT_LENGTH") or "")
    if length.isdecimal() and int(length) > settings.MAX_REQUEST_BYTES:
        return TooLarge(f"The body has {length} bytes, and the limit is {settings.MAX_REQUEST_BYTES}.")
    if "\0" in request.path:
        return Refusal("An address may not contain NUL characters.")
    for name, values in request.GET.lists():
        if any("\0" in value for value in values):
            return Refusal("Text may not contain NUL characters.", field=name)
    return None
