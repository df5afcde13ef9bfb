"""The guard-band methods by name, and the parameters that each takes."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from fractions import Fraction
from typing import Any, Self

from metrology.errors import InputError
from metrology.numbers import decimal_text
from metrology.risk.parameters import number, optional_number, positive, probability, stated_keys

METHODS = {
    "simple": "Simple acceptance (no guard band)",
    "multiple": "A multiple of the expanded uncertainty (ILAC-G8)",
    "fraction": "A fraction of the tolerance",
    "rss": "Root sum of squares",
    "rp10": "NCSLI RP-10",
    "dobbert": "Dobbert's managed guard band",
    "target_pfa": "Target probability of false accept",
    "target_conditional_pfa": "Target conditional probability of false accept",
    "specific_risk": "Specific risk",
    "min_cost": "Least expected cost",
    "guarded_rejection": "Guarded rejection",
    "limits": "Stated acceptance limits",
    "refuse": "Accept nothing",
}
_TAKES = {
    "multiple": ("factor",),
    "fraction": ("fraction",),
    "target_pfa": ("target", "allow_widening"),
    "target_conditional_pfa": ("target", "allow_widening"),
    "specific_risk": ("target",),
    "min_cost": ("cost_ratio",),
    "guarded_rejection": ("probability",),
    "limits": ("lower", "upper", "relative"),
}
PARAMETERS = frozenset(name for names in _TAKES.values() for name in names)
_COST_RATIOS = (1e-9, 1e12)


@dataclass(frozen=True)
class Method:
    """A guard-band method with its parameters. Those it does not take keep their defaults."""

    name: str = "simple"
    factor: Fraction = Fraction(1)
    fraction: Fraction = Fraction(0)
    target: float = 0.0
    allow_widening: bool = False
    cost_ratio: float = 0.0
    probability: float = 0.0
    lower: Fraction | None = None
    upper: Fraction | None = None
    relative: bool = False
    """Whether stated limits are on the error, so that one rule serves every point of a check."""

    @classmethod
    def read(cls, name: str, parameters: object) -> Self:
        takes = _TAKES.get(name, ())
        stated = stated_keys(parameters, PARAMETERS)
        for key in stated:
            if key not in takes:
                raise InputError(f"The method {name} takes no {key}.", field=key)
        values = {key: _read_parameter(stated, key) for key in takes if key in stated or key in _REQUIRED}
        method = cls(name, **values)
        if name == "limits":
            method._check_limits()
        return method

    def parameters(self) -> dict[str, Any]:
        """The parameters as JSON, in the form that `read` takes."""
        values = {field.name: getattr(self, field.name) for field in fields(self)}
        return {
            key: decimal_text(values[key]) if isinstance(values[key], Fraction) else values[key]
            for key in _TAKES.get(self.name, ())
            if values[key] is not None and values[key] is not False
        }

    def describe(self) -> str:
        """A phrase for a certificate.

        >>> Method.read("specific_risk", {"target": 0.02}).describe()
        'acceptance of readings whose specific risk is at most 2 %'
        """
        widening = ", widening the limits if need be" if self.allow_widening else ""
        target = percent_text(self.target)
        holds = f"a guard band that holds false accepts to {target}"
        return {
            "simple": "simple acceptance, with no guard band",
            "multiple": f"a guard band of {decimal_text(self.factor)} × U",
            "fraction": f"a guard band of {percent_text(self.fraction)} of the tolerance",
            "rss": "acceptance within √(T² − U²)",
            "rp10": "the NCSLI RP-10 guard band",
            "dobbert": "Dobbert's managed guard band",
            "target_pfa": f"{holds}{widening}",
            "target_conditional_pfa": f"{holds} of the accepted{widening}",
            "specific_risk": f"acceptance of readings whose specific risk is at most {target}",
            "min_cost": f"least expected cost, a false accept costing {self.cost_ratio:g} false rejects",
            "guarded_rejection": f"rejection only beyond doubt, at {percent_text(self.probability)}",
            "limits": f"acceptance of {'errors' if self.relative else 'readings'} {self._limits_text()}",
            "refuse": "no acceptance",
        }[self.name]

    def _limits_text(self) -> str:
        ends = (("from", self.lower), ("up to", self.upper))
        return " ".join(f"{word} {decimal_text(limit)}" for word, limit in ends if limit is not None)

    def _check_limits(self) -> None:
        if self.lower is None and self.upper is None:
            raise InputError("Stated acceptance limits need lower, upper or both.", field="lower")
        if self.lower is not None and self.upper is not None and self.lower > self.upper:
            raise InputError("The lower acceptance limit is above the upper one.", field="lower")


_REQUIRED = ("fraction", "target", "cost_ratio", "probability")


def percent_text(share: Fraction | float) -> str:
    return f"{float(share) * 100:.10g} %"


def method_name(value: object) -> str:
    name = str(value).strip().lower()
    if name not in METHODS:
        raise InputError(f"Unknown method {value!r}. Use one of: {', '.join(METHODS)}.", field="method")
    return name


def _read_parameter(stated: Mapping[str, Any], key: str) -> Any:
    if key in ("target", "probability"):
        return probability(stated, key)
    if key in ("lower", "upper"):
        return optional_number(stated, key)
    if key in ("allow_widening", "relative"):
        if not isinstance(stated[key], bool):
            raise InputError(f"{key} is true or false.", field=key)
        return stated[key]
    if key == "cost_ratio":
        ratio = float(positive(stated, key))
        if not _COST_RATIOS[0] <= ratio <= _COST_RATIOS[1]:
            raise InputError("cost_ratio must lie from {:g} to {:g}.".format(*_COST_RATIOS), field=key)
        return ratio
    value = number(stated, key)
    if key == "fraction" and not 0 <= value <= 1:
        raise InputError("fraction lies from 0 to 1. Write 20 % as 0.2.", field=key)
    return value
