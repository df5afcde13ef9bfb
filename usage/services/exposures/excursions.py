"""The consequences of an exposure beyond a safety or storage range, however late it is reported."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import NamedTuple

from django.contrib.auth.models import User
from django.db.models import Exists, OuterRef
from django.utils import timezone

from calibration.models import Instrument, Status, WorkOrder
from calibration.models.exposures import Excursion
from calibration.services.status import take_out_of_service
from calibration.services.work_orders import open_order
from core.moments import INSTANT, moment_text
from core.services.events import record_event
from core.services.records import store
from decisions.models import Grant
from decisions.models.flags import Flag
from decisions.services.chains.flags import flag_checks
from decisions.services.consequences.timelines import mark_past
from decisions.services.lookups import counted_checks
from metrology.diagrams.choice import usage_reasons
from traceability.services.holdings import counted_holdings
from traceability.services.instrument_states import states_at
from usage.services.exposures.met_conditions import conditions_met


@dataclass(frozen=True)
class Harm:
    """What put an instrument at risk, and for how long. The description is that of the first reading."""

    cause: str
    description: str
    first_at: datetime
    last_at: datetime

    def joined(self, other: "Harm") -> "Harm":
        earlier = min(self, other, key=lambda harm: harm.first_at)
        return replace(earlier, last_at=max(self.last_at, other.last_at))


class Clearance(NamedTuple):
    calibrated_at: datetime
    released_at: datetime


@dataclass
class Clearances:
    """An instrument's calibrations that answer every earlier exposure. They cut its life into periods."""

    entries: list[Clearance] = field(default_factory=list)

    def period_of(self, at: datetime) -> int:
        return bisect_right(self.entries, at, key=lambda entry: entry.calibrated_at)

    def ending(self, period: int) -> Clearance | None:
        return self.entries[period] if period < len(self.entries) else None


def clearances_of(instrument_ids: Sequence[int]) -> dict[int, Clearances]:
    """The instruments' calibrations that answer earlier exposures.

    A certificate without results clears nothing, unless it is the first on record.
    """
    checks = Grant.objects.filter(
        certificate=OuterRef("certificate"), decision__calibration_check__superseded_by=None
    )
    holdings = counted_holdings().filter(instrument__in=instrument_ids).annotate(checked=Exists(checks))
    rows = holdings.values_list("instrument", "certificate__calibrated_at", "since", "checked")
    found: dict[int, Clearances] = defaultdict(Clearances)
    for instrument_id, calibrated_at, since, checked in rows.order_by("certificate__calibrated_at", "pk"):
        if checked or instrument_id not in found:
            found[instrument_id].entries.append(Clearance(calibrated_at, since))
    return found


def record_harm(instrument: Instrument, harm: Harm, *, by: User | None) -> list[Excursion]:
    """Apply a harm to the locked instrument. It is split if a check was decided while it was being read."""
    clearances = clearances_of([instrument.pk])[instrument.pk]
    period = clearances.period_of(harm.first_at)
    cleared = clearances.ending(period)
    if cleared and cleared.calibrated_at <= harm.last_at:
        before = replace(harm, last_at=cleared.calibrated_at - INSTANT)
        after = replace(harm, first_at=cleared.calibrated_at)
        return record_harm(instrument, before, by=by) + record_harm(instrument, after, by=by)
    known = instrument.excursions.filter(cause=harm.cause)
    excursion = next(
        (one for one in known if clearances.period_of(one.first_at) == period),
        Excursion(instrument=instrument, cause=harm.cause),
    )
    return [_extend(excursion, instrument, harm, cleared, by=by)]


def flag_use_outside_range(standard: Instrument, *, since: datetime) -> None:
    """Flag the checks made with a standard while its latest readings were outside every usage range."""
    checks = counted_checks().filter(standards=standard, performed_at__gte=since)
    for pk, at in checks.values_list("pk", "performed_at"):
        [state] = states_at([standard], at)
        for met in conditions_met([state])[standard.pk]:
            for reason in usage_reasons(state.diagram.rows, standard.tag, met.conditions):
                flag_checks(
                    checks.filter(pk=pk),
                    code=Flag.Code.OUTSIDE_USAGE_RANGE,
                    source=standard.pk,
                    message=f"{reason.message} It was read on {moment_text(met.at)}.",
                )


def _extend(
    excursion: Excursion, instrument: Instrument, harm: Harm, cleared: Clearance | None, *, by: User | None
) -> Excursion:
    is_new = excursion.pk is None
    starts_earlier = is_new or harm.first_at < excursion.first_at
    if not is_new:
        harm = Harm(harm.cause, excursion.description, excursion.first_at, excursion.last_at).joined(harm)
    reason = f"{harm.description} It was first met on {moment_text(harm.first_at)}."
    excursion.description = harm.description
    excursion.first_at, excursion.last_at = harm.first_at, harm.last_at
    if cleared is None and instrument.status != Status.RETIRED:
        if starts_earlier or instrument.status != Status.OUT_OF_SERVICE:
            take_out_of_service(instrument, reason=reason, by=by, since=harm.first_at)
        excursion.work_order = open_order(
            instrument, WorkOrder.Kind.VERIFICATION, cause=reason, by=by, not_before=harm.last_at + INSTANT
        )
    elif starts_earlier:
        until = cleared.released_at if cleared else timezone.now()
        mark_past(instrument, since=harm.first_at, until=until, reason=reason, by=by)
    excursion.instrument = instrument
    store(excursion, by=by)
    if starts_earlier:
        _flag(excursion, cleared, message=f"{instrument}: {reason}")
    if is_new:
        record_event("excursion.recorded", excursion, {"tag": instrument.tag, "description": reason})
    return excursion


def _flag(excursion: Excursion, cleared: Clearance | None, *, message: str) -> None:
    checks = counted_checks().filter(standards=excursion.instrument, performed_at__gte=excursion.first_at)
    if cleared:
        checks = checks.filter(performed_at__lt=cleared.calibrated_at)
    flag_checks(checks, code=Flag.Code.EXCURSION, source=excursion.pk, message=message)
