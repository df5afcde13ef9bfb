"""Reads a root sum of squares, such as "Q[20 nm, 0.5e-6 L]", where L is the value."""

import re
from fractions import Fraction

from metrology.errors import InputError
from metrology.numbers import WRITTEN_NUMBER, parse_written_number, quoted
from metrology.tolerances.sums import read_term, unit_written_in
from metrology.tolerances.terms import Amount, Quadrature, Share, Term
from metrology.units import Quantity

_QUADRATURE = re.compile(r"±? ?Q ?\((.*)\) ?([^()]*)")
_SEPARATOR = re.compile(r" ?; ?| ?, ")
_TIMES_VALUE = re.compile(rf"((?>{WRITTEN_NUMBER})) ?(.*?)(?: ?[x×*·] ?| |(?<=\d))L")
# A larger bare factor is surely a coefficient whose units were left out, as in Q[20 nm, 0.5 L].
_LARGEST_FACTOR = Fraction(1, 20)


def read_quadrature(text: str, *, length_unit: str = "") -> Quadrature | None:
    """Read Q(a, b), its brackets already made round. None for text of another form."""
    match = _QUADRATURE.fullmatch(text)
    if match is None:
        return None
    parts = [part.strip() for part in _SEPARATOR.split(match[1])]
    if len(parts) < 2:
        raise InputError("Q takes two terms or more, as in Q[20 nm; 0.5e-6 L].", code="invalid_tolerance")
    shared_unit = match[2].strip() or (unit_written_in(parts[0]) if length_unit else "")
    return Quadrature(tuple(_term(part, shared_unit, length_unit) for part in parts))


def _term(text: str, shared_unit: str, length_unit: str) -> Term:
    match = _TIMES_VALUE.fullmatch(text)
    if match is None:
        return read_term(text, shared_unit, length_unit)
    factor, words = match.groups()
    if words:
        term = read_term(f"{factor} {words}", "", "")
        return read_term(f"{factor} L", words, length_unit) if isinstance(term, Amount) else term
    if shared_unit:
        return read_term(f"{factor} L", shared_unit, length_unit)
    share = parse_written_number(factor)
    if share > _LARGEST_FACTOR:
        raise InputError(
            f"Give {quoted(text)} its units, as in 0.5 µm/m·L, or write it in per cent.",
            code="ambiguous_tolerance",
        )
    shown = Quantity(share * 100, "%") if share >= Fraction(1, 10_000) else Quantity(share * 10**6, "ppm")
    return Share(shown, "reading", share)
