"""The rows of a certificate's result tables, rounded as JCGM 100 section 7 asks."""

import math
from fractions import Fraction
from typing import Any

from formats.certificate_results import VERDICT_LABELS, Numbered, ResultPoint
from formats.certificates import OUTSIDE_SCOPE, percent
from formats.error_spans import error_span, is_guarded_by_u
from metrology.deciding import OVERLOAD
from metrology.numbers import decimal_text
from metrology.rounding import round_result

NONE = "–"

_IN_THE_UNIT = ("Range", "Nominal", "Reading", "Error", "U", "Error span", "Tolerance", "Acceptance")
_IN_PER_CENT = ("PFA", "Conf.")
_OPTIONAL = ("Point", "Range")
_OF_CONFORMITY = ("Tolerance", "Acceptance", "TUR", "PFA", "Conf.", "Result")


def result_table(points: Numbered, *, rounding: str) -> dict[str, Any]:
    """The table for points of one function and unit."""
    unit = points[0][1].unit
    rows = [_row(number, point, rounding) for number, point in points]
    names = [name for name in rows[0] if name not in _OPTIONAL or any(row[name] for row in rows)]
    if not any(point.is_judged for _, point in points):
        names = [name for name in names if name not in _OF_CONFORMITY]
    if not any(_is_guarded_by_u(point) for _, point in points):
        names.remove("Error span")
    units = dict.fromkeys(_IN_THE_UNIT, "" if unit == "1" else unit) | dict.fromkeys(_IN_PER_CENT, "%")
    if not all(_is_plain_number(row["Range"]) for row in rows):
        del units["Range"]
    return {
        "columns": [{"name": name, "unit": units.get(name, "")} for name in names],
        "rows": [[row[name] for name in names] for row in rows],
        "verdicts": [point.verdict for _, point in points],
    }


def numbered(number: int, point: ResultPoint) -> str:
    return f"{OUTSIDE_SCOPE}{number}" if point.in_scope is False else str(number)


def exact_if_short(value: Fraction, uncertainty: Fraction, rounding: str) -> str:
    """A limit or a single reading, which keeps a digit or two more than U if that makes it exact."""
    exact, near = decimal_text(value), round_result(value, uncertainty, rounding=rounding).value
    return exact if 0 < places(exact) - places(near) <= 2 or Fraction(near) == 0 != value else near


def with_minus(number: str) -> str:
    return number.replace("-", "−")


def _is_guarded_by_u(point: ResultPoint) -> bool:
    return is_guarded_by_u(
        point.nominal, (point.lower, point.upper), point.acceptance_upper, point.uncertainty
    )


def _is_plain_number(text: str) -> bool:
    return not text.strip("0123456789.")


def _row(number: int, point: ResultPoint, rounding: str) -> dict[str, str]:
    def rounded(value: Fraction) -> str:
        return round_result(value, point.uncertainty, rounding=rounding).value

    def limits(lower: Fraction | None, upper: Fraction | None) -> str:
        offsets = [None if limit is None else limit - point.nominal for limit in (lower, upper)]
        return limits_text(*(None if offset is None else limit_text(offset) for offset in offsets))

    def limit_text(offset: Fraction) -> str:
        return exact_if_short(offset, point.uncertainty, rounding)

    is_worst = point.judge == "each" and point.shows_readings
    acceptance = "none" if point.acceptance_empty else limits(point.acceptance_lower, point.acceptance_upper)
    return {
        "No.": numbered(number, point),
        "Point": ", ".join(filter(None, (point.label, "worst reading" if is_worst else ""))),
        "Range": point.range,
        "Nominal": with_minus(rounded(point.nominal)),
        "Reading": OVERLOAD if point.reading is None else with_minus(rounded(point.reading)),
        "Error": NONE if point.error is None else signed(rounded(point.error)),
        "U": round_result(0, point.uncertainty, rounding=rounding).uncertainty,
        "k": f"{point.k:.2f}",
        "Error span": NONE if point.error is None else error_span(point.error, point.uncertainty),
        "Tolerance": limits(point.lower, point.upper),
        "Acceptance": acceptance,
        "TUR": NONE if point.tur is None else _rounded_down(point.tur),
        "PFA": NONE if point.pfa is None else percent(point.pfa),
        "Conf.": _conformance(point.conformance_probability),
        "Result": VERDICT_LABELS[point.verdict].replace("Conditional", "Cond."),
    }


def places(number: str) -> int:
    return len(number.partition(".")[2])


def signed(number: str) -> str:
    return "+" + number if Fraction(number) > 0 else with_minus(number)


def limits_text(lower: str | None, upper: str | None) -> str:
    if lower is not None and upper is not None:
        return f"±{upper}" if lower == f"-{upper}" else f"{signed(lower)} / {signed(upper)}"
    if lower is not None:
        return f"≥ {signed(lower)}"
    return NONE if upper is None else f"≤ {signed(upper)}"


def _rounded_down(value: float) -> str:
    """Round down to one decimal, since a TUR of 3.99 must not print as 4.0."""
    return f"{math.floor(round(value * 10, 9)) / 10:.1f}"


def _conformance(probability: float | None) -> str:
    if probability is None:
        return NONE
    if probability < 0.001:
        return "<0.1"
    return ">99.9" if probability > 0.999 else _rounded_down(100 * probability)
