"""The results on a certificate: points, inspections and criteria, as found or as left."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, Self

from formats.writable import writable
from metrology.criteria import CriterionResult
from metrology.deciding import OVERLOAD
from metrology.errors import InputError, in_field
from metrology.inspections import Inspection
from metrology.numbers import parse_number
from metrology.verdicts import Verdict, worst_verdict

VERDICT_LABELS = {verdict.value: verdict.label for verdict in Verdict if verdict != Verdict.INVALID}
LIMITS = ("lower", "upper", "acceptance_lower", "acceptance_upper")
PRINTED_WARNINGS = ("outside_diagram", "limits_moved", "reading_outside_tolerance", "below_minimum_weight")
"""The codes of the warnings that a certificate prints, as its verdicts alone would hide them."""

_FIGURES_OF_MERIT = ("tur", "pfa", "conformance_probability")


@dataclass(frozen=True)
class UsedMember:
    """One weight or block of the stack that made a point's value. Its value is in the point's unit."""

    standard: str
    name: str
    value: Fraction


@dataclass(frozen=True, kw_only=True)
class Output:
    """What a transducer gave at a point, in `unit`. An overload has no reading and no error."""

    unit: str
    reading: Fraction | None
    """The mean, as it was read."""
    readings: tuple[Fraction, ...]
    correction: Fraction
    """That of the standard that read it."""
    ideal: Fraction
    error: Fraction | None
    error_of_span: Fraction | None
    """In per cent."""
    lower: Fraction | None
    upper: Fraction | None
    standard: str

    @classmethod
    def from_mapping(cls, output: Mapping[str, Any]) -> Self:
        return cls(
            unit=output["unit"],
            readings=tuple(map(parse_number, output.get("readings", ()))),
            standard=output.get("standard") or "",
            **_numbers(output, "correction", "ideal"),
            **_optional_numbers(output, "reading", "error", "error_of_span", "lower", "upper"),
        )


@dataclass(frozen=True, kw_only=True)
class ResultPoint:
    """A decided point. Its limits apply to the reading. One that was not judged has none."""

    function: str
    unit: str
    range: str
    label: str
    member: str
    """Which weight, block or pin of the item it is."""
    nominal: Fraction
    reading: Fraction | None
    """The mean, or the worst where each was judged. None for an overload, and so is the error."""
    error: Fraction | None
    readings: tuple[Fraction, ...]
    judge: str
    uncertainty: Fraction
    k: float
    lower: Fraction | None
    upper: Fraction | None
    acceptance_lower: Fraction | None
    acceptance_upper: Fraction | None
    acceptance_empty: bool
    tur: float | None
    pfa: float | None
    conformance_probability: float | None
    verdict: str
    in_scope: bool | None
    """Whether a capability of the lab covers it. None if the lab had entered none."""
    members: tuple[UsedMember, ...]
    output: Output | None

    @property
    def is_judged(self) -> bool:
        return self.verdict != Verdict.NOT_JUDGED

    @property
    def shows_readings(self) -> bool:
        return len(self.readings) > 1

    @classmethod
    def from_mapping(cls, point: Mapping[str, Any]) -> Self:
        """Read `PointResult.to_mapping()`, with this class's other fields beside it."""
        if point.get("verdict") == Verdict.NOT_JUDGED:
            point = {**point, **dict.fromkeys((*LIMITS, *_FIGURES_OF_MERIT))}
        fields = _numbers(point, "nominal", "uncertainty", "k") | _optional_numbers(point, *LIMITS)
        for name in ("function", "unit", "range", "label", "member", "verdict"):
            fields[name] = writable(str(point.get(name) or ""))
        fields |= {name: point.get(name) for name in _FIGURES_OF_MERIT}
        is_overload = point.get("reading") == OVERLOAD
        fields |= dict.fromkeys(("reading", "error")) if is_overload else _numbers(point, "reading", "error")
        if fields["uncertainty"] <= 0 or fields["k"] < 1:
            raise InputError("A certified point needs an uncertainty above zero, and k of 1 or more.")
        check_verdict(fields["verdict"])
        if is_overload and fields["verdict"] != Verdict.FAIL:
            raise InputError("An overload fails its point.", field="verdict")
        with in_field("readings"):
            readings = tuple(map(parse_number, point.get("readings", ())))
        return cls(
            **{**fields, "k": float(fields["k"])},
            readings=readings,
            judge=point.get("judge", "mean"),
            acceptance_empty=bool(point.get("acceptance_empty")),
            in_scope=point.get("in_scope"),
            members=tuple(
                UsedMember(one["standard"], one["member"], parse_number(one["value"]))
                for one in point.get("members") or ()
            ),
            output=Output.from_mapping(point["output"]) if point.get("output") else None,
        )


Numbered = Sequence[tuple[int, ResultPoint]]
"""Some of a phase's points, with their numbers in it."""


@dataclass(frozen=True, kw_only=True)
class Details:
    """What a check has beside its points. Deviations and warnings are whole sentences."""

    inspections: Sequence[Inspection] = ()
    criteria: Sequence[CriterionResult] = ()
    deviations: Sequence[str] = ()
    warnings: Sequence[str] = ()
    figures: Mapping[str, Any] | None = None
    """Those of a balance or a pipette."""


@dataclass(frozen=True)
class Phase:
    """All the results as found, or all as left."""

    title: str
    points: Sequence[ResultPoint]
    details: Details

    @classmethod
    def of(cls, title: str, points: Sequence[ResultPoint], details: Details) -> Self:
        """Where the whole is not judged, no criterion or warning speaks of limits either."""
        if cls(title, points, details).verdict == Verdict.NOT_JUDGED:
            reported = [replace(one, lower=None, upper=None, verdict=None) for one in details.criteria]
            details = replace(details, criteria=reported, warnings=())
        return cls(title, points, details)

    @property
    def verdict(self) -> str:
        others = [one.verdict for one in self.details.inspections]
        others += [one.verdict for one in self.details.criteria]
        verdicts = [*(point.verdict for point in self.points), *filter(None, others)]
        return worst_verdict(verdicts or [Verdict.NOT_JUDGED.value])

    @property
    def numbered(self) -> Numbered:
        return list(enumerate(self.points, start=1))

    def is_outside_scope(self, criterion: CriterionResult) -> bool:
        return any(self.points[number - 1].in_scope is False for number in criterion.points)


def check_verdict(verdict: str) -> None:
    if verdict not in VERDICT_LABELS:
        raise InputError(f"The verdict {verdict!r} cannot be certified.", field="verdict")


def _numbers(given: Mapping[str, Any], *names: str) -> dict[str, Any]:
    numbers = {}
    for name in names:
        with in_field(name):
            numbers[name] = parse_number(given.get(name))
    return numbers


def _optional_numbers(given: Mapping[str, Any], *names: str) -> dict[str, Any]:
    return dict.fromkeys(names) | _numbers(given, *(name for name in names if given.get(name) is not None))
