"""Reviewing intervals against as-found history. A review proposes, and changes nothing."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Count, Exists, Max, OuterRef

from calibration.models import DeviceModel, Instrument, LabSettings, Status
from calibration.services.batches import id_batches, lock_instruments
from calibration.services.current_diagrams import current_diagram
from core.errors import Conflict, Refusal
from core.roles import Permission, require
from core.services.events import record_events
from core.services.records import locked, store_many
from decisions.models import Decision
from metrology.intervals.history import Observation
from metrology.intervals.recommending import MIN_OBSERVATIONS, recommend_interval
from metrology.periods import Duration, Interval, parse_interval
from scheduling.models.interval_reviews import IntervalReview
from scheduling.services.intervals.history import (
    HISTORY_BATCH,
    Visit,
    checked_at_least,
    histories,
    model_observations,
    observations,
)
from scheduling.services.schedule.bands import bands_of
from traceability.services.instrument_states import with_diagrams

State = IntervalReview.Status

# A declined proposal is not made again until the evidence has moved it by more than this share.
_SAME_PROPOSAL = 0.1
_FINDINGS = (
    *("outcome", "method", "current_interval", "proposed_interval", "interval_days", "target", "confidence"),
    *("calibrations", "passes", "statement", "notes", "evidence", "basis"),
)


def review_intervals() -> None:
    """Review each model, and each instrument with enough checks, whose history or settings have changed."""
    lab = LabSettings.current()
    checked = Exists(Decision.objects.filter(instrument__model=OuterRef("pk")))
    for batch in id_batches(DeviceModel.objects.filter(checked).exclude(interval="")):
        _review_models(list(DeviceModel.objects.filter(pk__in=batch).select_related("diagram")), lab)
    instruments = Instrument.objects.filter(checked_at_least(MIN_OBSERVATIONS)).exclude(status=Status.RETIRED)
    for batch in id_batches(instruments, HISTORY_BATCH):
        _review_instruments(list(with_diagrams(Instrument.objects.filter(pk__in=batch))), lab)


def review_interval(
    *, model: DeviceModel | None = None, instrument: Instrument | None = None, by: User | None
) -> IntervalReview:
    """Review one model or one instrument now. If nothing has changed, its latest review still stands."""
    require(by, Permission.MANAGE)
    subject = instrument or model
    if subject is None or (model and instrument):
        raise Refusal("Name a model or an instrument, but not both.", field="model")
    if calendar_interval(subject) is None:
        raise Conflict(f"{subject} has no calendar interval to review.", code="no_interval")
    latest = IntervalReview.objects.filter(latest=True, instrument=instrument)
    if isinstance(subject, Instrument):
        _review_instruments([subject], LabSettings.current())
        return latest.get()
    _review_models([subject], LabSettings.current())
    return latest.get(model=subject)


def interval_of(subject: DeviceModel | Instrument) -> Interval | None:
    return subject.effective_interval if isinstance(subject, Instrument) else parse_interval(subject.interval)


def calendar_interval(subject: DeviceModel | Instrument) -> Duration | None:
    interval = interval_of(subject)
    return interval.calendar if interval else None


def _review_models(models: Sequence[DeviceModel], lab: LabSettings) -> None:
    known = IntervalReview.objects.filter(latest=True, instrument=None, model__in=models)
    bases = _new_bases(models, "instrument__model", dict(known.values_list("model", "basis")), lab)
    for model in (one for one in models if one.pk in bases):
        review = _review(model, model_observations(model), {}, lab, basis=bases[model.pk])
        with transaction.atomic():
            locked(model)
            _save([review], known.filter(model=model))


def _review_instruments(instruments: Sequence[Instrument], lab: LabSettings) -> None:
    known = IntervalReview.objects.filter(latest=True, instrument__in=instruments)
    bases = _new_bases(instruments, "instrument", dict(known.values_list("instrument", "basis")), lab)
    changed = [one for one in instruments if one.pk in bases]
    if not changed:
        return
    visits = histories(changed)
    reviews = []
    for one in changed:
        found = [observation for _, observation in observations(visits[one.pk])]
        reviews.append(_review(one, found, _starts(one, visits[one.pk]), lab, basis=bases[one.pk]))
    with transaction.atomic():
        lock_instruments(bases)
        _save(reviews, known.all())


def _new_bases(
    subjects: Sequence[DeviceModel | Instrument], path: str, known: Mapping[Any, str], lab: LabSettings
) -> dict[int, str]:
    """By id, what a review would rest on now, for the subjects whose latest review rests on less."""
    decisions = Decision.objects.filter(**{f"{path}__in": subjects}).order_by().values_list(path)
    counts = {pk: (count, last) for pk, count, last in decisions.annotate(count=Count("pk"), last=Max("pk"))}
    settings = (lab.reliability_target, lab.interval_confidence)
    bases = {
        one.pk: repr((counts.get(one.pk), str(interval_of(one)), settings, _bounds(one, lab)))
        for one in subjects
        if calendar_interval(one)
    }
    return {pk: basis for pk, basis in bases.items() if basis != known.get(pk)}


def _bounds(subject: DeviceModel | Instrument, lab: LabSettings) -> tuple[int, int]:
    """The shortest and longest interval that may be proposed, in days.

    Past its diagram's longest row an instrument is unfit, so no proposal lengthens beyond that.
    """
    if isinstance(subject, Instrument):
        longest_row = bands_of(subject.effective_diagram, subject.model).longest
    else:
        longest_row = bands_of(subject.diagram, subject).longest
    shortest, longest, current = (
        lab.shortest_interval_days,
        lab.longest_interval_days,
        calendar_interval(subject),
    )
    if longest_row and current:
        longest = min(longest, max(int(longest_row.nominal_days), round(current.nominal_days), shortest))
    return shortest, longest


def _starts(instrument: Instrument, visits: Sequence[Visit]) -> dict[str, float]:
    """Each point's error as last left. A measure that takes its measured values starts again from them."""
    model = instrument.model
    full = [visit for visit in visits if not visit.intermediate and (visit.readings or not visit.check_id)]
    if not full or (model.is_material_measure and not model.limits_stay_marked(current_diagram(instrument))):
        return {}
    return {one.track.name: float(one.error - one.expected) for one in full[-1].readings}


def _review(
    subject: DeviceModel | Instrument,
    found: Sequence[Observation],
    starts: Mapping[str, float],
    lab: LabSettings,
    *,
    basis: str,
) -> IntervalReview:
    interval, bounds = interval_of(subject), _bounds(subject, lab)
    assert interval is not None and interval.calendar is not None
    days = float(interval.calendar.nominal_days)
    advice = recommend_interval(
        found, days, lab.reliability_target, lab.interval_confidence, bounds, starts=starts
    )
    proposes = advice.outcome in (IntervalReview.Outcome.SHORTEN, IntervalReview.Outcome.LENGTHEN)
    proposed = replace(interval, calendar=Duration(advice.interval_days or 0, "days")) if proposes else ""
    notes = list(advice.notes)
    if advice.interval_days == bounds[1] < lab.longest_interval_days:
        notes.append("A longer interval would need a diagram row for a longer time since calibration.")
    return IntervalReview(
        model=subject.model if isinstance(subject, Instrument) else subject,
        instrument=subject if isinstance(subject, Instrument) else None,
        status=State.PROPOSED if proposes else State.NO_CHANGE,
        outcome=advice.outcome,
        method=advice.method or "",
        current_interval=str(interval),
        proposed_interval=str(proposed),
        interval_days=advice.interval_days,
        target=advice.target,
        confidence=advice.confidence,
        calibrations=advice.calibrations,
        passes=advice.passes,
        statement=advice.statement,
        notes=notes,
        evidence=advice.evidence.to_mapping() if advice.evidence else None,
        basis=basis,
    )


def _save(reviews: Sequence[IntervalReview], known: Iterable[IntervalReview]) -> None:
    """Store the reviews of one model, or of some instruments.

    A proposal never changes its figure under a manager's eyes: another figure is another review.
    """
    latest = {one.instrument_id: one for one in known}
    changed, added = [], []
    for review in reviews:
        before = latest.get(review.instrument_id)
        if before is None:
            added.append(review)
        elif before.basis != review.basis:
            changed.append(before)
            if not _carry_over(before, review):
                before.latest = False
                before.status = State.SUPERSEDED if before.status == State.PROPOSED else before.status
                added.append(review)
    store_many(changed, fields=[*_FINDINGS, "status", "latest"], by=None, reason="Reviewed again.")
    store_many(added, by=None, reason="Reviewed.")
    record_events(
        ("interval_review.proposed", one, event_data(one)) for one in added if one.status == State.PROPOSED
    )


def _carry_over(before: IntervalReview, review: IntervalReview) -> bool:
    """Let the earlier review stand for the new one, if it says the same."""
    if (before.outcome, before.current_interval) != (review.outcome, review.current_interval):
        return False
    was, now = before.interval_days or 0, review.interval_days or 0
    if before.status == State.DECLINED and abs(now - was) <= _SAME_PROPOSAL * was:
        before.basis = review.basis
        return True
    if (before.status, was) != (review.status, now):
        return False
    for name in _FINDINGS:
        setattr(before, name, getattr(review, name))
    return True


def event_data(review: IntervalReview) -> dict[str, Any]:
    return {
        "model": review.model.name,
        "tag": review.instrument.tag if review.instrument else None,
        "current_interval": review.current_interval,
        "proposed_interval": review.proposed_interval,
    }
