"""Reads back what `detail_writer` puts in a DCC, so that no failure is lost on the way."""

from dataclasses import replace

from formats.dcc.columns import at_quantity
from formats.dcc.document import Element, text_at
from formats.dcc.series import read_series
from metrology.errors import InputError
from metrology.inspections import NOT_APPLICABLE, Inspection
from metrology.numbers import decimal_text

NOT_POINTS = ("taratura_inspection", "taratura_criterion")


def single_readings(measured: Element) -> list[Element]:
    """For each point of a table, the quantity that holds its single readings. Empty if it has none."""
    return measured.findall("measurementMetaData/metaData[@refType='taratura_readings']/data/quantity")


def values_in(quantity: Element, unit: str) -> tuple[str, ...]:
    with at_quantity(quantity):
        series = read_series(quantity)
        if series is None or not series.fits(len(series)):
            raise InputError("These are no readings.")
        entries = [series.convertible(index, unit) for index in range(len(series))]
        values = [one[0].value_in(unit, difference=False) if one else None for one in entries]
        if None in values:
            raise InputError(f"A reading is missing, or cannot be had in {unit}.")
    return tuple(decimal_text(value) for value in values if value is not None)


def read_inspections(root: Element) -> tuple[tuple[Inspection, ...], tuple[Inspection, ...]]:
    """The final inspections, and those as found. A judged criterion is one too, with the issuer's verdict."""
    final: list[Inspection] = []
    as_found: list[Inspection] = []
    for quantity in root.iterfind("measurementResults//quantity[@refType]"):
        if quantity.get("refType") in NOT_POINTS and (inspection := _inspection(quantity)):
            is_before = next(quantity.iterancestors("influenceCondition"), None) is not None
            (as_found if is_before else final).append(inspection)
    return _labelled_apart(final), _labelled_apart(as_found)


def _inspection(quantity: Element) -> Inspection | None:
    """Any word but pass is a failure."""
    said = {text_at(quantity, path) for path in ("noQuantity", "measurementMetaData/metaData/conformity")}
    if not (said := said - {""}):
        return None
    result = said.pop() if said in ({"pass"}, {NOT_APPLICABLE}) else "fail"
    note = text_at(quantity, "measurementMetaData/metaData[@refType='taratura_note']/declaration")
    if quantity.get("refType") == "taratura_criterion":
        with at_quantity(quantity):
            series = read_series(quantity)
        entry = series.members[-1][0] if series else None
        note = f"{entry.fields.get('value', '')} {entry.unit}".replace("NaN", "OL") if entry else ""
    return Inspection(text_at(quantity, "name") or "Inspection", result, note)


def _labelled_apart(inspections: list[Inspection]) -> tuple[Inspection, ...]:
    """A criterion may have had the label of an inspection, and a check needs one for each."""
    found: dict[str, Inspection] = {}
    for number, one in enumerate(inspections, start=1):
        label = one.label
        while label.casefold() in found:
            label = f"{label} ({number})"
        found[label.casefold()] = replace(one, label=label)
    return tuple(found.values())
