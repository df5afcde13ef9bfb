"""What each person should hear about a batch of instruments. Nothing here writes."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from django.db.models import Count, Exists, OuterRef, QuerySet

from calibration.models import Instrument, Status, WorkOrder
from calibration.services.due_dates import local_day
from calibration.services.scheduled_orders import Ground
from decisions.models.recalls import IN_DOUBT, Recall, RecallItem
from metrology.intervals.wording import counted
from scheduling.models.reminders import DigestLine, Notice
from scheduling.services.schedule.addresses import owner_addresses
from scheduling.services.schedule.causes import Outlook, calibration_causes
from scheduling.services.schedule.orders import worth_a_look

Section = DigestLine.Section

_SCHEDULED = (WorkOrder.Kind.RECALIBRATION, WorkOrder.Kind.INTERMEDIATE_CHECK)
_REFERENCES_NAMED = 10


class DigestItem(NamedTuple):
    """One piece of news for the daily mail.

    `key` stays the same for as long as the matter is the same news. With `to`, only those are told.
    """

    instrument_id: int
    section: str
    key: str
    text: str
    to: frozenset[str] = frozenset()


def worth_a_mention(outlook: Outlook) -> QuerySet[Instrument]:
    noticed = Exists(Notice.objects.filter(instrument=OuterRef("pk"), status=Notice.Status.OPEN))
    recalled = Exists(Recall.objects.filter(instrument=OuterRef("pk"), status=Recall.Status.OPEN))
    affected = Exists(_items_in_doubt().filter(instrument=OuterRef("pk")))
    return worth_a_look(outlook) | Instrument.objects.filter(noticed | recalled | affected)


def digest_lines(ids: list[int], outlook: Outlook, managers: set[str]) -> list[DigestLine]:
    """The digest's lines about these instruments.

    For the owner, or for the managers if there is none, and for whoever has been given its work.
    """
    instruments = Instrument.objects.prefetch_related("model").in_bulk(ids)
    orders = list(
        WorkOrder.objects.filter(instrument__in=ids, closed_at=None).prefetch_related("assigned_to", "causes")
    )
    assignees = defaultdict(set)
    for order in orders:
        if order.assigned_to and order.assigned_to.is_active and order.assigned_to.email:
            assignees[order.instrument_id].add(order.assigned_to.email)
    items = (
        *_due(list(instruments.values()), outlook),
        *_ordered(orders, instruments, outlook),
        *_noticed(ids),
        *_recalled(ids),
        *_recalled_uses(ids),
    )
    lines = {}
    for item in items:
        one = instruments[item.instrument_id]
        key, text = f"{one.pk} {item.section} {item.key}", f"{one.tag} ({one.model}): {item.text}"
        usual = ({one.owner_email} if one.owner_email else managers) | assignees[one.pk]
        for typed in item.to or usual:
            address = typed.lower()
            lines[address, key] = DigestLine(address=address, key=key, section=item.section, text=text)
    return list(lines.values())


def _due(instruments: Sequence[Instrument], outlook: Outlook) -> Iterator[DigestItem]:
    for instrument, causes in calibration_causes(instruments, outlook).items():
        for cause in causes:
            yield DigestItem(
                instrument.pk, Section.OVERDUE if cause.overdue else Section.DUE, cause.occasion, cause.text
            )


def _ordered(
    orders: Sequence[WorkOrder], instruments: dict[int, Instrument], outlook: Outlook
) -> Iterator[DigestItem]:
    """Open work, other than the calibrations that are due by date or use."""
    for order in orders:
        causes = order.current_causes
        if order.kind == WorkOrder.Kind.RECALIBRATION:
            causes = [one for one in causes if not one.occasion.startswith((Ground.DATE, Ground.USE))]
        if not causes:
            continue
        section = Section.OVERDUE if order.due_on and order.due_on < outlook.today else Section.DUE
        if order.kind not in _SCHEDULED:
            held = instruments[order.instrument_id].status == Status.OUT_OF_SERVICE
            section = Section.FAILED if held else Section.WARNINGS
        yield DigestItem(
            order.instrument_id, section, f"order {order.pk}", f"{order} is open. {causes[-1].text}"
        )


def _noticed(ids: list[int]) -> Iterator[DigestItem]:
    for notice in Notice.objects.filter(instrument__in=ids, status=Notice.Status.OPEN):
        yield DigestItem(notice.instrument_id, Section.WARNINGS, f"notice {notice.pk}", notice.message)


def _items_in_doubt() -> QuerySet[RecallItem]:
    return RecallItem.objects.filter(recall__status=Recall.Status.OPEN, impact__in=IN_DOUBT).exclude(
        rank=None
    )


def _recalled(ids: list[int]) -> Iterator[DigestItem]:
    for recall in Recall.objects.filter(instrument__in=ids, status=Recall.Status.OPEN):
        text = f"{recall} is open: {recall.get_cause_display().lower()} on {local_day(recall.found_at)}."
        yield DigestItem(recall.instrument_id, Section.RECALLED, f"recall {recall.pk}", text)
    items = _items_in_doubt().filter(instrument__in=ids).order_by()
    groups = items.values_list("instrument", "recall", "recall__instrument__tag").annotate(count=Count("pk"))
    for pk, recall_id, standard, count in groups:
        text = f"Recall {recall_id} of {standard} puts {counted(count, 'result')} of it in doubt."
        yield DigestItem(pk, Section.RECALLED, f"affected by {recall_id}", text)


def _recalled_uses(ids: list[int]) -> Iterator[DigestItem]:
    """The news of recalled uses.

    For each owner that uses name. If no address is known, the instrument's people must pass it on.
    """
    items = _items_in_doubt().filter(instrument__in=ids, use__owner__gt="").order_by("-use")
    rows = items.values_list(
        "instrument", "recall", "recall__instrument__tag", "use__owner", "use", "use__reference"
    )
    groups = defaultdict(list)
    for pk, recall_id, standard, owner, use_id, reference in rows.iterator():
        groups[pk, recall_id, standard, owner].append((use_id, reference))
    addresses = owner_addresses({owner for *_, owner in groups})
    for (pk, recall_id, standard, owner), uses in groups.items():
        references = list(dict.fromkeys(reference for _, reference in uses))
        named = ", ".join(references[:_REFERENCES_NAMED])
        if len(references) > _REFERENCES_NAMED:
            named += f" and {len(references) - _REFERENCES_NAMED:,} more"
        text = f"Recall {recall_id} of {standard} puts {counted(len(uses), 'use')} of it in doubt: {named}."
        if not addresses[owner]:
            text += f" No address is known for {owner}, who should be told."
        key = f"recall {recall_id} up to use {uses[0][0]}"
        yield DigestItem(pk, Section.RECALLED, key, text, frozenset(addresses[owner]))
