"""Decision rules: how a reading and its uncertainty become a verdict (ISO/IEC 17025, 7.8.6)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Self

from metrology.errors import InputError, in_field
from metrology.numbers import decimal_text
from metrology.risk.exact import exact
from metrology.risk.methods import METHODS, PARAMETERS, Method, method_name
from metrology.risk.parameters import number, probability, stated_keys

__all__ = ["DEFAULT_RULE", "METHODS", "SHIPPED_RULES", "Rule", "Step", "shipped_rule"]

DEFAULT_RULE = "z540.3"
STATEMENTS = ("binary", "four_state", "none")
TUR_DEFINITIONS = ("tur", "tur_standard")
_METHOD_KEYS = {"method", "parameters", *PARAMETERS}


@dataclass(frozen=True)
class Step:
    """The method that applies from a TUR up to the next step's."""

    from_tur: Fraction
    band: Method


@dataclass(frozen=True)
class Rule:
    """A decision rule. One with steps uses `band` only below its lowest step."""

    name: str = ""
    band: Method = field(default_factory=Method)
    statement: str = "binary"
    least_tur: Fraction = Fraction(4)
    tur_definition: str = "tur"
    itp: float = 0.95
    steps: tuple[Step, ...] = ()
    """Highest TUR first."""

    @property
    def method(self) -> str:
        return self.band.name

    @property
    def judges(self) -> bool:
        """False for a rule that reports values and states no conformity."""
        return self.statement != "none"

    @classmethod
    def from_mapping(cls, mapping: object) -> Self:
        """Read a rule. A method's parameters stand under `parameters`, or beside `method`.

        >>> Rule.from_mapping({"method": "multiple", "factor": 1.5}).describe()
        'A guard band of 1.5 × U; binary statement; least TUR 4.'
        """
        keys = {"name", "statement", "least_tur", "tur_definition", "itp", "steps", *_METHOD_KEYS}
        stated = stated_keys(mapping, keys)
        with in_field("steps"):
            steps = _read_steps(stated.get("steps", ()))
        return cls(
            name=str(stated.get("name", "")),
            band=_read_method(stated, default="refuse" if steps else "simple"),
            statement=_choice(stated, "statement", STATEMENTS),
            least_tur=_tur(stated, "least_tur") if "least_tur" in stated else cls.least_tur,
            tur_definition=_choice(stated, "tur_definition", TUR_DEFINITIONS),
            itp=probability(stated, "itp") if "itp" in stated else cls.itp,
            steps=steps,
        )

    def to_mapping(self) -> dict[str, Any]:
        return {
            "name": self.name,
            **_method_mapping(self.band),
            "statement": self.statement,
            "least_tur": decimal_text(self.least_tur),
            "tur_definition": self.tur_definition,
            "itp": self.itp,
            "steps": [
                {"from_tur": decimal_text(step.from_tur), **_method_mapping(step.band)} for step in self.steps
            ],
        }

    def ruling_tur(self, tur: Fraction | None, tur_standard: float | None) -> Fraction | None:
        """The one of a point's two TURs that the least TUR and the steps refer to."""
        if self.tur_definition == "tur" or tur_standard is None:
            return tur
        return exact(tur_standard, 13)

    def band_at(self, tur: Fraction | None) -> Method | None:
        """The method for this TUR; a TUR on a step belongs to that step. None if steps lack a TUR."""
        if tur is None:
            return None if self.steps else self.band
        return next((step.band for step in self.steps if tur >= step.from_tur), self.band)

    def describe(self) -> str:
        """The rule in one sentence, for a certificate."""
        if not self.judges:
            return "The measured values are reported with no statement of conformity."
        parts = [f"from TUR {decimal_text(step.from_tur)}, {step.band.describe()}" for step in self.steps]
        if not self.steps:
            parts.append(self.band.describe())
        elif self.steps[-1].from_tur > 0:
            parts.append(f"below that, {self.band.describe()}")
        parts.append("binary statement" if self.statement == "binary" else "four-state statement")
        basis = " as a ratio of standard uncertainties" if self.tur_definition == "tur_standard" else ""
        parts.append(f"least TUR {decimal_text(self.least_tur)}{basis}")
        text = "; ".join(parts)
        return f"{text[0].upper()}{text[1:]}."


def _method_mapping(method: Method) -> dict[str, Any]:
    return {"method": method.name, "parameters": method.parameters()}


def _read_method(stated: Mapping[str, Any], *, default: str) -> Method:
    name = method_name(stated.get("method", default))
    beside = {key: stated[key] for key in stated if key in PARAMETERS}
    if not stated.get("parameters"):
        return Method.read(name, beside)
    if beside:
        raise InputError(
            "Give the parameters under parameters or beside method, not both.", field="parameters"
        )
    with in_field("parameters"):
        return Method.read(name, stated["parameters"])


def _read_steps(entries: object) -> tuple[Step, ...]:
    if not isinstance(entries, Sequence) or isinstance(entries, str):
        raise InputError("Steps are a list, each with from_tur and a method.")
    steps: dict[Fraction, Step] = {}
    for index, entry in enumerate(entries):
        with in_field(index):
            stated = stated_keys(entry, {"from_tur", *_METHOD_KEYS})
            from_tur = _tur(stated, "from_tur")
            if from_tur in steps:
                raise InputError(f"Two steps start at TUR {decimal_text(from_tur)}.", field="from_tur")
            steps[from_tur] = Step(from_tur, _read_method(stated, default="simple"))
    return tuple(steps[from_tur] for from_tur in sorted(steps, reverse=True))


def _tur(stated: Mapping[str, Any], key: str) -> Fraction:
    tur = number(stated, key)
    if tur < 0:
        raise InputError("A TUR cannot be negative.", field=key)
    return tur


def _choice(stated: Mapping[str, Any], key: str, choices: tuple[str, ...]) -> str:
    value = str(stated.get(key, choices[0]))
    if value not in choices:
        raise InputError(f"{key} is {' or '.join(choices)}, not {value!r}.", field=key)
    return value


SHIPPED_RULES = {
    rule.name: rule
    for rule in (
        Rule("z540.3", Method("dobbert")),
        Rule("simple", Method("simple")),
        Rule("ilac-g8", Method("multiple", factor=Fraction(1)), statement="four_state"),
        Rule("specific-2", Method("specific_risk", target=0.02)),
        # A weight conforms to its class if U ≤ MPE/3 and |error| ≤ MPE − U (after OIML R 111-1).
        Rule(
            "oiml-weights",
            Method("refuse"),
            least_tur=Fraction(3),
            steps=(Step(Fraction(3), Method("multiple", factor=Fraction(1))),),
        ),
        Rule("values-only", Method("simple"), statement="none"),
    )
}


def shipped_rule(name: str) -> Rule:
    try:
        return SHIPPED_RULES[name.strip().lower()]
    except KeyError:
        raise InputError(f"Unknown rule {name!r}. These ship: {', '.join(SHIPPED_RULES)}.") from None
