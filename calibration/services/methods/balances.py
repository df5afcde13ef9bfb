"""The balance method: a repeatability test, an eccentricity test and loads of weights (EURAMET cg-18)."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Self

from metrology.calculators.balance import InUse, balance_figures, read_buoyancy, read_in_use
from metrology.calculators.fields import Fields, not_negative
from metrology.criteria import CriterionResult, Sample
from metrology.errors import InputError
from metrology.methods.balances import (
    DEFAULT_DRIFT_FACTOR,
    Balance,
    Buoyancy,
    Eccentricity,
    LoadResult,
    Repeatability,
)
from metrology.numbers import decimal_text
from metrology.point_keys import PointKey
from metrology.points import Contribution, Point

REPEATABILITY, ECCENTRICITY = "standard_deviation", "greatest_deviation"
"""The statistics of the procedure's criteria that mark its points as these tests."""

_UNTESTED = Repeatability(0.0, 2)


@dataclass(frozen=True)
class BalanceParameters:
    drift_factor: float = DEFAULT_DRIFT_FACTOR
    buoyancy: Buoyancy = field(default_factory=Buoyancy)
    in_use: InUse | None = None

    @classmethod
    def read(cls, given: object) -> Self:
        fields = Fields(given, known=("drift_factor", "buoyancy", "in_use"))
        return cls(
            fields.optional("drift_factor", not_negative, DEFAULT_DRIFT_FACTOR),
            fields.optional("buoyancy", read_buoyancy, Buoyancy()),
            fields.optional("in_use", read_in_use, None),
        )


@dataclass(frozen=True)
class BalanceTests:
    """What the two tests showed. Of several of a kind, the worst counts."""

    repeatability: Repeatability | None = None
    eccentricity: Eccentricity | None = None
    points: frozenset[int] = frozenset()
    """The numbers of the points that are tests. The others are the loads."""

    @classmethod
    def of(cls, criteria: Sequence[CriterionResult], keys: Sequence[PointKey], labels: Sequence[str]) -> Self:
        """From the criteria that have these labels, on points with these keys."""
        wanted = {label.casefold() for label in labels}
        own = [one for one in criteria if one.label.casefold() in wanted]
        scatters = [
            Repeatability(float(one.value), one.dof + 1)
            for one in own
            if one.statistic == REPEATABILITY and one.value and one.dof
        ]
        off_centre = [
            Eccentricity(Fraction(one.value), load)
            for one in own
            if one.statistic == ECCENTRICITY and one.value and (load := keys[one.points[0] - 1].nominal) > 0
        ]
        return cls(
            max(scatters, key=lambda one: one.standard_deviation, default=None),
            max(off_centre, key=lambda one: one.relative, default=None),
            frozenset(number for one in own for number in one.points),
        )

    def balance(self, capacity: Fraction, resolution: Fraction) -> Balance:
        """The balance. In a look ahead, a test that is not yet made adds nothing."""
        return Balance(capacity, resolution, self.repeatability or _UNTESTED, self.eccentricity)


def labels_of_tests(criteria: Sequence[Mapping[str, Any]]) -> list[str]:
    """The labels of those of a procedure's criteria that are the two tests."""
    return [one["label"] for one in criteria if one["statistic"] in (REPEATABILITY, ECCENTRICITY)]


def figures_of_balance(
    given: Mapping[str, Any], samples: Sequence[Sample], criteria: Sequence[CriterionResult]
) -> dict[str, Any]:
    """The calculator's figures, from a check. Loads that cannot give an uncertainty in use are a warning."""
    tests = BalanceTests.of(criteria, [one.key for one in samples], given["tests"])
    balance = tests.balance(Fraction(given["capacity"]), Fraction(given["resolution"]))
    loads = [_load(one.point) for number, one in enumerate(samples, start=1) if number not in tests.points]
    try:
        figures = balance_figures(balance, loads, BalanceParameters.read(given["parameters"]).in_use)
    except InputError as error:
        figures = balance_figures(balance, loads, None)
        figures["warnings"].append(f"There is no uncertainty in use. {error.message}")
    return {
        "unit": samples[0].key.unit,
        "weighings": balance.repeatability.count,
        "eccentric_load": tests.eccentricity and decimal_text(tests.eccentricity.load),
        "greatest_load": decimal_text(max(one.key.nominal for one in samples)),
        **figures,
    }


def _load(point: Point) -> LoadResult:
    u = max(math.hypot(*(line.u for line in point.contributions())), float(point.capability or 0) / 2)
    return LoadResult(point.nominal, point.mean_reading, (Contribution("Combined", u),))
