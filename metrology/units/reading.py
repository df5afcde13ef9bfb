"""Turns a typed unit into atoms of the spelling table, with their powers and a qualifier."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache, lru_cache

from metrology.errors import InputError
from metrology.numbers import quoted
from metrology.units import spellings
from metrology.units.spellings import Atom

MAX_UNIT_LENGTH = 60

_SUPERSCRIPT_DIGITS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺"
_FROM_SUPERSCRIPT = str.maketrans(_SUPERSCRIPT_DIGITS, "0123456789-+")
_TO_SUPERSCRIPT = str.maketrans("0123456789-+", _SUPERSCRIPT_DIGITS)
_SUPERSCRIPTS = re.compile(f"[{_SUPERSCRIPT_DIGITS}]+")
_LOOK_ALIKES = str.maketrans("º˚″”“′’−–—⋅∙•", '°°"""\'\'---···')
_VULGAR_FRACTION = re.compile(r"(?<=\d)(?=[¼-¾⅐-⅞])")
_JOINERS = re.compile(r"(?:[ .*·×]|-(?!\d))+")
_POWER = re.compile(r"(.*?[^\d^-])\^?(-?[1-9])")
_COMPOSITE = re.compile("[·²³]")
_OWN_UNIT = re.compile(r"\{[^{}]+\}")
_HARDNESS_WITH_LOAD = re.compile(r"(HV|HK|HBW) ?(\d[\d./]*)")
_QUALIFIER_FIRST = re.compile(r"(DC|AC) ?(\w+)", re.IGNORECASE)
_NO_UNIT = {"", "1", "-", "one", "ratio", "dimensionless", "unitless"}
_TEMPERATURE_LETTERS = {"C": "°C", "c": "°C", "F": "°F", "f": "°F"}


@dataclass(frozen=True)
class Unit:
    symbol: str
    factors: tuple[tuple[Atom, int], ...]
    qualifier: str = ""

    @property
    def atom(self) -> Atom | None:
        """The unit's only atom, unless it is a product, quotient or power."""
        if len(self.factors) == 1 and self.factors[0][1] == 1:
            return self.factors[0][0]
        return None


def plain_text(text: str) -> str:
    """Reduce typographic variants to one form, keeping exponents apart from digits.

    >>> plain_text("−2 × 10⁻⁶\\u00a0℃")
    '-2 × 10^-6 °C'
    """
    text = _SUPERSCRIPTS.sub(lambda run: "^" + run[0].translate(_FROM_SUPERSCRIPT), text)
    text = unicodedata.normalize("NFKC", _VULGAR_FRACTION.sub(" ", text).translate(_LOOK_ALIKES))
    return " ".join(text.replace("μ", "µ").replace("⁄", "/").replace("''", '"').split())


def read_unit(text: object, *, temperature: bool = False) -> Unit:
    if not isinstance(text, str) or len(text) > MAX_UNIT_LENGTH:
        raise _unknown(text)
    return _read_unit(text, temperature)


def superscript(power: object) -> str:
    return "" if power == 1 else str(power).translate(_TO_SUPERSCRIPT)


@lru_cache(maxsize=4096)
def _read_unit(typed: str, temperature: bool) -> Unit:
    text = plain_text(typed).replace("**", "^").replace(" per ", "/")
    if text.lower() in _NO_UNIT:
        return Unit("", ())
    if temperature:
        text = _TEMPERATURE_LETTERS.get(text, text)
    unit = _simple(text) or _qualified(text) or _compound(text)
    if unit is None:
        raise _unknown(typed)
    return unit


def _unknown(text: object) -> InputError:
    return InputError(
        f"Unknown unit {quoted(text)}. A unit of your own goes in braces, such as {{drops}}.",
        code="unknown_unit",
    )


def _simple(text: str) -> Unit | None:
    atom = _find_atom(text)
    return Unit(atom.symbol, ((atom, 1),)) if atom else None


def _find_atom(text: str) -> Atom | None:
    if _OWN_UNIT.fullmatch(text) and text.isprintable():
        return Atom(text, f"[{text}]")
    if hardness := _HARDNESS_WITH_LOAD.fullmatch(text):
        symbol = f"{hardness[1]} {hardness[2]}"
        return Atom(symbol, f"[{symbol}]")
    key = _key(spellings.CUSTOMARY.get(text, text))
    return _atoms_by_spelling().get(key) or _find_in_any_case(key)


def _find_in_any_case(key: str) -> Atom | None:
    """Find a unit, forgiving the wrong case wherever that cannot change the meaning."""
    candidates = _atoms_by_lower_case().get(key.lower(), set())
    if len(key) == 1 or key == "of" or not candidates:
        return None
    if not key.isupper() and not key.islower() and len(candidates) > 1:
        candidates = {atom for atom in candidates if atom.symbol[0] == key[0]} or candidates
    if len(candidates) > 1:
        readings = " or ".join(sorted(atom.symbol for atom in candidates))
        raise InputError(f"The unit {quoted(key)} is ambiguous: write {readings}.", code="ambiguous_unit")
    (atom,) = candidates
    # "Mg" and "Mm" are proper symbols for something a billion times the one in the table.
    return None if key[0] == "M" and atom.symbol == "m" + key[1:] and len(key) == 2 else atom


def _qualified(text: str) -> Unit | None:
    if first := _QUALIFIER_FIRST.fullmatch(text):
        text = f"{first[2]} {first[1]}"
    for qualifier, pattern, definitions in _qualifier_patterns():
        match = pattern.fullmatch(text)
        atom = _find_atom(match[1]) if match else None
        if atom and atom.definition in definitions:
            return Unit(_qualified_symbol(atom.symbol, qualifier), ((atom, 1),), qualifier)
    return None


def _qualified_symbol(symbol: str, qualifier: str) -> str:
    if qualifier in spellings.PRESSURE_QUALIFIERS:
        return symbol + qualifier[0] if symbol in ("psi", "bar", "mbar") else f"{symbol} {qualifier}"
    return symbol + qualifier


def _compound(text: str) -> Unit | None:
    above, *below = (part.strip() for part in text.split("/"))
    groups = [[] if below and above in ("", "1") else _product(above, bare=True)]
    groups += [_product(part, bare=False) for part in below]
    factors: list[tuple[Atom, int]] = []
    for position, group in enumerate(groups):
        if group is None:
            return None
        factors += [(atom, -power if position else power) for atom, power in group]
    if not all(_keeps_its_meaning(atom, power) for atom, power in factors):
        return None
    return Unit(_compound_symbol(factors), tuple(factors))


def _product(text: str, *, bare: bool) -> list[tuple[Atom, int]] | None:
    """Read factors. After a slash they need brackets, since W/m·K can be read two ways."""
    if atom := _find_atom(text):
        return [(atom, 1)]
    bracketed = text.startswith("(") and text.endswith(")")
    words = _key(text[1:-1] if bracketed else text).split("·")
    if len(words) > 1 and not bracketed and (not bare or _has_detached_prefix(text)):
        return None
    factors = []
    for word in words:
        raised = _POWER.fullmatch(word)
        name, power = (raised[1], int(raised[2])) if raised else (word, 1)
        atom = _find_atom(name)
        if atom is None:
            return None
        factors.append((atom, power))
    return factors


def _has_detached_prefix(text: str) -> bool:
    """Tell "m V" and "K Hz", which more likely start with a prefix than with metres or kelvins."""
    return text.startswith(("m ", "K ", "G ", "T ")) and text.replace(" ", "", 1) in _atoms_by_spelling()


def _keeps_its_meaning(atom: Atom, power: int) -> bool:
    """Whether a symbol can be written with this power.

    Symbols such as N·m and L/min would read differently under a power or after a slash.
    """
    if "/" in atom.symbol:
        return power == 1
    return abs(power) == 1 or not _COMPOSITE.search(atom.symbol)


def _compound_symbol(factors: list[tuple[Atom, int]]) -> str:
    def written(atom: Atom, power: int) -> str:
        return atom.symbol + superscript(abs(power))

    above = [written(atom, power) for atom, power in factors if power > 0]
    below = [written(atom, power) for atom, power in factors if power < 0]
    top = "·".join(above) or "1"
    if not below:
        return top
    bottom = "·".join(below)
    return f"{top}/({bottom})" if "·" in bottom else f"{top}/{bottom}"


def _key(text: str) -> str:
    return _JOINERS.sub("·", text.rstrip("."))


def _prefixed_spellings() -> Iterator[tuple[str, Atom]]:
    for symbol, (definition, prefixes, others) in spellings.PREFIXED.items():
        names = [symbol, *filter(None, others.split("|"))]
        base = Atom(symbol, definition)
        yield from ((name, base) for name in names)
        for prefix in prefixes.split():
            power, other_symbol, words = spellings.PREFIXES[prefix]
            atom = replace(base, symbol=prefix + symbol, scale=Fraction(10) ** power)
            for name in names:
                yield from ((start + name, atom) for start in (prefix, other_symbol) if start)
                if len(name) > 2:
                    yield from ((word + name, atom) for word in words.split())
                if symbol == "Ω":
                    yield from ((f"{start} {name}", atom) for start in (prefix, other_symbol) if start)


@cache
def _atoms_by_spelling() -> dict[str, Atom]:
    own = {Atom(symbol, f"[{symbol}]"): others for symbol, others in spellings.SELF_CONTAINED.items()}
    pairs = list(_prefixed_spellings())
    for atom, others in (spellings.PLAIN | own).items():
        pairs += [(name, atom) for name in (atom.symbol, *others.split("|")) if name]
    return {_key(plain_text(name)): atom for name, atom in pairs}


@cache
def _atoms_by_lower_case() -> dict[str, set[Atom]]:
    atoms = defaultdict(set)
    for key, atom in _atoms_by_spelling().items():
        atoms[key.lower()].add(atom)
    return dict(atoms)


@cache
def _qualifier_patterns() -> list[tuple[str, re.Pattern[str], set[str]]]:
    kinds = (
        (spellings.ELECTRICAL_QUALIFIERS, spellings.ELECTRICAL_DEFINITIONS),
        (spellings.PRESSURE_QUALIFIERS, spellings.PRESSURE_DEFINITIONS),
    )
    return [
        (qualifier, re.compile(rf"(.+?)[ _-]?(?:\((?:{names})\)|(?:{names})\.?)", re.IGNORECASE), definitions)
        for qualifiers, definitions in kinds
        for qualifier, names in qualifiers.items()
    ]
