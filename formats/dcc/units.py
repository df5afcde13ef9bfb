"""D-SI unit expressions, such as `\\kilo\\metre\\hour\\tothe{-1}`, to lab symbols and back."""

import re
from collections import Counter
from functools import lru_cache

from metrology.errors import InputError
from metrology.units import convertible, unit_symbol


def _table(text: str) -> dict[str, str]:
    return dict(pair.split("=") for pair in text.split())


_PREFIXES = _table(
    "quecto=q ronto=r yocto=y zepto=z atto=a femto=f pico=p nano=n micro=µ milli=m centi=c deci=d deca=da "
    "hecto=h kilo=k mega=M giga=G tera=T peta=P exa=E zetta=Z yotta=Y ronna=R quetta=Q"
)
_PREFIXABLE = _table(
    "metre=m gram=g second=s ampere=A kelvin=K mole=mol candela=cd radian=rad steradian=sr hertz=Hz "
    "newton=N pascal=Pa joule=J watt=W coulomb=C volt=V farad=F ohm=Ω siemens=S weber=Wb tesla=T henry=H "
    "lumen=lm lux=lx becquerel=Bq gray=Gy sievert=Sv katal=kat litre=L electronvolt=eV"
)
_PLAIN = _table(
    "kilogram=kg one=1 degreecelsius=°C percent=% ppm=ppm minute=min hour=h day=d degree=° arcminute=arcmin "
    "arcsecond=arcsec tonne=t hectare=ha decibel=dB neper=Np dalton=Da"
)
_ALSO_READ = _table("meter=m liter=L celsius=°C bar=bar mmhg=mmHg angstrom=Å knot=knot bel=B")
_SYMBOLS = _PREFIXABLE | _PLAIN | _ALSO_READ

_NAMES = {
    prefix_symbol + symbol: f"\\{prefix}\\{name}"
    for prefix, prefix_symbol in _PREFIXES.items()
    for name, symbol in _PREFIXABLE.items()
} | {symbol: f"\\{name}" for name, symbol in (_PREFIXABLE | _PLAIN).items()}

# Exponents of kg, m, s and A. Joule is absent: its product may as well be a torque.
_DERIVED = {
    (1, 1, -2, 0): "N",
    (1, -1, -2, 0): "Pa",
    (1, 2, -2, 0): "N·m",
    (1, 2, -3, 0): "W",
    (1, 2, -3, -1): "V",
    (1, 2, -3, -2): "Ω",
    (-1, -2, 3, 2): "S",
    (-1, -2, 4, 2): "F",
    (1, 2, -2, -2): "H",
    (1, 2, -2, -1): "Wb",
    (1, 0, -2, -1): "T",
}
_BASE = ("kg", "m", "s", "A")

# A unit outside the SI is accompanied by the first of these that it converts to.
_COMPANIONS = (
    "K m kg s A V Ω Pa N N·m W Hz F H S T m² m³ m/s m/s² m³/s kg/s kg/m³ rad rad/s S/m Pa·s m²/s lx Gy Bq 1"
)

_SPACE = "␣"
_SUPERSCRIPTS, _DIGITS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-"
_TOKEN = re.compile(r"[\\/]+([a-z]+)(?:\{([-+]?\d{1,2})\})?")
_FACTOR = re.compile(r"([·/]?)([^·/\d^-]+)\^?(-?\d{1,2})?")


@lru_cache(maxsize=1024)
def from_dsi(expression: str) -> str:
    """The lab's symbol for a D-SI unit. What cannot be understood is kept as written.

    >>> from_dsi(r"\\degreeCelsius"), from_dsi("/kilogram"), from_dsi(r"\\milli\\volt")
    ('°C', 'kg', 'mV')
    """
    expression = expression.strip()
    powers = _powers("".join(expression.lower().split()))
    symbol = expression.removeprefix("|").replace(_SPACE, " ") if powers is None else _compose(powers)
    return _canonical(symbol)


def _canonical(symbol: str) -> str:
    try:
        return unit_symbol(symbol) or symbol
    except InputError:
        return symbol


def _powers(expression: str) -> Counter[str] | None:
    if not expression or _TOKEN.sub("", expression):
        return None
    factors: list[tuple[str, int]] = []
    prefix, sign = "", 1
    for name, exponent in _TOKEN.findall(expression):
        if name == "tothe" and exponent and factors:
            symbol, power = factors.pop()
            factors.append((symbol, power * int(exponent)))
        elif name == "per":
            sign = -1
        elif name in _PREFIXES and not prefix:
            prefix = _PREFIXES[name]
        elif name in _SYMBOLS and not exponent:
            factors.append((prefix + _SYMBOLS[name], sign))
            prefix = ""
        else:
            return None
    powers: Counter[str] = Counter()
    for symbol, power in factors:
        powers[symbol] += power
    return None if prefix or not factors else powers


def _compose(powers: Counter[str]) -> str:
    left = {symbol: power for symbol, power in powers.items() if power and symbol != "1"}
    derived = _DERIVED.get((powers["kg"], powers["m"], powers["s"], powers["A"]))
    if derived and set(left) <= set(_BASE):
        return derived
    above = "·".join(_raised(symbol, power) for symbol, power in left.items() if power > 0)
    below = "".join("/" + _raised(symbol, -power) for symbol, power in left.items() if power < 0)
    return (above or "1") + below


def _raised(symbol: str, power: int) -> str:
    return symbol if power == 1 else symbol + str(power).translate(str.maketrans(_DIGITS, _SUPERSCRIPTS))


@lru_cache(maxsize=1024)
def to_dsi(unit: str) -> str | None:
    """The D-SI expression of a unit, or None for one outside the SI.

    >>> print(to_dsi("kΩ"), to_dsi("m/s²"), to_dsi("psi"))
    \\kilo\\ohm \\metre\\second\\tothe{-2} None
    """
    symbol = _canonical(unit).translate(str.maketrans(_SUPERSCRIPTS, _DIGITS))
    if symbol in ("", "1"):
        return _NAMES["1"]
    symbol = re.sub("^1/", "/", symbol)
    if _FACTOR.sub("", symbol):
        return None
    expression = ""
    for operator, factor, exponent in _FACTOR.findall(symbol):
        if factor not in _NAMES:
            return None
        power = int(exponent or 1) * (-1 if operator == "/" else 1)
        expression += _NAMES[factor] + ("" if power == 1 else f"\\tothe{{{power}}}")
    # A symbol can look like a prefixed unit and be another; then the way back is not the same unit.
    return expression if same_kind(from_dsi(expression), unit) else None


def non_si_name(unit: str) -> str:
    """How a unit outside the SI is written: after a bar, and without spaces, which separate list items."""
    return "|" + _SPACE.join(unit.split())


def si_companion(unit: str) -> str | None:
    """The SI unit that stands beside `unit` in a hybrid, or None for a scale such as HRC."""
    return next((companion for companion in _COMPANIONS.split() if same_kind(unit, companion)), None)


def same_kind(source: str, target: str) -> bool:
    """Whether values convert. A unit that nobody knows still works against itself."""
    if source == target:
        return True
    # In D-SI, C and F are only ever coulomb and farad, where a lab's sheet may mean degrees.
    if {source, target} & {"C", "F"} and convertible(source, "K") and convertible(target, "K"):
        return False
    return convertible(source, target)
