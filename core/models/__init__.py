"""The bases of every record, and the tables that every app shares."""

from core.models.access import Membership, Token
from core.models.bases import Immutable, Record
from core.models.events import Counter, Event
from core.models.files import StoredFile
from core.models.idempotency import StoredAnswer
from core.models.jobs import Job, PeriodicRun
from core.models.webhooks import Delivery, Webhook

__all__ = [
    "Counter",
    "Delivery",
    "Event",
    "Immutable",
    "Job",
    "Membership",
    "PeriodicRun",
    "Record",
    "StoredAnswer",
    "StoredFile",
    "Token",
    "Webhook",
]
