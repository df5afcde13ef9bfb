"""How a check departs from its procedure. With any deviation, a pass goes to review."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property

from calibration.models import Procedure
from calibration.models.members import MemberWithdrawal
from calibration.services.members import is_of, withdrawals_at
from decisions.models import Check
from decisions.services.evidence.criteria import Criteria, budget_criteria
from decisions.services.evidence.points import PreparedPoint
from decisions.services.evidence.steps import Entry, blank_points
from decisions.services.lookups import as_found_decisions, procedures_for
from metrology.entries import value_in
from metrology.errors import InputError
from metrology.findings import Finding, finding
from metrology.inspections import Inspection, parse_inspections
from metrology.point_keys import PointKey, Setting
from metrology.points import Point
from metrology.ranges import parse_conditions
from metrology.risk.cases import is_wider

_BINDING = (
    *("tolerance", "lower", "upper", "uncertainty", "k", "dof", "level", "distribution"),
    *("range", "span", "resolution", "judge"),
)
"""What a point could state otherwise than its step, and so pass more easily."""

_ROUNDING = 0.95
"""A stated uncertainty may be rounded down from the budget's by up to 5 % (EA-4/02, 6.3)."""

_MAX_NAMED = 50


@dataclass
class Departures:
    deviations: list[Finding] = field(default_factory=list)
    outside: list[PreparedPoint] = field(default_factory=list)
    """The points that the procedure's own limits would have failed."""
    left_out: list[Finding] = field(default_factory=list)
    """Steps and readings that are missing, whether or not that is a deviation."""


@dataclass(frozen=True)
class Comparison:
    """A check beside its procedure. `prepare` reads a point as that check would."""

    check: Check
    points: Sequence[PreparedPoint]
    inspections: Sequence[Inspection]
    criteria: Criteria
    prepare: Callable[[Entry], PreparedPoint]

    def departures(self) -> Departures:
        """From the procedure, and from limits that stay on a marked value, which no point can set aside."""
        found = self._from_procedure()
        seen = set(map(id, found.outside))
        for point in self.points:
            if point.is_outside_diagram and point.device.limits_stay_marked and id(point) not in seen:
                found.deviations.append(finding("outside_diagram", point=point.device.describe()))
                found.outside.append(point)
        return found

    def _from_procedure(self) -> Departures:
        check, found = self.check, Departures()
        if check.outside_certificate or check.historic:
            return found
        if check.procedure is None:
            # Most labs require none, which is much quicker to ask than which serves this model.
            if not check.intermediate and Procedure.objects.filter(required=True).exists():
                required = procedures_for(check.instrument.model).filter(required=True)
                found.deviations = [finding("procedure_required", procedure=str(one)) for one in required[:1]]
            return Departures() if found.deviations and self._is_repeat else found
        procedure, steps = check.procedure, blank_points(check.procedure, check.instrument)
        skipped = list(self._skipped(procedure, steps))
        short = self._too_few_readings(procedure, steps)
        found.left_out = [one for one in skipped if one.code == "steps_left_out"] + short
        if skipped and not (check.intermediate or self._is_repeat):
            found.deviations += skipped
        found.deviations += [*short, *self._of_criteria(procedure)]
        for point in self.points:
            if step := step_of(point):
                found.deviations += self._of_point(point, steps[step - 1], str(procedure), found.outside)
        found.deviations = list(dict.fromkeys(found.deviations))
        return found

    @cached_property
    def _is_repeat(self) -> bool:
        """Whether a complete as-found check came before, and nothing has released the instrument since."""
        check = self.check
        earlier = (
            as_found_decisions()
            .filter(
                instrument=check.instrument_id,
                performed_at__lte=check.performed_at,
                calibration_check__historic=False,
            )
            .exclude(calibration_check__in=[pk for pk in (check.pk, check.supersedes_id) if pk])
        )
        holdings = check.instrument.holdings.filter(certificate__annulment=None, since__lt=check.performed_at)
        if released := holdings.order_by("since").last():
            earlier = earlier.filter(performed_at__gt=released.certificate.calibrated_at)
        names = (
            [check.procedure.name]
            if check.procedure
            else procedures_for(check.instrument.model).filter(required=True).values("name")
        )
        followed = earlier.filter(calibration_check__procedure__name__in=names, work_order__isnull=False)
        missing = {"steps_left_out", "inspections_left_out", "criteria_left_out", "other_point"}
        return any(
            not missing & {one["code"] for one in (*deviations, *warnings)}
            for deviations, warnings in followed.values_list("deviations", "warnings")
        )

    def _skipped(self, procedure: Procedure, steps: Sequence[Entry]) -> Iterator[Finding]:
        done = {step_of(point) for point in self.points}
        missing = [
            str(one["step"]) for one in steps if one["step"] not in done and not self._is_withdrawn(one)
        ]
        if missing:
            yield finding("steps_left_out", procedure=str(procedure), steps=missing[:_MAX_NAMED])
        made = {one.label.casefold() for one in self.inspections}
        asked = [one.label for one in parse_inspections(procedure.inspections)]
        if labels := [label for label in asked if label.casefold() not in made]:
            yield finding("inspections_left_out", procedure=str(procedure), labels=labels[:_MAX_NAMED])
        if labels := [one.label for one in self.criteria.left_out if one.lower or one.upper]:
            yield finding("criteria_left_out", procedure=str(procedure), labels=labels[:_MAX_NAMED])

    @cached_property
    def _withdrawals(self) -> Sequence[MemberWithdrawal]:
        instrument = self.check.instrument
        return withdrawals_at([instrument], self.check.performed_at)[instrument.pk]

    def _is_withdrawn(self, step: Entry) -> bool:
        return any(is_of(withdrawal, _key_of(step)) for withdrawal in self._withdrawals)

    def _too_few_readings(self, procedure: Procedure, steps: Sequence[Entry]) -> list[Finding]:
        short = []
        for point in self.points:
            step, count = step_of(point), len(point.point.readings)
            asked = int((steps[step - 1] if step else point.device.entry).get("repeats") or 0)
            if 0 < count < asked and not point.point.overload:
                short.append(str(step or "?"))
        return (
            [finding("too_few_readings", procedure=str(procedure), steps=short[:_MAX_NAMED])] if short else []
        )

    def _of_criteria(self, procedure: Procedure) -> Iterator[Finding]:
        for one in self.criteria.relaxed:
            yield finding("limits_wider.criterion", label=one.label, procedure=str(procedure))
        # A budget without its criterion claims too little, even in a repeat.
        needed = {label.casefold() for label in budget_criteria(procedure.budget).values()}
        labels = [one.label for one in self.criteria.left_out if one.label.casefold() in needed]
        if labels and self.points:
            yield finding("criteria_left_out", procedure=str(procedure), labels=labels[:_MAX_NAMED])

    def _of_point(
        self, point: PreparedPoint, step: Entry, procedure: str, outside: list[PreparedPoint]
    ) -> Iterator[Finding]:
        about = {"step": step["step"], "procedure": procedure}
        if not _is_at(point, step):
            yield finding(
                "other_point", point=point.key.describe(), planned=_key_of(step).describe(), **about
            )
        typed = point.device.entry
        if all(str(typed.get(name, "")) == str(step.get(name, "")) for name in _BINDING):
            return
        planned = self._as_planned(point, step)
        own = point.point
        if planned is None:
            return
        if is_wider((own.lower, own.upper), (planned.lower, planned.upper)):
            is_outside = bool(own.readings) and not own.is_within(
                planned.lower, planned.upper, judge=planned.judge
            )
            yield finding("limits_wider.outside" if is_outside else "limits_wider", **about)
            outside += [point] if is_outside else []
        if planned.judge == "each" != own.judge:
            yield finding("judged_by_mean", **about)
            outside += [point] if planned.readings_outside and point not in outside else []
        claimed, given = _u(own), _u(planned)
        if own.judge == planned.judge and claimed < given * (1 - 1e-9 if planned.stated else _ROUNDING):
            yield finding(
                "uncertainty_smaller", claimed=claimed, given=given, unit=point.device.unit, **about
            )

    def _as_planned(self, point: PreparedPoint, step: Entry) -> Point | None:
        """The point as the procedure has it. Where that gives no uncertainty, the point's own stands."""
        entry = {name: value for name, value in point.device.entry.items() if name not in _BINDING}
        entry |= {name: step[name] for name in _BINDING if name in step}
        for stated in (
            {},
            {name: point.device.entry[name] for name in ("uncertainty", "k") if name in point.device.entry},
        ):
            try:
                return self.prepare(stated | entry).point
            except InputError:
                continue
        return None


def step_of(point: PreparedPoint) -> int | None:
    """The number of the procedure's step that the point is, if any."""
    step = str(point.device.entry.get("step", ""))
    return int(step) if step.isdecimal() else None


def _u(point: Point) -> float:
    return math.hypot(*(line.u for line in point.contributions()))


def _key_of(step: Entry) -> PointKey:
    nominal = value_in(step["nominal"], step["unit"])
    return PointKey(step.get("function", ""), step["unit"], nominal, member=step.get("member", ""))


def _is_at(point: PreparedPoint, step: Entry) -> bool:
    """Whether the point is the step's. A value that is set by hand may miss by 10 %, or 5 % of the span."""
    planned, key = _key_of(step), point.key
    with_setting = Setting.of(parse_conditions(step.get("conditions", {})))
    if not (
        planned.same_scale(key)
        and with_setting <= key.setting
        and step.get("direction", key.direction) == key.direction
    ):
        return False
    if planned.member and not planned.same_member(key):
        return False
    row = point.device.row
    if row and row.low == row.high:
        return planned.same_nominal(key)
    width = row.size(row.width, key.unit) if row else None
    return abs(key.nominal - planned.nominal) <= max(abs(planned.nominal) / 10, (width or Fraction(0)) / 20)
