"""What the bench page says beside a check that is being typed. It says "in" only where that is sure."""

from typing import Any

from core.admin.components import badge, bullets, card, joined, notice
from core.admin.markup import render_component
from decisions.admin.point_tables import stack_cell
from decisions.admin.result_details import criteria_table
from decisions.admin.result_words import figure, limits_text, ratio, short
from decisions.services.checks.outlooks import Outlook, Preview
from decisions.services.consequences.actions import too_uncertain
from decisions.services.evidence.gathering import Evidence
from decisions.services.points.parts import OutputResult
from metrology.deciding import PointResult
from metrology.verdicts import Verdict


def hints(found: Preview, count: int) -> dict[str, Any]:
    """For each of `count` points its HTML and its stack, and HTML for the check as a whole."""
    stacks = [found.points[place].stack if place in found.points else None for place in range(count)]
    return {
        "rows": [_row(found, place) for place in range(count)],
        "stacks": ["" if stack is None else stack_cell(stack) for stack in stacks],
        "notes": _notes(found),
    }


def _notes(found: Preview) -> str:
    faults = [
        f"{name.capitalize()}, row {place + 1}: {message}"
        for (name, place), message in found.faults.items()
        if name != "points"
    ]
    parts: list[Any] = [faults and notice("Cannot be judged yet", bullets(faults), tone="warn")]
    if evidence := found.evidence:
        # A row that is set aside would seem to be left out, and an assumed stack is shown and sent.
        departed = [] if found.faults else evidence.departures.deviations
        said = evidence.departures.left_out if found.faults else departed
        warnings = [one for one in evidence.warnings if one not in said and one.code != "members_assumed"]
        names = [one.device.describe() for one in evidence.points]
        if evidence.criteria and not evidence.reasons:
            parts.append(card("Criteria so far", criteria_table(evidence.criteria, names)))
        titled = {
            "As it stands, this check would be invalid": evidence.reasons,
            "As it stands, it departs from the procedure": departed,
        }
        parts += [
            notice(title, bullets(one.message for one in own), tone="warn")
            for title, own in titled.items()
            if own
        ]
        parts.append(warnings and notice("Take note", bullets(one.message for one in warnings)))
    return joined(parts)


def _row(found: Preview, place: int) -> str:
    if fault := found.faults.get(("points", place)):
        return joined([badge("Cannot be judged", "warn"), fault], " ")
    if place not in found.points or not found.evidence:
        return ""
    outlook = found.points[place]
    point = outlook.prepared.point
    result, unit, stored = (
        outlook.result,
        outlook.prepared.device.unit,
        outlook.prepared.context.get("output"),
    )
    limits = f"Limits {limits_text(result.lower, result.upper, result.uncertainty)} {unit}"
    error = f"Error {short(result.error, result.uncertainty)}"
    if stored:
        output = OutputResult.from_mapping(stored)
        ends = limits_text(figure(output.lower), figure(output.upper), None)
        limits = f"Output limits {ends} {output.unit}"
        which = "Mean output" if len(point.readings) > 1 else "Output"
        error = f"{which} error {figure(output.error)} {output.unit}"
    elif outlook.singles:
        error = f"Worst error {short(result.error, result.uncertainty)}"
    return render_component(
        "bench_hint",
        verdict=(point.readings or point.overload) and _verdict(outlook, found.evidence),
        error=not point.overload and error,
        singles=_singles(outlook, found.evidence),
        limits="No limits" if result.lower is result.upper is None else limits,
        tur=result.tur is not None and ratio(result.tur),
        each=point.judge == "each",
        weak=not result.tur_adequate and badge("Low TUR", "warn"),
    )


def _verdict(outlook: Outlook, evidence: Evidence) -> str:
    point, result = outlook.prepared.point, outlook.result
    count, wanted = len(point.readings), int(outlook.prepared.device.entry.get("repeats") or 0)
    if point.overload:
        return badge("Out: overload", "bad")
    if result.in_tolerance and _fails_procedure(outlook, evidence):
        return badge("Out by the procedure's limits", "bad")
    if result.in_tolerance and (outside := len(point.readings_outside)):
        return badge(f"{outside} of {count} readings out, though the mean is judged", "warn")
    if result.in_tolerance and count < wanted:
        return badge(f"{count} of {wanted} readings")
    return _mark(result, outlook, evidence, with_cause=True)


def _singles(outlook: Outlook, evidence: Evidence) -> list[tuple[str, str]]:
    """Each reading as it was typed, or else its value, with its own mark."""
    typed = outlook.prepared.device.entry.get("readings", [])
    if len(typed) != len(outlook.singles):
        typed = [short(one.reading, one.uncertainty) for one in outlook.singles]
    marks = (_mark(one, outlook, evidence) for one in outlook.singles)
    return [] if _fails_procedure(outlook, evidence) else list(zip(typed, marks, strict=True))


def _fails_procedure(outlook: Outlook, evidence: Evidence) -> bool:
    return any(outlook.prepared is one for one in evidence.departures.outside)


def _mark(result: PointResult, outlook: Outlook, evidence: Evidence, *, with_cause: bool = False) -> str:
    if not result.in_tolerance:
        return badge("Out", "bad")
    if result.verdict == Verdict.NOT_JUDGED:
        return badge("Not judged")
    doubts = {
        "invalid check": evidence.reasons,
        "no output standard": outlook.prepared.lacks_output_standard,
        "too uncertain": result.verdict == Verdict.PASS and too_uncertain(result),
    }
    if cause := next((cause for cause, applies in doubts.items() if applies), ""):
        return badge(f"Cannot tell: {cause}" if with_cause else "Cannot tell", "warn")
    return (
        badge("In", "good") if result.verdict == Verdict.PASS else badge("In, but in the guard band", "warn")
    )
