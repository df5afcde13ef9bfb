"""Reads a sum of terms, such as "(0.05 % of reading + 2 counts)"."""

import re
from fractions import Fraction

from metrology.errors import InputError
from metrology.numbers import WRITTEN_NUMBER, decimal_text, parse_written_number, quoted
from metrology.tolerances.terms import Amount, Basis, Digits, Formula, Rate, Share, Sum, Term
from metrology.units import Quantity, convert, convertible, parse_quantity, unit_symbol

_BASIS_WORDS: dict[Basis, str] = {
    "reading": (
        "|reading|rdg|rdgs|rdng|rd|read|output|setting|set|setpoint|value|measuredvalue|measurement|measured"
        "|mv|vm|vmw|mw|or|iv|indicatedvalue|indication|indicated|nominal|nominalvalue|load|appliedload"
        "|applied|appliedvalue|actual|actualvalue|rate|input|displayedvalue|vommesswert"
        "|indicatedreading|actualreading|setvalue|outputvalue"
    ),
    "range": (
        "range|rng|rge|fs|ofs|fsd|fsr|fso|fsv|fullscale|fullscaledeflection|fullscalerange|fullscaleoutput"
        "|fullscalevalue|fullrange|scale|measuringrange|url|ve|vew|ew|vomendwert|capacity|ratedcapacity"
        "|fullscalereading|ratedoutput"
    ),
    "span": "span|fss|fullspan|calibratedspan|fullscalespan",
}
_BASES = {word: basis for basis, words in _BASIS_WORDS.items() for word in words.split("|")}

_COEFFICIENT = re.compile(rf"({WRITTEN_NUMBER})(?:/({WRITTEN_NUMBER}))? ?(.*)", re.ASCII)
_SHARE = re.compile(r"(%|‰|ppm|ppb|per ?cent|pct) ?(.*)", re.IGNORECASE)
_OF = re.compile(r"^(?:of |[x×*·] ?)(?:the )?", re.IGNORECASE)
_DIGITS = re.compile(
    r"(?:d|(?:digit|dgt|dig|count|cnt|lsd|lsb|least significant digit|(?:scale )?division|div|graduation)s?"
    r"|cts)\.?",
    re.IGNORECASE,
)
_VARIABLE = re.compile(
    rf"(?:({WRITTEN_NUMBER}) ?[x×*·]? ?)?(L|\|[tT]\||t)(?: ?/ ?({WRITTEN_NUMBER}))?", re.ASCII
)
_BRACKETED = re.compile(r"\((.*)\) ?([^()+±]*)")
_PLUS = re.compile(r"(?<![\d.][eE])(?<!\^)(\+ ?±|[+±])")


def read_sum(text: str, *, signed: bool = False, shared_unit: str = "", length_unit: str = "") -> Sum:
    """Read terms joined by plus signs.

    A bare number takes the unit after the brackets, else `shared_unit`. `signed` says that a ± came before.
    """
    text = text.strip()
    bracketed = _BRACKETED.fullmatch(text)
    if bracketed and _is_balanced(bracketed[1]):
        text, shared_unit = bracketed[1].strip(), bracketed[2].strip() or shared_unit
        if bracketed[2].strip() and not any(map(_takes_a_unit, _PLUS.split(text)[::2])):
            # Nothing inside needs the unit, but it must not be some word that changes the meaning.
            unit_symbol(shared_unit)
    pieces = _PLUS.split(text)
    terms = tuple(read_term(piece.strip(), shared_unit, length_unit) for piece in pieces[::2])
    if "±" in pieces[1::2] and not signed and isinstance(terms[0], Amount):
        _refuse_value_with_tolerance(text, terms)
    _refuse_twins(text, terms)
    return Sum(terms)


def unit_written_in(text: str) -> str:
    """What follows the number of a single term, so that "+4/-2 Ω" can lend it to the other side."""
    match = _COEFFICIENT.fullmatch(text.strip())
    return match[3] if match and not _PLUS.search(text) else ""


def _is_balanced(text: str) -> bool:
    depth = 0
    for character in text:
        depth += (character == "(") - (character == ")")
        if depth < 0:
            return False
    return depth == 0


def _takes_a_unit(piece: str) -> bool:
    match = _COEFFICIENT.fullmatch(piece.strip())
    return bool(_VARIABLE.fullmatch(piece.strip()) or (match and not match[3]))


def _refuse_value_with_tolerance(text: str, terms: tuple[Term, ...]) -> None:
    if not all(isinstance(term, Digits) for term in terms[1:]):
        raise InputError(
            f"{quoted(text)} may be a value and its tolerance. Give the tolerance alone, or join by +.",
            code="ambiguous_tolerance",
        )


def _refuse_twins(text: str, terms: tuple[Term, ...]) -> None:
    """Refuse "0.0035 % + 0.0005 %", where a table's heading said that the second is of the range."""
    kinds = [term.quantity.unit for term in terms if isinstance(term, Share) and term.basis == "reading"]
    kinds += ["" for term in terms if isinstance(term, Amount) and not term.quantity.unit]
    if len(set(kinds)) < len(kinds):
        raise InputError(
            f"Say what each term of {quoted(text)} refers to, as in 0.1 % of reading + 0.02 % of range.",
            code="ambiguous_tolerance",
        )


def read_term(text: str, shared_unit: str, length_unit: str) -> Term:
    if text.startswith("(") and text.endswith(")"):
        text = text[1:-1].strip()
    variable = _VARIABLE.fullmatch(text)
    if variable and (shared_unit or "|" in text):
        return _formula(variable, shared_unit, length_unit)
    if text.upper() in ("LSD", "LSB"):
        return Digits(Fraction(1))
    match = _COEFFICIENT.fullmatch(text)
    if match is None:
        raise InputError(f"{quoted(text)} does not start with a number.", code="invalid_tolerance")
    value, words = _quotient(match[1], match[2]), match[3] or shared_unit
    if match[2] and not _is_common_fraction(match[1], match[2]):
        raise InputError(f"Give each side of {quoted(text)} a sign, as in +4/-2.", code="ambiguous_tolerance")
    if _DIGITS.fullmatch(words):
        return Digits(value)
    return _share(value, words) or _amount(value, words)


def _quotient(above: str | None, below: str | None) -> Fraction:
    divisor = parse_written_number(below or "1")
    if not divisor:
        raise InputError("It divides by zero.", code="invalid_tolerance")
    return parse_written_number(above or "1") / divisor


def _is_common_fraction(above: str, below: str) -> bool:
    """Tell 1/64 and 3/8 from two limits that lack their signs."""
    if not (above.isdigit() and below.isdigit()):
        return False
    return int(above) < int(below) and (above == "1" or int(below).bit_count() == 1)


def _share(value: Fraction, words: str) -> Term | None:
    match = _SHARE.fullmatch(words)
    if match:
        quantity, reference = Quantity(value, unit_symbol(match[1].lower())), match[2].strip("() ")
    elif _OF.match(words):
        quantity, reference = Quantity(value * 100, "%"), words
    else:
        return None
    of_what = _OF.sub("", reference)
    basis = _BASES.get(re.sub(r"[ .-]", "", of_what).lower())
    if basis:
        return Share(quantity, basis, quantity.to(""))
    if of_what != reference and of_what[:1].isdigit():
        whole = parse_quantity(of_what)
        return Amount(Quantity(whole.value * quantity.to(""), whole.unit))
    if of_what != reference:
        raise InputError(
            f"A share is of reading, range or span, not of {quoted(of_what)}.", code="invalid_tolerance"
        )
    return None


def _amount(value: Fraction, words: str) -> Term:
    if words[:1].isdigit() and not words.startswith("1/"):
        raise InputError("Two numbers stand side by side.", code="invalid_tolerance")
    quantity = Quantity(value, unit_symbol(words))
    above, slash, below = quantity.unit.partition("/")
    if slash and convertible(above, below, difference=True):
        return Rate(quantity, above, below)
    return Amount(quantity)


def _formula(match: re.Match[str], shared_unit: str, length_unit: str) -> Formula:
    coefficient = _quotient(match[1], match[3])
    if match[2] == "L":
        unit = unit_symbol(shared_unit)
        # Only L/K in micrometres has a settled meaning: L in millimetres (ISO 10360).
        variable_unit = length_unit or ("mm" if unit == "µm" and match[3] else "")
        if not variable_unit:
            raise InputError("Say what L is in, as in ', L in mm'.", code="ambiguous_tolerance")
        variable_unit = unit_symbol(variable_unit)
    else:
        unit = unit_symbol(shared_unit or "°C", temperature=True)
        variable_unit = "°F" if unit == "°F" else "°C"
    convert(1, unit, variable_unit, difference=True)
    factor = decimal_text(_quotient(match[1], None))
    divisor = f"{decimal_text(_quotient(match[3], None))} " if match[3] else ""
    text = f"{factor} {unit} per {divisor}{variable_unit} of reading"
    return Formula(text, coefficient, unit, variable_unit)
