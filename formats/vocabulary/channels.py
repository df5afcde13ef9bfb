"""The headings of a logger's export. Makers decorate them freely, so they are told by the words in them."""

import re

from formats.tables.headings import Heading, narrow
from formats.tables.words import key_of, plain, vocabulary

QUANTITIES = ("temperature", "humidity", "pressure", "shock", "illuminance")
FIELDS = ("date", "time", "zone", *QUANTITIES, "value", "unit", "sensor")

_NAMES = vocabulary(
    {
        "value": "reading, measurement, measured value, Messwert, Wert, valeur, valore, valor",
        "unit": "units, Einheit, unité, unità, unidad",
        "sensor": """sensor ID, sensor name, channel, probe, parameter, quantity, Kanal, capteur, sonde,
            sonda, canal""",
        "zone": "time zone, TZ, UTC offset, Zeitzone, fuseau horaire, fuso orario, zona horaria",
        "temperature": "T",
        "humidity": "H",
    }
)
_DATE = re.compile(r"\b(?:date|datum|data|fecha|datetime|timestamp|zeitstempel|horodatage|giorno|day)\b")
_TIME = re.compile(
    r"\b(?:time|zeit|uhrzeit|messzeit|zeitpunkt|heure|ora|orario|hora|utc|recorded at|created at)\b"
)
_NOT_MEASURED = re.compile(
    r"dew|taupunkt|rosee|rugiada|rocio|wet ?bulb|heat index|alarm|limit|grenz|thresh|set ?point|batt|elapsed"
    r"|duration|zone|absolute hum|\babs\b|g/m|\bmkt\b|status|\bunits?\b|offset|delta|vpd|interval"
)
_WORDS = {
    "temperature": re.compile(r"\btemp(?!s|o\b)|temperatur|celsius|fahrenheit|thermocouple"),
    "humidity": re.compile(r"\bhum(?:\b|i|ed)|feucht|umidit|\b(?:rh|rf|hr|ur)\b"),
    "pressure": re.compile(r"\bpres(?:s|ion|\b)|druck|\bbaro"),
    "shock": re.compile(r"shock|schock|acceler|beschleunig"),
    "illuminance": re.compile(r"illumin|\blight\b"),
}
_UNITS = {
    "°C": ("temperature", r"[°º˚] ?c\b|\bdeg\w*\.? ?c\b|celsius|\bo?c\b"),
    "°F": ("temperature", r"[°º˚] ?f\b|\bdeg\w*\.? ?f\b|fahrenheit|\bf\b"),
    "%RH": ("humidity", r"% ?(?:r\.? ?[hf]|h\.?r|u\.?r)\b|\brh ?%"),
    "K": ("temperature", r"kelvin|(?<!type )\bk\b(?![- ]type)"),
    **{
        unit: ("pressure", rf"\b{unit.lower()}\b")
        for unit in ("hPa", "kPa", "Pa", "mbar", "bar", "psi", "inHg", "mmHg")
    },
    "lx": ("illuminance", r"\b(?:lux|lx)\b"),
    "g": ("shock", r"\bg\b"),
}
_UNIT_PATTERNS = {unit: re.compile(pattern) for unit, (_, pattern) in _UNITS.items()}
_LETTER_ALONE = re.compile(r"\b[cfkg]\b")


def _words_of(text: str) -> str:
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z]|[CF]\b)|_|(?<=[A-Za-z])(?=\d)", " ", narrow(text[:200]))
    return plain(spaced.replace("º", "°").replace("˚", "°"))


def unit_in(text: str, quantity: str = "") -> tuple[str, str]:
    """The quantity and unit that text names. `C` or `K` counts only at the end or in brackets.

    >>> unit_in("Temp, °F (LGR S/N: 1)"), unit_in("Room C humidity", "humidity")
    (('temperature', '°F'), ('', ''))
    """
    words = _words_of(text)
    for unit, pattern in _UNIT_PATTERNS.items():
        for match in pattern.finditer(words):
            placed = re.match(r"\s*(?:[)\]]|$)", words[match.end() :])
            if quantity in ("", _UNITS[unit][0]) and (placed or not _LETTER_ALONE.fullmatch(match[0])):
                return _UNITS[unit][0], unit
    return "", ""


def quantity_in(text: str) -> str:
    """The influence quantity that text names, by word or else by an unmistakable unit."""
    words = _words_of(text)
    if _NOT_MEASURED.search(words):
        return ""
    by_word = [quantity for quantity, pattern in _WORDS.items() if pattern.search(words)]
    if len(by_word) == 1:
        return by_word[0]
    quantity, unit = unit_in(text)
    lettered = unit in ("K", "g") or (unit in ("°C", "°F") and not re.search(r"°|deg|[(\[]", words))
    return "" if lettered else quantity


def recognise_channel(heading: Heading) -> tuple[str, tuple[str, ...]]:
    if field := _NAMES.get(key_of(heading.name)):
        return quantity_in(heading.text) or field, heading.notes
    words = _words_of(heading.name)
    if not _NOT_MEASURED.search(words) and not quantity_in(heading.name):
        if _DATE.search(words):
            return "date", heading.notes
        if _TIME.search(words):
            return "time", heading.notes
    return quantity_in(heading.text), heading.notes
