"""The geometry of an error plot. Heights run from 0 at the bottom to 1 at the top."""

import math
from fractions import Fraction
from typing import Any

from formats.certificate_results import LIMITS, Numbered, ResultPoint
from formats.pdf.result_tables import with_minus
from metrology.numbers import decimal_text

_MAX_LABELS = 12
_MAX_LABEL_LENGTH = 10
# Beyond this spread of tolerances, the tightest would be a sliver on a common scale.
_MAX_WIDTH_RATIO = 6


def error_plot(points: Numbered) -> dict[str, Any]:
    """Errors with their uncertainty against the limits, for points of one function and unit."""
    unit = points[0][1].unit
    widths = [_half_width(point) for _, point in points]
    relative = all(widths) and max(widths) > _MAX_WIDTH_RATIO * min(widths)
    marks = [
        _mark(point, 100 / width if relative else Fraction(1))
        for (_, point), width in zip(points, widths, strict=True)
    ]
    heights = [Fraction(0), *(height for mark in marks for height in mark.values())]
    least, greatest = min(heights), max(heights)
    margin = (greatest - least) / 12 or points[0][1].uncertainty
    bottom, span = least - margin, greatest - least + 2 * margin

    def placed(height: Fraction | int) -> float:
        return round(float((height - bottom) / span), 5)

    in_unit = "" if unit in ("", "1") else f" in {unit}"
    nominals = [with_minus(decimal_text(point.nominal)) for _, point in points]
    by_nominal = len(points) <= _MAX_LABELS and max(map(len, nominals)) <= _MAX_LABEL_LENGTH
    return {
        "y_title": "Error in % of tolerance" if relative else f"Error{in_unit}",
        "x_title": f"Nominal{in_unit}" if by_nominal else "Point number",
        "zero": placed(0),
        "y_ticks": [[placed(tick), with_minus(decimal_text(tick))] for tick in _ticks(bottom, bottom + span)],
        "x_ticks": _nominal_labels(points, nominals) if by_nominal else _number_labels(points),
        "marks": [
            {"verdict": point.verdict} | {name: placed(height) for name, height in mark.items()}
            for (_, point), mark in zip(points, marks, strict=True)
        ],
    }


def _half_width(point: ResultPoint) -> Fraction:
    """The larger side of a two-sided tolerance, and zero for any other."""
    if point.lower is None or point.upper is None:
        return Fraction(0)
    return max(abs(point.lower - point.nominal), abs(point.upper - point.nominal))


def _mark(point: ResultPoint, scale: Fraction) -> dict[str, Fraction]:
    """The heights of the error, its bar and its limits. An overload has only limits."""
    mark = {}
    if (error := point.error) is not None:
        mark = {"error": error, "low": error - point.uncertainty, "high": error + point.uncertainty}
    for name in LIMITS:
        if (limit := getattr(point, name)) is not None:
            mark[name] = limit - point.nominal
    return {name: height * scale for name, height in mark.items()}


def _round_step(least: Fraction) -> Fraction:
    """The first of 1, 2, 5, 10, 20… times a power of ten that reaches `least`."""
    decade = Fraction(10) ** math.floor(math.log10(least))
    return next(decade * factor for factor in (1, 2, 5, 10, 20) if decade * factor >= least)


def _ticks(bottom: Fraction, top: Fraction) -> list[Fraction]:
    step = _round_step((top - bottom) / 7)
    return [step * count for count in range(math.ceil(bottom / step), math.floor(top / step) + 1)]


def _nominal_labels(points: Numbered, nominals: list[str]) -> list[tuple[int, str]]:
    """Points at one nominal get a second line: their member or label if short, else their number."""
    names = [point.member or point.label for _, point in points]
    pairs = list(zip(nominals, names, strict=True))
    labels = []
    for (number, _), (nominal, name) in zip(points, pairs, strict=True):
        tells_apart = 0 < len(name) <= _MAX_LABEL_LENGTH and pairs.count((nominal, name)) == 1
        second = name if tells_apart else f"no. {number}"
        labels.append(f"{nominal}\n{second}" if nominals.count(nominal) > 1 else nominal)
    return list(enumerate(labels))


def _number_labels(points: Numbered) -> list[tuple[int, str]]:
    step = int(_round_step(max(Fraction(len(points), 20), Fraction(1))))
    return [(index, str(number)) for index, (number, _) in enumerate(points) if (index + 1) % step == 0]
