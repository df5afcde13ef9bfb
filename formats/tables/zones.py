"""Time zones as users and loggers write them."""

import re
from datetime import UTC, timedelta, timezone, tzinfo
from functools import lru_cache
from zoneinfo import ZoneInfo

from metrology.errors import InputError

_OFFSET = re.compile(r"(?:UTC|GMT)?\s*([-+−])\s*(\d{1,2})(?::?([0-5]\d))?", re.IGNORECASE)
_HOURS_BY_ABBREVIATION = {
    "UTC": 0, "GMT": 0, "Z": 0, "WET": 0, "WEST": 1, "BST": 1, "CET": 1, "MEZ": 1, "CEST": 2, "MESZ": 2,
    "EET": 2, "EEST": 3, "EST": -5, "EDT": -4, "CDT": -5, "MST": -7, "MDT": -6, "PST": -8, "PDT": -7,
    "JST": 9, "AEST": 10, "AEDT": 11,
}  # fmt: skip
_ZONE_IN_TEXT = re.compile(
    r"(?:UTC|GMT)\s*[-+−]\s*\d{1,2}(?::?\d\d)?|(?<![\d:])[-+]\d\d:\d\d|\b[A-Z][a-z]+(?:/[A-Z][A-Za-z_]+)+"
    rf"|(?<![A-Za-z])(?:{'|'.join(name for name in _HOURS_BY_ABBREVIATION if name != 'Z')})(?![A-Za-z]| ?\d)"
)


@lru_cache(maxsize=256)
def fixed_offset(text: str) -> tzinfo | None:
    """Read `+02:00`, `GMT-5` or `CEST`. Abbreviations with several meanings (CST, IST) are not read."""
    if text.upper() in _HOURS_BY_ABBREVIATION:
        return timezone(timedelta(hours=_HOURS_BY_ABBREVIATION[text.upper()]))
    match = _OFFSET.fullmatch(text)
    if not match or int(match[2]) > 14:
        return None
    offset = timedelta(hours=int(match[2]), minutes=int(match[3] or 0))
    return timezone(offset if match[1] == "+" else -offset)


def parse_zone(text: str) -> tzinfo:
    """Read a zone's name, or else a fixed offset."""
    if text in ("", "UTC"):
        return UTC
    try:
        return ZoneInfo(text)
    except (KeyError, ValueError, OSError) as error:
        if offset := fixed_offset(text):
            return offset
        message = f"Unknown time zone “{text}”. Give a name such as Europe/Rome, or an offset such as +01:00."
        raise InputError(message, field="timezone") from error


def zone_named_in(text: str) -> tzinfo | None:
    """Find the zone in a heading such as `Date Time, GMT-05:00`."""
    for name in _ZONE_IN_TEXT.findall(re.sub(r"(?i)utc|gmt", lambda match: match[0].upper(), text)):
        try:
            return fixed_offset(name) or parse_zone(name)
        except InputError:
            continue
    return None
