"""The tables in which diagrams and conditions are typed."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from core.admin.tables import Column, TableField

_RANGE = re.compile(r"(?:from\s+)?(.+?)\s+to\s+(.+)")


def parse_named(text: str, *, example: str = "frequency: 1 kHz") -> dict[str, str]:
    """Read named values from one cell.

    >>> parse_named("frequency: 1 kHz; temperature: 23")
    {'frequency': '1 kHz', 'temperature': '23'}
    """
    named = {}
    for part in filter(str.strip, text.split(";")):
        name, _, value = (piece.strip() for piece in part.rpartition(":"))
        if not (name and value) or name in named:
            raise ValueError(f"Name each quantity once, as in “{example}”, with ; between them.")
        named[name] = value
    return named


def show_named(named: Mapping[str, Any]) -> str:
    return "; ".join(f"{name}: {value}" for name, value in named.items())


def parse_usage(text: str) -> dict[str, list[str | None]]:
    """Read usage ranges from one cell.

    >>> parse_usage("temperature: 18 to 28; humidity: up to 80; frequency: from 10")
    {'temperature': ['18', '28'], 'humidity': [None, '80'], 'frequency': ['10', None]}
    """
    return {name: _ends(ends) for name, ends in parse_named(text, example="temperature: 18 to 28").items()}


def show_usage(usage: Mapping[str, Sequence[Any]]) -> str:
    return show_named({name: _range_text(*ends) for name, ends in usage.items()})


def _ends(text: str) -> list[str | None]:
    if both := _RANGE.fullmatch(text):
        return [None if both[1] == "up" else both[1], both[2]]
    if text.startswith("from "):
        return [text.removeprefix("from "), None]
    raise ValueError("Write a range as “18 to 28”, “from 18” or “up to 28”.")


def _range_text(low: Any, high: Any) -> str:
    if high in (None, ""):
        return f"from {low}"
    return f"{'up' if low in (None, '') else low} to {high}"


JUDGE_CHOICES = [("mean", "The mean"), ("each", "Each reading")]
ROW_COLUMNS = (
    Column("function", "Function", "DCV", 9),
    Column("unit", "Unit", "V", 6),
    Column("from", "From", "-12", 7),
    Column("to", "To", "12", 7),
    Column("tolerance", "Tolerance", "0.0035 % rdg + 0.0005 % rng", 27),
    Column("range", "Range", "10", 6),
    Column("resolution", "Resolution", "0.00001", 9),
    Column("within", "Holds for", "12 months", 11),
    Column("usage", "Usage ranges", "temperature: 18 to 28", 21, parse=parse_usage, show=show_usage),
    Column("k", "k", width=4, rare=True),
    Column("level", "Level", width=6, rare=True),
    Column("span", "Span", width=6, rare=True),
    Column("stability", "Stability", width=8, rare=True),
    Column("member", "Member of a set", "2 g*", width=8, rare=True),
    Column("judge", "Judged", choices=JUDGE_CHOICES, rare=True),
)
CORRECTION_COLUMNS = (
    Column("function", "Function"),
    Column("range", "Range"),
    Column("unit", "Unit"),
    Column("at", "Marked or indicated value"),
    Column("correction", "Correction"),
    Column("standard_uncertainty", "Standard uncertainty"),
    Column("member", "Member of a set", rare=True),
    Column("conditions", "Setting", "frequency: 50 Hz", parse=parse_named, show=show_named, rare=True),
)


def diagram_field(**options: Any) -> TableField:
    help_text = (
        "Unit, From, To and Tolerance are needed. Write the tolerance as the data sheet does: “% rng” "
        "refers to Range. With no k or level, the band is a guaranteed limit. For a weight or a resistor, "
        "From and To are both its nominal value, and a set has a row for each member. Under “More columns”, "
        "name members of equal value, or choose to judge each reading and not the mean."
    )
    return TableField(ROW_COLUMNS, **{"label": "Rows", "help_text": help_text, **options})


def corrections_field() -> TableField:
    return TableField(CORRECTION_COLUMNS, help_text="The true value is the marked value plus the correction.")
