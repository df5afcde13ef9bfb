"""What a user can say about a file when the file does not say it."""

import dataclasses
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Self

from formats.tables.zones import parse_zone
from metrology.errors import InputError

DATE_ORDERS = ("dmy", "mdy", "ymd")
DECIMAL_MARKS = (".", ",")
IGNORE = "ignore"


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """Answers to the questions a reader may ask. Empty means that the file must settle it.

    A refusal with the code `ambiguous` has the name of the option that settles it as its `field`.
    """

    dates: str = ""
    decimal: str = ""
    encoding: str = ""
    sheet: str = ""
    # The zone of times that carry no offset, and the lab's own, used when neither user nor file names one.
    timezone: str = ""
    default_timezone: str = "UTC"
    # The unit of a logger's temperatures, if the file states none.
    temperature_unit: str = ""
    # A heading or a column letter, and the field it holds or "ignore".
    columns: Mapping[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if name != "columns" and not isinstance(value, str):
                raise InputError(f"The option {name} must be text.", field=name)
        if self.dates not in ("", *DATE_ORDERS):
            raise InputError(f"The option dates must be one of {', '.join(DATE_ORDERS)}.", field="dates")
        if self.decimal not in ("", *DECIMAL_MARKS):
            raise InputError("The option decimal must be “.” or “,”.", field="decimal")
        if self.temperature_unit.upper() not in ("", "C", "°C", "F", "°F", "K"):
            raise InputError("The option temperature_unit must be °C, °F or K.", field="temperature_unit")
        _check_encoding(self.encoding)
        _check_columns(self.columns)
        for zone in (self.timezone, self.default_timezone):
            if zone:
                parse_zone(zone)

    @classmethod
    def from_mapping(cls, values: Mapping[str, Any]) -> Self:
        """Read options kept as JSON. None counts as not given."""
        known = [option.name for option in dataclasses.fields(cls)]
        for name in values:
            if name not in known:
                raise InputError(f"Unknown option “{name}”. Known: {', '.join(known)}.", field=name)
        return cls(**{name: value for name, value in values.items() if value is not None})

    def to_mapping(self) -> dict[str, Any]:
        return {**vars(self), "columns": dict(self.columns)}


def _check_encoding(name: str) -> None:
    try:
        "a".encode(name or "utf-8")
    except (LookupError, ValueError) as error:
        raise InputError(f"Unknown encoding “{name}”. Try one such as cp1250.", field="encoding") from error


def _check_columns(columns: object) -> None:
    if isinstance(columns, Mapping) and all(isinstance(text, str) for text in (*columns, *columns.values())):
        return
    raise InputError("The option columns must pair headings with field names.", field="columns")
