"""What was read from a Digital Calibration Certificate. Measured values are exact decimal text."""

from dataclasses import asdict, dataclass
from datetime import date
from typing import Any

from formats.certificates import Condition, Party, Standard
from metrology.inspections import Inspection

VERDICTS = {
    "pass": "pass",
    "conditionalPass": "conditional_pass",
    "conditionalFail": "conditional_fail",
    "fail": "fail",
    "noPass": "no_pass",
    "noFail": "no_fail",
}

_NOT_IN_REQUESTS = ("error", "acceptance_lower", "acceptance_upper", "verdict", "item_names")


@dataclass(frozen=True, kw_only=True)
class DccPoint:
    """One result. All limits apply to the reading; `lower` and `upper` are only ever tolerance limits."""

    nominal: str
    reading: str
    error: str | None
    """None for an overload, whose reading is `OL`."""
    unit: str
    uncertainty: str | None = None
    k: str | None = None
    level: str | None = None
    lower: str | None = None
    upper: str | None = None
    acceptance_lower: str | None = None
    acceptance_upper: str | None = None
    verdict: str | None = None
    function: str | None = None
    range: str | None = None
    label: str | None = None
    judge: str | None = None
    single_readings: tuple[str, ...] = ()
    """Those behind `reading`, if the file has them."""
    item_names: tuple[str, ...] = ()
    """What the file calls the item that the result refers to: its identifications, then its name."""

    def to_mapping(self) -> dict[str, Any]:
        """Everything the file says of the point. What it does not say is null."""
        mapping = asdict(self, dict_factory=_plain)
        mapping["readings"] = mapping.pop("single_readings") or [self.reading]
        return mapping

    def to_request(self) -> dict[str, Any]:
        """The point as a check takes it: without the issuer's own error, acceptance limits and verdict."""
        left_out = ("reading", *_NOT_IN_REQUESTS)
        return {key: value for key, value in self.to_mapping().items() if value and key not in left_out}


@dataclass(frozen=True, kw_only=True)
class UnmappedQuantity:
    """A result that became part of no point. `key` or `name` identifies it in a mapping."""

    key: str
    name: str
    result: str
    ref_type: str
    unit: str
    count: int
    values: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class Identification:
    issuer: str
    value: str
    name: str


@dataclass(frozen=True, kw_only=True)
class DccItem:
    """A calibrated item. `tag` is the customer's or owner's number for it, and `serial` the maker's."""

    name: str
    manufacturer: str
    model: str
    tag: str
    serial: str
    identifications: tuple[Identification, ...]


@dataclass(frozen=True, kw_only=True)
class Dcc:
    """A certificate as read. `points` are its final results; `as_found` those before an adjustment."""

    number: str
    schema_version: str
    calibrated_on: date
    issued_on: date | None
    due_on: date | None
    replaces: str
    verdict: str | None
    laboratory: Party
    customer: Party | None
    items: tuple[DccItem, ...]
    conditions: tuple[Condition, ...]
    standards: tuple[Standard, ...]
    points: tuple[DccPoint, ...]
    as_found: tuple[DccPoint, ...]
    inspections: tuple[Inspection, ...]
    as_found_inspections: tuple[Inspection, ...]
    unmapped: tuple[UnmappedQuantity, ...]
    warnings: tuple[str, ...]

    def to_mapping(self) -> dict[str, Any]:
        """The JSON that a dry run of an import prints."""
        mapping = asdict(self, dict_factory=_plain)
        mapping["points"] = [point.to_mapping() for point in self.points]
        mapping["as_found"] = [point.to_mapping() for point in self.as_found]
        return mapping


def _plain(fields: list[tuple[str, Any]]) -> dict[str, Any]:
    return {name: _plain_value(value) for name, value in fields if name != "logo"}


def _plain_value(value: object) -> object:
    if isinstance(value, date):
        return value.isoformat()
    return list(value) if isinstance(value, tuple) else value
