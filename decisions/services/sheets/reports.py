"""A decided sheet as a table for people, or as JSON.

Both go through every row before they give their first line, so a refused sheet prints no verdict at all.
"""

import json
import tempfile
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_UP, Context, Decimal
from itertools import islice
from typing import Any

from decisions.services.sheets.evaluation import EvaluatedRow
from formats.sheets import Sheet
from metrology.deciding import PointResult
from metrology.numbers import decimal_text
from metrology.rounding import round_uncertainty
from metrology.rules import Rule
from metrology.verdicts import VERDICTS, Verdict, worst_verdict

_HEADINGS = (
    *("Row", "Point", "Nominal", "Reading", "Unit", "Error", "Tolerance", "Acceptance", "U"),
    *("TUR", "PFA %", "PFR %", "Conforms %", "Verdict"),
)
_LEFT_ALIGNED = ("Point", "Unit", "Verdict")
_LEGEND = (
    "Tolerance and acceptance are limits on the error. U is at about 95 %.\n"
    "PFA and PFR are false accepts and false rejects over all such instruments.\n"
    "Conforms is the probability that this point is in tolerance, from its reading alone."
)
_LEGEND_OF_VALUES = "No conformity is stated. A tolerance is a limit on the error. U is at about 95 %."
_MAX_RANGES = 8
_MAX_REMARKS = 30
_BATCH = 200
_WIDE = Context(prec=1000)


def json_lines(*, sheet: Sheet, rule: Rule, rows: Iterable[EvaluatedRow]) -> Iterator[str]:
    """One JSON object. The points wait on disk, not in memory."""
    encode = json.JSONEncoder(allow_nan=False, check_circular=False).encode
    tally = _Tally(sheet)
    with tempfile.TemporaryFile("w+", encoding="ascii") as points:
        rows, separator = iter(rows), ""
        while batch := list(islice(rows, _BATCH)):
            for row in batch:
                tally.add(row)
            points.write(separator + encode([row.to_mapping() for row in batch])[1:-1])
            separator = ",\n"
        reading = {key: value for key, value in sheet.to_mapping().items() if key not in ("points", "rows")}
        summary = {
            **tally.to_mapping(),
            "rule": {**rule.to_mapping(), "description": rule.describe()},
            **reading,
        }
        yield encode(summary).removesuffix("}") + ', "points": ['
        points.seek(0)
        for line in points:
            yield line.rstrip("\n")
        yield "]}"


def table_lines(*, sheet: Sheet, rule: Rule, rows: Iterable[EvaluatedRow]) -> Iterator[str]:
    tally = _Tally(sheet)
    table = []
    remarks: dict[str, list[int]] = defaultdict(list)
    for row in rows:
        tally.add(row)
        table.append(_cells(row))
        for remark in _remarks(row, rule):
            remarks[remark].append(row.row)
    yield f"Rule {rule.name}: {rule.describe()}" if rule.name else f"Rule: {rule.describe()}"
    yield ""
    if table:
        yield from _aligned(table)
        yield f"\n{_LEGEND if rule.judges else _LEGEND_OF_VALUES}\n"
    for one in sheet.inspections:
        phase = f", {_words(one.phase)}" if one.phase else ""
        yield f"Row {one.row}: {one.inspection.label}{phase}: {_words(one.inspection.result)}."
    for remark, numbers in list(remarks.items())[:_MAX_REMARKS]:
        yield f"{'All rows' if len(numbers) == len(table) > 1 else _row_ranges(numbers)}: {remark}"
    if len(remarks) > _MAX_REMARKS:
        yield f"{len(remarks) - _MAX_REMARKS:,} more remarks are in the JSON output."
    yield from _reading_remarks(sheet)
    yield ""
    yield from tally.lines()


class _Tally:
    """Verdicts counted by phase, since an as-found failure says nothing against the as-left readings."""

    def __init__(self, sheet: Sheet) -> None:
        self._phases: dict[str, Counter[str]] = defaultdict(Counter)
        for one in sheet.inspections:
            if verdict := one.inspection.verdict:
                self._phases[one.phase][verdict] += 1

    def add(self, row: EvaluatedRow) -> None:
        self._phases[row.stated.get("phase", "")][row.result.verdict] += 1

    def to_mapping(self) -> dict[str, Any]:
        counts = sum(self._phases.values(), Counter[str]())
        phases = {phase: worst_verdict(verdicts) for phase, verdicts in self._phases.items() if phase}
        return {"verdict": worst_verdict(counts), "counts": dict(counts), "phases": phases}

    def lines(self) -> Iterator[str]:
        if len(self._phases) > 1:
            for phase, counts in self._phases.items():
                yield f"{_words(phase or 'other results').capitalize()}: {_verdict_with_counts(counts)}"
        yield f"Verdict: {_verdict_with_counts(sum(self._phases.values(), Counter[str]()))}"


def _words(name: str) -> str:
    return name.replace("_", " ")


def _verdict_with_counts(counts: Counter[str]) -> str:
    parts = ", ".join(f"{counts[verdict]:,} {_words(verdict)}" for verdict in VERDICTS if counts[verdict])
    return f"{_words(worst_verdict(counts)).upper()} ({parts})"


def _cells(row: EvaluatedRow) -> tuple[str, ...]:
    result = row.result
    uncertainty = round_uncertainty(result.uncertainty)
    # One digit finer than U, so that rounding rarely hides which side of a limit a reading lies on.
    place = Decimal(1).scaleb(Decimal(result.uncertainty).adjusted() - 2)
    names = (*map(row.stated.get, ("function", "label", "member")), _words(row.stated.get("phase", "")))
    return (
        str(row.row),
        " ".join(filter(None, (*names, row.stated.get("direction")))),
        _rounded(Decimal(result.nominal), place),
        result.reading if result.error is None else _rounded(Decimal(result.reading), place),
        row.unit,
        "" if result.error is None else _rounded(Decimal(result.error), place, signed=True),
        _error_limits(result, result.lower, result.upper, place),
        "none"
        if result.acceptance_empty
        else _error_limits(result, result.acceptance_lower, result.acceptance_upper, place),
        uncertainty,
        _ratio(result.tur),
        _percent(result.pfa),
        _percent(result.pfr),
        _percent(result.conformance_probability),
        _words(result.verdict),
    )


def _rounded(value: Decimal, place: Decimal, rounding: str = ROUND_HALF_UP, *, signed: bool = False) -> str:
    shown = value.quantize(place, rounding, _WIDE).normalize(_WIDE)
    return format(shown, "+f" if signed else "f") if shown else "0"


def _error_limits(result: PointResult, lower: str | None, upper: str | None, place: Decimal) -> str:
    """The limits on the error, as text.

    They are rounded inward, so that what the table shows as inside a limit is inside it.
    """
    if lower is None and upper is None:
        return ""
    low, high = (
        limit
        and _rounded(_WIDE.subtract(Decimal(limit), Decimal(result.nominal)), place, rounding, signed=True)
        for limit, rounding in ((lower, ROUND_CEILING), (upper, ROUND_FLOOR))
    )
    if low is None or high is None:
        return f"≤ {high}" if low is None else f"≥ {low}"
    return f"±{high[1:]}" if low.startswith("-") and high == f"+{low[1:]}" else f"{low} … {high}"


def _ratio(tur: float | None) -> str:
    """A TUR as text. It is rounded down, so that 3.999 does not look like an adequate 4."""
    return "" if tur is None else str(Decimal(repr(tur)).quantize(Decimal("0.01"), ROUND_FLOOR, _WIDE))


def _percent(probability: float | None) -> str:
    if probability is None:
        return ""
    text = f"{probability * 100:.2f}"
    return {"100.00": ">99.99", "0.00": "<0.01" if probability else "0"}.get(text, text)


def _aligned(table: Sequence[tuple[str, ...]]) -> Iterator[str]:
    """The table as aligned lines under its headings. Columns in which no row has anything are left out."""
    widths = [max(len(cells[index]) for cells in table) for index in range(len(_HEADINGS))]
    template = "  ".join(
        f"{{{index}:{'<' if heading in _LEFT_ALIGNED else '>'}{max(width, len(heading))}}}"
        for index, (heading, width) in enumerate(zip(_HEADINGS, widths, strict=True))
        if width
    )
    for cells in (_HEADINGS, *table):
        yield template.format(*cells).rstrip()


def _remarks(row: EvaluatedRow, rule: Rule) -> Iterator[str]:
    if understood := row.understood_as:
        yield f"The tolerance “{row.stated['tolerance']}” was understood as {understood}."
    yield from row.notes
    yield from (one.message for one in row.warnings)
    if row.point.overload:
        yield "The display was past its range, which fails the point."
    elif row.point.judge == "each" and len(row.point.readings) > 1:
        yield "Each reading was judged, and the worst is shown."
    if row.result.verdict == Verdict.NOT_JUDGED and not row.result.in_tolerance:
        yield "The reading is outside the tolerance."
    if not row.result.tur_adequate and not row.result.refused:
        yield f"The TUR is below the rule's least of {decimal_text(rule.least_tur)}."


def _reading_remarks(sheet: Sheet) -> Iterator[str]:
    yield from sheet.warnings
    if unused := [f"“{column.name}”" for column in sheet.columns if column.heading and not column.field]:
        yield f"Columns not used: {', '.join(unused)}. Use --column HEADING=FIELD to name what one holds."
    if sheet.skipped:
        yield f"{_row_ranges([skipped.row for skipped in sheet.skipped])}: Skipped, as holding no point."


def _row_ranges(numbers: Iterable[int]) -> str:
    """Name the rows, joining consecutive numbers into ranges.

    >>> _row_ranges([2, 3, 4, 7]), _row_ranges([5, 5])
    ('Rows 2–4, 7', 'Row 5')
    """
    distinct = sorted(set(numbers))
    runs: list[list[int]] = []
    for number in distinct:
        if runs and runs[-1][1] == number - 1:
            runs[-1][1] = number
        else:
            runs.append([number, number])
    text = ", ".join(str(first) if first == last else f"{first}–{last}" for first, last in runs[:_MAX_RANGES])
    more = f", … ({len(distinct):,} in all)" if len(runs) > _MAX_RANGES else ""
    return f"{'Rows' if len(distinct) > 1 else 'Row'} {text}{more}"
