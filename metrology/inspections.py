"""Inspections: what a person finds without measuring, such as jaws free of burrs or a go/no-go result."""

from dataclasses import asdict, dataclass

from metrology.calculators.fields import choice, list_of
from metrology.entries import read_entry
from metrology.errors import InputError, in_field

INSPECTION_FIELDS = ("label", "result", "note")
NOT_APPLICABLE = "not_applicable"
RESULTS = ("pass", "fail", NOT_APPLICABLE)
MAX_INSPECTIONS = 1000


@dataclass(frozen=True)
class Inspection:
    label: str
    result: str = ""
    """Empty until it has been made."""
    note: str = ""

    @property
    def verdict(self) -> str | None:
        return self.result if self.result in ("pass", "fail") else None

    def to_mapping(self) -> dict[str, str]:
        return asdict(self)


def parse_inspections(given: object) -> list[Inspection]:
    """Read a list of inspections. Each needs a label of its own, by which a failure is checked again."""
    inspections = list_of(_inspection, least=0, most=MAX_INSPECTIONS)(given)
    labels = [one.label.casefold() for one in inspections]
    for index, label in enumerate(labels):
        if label in labels[:index]:
            raise InputError("Another inspection has this label.", field=f"{index}.label")
    return list(inspections)


def _inspection(given: object) -> Inspection:
    entry = read_entry(given, INSPECTION_FIELDS)
    if not (label := str(entry.get("label", "")).strip()):
        raise InputError("This field is required.", code="required", field="label")
    with in_field("result"):
        result = choice(RESULTS)(entry["result"]) if "result" in entry else ""
    return Inspection(label, result, str(entry.get("note", "")))
