"""Log lines, and the request id that follows a request into its jobs."""

import json
import logging
import re
import time
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import UTC, datetime

from django.http import HttpRequest, HttpResponseBase

Responder = Callable[[HttpRequest], HttpResponseBase]

EXTRA_FIELDS = ("job", "method", "path", "status", "seconds")

logger = logging.getLogger("taratura.requests")

_request_id: ContextVar[str] = ContextVar("request_id", default="")


def current_request_id() -> str:
    return _request_id.get()


def new_request_id() -> str:
    return uuid.uuid4().hex


@contextmanager
def using_request_id(request_id: str) -> Iterator[None]:
    previous = _request_id.set(request_id)
    try:
        yield
    finally:
        _request_id.reset(previous)


def request_id_middleware(respond: Responder) -> Responder:
    """Give each request an id for the log.

    Keep the caller's `X-Request-ID` if it is plain, so one search finds a request in both systems.
    """

    def middleware(request: HttpRequest) -> HttpResponseBase:
        given = request.headers.get("X-Request-ID", "")
        request_id = given if re.fullmatch(r"[A-Za-z0-9._:-]{1,64}", given) else new_request_id()
        started = time.perf_counter()
        with using_request_id(request_id):
            response = respond(request)
            facts = {
                "method": request.method,
                "path": request.path,
                "status": response.status_code,
                "seconds": round(time.perf_counter() - started, 4),
            }
            logger.info("%(method)s %(path)r %(status)s", facts, extra=facts)
        response["X-Request-ID"] = request_id
        return response

    return middleware


class TextFormatter(logging.Formatter):
    def formatMessage(self, record: logging.LogRecord) -> str:
        request = f" [{current_request_id()}]" if current_request_id() else ""
        return f"{self.formatTime(record)} {record.levelname} {record.name}{request} {record.message}"


class JSONFormatter(logging.Formatter):
    """Formats log records as JSON, one object a line."""

    def format(self, record: logging.LogRecord) -> str:
        line = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(),
            "level": record.levelname.lower(),
            "logger": record.name,
            "message": record.getMessage(),
            "request_id": current_request_id() or None,
            **{name: getattr(record, name) for name in EXTRA_FIELDS if hasattr(record, name)},
        }
        if record.exc_info:
            line["exception"] = self.formatException(record.exc_info)
        return json.dumps(line, default=str)
