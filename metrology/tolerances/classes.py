"""Accuracy classes as tolerances, such as "OIML E2" or "type K class 1"."""

import re
from abc import abstractmethod
from collections.abc import Collection
from dataclasses import dataclass
from fractions import Fraction

from metrology.errors import InputError
from metrology.methods.pipettes import pipette_limits
from metrology.numbers import decimal_text, quoted
from metrology.tolerances import class_tables as tables
from metrology.tolerances.forms import Limits, Tolerance
from metrology.tolerances.terms import Setting
from metrology.units import Quantity, convert, convertible, parse_quantity

_CLASS = r"(?:(?:accuracy |tolerance )?class )?"
_OIML = re.compile(rf"OIML(?: ?R ?(?:111|76)(?:-1)?)?,? {_CLASS}([\w-]+)(.*)", re.IGNORECASE)
_IN_SERVICE = re.compile(r"[,;]? ?\(?\bin[ -]service\)?", re.IGNORECASE)
_INTERVAL = re.compile(r"[,;]? \(?(?:with )?e ?= ?([^()]+)\)?")
_GAUGE_BLOCK = re.compile(r"(?:DIN )?(?:EN )?ISO ?3650,? (?:grade|class) (\w+)", re.IGNORECASE)
_PLATINUM = re.compile(
    rf"(?:DIN )?(?:IEC|EN) ?60751,? {_CLASS}(\w+)(?:,? \(?(?:(?:thin[ -])?(film)|wire[ -]?wound)\)?)?",
    re.IGNORECASE,
)
_PIPETTE = re.compile(
    r"(?:DIN )?(?:EN )?ISO ?8655(?:-2)?(?:,? (single[ _-]channel|multichannel|positive[ _-]displacement))?",
    re.IGNORECASE,
)
_THERMOCOUPLE = re.compile(r"(?:(?:IEC|EN) ?60584(?:-1)?,? )?type (\w),? class (\w+)", re.IGNORECASE)


class AccuracyClass(Tolerance):
    """A tolerance that a standard's table gives, the same either side."""

    @abstractmethod
    def permissible_error(self, nominal: Fraction, unit: str) -> Fraction:
        """The class's half-width, in `unit`. A size that the class does not have is refused."""

    def limits_at(self, setting: Setting) -> Limits:
        width = self.permissible_error(setting.nominal, setting.unit)
        return Limits(setting.nominal - width, setting.nominal + width)

    def _size(self, nominal: Fraction, unit: str, own_unit: str) -> Fraction:
        if not convertible(unit, own_unit):
            raise InputError(
                f"{self.understood_as} needs a value in a unit such as {own_unit}, not {unit or 'none'}.",
                code="incompatible_units",
            )
        return convert(nominal, unit, own_unit)

    def _no_such_size(self, nominal: Fraction, unit: str, sizes: str) -> InputError:
        message = f"{self.understood_as} has no limit at {Quantity(nominal, unit)}: {sizes}."
        return InputError(message, code="outside_class")


@dataclass(frozen=True)
class WeightClass(AccuracyClass):
    name: str

    @property
    def understood_as(self) -> str:
        return f"OIML R 111 class {self.name} (weights)"

    def permissible_error(self, nominal: Fraction, unit: str) -> Fraction:
        limits = tables.WEIGHTS[self.name]
        limit = limits.get(self._size(nominal, unit, "g"))
        if limit is None:
            span = f"from {decimal_text(min(limits))} g to {decimal_text(max(limits) / 1000)} kg"
            raise self._no_such_size(nominal, unit, f"its table has 1, 2 and 5 times a power of ten, {span}")
        return convert(limit, "mg", unit, difference=True)


@dataclass(frozen=True)
class WeighingClass(AccuracyClass):
    """The class of a scale or balance, whose limits are steps of its verification interval e."""

    name: str
    verification_interval: Quantity | None = None
    in_service: bool = False

    @property
    def understood_as(self) -> str:
        when = "in service" if self.in_service else "at verification"
        interval = f", e = {self.verification_interval}" if self.verification_interval else ""
        return f"OIML R 76 class {self.name} {when}{interval}"

    def permissible_error(self, nominal: Fraction, unit: str) -> Fraction:
        self._size(nominal, unit, "g")
        interval = self._interval(unit)
        for halves, most in enumerate(tables.WEIGHING_STEPS[self.name], start=1):
            if most is None or abs(nominal) <= most * interval:
                return halves * interval / (1 if self.in_service else 2)
        raise self._no_such_size(nominal, unit, f"it ends at {most} e")

    def _interval(self, unit: str) -> Fraction:
        stated = self.verification_interval
        if stated is None:
            raise InputError(
                f"Class {self.name} needs the verification interval, as in OIML {self.name} e = 0.1 g.",
                code="verification_interval_required",
            )
        if stated.value <= 0:
            raise InputError("The verification interval must be above zero.")
        return stated.to(unit, difference=True) if stated.unit else stated.value


@dataclass(frozen=True)
class GaugeBlockGrade(AccuracyClass):
    name: str

    @property
    def understood_as(self) -> str:
        return f"ISO 3650 grade {self.name} (gauge blocks)"

    def permissible_error(self, nominal: Fraction, unit: str) -> Fraction:
        length, limits = self._size(nominal, unit, "mm"), tables.GAUGE_BLOCKS[self.name]
        for up_to, limit in limits.items():
            if 0 < length <= up_to:
                return convert(limit, "µm", unit, difference=True)
        raise self._no_such_size(nominal, unit, f"its blocks are above 0 and up to {max(limits)} mm")


@dataclass(frozen=True)
class PipetteClass(AccuracyClass):
    """A piston pipette's systematic limit: that of its nominal volume, the range, at every setting."""

    kind: str

    @property
    def understood_as(self) -> str:
        return f"the systematic limit after ISO 8655-2 ({self.kind.replace('_', ' ')} pipettes)"

    def permissible_error(self, nominal: Fraction, unit: str) -> Fraction:
        return convert(pipette_limits(self._size(nominal, unit, "µL"), self.kind).systematic, "µL", unit)

    def limits_at(self, setting: Setting) -> Limits:
        width = self.permissible_error(setting.needed("range", "a pipette's limit"), setting.unit)
        return Limits(setting.nominal - width, setting.nominal + width)


class _SensorClass(AccuracyClass):
    @property
    @abstractmethod
    def band(self) -> tables.TemperatureBand: ...

    @abstractmethod
    def _kelvins(self, t: Fraction, fixed: Fraction, share: Fraction) -> Fraction: ...

    def permissible_error(self, nominal: Fraction, unit: str) -> Fraction:
        t, (low, high, fixed, share) = self._size(nominal, unit, "°C"), self.band
        if not low <= t <= high:
            raise self._no_such_size(nominal, unit, f"it holds from {low} to {high} °C")
        return convert(self._kelvins(t, Fraction(fixed), Fraction(share)), "°C", unit, difference=True)


@dataclass(frozen=True)
class PlatinumClass(_SensorClass):
    name: str
    film: bool = False
    """A film sensor keeps its class over a narrower range than a wire-wound one."""

    @property
    def understood_as(self) -> str:
        return f"IEC 60751 class {self.name} ({'film ' if self.film else ''}platinum thermometers)"

    @property
    def band(self) -> tables.TemperatureBand:
        band = tables.WIRE_WOUND_PLATINUM[self.name]
        low, high = tables.FILM_PLATINUM_RANGES[self.name]
        return band._replace(low=low, high=high) if self.film else band

    def _kelvins(self, t: Fraction, fixed: Fraction, share: Fraction) -> Fraction:
        return fixed + share * abs(t)


@dataclass(frozen=True)
class ThermocoupleClass(_SensorClass):
    type: str
    name: str

    @property
    def understood_as(self) -> str:
        return f"IEC 60584-1 class {self.name} (type {self.type} thermocouples)"

    @property
    def band(self) -> tables.TemperatureBand:
        return tables.THERMOCOUPLES[self.type, self.name]

    def _kelvins(self, t: Fraction, fixed: Fraction, share: Fraction) -> Fraction:
        if self.type in ("R", "S") and self.name == "1":
            return fixed + share * max(t - tables.NOBLE_CLASS_1_KNEE, Fraction(0))
        return max(fixed, share * abs(t))


def read_class(text: str) -> AccuracyClass | None:
    """The class that plain text names. None for text of another form."""
    if match := _OIML.fullmatch(text):
        return _oiml(match[1], match[2])
    if match := _GAUGE_BLOCK.fullmatch(text):
        return GaugeBlockGrade(_known(match[1], tables.GAUGE_BLOCKS, "grades"))
    if match := _PIPETTE.fullmatch(text):
        return PipetteClass(re.sub("[ -]", "_", (match[1] or "single_channel").lower()))
    if match := _PLATINUM.fullmatch(text):
        return PlatinumClass(_known(match[1], tables.WIRE_WOUND_PLATINUM, "classes"), film=bool(match[2]))
    if match := _THERMOCOUPLE.fullmatch(text):
        letter = _known(match[1], sorted({letter for letter, _ in tables.THERMOCOUPLES}), "types")
        classes = sorted(name for its_letter, name in tables.THERMOCOUPLES if its_letter == letter)
        return ThermocoupleClass(letter, _known(match[2], classes, f"classes of type {letter}"))
    return None


def _oiml(typed: str, rest: str) -> AccuracyClass:
    name = _known(typed, [*tables.WEIGHTS, *tables.WEIGHING_STEPS], "classes")
    if name in tables.WEIGHTS:
        if rest:
            raise InputError(f"{quoted(rest.strip())} does not apply to a weight.", code="invalid_tolerance")
        return WeightClass(name)
    rest, in_service = _IN_SERVICE.subn("", rest)
    interval = _INTERVAL.fullmatch(rest)
    if rest and not interval:
        raise InputError(f"Write it as in OIML {name} e = 0.1 g, in service.", code="invalid_tolerance")
    return WeighingClass(name, parse_quantity(interval[1]) if interval else None, bool(in_service))


def _known(typed: str, names: Collection[str], what: str) -> str:
    if typed.upper() not in names:
        raise InputError(f"The {what} are {', '.join(names)}, not {quoted(typed)}.", code="invalid_tolerance")
    return typed.upper()
