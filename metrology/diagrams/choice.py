"""Choosing among the rows that cover a value: one for judging a check, another for using the instrument."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction

from metrology.diagrams.rows import Row
from metrology.errors import InputError
from metrology.findings import Finding, finding
from metrology.periods import Duration
from metrology.ranges import Conditions, describe, outside


@dataclass(frozen=True)
class Choice:
    """The row to use. With any `reasons` it does not really hold, and no value can be assigned."""

    row: Row
    reasons: tuple[Finding, ...] = ()
    warnings: tuple[Finding, ...] = ()


@dataclass(frozen=True)
class Use:
    """One value of the instrument with this tag, under conditions."""

    tag: str
    value: Fraction
    unit: str
    conditions: Conditions

    def width(self, row: Row) -> Fraction:
        return row.half_width(self.value, self.unit)

    def tightest(self, rows: Sequence[Row]) -> Row:
        return rows[0] if len(rows) == 1 else min(rows, key=self.width)

    def unstated(self, row: Row) -> list[str]:
        return sorted(row.usage.keys() - self.conditions.keys())


def row_for_check(rows: Sequence[Row], use: Use, interval: Duration | None) -> Choice:
    """Choose the row that a check is judged on.

    It is the shortest that covers the interval, else the longest, however late the check is.
    """
    usable = [row for row in rows if not outside(row.usage, use.conditions)]
    if not usable:
        return Choice(rows[0], reasons=usage_reasons(rows, use.tag, use.conditions))
    on = use.tightest(usable)
    usable = [row for row in usable if row.range is None or _same_range(row, on) or on.range is None]
    needed = interval.nominal_days if interval else math.inf
    days = min((row.days for row in usable if row.days >= needed), default=max(row.days for row in usable))
    usable = [row for row in usable if row.days == days]
    row = use.tightest(usable)
    if use.unstated(row) and use.width(_whatever_unstated(usable, use)) != use.width(row):
        name = use.unstated(row)[0]
        message = f"The tolerance of {use.tag} depends on the {name}, which the check does not state."
        raise InputError(message, code="condition_missing", field=f"conditions.{name}")
    warnings = _unstated_warnings(row, use)
    if days < needed:
        covers = {"interval": str(interval)} if interval else {}
        wording = "interval_exceeds_diagram" if interval else "interval_exceeds_diagram.unlimited"
        warnings += (finding(wording, tag=use.tag, within=str(row.within), **covers),)
    return Choice(row, warnings=warnings)


def row_for_use(rows: Sequence[Row], use: Use, is_valid_for: Callable[[Duration], bool]) -> Choice:
    """The tightest row that holds under the conditions, at this time since calibration."""
    usable = [row for row in rows if not outside(row.usage, use.conditions)]
    if not usable:
        return Choice(rows[0], reasons=usage_reasons(rows, use.tag, use.conditions))
    current = [row for row in usable if row.within is None or is_valid_for(row.within)]
    if not current:
        longest = max(usable, key=lambda row: row.days)
        return Choice(longest, reasons=(expired_reason(use.tag, longest),))
    row = _whatever_unstated(current, use)
    return Choice(row, warnings=_unstated_warnings(row, use))


def expired_reason(tag: str, longest: Row) -> Finding:
    return finding("diagram_expired", tag=tag, within=str(longest.within))


def usage_reasons(rows: Sequence[Row], tag: str, conditions: Conditions) -> tuple[Finding, ...]:
    """Why none of the rows holds under these conditions, told for the nearest. Empty if one does."""
    if not rows:
        return ()
    nearest = min(rows, key=lambda row: len(outside(row.usage, conditions)))
    return tuple(
        finding(
            "outside_usage_range",
            name=name,
            value=describe(conditions[name]),
            tag=tag,
            range=str(nearest.usage[name]),
        )
        for name in outside(nearest.usage, conditions)
    )


def _same_range(row: Row, other: Row) -> bool:
    return row.size(row.range, other.unit) == other.range


def _whatever_unstated(rows: Sequence[Row], use: Use) -> Row:
    """The tightest row, on the worst assumption about conditions that were not stated."""
    cases: dict[tuple[object, ...], list[Row]] = {}
    for row in rows:
        cases.setdefault(tuple((name, row.usage[name]) for name in use.unstated(row)), []).append(row)
    best = [use.tightest(case) for case in cases.values()]
    return best[0] if len(best) == 1 else max(best, key=use.width)


def _unstated_warnings(row: Row, use: Use) -> tuple[Finding, ...]:
    return tuple(
        finding("condition_missing", name=name, tag=use.tag, range=str(row.usage[name]))
        for name in use.unstated(row)
    )
