"""A balance's errors of indication, its uncertainty in use and its minimum weight."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from metrology.calculators.fields import (
    Fields,
    Reader,
    choice,
    known_unit,
    list_of,
    mapping_of,
    not_negative,
    number,
    probability,
    text,
)
from metrology.entries import value_in
from metrology.errors import InputError, in_field
from metrology.methods.balances import (
    BUOYANCY_METHODS,
    DEFAULT_DRIFT_FACTOR,
    Balance,
    Buoyancy,
    Eccentricity,
    LoadResult,
    Repeatability,
    Weight,
    calibrate_load,
)
from metrology.methods.weighing import uncertainty_in_use, usp_minimum_weight
from metrology.numbers import decimal_text, optional_text, quoted
from metrology.tolerances import parse_tolerance
from metrology.units import convertible, parse_quantity

_KEYS = (
    *("unit", "capacity", "resolution", "repeatability", "eccentricity"),
    *("weights", "drift_factor", "buoyancy", "points", "in_use"),
)
_IN_USE_KEYS = ("temperature_coefficient", "temperature_range", "requirement", "safety_factor")
_MAX_ENTRIES = 1000
_USUAL_WEIGHINGS = 5
_MAX_TEMPERATURE_RANGE = 100


@dataclass(frozen=True)
class InUse:
    """How the balance is used, and how well it must weigh."""

    temperature_coefficient: float
    temperature_range: float
    requirement: float | None
    safety_factor: float


def calculate(request: Mapping[str, Any]) -> dict[str, Any]:
    fields = Fields(request, known=_KEYS)
    unit = fields.optional("unit", _mass_unit, "g")
    balance = Balance(
        capacity=fields.required("capacity", _size(unit)),
        resolution=fields.required("resolution", _size(unit)),
        repeatability=fields.required("repeatability", lambda given: Repeatability.of(_masses(unit)(given))),
        eccentricity=fields.optional("eccentricity", lambda given: _eccentricity(given, unit), None),
    )
    results = _results(fields, balance, unit)
    use = fields.optional("in_use", read_in_use, None)
    with in_field("in_use"):
        figures = balance_figures(balance, results, use)
    return {"unit": unit, "points": [_written(result) for result in results], **figures}


def balance_figures(balance: Balance, results: Sequence[LoadResult], use: InUse | None) -> dict[str, Any]:
    """All that is said of the balance as a whole."""
    warnings = list(_cautions(balance))
    return {
        "standard_deviation": decimal_text(balance.repeatability.standard_deviation),
        "eccentricity": optional_text(balance.eccentricity.difference if balance.eccentricity else None),
        **(_in_use(use, balance, results, warnings) if use else {"in_use": None, "minimum_weight": None}),
        "usp_minimum_weight": optional_text(usp_minimum_weight(balance)),
        "warnings": warnings,
    }


def _results(fields: Fields, balance: Balance, unit: str) -> list[LoadResult]:
    weights = fields.optional("weights", mapping_of(lambda given: _weight(given, unit)), {})
    buoyancy = fields.optional("buoyancy", read_buoyancy, Buoyancy())
    drift_factor = fields.optional("drift_factor", not_negative, DEFAULT_DRIFT_FACTOR)

    def result(given: object) -> LoadResult:
        point = Fields(given, known=("weights", "indication"))
        load = point.required("weights", lambda names: _load(names, weights, balance.capacity))
        indication = point.required("indication", _mass(unit))
        return calibrate_load(balance, load, indication, buoyancy=buoyancy, drift_factor=drift_factor)

    return fields.optional("points", list_of(result, most=_MAX_ENTRIES), [])


def _load(given: object, weights: Mapping[str, Weight], capacity: Fraction) -> list[Weight]:
    names = list_of(text, most=_MAX_ENTRIES)(given)
    for index, name in enumerate(names):
        if name not in weights:
            raise InputError(f"{quoted(name)} is not among the weights.", field=str(index))
        if name in names[:index]:
            raise InputError(f"The weight {quoted(name)} is used twice in one load.", field=str(index))
    load = [weights[name] for name in names]
    if (total := sum(weight.nominal for weight in load)) > capacity:
        raise InputError(f"The load of {decimal_text(total)} is over the capacity, {decimal_text(capacity)}.")
    return load


def _weight(given: object, unit: str) -> Weight:
    fields = Fields(given, known=("nominal", "correction", "U", "mpe"))
    nominal = fields.required("nominal", _size(unit))
    return Weight(
        nominal=nominal,
        correction=fields.optional("correction", _mass(unit), Fraction(0)),
        expanded=fields.required("U", _size(unit)),
        mpe=fields.required("mpe", lambda mpe: parse_tolerance(mpe).half_width(nominal=nominal, unit=unit)),
    )


def _eccentricity(given: object, unit: str) -> Eccentricity:
    fields = Fields(given, known=("load", "readings"))
    return Eccentricity.of(fields.required("load", _mass(unit)), fields.required("readings", _masses(unit)))


def read_buoyancy(given: object) -> Buoyancy:
    stated = {"method": given} if isinstance(given, str) else given
    fields = Fields(stated, known=("method", "temperature_range"))
    method = fields.required("method", choice(BUOYANCY_METHODS))
    if method == "room":
        return Buoyancy(method, fields.required("temperature_range", _temperature_range))
    fields.optional("temperature_range", _temperature_range, None)
    return Buoyancy(method)


def read_in_use(given: object) -> InUse:
    fields = Fields(given, known=_IN_USE_KEYS)
    if "requirement" not in fields:
        fields.refuse("safety_factor", because="without a requirement")
    return InUse(
        fields.required("temperature_coefficient", number),
        fields.required("temperature_range", _temperature_range),
        fields.optional("requirement", lambda share: probability(parse_quantity(share).to("")), None),
        fields.optional("safety_factor", _safety_factor, 1.0),
    )


def _in_use(
    use: InUse, balance: Balance, results: Sequence[LoadResult], warnings: list[str]
) -> dict[str, Any]:
    found = uncertainty_in_use(
        balance,
        results,
        temperature_coefficient=use.temperature_coefficient,
        temperature_range=use.temperature_range,
    )
    least = found.minimum_weight(use.requirement, use.safety_factor) if use.requirement else None
    if use.requirement and least is None:
        warnings.append("No load up to the capacity meets the requirement, so there is no minimum weight.")
    figures = {
        "slope": found.slope,
        "u_slope": found.u_slope,
        "alpha": decimal_text(found.alpha),
        "beta": found.beta,
        "U_at_zero": decimal_text(2 * found.alpha),
        "U_slope": found.expanded_slope,
        "global_slope": found.global_slope,
        "temperature_range": use.temperature_range,
        "requirement": use.requirement,
        "safety_factor": use.safety_factor,
    }
    return {"in_use": figures, "minimum_weight": optional_text(least)}


def _written(result: LoadResult) -> dict[str, Any]:
    return {
        "load": decimal_text(result.load),
        "indication": decimal_text(result.indication),
        "error": decimal_text(result.error),
        "u": decimal_text(result.u),
        "dof": None if result.dof == float("inf") else result.dof,
        "k": result.k,
        "U": decimal_text(result.expanded),
        "contributions": {line.name: decimal_text(line.u) for line in result.contributions},
    }


def _cautions(balance: Balance) -> Iterator[str]:
    if balance.repeatability.count < _USUAL_WEIGHINGS:
        yield f"Repeatability rests on {balance.repeatability.count} weighings. Five or more are usual."
    if balance.eccentricity is None:
        yield "There is no eccentricity test, so the uncertainties leave out loading off the centre."


def _mass_unit(value: object) -> str:
    unit = known_unit(value)
    if not convertible(unit, "g"):
        raise InputError(f"{quoted(value)} is not a unit of mass.", code="incompatible_units")
    return unit


def _mass(unit: str) -> Reader[Fraction]:
    return lambda value: value_in(value, unit)


def _masses(unit: str) -> Reader[list[Fraction]]:
    return list_of(_mass(unit), most=_MAX_ENTRIES)


def _size(unit: str) -> Reader[Fraction]:
    def read(value: object) -> Fraction:
        size = value_in(value, unit)
        if size <= 0:
            raise InputError(f"Expected a mass above zero, not {quoted(value)}.")
        return size

    return read


def _temperature_range(value: object) -> float:
    kelvins = value_in(value, "K", difference=True)
    if not 0 <= kelvins <= _MAX_TEMPERATURE_RANGE:
        raise InputError(f"A room's temperature range is from 0 to {_MAX_TEMPERATURE_RANGE} K.")
    return float(kelvins)


def _safety_factor(value: object) -> float:
    factor = number(value)
    if factor < 1:
        raise InputError(f"A safety factor is at least 1, not {factor:g}.")
    return factor
