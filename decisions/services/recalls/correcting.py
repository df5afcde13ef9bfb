"""Correcting a check's points, or a use, by the δ of the standards they relied on."""

from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from statistics import mean
from typing import Any, NamedTuple

from calibration.services.methods.pipettes import Weighings
from decisions.models import Check, Decision
from decisions.models.uses import Use
from decisions.services.points.decided import DecidedPoint, points_of
from decisions.services.points.parts import StackMember
from decisions.services.recalls.shifts import NO_SHIFT, Shift, Suspect, Suspects
from metrology.numbers import decimal_text, optional_text
from metrology.point_keys import PointKey
from metrology.points import Point
from metrology.units import converted


class Doubt(NamedTuple):
    """Whether something relied on an instrument in doubt, and by how much it was off. None is unknown."""

    relied: bool
    delta: Shift | None
    members: tuple[tuple[StackMember, Shift | None], ...] = ()
    """Those of a stack that are in doubt, each with its own δ."""


NO_DOUBT, UNKNOWN_DOUBT = Doubt(False, NO_SHIFT), Doubt(True, None)


@dataclass(frozen=True)
class Corrected:
    """One point of a check."""

    decided: DecidedPoint
    standard: Doubt
    """Of what supplied the value."""
    sign: int
    """−1 where the standard supplied the nominal, and +1 where it supplied the reading."""
    output: Doubt = NO_DOUBT
    """Of what read a transducer's output, in the output's unit."""

    @cached_property
    def change(self) -> Shift | None:
        """How the point's error changes. None if that is unknown."""
        if self.decided.is_overload:
            return NO_SHIFT
        if self.standard.delta is None or self.output.delta is None:
            return None
        change = self.standard.delta.times(self.sign)
        return (
            change.plus(_through_curve(self.decided, self.output.delta)) if any(self.output.delta) else change
        )

    def points(self) -> list[Point]:
        """The point with the full δ and with drift. The limits stay put, so the readings take the change."""
        assert self.change is not None
        point = self.decided.point
        return [
            replace(point, readings=tuple(one + change for one in point.readings)) for change in self.change
        ]

    def to_mapping(self) -> dict[str, Any]:
        decided, change, key = self.decided, self.change, self.decided.key.to_mapping()
        error = None if decided.is_overload else decided.point.mean_reading - decided.point.nominal
        now = [None if error is None or change is None else error + change[index] for index in (0, 1)]
        delta, served = self.standard.delta, decided.standard
        if decided.weighings:
            served = next(iter(decided.quantity_standards), None)
        mapping = {
            "marked": key.pop("nominal"),
            **key,
            "standard": served and served.tag,
            "relied": self.standard.relied or self.output.relied,
            "delta": delta and decimal_text(delta.full),
            "error_was": optional_text(error),
            "error_now": optional_text(now[0]),
            "error_with_drift": optional_text(now[1]),
        }
        if self.standard.members:
            mapping["members"] = [
                {"standard": member.use.tag, "member": member.name, "delta": own and decimal_text(own.full)}
                for member, own in self.standard.members
            ]
        if self.output.relied and not self.standard.relied:
            reader = decided.output and decided.output.standard
            mapping |= {"standard": reader and reader.tag, "delta": change and decimal_text(change.full)}
        if self.output.relied and decided.output:
            shown = self.output.delta and decimal_text(self.output.delta.full)
            mapping |= {"output_delta": shown, "output_unit": decided.output.unit}
        return mapping


def correct_check(check: Check, suspects: Suspects) -> list[Corrected]:
    decision = check.decision
    found = {one["tag"]: suspects.at(one["id"], decision.performed_at) for one in decision.standards}
    doubted = {tag: suspect for tag, suspect in found.items() if suspect}
    indicates = decision.instrument.model.indicates
    return [
        Corrected(
            point,
            _doubt(point, doubted),
            point.error_sign(indicates=indicates),
            _output_doubt(point, doubted),
        )
        for point in points_of(decision)
    ]


def use_delta(use: Use, suspects: Suspects) -> Shift | None:
    suspect = suspects.at(use.instrument_id, use.at)
    if suspect is None:
        return NO_SHIFT
    if not (use.reading and use.unit):
        return None
    stored = {"function": use.function, "range": use.range, "unit": use.unit, "conditions": use.conditions}
    return suspect.delta(
        PointKey.from_mapping(stored | {"nominal": use.reading}), Fraction(use.correction or 0), use.at
    )


def _doubt(point: DecidedPoint, doubted: dict[str, Suspect]) -> Doubt:
    """Whether the point's value came from a standard in doubt, and if so its δ."""
    decision, served, named = point.decision, point.standard, point.named_standard
    if point.weighings and point.quantity_standards and not _was_assumed(decision, named):
        return _weighing_doubt(point, point.weighings, doubted)
    if any(one.tag in doubted for one in point.quantity_standards):
        return (
            UNKNOWN_DOUBT  # It served an input of an equation, whose sensitivity the decision does not keep.
        )
    is_known = served is not None and ("members" in point.typed or not _was_assumed(decision, named))
    if point.members is not None and is_known:
        return _stack_doubt(point, point.members, doubted)
    tags = [named] if named else [one["tag"] for one in decision.standards]
    if served and is_known:
        tags = [served.tag]
    if not doubted.keys() & tags:
        return NO_DOUBT
    if len(tags) > 1 or (not served and (point.is_indirect or point.output)):
        return UNKNOWN_DOUBT  # It is not on record which standard served, or how.
    applied = (served and served.correction) or Fraction(0)
    return Doubt(True, doubted[tags[0]].delta(point.key_on_standard(), applied, decision.performed_at))


def _stack_doubt(point: DecidedPoint, members: list[StackMember], doubted: dict[str, Suspect]) -> Doubt:
    """A stack's δ is the sum of its members'."""
    total, at = NO_DOUBT, point.decision.performed_at
    for member in (one for one in members if one.use.tag in doubted):
        applied = member.use.correction or Fraction(0)
        delta = doubted[member.use.tag].delta(point.key_on_member(member), applied, at)
        total = Doubt(
            True, total.delta and delta and total.delta.plus(delta), (*total.members, (member, delta))
        )
    return total


def _weighing_doubt(point: DecidedPoint, weighings: Weighings, doubted: dict[str, Suspect]) -> Doubt:
    """A pipette's volume is off by Z times its balance's δ."""
    [balance] = point.quantity_standards
    if balance.tag not in doubted:
        return NO_DOUBT
    applied = balance.correction or Fraction(0)
    on = balance.range and converted(balance.range, balance.unit, "mg", difference=True)
    key = PointKey(balance.function, "mg", mean(weighings.masses) - applied, on or None)
    delta = doubted[balance.tag].delta(key, applied, point.decision.performed_at, shown=True)
    return Doubt(True, delta and Shift(*(converted(one * weighings.z, "µL", point.unit) for one in delta)))


def _output_doubt(point: DecidedPoint, doubted: dict[str, Suspect]) -> Doubt:
    """Whether a transducer's output was read by a standard in doubt, and if so its δ."""
    output, decision = point.output, point.decision
    reader = output.standard if output else None
    if output is None or reader is None or _was_assumed(decision, point.typed.get("output_standard")):
        # Release 0.1.0 kept no record of what read an output, so it may have been any other standard.
        others = doubted.keys() - ({point.standard.tag} if point.standard and not reader else set())
        return UNKNOWN_DOUBT if (output or point.indications) and others else NO_DOUBT
    if reader.tag not in doubted or output.reading is None:
        return NO_DOUBT
    on = reader.range and converted(reader.range, reader.unit, output.unit, difference=True)
    key = PointKey(reader.function, output.unit, Fraction(output.reading), on or None, point.key.setting)
    applied = Fraction(output.correction)
    return Doubt(True, doubted[reader.tag].delta(key, applied, decision.performed_at, shown=True))


def _through_curve(point: DecidedPoint, delta: Shift) -> Shift:
    """A change of the output as a change of the value, by the curve that the check was judged on."""
    decision, key, read = point.decision, point.key, point.output
    assert decision.diagram is not None and read is not None and read.reading is not None
    rows = decision.diagram.parse(decision.instrument.model).covering(
        key.function, key.nominal, key.unit, key.range
    )
    output = next(row.output for row in rows if row.output)
    taken = Fraction(read.reading) + Fraction(read.correction)
    return Shift(*(output.value(taken + one, key.unit) - output.value(taken, key.unit) for one in delta))


def _was_assumed(decision: Decision, named: str | None) -> bool:
    return not named and any(one["code"] == "standard_assumed" for one in decision.warnings)
