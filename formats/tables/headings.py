"""A heading taken apart: its name, and the unit or remarks that go with it."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

from formats.tables.words import key_of
from metrology.errors import InputError
from metrology.units import unit_symbol

_BRACKETS = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
_COVERAGE = re.compile(r"\bk\s*=\s*\d+(?:[.,]\d+)?", re.IGNORECASE)
_SIGN = re.compile(r"±|\+\s*/?\s*[-−]")
_TRAILING_NOTE = re.compile(r"\s+(?:in|en)\s+|\s*[,/]\s*|[\s_]+|(?=[°%])")
_WIDE_FORMS = re.compile("[\uff01-\uff5e℃℉]")
_DATE_FORMAT = re.compile(r"(?:([dmyjths])\1{1,3}\W?){2,6}", re.IGNORECASE)
_MAX_HEADING_LENGTH = 200


@dataclass(frozen=True)
class Heading:
    """A column's heading. `text` is as written, and `name` is without the notes."""

    text: str
    name: str
    notes: tuple[str, ...]

    def look_up(self, names: Mapping[str, str]) -> tuple[str, tuple[str, ...]]:
        """The meaning and notes of this heading. A unit may trail the name, as in `Reading in mm`."""
        if meaning := names.get(key_of(self.name)):
            return meaning, self.notes + (("%",) if "%" in self.name else ())
        for gap in reversed(list(_TRAILING_NOTE.finditer(self.name))):
            meaning = names.get(key_of(self.name[: gap.start()]))
            rest = without_sign(self.name[gap.end() :])
            if meaning and is_unit(rest):
                percent = "% " if "%" in self.name[: gap.start()] else ""
                return meaning, (percent + rest, *self.notes)
        return "", self.notes


@lru_cache(maxsize=4096)
def parse_heading(text: str) -> Heading:
    """Split a heading into its name and its notes.

    >>> parse_heading("U (mV, k=2)")
    Heading(text='U (mV, k=2)', name='U', notes=('k=2', 'mV'))
    """
    rest = " ".join(narrow(text[:_MAX_HEADING_LENGTH]).split())
    notes = _COVERAGE.findall(rest)
    rest = _COVERAGE.sub("", rest)
    for bracket in _BRACKETS.findall(rest):
        notes += [without_sign(note) for note in re.split(r";|,(?!\d)", bracket)]
    name = _BRACKETS.sub(" ", rest).strip(" ,:*")
    return Heading(text, name, tuple(note for note in notes if note))


def narrow(text: str) -> str:
    """Full-width letters and digits as ordinary ones. Superscripts and µ are left alone."""
    if text.isascii():
        return text
    return _WIDE_FORMS.sub(lambda match: unicodedata.normalize("NFKC", match[0]), text)


def without_sign(note: str) -> str:
    """`±mm` and `in mm` as `mm`. In `in Hg`, the first word is an inch."""
    bare = _SIGN.sub("", note).strip()
    return bare[3:] if bare.startswith(("in ", "en ")) and not is_unit(bare) else bare


@lru_cache(maxsize=4096)
def is_unit(text: str) -> bool:
    """Whether text is a unit, or a share such as `% FS`."""
    if not text or len(text) > 24 or (text[0].isdigit() and not text.startswith("1/")):
        return False
    if not any(letter.isalpha() or letter in "%°‰\"'" for letter in text):
        return False
    if text.startswith(("%", "°", "ppm", "digit", "count", "LSD")):
        return True
    try:
        unit_symbol(text)
    except InputError:
        return False
    return True


def is_note(cell: str) -> bool:
    """Whether a cell under a heading only qualifies it, as a row of units does."""
    heading = parse_heading(cell)
    name = without_sign(heading.name)
    if name in ("", "-", "–"):
        return not any(note.startswith("#") for note in heading.notes)
    return is_unit(name) or _DATE_FORMAT.fullmatch(name) is not None
