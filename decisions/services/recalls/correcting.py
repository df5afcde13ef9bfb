"""Correcting a check's points, or a use, by the δ of the standards they relied on."""

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from decisions.models import Check
from decisions.models.uses import Use
from decisions.services.recalls.curves import Mapped, Spot, error_sign
from decisions.services.recalls.shifts import NO_SHIFT, Shift, Suspect, Suspects
from metrology.diagrams.diagram import fits
from metrology.diagrams.places import range_in
from metrology.numbers import decimal_text
from metrology.points import Point


@dataclass(frozen=True)
class Corrected:
    """One point of a check."""

    place: Mapped
    point: Point
    relied: bool
    """Whether it rested on an instrument in doubt."""
    delta: Shift | None
    """None if it is unknown."""
    sign: int
    """−1 where the standard supplied the nominal, and +1 where it supplied the reading."""

    def points(self) -> list[Point]:
        """With the full δ and with drift. The limits stay put, so the readings take the change of error."""
        assert self.delta is not None
        return [
            replace(self.point, readings=tuple(one + change for one in self.point.readings))
            for change in self.delta.times(self.sign)
        ]

    def to_mapping(self) -> dict[str, Any]:
        error = self.point.mean_reading - self.point.nominal
        change = self.delta and self.delta.times(self.sign)
        return {
            **{key: self.place[key] for key in ("function", "range", "unit", "marked")},
            "standard": self.place["standard"] and self.place["standard"]["tag"],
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
    for typed, place in zip(check.points, decision.inputs, strict=True):
        relied, delta = _delta(check, place, typed.get("standard"), doubted)
        sign = error_sign(place, indicates=decision.instrument.model.indicates)
        corrected.append(Corrected(place, Point.from_mapping(place["point"]), relied, delta, sign))
    return corrected


def use_delta(use: Use, suspects: Suspects) -> Shift | None:
    suspect = suspects.at(use.instrument_id, use.at)
    if suspect is None:
        return NO_SHIFT
    if not (use.reading and use.unit):
        return None
    place = {"function": use.function, "range": use.range, "unit": use.unit, "conditions": use.conditions}
    return suspect.delta(Spot.of(place | {"marked": use.reading}), Fraction(use.correction or 0), use.at)


def _delta(
    check: Check, place: Mapped, named: str | None, doubted: dict[str, Suspect]
) -> tuple[bool, Shift | None]:
    """Whether the point relied on a standard in doubt, and if so its δ."""
    decision, served = check.decision, place["standard"]
    inputs = [one["standard"]["tag"] for one in place.get("quantities", ()) if one["standard"]]
    if doubted.keys() & inputs:
        return True, None  # It served an input of an equation, whose sensitivity the decision does not keep.
    tags = [named] if named else [one["tag"] for one in decision.standards]
    if served and not _was_assumed(check, named):
        tags = [served["tag"]]
    if not doubted.keys() & tags:
        return False, NO_SHIFT
    if len(tags) > 1 or (not served and "quantities" in place):
        return True, None  # It is not on record which standard served, or how.
    applied = Fraction(served["correction"] or 0) if served else Fraction(0)
    return True, doubted[tags[0]].delta(_standard_spot(place), applied, decision.performed_at)


def _was_assumed(check: Check, named: str | None) -> bool:
    return not named and any(one["code"] == "standard_assumed" for one in check.decision.warnings)


def _standard_spot(place: Mapped) -> Spot:
    """The point on the standard's own function and range."""
    spot, served = Spot.of(place), place["standard"]
    if not (served and fits(served["unit"], spot.unit)):
        return replace(spot, range=None)
    return replace(spot, function=served["function"], range=range_in(served, spot.unit) or None)
