"""Writes a certificate as a Digital Calibration Certificate of schema 3.3.0."""

import re
from collections.abc import Iterator
from importlib import metadata

from lxml import etree

from formats.certificates import SCOPE_STATEMENT, CertificateContent, Item, Party
from formats.dcc.detail_writer import CONFORMITY
from formats.dcc.document import Element
from formats.dcc.elements import HUMIDITY, NAMESPACES, leaf, node, optional, required_name, words
from formats.dcc.result_writer import identification, measurement_results
from formats.dcc.units import non_si_name, si_companion, to_dsi
from metrology.numbers import decimal_text
from metrology.units import convert

SCHEMA_VERSION = "3.3.0"

_SCHEMA_INSTANCE = "http://www.w3.org/2001/XMLSchema-instance"
_UNKNOWN_COUNTRY = "ZZ"


def write_dcc(content: CertificateContent) -> bytes:
    """The certificate as UTF-8 XML. Values keep all their digits; only the PDF rounds."""
    administrative = node(
        "administrativeData",
        node("dccSoftware", node("software", words("name", "Taratura"), leaf("release", _release()))),
        _core_data(content),
        node("items", _item(content.instrument)),
        node("calibrationLaboratory", _contact("contact", content.laboratory)),
        node("respPersons", *_persons(content)),
        _contact("customer", content.customer or content.laboratory),
        node("statements", *_statements(content), *_unit_definitions(content)),
    )
    root = node("digitalCalibrationCertificate", administrative, measurement_results(content))
    address = NAMESPACES["dcc"]
    root.set(f"{{{_SCHEMA_INSTANCE}}}schemaLocation", f"{address} {address}/v{SCHEMA_VERSION}/dcc.xsd")
    root.set("schemaVersion", SCHEMA_VERSION)
    return etree.tostring(root, xml_declaration=True, encoding="UTF-8", pretty_print=True)


def _release() -> str:
    try:
        return metadata.version("taratura")
    except metadata.PackageNotFoundError:
        return "source"


def _country(party: Party) -> str:
    code = party.country.strip().upper()
    return code if re.fullmatch("[A-Z]{2}", code) else ""


def _core_data(content: CertificateContent) -> Element:
    replaced = leaf("replacedUniqueIdentifier", content.replaces)
    amendment = node("reportAmendedSubstituted", leaf("typeOfChange", "substituted"), replaced)
    return node(
        "coreData",
        leaf("countryCodeISO3166_1", _country(content.laboratory) or _UNKNOWN_COUNTRY),
        leaf("usedLangCodeISO639_1", "en"),
        leaf("mandatoryLangCodeISO639_1", "en"),
        leaf("uniqueIdentifier", content.number),
        optional("identifications", identification("calibrationLaboratory", content.seal, "Seal")),
        leaf("receiptDate", content.received_on),
        leaf("beginPerformanceDate", content.started_on or content.calibrated_on),
        leaf("endPerformanceDate", content.calibrated_on),
        leaf("performanceLocation", "other" if content.place else "laboratory"),
        leaf("issueDate", content.issued_on),
        None if replaced is None else amendment,
    )


def _item(item: Item) -> Element:
    release = leaf("release", item.firmware)
    firmware = node("software", words("name", "Firmware"), release, leaf("type", "firmware"))
    return node(
        "item",
        required_name(item.description, item.model, item.tag),
        None if release is None else node("installedSoftwares", firmware),
        optional("manufacturer", words("name", item.manufacturer)),
        leaf("model", item.model),
        node(
            "identifications",
            identification("manufacturer", item.serial, "Serial no.", ref_type="basic_serialNumber"),
            identification("owner", item.tag, "Asset tag"),
        ),
    )


def _contact(tag: str, party: Party) -> Element:
    lines = [words("further", line) for line in party.address.splitlines()]
    location = node("location", *lines, leaf("countryCode", _country(party)))
    return node(
        tag,
        required_name(party.name),
        leaf("eMail", party.email),
        leaf("phone", party.phone),
        location if len(location) else node("location", node("further")),
    )


def _persons(content: CertificateContent) -> Iterator[Element]:
    if signature := content.signature:
        yield node(
            "respPerson",
            node("person", required_name(signature.name)),
            words("description", f"{signature.meaning}, {signature.signed_at.isoformat(timespec='seconds')}"),
            leaf("mainSigner", "true"),
        )
    if content.performed_by:
        person = node("person", required_name(content.performed_by))
        yield node("respPerson", person, leaf("role", "Performed the calibration"))
    elif not content.signature:
        yield node("respPerson", node("person", words("name", content.laboratory.name)))


def _statements(content: CertificateContent) -> Iterator[Element]:
    yield node("statement", words("declaration", SCOPE_STATEMENT))
    rule = words("declaration", f"{content.rule_statement()} {content.risk_statement()}")
    if conformity := CONFORMITY.get(content.verdict or content.phases()[-1].verdict):
        title = words("name", "Decision rule and conformity")
        yield node("statement", title, rule, leaf("conformity", conformity), ref_type="basic_conformity")
    elif rule is not None:
        yield node("statement", words("name", "Decision rule"), rule)
    if content.due_on:
        declaration = words("declaration", "The item is due for recalibration by this date.")
        yield node("statement", declaration, leaf("date", content.due_on), ref_type="basic_recalibration")
    texts = {
        "Accreditation": content.issuer.accreditation,
        **content.reservations(),
        "Metrological traceability": content.traceability_statement(),
        "Place of calibration": content.place,
        "Adjustment": content.adjustment,
        "Reason for the amendment": content.replacement_reason,
        "Remarks": content.remarks,
    }
    for name, text in texts.items():
        if text:
            yield node("statement", words("name", name), words("declaration", text))


def _unit_definitions(content: CertificateContent) -> Iterator[Element]:
    units = set()
    for phase in content.phases():
        units |= {point.unit for point in phase.points} | {one.unit for one in phase.details.criteria}
        units |= {point.output.unit for point in phase.points if point.output}
    units |= {condition.unit for condition in content.conditions}
    for unit in sorted(units - {HUMIDITY}):
        if to_dsi(unit) is None:
            definition = leaf("nonSIDefinition", _definition(unit))
            yield node("statement", definition, leaf("nonSIUnit", non_si_name(unit)))


def _definition(unit: str) -> str:
    companion = si_companion(unit)
    if companion is None:
        return f"{unit} has no conversion to the SI. Its values are also given as plain numbers."
    factor = decimal_text(convert(1, unit, companion, difference=True))
    offset = convert(0, unit, companion)
    return f"1 {unit} = {factor} {companion}" + (
        f" as a difference, and 0 {unit} = {decimal_text(offset)} {companion}" if offset else ""
    )
