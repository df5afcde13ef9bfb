"""`Idempotency-Key` on every POST.

The key's row is written in the same transaction as the request's effect, so both exist or neither does.
A concurrent repeat waits at the unique index until the first commits, and then reads its answer. A refused
request does not use up its key, and may be corrected and sent again.
"""

import hashlib
import json
import time
from contextlib import suppress
from datetime import timedelta

from django.contrib.auth.models import User
from django.db import IntegrityError, InterfaceError, OperationalError, transaction
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.utils import timezone
from rest_framework.renderers import JSONRenderer

from core.api.access import bearer_secret
from core.api.errors import is_api, refusal_response, unavailable_response
from core.api.waiting import MAX_WAIT_SECONDS, PENDING, PendingAnswer, wait_until
from core.errors import Conflict, Refusal
from core.logs import Responder
from core.models import StoredAnswer
from core.services.access import find_token

MAX_KEY_LENGTH = 255
KEPT_HEADERS = ("Content-Type", "Content-Disposition", "ETag", "Location")
SHOWN_ONCE = "shown_once"


class KeyReused(Refusal):
    status = 422
    default_code = "idempotency_key_reused"


def show_once(response: HttpResponse, field: str) -> None:
    """Keep a secret in the answer out of the database. A repeat gets null in its place."""
    setattr(response, SHOWN_ONCE, field)


def idempotency_middleware(respond: Responder) -> Responder:
    def middleware(request: HttpRequest) -> HttpResponseBase:
        key = request.headers.get("Idempotency-Key")
        if key is None or request.method != "POST" or not is_api(request):
            return respond(request)
        try:
            user = _sender(request)
            return _answer_once(request, respond, user, _checked(key)) if user else respond(request)
        except Refusal as refusal:
            return refusal_response(refusal)
        except (OperationalError, InterfaceError) as error:
            return unavailable_response(error)

    return middleware


def _sender(request: HttpRequest) -> User | None:
    if secret := bearer_secret(request):
        token = find_token(secret)
        return token.user if token else None
    return request.user if isinstance(request.user, User) else None


def _checked(key: str) -> str:
    if not 0 < len(key) <= MAX_KEY_LENGTH or not key.isprintable():
        raise Refusal(f"Give from 1 to {MAX_KEY_LENGTH} printable characters.", field="Idempotency-Key")
    return key


def _answer_once(request: HttpRequest, respond: Responder, user: User, key: str) -> HttpResponseBase:
    digest = _digest(request)
    earlier = StoredAnswer.objects.filter(user=user, key=key)
    if earlier.exists():
        return _repeat(earlier, digest)
    try:
        with transaction.atomic():
            answer = StoredAnswer.objects.create(user=user, key=key, request_digest=digest)
            response = respond(request)
            _keep_or_discard(answer, response)
    except IntegrityError:
        return _repeat(earlier, digest)
    if pending := getattr(response, PENDING, None):
        return _wait_and_keep(answer, pending, response)
    return response


def _keep_or_discard(answer: StoredAnswer, response: HttpResponseBase) -> None:
    if response.status_code >= 500 or transaction.get_rollback():
        transaction.set_rollback(True)
    elif response.status_code < 400 and isinstance(response, HttpResponse):
        _keep(answer, response)
    else:
        # Not a rollback: a refusal may have something to keep, such as the count of wrong passwords.
        answer.delete()


def _keep(answer: StoredAnswer, response: HttpResponse) -> None:
    answer.status, answer.body = response.status_code, response.content
    answer.headers = {name: response[name] for name in KEPT_HEADERS if name in response}
    if field := getattr(response, SHOWN_ONCE, None):
        answer.body = json.dumps(json.loads(response.content) | {field: None}).encode()
    pending = getattr(response, PENDING, None)
    answer.pending_until = timezone.now() + timedelta(seconds=pending.seconds + 1) if pending else None
    answer.save()


def _wait_and_keep(answer: StoredAnswer, pending: PendingAnswer, early: HttpResponseBase) -> HttpResponse:
    late = pending.wait()
    headers = {**early.headers, **late.headers, "Content-Type": JSONRenderer.media_type}
    response = HttpResponse(JSONRenderer().render(late.data), status=late.status_code, headers=headers)
    with transaction.atomic():
        _keep(answer, response)
    return response


def _repeat(earlier: QuerySet[StoredAnswer], digest: str) -> HttpResponse:
    def is_final() -> bool:
        return not earlier.filter(request_digest=digest, pending_until__gt=timezone.now()).exists()

    wait_until(is_final, time.monotonic() + MAX_WAIT_SECONDS)
    answer = earlier.first()
    if answer is None:
        raise Conflict("This conflicts with a record that was written just now. Send it again.")
    if answer.request_digest != digest:
        raise KeyReused("This key was already used for another request.", field="Idempotency-Key")
    headers = {**answer.headers, "Idempotent-Replayed": "true"}
    return HttpResponse(bytes(answer.body), status=answer.status, headers=headers)


def _digest(request: HttpRequest) -> str:
    """A hash of the request that ignores what a retry may change: key order, spaces, a boundary."""
    body = request.body
    if boundary := (request.content_params or {}).get("boundary"):
        body = body.replace(boundary.encode(), b"")
    else:
        with suppress(ValueError, RecursionError):
            parsed = json.loads(body, parse_float=lambda digits: {"\0": digits})
            if isinstance(parsed, dict):
                parsed.pop("password", None)  # A fast hash of it would be easy to guess from.
            body = json.dumps(parsed, sort_keys=True).encode()
    return hashlib.sha256(request.get_full_path().encode() + b"\n" + body).hexdigest()
