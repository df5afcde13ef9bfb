"""Finding a recall's checks and uses, one level of the chain at a time."""

from collections.abc import Iterator, Sequence
from typing import Any

from django.db.models import Exists, F, OuterRef, Q, QuerySet, Subquery

from decisions.models import Check, CheckStandard
from decisions.models.recalls import Recall, RecallItem
from decisions.models.uses import Use
from decisions.services.lookups import counted_checks
from traceability.services.holdings import counted_holdings

BATCH = 250


def batches(ids: Sequence[int]) -> Iterator[Sequence[int]]:
    for start in range(0, len(ids), BATCH):
        yield ids[start : start + BATCH]


def current_items(recall: Recall) -> QuerySet[RecallItem]:
    """The recall's items that the latest computation found."""
    return RecallItem.objects.filter(recall=recall, run=recall.run)


def checks_at(recall: Recall, depth: int) -> list[int]:
    """The ids of the checks, not yet listed, that relied on an instrument in doubt at the level above."""
    listed = current_items(recall).filter(calibration_check=OuterRef("pk"))
    checks = counted_checks().filter(~Exists(listed), pk__in=_served(recall, depth))
    return list(checks.exclude(decision=recall.decision_id).values_list("pk", flat=True))


def awaiting_decision(recall: Recall, depth: int) -> list[int]:
    """The ids of the instruments whose checks will belong to this level once they are decided."""
    queued = Check.objects.filter(status=Check.Status.QUEUED, pk__in=_served(recall, depth))
    return list(queued.values_list("instrument", flat=True).distinct())


def uses_at(recall: Recall, depth: int) -> list[int]:
    return list(_relying(Use.objects.all(), recall, depth, "instrument", "at").values_list("pk", flat=True))


def list_checks(recall: Recall, ids: Sequence[int], depth: int) -> None:
    """Add these checks to the recall as items.

    Each item notes for how long its instrument's own work rested on that check.
    """
    holdings = counted_holdings().filter(instrument=OuterRef("instrument"))
    later = holdings.filter(
        Q(certificate__calibrated_at__gt=OuterRef("performed_at"))
        | Q(
            certificate__calibrated_at=OuterRef("performed_at"),
            certificate__grants__decision__gt=OuterRef("decision"),
        )
    )
    rows = Check.objects.filter(pk__in=ids).values(
        "instrument_id",
        calibration_check_id=F("pk"),
        at=F("performed_at"),
        held=Exists(holdings.filter(certificate=OuterRef("decision__grant__certificate"))),
        held_until=Subquery(
            later.order_by("certificate__calibrated_at").values("certificate__calibrated_at")[:1]
        ),
    )
    _upsert(
        [RecallItem(recall=recall, run=recall.run, depth=depth, **row) for row in rows], "calibration_check"
    )


def list_uses(recall: Recall, ids: Sequence[int], depth: int) -> None:
    rows = Use.objects.filter(pk__in=ids).values("instrument_id", "at", use_id=F("pk"))
    _upsert([RecallItem(recall=recall, run=recall.run, depth=depth, **row) for row in rows], "use")


def _served(recall: Recall, depth: int) -> QuerySet[Any]:
    served = _relying(
        CheckStandard.objects.all(), recall, depth, "standard", "calibration_check__performed_at"
    )
    return served.values("calibration_check")


def _relying(records: QuerySet[Any], recall: Recall, depth: int, instrument: str, at: str) -> QuerySet[Any]:
    if depth == 1:
        bounds = {f"{at}__gte": recall.since, f"{at}__lte": recall.until}
        stated = {lookup: moment for lookup, moment in bounds.items() if moment}
        return records.filter(**{instrument: recall.instrument_id}, **stated)
    above = current_items(recall).filter(depth=depth - 1, held=True).exclude(instrument=recall.instrument_id)
    then = above.filter(
        Q(held_until=None) | Q(held_until__gt=OuterRef(at)),
        instrument=OuterRef(instrument),
        at__lte=OuterRef(at),
    )
    return records.filter(Exists(then), **{f"{instrument}__in": above.values("instrument")})


def _upsert(items: list[RecallItem], subject: str) -> None:
    RecallItem.objects.bulk_create(
        items,
        update_conflicts=True,
        unique_fields=["recall", subject],
        update_fields=["run", "depth", "held", "held_until"],
    )
