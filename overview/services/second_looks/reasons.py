"""Why a decision of engine 1 may have released a bad gauge. Nothing here writes."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TypedDict

from calibration.models import Procedure
from decisions.models import Action, Decision
from decisions.services.evidence.device import DevicePoint, read_point
from decisions.services.evidence.gathering import gather
from decisions.services.evidence.limits import marked_limits, stays_marked
from decisions.services.points.decided import DecidedPoint, points_of
from decisions.services.verifying import UNREADABLE
from metrology.capabilities import ScopeLine, least_uncertainty
from metrology.diagrams.diagram import Diagram
from metrology.numbers import decimal_text
from metrology.ranges import Conditions, parse_conditions
from metrology.risk.exact import within
from metrology.verdicts import PASSED

_MAX_NAMED = 3
_WORDINGS = {
    "limits_followed_wear": "It passed only because its limits had followed its wear",
    "failed_point_released": "It was released with a point that did not pass its marked limits",
    "output_not_in_budget": "Its uncertainty leaves out the standard that read its output",
    "reading_outside_tolerance": "Its mean passed, but a single reading was outside tolerance",
    "procedure_deviation": "It departed from its procedure",
    "below_capability": "It claims less uncertainty than the lab's capability",
    "unreadable": "It cannot be read as a check would be today",
}
CODES = tuple(_WORDINGS)

Doubts = Iterator[tuple[str, str]]
"""Each a code, and where it applies."""


class Reason(TypedDict):
    code: str
    message: str


def reasons_against(decision: Decision, scope: Sequence[ScopeLine]) -> list[Reason]:
    """One reason for each way in which the decision is doubtful, given the lab's `scope` of today."""
    found: dict[str, list[str]] = defaultdict(list)
    try:
        for code, where in _Examination(decision, scope).doubts():
            found[code].append(where)
    except UNREADABLE as error:
        found["unreadable"].append(str(error).rstrip("."))
    return [_reason(code, found[code]) for code in CODES if code in found]


def _reason(code: str, places: list[str]) -> Reason:
    more = f"; and {len(places) - _MAX_NAMED} more" if places[_MAX_NAMED:] else ""
    return Reason(code=code, message=f"{_WORDINGS[code]}: {'; '.join(places[:_MAX_NAMED])}{more}.")


@dataclass(frozen=True)
class _Examination:
    decision: Decision
    scope: Sequence[ScopeLine]

    def doubts(self) -> Doubts:
        decision = self.decision
        check, model = decision.calibration_check, decision.instrument.model
        diagram = decision.diagram.parse(model) if decision.diagram else Diagram()
        conditions = parse_conditions(check.conditions)
        for point in points_of(decision, model):
            yield from self._of_readings(point)
            if point.correction or point.verdict not in PASSED or diagram.curves:
                device = self._device(point, diagram, conditions)
                yield from self._of_limits(point, device)
                yield from self._of_output(point, device)
            if self.scope and not check.outside_certificate_id:
                yield from self._of_capability(point, conditions)
        if check.procedure_id:
            evidence = gather(check, [standard["id"] for standard in decision.standards])
            yield from (("procedure_deviation", one.clause) for one in evidence.departures.deviations)

    def _device(self, point: DecidedPoint, diagram: Diagram, conditions: Conditions) -> DevicePoint:
        entry = {**point.typed, "readings": []}
        return read_point(entry, self.decision.instrument, diagram, conditions, member=point.key.member)

    def _of_readings(self, point: DecidedPoint) -> Doubts:
        if point.result.in_tolerance and (outside := point.point.readings_outside):
            yield "reading_outside_tolerance", _reading_at(point, outside[0])

    def _of_limits(self, point: DecidedPoint, device: DevicePoint) -> Doubts:
        """A failure that a manager accepted is no doubt: only one that released by itself is."""
        instrument, mean = self.decision.instrument, point.point.mean_reading
        if not stays_marked(device, instrument):
            return
        if point.verdict not in PASSED:
            if self.decision.action == Action.UPDATE_DIAGRAM:
                yield "failed_point_released", _reading_at(point, mean)
        elif point.correction and not within(mean, *marked_limits(device, instrument, point.point.nominal)):
            yield "limits_followed_wear", _reading_at(point, mean)

    def _of_output(self, point: DecidedPoint, device: DevicePoint) -> Doubts:
        procedure = self.decision.calibration_check.procedure
        is_read = not (point.is_indirect or (procedure and procedure.method == Procedure.Method.OPPOSITION))
        if device.output and is_read and point.point.stated is None:
            yield "output_not_in_budget", f"{device.output.unit} at {point.key.describe()}"

    def _of_capability(self, point: DecidedPoint, conditions: Conditions) -> Doubts:
        model = self.decision.instrument.model
        conditions = {**conditions, **parse_conditions(point.typed.get("conditions") or {})}
        least = least_uncertainty(
            self.scope, point.key, conditions, (model.kind, model.name, model.description)
        )
        if least is None or least <= (point.point.capability or 0) or point.result.uncertainty is None:
            return
        if (claimed := Fraction(point.result.uncertainty)) < least:
            sizes = f"{float(claimed):.3g} for {float(least):.3g} {point.unit}"
            yield "below_capability", f"{sizes} at {point.key.describe()}"


def _reading_at(point: DecidedPoint, reading: Fraction) -> str:
    return f"{decimal_text(Fraction(f'{float(reading):.12g}'))} {point.unit} at {point.key.describe()}"
