"""Sets up webhooks, and queues their deliveries."""

import base64
import secrets
from collections.abc import Sequence
from typing import TypedDict, Unpack
from urllib.parse import urlsplit

from django.conf import settings
from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import QuerySet

from core.errors import Conflict, Refusal
from core.event_kinds import refuse_unknown_kinds
from core.models import Delivery, Event, Webhook
from core.queries import compiled_once
from core.roles import Permission, require
from core.services.jobs import enqueue_many
from core.services.records import BATCH_SIZE, locked, store

DELIVERY_JOB = "deliver_webhook"
DEFAULT_PORTS = {"http": 80, "https": 443}


class WebhookFields(TypedDict, total=False):
    """What can be set on a webhook. With no `events` it gets them all."""

    name: str
    url: str
    events: list[str]
    active: bool


@transaction.atomic
def save_webhook(
    *, record: Webhook | None = None, by: User | None, **values: Unpack[WebhookFields]
) -> Webhook:
    require(by, Permission.MANAGE)
    webhook = locked(record) if record else Webhook(secret=_new_secret())
    if values.get("active", webhook.active) or "url" in values:
        check_target(values.get("url", webhook.url))
    kinds = values.get("events", webhook.events)
    if not isinstance(kinds, list) or not all(isinstance(kind, str) for kind in kinds):
        raise Refusal("Give a list of event kinds.", field="events")
    refuse_unknown_kinds(kinds, field="events")
    return store(webhook, by=by, values=values)


@transaction.atomic
def rotate_secret(*, webhook: Webhook, by: User | None) -> Webhook:
    require(by, Permission.MANAGE)
    webhook = locked(webhook)
    webhook.secret = _new_secret()
    return store(webhook, by=by, reason="New secret")


def check_target(url: str) -> None:
    """Refuse an address that the operator has not allowed, as `host` or `host:port`."""
    try:
        parts = urlsplit(url)
        port = parts.port or DEFAULT_PORTS.get(parts.scheme)
    except ValueError as error:
        raise Refusal(f"This is not a valid address: {error}.", field="url") from error
    plain = url.isascii() and url.isprintable() and " " not in url and "\\" not in url
    if not plain or parts.scheme not in DEFAULT_PORTS or not parts.hostname or "@" in parts.netloc:
        raise Refusal("Give an http or https address, without spaces, a user or a password.", field="url")
    host = f"[{parts.hostname}]" if ":" in parts.hostname else parts.hostname
    if not {host, f"{host}:{port}"} & {entry.lower() for entry in settings.WEBHOOK_ALLOWED_HOSTS}:
        raise Refusal(
            f"{host} is not in TARATURA_WEBHOOK_ALLOWED_HOSTS, which the operator sets.",
            code="host_not_allowed",
            field="url",
        )


def queue_deliveries(events: Sequence[Event]) -> None:
    _queue(
        [
            Delivery(webhook=webhook, event=event)
            for webhook in _active_webhooks()
            for event in events
            if not webhook.events or event.kind in webhook.events
        ]
    )


@transaction.atomic
def resend_delivery(*, delivery: Delivery, by: User | None) -> Delivery:
    """Send the event again now, as a new delivery with the same `webhook-id`. The old log stays as it is."""
    require(by, Permission.MANAGE)
    if not delivery.webhook.active:
        raise Conflict("This webhook is switched off.")
    return _queue([Delivery(webhook=delivery.webhook, event=delivery.event)])[0]


@compiled_once
def _active_webhooks() -> QuerySet[Webhook]:
    return Webhook.objects.filter(active=True)


def _queue(deliveries: list[Delivery]) -> list[Delivery]:
    Delivery.objects.bulk_create(deliveries, BATCH_SIZE)
    enqueue_many(DELIVERY_JOB, [{"delivery": each.pk, "webhook": each.webhook_id} for each in deliveries])
    return deliveries


def _new_secret() -> str:
    return "whsec_" + base64.b64encode(secrets.token_bytes(32)).decode()
