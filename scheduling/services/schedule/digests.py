"""One mail a person, at most once a day, and only when there is something that they have not been told."""

from datetime import datetime

from django.conf import settings
from django.core.mail import EmailMessage
from django.db import transaction
from django.db.models import Count, Exists, Max, OuterRef, QuerySet
from django.urls import reverse
from django.utils import timezone

from calibration.models import LabSettings
from calibration.services.batches import id_batches
from core.models import Counter
from core.services.jobs import enqueue_many
from core.services.records import BATCH_SIZE, locked
from scheduling.models.reminders import Digest, DigestLine
from scheduling.services.schedule.addresses import manager_addresses
from scheduling.services.schedule.causes import Outlook
from scheduling.services.schedule.digest_items import digest_lines, worth_a_mention

SEND_DIGEST = "send_digest"
LINES_A_SECTION = 100


def queue_digests() -> None:
    """Queue today's mail for everyone who has news.

    With mail off nothing is noted as told, so the first digests after it is set up are complete.
    """
    if not settings.EMAIL_ENABLED:
        return
    outlook, managers, started = Outlook.now(), manager_addresses(), timezone.now()
    for batch in id_batches(worth_a_mention(outlook)):
        _note(digest_lines(batch, outlook, managers))
    _forget_unless_seen(started)
    while _queue_some(outlook):
        pass


def send_digest(digest_id: int) -> None:
    """Send one person's digest.

    Marked as sent first, so that it never goes twice. If it is lost, its lines are news again tomorrow.
    """
    unsent = Digest.objects.filter(pk=digest_id, sent_at=None)
    if not settings.EMAIL_ENABLED or not unsent.update(sent_at=timezone.now()):
        return
    digest = Digest.objects.get(pk=digest_id)
    lines = DigestLine.objects.filter(address=digest.address)
    last_news = lines.filter(mailed=False).aggregate(last=Max("pk"))["last"]
    if last_news is None:
        digest.delete()  # A later digest has overtaken this one.
        return
    lines = lines.filter(pk__lte=last_news) | lines.filter(mailed=True)
    try:
        digest.subject, digest.body = _compose(lines)
        headers = {"Auto-Submitted": "auto-generated"}
        EmailMessage(digest.subject, digest.body, to=[digest.address], headers=headers).send()
    except Exception:
        Digest.objects.filter(pk=digest_id).update(sent_at=None)
        raise
    with transaction.atomic():
        _take_turn()
        digest.save()
        lines.filter(mailed=False).update(mailed=True)


def _take_turn() -> None:
    """Lock out other writers of lines, so that an earlier sighting never overwrites a later one."""
    locked(Counter.objects.get_or_create(name="digests")[0])


@transaction.atomic
def _note(lines: list[DigestLine]) -> None:
    _take_turn()
    now = timezone.now()
    for line in lines:
        line.seen_at = now
    DigestLine.objects.bulk_create(
        lines,
        BATCH_SIZE,
        update_conflicts=True,
        unique_fields=["address", "key"],
        update_fields=["text", "seen_at"],
    )


@transaction.atomic
def _forget_unless_seen(since: datetime) -> None:
    _take_turn()
    DigestLine.objects.filter(seen_at__lt=since).delete()


@transaction.atomic
def _queue_some(outlook: Outlook) -> int:
    _take_turn()
    has_digest = Exists(Digest.objects.filter(address=OuterRef("address"), day=outlook.today))
    news = DigestLine.objects.filter(~has_digest, mailed=False)
    addresses = news.order_by("address").values_list("address", flat=True).distinct()[:BATCH_SIZE]
    digests = Digest.objects.bulk_create(Digest(address=one, day=outlook.today) for one in addresses)
    return len(enqueue_many(SEND_DIGEST, [{"digest": digest.pk} for digest in digests]))


def _compose(lines: QuerySet[DigestLine]) -> tuple[str, str]:
    counts = dict(lines.order_by().values_list("section").annotate(count=Count("pk")))
    sections = [section for section in DigestLine.Section if section in counts]
    name = " ".join(LabSettings.current().name.split())
    summary = ", ".join(f"{counts[section]:,} {section.value}" for section in sections)
    parts = [f"This is what needs attention at {name}. A star marks what is new."]
    parts += [_section(lines.filter(section=one), one.label, counts[one]) for one in sections]
    if settings.BASE_URL:
        parts.append(f"Everything is at {settings.BASE_URL}{reverse('admin:index')}")
    return f"{name}: {summary}", "\n\n".join(parts) + "\n"


def _section(lines: QuerySet[DigestLine], title: str, count: int) -> str:
    shown = lines.order_by("mailed", "text")[:LINES_A_SECTION]
    listed = [f"{'-' if line.mailed else '*'} {line.text}" for line in shown]
    if count > len(listed):
        listed.append(f"… and {count - len(listed):,} more.")
    return "\n".join([f"{title} ({count:,})", *listed])
