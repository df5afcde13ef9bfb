"""What a check covers, and so which failures it can answer."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Self

from decisions.models import Decision
from decisions.models.failed_points import FailedPoint
from decisions.services.evidence.gathering import Evidence
from decisions.services.points.decided import criteria_of, inspections_of, points_of
from decisions.services.points.tracks import KeyedPoint
from decisions.services.sources import check_behind
from metrology.criteria import CriterionResult
from metrology.inspections import Inspection
from metrology.risk.exact import within
from metrology.units import converted, fits
from metrology.verdicts import Verdict

Kind = FailedPoint.Kind


@dataclass(frozen=True)
class Coverage:
    """Points, inspections and criteria. Those that had no limit or no result count for nothing."""

    points: Sequence[KeyedPoint] = ()
    inspections: Sequence[Inspection] = ()
    criteria: Sequence[CriterionResult] = ()
    is_accepted: bool = False
    """A manager has accepted these results, whatever limits they were judged on."""

    @classmethod
    def of_evidence(cls, evidence: Evidence) -> Self:
        return cls(evidence.points, evidence.inspections, evidence.criteria)

    @classmethod
    def of_decision(cls, decision: Decision) -> Self:
        return cls(points_of(decision), inspections_of(decision), criteria_of(decision))

    def labels(self) -> list[tuple[str, str]]:
        """The kind and label of each inspection and criterion that has a verdict."""
        return [
            *((Kind.INSPECTION.value, one.label) for one in self.inspections if one.verdict),
            *((Kind.CRITERION.value, one.label) for one in self.criteria if one.verdict),
        ]

    def failures(self, points: Iterable[KeyedPoint]) -> "Coverage":
        """These failed points, with the inspections and criteria that failed."""
        return Coverage(
            list(points),
            [one for one in self.inspections if one.verdict == "fail"],
            [one for one in self.criteria if one.verdict == "fail"],
        )

    def answers(self, failure: FailedPoint, *, fixed_values: bool) -> bool:
        """Whether it has what failed, and not by asking less. With `fixed_values`, no nearby value counts."""
        label = failure.label.casefold()
        if failure.kind == Kind.INSPECTION:
            return any(one.verdict and one.label.casefold() == label for one in self.inspections)
        if failure.kind == Kind.CRITERION:
            again = (one for one in self.criteria if one.verdict and one.label.casefold() == label)
            return any(self.is_accepted or not _criterion_asks_less(one, failure) for one in again)
        failed, width = failure.key, None if fixed_values else Fraction(failure.width)
        return any(
            self.is_accepted or not _point_asks_less(one, failure)
            for one in self.points
            if one.key.checks_again(failed, width=width)
            and (one.point.lower, one.point.upper) != (None, None)
        )


def _point_asks_less(again: KeyedPoint, failure: FailedPoint) -> bool:
    """Whether a point is in tolerance only on wider limits than those that failed, or only by its mean.

    A diagram that a manager has widened since does count.
    """
    point = again.point
    if again.is_outside_diagram:
        return True
    width = again.key.size(Fraction(failure.width), failure.unit)
    is_alike = None not in (point.lower, point.upper) and point.tolerance_width <= width
    if not point.is_within(point.lower, point.upper) or (is_alike and not point.readings_outside):
        return False
    decision = _decision_behind(failure)
    for first in points_of(decision) if decision else ():
        if first.key.checks_again(failure.key, width=Fraction(0)):
            limits = [point.lower, point.upper]
            if first.typed.keys() & {"tolerance", "lower", "upper"}:
                limits = [
                    None
                    if end is None
                    else point.nominal + again.key.size(end - first.point.nominal, first.unit)
                    for end in (first.point.lower, first.point.upper)
                ]
            if not point.is_within(*limits, judge=first.judge):
                return True
    return False


def _criterion_asks_less(again: CriterionResult, failure: FailedPoint) -> bool:
    """Whether a criterion passed only as another statistic, or on wider limits, than when it failed."""
    decision = _decision_behind(failure) if again.verdict == Verdict.PASS else None
    for first in criteria_of(decision) if decision else ():
        if first.label.casefold() == failure.label.casefold():
            if first.statistic != again.statistic or not fits(first.unit, again.unit):
                return True
            value = converted(Fraction(again.value or 0), again.unit, first.unit, difference=True)
            return not within(
                value, *(None if end is None else Fraction(end) for end in (first.lower, first.upper))
            )
    return False


def _decision_behind(failure: FailedPoint) -> Decision | None:
    return Decision.objects.filter(calibration_check=check_behind(failure.source) or 0).first()
