"""What a DCC has no standard place for: single readings, outputs, stacks, criteria and inspections.

What lies behind a point is metadata of its quantities, so no reader takes it for a result of its own.
"""

from collections.abc import Sequence
from fractions import Fraction

from formats.certificate_results import Numbered, Phase
from formats.certificates import OUTSIDE_SCOPE
from formats.dcc.document import Element
from formats.dcc.elements import leaf, node, note, numbers, optional, quantity, words
from formats.dcc.records import VERDICTS
from formats.method_figures import figure_groups
from metrology.criteria import CriterionResult
from metrology.verdicts import Verdict

CONFORMITY = {verdict: word for word, verdict in VERDICTS.items()}

_OUTPUT_COLUMNS = {
    "reading": ("Output as read", "taratura_outputReading"),
    "correction": ("Correction of the standard that read it", "taratura_outputCorrection"),
    "ideal": ("Ideal output", "taratura_idealOutput"),
    "error": ("Error of the output", "taratura_outputError"),
    "error_of_span": ("Error in per cent of span", "taratura_errorOfSpan"),
}


def single_readings(points: Numbered) -> Element | None:
    """One quantity for each point of the table, if any has several readings."""
    if not any(point.shows_readings for _, point in points):
        return None
    series = [
        quantity(f"Point {number}", numbers(point.readings or [point.reading], point.unit), ref_type="")
        for number, point in points
    ]
    return _metadata("Single readings", series, ref_type="taratura_readings")


def outputs(points: Numbered) -> Element | None:
    """A transducer's output at each point of the table."""
    found = [(number, point.output) for number, point in points if point.output]
    if not found:
        return None
    columns, unit = [], found[0][1].unit
    for field, (name, ref_type) in _OUTPUT_COLUMNS.items():
        values = [getattr(output, field) for _, output in found]
        in_unit = "%" if field == "error_of_span" else unit
        written = numbers(values, in_unit, difference=field not in ("reading", "ideal"))
        columns.append(quantity(name, written, ref_type=ref_type))
    columns += [
        quantity(f"Point {number}", numbers(output.readings, unit), ref_type="taratura_outputReadings")
        for number, output in found
        if len(output.readings) > 1
    ]
    return _metadata("Output", columns, ref_type="taratura_output")


def members(points: Numbered) -> Element | None:
    """The members of the standards that made each point's value."""
    stacks = [
        node(
            "list",
            words("name", f"Point {number}"),
            *(
                quantity(f"{one.standard}: {one.name}", numbers([one.value], point.unit), ref_type="")
                for one in point.members
            ),
        )
        for number, point in points
        if point.members
    ]
    return _metadata("Members of the standards", stacks, ref_type="taratura_stacks") if stacks else None


def scope(covered: Sequence[bool]) -> Element:
    """Whether a capability covers each result."""
    said = f"Covered by a capability of the laboratory. False is the mark {OUTSIDE_SCOPE} of the statements."
    flags = leaf("validXMLList", " ".join(str(one).lower() for one in covered))
    return node("metaData", words("declaration", said), flags, ref_type="basic_isInCMC")


def criteria(phase: Phase) -> Element | None:
    found = [_criterion(one, is_outside=phase.is_outside_scope(one)) for one in phase.details.criteria]
    return node("list", words("name", "Criteria"), *found) if found else None


def figures(phase: Phase) -> list[Element]:
    """What the method of a balance or a pipette worked out."""
    return [
        node(
            "list",
            words("name", title),
            *(
                quantity(
                    one.name,
                    numbers([one.value], one.unit),
                    note("meaning", [one.meaning]) if one.meaning else None,
                    ref_type=f"taratura_{one.key}",
                )
                for one in own
            ),
            ref_type="taratura_figures",
        )
        for title, own in figure_groups(phase.details.figures)
    ]


def inspections(phase: Phase, *, applies_scope: bool) -> Element | None:
    found = [
        quantity(
            one.label,
            words("noQuantity", one.result),
            note("note", [one.note]) if one.note else None,
            None if phase.verdict == Verdict.NOT_JUDGED else _conformity(one.verdict),
            scope([False]) if applies_scope else None,
            ref_type="taratura_inspection",
        )
        for one in phase.details.inspections
    ]
    return node("list", words("name", "Inspections"), *found) if found else None


def _criterion(criterion: CriterionResult, *, is_outside: bool) -> Element:
    def written(text: str | None) -> Element:
        return numbers([None if text is None else Fraction(text)], criterion.unit, difference=True)

    limits = [
        quantity(f"{side} limit", written(limit), ref_type=f"basic_toleranceLimit{side}")
        for side, limit in (("Lower", criterion.lower), ("Upper", criterion.upper))
        if limit is not None
    ]
    return quantity(
        criterion.label,
        written(criterion.value),
        note("statistic", [criterion.statistic]),
        note("points", [" ".join(map(str, criterion.points))]),
        _conformity(criterion.verdict, *limits),
        scope([False]) if is_outside else None,
        ref_type="taratura_criterion",
    )


def _conformity(verdict: str | None, *limits: Element) -> Element | None:
    if verdict is None:
        return None
    stated = leaf("conformity", CONFORMITY[verdict])
    declaration = words("declaration", "Conformity")
    return node("metaData", declaration, stated, optional("data", *limits), ref_type="basic_conformity")


def _metadata(name: str, data: Sequence[Element], *, ref_type: str) -> Element:
    return node("metaData", words("name", name), node("data", *data), ref_type=ref_type)
