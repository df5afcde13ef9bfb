"""A decision's points: plotted against their limits, listed with their risks, and each with its budget."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import groupby
from typing import Any

from django.utils.safestring import SafeString

from core.admin.components import (
    Tone,
    badge,
    card,
    columns,
    folded,
    joined,
    paragraph,
    status_badge,
    table,
    tone_of,
    words,
)
from core.admin.markup import render_component
from core.admin.plots import Bar, Line, Points, bars, plot
from decisions.admin.result_details import point_name
from decisions.admin.result_words import limits_text, per_cent, ratio, short
from decisions.services.points.decided import DecidedPoint
from formats.error_spans import error_span, is_guarded_by_u
from metrology.rounding import round_uncertainty
from metrology.verdicts import Verdict

Numbered = Sequence[tuple[int, DecidedPoint]]
Placing = Callable[[DecidedPoint], tuple[Fraction, Fraction]]

MAX_BUDGETS, MAX_TICKS = 100, 20
WIDEST_SPREAD = 5
_MARKS: dict[Tone, str] = {
    "good": "Passed, ± U",
    "warn": "Conditional pass, ± U",
    "bad": "Failed, ± U",
    "plain": "Not judged, ± U",
}


def error_card(points: Sequence[DecidedPoint]) -> str:
    """A card that plots the errors against their limits.

    Points of unlike units or tolerances share one plot as shares of their tolerances. An overload has no
    error to plot.
    """
    numbered = [(number, point) for number, point in enumerate(points, start=1) if not point.is_overload]
    if not (points := [point for _, point in numbered]):
        return ""
    by_unit: dict[str, list[tuple[int, DecidedPoint]]] = defaultdict(list)
    for number, point in numbered:
        by_unit[point.unit].append((number, point))
    widths = [_as_share(point)[1] for point in points if None not in (point.result.lower, point.result.upper)]
    comparable = len(widths) == len(points) and min(widths) > 0
    if comparable and (len(by_unit) > 1 or max(widths) > WIDEST_SPREAD * min(widths)):
        plots = [_error_plot(numbered, _as_share, "Error (% of tolerance)")]
    else:
        plots = [_error_plot(own, _as_error, f"Error ({unit})") for unit, own in by_unit.items()]
    return card("Errors against their limits", columns(*plots))


def results_card(points: Sequence[DecidedPoint]) -> SafeString:
    headings = [
        "No.",
        "Point",
        "Verdict",
        "Reading",
        "Error",
        "U (95 %)",
        "Tolerance limits",
        "Acceptance limits",
    ]
    rows = [_result_row(*each) for each in enumerate(points, start=1)]
    if any(map(_is_guarded_by_u, points)):
        place = headings.index("Tolerance limits")
        headings.insert(place, "Error span (U + |error|)")
        for row, result in zip(rows, (point.result for point in points), strict=True):
            row.insert(
                place, result.error and error_span(Fraction(result.error), Fraction(result.uncertainty))
            )
    return card("Results", table(headings, rows))


def readings_card(points: Sequence[DecidedPoint]) -> SafeString:
    """A card of the readings and their errors, which is all that an invalid check has to show."""
    rows = (
        (point_name(point), point.typed_readings, None if point.is_overload else point.error)
        for point in points
    )
    return card("What was read", table(["Point", "Readings", "Error"], rows))


def risks_card(points: Sequence[DecidedPoint]) -> str:
    """A card of the TURs and risks. A rule that states no conformity takes no risk."""
    if any(point.verdict == Verdict.NOT_JUDGED for point in points):
        return ""
    headings = ["No.", "Point", "Standard", "TUR", "TUR of standard uncertainties", "False accept (PFA)"]
    headings += ["False reject (PFR)", "Conditional PFA", "Chance it conforms"]
    notes = dict.fromkeys(note for point in points for note in point.result.notes)
    about = (
        "PFA and PFR are the shares of all such instruments that this test would wrongly accept or reject; "
        "conditional PFA is the share of the accepted ones that are out of tolerance."
    )
    listed = table(headings, (_risk_row(*each) for each in enumerate(points, start=1)))
    return card("TURs and risks", listed, paragraph(about, *list(notes)[:10], quiet=True))


def budgets_card(points: Sequence[DecidedPoint]) -> SafeString:
    """A card of the points' uncertainty budgets. The point least likely to conform starts open."""
    ranked = sorted(enumerate(points, start=1), key=lambda each: each[1].result.conformance_probability or 0)
    kept = sorted(ranked[:MAX_BUDGETS], key=lambda each: each[0])
    budgets = [_budget(number, point, opened=number == ranked[0][0]) for number, point in kept]
    more = len(points) > MAX_BUDGETS and f"These are the {MAX_BUDGETS} points least likely to conform."
    return card("Uncertainty budgets", joined(budgets), more)


def _as_error(point: DecidedPoint) -> tuple[Fraction, Fraction]:
    """Where the plot's zero lies, and what counts as one on it."""
    return Fraction(point.result.nominal), Fraction(1)


def _as_share(point: DecidedPoint) -> tuple[Fraction, Fraction]:
    lower, upper = Fraction(point.result.lower or 0), Fraction(point.result.upper or 0)
    return (lower + upper) / 2, (upper - lower) / 200


def _error_plot(points: Numbered, placing: Placing, y_label: str) -> SafeString:
    marks: dict[Tone, list[tuple[float, ...]]] = {tone: [] for tone in _MARKS}
    for place, (_, point) in enumerate(points):
        zero, one = placing(point)
        sizes = (Fraction(point.result.reading) - zero, Fraction(point.result.uncertainty))
        marks[tone_of(point.verdict)].append((place, *(float(size / one) for size in sizes)))
    every = len(points) // MAX_TICKS + 1
    return plot(
        *_limit_lines(points, placing, "Tolerance", "", "plain"),
        *_limit_lines(points, placing, "Acceptance limits", "acceptance_", "info"),
        *(Points(label, marks[tone], tone) for tone, label in _MARKS.items()),
        title="Each point's error with its uncertainty, against its tolerance and acceptance limits",
        x_label="Point no.",
        y_label=y_label,
        x_ticks=[(place, str(number)) for place, (number, _) in enumerate(points)][::every],
    )


def _limit_lines(points: Numbered, placing: Placing, label: str, prefix: str, tone: Tone) -> Iterator[Line]:
    """A stair for each side, broken where a point has no such limit."""
    for key in (f"{prefix}lower", f"{prefix}upper"):
        limits = [(place, point, getattr(point.result, key)) for place, (_, point) in enumerate(points)]
        for is_open, run in groupby(limits, key=lambda each: each[2] is None):
            stair = []
            for place, point, limit in () if is_open else run:
                zero, one = placing(point)
                stair += [(place + side, float((Fraction(limit) - zero) / one)) for side in (-0.5, 0.5)]
            yield Line(label, stair, tone)


def _is_guarded_by_u(point: DecidedPoint) -> bool:
    result = point.result
    lower, upper, accepted = (
        None if end is None else Fraction(end)
        for end in (result.lower, result.upper, result.acceptance_upper)
    )
    return is_guarded_by_u(Fraction(result.nominal), (lower, upper), accepted, Fraction(result.uncertainty))


def _result_row(number: int, point: DecidedPoint) -> list[Any]:
    uncertainty = point.result.uncertainty
    accepted = limits_text(point.result.acceptance_lower, point.result.acceptance_upper, uncertainty)
    unjudged_out = point.verdict == Verdict.NOT_JUDGED and not point.result.in_tolerance
    count = len(point.point.readings)
    which = f" (worst of {count})" if point.judge == "each" and count > 1 else ""
    return [
        number,
        joined([point_name(point), point.in_scope is False and badge("Outside the accreditation")], " "),
        joined([status_badge(point.verdict), unjudged_out and badge("Outside its limits", "bad")], " "),
        *(
            point.result.reading if point.is_overload else short(point.result.reading, uncertainty) + which,
            short(point.result.error, uncertainty),
            round_uncertainty(uncertainty),
        ),
        limits_text(point.result.lower, point.result.upper, uncertainty),
        "Nothing is accepted" if point.result.acceptance_empty else accepted,
    ]


def _risk_row(number: int, point: DecidedPoint) -> list[Any]:
    tur = joined([ratio(point.result.tur), not point.result.tur_adequate and badge("Low", "warn")], " ")
    risks = [
        per_cent(getattr(point.result, key))
        for key in ("pfa", "pfr", "conditional_pfa", "conformance_probability")
    ]
    if point.is_overload:
        risks[-1] = per_cent(None)
    served = [
        point.standard,
        *(one.use for one in point.members or ()),
        point.output and point.output.standard,
    ]
    return [
        number,
        point_name(point),
        list(dict.fromkeys(use.tag for use in served if use)),
        tur,
        ratio(point.result.tur_standard),
        *risks,
    ]


def _line_name(name: str) -> str:
    """A procedure's input in words, if it is named in words. A symbol such as t_ref stays as it is.

    >>> _line_name("mechanical_effects"), _line_name("t_ref"), _line_name("EX_1 band")
    ('Mechanical effects', 't_ref', 'EX_1 band')
    """
    return words(name) if re.fullmatch("[a-z]{4,}(_[a-z]{2,})*", name) else name


def _budget(number: int, point: DecidedPoint, *, opened: bool) -> SafeString:
    unit = point.unit
    lines = sorted(point.result.budget, key=lambda line: -line["u"])
    ranked = (
        Bar(_line_name(one["name"]), one["share"], f"{one['share']:.1%}, u = {one['u']:.3g} {unit}")
        for one in lines
    )
    freedom = (
        f", {point.result.dof:.3g} degrees of freedom" if point.result.dof and point.result.dof < 1000 else ""
    )
    whole = f"U = {round_uncertainty(point.result.uncertainty)} {unit}, k = {point.result.k:.3g}{freedom}"
    summary = render_component("budget_summary", number=number, name=point_name(point), whole=whole)
    readings = paragraph(f"Readings: {'; '.join(point.typed_readings)}", quiet=True)
    shape = paragraph(f"{point.dominance.message} The decision used the larger k.") if point.dominance else ""
    return folded(summary, bars(ranked, most=1), shape, readings, opened=opened)
