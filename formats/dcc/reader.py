"""Reads a Digital Calibration Certificate of schema 2.x or 3.x."""

import re
from collections.abc import Mapping
from datetime import date

from formats.certificates import Party, Standard
from formats.dcc.columns import ROLES, Column, ColumnFinder
from formats.dcc.conditions import is_after, may_contain_results, read_conditions
from formats.dcc.details import NOT_POINTS, read_inspections
from formats.dcc.document import Element, parse_document, ref_types, text_at
from formats.dcc.points import TableReader, UnusableTableError
from formats.dcc.records import VERDICTS, Dcc, DccItem, DccPoint, Identification, UnmappedQuantity
from formats.dcc.series import MAX_POINTS
from metrology.errors import InputError

_VALUES_SHOWN = 20
_DATE = re.compile(r"(\d{4}-\d\d-\d\d)(?:[TZ+ -].*)?")
_AS_FOUND = re.compile(r"(?<![a-z])(as.?found|before.?(adjust|repair)|vor (der )?justage)", re.IGNORECASE)
_AS_LEFT = re.compile(r"(?<![a-z])(left|after|nach)", re.IGNORECASE)
_WORST_FIRST = ("fail", "noPass", "conditionalFail", "conditionalPass", "noFail", "pass")


def read_dcc(data: bytes, *, mapping: Mapping[str, str] | None = None) -> Dcc:
    """Read a DCC, or a PDF that embeds one.

    `mapping` gives a role from `ROLES` to quantities without a standard refType. It knows a quantity by
    its name in any language, its refType, its id, or the key (`#3`) under which `unmapped` lists it.
    """
    root = parse_document(data)
    core = root.find("administrativeData/coreData")
    number = text_at(core, "uniqueIdentifier")
    if not number:
        raise InputError("The DCC has no number (coreData/uniqueIdentifier).", field="number")
    calibrated_on = _date(core, "endPerformanceDate") or _date(core, "beginPerformanceDate")
    if calibrated_on is None:
        raise InputError("The DCC has no date (coreData/endPerformanceDate).", field="calibrated_on")
    results = _Results(root, mapping or {})
    inspections, as_found_inspections = read_inspections(root)
    return Dcc(
        number=number,
        schema_version=root.get("schemaVersion", "").strip(),
        calibrated_on=calibrated_on,
        issued_on=_date(core, "issueDate"),
        due_on=_due_date(root),
        replaces=text_at(core, "reportAmendedSubstituted/replacedUniqueIdentifier"),
        verdict=_verdict(root),
        laboratory=_party(root.find("administrativeData/calibrationLaboratory/contact")) or Party(name=""),
        customer=_party(root.find("administrativeData/customer")),
        items=tuple(_item(item) for item in root.iterfind("administrativeData/items//item")),
        conditions=read_conditions(root),
        standards=tuple(dict.fromkeys(map(_standard, root.iter("measuringEquipment")))),
        points=tuple(results.final or results.as_found),
        as_found=tuple(results.as_found if results.final else ()),
        inspections=inspections,
        as_found_inspections=as_found_inspections,
        unmapped=results.unmapped,
        warnings=tuple(results.warnings),
    )


class _Results:
    """The points of all measurement results, sorted into before and after an adjustment."""

    def __init__(self, root: Element, mapping: Mapping[str, str]) -> None:
        self._finder = ColumnFinder(mapping)
        self._used: set[Column] = set()
        self._count = 0
        self.final: list[DccPoint] = []
        self.as_found: list[DccPoint] = []
        self.warnings: list[str] = []
        for condition in root.iterfind("measurementResults/influenceConditions/influenceCondition"):
            if may_contain_results(condition) and not is_after(condition):
                self._read(condition, before=True)
        for measurement in root.iterfind("measurementResults/measurementResult"):
            self._read_measurement(measurement)
        self._finder.refuse_unused_mapping()
        left = [column for column in self._finder.columns if column not in self._used]
        left = [column for column in left if column.element.get("refType") not in NOT_POINTS]
        self.unmapped = tuple(_unmapped(column) for column in left if column.role != "ignore")
        self._advise()

    def _read_measurement(self, measurement: Element) -> None:
        conditions = [
            element for element in measurement.iter("influenceCondition") if may_contain_results(element)
        ]
        before = [condition for condition in conditions if not is_after(condition)]
        after = [condition for condition in conditions if is_after(condition)]
        for condition in before:
            self._read(condition, before=True)
        # A status with no figures of its own describes the results beside it.
        marked = any(text_at(part, "status") and part.find("data//quantity") is None for part in before)
        known = len(self.final)
        self._read(measurement, before=(marked and not after) or _is_named_as_found(measurement))
        if len(self.final) == known:
            for condition in after:
                self._read(condition, before=False)

    def _read(self, scope: Element, *, before: bool) -> None:
        for table in self._finder.tables(scope):
            reader = TableReader(table)
            self._count += reader.count
            if self._count > MAX_POINTS:
                raise InputError(f"The DCC has more than {MAX_POINTS:,} points.", code="too_large")
            try:
                points = reader.points()
            except UnusableTableError as error:
                self.warnings.append(str(error))
                continue
            results = (table.get("reading") or table["nominal"]).element.iterancestors("result")
            (self.as_found if before or any(map(_is_named_as_found, results)) else self.final).extend(points)
            self.warnings += reader.warnings
            self._used.update(table.values())

    def _advise(self) -> None:
        if self.as_found and not self.final:
            self.warnings.append("The only points are as found: none is from after an adjustment or repair.")
        if self.unmapped:
            names = "; ".join(f"{part.key} {part.name[:80]} [{part.unit}]" for part in self.unmapped[:10])
            self.warnings.append(
                f"These quantities are in no point: {names}{'…' if len(self.unmapped) > 10 else ''}. "
                f"To import them, map each to one of: {', '.join(ROLES)}. "
                "A point needs two of nominal, reading and error, in units of one kind."
            )
        elif not self.final and not self.as_found:
            self.warnings.append("The certificate holds no results that are real numbers.")


def _is_named_as_found(element: Element) -> bool:
    title = f"{element.get('refType', '')} {text_at(element, 'name')}"
    return bool(_AS_FOUND.search(title)) and not _AS_LEFT.search(title)


def _unmapped(column: Column) -> UnmappedQuantity:
    entries = column.series.members[-1]
    return UnmappedQuantity(
        key=column.key,
        name=column.name,
        result=column.result,
        ref_type=column.element.get("refType", ""),
        unit=entries[0].unit,
        count=len(entries),
        values=tuple(entry.fields.get("value", "") for entry in entries[:_VALUES_SHOWN]),
    )


def _date(parent: Element | None, path: str) -> date | None:
    text = text_at(parent, path)
    if not text:
        return None
    written = _DATE.fullmatch(text)
    try:
        return date.fromisoformat(written[1] if written else "")
    except ValueError:
        raise InputError(f"{path} is {text[:40]!r}, which is no date of the form 2026-03-31.") from None


def _due_date(root: Element) -> date | None:
    statements = root.iterfind("administrativeData/statements/statement")
    dates = [_date(statement, "date") for statement in statements if "recalibration" in ref_types(statement)]
    return min(filter(None, dates), default=None)


def _verdict(root: Element) -> str | None:
    stated = {text_at(element) for element in root.iterfind("administrativeData/statements/*/conformity")}
    return next((VERDICTS[word] for word in _WORST_FIRST if word in stated), None)


def _party(contact: Element | None) -> Party | None:
    name = text_at(contact, "name")
    if contact is None or not name:
        return None
    street, number, code, city, state = (
        text_at(contact, f"location/{tag}") for tag in ("street", "streetNo", "postCode", "city", "state")
    )
    lines = [f"{street} {number}".strip(), f"{code} {city}".strip(), state]
    further = [text_at(line) for line in contact.iterfind("location/further")]
    return Party(
        name=name,
        address="\n".join(filter(None, lines if any(lines) else further)),
        country=text_at(contact, "location/countryCode"),
        email=text_at(contact, "eMail"),
        phone=text_at(contact, "phone"),
    )


def _identifications(element: Element) -> tuple[Identification, ...]:
    return tuple(
        Identification(
            issuer=text_at(part, "issuer"),
            value=text_at(part, "value"),
            name=text_at(part, "name") or text_at(part, "description") or part.get("refType", ""),
        )
        for part in element.iterfind("identifications/identification")
    )


def _issued_by(identifications: tuple[Identification, ...], *issuers: str) -> str:
    return next((part.value for part in identifications if part.issuer in issuers), "")


def _serial(identifications: tuple[Identification, ...]) -> str:
    named = [part.value for part in identifications if re.search("seri(al|en)", part.name, re.IGNORECASE)]
    return named[0] if named else _issued_by(identifications, "manufacturer")


def _item(item: Element) -> DccItem:
    identifications = _identifications(item)
    return DccItem(
        name=text_at(item, "name"),
        manufacturer=text_at(item, "manufacturer/name") or text_at(item.getparent(), "manufacturer/name"),
        model=text_at(item, "model"),
        tag=_issued_by(identifications, "customer", "owner"),
        serial=_serial(identifications),
        identifications=identifications,
    )


def _standard(equipment: Element) -> Standard:
    identifications = _identifications(equipment)
    digest = text_at(equipment, "certificate/value").lower()
    is_sha256 = "256" in text_at(equipment, "certificate/procedure") and re.fullmatch("[0-9a-f]{64}", digest)
    return Standard(
        tag=_issued_by(identifications, "calibrationLaboratory", "owner"),
        description=text_at(equipment, "name"),
        serial=_serial(identifications),
        certificate=text_at(equipment, "certificate/referralID"),
        sha256=digest if is_sha256 else "",
    )
