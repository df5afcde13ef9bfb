"""Instruments' past calibrations, read from their decisions in a fixed number of queries."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from django.db.models import Count, Exists, OuterRef

from calibration.models import DeviceModel, Instrument, WorkOrder
from calibration.services.batches import id_batches
from decisions.models import Check, Decision
from decisions.services.lookups import as_found_decisions, counted_decisions
from decisions.services.points.decided import DecidedPoint, criteria_of, points_of
from decisions.services.points.tracks import Reading, Track, Tracks
from metrology.intervals.history import Observation, PointChange
from metrology.verdicts import PASSED
from traceability.models import Holding

HISTORY_BATCH = 100
"""How many instruments' histories are held at once."""
MODEL_HISTORY_LIMIT = 2000
# An as-left check may be spread over several days without another adjustment in between.
_SAME_VISIT = timedelta(days=7)


@dataclass(frozen=True)
class Visit:
    """One check, or a certificate without results."""

    at: datetime
    check_id: int | None = None
    as_left: bool = False
    intermediate: bool = False
    in_tolerance: bool | None = True
    """None if nothing failed, but nothing had limits either."""
    calibrates: bool = True
    """The instrument went back to work on it."""
    readings: tuple[Reading, ...] = ()
    overloads: tuple[Track, ...] = ()
    """The points that read OL, and so have no reading."""
    adjustments: int = 0
    """How often the instrument had been adjusted by then."""


def checked_at_least(times: int) -> Exists:
    """The condition that an instrument has at least so many decided checks."""
    own = Decision.objects.filter(instrument=OuterRef("pk")).values("instrument")
    return Exists(own.annotate(count=Count("pk")).filter(count__gte=times))


def model_observations(model: DeviceModel) -> list[Observation]:
    """The model's latest as-found checks, oldest first, from instruments in any state."""
    latest = as_found_decisions().filter(instrument__model=model).order_by("-performed_at", "-pk")
    rows = list(latest.values_list("instrument", "performed_at")[:MODEL_HISTORY_LIMIT])
    tracks, found = Tracks(model), []
    for batch in id_batches(Instrument.objects.filter(pk__in={pk for pk, _ in rows}), HISTORY_BATCH):
        instruments = list(Instrument.objects.filter(pk__in=batch).select_related("model").order_by("pk"))
        for visits in histories(instruments, tracks).values():
            found += [(at, observation) for at, observation in observations(visits) if at >= rows[-1][1]]
    return [observation for _, observation in sorted(found, key=lambda pair: pair[0])]


def histories(instruments: Sequence[Instrument], tracks: Tracks | None = None) -> dict[int, list[Visit]]:
    """By instrument id, its visits, oldest first. Shared `tracks` make points comparable in a model."""
    held = _calibration_times(instruments)
    visits = _checks(instruments, held, tracks)
    adjusted = _adjustment_times(instruments)
    found = {}
    for one in instruments:
        checked = {visit.at for visit in visits[one.pk]}
        certified = [Visit(at) for at in held[one.pk] - checked]
        ordered = sorted([*visits[one.pk], *certified], key=lambda visit: (visit.at, visit.as_left))
        found[one.pk] = _count_adjustments(ordered, adjusted[one.pk], adjustable=one.model.adjustable)
    return found


def observations(visits: Iterable[Visit]) -> list[tuple[datetime, Observation]]:
    """Each as-found check that ended a time at work. Checking a failed unit again is no second failure."""
    found, start = [], None
    for visit in visits:
        if visit.intermediate:
            continue
        if start and visit.check_id and not visit.as_left and visit.in_tolerance is not None:
            days = (visit.at - start.at) / timedelta(days=1)
            changes = _changes(start, visit)
            found.append((visit.at, Observation(days=days, in_tolerance=visit.in_tolerance, changes=changes)))
        start = visit if visit.calibrates else None
    return found


def _changes(start: Visit, end: Visit) -> tuple[PointChange, ...]:
    """How each point's error changed between two visits, unless it was adjusted meanwhile.

    A unit left out of tolerance with no as-left result was most likely adjusted off the record.
    """
    if start.adjustments != end.adjustments or start.in_tolerance is False:
        return ()
    left = {reading.track: reading for reading in start.readings}
    return tuple(
        PointChange(
            point=found.track.name,
            as_left=float(left[found.track].error - found.expected),
            as_found=float(found.error - found.expected),
            lower=None if found.lower is None else float(found.lower - found.expected),
            upper=None if found.upper is None else float(found.upper - found.expected),
            u=found.u,
        )
        for found in end.readings
        if found.track in left
    )


def _checks(
    instruments: Sequence[Instrument], held: Mapping[int, set[datetime]], shared: Tracks | None
) -> dict[int, list[Visit]]:
    tracks = {one.pk: shared or Tracks(one.model) for one in instruments}
    decisions = counted_decisions().filter(instrument__in=instruments).order_by("performed_at", "pk")
    read = decisions.select_related("calibration_check").only(
        *("instrument", "performed_at", "verdict", "in_tolerance", "inputs", "results"),
        *("inspections", "criteria", "deviations"),
        *("calibration_check__phase", "calibration_check__intermediate", "calibration_check__historic"),
    )
    visits = defaultdict(list)
    for decision in read.iterator(chunk_size=50):
        pk, at, check = decision.instrument_id, decision.performed_at, decision.calibration_check
        points = points_of(decision, tracks[pk].model)
        in_tolerance, overloaded = _in_tolerance(decision, points), [one for one in points if one.is_overload]
        visit = Visit(
            at=at,
            check_id=check.pk,
            as_left=check.phase == Check.Phase.AS_LEFT,
            intermediate=check.intermediate,
            in_tolerance=in_tolerance,
            calibrates=(decision.verdict in PASSED and in_tolerance is not False)
            or check.historic
            or at in held[pk],
            readings=tracks[pk].read([one for one in points if not one.is_overload]),
            overloads=tuple(tracks[pk].identify(overloaded)) if overloaded else (),
        )
        visits[pk].append(visit)
    return visits


def _in_tolerance(decision: Decision, points: Sequence[DecidedPoint]) -> bool | None:
    """Whether the check found the instrument in tolerance. None if it could not have found otherwise.

    Limits that a point set aside still count. A passed inspection says nothing of readings without limits.
    """
    if not decision.in_tolerance or any(
        one.get("wording") in ("limits_wider.outside", "outside_diagram") for one in decision.deviations
    ):
        return False
    limited = any(one.stored_result["lower"] or one.stored_result["upper"] for one in points)
    # With no points, it passed by its inspections or is a bare result from an imported history.
    return True if limited or not points or any(one.verdict for one in criteria_of(decision)) else None


def _calibration_times(instruments: Sequence[Instrument]) -> dict[int, set[datetime]]:
    holdings = Holding.objects.filter(instrument__in=instruments, certificate__withdrawal=None)
    times = defaultdict(set)
    for pk, at in holdings.values_list("instrument", "certificate__calibrated_at"):
        times[pk].add(at)
    return times


def _adjustment_times(instruments: Sequence[Instrument]) -> dict[int, list[datetime]]:
    """By instrument id, when it was adjusted.

    Paperwork trails the bench, so an adjustment counts from the check that called for it.
    """
    orders = WorkOrder.objects.filter(instrument__in=instruments, outcome="adjusted")
    times = defaultdict(list)
    for pk, not_before, opened_at in orders.values_list("instrument", "not_before", "opened_at"):
        times[pk].append(not_before or opened_at)
    return times


def _count_adjustments(
    visits: Sequence[Visit], ordered: Sequence[datetime], *, adjustable: bool
) -> list[Visit]:
    counted = list(visits[:1])
    for visit in visits[1:]:
        before = counted[-1]
        adjusted = any(before.at <= at < visit.at for at in ordered)
        adjusted = adjusted or (adjustable and _may_be_adjusted(before, visit))
        counted.append(replace(visit, adjustments=before.adjustments + adjusted))
    return counted


def _may_be_adjusted(before: Visit, visit: Visit) -> bool:
    """Whether the instrument may have been adjusted.

    An as-left check shows an adjustment, unless it only repeats the as-found figures.
    """
    if not visit.as_left:
        return visit.check_id is None
    if visit.at - before.at > _SAME_VISIT:
        return True
    found = {reading.track: reading.error for reading in before.readings}
    return not before.as_left and any(found.get(one.track) != one.error for one in visit.readings)
