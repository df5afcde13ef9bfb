"""A decision's points, as one type. This is the only reader of the lists that a decision stores."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import Any

from calibration.models import DeviceModel
from calibration.services.methods.pipettes import Weighings
from decisions.models import Decision
from decisions.services.points.parts import OutputResult, StackMember, StandardUse, Stored, exact_or_none
from metrology.criteria import CriterionResult
from metrology.deciding import PointResult
from metrology.entries import plain_number
from metrology.inspections import Inspection
from metrology.numbers import decimal_text
from metrology.point_keys import PointKey, labelled_members
from metrology.points import Contribution, Point
from metrology.ranges import parse_conditions
from metrology.uncertainty.dominance import Dominance, find_dominance
from metrology.units import Quantity, converted, fits
from traceability.services.certified_points import CertifiedPoint

_REPORTED = (
    "label",
    "function",
    "range",
    "unit",
    "marked",
    "direction",
    "conditions",
    "tolerance",
    "correction",
)
_REPORTED_AS_TYPED = ("step", "standard_readings", "quantities")


@dataclass(frozen=True, eq=False)
class DecidedPoint:
    """One point of a decision: what was typed, how it was understood, and what came of it.

    Each part is read when it is first asked for, since a history has thousands of points and needs few parts.
    """

    decision: Decision = field(repr=False)
    index: int
    _input: Stored = field(repr=False)
    _result: Stored = field(repr=False)
    _member: str = ""

    @cached_property
    def key(self) -> PointKey:
        return PointKey.from_mapping(
            {"member": self._member, **self._input, "nominal": self._input["marked"]}
        )

    @property
    def label(self) -> str:
        return str(self._input["label"])

    @property
    def unit(self) -> str:
        return str(self._input["unit"])

    @cached_property
    def point(self) -> Point:
        """The plain point that the engine decided, with the standard's correction applied."""
        return Point.from_mapping(self._input["point"])

    @property
    def verdict(self) -> str:
        return str(self._result["verdict"])

    @property
    def error(self) -> str:
        """The mean's error as decimal text, whichever reading was judged. Never ask it of an overload."""
        if self.judge == "each":
            return decimal_text(self.point.mean_reading - self.point.nominal)
        return str(self._result["error"])

    @property
    def judge(self) -> str:
        return str(self._input["point"].get("judge", "mean"))

    @property
    def is_overload(self) -> bool:
        return bool(self._input["point"].get("overload"))

    @property
    def is_outside_diagram(self) -> bool:
        """Whether it was in tolerance only because it asked less than its row of the diagram."""
        return "outside_diagram" in self._input

    @property
    def in_scope(self) -> bool | None:
        """Whether a capability of the lab covered it. None if the lab had entered none."""
        covered: bool | None = self._input.get("in_scope")
        return covered

    @property
    def band_uncertainty(self) -> float | None:
        """The standard uncertainty that a material measure contributes here without an assigned value."""
        u: float | None = self._input.get("band_uncertainty")
        return u

    @cached_property
    def members(self) -> list[StackMember] | None:
        """The members that made the standard's value. None unless a material measure supplied it."""
        stored = self._input.get("members")
        return None if stored is None else [StackMember.from_mapping(one) for one in stored]

    @cached_property
    def output(self) -> OutputResult | None:
        """What a transducer gave."""
        return OutputResult.from_mapping(self._input["output"]) if "output" in self._input else None

    @property
    def standard_uncertainty(self) -> str:
        return str(self._result["standard_uncertainty"])

    @cached_property
    def result(self) -> PointResult:
        """All that the engine gave. The points of an invalid check have none."""
        return PointResult(**self._result)

    @property
    def stored_result(self) -> Stored:
        """The result exactly as it was sealed, for comparing and passing on."""
        return self._result

    @property
    def correction(self) -> Fraction | None:
        """The device's own assigned correction, on which its limits were centred."""
        return exact_or_none(self._input["correction"])

    @property
    def stability(self) -> Fraction | None:
        """How far that correction was trusted not to move."""
        return exact_or_none(self._input["stability"])

    @cached_property
    def standard(self) -> StandardUse | None:
        return StandardUse.from_mapping(self._input["standard"]) if self._input["standard"] else None

    @property
    def is_indirect(self) -> bool:
        return "quantities" in self._input

    @property
    def quantity_standards(self) -> list[StandardUse]:
        """The standards that read the inputs of an indirect measurement."""
        quantities = self._input.get("quantities", ())
        return [StandardUse.from_mapping(one["standard"]) for one in quantities if one["standard"]]

    @property
    def weighings(self) -> Weighings | None:
        """A pipette's weighings, from which its volumes came."""
        return Weighings.from_mapping(self._input["weighings"]) if "weighings" in self._input else None

    @property
    def indications(self) -> list[Quantity]:
        """The readings as they were shown, where a curve converted them."""
        shown = self._input.get("indications")
        return [Quantity(Fraction(value), shown["unit"]) for value in shown["values"]] if shown else []

    @property
    def typed(self) -> Stored:
        """The point as it was submitted, to be submitted or read again."""
        typed: Stored = self.decision.calibration_check.points[self.index]
        return typed

    @property
    def typed_readings(self) -> list[str]:
        """The readings as typed. A pipette's are weighings, so a bare one is given its unit."""
        unit = " mg" if "weighings" in self._input else ""
        typed = map(str, self.typed.get("readings", ()))
        return [f"{text}{unit}" if unit and plain_number(text) is not None else text for text in typed]

    @property
    def named_standard(self) -> str | None:
        """The tag of the standard that the point itself named."""
        return self.typed.get("standard")

    @property
    def own_conditions(self) -> list[str]:
        """The values of the conditions that the point stated apart from the check's."""
        kept = self._input["conditions"]
        return [kept[name] for name in parse_conditions(self.typed.get("conditions") or {}) if name in kept]

    def key_on_member(self, member: StackMember) -> PointKey:
        """The point at which one member of the stack was used."""
        return PointKey(
            member.use.function, self.unit, member.nominal, None, self.key.setting, member=member.name
        )

    def key_on_standard(self) -> PointKey:
        """The same point on the function, range and member of the standard that served it."""
        served, key = self.standard, replace(self.key, range=None, member="")
        if not (served and fits(served.unit, key.unit)):
            return key
        on = served.range and converted(served.range, served.unit, key.unit, difference=True)
        return replace(key, function=served.function, range=on or None, member=served.member)

    def error_sign(self, *, indicates: bool) -> int:
        """The sign that makes the error a correction of the device: −1 where its value is the reading."""
        supplies = self.standard.supplies if self.standard else "nominal" if indicates else "reading"
        return -1 if supplies == "nominal" else 1

    def certified(self) -> CertifiedPoint:
        return certified_point(self.key, self.result)

    @cached_property
    def dominance(self) -> Dominance | None:
        """The rectangular terms that dominate its budget. The decision keeps the larger, normal factor."""
        if self._input["point"].get("stated"):
            return None
        return find_dominance(Contribution.from_mapping(line) for line in self._result.get("budget", ()))

    def to_mapping(self) -> dict[str, Any]:
        """The point as the API and exports give it."""
        served = self._input["standard"] or {}
        return {
            **{name: self._input[name] for name in _REPORTED},
            "member": self.key.member,
            "readings": self.typed_readings,
            **{name: self.typed[name] for name in _REPORTED_AS_TYPED if name in self.typed},
            "judge": self.judge,
            "in_scope": self.in_scope,
            **({} if self.members is None else {"members": [one.to_mapping() for one in self.members]}),
            **({"output": self.output.to_mapping()} if self.output else {}),
            **(
                {"dominant": self.dominance.to_mapping(float(self.result.standard_uncertainty))}
                if self.dominance
                else {}
            ),
            "standard": served.get("tag"),
            "standard_supplies": served.get("supplies"),
            "standard_correction": served.get("correction"),
            **self._result,
        }


def points_of(decision: Decision, model: DeviceModel | None = None) -> list[DecidedPoint]:
    """The decision's points, in the order of its check. The instrument's `model` may spare a query."""
    pairs = zip(decision.inputs, decision.results, strict=True)
    points = [DecidedPoint(decision, index, *pair) for index, pair in enumerate(pairs)]
    if (
        _may_have_unstored_members(decision.inputs)
        and (model or decision.instrument.model).is_material_measure
    ):
        members = labelled_members([one.key for one in points], [one.label.strip() for one in points])
        return [replace(point, _member=member) for point, member in zip(points, members, strict=True)]
    return points


def measured_points(decision: Decision, model: DeviceModel | None = None) -> list[DecidedPoint]:
    """The decision's points that have a value: all but overloads."""
    return [point for point in points_of(decision, model) if not point.is_overload]


def inspections_of(decision: Decision) -> list[Inspection]:
    return [Inspection(**stored) for stored in decision.inspections]


def criteria_of(decision: Decision) -> list[CriterionResult]:
    return [CriterionResult.from_mapping(stored) for stored in decision.criteria]


def certified_point(key: PointKey, result: PointResult) -> CertifiedPoint:
    figures = (result.reading, result.error, result.uncertainty, result.k, result.standard_uncertainty)
    return CertifiedPoint(key, *figures)


def _may_have_unstored_members(inputs: Sequence[Stored]) -> bool:
    """Whether some point has a label but no stored member.

    Release 0.1.0 stored no member, so its labels are read as a new check's would be.
    """
    return any(one["label"] and "member" not in one for one in inputs)
