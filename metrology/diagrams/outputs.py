"""A transducer's output: its ideal value, and limits that are stated on it."""

import re
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING

from metrology.errors import InputError
from metrology.tolerances import Limits, parse_tolerance
from metrology.units import converted

if TYPE_CHECKING:
    from metrology.diagrams.curves import DiagramCurve

OUTPUT_SPAN = re.compile(r"(?:output|out\.?)[ _-]*(?=span)", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class Output:
    """What a converting curve gives over one measuring range, from `low` to `high` in the curve's unit."""

    curve: "DiagramCurve"
    low: Fraction
    high: Fraction

    @property
    def unit(self) -> str:
        return self.curve.reading_unit

    @property
    def span(self) -> Fraction:
        return abs(self._ideal(self.high) - self._ideal(self.low))

    def ideal(self, value: Fraction, unit: str) -> Fraction:
        """The output of a perfect transducer at a value."""
        return self._ideal(converted(value, unit, self.curve.unit))

    def value(self, output: Fraction, unit: str) -> Fraction:
        return converted(self.curve.value_of(output).value, self.curve.unit, unit)

    def size_in(self, size: Fraction, output: Fraction, unit: str) -> Fraction:
        """A width about an output, as a width in the value's unit: the larger of the two sides."""
        centre = self.value(output, unit)
        return max(abs(self.value(output + side, unit) - centre) for side in (size, -size))

    def limits(
        self, tolerance: str, value: Fraction, unit: str, *, resolution: Fraction | None = None
    ) -> Limits:
        """The values at which the output leaves a tolerance stated on it.

        The curve is monotonic, so a value is inside them just when its output is in tolerance.
        """
        ends = parse_tolerance(OUTPUT_SPAN.sub("", tolerance)).limits(
            nominal=self.ideal(value, unit),
            unit=self.unit,
            range=max(abs(self._ideal(end)) for end in (self.low, self.high)),
            span=self.span,
            resolution=resolution,
        )
        return self.as_values(ends, unit)

    def as_values(self, ends: Limits, unit: str) -> Limits:
        lower, upper = (None if end is None else self.value(end, unit) for end in ends)
        return Limits(lower, upper) if self.rises else Limits(upper, lower)

    @property
    def rises(self) -> bool:
        return self._ideal(self.high) >= self._ideal(self.low)

    def _ideal(self, value: Fraction) -> Fraction:
        try:
            return self.curve.curve.reading_of(value).value
        except InputError:
            # A corrected nominal may lie just past the curve's end, where it goes straight on.
            end = min(max(value, self.low), self.high)
            point = self.curve.curve.reading_of(end)
            return point.value + (value - end) * Fraction(f"{point.sensitivity:.14g}")


def is_on_output(tolerance: str, value: Fraction, unit: str) -> bool:
    """Whether a tolerance can only be meant for the output: it names that span, or is in another quantity."""
    if OUTPUT_SPAN.search(tolerance):
        return True
    try:
        sizes = dict.fromkeys(("range", "span", "resolution"), Fraction(1))
        parse_tolerance(tolerance).limits(nominal=value, unit=unit, **sizes)
    except InputError as error:
        return error.code == "incompatible_units"
    return False


def tolerance_in_words(tolerance: str) -> str:
    """How a tolerance was understood, whether it is on the value or the output."""
    words = parse_tolerance(OUTPUT_SPAN.sub("", tolerance)).understood_as
    return words.replace("of span", "of output span") if OUTPUT_SPAN.search(tolerance) else words
