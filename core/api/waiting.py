"""`?wait=SECONDS`: an answer that is held back until a job has ended, so that the caller need not poll."""

import threading
import time
from collections.abc import Callable
from dataclasses import dataclass

from django.conf import settings
from django.db import connection
from drf_spectacular.utils import OpenApiParameter
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.paging import whole_number

MAX_WAIT_SECONDS = 60
# When most web threads are already waiting, further callers get only this long, so that others are served.
CROWDED_WAIT = 2
PENDING = "pending_answer"

WAIT_PARAMETER = OpenApiParameter(
    "wait",
    {"type": "integer", "minimum": 0, "maximum": MAX_WAIT_SECONDS},
    description="Wait up to this many seconds for the work to end. Read `status` to see whether it has.",
)

_places = threading.BoundedSemaphore(settings.WEB_THREADS * 3 // 4)


@dataclass(frozen=True)
class PendingAnswer:
    seconds: int
    finished: Callable[[], bool]
    answer: Callable[[], Response]

    def wait(self) -> Response:
        has_place = _places.acquire(blocking=False)
        deadline = time.monotonic() + (self.seconds if has_place else min(self.seconds, CROWDED_WAIT))
        try:
            wait_until(self.finished, deadline)
        finally:
            if has_place:
                _places.release()
        return self.answer()


def wait_until(finished: Callable[[], bool], deadline: float) -> None:
    pause = 0.02
    while time.monotonic() < deadline and not finished():
        time.sleep(pause)
        pause = min(1.3 * pause, 0.25)


def wait_seconds(request: Request) -> int:
    """The seconds that the caller asks to wait, from `?wait=`.

    Read this before writing anything, so that a bad value is refused with nothing stored.
    """
    return whole_number(request, "wait", default=0, least=0, most=MAX_WAIT_SECONDS)


def answer_when(finished: Callable[[], bool], answer: Callable[[], Response], *, seconds: int) -> Response:
    """Answer once `finished()` is true or the seconds have passed.

    Call it after the view's own transaction has ended.

    Under an `Idempotency-Key` one is still open, and no worker can see the job yet. The middleware then
    waits, once it has committed.
    """
    pending = PendingAnswer(seconds, finished, answer)
    if not connection.in_atomic_block:
        return pending.wait()
    response = answer()
    if seconds:
        setattr(response, PENDING, pending)
    return response
