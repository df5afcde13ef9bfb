"""What a decision holds beside each point's result. A card with nothing to show is left out."""

from collections.abc import Sequence
from typing import Any

from core.admin.components import NOTHING, badge, card, joined, status_badge, table, words
from decisions.admin.result_words import figure, limits_text, short
from decisions.services.points.decided import DecidedPoint
from formats.method_figures import Figures, figure_tables
from metrology.criteria import CriterionResult
from metrology.inspections import Inspection
from metrology.numbers import decimal_text


def point_name(point: DecidedPoint) -> str:
    label = "" if point.label == point.key.member else point.label
    return f"{label} {point.key.describe()}".strip()


def inspections_card(inspections: Sequence[Inspection]) -> str:
    rows = [(one.label, status_badge(one.result), one.note) for one in inspections]
    return _card("Inspections", ["Inspection", "Result", "Note"], rows)


def criteria_table(criteria: Sequence[CriterionResult], point_names: Sequence[str]) -> str:
    rows = (
        (
            *(one.label, words(one.statistic), [point_names[number - 1] for number in one.points]),
            criterion_value(one),
            NOTHING if one.verdict is None else f"{limits_text(one.lower, one.upper, None)} {one.unit}",
            status_badge(one.verdict) if one.verdict else badge("Only reported"),
        )
        for one in criteria
    )
    return table(["Criterion", "Statistic", "Of", "Value", "Limits", "Verdict"], rows)


def criterion_value(result: CriterionResult) -> str:
    return "None: an overload" if result.value is None else f"{figure(result.value)} {result.unit}"


def single_readings_card(points: Sequence[DecidedPoint]) -> str:
    """A card of the points that were read more than once, with each reading outside tolerance marked."""
    rows = [
        (number, point_name(point), "Each reading" if point.judge == "each" else "The mean", _marked(point))
        for number, point in enumerate(points, start=1)
        if len(point.typed_readings) > 1
    ]
    return _card("Single readings", ["No.", "Point", "Judged on", "Readings"], rows)


def figure_cards(figures: Figures | None) -> list[str]:
    """What the method of a balance or a pipette worked out."""
    return [
        _card(
            one.title,
            [f"{name} ({one.units[name]})" if name in one.units else name for name in one.rows[0]],
            [list(row.values()) for row in one.rows],
        )
        for one in figure_tables(figures)
    ]


def members_card(points: Sequence[DecidedPoint]) -> str:
    rows = [
        (
            *(number, point_name(point), f"{member.name} of {member.use.tag}"),
            f"{short(decimal_text(member.value), point.result.uncertainty)} {point.unit}",
            "Marked" if member.use.correction is None else "Assigned",
            f"{member.use.standard_uncertainty:.2g} {point.unit}",
        )
        for number, point in enumerate(points, start=1)
        for member in point.members or ()
    ]
    return _card(
        "Members used", ["No.", "Point", "Member", "Value", "Which is", "Standard uncertainty"], rows
    )


def outputs_card(points: Sequence[DecidedPoint]) -> str:
    rows = [
        (
            *(number, point_name(point), output.unit),
            point.result.reading if point.is_overload else figure(output.reading),
            *map(figure, (output.correction, output.ideal, output.error)),
            None if output.error_of_span is None else f"{output.error_of_span:.3g} %",
            limits_text(figure(output.lower), figure(output.upper), None),
            output.standard.tag if output.standard else "No standard",
        )
        for number, point in enumerate(points, start=1)
        if (output := point.output)
    ]
    headings = ["No.", "Point", "Unit", "Mean as read", "Correction", "Ideal", "Error", "Error of span"]
    return _card("Outputs", [*headings, "Limits", "Read by"], rows)


def _marked(point: DecidedPoint) -> str:
    """The readings as typed. Where they are not what was judged, as in a substitution, none is marked."""
    typed, judged, outside = point.typed_readings, point.point.readings, set(point.point.readings_outside)
    if len(typed) != len(judged):
        return "; ".join(typed)
    pairs = zip(typed, judged, strict=True)
    return joined((joined([text, one in outside and badge("Out", "bad")], " ") for text, one in pairs), "; ")


def _card(title: str, headings: list[str], rows: Sequence[Sequence[Any]]) -> str:
    return card(title, table(headings, rows)) if rows else ""
