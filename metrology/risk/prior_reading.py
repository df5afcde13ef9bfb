"""From a description of a population to its distribution."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from scipy import special

from metrology.errors import InputError, in_field
from metrology.risk.error_shapes import distribution_name
from metrology.risk.parameters import number, positive, probability, stated_keys
from metrology.risk.priors import (
    GammaPrior,
    LognormalPrior,
    MixturePrior,
    NormalPrior,
    Prior,
    RectangularPrior,
)

_MAX_LOGNORMAL_SIGMA = 15.0
_GAMMA_SHAPES = (0.05, 1e9)
_MAX_COMPONENTS = 10
_WEIGHT_ROUNDING = 0.0011  # Three weights of 0.333 are thirds.


@dataclass(frozen=True)
class _Setting:
    """The limits, counted from the origin, and the measurement that a description refers to."""

    origin: Fraction
    lower: float
    upper: float
    u: float

    @property
    def one_sided(self) -> bool:
        return math.isinf(self.upper - self.lower)


def origin_of(lower: Fraction | None, upper: Fraction | None) -> Fraction:
    """The middle of the tolerance, or its only limit."""
    if lower is not None and upper is not None:
        return (lower + upper) / 2
    if lower is not None:
        return lower
    if upper is not None:
        return upper
    raise InputError("There is no limit to decide against. Give a lower limit, an upper one, or both.")


def centred_sd(half_width: float, itp: float) -> float:
    """The standard deviation of a centred normal population with this share in tolerance.

    >>> round(centred_sd(1.96, 0.95), 3)
    1.0
    """
    return half_width / (math.sqrt(2) * float(special.erfinv(itp)))


def read_prior(description: object, *, lower: Fraction | None, upper: Fraction | None, u: float) -> Prior:
    """The population that `description` fixes, with values counted from `origin_of` the limits."""
    if not isinstance(description, Mapping):
        raise InputError('A prior is an object, such as {"itp": 0.95}.')
    name = distribution_name(description.get("distribution") or "normal")
    if name not in _READERS:
        raise InputError(f"Unknown prior {name!r}. Use one of: {', '.join(_READERS)}.", field="distribution")
    reader, keys = _READERS[name]
    origin = origin_of(lower, upper)
    low = -math.inf if lower is None else float(lower - origin)
    high = math.inf if upper is None else float(upper - origin)
    return reader(stated_keys(description, {*keys, "distribution", "source"}), _Setting(origin, low, high, u))


def _only_one(stated: Mapping[str, Any], *keys: str) -> str:
    given = [key for key in keys if key in stated]
    if len(given) != 1:
        raise InputError(f"Give exactly one of {', '.join(keys)} for the population's spread.")
    return given[0]


def _mean(stated: Mapping[str, Any], setting: _Setting) -> float:
    if "mean" in stated:
        return float(number(stated, "mean") - setting.origin)
    if setting.one_sided:
        raise InputError("With one limit, the population needs a mean as well.", field="mean")
    return 0.0


def _normal(stated: Mapping[str, Any], setting: _Setting) -> Prior:
    spread = _only_one(stated, "sd", "itp", "observed_itp")
    mean = _mean(stated, setting)
    if spread == "sd":
        return NormalPrior(mean, float(positive(stated, "sd")))
    sd = _sd_for_share(probability(stated, spread), mean - setting.lower, setting.upper - mean)
    if sd is None:
        raise InputError(
            f"No single normal population with that mean has {stated[spread]} in tolerance. "
            "Check that the mean lies inside the limits, or give sd.",
            field=spread,
        )
    if spread == "itp":
        return NormalPrior(mean, sd)
    if sd <= setting.u:
        raise InputError(
            f"Measurement noise alone (u = {setting.u:.3g}) would put more readings out of tolerance "
            f"than an observed reliability of {stated[spread]} allows (sd = {sd:.3g}).",
            field=spread,
        )
    return NormalPrior(mean, math.sqrt(sd - setting.u) * math.sqrt(sd + setting.u))


def _sd_for_share(itp: float, room_below: float, room_above: float) -> float | None:
    near, far = sorted((room_below, room_above))
    if near == far:
        return centred_sd(near, itp)
    if math.isinf(far):
        score = float(special.ndtri(itp))
        return near / score if near * score > 0 else None
    if near == 0 and itp < 0.5:
        return centred_sd(far, 2 * itp)
    if near <= 0:
        return None
    from scipy.optimize import brentq  # Slow to import, and a centred population does not need it.

    def surplus(log_sd: float) -> float:
        sd = near * math.exp(log_sd)
        return float(special.ndtr(-near / sd) + special.ndtr(-far / sd)) - (1 - itp)

    least, most = (math.log(centred_sd(room / near, itp)) for room in (near, far))
    return near * math.exp(brentq(surplus, least - 1, most + 1, xtol=1e-15))


def _rectangular(stated: Mapping[str, Any], setting: _Setting) -> Prior:
    if "lower" in stated or "upper" in stated:
        stated_keys(stated, {"lower", "upper", "distribution", "source"})
        low, high = (float(number(stated, key) - setting.origin) for key in ("lower", "upper"))
    else:
        mean = _mean(stated, setting)
        half_width = _rectangle_half_width(stated, mean - setting.lower, setting.upper - mean)
        low, high = mean - half_width, mean + half_width
    if low >= high:
        raise InputError("The population's lower end must be below its upper end.", field="lower")
    return RectangularPrior(low, high)


def _rectangle_half_width(stated: Mapping[str, Any], room_below: float, room_above: float) -> float:
    spread = _only_one(stated, "half_width", "sd", "itp")
    if spread != "itp":
        return float(positive(stated, spread)) * (math.sqrt(3) if spread == "sd" else 1)
    itp = probability(stated, "itp")
    near, far = sorted((room_below, room_above))
    if near > 0 and itp > 0.5 and near / (2 * itp - 1) <= far:
        return near / (2 * itp - 1)
    if near < 0 or math.isinf(far) or (near == 0 and itp >= 0.5):
        raise InputError(
            f"No single rectangular population with that mean has {itp} in tolerance.", field="itp"
        )
    return (near + far) / (2 * itp)


def _moments(stated: Mapping[str, Any]) -> tuple[float, float] | None:
    """The mean and the ratio of sd to it, if the population is described by those."""
    if "mean" not in stated and "sd" not in stated:
        return None
    stated_keys(stated, {"mean", "sd", "distribution", "source"})
    mean = positive(stated, "mean")
    return float(mean), min(max(float(positive(stated, "sd") / mean), 1e-100), 1e100)


def _gamma(stated: Mapping[str, Any], setting: _Setting) -> Prior:
    if moments := _moments(stated):
        mean, variation = moments
        shape, scale = variation**-2, mean * variation**2
    else:
        shape = float(positive(stated, "shape"))
        spread = _only_one(stated, "scale", "rate")
        scale = float(positive(stated, "scale") if spread == "scale" else 1 / positive(stated, "rate"))
    least, most = _GAMMA_SHAPES
    if not least <= shape <= most:
        raise InputError(f"A gamma shape must lie from {least} to {most:g}, not {shape:g}.", field="shape")
    return GammaPrior(shape, scale, -float(setting.origin))


def _lognormal(stated: Mapping[str, Any], setting: _Setting) -> Prior:
    if moments := _moments(stated):
        mean, variation = moments
        sigma, median = math.sqrt(math.log1p(variation**2)), mean / math.hypot(1, variation)
    else:
        sigma, median = float(positive(stated, "sigma")), float(positive(stated, "median"))
    if sigma > _MAX_LOGNORMAL_SIGMA:
        raise InputError(f"A lognormal sigma must be at most {_MAX_LOGNORMAL_SIGMA:g}.", field="sigma")
    return LognormalPrior(sigma, median, -float(setting.origin))


def _mixture(stated: Mapping[str, Any], setting: _Setting) -> Prior:
    components = stated.get("components")
    if not isinstance(components, list | tuple) or not 1 <= len(components) <= _MAX_COMPONENTS:
        raise InputError(
            f"A mixture needs a list of 1 to {_MAX_COMPONENTS} components, each with weight, mean and sd.",
            field="components",
        )
    parts = []
    for index, component in enumerate(components):
        with in_field("components", index):
            given = stated_keys(component, ("weight", "mean", "sd"))
            normal = NormalPrior(_mean(given, setting), float(positive(given, "sd")))
            parts.append((float(positive(given, "weight")), normal))
    total = math.fsum(weight for weight, _ in parts)
    if abs(total - 1) > _WEIGHT_ROUNDING:
        raise InputError(f"The weights must add up to 1, not {total:g}.", field="components")
    return MixturePrior(tuple((weight / total, normal) for weight, normal in parts))


_READERS: dict[str, tuple[Callable[[Mapping[str, Any], _Setting], Prior], tuple[str, ...]]] = {
    "normal": (_normal, ("mean", "sd", "itp", "observed_itp")),
    "rectangular": (_rectangular, ("lower", "upper", "mean", "half_width", "sd", "itp")),
    "gamma": (_gamma, ("shape", "scale", "rate", "mean", "sd")),
    "lognormal": (_lognormal, ("sigma", "median", "mean", "sd")),
    "mixture": (_mixture, ("components",)),
}
