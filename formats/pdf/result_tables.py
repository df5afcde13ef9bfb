"""The rows of a certificate's result tables, rounded as JCGM 100 section 7 asks."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from formats.certificates import VERDICT_LABELS, ResultPoint, percent
from metrology.numbers import decimal_text
from metrology.rounding import round_result

Numbered = Sequence[tuple[int, ResultPoint]]

_NONE = "–"
_IN_THE_UNIT = ("Range", "Nominal", "Reading", "Error", "U", "Tolerance", "Acceptance")
_IN_PER_CENT = ("PFA", "Conf.")
_OPTIONAL = ("Point", "Range")


def result_table(points: Numbered, *, rounding: str) -> dict[str, Any]:
    """The table for points of one function and unit."""
    unit = points[0][1].unit
    rows = [_row(number, point, rounding) for number, point in points]
    names = [name for name in rows[0] if name not in _OPTIONAL or any(row[name] for row in rows)]
    units = dict.fromkeys(_IN_THE_UNIT, "" if unit == "1" else unit) | dict.fromkeys(_IN_PER_CENT, "%")
    if not all(_is_plain_number(row["Range"]) for row in rows):
        del units["Range"]
    return {
        "columns": [{"name": name, "unit": units.get(name, "")} for name in names],
        "rows": [[row[name] for name in names] for row in rows],
        "verdicts": [point.verdict for _, point in points],
    }


def with_minus(number: str) -> str:
    return number.replace("-", "−")


def _is_plain_number(text: str) -> bool:
    return not text.strip("0123456789.")


def _row(number: int, point: ResultPoint, rounding: str) -> dict[str, str]:
    def rounded(value: Fraction) -> str:
        return round_result(value, point.uncertainty, rounding=rounding).value

    def limits(lower: Fraction | None, upper: Fraction | None) -> str:
        offsets = [None if limit is None else limit - point.nominal for limit in (lower, upper)]
        return _limits_text(*(None if offset is None else limit_text(offset) for offset in offsets))

    def limit_text(offset: Fraction) -> str:
        # A limit is a definition, not a measurement: it keeps a digit or two more if that makes it exact.
        exact, near = decimal_text(offset), rounded(offset)
        return exact if 0 < _places(exact) - _places(near) <= 2 or Fraction(near) == 0 != offset else near

    acceptance = "none" if point.acceptance_empty else limits(point.acceptance_lower, point.acceptance_upper)
    return {
        "No.": str(number),
        "Point": point.label,
        "Range": point.range,
        "Nominal": with_minus(rounded(point.nominal)),
        "Reading": with_minus(rounded(point.reading)),
        "Error": _signed(rounded(point.error)),
        "U": round_result(0, point.uncertainty, rounding=rounding).uncertainty,
        "k": f"{point.k:.2f}",
        "Tolerance": limits(point.lower, point.upper),
        "Acceptance": acceptance,
        "TUR": _NONE if point.tur is None else _rounded_down(point.tur),
        "PFA": _NONE if point.pfa is None else percent(point.pfa),
        "Conf.": _conformance(point.conformance_probability),
        "Result": VERDICT_LABELS[point.verdict].replace("Conditional", "Cond."),
    }


def _places(number: str) -> int:
    return len(number.partition(".")[2])


def _signed(number: str) -> str:
    return "+" + number if Fraction(number) > 0 else with_minus(number)


def _limits_text(lower: str | None, upper: str | None) -> str:
    if lower is not None and upper is not None:
        return f"±{upper}" if lower == f"-{upper}" else f"{_signed(lower)} / {_signed(upper)}"
    if lower is not None:
        return f"≥ {_signed(lower)}"
    return _NONE if upper is None else f"≤ {_signed(upper)}"


def _rounded_down(value: float) -> str:
    """Round down to one decimal, since a TUR of 3.99 must not print as 4.0."""
    return f"{math.floor(round(value * 10, 9)) / 10:.1f}"


def _conformance(probability: float | None) -> str:
    if probability is None:
        return _NONE
    if probability < 0.001:
        return "<0.1"
    return ">99.9" if probability > 0.999 else _rounded_down(100 * probability)
