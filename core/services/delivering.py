"""Sends one event to one webhook, signed per Standard Webhooks."""

import http.client
import json
import socket
import threading
from contextlib import closing, suppress
from typing import Any
from urllib.parse import urlsplit, urlunsplit

import standardwebhooks
from django.conf import settings
from django.utils import timezone

from core.encoding import JSONEncoder
from core.errors import Refusal
from core.models import Delivery, Event
from core.services.jobs import Claim, Defer
from core.services.webhooks import check_target

MINUTE, HOUR = 60, 3600
# Seconds before each new try: quick for a hiccup, and long enough in all for a weekend.
BACK_OFF = (1, 2, 5, 10, 20, 30, MINUTE, 5 * MINUTE, 30 * MINUTE, 2 * HOUR, 5 * HOUR, *[12 * HOUR] * 6)


def deliver(claim: Claim) -> None:
    """Send one event to one webhook. No transaction is open while the receiver is waited for."""
    delivery = Delivery.objects.select_related("webhook", "event").get(pk=claim.payload["delivery"])
    if delivery.status != Delivery.Status.PENDING:
        return
    tries = len(delivery.attempts)
    status, error = _attempt(delivery)
    if not error:
        delivery.status = Delivery.Status.DELIVERED
    elif tries >= len(BACK_OFF) or not delivery.webhook.active:
        delivery.status = Delivery.Status.FAILED
    delivery.updated_at = timezone.now()
    delivery.attempts.append({"at": delivery.updated_at.isoformat(), "status": status, "error": error})
    with claim.transaction():
        delivery.save()
    if delivery.status == Delivery.Status.PENDING:
        raise Defer(BACK_OFF[tries])


def event_message(event: Event) -> dict[str, Any]:
    """The event as the feed shows it, with the `type` and `timestamp` that Standard Webhooks recommends."""
    return {
        "type": event.kind,
        "timestamp": event.created_at,
        "id": event.pk,
        "kind": event.kind,
        "subject_type": event.subject_type,
        "subject_id": event.subject_id,
        "data": event.data,
    }


def _attempt(delivery: Delivery) -> tuple[int | None, str]:
    """Try a delivery. Returns the receiver's HTTP status, if any, and what went wrong, if anything."""
    webhook = delivery.webhook
    if not webhook.active:
        return None, "The webhook is switched off."
    body = json.dumps(event_message(delivery.event), cls=JSONEncoder)
    message_id, now = f"event_{delivery.event_id}", timezone.now()
    headers = {
        "Content-Type": "application/json",
        "User-Agent": "Taratura",
        "webhook-id": message_id,
        "webhook-timestamp": str(int(now.timestamp())),
        "webhook-signature": standardwebhooks.Webhook(webhook.secret).sign(message_id, now, body),
    }
    try:
        check_target(webhook.url)  # The operator may have shortened the list since it was saved.
        status = _post(webhook.url, body.encode(), headers)
    except (Refusal, OSError, UnicodeError, http.client.HTTPException) as error:
        return None, f"{type(error).__name__}: {error}".replace("\0", "")[:300]
    return status, "" if 200 <= status < 300 else f"The receiver answered {status}."


def _post(url: str, body: bytes, headers: dict[str, str]) -> int:
    """Post the message.

    `http.client` follows no redirect and uses no proxy. The answer's body is never read.
    """
    parts = urlsplit(url)
    kind = http.client.HTTPSConnection if parts.scheme == "https" else http.client.HTTPConnection
    with closing(kind(parts.netloc, timeout=settings.WEBHOOK_TIMEOUT)) as connection:
        connection.connect()
        # A socket's timeout starts anew with every byte, so a receiver that trickles needs a deadline.
        cut_off = threading.Event()
        deadline = threading.Timer(settings.WEBHOOK_TIMEOUT, _hang_up, [connection.sock, cut_off])
        deadline.start()
        try:
            connection.request(
                "POST", urlunsplit(("", "", parts.path or "/", parts.query, "")), body, headers
            )
            with connection.getresponse() as response:
                return response.status
        finally:
            deadline.cancel()
            if cut_off.is_set():
                raise TimeoutError(f"no answer within {settings.WEBHOOK_TIMEOUT} s")


def _hang_up(open_socket: socket.socket, cut_off: threading.Event) -> None:
    cut_off.set()
    with suppress(OSError):
        open_socket.shutdown(socket.SHUT_RDWR)
