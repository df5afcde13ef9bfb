"""The measurement results of a DCC, laid out as in PTB's good-practice examples."""

from collections.abc import Iterator
from itertools import groupby

from formats.certificate_results import Numbered, Phase, ResultPoint
from formats.certificates import UNCERTAINTY_STATEMENT, CertificateContent, Condition, Standard
from formats.dcc.detail_writer import (
    CONFORMITY,
    criteria,
    figures,
    inspections,
    members,
    outputs,
    scope,
    single_readings,
)
from formats.dcc.document import Element
from formats.dcc.elements import HUMIDITY, leaf, node, note, numbers, optional, quantity, required_name, words
from metrology.deciding import OVERLOAD
from metrology.errors import InputError
from metrology.numbers import parse_number

_LIMITS = {
    "lower": ("basic_toleranceLimitLower", "Lower tolerance limit"),
    "acceptance_lower": ("basic_acceptanceLimitLower", "Lower acceptance limit"),
    "acceptance_upper": ("basic_acceptanceLimitUpper", "Upper acceptance limit"),
    "upper": ("basic_toleranceLimitUpper", "Upper tolerance limit"),
}
_AMBIENT = {"temperature": ("basic_temperature", "°C"), "humidity": ("basic_humidityRelative", HUMIDITY)}
_AMBIENT_SPELLINGS = {("°C", "C"): "°C", ("°C", "F"): "°F", (HUMIDITY, "%"): HUMIDITY}


def measurement_results(content: CertificateContent) -> Element:
    *before, final = content.phases()
    conditions = [_condition(condition) for condition in content.conditions]
    conditions += [_before_adjustment(phase, content) for phase in before]
    title = f"{final.title.replace(' ', '-')} results"
    result = node("result", words("name", title), _data(final, content))
    measurement = node(
        "measurementResult",
        words("name", "Measurement results"),
        optional("usedMethods", *_methods(content)),
        optional("measuringEquipments", *map(_equipment, content.standards)),
        optional("influenceConditions", *conditions),
        node("results", result),
    )
    return node("measurementResults", measurement)


def identification(issuer: str, value: str, name: str, *, ref_type: str = "") -> Element | None:
    text = leaf("value", value)
    if text is None:
        return None
    return node("identification", leaf("issuer", issuer), text, words("name", name), ref_type=ref_type)


def _methods(content: CertificateContent) -> Iterator[Element]:
    if content.points:
        yield node(
            "usedMethod",
            words("name", "Expanded uncertainty"),
            words("description", UNCERTAINTY_STATEMENT),
            leaf("norm", "JCGM 100"),
            ref_type="basic_uncertainty",
        )
    if content.method:
        name, description = words("name", "Calibration method"), words("description", content.method)
        yield node("usedMethod", name, description, ref_type="basic_calibrationMethod")


def _equipment(standard: Standard) -> Element:
    return node(
        "measuringEquipment",
        required_name(standard.description, standard.tag),
        _upstream_certificate(standard),
        optional(
            "identifications",
            identification("calibrationLaboratory", standard.tag, "Asset tag"),
            identification("manufacturer", standard.serial, "Serial no.", ref_type="basic_serialNumber"),
        ),
        ref_type="basic_standardUsed",
    )


def _upstream_certificate(standard: Standard) -> Element | None:
    number = leaf("referralID", standard.certificate)
    if number is None:
        return None
    dates = {"Calibrated on": standard.calibrated_on, "Due on": standard.due_on}
    return node(
        "certificate",
        words("referral", standard.laboratory or "Calibration certificate"),
        number,
        leaf("procedure", "SHA256" if standard.sha256 else "analogue"),
        leaf("value", standard.sha256 or "analogue"),
        words("description", " ".join(f"{name} {day}." for name, day in dates.items() if day)),
    )


def _condition(condition: Condition) -> Element:
    ref_type, usual_unit = _AMBIENT.get(condition.name.lower(), ("", ""))
    unit = condition.unit or usual_unit
    unit = _AMBIENT_SPELLINGS.get((usual_unit, unit), unit)
    ends = {"Min": condition.value, "Max": condition.maximum} if condition.maximum else {"": condition.value}
    data: list[Element | None] = []
    try:
        for end, value in ends.items():
            end_type = ref_type + end if ref_type else ""
            data.append(node("quantity", numbers([parse_number(value)], unit), ref_type=end_type))
    except InputError:
        data = [words("text", f"{' to '.join(ends.values())} {condition.unit}".strip() or "Not recorded")]
    name = required_name(condition.name)
    return node("influenceCondition", name, node("data", *data), ref_type=ref_type)


def _before_adjustment(phase: Phase, content: CertificateContent) -> Element:
    return node(
        "influenceCondition",
        words("name", "As-found results"),
        words("description", content.adjustment),
        leaf("status", "beforeAdjustment"),
        _data(phase, content),
        ref_type="basic_adjustment",
    )


def _data(phase: Phase, content: CertificateContent) -> Element:
    """A phase's results. A list cannot have gaps, so a new table starts wherever the columns change."""
    tables = [_table(list(run)) for _, run in groupby(phase.numbered, key=lambda pair: _shape(pair[1]))]
    return node(
        "data",
        *tables,
        *figures(phase),
        criteria(phase),
        inspections(phase, applies_scope=content.applies_scope),
    )


def _shape(point: ResultPoint) -> tuple[object, ...]:
    absent = (getattr(point, name) is None for name in (*_LIMITS, "reading", "in_scope"))
    output = point.output and point.output.unit
    return point.function, point.unit, point.range, point.judge, point.is_judged, output, *absent


def _table(numbered: Numbered) -> Element:
    points = [point for _, point in numbered]
    first, unit, names = points[0], points[0].unit, [point.member for point in points]
    reference = quantity(
        "Reference value",
        numbers([point.nominal for point in points], unit),
        note("function", [first.function]),
        note("range", [first.range]),
        note("label", [point.label for point in points]),
        note("member", names) if any(names) else None,
        note("judge", [first.judge]) if first.judge == "each" else None,
        note("overload", [OVERLOAD]) if first.reading is None else None,
        members(numbered),
        ref_type="basic_referenceValue",
    )
    measured = quantity(
        "Worst single reading" if first.judge == "each" else "Measured value",
        numbers([point.reading for point in points], unit),
        single_readings(numbered),
        outputs(numbered),
        ref_type="basic_measuredValue",
    )
    uncertainties = [(point.uncertainty, point.k) for point in points]
    error = quantity(
        "Measurement error",
        numbers([point.error for point in points], unit, difference=True, uncertainties=uncertainties),
        _conformity(points) if first.is_judged else None,
        None if first.in_scope is None else scope([bool(point.in_scope) for point in points]),
        ref_type="basic_measurementError",
    )
    ref_type = "basic_humidityRelative" if unit == HUMIDITY else ""
    return node("list", words("name", first.function), reference, measured, error, ref_type=ref_type)


def _conformity(points: list[ResultPoint]) -> Element:
    limits = []
    for field, (ref_type, name) in _LIMITS.items():
        if getattr(points[0], field) is not None:
            on_error = [getattr(point, field) - point.nominal for point in points]
            values = numbers(on_error, points[0].unit, difference=True)
            limits.append(node("quantity", words("name", name), values, ref_type=ref_type))
    return node(
        "metaData",
        words("declaration", "Conformity"),
        leaf("conformityXMLList", " ".join(CONFORMITY[point.verdict] for point in points)),
        optional("data", *limits),
        ref_type="basic_conformity",
    )
