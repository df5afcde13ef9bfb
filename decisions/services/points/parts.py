"""The parts of a decided point: how standards served it, a stack's members, and a transducer's output."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Self

from metrology.numbers import decimal_text, optional_text
from metrology.risk.exact import computed_text

Stored = Mapping[str, Any]


@dataclass(frozen=True)
class StandardUse:
    """How a standard served a point: on which function and range, and with what correction."""

    id: int
    tag: str
    supplies: str
    """`nominal` or `reading`; `member` of a stack, `output` of a transducer, or `quantity` of an equation."""
    function: str
    range: Fraction | None
    unit: str
    member: str
    correction: Fraction | None
    """In the point's unit. None if the standard had none there."""
    standard_uncertainty: float

    @classmethod
    def from_mapping(cls, stored: Stored) -> Self:
        return cls(
            **{name: stored[name] for name in ("id", "tag", "supplies", "function")},
            range=exact_or_none(stored["range"]),
            unit=stored["unit"],
            member=stored.get("member", ""),
            correction=exact_or_none(stored["correction"]),
            standard_uncertainty=stored["standard_uncertainty"],
        )


def exact_or_none(text: str | None) -> Fraction | None:
    return None if text is None else Fraction(text)


@dataclass(frozen=True)
class StackMember:
    """One member of the stack that a point was checked against. Values are in the point's unit."""

    use: StandardUse
    name: str
    nominal: Fraction

    @classmethod
    def from_mapping(cls, stored: Stored) -> Self:
        return cls(StandardUse.from_mapping(stored), stored["name"], Fraction(stored["nominal"]))

    @property
    def value(self) -> Fraction:
        return self.nominal + (self.use.correction or 0)

    def to_mapping(self) -> dict[str, Any]:
        return {
            "standard": self.use.tag,
            "member": self.name,
            "nominal": decimal_text(self.nominal),
            "correction": optional_text(self.use.correction),
            "value": decimal_text(self.value),
            "standard_uncertainty": computed_text(self.use.standard_uncertainty),
        }


@dataclass(frozen=True)
class OutputResult:
    """A transducer's output at a point. Values are decimal text in `unit`."""

    unit: str
    reading: str | None
    """The mean as it was read."""
    correction: str
    """That of the standard that read it."""
    ideal: str
    error: str | None
    error_of_span: float | None
    """In per cent of the output's span."""
    lower: str | None
    upper: str | None
    standard: StandardUse | None

    @classmethod
    def from_mapping(cls, stored: Stored) -> Self:
        return cls(
            **{**stored, "standard": stored["standard"] and StandardUse.from_mapping(stored["standard"])}
        )

    def to_mapping(self) -> dict[str, Any]:
        return {**vars(self), "standard": self.standard and self.standard.tag}
