"""Due dates as an iCalendar feed, and the secret addresses by which calendar programs fetch it."""

import hashlib
import secrets
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import groupby, islice
from typing import Any, TypedDict, Unpack

from django.conf import settings
from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import QuerySet
from django.http import HttpRequest
from django.urls import reverse
from django.utils import timezone
from icalendar import Calendar, Event

from calibration.models import Instrument, Location, Status
from core.roles import Permission, allowed, require
from core.services.records import locked, store
from scheduling.models.reminders import CalendarFeed

# A day with more instruments than this gets one entry that lists them, or no calendar would be readable.
MAX_ENTRIES_A_DAY = 10
_MAX_LISTED = 100

Row = dict[str, Any]


@dataclass(frozen=True)
class IssuedFeed:
    """A new calendar feed with its secret, which is kept nowhere else."""

    feed: CalendarFeed
    secret: str

    def url(self, request: HttpRequest) -> str:
        """The feed's address. The secret is in the query, which the request log leaves out."""
        path = f"{reverse('calendar')}?secret={self.secret}"
        return f"{settings.BASE_URL}{path}" if settings.BASE_URL else request.build_absolute_uri(path)


class FeedFields(TypedDict, total=False):
    """A feed's title, and whose or which place's instruments it is narrowed to."""

    name: str
    owner_email: str
    location: Location | None


def issue_feed(*, by: User, **values: Unpack[FeedFields]) -> IssuedFeed:
    require(by, Permission.VIEW)
    secret = secrets.token_hex(24)
    return IssuedFeed(store(CalendarFeed(user=by, digest=_digest(secret), **values), by=by), secret)


@transaction.atomic
def revoke_feed(*, feed: CalendarFeed, by: User | None) -> CalendarFeed:
    if by != feed.user:
        require(by, Permission.MANAGE)
    feed = locked(feed)
    feed.revoked_at = feed.revoked_at or timezone.now()
    return store(feed, by=by, reason="Revoked")


def feeds_of(user: User) -> QuerySet[CalendarFeed]:
    """The calendar feeds that a user may see. A manager sees everyone's."""
    feeds = CalendarFeed.objects.select_related("user", "location")
    return feeds if allowed(user, Permission.MANAGE) else feeds.filter(user=user.pk)


def find_feed(secret: str) -> CalendarFeed | None:
    """The feed with that secret, as long as its user may see records."""
    feed = CalendarFeed.objects.filter(digest=_digest(secret), revoked_at=None).first()
    return feed if feed and allowed(feed.user, Permission.VIEW) else None


def calendar_of(feed: CalendarFeed) -> bytes:
    """The due dates as an iCalendar file.

    All-day entries. One keeps its identity when its date moves, so calendars move it too.
    """
    calendar = Calendar()
    calendar.add("prodid", "-//Taratura//Due dates//EN")
    calendar.add("version", "2.0")
    calendar.add("x-wr-calname", feed.name)
    for event in _events(_instruments(feed)):
        calendar.add_component(event)
    return bytes(calendar.to_ical())


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode()).hexdigest()


def _instruments(feed: CalendarFeed) -> QuerySet[Instrument]:
    instruments = Instrument.objects.exclude(status=Status.RETIRED).exclude(due_on=None)
    if feed.owner_email:
        instruments = instruments.filter(owner_email__iexact=feed.owner_email)
    return instruments.filter(location=feed.location_id) if feed.location_id else instruments


def _events(instruments: QuerySet[Instrument]) -> Iterator[Event]:
    fields = ("pk", "tag", "due_on", "created_at", "model__name", "location__name")
    rows: Any = instruments.order_by("due_on", "tag").values(*fields)
    for day, due in groupby(rows.iterator(), key=lambda row: row["due_on"]):
        listed = list(islice(due, _MAX_LISTED))
        if len(listed) > MAX_ENTRIES_A_DAY:
            yield _crowded_day(day, listed, unlisted=sum(1 for _ in due))
            continue
        for row in listed:
            identity = f"instrument-{row['pk']}-{row['created_at'].timestamp():.0f}"
            yield _event(identity, day, f"Calibration due: {row['tag']}", _describe(row))


def _crowded_day(day: date, listed: Sequence[Row], *, unlisted: int) -> Event:
    lines = [_describe(row) for row in listed] + ([f"… and {unlisted:,} more"] if unlisted else [])
    return _event(
        f"day-{day}", day, f"Calibration due: {len(listed) + unlisted:,} instruments", "\n".join(lines)
    )


def _describe(row: Row) -> str:
    return ", ".join(filter(None, (row["tag"], row["model__name"], row["location__name"])))


def _event(identity: str, day: date, summary: str, description: str) -> Event:
    event = Event()
    event.add("uid", f"{identity}@taratura")
    event.add("dtstamp", timezone.now())
    event.add("dtstart", day)
    if day < date.max:
        event.add("dtend", day + timedelta(days=1))
    event.add("summary", summary)
    event.add("description", description)
    event.add("transp", "TRANSPARENT")
    return event
