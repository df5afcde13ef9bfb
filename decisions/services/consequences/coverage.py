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
from metrology.criteria import CriterionResult
from metrology.inspections import Inspection

Kind = FailedPoint.Kind


@dataclass(frozen=True)
class Coverage:
    """Points, inspections and criteria. Those that had no limit or no result count for nothing."""

    points: Sequence[KeyedPoint] = ()
    inspections: Sequence[Inspection] = ()
    criteria: Sequence[CriterionResult] = ()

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
        """Whether it has what failed. With `fixed_values`, a nearby value does not count."""
        if failure.kind != Kind.POINT:
            return (failure.kind, failure.label.casefold()) in {
                (kind, text.casefold()) for kind, text in self.labels()
            }
        failed, width = failure.key, None if fixed_values else Fraction(failure.width)
        return any(
            one.key.checks_again(failed, width=width) and (one.point.lower, one.point.upper) != (None, None)
            for one in self.points
        )
