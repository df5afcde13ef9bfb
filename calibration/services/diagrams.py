"""Versions of calibration diagrams. A version is never changed, only followed by another."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Max, OuterRef, Q, Subquery

from calibration.models import DeviceModel, DiagramVersion, Instrument
from calibration.services.specifications import check_specification
from core.errors import Refusal
from core.roles import Permission, require
from core.services.events import record_event
from core.services.records import locked, store

Entries = Sequence[dict[str, Any]]


def add_model_version(
    model: DeviceModel, *, rows: Entries, curves: Entries, reason: str, by: User | None
) -> DiagramVersion:
    """Give a locked model its next diagram. Instruments with a diagram of their own keep that."""
    number = model.diagram.version + 1 if model.diagram else 1
    version = DiagramVersion(
        model=model, version=number, rows=rows, curves=curves, reason=reason, created_by=by
    )
    _save(model, version, by=by)
    return version


def add_own_version(
    instrument: Instrument,
    *,
    reason: str,
    by: User | None,
    since: datetime | None = None,
    source_check: int | None = None,
    **parts: Entries,
) -> DiagramVersion:
    """Give a locked instrument its next diagram. `rows`, `corrections` and `curves` stay unless given."""
    current = instrument.effective_diagram or DiagramVersion(version=0)
    highest = instrument.diagram_versions.aggregate(number=Max("version"))["number"] or 0
    kept = {"rows": current.rows, "corrections": current.corrections, "curves": current.curves}
    version = DiagramVersion(
        model=instrument.model,
        instrument=instrument,
        version=max(current.version, highest) + 1,
        since=since or current.since,
        reason=reason[:500],
        source_check=source_check,
        created_by=by,
        **{**kept, **parts},
    )
    _save(instrument, version, by=by)
    return version


@transaction.atomic
def revise_diagram(
    *, instrument: Instrument, reason: str, by: User | None, **parts: Entries
) -> DiagramVersion:
    """A manager gives one instrument other `rows`, `corrections` or `curves`."""
    require(by, Permission.MANAGE)
    if not reason.strip():
        raise Refusal("Say why the diagram changes.", field="reason")
    return add_own_version(locked(instrument), reason=reason, by=by, since=None, source_check=None, **parts)


def diagrams_at(instruments: Sequence[Instrument], at: datetime) -> dict[int, DiagramVersion | None]:
    """By instrument id, the version in force at a moment: its own if it had one, else its model's."""
    found = {instrument.pk: instrument.effective_diagram for instrument in instruments}
    newer = [pk for pk, version in found.items() if version and version.since and version.since > at]
    if newer:
        then = DiagramVersion.objects.filter(Q(since=None) | Q(since__lte=at), instrument=OuterRef("pk"))
        latest = Subquery(then.order_by("-version").values("pk")[:1])
        ids = Instrument.objects.filter(pk__in=newer).annotate(own=latest).values("own")
        own = {version.instrument_id: version for version in DiagramVersion.objects.filter(pk__in=ids)}
        models = {instrument.pk: instrument.model for instrument in instruments}
        found |= {pk: own.get(pk) or models[pk].diagram for pk in newer}
    return found


def _save(owner: DeviceModel | Instrument, version: DiagramVersion, *, by: User | None) -> None:
    diagram = check_specification(version.model, version)
    version.rows = [row.entry for row in diagram.rows]
    version.curves = [curve.entry for curve in diagram.curves]
    version.save()
    owner.diagram = version
    store(owner, by=by, reason=version.reason)
    record_event("diagram.updated", owner, {"version": version.version, "reason": version.reason})
