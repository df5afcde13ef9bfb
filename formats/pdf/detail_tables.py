"""The tables beside a certificate's results: single readings, outputs, stacks, criteria and inspections."""

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import groupby
from typing import Any

from formats.certificate_results import VERDICT_LABELS, Numbered, Output, Phase, ResultPoint
from formats.certificates import OUTSIDE_SCOPE
from formats.method_figures import figure_tables
from formats.pdf.result_tables import NONE, exact_if_short, limits_text, numbered, places, signed, with_minus
from metrology.criteria import CriterionResult
from metrology.deciding import OVERLOAD
from metrology.numbers import decimal_text, fixed_text
from metrology.risk.exact import within
from metrology.rounding import round_result, round_uncertainty

Row = dict[str, str]
Table = dict[str, Any]

_WORDS = (
    "Judged",
    "Readings",
    "Outputs",
    "Read by",
    "Members",
    "Criterion",
    "Statistic",
    "Figure",
    "Inspection",
    "Note",
)
_WIDE = ("Readings", "Outputs", "Members", "Criterion", "Inspection", "Note")
_MAX_UNBROKEN_ROWS = 8
_MAX_UNBROKEN_TEXT = 600
_OUTPUT_DIGITS = 6
_STATISTIC_DIGITS = 4
_GAP = "\u2002 "


def point_tables(points: Numbered, *, rounding: str) -> list[Table]:
    """What lies behind the results of one function and unit."""
    unit = "" if points[0][1].unit == "1" else points[0][1].unit
    units = dict.fromkeys(("Nominal", "Mean", "Readings"), unit)

    def row(number: int, point: ResultPoint, cells: Row) -> Row:
        nominal = round_result(point.nominal, point.uncertainty, rounding=rounding).value
        return {"No.": numbered(number, point), "Nominal": with_minus(nominal), **cells}

    readings = [row(*pair, _readings(pair[1], rounding)) for pair in points if pair[1].shows_readings]
    stacks = [row(*pair, {"Members": _stack(pair[1], unit)}) for pair in points if pair[1].members]
    tables = [_table("Single readings", readings, units), _table("Members of the standards", stacks, units)]
    outputs = [(number, point, point.output) for number, point in points if point.output]
    for output_unit, run in groupby(outputs, key=lambda entry: entry[2].unit):
        alike = list(run)
        decimals = _output_places([output for *_, output in alike])
        rows = [row(number, point, _output(point, output, decimals)) for number, point, output in alike]
        names = ("Output as read", "Correction", "Ideal output", "Output error", "Tolerance", "Outputs")
        tables.append(
            _table("Output", rows, units | dict.fromkeys(names, output_unit) | {"Error": "% of span"})
        )
    return [table for table in tables if table["rows"]]


def phase_tables(phase: Phase, *, applies_scope: bool) -> list[Table]:
    """The criteria and the inspections. No capability covers an inspection."""
    criteria, inspections = phase.details.criteria, phase.details.inspections
    judged = [_criterion(one, is_outside=phase.is_outside_scope(one)) for one in criteria]
    inspected = [
        {
            "Inspection": _marked(one.label, is_outside=applies_scope),
            "Note": one.note,
            "Result": one.result.replace("_", " ").capitalize(),
        }
        for one in inspections
    ]
    tables = [
        *(
            _table(one.title, list(map(dict, one.rows)), one.units)
            for one in figure_tables(phase.details.figures)
        ),
        _table("Criteria", judged, {}, [one.verdict for one in criteria]),
        _table("Inspections", inspected, {}, [one.verdict for one in inspections]),
    ]
    return [table for table in tables if table["rows"]]


def _table(
    title: str, rows: Sequence[Row], units: Mapping[str, str], verdicts: Sequence[str | None] = ()
) -> Table:
    """A table for the template, without the columns that are empty throughout."""
    names = [name for name in (rows[0] if rows else ()) if any(row[name] for row in rows)]
    wide = [name for name in names if name in _WIDE] or names[1:]
    length = sum(len(cell) for row in rows for cell in row.values())
    return {
        "title": title,
        "columns": [
            {"name": name, "unit": units.get(name, ""), "words": name in _WORDS, "wide": name in wide}
            for name in names
        ],
        "rows": [[row[name] for name in names] for row in rows],
        "verdicts": [verdict or "" for verdict in verdicts] or [""] * len(rows),
        "long": len(rows) > _MAX_UNBROKEN_ROWS or length > _MAX_UNBROKEN_TEXT,
    }


def _readings(point: ResultPoint, rounding: str) -> Row:
    texts = [
        with_minus(exact_if_short(reading, point.uncertainty, rounding))
        + ("" if within(reading, point.lower, point.upper) else "\u00a0(outside)")
        for reading in point.readings
    ]
    mean = round_result(sum(point.readings) / len(texts), point.uncertainty, rounding=rounding).value
    judged = "Each reading" if point.judge == "each" else "The mean"
    return {
        "Mean": with_minus(mean),
        "Judged": judged if point.is_judged else "",
        "Readings": _GAP.join(texts),
    }


def _stack(point: ResultPoint, unit: str) -> str:
    """The members with their values, such as "SET-1: 40 mm (40.0001 mm) + 1.3 mm (1.29995 mm)"."""
    parts, decimals = [], places(round_uncertainty(point.uncertainty)) + 2
    for standard, members in groupby(point.members, key=lambda member: member.standard):
        values = ((one.name, f"{decimal_text(round(one.value, decimals))} {unit}".strip()) for one in members)
        names = (name if name == value else f"{name} ({value})" for name, value in values)
        parts.append(f"{standard}: {' + '.join(names)}")
    return " + ".join(parts)


def _output_places(outputs: Sequence[Output]) -> int:
    """Six digits of the greatest output, or as many places as were read."""
    greatest = max(abs(output.ideal) for output in outputs) or 1
    read = [places(decimal_text(reading)) for output in outputs for reading in output.readings]
    return max(_OUTPUT_DIGITS - 1 - math.floor(math.log10(greatest)), 0, *read)


def _fixed(value: Fraction, decimals: int) -> str:
    """Round to a decimal place, halves away from zero."""
    count = math.floor(abs(value) * Fraction(10) ** decimals + Fraction(1, 2))
    return fixed_text(-count if value < 0 else count, decimals)


def _output(point: ResultPoint, output: Output, decimals: int) -> Row:
    ends = (output.lower, output.upper)
    limits = (None if end is None else _fixed(end - output.ideal, decimals) for end in ends)
    as_read = max((places(decimal_text(reading)) for reading in output.readings), default=0)
    singles = [with_minus(_fixed(reading, as_read)) for reading in output.readings]
    return {
        "Output as read": OVERLOAD
        if output.reading is None
        else with_minus(_fixed(output.reading, decimals)),
        "Correction": signed(_fixed(output.correction, decimals)) if output.correction else "",
        "Ideal output": with_minus(_fixed(output.ideal, decimals)),
        "Output error": NONE if output.error is None else signed(_fixed(output.error, decimals)),
        "Error": NONE if output.error_of_span is None else signed(_fixed(output.error_of_span, 3)),
        "Tolerance": limits_text(*limits) if point.is_judged else "",
        "Read by": output.standard,
        "Outputs": _GAP.join(singles) if len(singles) > 1 else "",
    }


def _marked(label: str, *, is_outside: bool) -> str:
    return f"{OUTSIDE_SCOPE}{label}" if is_outside else label


def _criterion(criterion: CriterionResult, *, is_outside: bool) -> Row:
    unit = "" if criterion.unit in ("", "1") else f"\u00a0{criterion.unit}"
    lower, upper = (end and with_minus(end) for end in (criterion.lower, criterion.upper))
    limits = f"{lower} to {upper}" if lower and upper else f"≥ {lower}" if lower else upper and f"≤ {upper}"
    return {
        "Criterion": _marked(criterion.label, is_outside=is_outside),
        "Statistic": criterion.statistic.replace("_", " ").capitalize(),
        "Points": _runs(criterion.points),
        "Value": OVERLOAD if criterion.value is None else _statistic(criterion, criterion.value) + unit,
        "Limits": limits + unit if limits else "",
        "Result": VERDICT_LABELS.get(criterion.verdict or "", ""),
    }


def _statistic(criterion: CriterionResult, text: str) -> str:
    """Four significant digits, or as many more as keep the value on its own side of each limit."""
    value = Fraction(text)
    limits = [Fraction(end) for end in (criterion.lower, criterion.upper) if end is not None]
    least = max(_STATISTIC_DIGITS - 1 - math.floor(math.log10(abs(value) or 1)), 0)
    for decimals in range(least, places(text)):
        near = _fixed(value, decimals)
        if all((Fraction(near) - limit) * (value - limit) > 0 for limit in limits):
            return with_minus(near)
    return with_minus(text)


def _runs(numbers: Sequence[int]) -> str:
    """Point numbers in their order, with runs shortened.

    >>> _runs([4, 1, 2, 3, 7, 8])
    '4, 1–3, 7, 8'
    """
    parts = []
    for _, pairs in groupby(enumerate(numbers), key=lambda pair: pair[1] - pair[0]):
        run = [str(number) for _, number in pairs]
        parts += [f"{run[0]}–{run[-1]}"] if len(run) > 2 else run
    return ", ".join(parts)
