"""The table in which a check's or a certificate's points are typed."""

import re
from collections.abc import Sequence
from typing import Any

from calibration.admin.fields import parse_named, show_named
from core.admin.tables import Column, TableField

_DECIMAL = re.compile(r"[+-]?\d*[.,]\d+(?:[eE][+-]?\d+)?")


def parse_readings(text: str) -> list[str]:
    """Semicolons part readings. Spaces do only between decimals, as they also part thousands and units.

    >>> parse_readings("10.1 10.2; 9 mV"), parse_readings("10 000.5")
    (['10.1', '10.2', '9 mV'], ['10 000.5'])
    """
    readings = []
    for part in filter(None, map(str.strip, text.split(";"))):
        pieces = part.split()
        readings += pieces if all(map(_DECIMAL.fullmatch, pieces)) else [part]
    return readings


def _show_readings(readings: Sequence[Any]) -> str:
    return "; ".join(map(str, readings))


def points_field(*, stated: bool = False, **options: Any) -> TableField:
    """With `stated`, the uncertainty is among the columns that always show."""
    directions = [("rising", "Rising"), ("falling", "Falling")]
    columns = [
        Column("function", "Function", width=11),
        Column("nominal", "Nominal", width=10),
        Column("unit", "Unit", width=6),
        Column("readings", "Readings", width=24, parse=parse_readings, show=_show_readings, gathers=True),
        Column("uncertainty", "Uncertainty U", width=10, rare=not stated),
        Column("k", "k", width=4, rare=not stated),
        Column("range", "Range", width=6, rare=True),
        Column("tolerance", "Tolerance", width=12, rare=True),
        Column("lower", "Lower limit", width=9, rare=True),
        Column("upper", "Upper limit", width=9, rare=True),
        Column("standard", "Standard", rare=True),
        Column("conditions", "Conditions", width=16, parse=parse_named, show=show_named, rare=True),
        Column("direction", "Direction", choices=directions, rare=True),
        Column("label", "Label", rare=True),
    ]
    return TableField(columns, **options)
