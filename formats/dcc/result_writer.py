"""The measurement results of a DCC, laid out as in PTB's good-practice examples."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from formats.certificates import UNCERTAINTY_STATEMENT, CertificateContent, Condition, ResultPoint, Standard
from formats.dcc.document import Element
from formats.dcc.elements import HUMIDITY, leaf, node, numbers, optional, required_name, words
from formats.dcc.records import VERDICTS
from metrology.errors import InputError
from metrology.numbers import parse_number

CONFORMITY = {verdict: word for word, verdict in VERDICTS.items()}

_LIMITS = {
    "lower": ("basic_toleranceLimitLower", "Lower tolerance limit"),
    "acceptance_lower": ("basic_acceptanceLimitLower", "Lower acceptance limit"),
    "acceptance_upper": ("basic_acceptanceLimitUpper", "Upper acceptance limit"),
    "upper": ("basic_toleranceLimitUpper", "Upper tolerance limit"),
}
_AMBIENT = {"temperature": ("basic_temperature", "°C"), "humidity": ("basic_humidityRelative", HUMIDITY)}
_AMBIENT_SPELLINGS = {("°C", "C"): "°C", ("°C", "F"): "°F", (HUMIDITY, "%"): HUMIDITY}


def measurement_results(content: CertificateContent) -> Element:
    phases = content.phases()
    final = "as_left" if "as_left" in phases else "as_found"
    conditions = [_condition(condition) for condition in content.conditions]
    if len(phases) == 2:
        conditions.append(_before_adjustment(phases["as_found"], content.adjustment))
    title = "As-left results" if final == "as_left" else "As-found results"
    result = node("result", words("name", title), node("data", *_tables(phases[final])))
    measurement = node(
        "measurementResult",
        words("name", "Measurement results"),
        node("usedMethods", *_methods(content)),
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


def _before_adjustment(points: Sequence[ResultPoint], adjustment: str) -> Element:
    return node(
        "influenceCondition",
        words("name", "As-found results"),
        words("description", adjustment),
        leaf("status", "beforeAdjustment"),
        node("data", *_tables(points)),
        ref_type="basic_adjustment",
    )


def _tables(points: Sequence[ResultPoint]) -> Iterator[Element]:
    """Write the points as tables.

    A list cannot have gaps, so a new table starts wherever the set of limits changes.
    """
    for _, run in groupby(points, key=_shape):
        yield _table(list(run))


def _shape(point: ResultPoint) -> tuple[object, ...]:
    return point.function, point.unit, point.range, *(getattr(point, name) is None for name in _LIMITS)


def _table(points: list[ResultPoint]) -> Element:
    unit = points[0].unit
    reference = node(
        "quantity",
        words("name", "Reference value"),
        numbers([point.nominal for point in points], unit),
        node(
            "measurementMetaData",
            _note("function", [points[0].function]),
            _note("range", [points[0].range]),
            _note("label", [point.label for point in points]),
        ),
        ref_type="basic_referenceValue",
    )
    measured = node(
        "quantity",
        words("name", "Measured value"),
        numbers([point.reading for point in points], unit),
        ref_type="basic_measuredValue",
    )
    uncertainties = [(point.uncertainty, point.k) for point in points]
    error = node(
        "quantity",
        words("name", "Measurement error"),
        numbers([point.error for point in points], unit, difference=True, uncertainties=uncertainties),
        node("measurementMetaData", _conformity(points)),
        ref_type="basic_measurementError",
    )
    ref_type = "basic_humidityRelative" if unit == HUMIDITY else ""
    return node("list", words("name", points[0].function), reference, measured, error, ref_type=ref_type)


def _note(name: str, texts: list[str]) -> Element:
    return node("metaData", words("declaration", *texts), ref_type=f"taratura_{name}")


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
