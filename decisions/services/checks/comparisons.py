"""Comparing the results of two checks, knowing which standards they share."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from core.errors import Conflict, Refusal
from decisions.models import Check, Decision, Verdict
from decisions.services.lookups import decided
from decisions.services.recalls.curves import Mapped, Spot
from metrology.compatibility import Measurement, compare
from metrology.diagrams.rows import converted
from metrology.numbers import decimal_text
from metrology.risk.exact import computed_text

Parts = dict[tuple[str, int | None, str], float]
"""Independent parts of a standard uncertainty, by tag, certificate and function of the standard."""


@dataclass
class _Ancestry:
    """The decisions behind certificates, each fetched once."""

    _decisions: dict[int | None, Decision | None] = field(default_factory=lambda: {None: None})

    def parts(self, decision: Decision, index: int, unit: str) -> Parts:
        """What the point's standard brought. An assigned value brings its own standard's parts along."""
        place, result = decision.inputs[index], decision.results[index]
        served = place["standard"]
        if not served:
            return {}
        scale = float(converted(Fraction(1), place["unit"], unit, difference=True))
        u = min(served["standard_uncertainty"], float(result["standard_uncertainty"])) * scale
        certificate = next(one["certificate_id"] for one in decision.standards if one["id"] == served["id"])
        above = self._above(certificate, place, unit) if served["correction"] is not None else {}
        inherited = math.hypot(*above.values())
        if inherited > u:
            above = {name: part * u / inherited for name, part in above.items()}
        own = math.sqrt(max(u**2 - inherited**2, 0.0))
        return above | {(served["tag"], certificate, served["function"]): own}

    def _above(self, certificate: int | None, place: Mapped, unit: str) -> Parts:
        if certificate not in self._decisions:
            self._decisions[certificate] = Decision.objects.filter(issues__certificate=certificate).first()
        decision = self._decisions[certificate]
        index = (
            next(_matches(decision, {**place, "function": place["standard"]["function"]}), None)
            if decision
            else None
        )
        return {} if decision is None or index is None else self.parts(decision, index, unit)


def compare_checks(first: Check, second: Check) -> list[dict[str, Any]]:
    """For each value that both checked: the difference of their errors, its uncertainty, and Eₙ."""
    if first == second:
        raise Refusal("Name two different checks.", field="second")
    one, other, ancestry = _valid(first), _valid(second), _Ancestry()
    compared = [
        _compare(ancestry, (one, index), (other, match))
        for index, place in enumerate(one.inputs)
        if (match := next(_matches(other, place), None)) is not None
    ]
    if not compared:
        raise Refusal(f"{first} and {str(second).lower()} have no point in common.", field="second")
    return compared


def _valid(check: Check) -> Decision:
    decision = decided(check)
    if decision.verdict == Verdict.INVALID:
        raise Conflict(f"{check} is invalid, so it has no results to compare.", code="invalid_check")
    return decision


def _matches(decision: Decision, place: Mapping[str, Any]) -> Iterator[int]:
    """The decision's points at the same value, on whatever range."""
    wanted = Spot.of({**place, "range": None})
    for index, spot in enumerate(map(Spot.of, decision.inputs)):
        if spot.speaks_of(wanted) and converted(spot.value, spot.unit, wanted.unit) == wanted.value:
            yield index


def _compare(
    ancestry: _Ancestry, first: tuple[Decision, int], second: tuple[Decision, int]
) -> dict[str, Any]:
    place = first[0].inputs[first[1]]
    parts = [ancestry.parts(*point, place["unit"]) for point in (first, second)]
    one, other = (
        _measurement(*point, place["unit"], part) for point, part in zip((first, second), parts, strict=True)
    )
    found = compare(one, other)
    return {
        "function": place["function"],
        "unit": place["unit"],
        "nominal": place["marked"],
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


def _measurement(decision: Decision, index: int, unit: str, parts: Parts) -> Measurement:
    """A standard's own error enters with opposite signs where it supplied the nominal and the reading."""
    place, result = decision.inputs[index], decision.results[index]
    error, expanded, u = (
        converted(Fraction(result[key]), place["unit"], unit, difference=True)
        for key in ("error", "uncertainty", "standard_uncertainty")
    )
    sign = -1 if place["standard"] and place["standard"]["supplies"] == "nominal" else 1
    shared = {str(name): sign * Fraction(part) for name, part in parts.items()}
    return Measurement(error, expanded, expanded / u, shared)
