"""What evaluating a budget gives, and its JSON form."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from metrology.numbers import MAX_EXPONENT, decimal_text, optional_text
from metrology.rounding import round_result
from metrology.uncertainty.inputs import Estimate
from metrology.uncertainty.operations import Number


@dataclass(frozen=True)
class Line:
    """One input's part. `contribution` is |c|·u in the result's unit, or |c|·a for a worst case."""

    estimate: Estimate
    sensitivity: float | None
    contribution: float
    share: float

    @property
    def name(self) -> str:
        return self.estimate.name

    def to_mapping(self) -> dict[str, Any]:
        estimate = self.estimate
        return {
            "value": decimal_text(estimate.value),
            "unit": estimate.unit,
            "u": decimal_text(estimate.u),
            "dof": _finite(estimate.dof),
            "type": "A" if estimate.count else "B",
            "distribution": estimate.shape.name if estimate.u else None,
            "sensitivity": self.sensitivity,
            "contribution": decimal_text(self.contribution),
            "share": self.share,
        }


@dataclass(frozen=True)
class Interval:
    low: Number
    high: Number

    @classmethod
    def around(cls, value: Number, half_width: float) -> "Interval":
        """The interval about a value. It is exact, so that a narrow one keeps its width."""
        centre, half = Fraction(decimal_text(value)), Fraction(decimal_text(half_width))
        return cls(centre - half, centre + half)

    def to_mapping(self) -> dict[str, Any]:
        return {"low": decimal_text(self.low), "high": decimal_text(self.high)}


@dataclass(frozen=True)
class Plan:
    """Whether an expanded uncertainty can be reached, and how."""

    required: float
    expected: float
    met: bool
    feasible: bool
    message: str
    readings_needed: int | None = None
    limiting_term: str | None = None

    def to_mapping(self) -> dict[str, Any]:
        return vars(self) | {"required": decimal_text(self.required), "expected": decimal_text(self.expected)}


@dataclass(frozen=True)
class Output:
    """One result. `expanded` is U: the half-width of `interval`, by whichever method."""

    name: str
    unit: str
    value: Number
    u: float
    dof: float
    k: float | None
    expanded: float
    coverage: float | None
    interval: Interval
    lines: tuple[Line, ...]
    correlation_share: float = 0.0
    """The part of u² that covariances add. With the lines' shares it sums to one."""
    first_order_valid: bool | None = None
    second_order_u: float | None = None
    shortest: Interval | None = None
    first_order: "Output | None" = None
    plan: Plan | None = None

    def written(self, rounding: str = "up") -> dict[str, str] | None:
        """The result in the forms of JCGM 100, 7.2. None if there is no uncertainty to round to."""
        value, sizes = math.fabs(self.value) or 1.0, (self.u, self.expanded)
        if not all(10.0**-MAX_EXPONENT < size < 10.0**MAX_EXPONENT for size in (value, *sizes)):
            return None
        standard, expanded = (
            round_result(self.value, size, rounding=rounding, unit=self.unit) for size in sizes
        )
        return {
            "value": expanded.value,
            "U": expanded.uncertainty,
            "u": standard.uncertainty,
            "separate": standard.separate,
            "concise": standard.concise,
            "parenthetical": standard.parenthetical,
            "plus_minus": expanded.plus_minus,
            "statement": expanded.statement(k=self.k, coverage=self.coverage)
            if self.k
            else expanded.plus_minus,
        }

    def summary(self) -> dict[str, Any]:
        return {
            "value": decimal_text(self.value),
            "unit": self.unit,
            "u": decimal_text(self.u),
            "dof": _finite(self.dof),
            "k": self.k,
            "U": decimal_text(self.expanded),
            "coverage": self.coverage,
            **self.interval.to_mapping(),
        }

    def to_mapping(self, rounding: str = "up") -> dict[str, Any]:
        return self.summary() | {
            "relative_u": self.relative(self.u),
            "chebyshev_coverage": 1 - (1 / max(self.k, 1)) ** 2 if self.k else None,
            "contributions": {line.name: line.to_mapping() for line in self.lines},
            "correlation_share": self.correlation_share,
            "first_order_valid": self.first_order_valid,
            "second_order_u": optional_text(self.second_order_u),
            "shortest": self.shortest.to_mapping() if self.shortest else None,
            "first_order": self.first_order.summary() if self.first_order else None,
            "plan": self.plan.to_mapping() if self.plan else None,
            "written": self.written(rounding),
        }

    def relative(self, size: float) -> float | None:
        magnitude = abs(float(self.value))
        return _finite(size / magnitude) if magnitude else None


@dataclass(frozen=True)
class BudgetResult:
    method: str
    outputs: tuple[Output, ...]
    correlation: tuple[tuple[float, ...], ...]
    """Between the outputs, in their order."""
    warnings: tuple[str, ...]

    @property
    def output(self) -> Output:
        """The result of the last equation, which earlier ones lead up to."""
        return self.outputs[-1]

    @property
    def covariance(self) -> list[list[float]]:
        return [
            [first.u * second.u * coefficient for second, coefficient in zip(self.outputs, row, strict=True)]
            for first, row in zip(self.outputs, self.correlation, strict=True)
        ]


def _finite(number: float) -> float | None:
    return number if math.isfinite(number) else None
