"""What a user can say about an import."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any

from django.conf import settings

from formats.options import ReadOptions

_OF_TABLES = ("dates", "decimal", "encoding", "sheet", "timezone", "temperature_unit", "columns")
_TABLE = ("dates", "decimal", "encoding", "sheet", "timezone", "skip_bad_rows")
OPTIONS_OF_KIND = {
    "register": _TABLE,
    "history": _TABLE,
    "sheet": ("instrument", "performed_at", "phase", "standards", "rule", "procedure", *_TABLE),
    "log": ("instrument", "location", "state", "temperature_unit", *_TABLE),
    "certificate": ("instrument", "laboratory", "tolerance", "without_results"),
}


def _option(help_text: str, *, default: object = "", choices: tuple[str, ...] = ()) -> Any:
    return field(default=default, metadata={"help": help_text, "choices": choices})


@dataclass(frozen=True, kw_only=True)
class ImportOptions:
    """What a user can say about a file to import.

    Commands, forms and the API are all built from these fields. Empty means that the file must say.
    """

    instrument: str = _option("The tag of the instrument, if the file does not name it.")
    location: str = _option("Where the logger stood. Its readings hold for all that was there.")
    state: str = _option("Whether the instrument was in use or stored.", choices=("in_use", "stored"))
    performed_at: str = _option("When the check was made, as 2026-03-14 or 2026-03-14T09:30.")
    phase: str = _option("Of readings whose phase the sheet does not tell.", choices=("as_found", "as_left"))
    standards: str = _option("The tags of the standards used, with commas between.")
    rule: str = _option("The decision rule, in place of the instrument's.")
    procedure: str = _option(
        "The name of the procedure followed, or none. By default, one with these points."
    )
    laboratory: str = _option("The issuing laboratory as it is named here, if the file names it otherwise.")
    tolerance: str = _option("For points that state none, in place of the diagram's, such as ±0.2 K.")
    without_results: bool = _option("Enter the certificate without deciding its results.", default=False)
    dates: str = _option("The order of day, month and year.", choices=("dmy", "mdy", "ymd"))
    decimal: str = _option("The decimal mark.", choices=(".", ","))
    encoding: str = _option("The code page of a text file, such as cp1250.")
    sheet: str = _option("The worksheet to read.")
    timezone: str = _option("The zone of times that carry no offset, such as Europe/Rome or +01:00.")
    temperature_unit: str = _option("°C, °F or K, if the file does not say.")
    skip_bad_rows: bool = _option("Import the good rows even if others are rejected.", default=False)
    columns: Mapping[str, str] = field(default_factory=dict)
    """A heading or column letter, and the field it holds. For a certificate, a quantity and its role."""

    def for_tables(self) -> ReadOptions:
        answers = {name: getattr(self, name) for name in _OF_TABLES}
        return ReadOptions(**answers, default_timezone=settings.TIME_ZONE)


OPTIONS = {option.name: option for option in fields(ImportOptions) if option.metadata}
