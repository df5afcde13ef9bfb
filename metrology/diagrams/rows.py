"""One row of a calibration diagram: a band, and where and when it holds."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import Any

from metrology.coverage import normal_factor
from metrology.diagrams.outputs import OUTPUT_SPAN, Output, is_on_output
from metrology.entries import Entry, read_entry, read_size, read_unit, read_value
from metrology.errors import InputError, in_field
from metrology.numbers import parse_number
from metrology.periods import Duration, parse_duration
from metrology.point_keys import PointKey
from metrology.points import JUDGED
from metrology.ranges import Range, Ranges, parse_ranges
from metrology.tolerances import Limits, parse_tolerance
from metrology.tolerances.forms import Bounds
from metrology.units import converted

ROW_FIELDS = (
    *("member", "function", "unit", "from", "to", "range", "span", "resolution"),
    *("tolerance", "k", "level", "stability", "usage", "within", "judge"),
)


@dataclass(frozen=True, eq=False)
class Row:
    """A band for one function and measuring range, within usage ranges and a time since calibration."""

    function: str
    unit: str
    low: Fraction
    high: Fraction
    range: Fraction | None
    span: Fraction | None
    resolution: Fraction | None
    tolerance: str
    k: float | None
    """The band's coverage factor. None means a guaranteed limit, taken as rectangular."""
    stability: str
    usage: Ranges
    within: Duration | None
    entry: dict[str, Any]
    """The row as it was typed."""
    member: str = ""
    """The weight, block or pin of a set that the row is for."""
    judge: str = "mean"
    output: Output | None = None
    """For a transducer, what its curve gives over this row."""

    @cached_property
    def key(self) -> PointKey:
        """The row's function, range and member, at the low end of its measuring range."""
        return PointKey(self.function, self.unit, self.low, self.range, member=self.member)

    @cached_property
    def width(self) -> Fraction:
        return self.high - self.low

    @cached_property
    def measuring_range(self) -> Range:
        return Range(self.low, self.high, self.unit)

    @cached_property
    def days(self) -> Fraction | float:
        """How long after calibration the row holds."""
        return self.within.nominal_days if self.within else math.inf

    def limits(self, value: Fraction, unit: str, *, band: str = "") -> Limits:
        """The limits around a value, in the value's unit, by the row's tolerance or another `band`."""
        return _band_at(self, value.as_integer_ratio(), unit, band).limits

    def half_width(self, value: Fraction, unit: str, *, band: str = "") -> Fraction:
        """The larger distance from the value to a limit."""
        return _band_at(self, value.as_integer_ratio(), unit, band).half_width

    @cached_property
    def has_fixed_limits(self) -> bool:
        """Whether its limits are values, one-sided or asymmetric, as those of a limit gauge are."""
        return not self.output and are_fixed_limits(
            self.tolerance, self.limits(self.high, self.unit), self.high
        )

    def size(self, width: Fraction | None, unit: str) -> Fraction | None:
        """One of the row's own widths, such as its resolution, in another unit."""
        return None if width is None else converted(width, self.unit, unit, difference=True)


@dataclass(frozen=True)
class _Band:
    value: Fraction
    limits: Limits

    @cached_property
    def half_width(self) -> Fraction:
        return max(abs(limit - self.value) for limit in self.limits if limit is not None)


@lru_cache(maxsize=2048)
def _band_at(row: Row, ratio: tuple[int, int], unit: str, band: str) -> _Band:
    """The row's band around a value.

    It is cached, as units of one model share their rows and are checked at the same values.
    """
    value = Fraction(*ratio)
    if row.output and is_on_output(band or row.tolerance, row.high, row.unit):
        return _Band(value, row.output.limits(band or row.tolerance, value, unit))
    own = parse_tolerance(band or row.tolerance).limits(
        nominal=converted(value, unit, row.unit),
        unit=row.unit,
        range=row.range,
        span=row.span or row.width or None,
        resolution=row.resolution,
    )
    return _Band(value, Limits(*(None if end is None else converted(end, row.unit, unit) for end in own)))


def parse_row(
    given: object, *, resolution: str = "", output_of: Callable[[Row], Output | None] = lambda _: None
) -> Row:
    """Read and try one row. `resolution` is the model's, for a row that states none."""
    entry = read_entry(given, ROW_FIELDS)
    for key in ("unit", "tolerance"):
        if key not in entry:
            raise InputError("This field is required.", code="required", field=key)
    unit = read_unit(entry)
    low, high = read_value(entry, "from", unit), read_value(entry, "to", unit)
    if low > high:
        raise InputError(f"The measuring range is crossed: {entry['from']} > {entry['to']}.", field="from")
    with in_field("usage"):
        usage = parse_ranges(entry.get("usage", {}))
    with in_field("within"):
        within = parse_duration(str(entry["within"])) if "within" in entry else None
    row = Row(
        function=str(entry.get("function", "")).strip(),
        unit=unit,
        low=low,
        high=high,
        range=read_size(entry, "range", unit),
        span=read_size(entry, "span", unit),
        resolution=read_size(entry, "resolution", unit) or size_if_fitting(resolution, unit),
        tolerance=str(entry["tolerance"]),
        k=_coverage_factor(entry),
        stability=str(entry.get("stability", "")),
        usage=usage,
        within=within,
        entry=entry,
        member=str(entry.get("member", "")).strip(),
        judge=read_judge(entry) or "mean",
    )
    if output := output_of(row):
        row = replace(row, output=output)
    elif OUTPUT_SPAN.search(row.tolerance):
        raise InputError("Only a function with a converting curve has an output span.", field="tolerance")
    if row.member and low != high:
        raise InputError("A member has one value, so From and To are the same.", field="member")
    for key in ("tolerance", "stability"):
        if key in entry:
            with in_field(key):
                row.limits(max(low, high, key=abs), unit, band=str(entry[key]))
    return row


def are_fixed_limits(tolerance: str, limits: Limits, nominal: Fraction) -> bool:
    lower, upper = limits
    if lower is None or upper is None or lower + upper != 2 * nominal:
        return True
    return isinstance(parse_tolerance(tolerance), Bounds)


def read_judge(entry: Entry) -> str:
    """What a row or a point says is judged. Empty if it does not say."""
    if entry.get("judge", JUDGED[0]) not in JUDGED:
        raise InputError("What is judged is the mean, or each reading: write mean or each.", field="judge")
    return str(entry.get("judge", ""))


def size_if_fitting(text: str, unit: str) -> Fraction | None:
    """A model-wide size in `unit`. None if it is of another kind, as volts are for a row in ohms."""
    try:
        return read_size({"size": text}, "size", unit) if text else None
    except InputError:
        return None


def _coverage_factor(entry: Entry) -> float | None:
    if "k" in entry and "level" in entry:
        raise InputError("State a coverage factor or a level, not both.", field="level")
    if "k" in entry:
        with in_field("k"):
            k = parse_number(entry["k"])
            if not Fraction(1, 10) <= k <= 100:
                raise InputError("A coverage factor lies between 0.1 and 100.")
        return float(k)
    if "level" in entry:
        with in_field("level"):
            level = parse_number(entry["level"])
            if not 0 < level < 1:
                raise InputError("A level lies between 0 and 1, such as 0.99.")
            return float(normal_factor(float(level)))
    return None
