"""Tells which form a typed tolerance has. Text that could mean two things is refused."""

import re
from functools import lru_cache

from metrology.errors import InputError
from metrology.numbers import WRITTEN_NUMBER, decimal_text, parse_number, quoted
from metrology.tolerances.classes import read_class
from metrology.tolerances.forms import Bounds, Deviations, Symmetric, Tolerance
from metrology.tolerances.quadrature import read_quadrature
from metrology.tolerances.sums import read_sum, unit_written_in
from metrology.units import Quantity, parse_quantity
from metrology.units.reading import plain_text

MAX_TOLERANCE_LENGTH = 200


def _pattern(text: str) -> re.Pattern[str]:
    return re.compile(text, re.IGNORECASE)


_GREATER = "greater|larger|higher|bigger|more|greatest|largest"
_LESS = "lesser|less|smaller|lower|least|smallest"
_AT_MOST = r"≤|<|max(?:imum)?\b\.?:?|at most|up to|not more than|no more than|less than|below|nmt"
_AT_LEAST = r"≥|>|min(?:imum)?\b\.?:?|at least|not less than|no less than|more than|greater than|above|nlt"
_SIGNED = rf"[+-]? ?{WRITTEN_NUMBER}"

_REWRITES = (
    (_pattern(r"\+ ?/ ?-|\+-|-/\+|∓|plus or minus"), "±"),
    (_pattern(r"<=|=<|⩽|≦"), "≤"),
    (_pattern(r">=|=>|⩾|≧"), "≥"),
    (_pattern(r" plus "), " + "),
    (_pattern(r"^\[([^,;]+)(?:, |; ?)([^,;]+)\]"), r"\1 to \2"),
    (_pattern(r"^([^≤<]+?) ?[≤<] ?(?:x|reading|value) ?[≤<] ?"), r"\1 to "),
    (_pattern(r"(?<=[^\d ]),(?=\d)"), ", "),
    (_pattern(rf"\(({_GREATER}|{_LESS})\)$"), r"whichever is \1"),
    (_pattern(r"\["), "("),
    (_pattern(r"\]"), ")"),
    (_pattern(rf"^(?:{_AT_MOST}|within|better than) ?(?=±)"), ""),
    (_pattern(r"^(±.*) max(?:imum)?\.?$"), r"\1"),
)
_LENGTH_UNIT = _pattern(r"[,;]? \(?(?:where |with )?L (?:is )?in (\w+)\)?$")
_CLASS = _pattern(rf"(?:accuracy )?(?:class|klasse|classe|clase|cl\.?|kl\.?):? ?({WRITTEN_NUMBER})")
_WHICHEVER = _pattern(
    rf"(.+?)[,;]? \(?(?:which ?ever(?: is)?(?: the)? (?:({_GREATER})|{_LESS})|(w\.?i\.?g))\.?\)?"
)
_GREATER_OF = _pattern(rf"± ?(?:the )?(?:({_GREATER})|{_LESS}) of:? (.+)")
_FUNCTION = _pattern(r"± ?(?:(max)|min) ?\((.+(?:, |;).+)\)")
_ALTERNATIVES = _pattern(r",? or |,? and |, |; ?")
_UPPER = _pattern(rf"(?:{_AT_MOST}) ?({_SIGNED}.*)|({_SIGNED}.*?) ?(?:max(?:imum)?\.?|or less|or below)")
# "5 min" is five minutes, but "5 V min" is a least value.
_LOWER = _pattern(
    rf"(?:{_AT_LEAST}) ?({_SIGNED}.*)|({_SIGNED}.*?) ?(?:minimum|or more|or greater|or above)"
    rf"|((?>{_SIGNED}) ?\S*[^\s/]) (?<!arc )min\.?"
)
_BOTH_BOUNDS = _pattern(r",? and |[,;] | / | (?=[≤≥<>]|max\b|min\b\.? ?\d)")
_INTERVAL = _pattern(rf"(?:from )?({_SIGNED}.*?) ?(?: to | bis |\.{{2,3}}|(?<=[\d ])~) ?({_SIGNED}.*)")
_BETWEEN = _pattern(rf"between ({_SIGNED}.*?) and ({_SIGNED}.*)")
_DASHED = _pattern(rf"((?>{WRITTEN_NUMBER}) ?[^\d +±(/,;^-]*) ?- ?({WRITTEN_NUMBER}[^+±]*)")
_ZERO = r"0(?:[.,]0+)?(?![.,]?\d)"
_DEVIATIONS = re.compile(
    rf"([+-]|(?={_ZERO})) ?(\(.*\)|(?>{WRITTEN_NUMBER})[^+±()]*?)"
    rf"(?: ?[/,;] ?([+-]|(?={_ZERO}))| ?(?<!\^)([+-])) ?(\(.*|(?>{WRITTEN_NUMBER})[^+±]*)"
)


def parse_tolerance(text: object) -> Tolerance:
    """Read a tolerance. A bare per cent is of the reading, and a bare number is in the point's unit.

    >>> parse_tolerance("+/-0,5% + 2 dgt").understood_as
    '±(0.5 % of reading + 2 digits)'
    """
    if not isinstance(text, str):
        text = decimal_text(parse_number(text))
    if len(text) > MAX_TOLERANCE_LENGTH:
        raise InputError(
            f"A tolerance may have at most {MAX_TOLERANCE_LENGTH} characters.", code="invalid_tolerance"
        )
    return _parse(text)


@lru_cache(maxsize=4096)
def _parse(typed: str) -> Tolerance:
    text = plain_text(typed)
    for pattern, replacement in _REWRITES:
        text = pattern.sub(replacement, text)
    try:
        return read_class(text) or _bounds(text) or _interval(text) or _deviations(text) or _symmetric(text)
    except InputError as error:
        raise InputError(
            f"{quoted(typed)} is not understood as a tolerance. {error.message}", code=error.code
        ) from None


def _bounds(text: str) -> Bounds | None:
    parts = _BOTH_BOUNDS.split(text, maxsplit=1)
    if len(parts) == 2:
        for first, second in (parts, parts[::-1]):
            lower, upper = _bound(_LOWER, first), _bound(_UPPER, second)
            if lower and upper:
                return _between(lower, upper)
    if upper := _bound(_UPPER, text):
        return Bounds(None, _limit(upper))
    if lower := _bound(_LOWER, text):
        return Bounds(_limit(lower), None)
    return None


def _bound(pattern: re.Pattern[str], text: str) -> str:
    match = pattern.fullmatch(text)
    return next(filter(None, match.groups())) if match else ""


def _limit(text: str) -> Quantity:
    try:
        return parse_quantity(text)
    except InputError as error:
        hint = "A limit on the reading is a number and a unit; for a limit on the error, start with ±."
        raise InputError(f"{hint} {error.message}", code=error.code) from None


def _interval(text: str) -> Bounds | None:
    if match := _INTERVAL.fullmatch(text) or _BETWEEN.fullmatch(text):
        return _between(match[1], match[2])
    match = _DASHED.fullmatch(text)
    if match and _limit(match[1]).value == 0 and re.search(r" -\S", text):
        return None  # "0 -0.1" gives two deviations.
    return _between(match[1], match[2]) if match else None


def _between(lower_text: str, upper_text: str) -> Bounds:
    lower, upper = _limit(lower_text), _limit(upper_text)
    lower = Quantity(lower.value, lower.unit or upper.unit)
    upper = Quantity(upper.value, upper.unit or lower.unit)
    if lower.to(upper.unit) >= upper.value:
        raise InputError("The lower limit must come first, and be below the upper.", code="crossed_limits")
    return Bounds(lower, upper)


def _deviations(text: str) -> Deviations | None:
    outer_unit = ""
    if bracketed := re.fullmatch(r"\(([+-][^()]*)\) ?([^()]*)", text):
        text, outer_unit = bracketed.groups()
    match = _DEVIATIONS.fullmatch(text)
    if match is None:
        return None
    first_sign, first, second_sign, second = match[1], match[2], match[3] or match[4], match[5]
    if match[4] == "+" and first_sign != "-":
        return None  # With nothing between them, a plus sign adds.
    shared_unit = unit_written_in(second) or unit_written_in(first) or outer_unit
    sides = tuple(
        (-1 if sign == "-" else 1, read_sum(side, signed=True, shared_unit=shared_unit))
        for sign, side in ((first_sign, first), (second_sign, second))
    )
    if sides[0] == sides[1] or _is_all_zeros(text):
        raise InputError("Its two limits are the same.", code="crossed_limits")
    return Deviations(sides)


def _symmetric(text: str) -> Symmetric:
    if accuracy_class := _CLASS.fullmatch(text):
        text = f"{accuracy_class[1]} % of range"
    if text.startswith(("+", "-")):
        raise InputError("Give both deviations, as in +0.1/-0, or start with ±.", code="ambiguous_tolerance")
    length_unit = ""
    if stated := _LENGTH_UNIT.search(text):
        text, length_unit = text[: stated.start()], stated[1]
    parts, greater = _alternatives(text)
    sums = tuple(
        read_quadrature(part, length_unit=length_unit)
        or read_sum(part.removeprefix("±"), signed=part.startswith("±"), length_unit=length_unit)
        for part in parts
    )
    if _is_all_zeros(text):
        raise InputError("A tolerance must be above zero.", code="invalid_tolerance")
    return Symmetric(sums, greater)


def _alternatives(text: str) -> tuple[list[str], bool]:
    """Split "a or b, whichever is greater" into its parts, and tell whether the greater counts."""
    text = _without_brackets(text)
    signed = text if text.startswith("±") else f"±{text}"
    if match := _WHICHEVER.fullmatch(text):
        listed, greater = match[1], bool(match[2] or match[3])
    elif match := _GREATER_OF.fullmatch(signed) or _FUNCTION.fullmatch(signed):
        listed, greater = match[2], bool(match[1])
    elif re.search(r"\bor .*\d", text, re.IGNORECASE) and not re.search(r"% ?or \+", text, re.IGNORECASE):
        raise InputError("Add 'whichever is greater' or 'whichever is less'.", code="ambiguous_tolerance")
    else:
        return [text], True
    parts = _ALTERNATIVES.split(_without_brackets(listed))
    if len(parts) < 2:
        raise InputError("It names nothing to choose between.", code="invalid_tolerance")
    return parts, greater


def _without_brackets(text: str) -> str:
    """Drop one pair of brackets around the whole text."""
    match = re.fullmatch(r"(±?) ?\(((?:[^()]|\([^()]*\))*)\)", text)
    if match is None:
        return text
    inside = match[2].strip()
    return inside if inside.startswith("±") else match[1] + inside


def _is_all_zeros(text: str) -> bool:
    return not re.search(r"[1-9]|LS[DB]|\|t\|", text, re.IGNORECASE)
