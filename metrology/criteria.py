"""Criteria: limits on a statistic of a check's readings, such as their scatter or a hysteresis."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from statistics import mean, variance
from typing import Any, NamedTuple

from metrology.calculators.fields import choice, list_of, whole_number
from metrology.entries import read_entry, value_in
from metrology.errors import InputError, in_field
from metrology.numbers import decimal_text, optional_text
from metrology.point_keys import PointKey, grouped
from metrology.points import Point
from metrology.risk.cases import check_order
from metrology.risk.exact import computed_text, within
from metrology.tolerances import parse_tolerance
from metrology.verdicts import Verdict

CRITERION_FIELDS = ("label", "statistic", "points", "lower", "upper")
MAX_CRITERIA = 1000


class Sample(NamedTuple):
    """One point of a check, with the standard's correction applied."""

    key: PointKey
    point: Point

    @property
    def errors(self) -> list[Fraction]:
        return [reading - self.point.nominal for reading in self.point.readings]


@dataclass(frozen=True)
class Criterion:
    """A statistic of some points, counted from 1, and its limits as they were written."""

    label: str
    statistic: str
    points: tuple[int, ...]
    """Empty means all."""
    lower: str = ""
    upper: str = ""

    def to_mapping(self) -> dict[str, Any]:
        stated = {"points": list(self.points), "lower": self.lower, "upper": self.upper}
        return {"label": self.label, "statistic": self.statistic} | {k: v for k, v in stated.items() if v}


@dataclass(frozen=True)
class CriterionResult:
    """What a criterion came to. Values are decimal text in `unit`."""

    label: str
    statistic: str
    points: tuple[int, ...]
    lower: str | None
    upper: str | None
    value: str | None
    """None if one of its points was an overload."""
    unit: str
    verdict: str | None
    """None if it has no limit, and so is only reported."""
    dof: int | None = None

    def to_mapping(self) -> dict[str, Any]:
        return {**vars(self), "points": list(self.points)}

    @classmethod
    def from_mapping(cls, stored: Mapping[str, Any]) -> "CriterionResult":
        return cls(**{**stored, "points": tuple(stored["points"])})

    def as_criterion(self) -> Criterion:
        return Criterion(self.label, self.statistic, self.points, self.lower or "", self.upper or "")


def parse_criteria(given: object) -> list[Criterion]:
    """Read a list of criteria. Each needs a label of its own, by which a failure is checked again."""
    criteria = list_of(_criterion, least=0, most=MAX_CRITERIA)(given)
    labels = [one.label.casefold() for one in criteria]
    for index, label in enumerate(labels):
        if label in labels[:index]:
            raise InputError("Another criterion has this label.", field=f"{index}.label")
    return list(criteria)


def limits_of(criterion: Criterion, keys: Sequence[PointKey]) -> tuple[Fraction | None, Fraction | None, str]:
    """The criterion's limits and their unit, on a check with these points. Bad ones are refused."""
    own = [keys[number - 1] for number in _numbers(criterion, len(keys))]
    if len(units := list(dict.fromkeys(key.unit for key in own))) > 1:
        raise InputError(f"Its points are in different units: {' and '.join(units)}.", field="points")
    unit = "%" if criterion.statistic == "coefficient_of_variation" else units[0]
    lower, upper = (_limit(criterion, name, own[0], unit) for name in ("lower", "upper"))
    if lower != upper:
        check_order(lower, upper)
    return lower, upper, unit


def evaluate(criterion: Criterion, samples: Sequence[Sample]) -> CriterionResult:
    """Judge a criterion by simple acceptance. A value on a limit passes.

    >>> key, readings = PointKey("", "°C", Fraction(105)), (Fraction("101.3"), Fraction("108.7"))
    >>> oven = Sample(key, Point(key.nominal, readings, None, None))
    >>> found = evaluate(Criterion("Stability", "range", (1,), upper="6"), [oven])
    >>> found.value, found.verdict
    ('7.4', 'fail')
    """
    lower, upper, unit = limits_of(criterion, [sample.key for sample in samples])
    numbers = _numbers(criterion, len(samples))
    own = [samples[number - 1] for number in numbers]
    result = CriterionResult(
        criterion.label,
        criterion.statistic,
        numbers,
        optional_text(lower),
        optional_text(upper),
        None,
        unit,
        None,
    )
    is_judged = (lower, upper) != (None, None)
    if any(sample.point.overload for sample in own):
        return replace(result, verdict=Verdict.FAIL.value if is_judged else None)
    with in_field("points"):
        value = STATISTICS[criterion.statistic](own)
    if criterion.statistic in _SQUARED:
        # Compared as squares, so that a deviation exactly on its limit passes.
        conforms = within(value, *(None if end is None else end * abs(end) for end in (lower, upper)))
        dof = sum(len(sample.errors) for sample in own) - 1
        result = replace(result, value=computed_text(math.sqrt(value)), dof=dof)
    else:
        conforms, result = within(value, lower, upper), replace(result, value=decimal_text(value))
    verdict = Verdict.PASS if conforms else Verdict.FAIL
    return replace(result, verdict=verdict.value if is_judged else None)


def _criterion(given: object) -> Criterion:
    entry = read_entry(given, CRITERION_FIELDS)
    for name in ("label", "statistic"):
        if not str(entry.get(name, "")).strip():
            raise InputError("This field is required.", code="required", field=name)
    with in_field("statistic"):
        statistic = choice(tuple(STATISTICS))(entry["statistic"])
    with in_field("points"):
        points = tuple(list_of(whole_number(1, 10**6), least=0, most=10**4)(entry.get("points", [])))
        if len(set(points)) < len(points):
            raise InputError("A point is named twice.")
    limits = (str(entry.get(name, "")) for name in ("lower", "upper"))
    return Criterion(str(entry["label"]).strip(), statistic, points, *limits)


def _numbers(criterion: Criterion, count: int) -> tuple[int, ...]:
    numbers = criterion.points or tuple(range(1, count + 1))
    if not numbers or max(numbers) > count:
        raise InputError(f"There is no point {max(numbers, default=1)}: there are {count}.", field="points")
    return numbers


def _limit(criterion: Criterion, name: str, first: PointKey, unit: str) -> Fraction | None:
    """A limit is an amount, or a formula such as `0.3 %` of the first point's nominal."""
    text = getattr(criterion, name)
    if not text:
        return None
    with in_field(name):
        try:
            return value_in(text, unit, difference=True)
        except InputError:
            if unit != first.unit:
                raise
            size = parse_tolerance(text.lstrip("-−")).half_width(
                nominal=first.nominal, unit=unit, range=first.range
            )
            return -size if text.startswith(("-", "−")) else size


def _errors(samples: Sequence[Sample]) -> list[Fraction]:
    """Each reading is counted from its own nominal, so that points at several values can be pooled."""
    errors = [error for sample in samples for error in sample.errors]
    if len(errors) < 2:
        raise InputError("This statistic needs at least two readings.")
    return errors


def _variance(samples: Sequence[Sample]) -> Fraction:
    return variance(_errors(samples))


def _relative_variance(samples: Sequence[Sample]) -> Fraction:
    spread = _variance(samples)
    centre = mean(reading for sample in samples for reading in sample.point.readings)
    if not centre or len({sample.key.nominal for sample in samples}) > 1:
        raise InputError("A coefficient of variation needs readings at one value that is not zero.")
    return spread * (100 / centre) ** 2


def _range(samples: Sequence[Sample]) -> Fraction:
    errors = _errors(samples)
    return max(errors) - min(errors)


def _hysteresis(samples: Sequence[Sample]) -> Fraction:
    """The greatest difference between falling and rising errors at one value."""
    gaps = []
    for here in grouped(samples, lambda sample: sample.key.in_both_directions()):
        rising, falling = (
            [error for sample in here if sample.key.direction == way for error in sample.errors]
            for way in ("rising", "falling")
        )
        if rising and falling:
            gaps.append(abs(mean(falling) - mean(rising)))
    if not gaps and len(samples) == 2 and not any(sample.key.direction for sample in samples):
        return abs(mean(samples[0].errors) - mean(samples[1].errors))
    if not gaps:
        raise InputError("Hysteresis needs a rising and a falling point at the same value.")
    return max(gaps)


def _greatest_deviation(samples: Sequence[Sample]) -> Fraction:
    """Of the other points' means from the first's, or of one point's other readings from its first."""
    means = [sample.point.mean_reading for sample in samples]
    first, *others = means if len(samples) > 1 else samples[0].point.readings
    if not others:
        raise InputError("A deviation needs the reference point or reading, and at least one other.")
    return max(abs(other - first) for other in others)


def _difference(samples: Sequence[Sample]) -> Fraction:
    if len(samples) != 2:
        raise InputError("A difference is of two points: the first less the second.")
    return samples[0].point.mean_reading - samples[1].point.mean_reading


STATISTICS: dict[str, Callable[[Sequence[Sample]], Fraction]] = {
    "standard_deviation": _variance,
    "coefficient_of_variation": _relative_variance,
    "range": _range,
    "hysteresis": _hysteresis,
    "greatest_deviation": _greatest_deviation,
    "difference": _difference,
}
_SQUARED = ("standard_deviation", "coefficient_of_variation")
"""The statistics whose functions give their square, which is exact."""
