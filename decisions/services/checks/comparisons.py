"""Comparing the results of two checks, knowing which standards they share."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from core.errors import Conflict, Refusal
from decisions.models import Check, Decision
from decisions.services.lookups import decided
from decisions.services.points.decided import DecidedPoint, measured_points
from decisions.services.points.parts import StandardUse
from metrology.compatibility import Measurement, compare
from metrology.numbers import decimal_text
from metrology.point_keys import PointKey
from metrology.risk.exact import computed_text
from metrology.units import converted
from metrology.verdicts import Verdict

Parts = dict[tuple[str, int | None, str], float]
"""Independent parts of a standard uncertainty, by tag, certificate and function of the standard."""


@dataclass
class _Ancestry:
    """The points of the decisions behind certificates, each fetched once."""

    _points: dict[int | None, list[DecidedPoint]] = field(default_factory=lambda: {None: []})

    def parts(self, point: DecidedPoint, unit: str) -> Parts:
        """What the point's standard, or each member of its stack, brought. Members of one set add up."""
        if not point.standard:
            return {}
        uses = [(one.use, point.key_on_member(one)) for one in point.members or ()]
        uses = uses if len(uses) > 1 else [(point.standard, point.key_on_standard())]
        found: Parts = defaultdict(float)
        for use, key in uses:
            for name, part in self._brought(point, use, key, unit).items():
                found[name] += part
        # Sets that share an ancestor were combined in quadrature, so their parts may exceed the whole.
        whole = _in_unit(
            min(point.standard.standard_uncertainty, float(point.standard_uncertainty)), point, unit
        )
        excess = math.hypot(*found.values()) / whole if whole else 0
        return {name: part / max(excess, 1) for name, part in found.items()}

    def _brought(self, point: DecidedPoint, use: StandardUse, key: PointKey, unit: str) -> Parts:
        """An assigned value brings its own standard's parts along."""
        u = _in_unit(min(use.standard_uncertainty, float(point.standard_uncertainty)), point, unit)
        name = _name(point, use)
        above = {} if use.correction is None else self._above(name[1], key, unit)
        inherited = math.hypot(*above.values())
        if inherited > u:
            above = {name: part * u / inherited for name, part in above.items()}
        return above | {name: math.sqrt(max(u**2 - inherited**2, 0.0))}

    def _above(self, certificate: int | None, key: PointKey, unit: str) -> Parts:
        if certificate not in self._points:
            decision = Decision.objects.filter(issues__certificate=certificate).first()
            self._points[certificate] = measured_points(decision) if decision else []
        wanted = key.on_any_range()
        for point in self._points[certificate]:
            if point.key.speaks_of(wanted) and wanted.same_nominal(point.key):
                return self.parts(point, unit)
        return {}


def _name(point: DecidedPoint, use: StandardUse) -> tuple[str, int | None, str]:
    certificate = next(one["certificate_id"] for one in point.decision.standards if one["id"] == use.id)
    return use.tag, certificate, use.function


def _in_unit(u: float, point: DecidedPoint, unit: str) -> float:
    return u * float(converted(Fraction(1), point.unit, unit, difference=True))


def _signed_parts(ancestry: _Ancestry, point: DecidedPoint, unit: str) -> Parts:
    """A standard's own error enters with opposite signs where it supplied the nominal and the reading.

    That which read an output brought the rest of the standards' lines, with the sign of the curve's slope.
    """
    sign = -1 if point.standard and point.standard.supplies == "nominal" else 1
    parts = {name: sign * part for name, part in ancestry.parts(point, unit).items()}
    if (output := point.output) and output.standard:
        applied = point.standard.standard_uncertainty if point.standard else 0
        u = math.sqrt(max(sum(line.u**2 for line in point.point.standard) - applied**2, 0.0))
        falls = Fraction(output.error or 0) * Fraction(point.error) < 0
        parts[_name(point, output.standard)] = _in_unit(-u if falls else u, point, unit)
    return parts


def compare_checks(first: Check, second: Check) -> list[dict[str, Any]]:
    """Compare two checks at each point that both have: the difference of errors, its uncertainty, and Eₙ."""
    if first == second:
        raise Refusal("Name two different checks.", field="second")
    ancestry = _Ancestry()
    compared = [_compare(ancestry, *pair) for pair in _pairs(_valid_points(first), _valid_points(second))]
    if not compared:
        raise Refusal(f"{first} and {str(second).lower()} have no point in common.", field="second")
    return compared


def _valid_points(check: Check) -> list[DecidedPoint]:
    decision = decided(check)
    if decision.verdict == Verdict.INVALID:
        raise Conflict(f"{check} is invalid, so it has no results to compare.", code="invalid_check")
    return measured_points(decision)


def _pairs(
    first: list[DecidedPoint], second: list[DecidedPoint]
) -> Iterator[tuple[DecidedPoint, DecidedPoint]]:
    """Each point with its counterpart: in the same direction and on the same range, where there is a choice.

    Repeats of a point are paired in their order.
    """
    taken: set[int] = set()
    for point in first:
        key = point.key
        ranked = [
            (
                other.key.direction != key.direction,
                not key.same_curve(other.key),
                place in taken,
                place,
            )
            for place, other in enumerate(second)
            if key.is_comparable(other.key)
        ]
        if ranked:
            index = min(ranked)[-1]
            taken.add(index)
            yield point, second[index]


def _compare(ancestry: _Ancestry, first: DecidedPoint, second: DecidedPoint) -> dict[str, Any]:
    key = first.key
    parts = [_signed_parts(ancestry, point, key.unit) for point in (first, second)]
    one, other = (_measurement(point, key, part) for point, part in zip((first, second), parts, strict=True))
    found = compare(one, other)
    return {
        "point": key.describe(),
        "function": key.function,
        "unit": key.unit,
        "nominal": decimal_text(key.nominal),
        "first_error": decimal_text(one.value),
        "second_error": decimal_text(other.value),
        "difference": decimal_text(found.difference),
        "uncertainty": computed_text(2 * found.u_difference),
        "covariance": computed_text(float(found.covariance)),
        "correlation": float(found.covariance / (one.u * other.u)),
        "shared_standards": sorted({name[0] for name in parts[0].keys() & parts[1].keys()}),
        "en": found.en,
        "en_satisfactory": found.en_satisfactory,
        "compatible": found.compatible,
    }


def _measurement(point: DecidedPoint, key: PointKey, parts: Parts) -> Measurement:
    """The point's error in the key's unit."""
    figures = (point.error, point.result.uncertainty, point.standard_uncertainty)
    error, expanded, u = (key.size(Fraction(figure), point.unit) for figure in figures)
    shared = {str(name): Fraction(part) for name, part in parts.items()}
    return Measurement(error, expanded, expanded / u, shared)
