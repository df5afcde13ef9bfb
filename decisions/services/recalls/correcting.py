"""Correcting a check's points, or a use, by the δ of the standards they relied on."""

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from decisions.models import Check, Decision
from decisions.models.uses import Use
from decisions.services.points.decided import DecidedPoint, points_of
from decisions.services.recalls.shifts import NO_SHIFT, Shift, Suspect, Suspects
from metrology.numbers import decimal_text
from metrology.point_keys import PointKey
from metrology.points import Point


@dataclass(frozen=True)
class Corrected:
    """One point of a check."""

    decided: DecidedPoint
    relied: bool
    """Whether it rested on an instrument in doubt."""
    delta: Shift | None
    """None if it is unknown."""
    sign: int
    """−1 where the standard supplied the nominal, and +1 where it supplied the reading."""

    def points(self) -> list[Point]:
        """The point corrected twice: with the full δ, and with drift.

        The limits stay put, so the readings take the change of error.
        """
        assert self.delta is not None
        point = self.decided.point
        return [
            replace(point, readings=tuple(one + change for one in point.readings))
            for change in self.delta.times(self.sign)
        ]

    def to_mapping(self) -> dict[str, Any]:
        decided = self.decided
        error, key = decided.point.mean_reading - decided.point.nominal, decided.key.to_mapping()
        change = self.delta and self.delta.times(self.sign)
        return {
            "marked": key.pop("nominal"),
            **key,
            "standard": decided.standard and decided.standard.tag,
            "relied": self.relied,
            "delta": self.delta and decimal_text(self.delta.full),
            "error_was": decimal_text(error),
            "error_now": change and decimal_text(error + change.full),
            "error_with_drift": change and decimal_text(error + change.with_drift),
        }


def correct_check(check: Check, suspects: Suspects) -> list[Corrected]:
    decision = check.decision
    found = {one["tag"]: suspects.at(one["id"], decision.performed_at) for one in decision.standards}
    doubted = {tag: suspect for tag, suspect in found.items() if suspect}
    corrected = []
    for point in points_of(decision):
        sign = point.error_sign(indicates=decision.instrument.model.indicates)
        corrected.append(Corrected(point, *_delta(point, doubted), sign))
    return corrected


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


def _delta(point: DecidedPoint, doubted: dict[str, Suspect]) -> tuple[bool, Shift | None]:
    """Whether the point relied on a standard in doubt, and if so its δ."""
    decision, served, named = point.decision, point.standard, point.named_standard
    if any(one.tag in doubted for one in point.quantity_standards):
        return True, None  # It served an input of an equation, whose sensitivity the decision does not keep.
    tags = [named] if named else [one["tag"] for one in decision.standards]
    if served and not _was_assumed(decision, named):
        tags = [served.tag]
    if not doubted.keys() & tags:
        return False, NO_SHIFT
    if len(tags) > 1 or (not served and point.is_indirect):
        return True, None  # It is not on record which standard served, or how.
    applied = (served and served.correction) or Fraction(0)
    return True, doubted[tags[0]].delta(point.key_on_standard(), applied, decision.performed_at)


def _was_assumed(decision: Decision, named: str | None) -> bool:
    return not named and any(one["code"] == "standard_assumed" for one in decision.warnings)
