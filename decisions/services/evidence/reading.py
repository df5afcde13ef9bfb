"""Reading a check's typed points, and making each ready to decide."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from calibration.models import Procedure
from calibration.services.methods.balances import BalanceTests, labels_of_tests
from calibration.services.methods.requirements import check_units
from decisions.models import Check
from decisions.services.evidence.conversions import with_converted_values
from decisions.services.evidence.criteria import Criteria, budget_criteria, criteria_of
from decisions.services.evidence.deviations import step_of
from decisions.services.evidence.device import DevicePoint, read_point
from decisions.services.evidence.figures import random_errors
from decisions.services.evidence.labels import members_by_label
from decisions.services.evidence.methods import Reduction
from decisions.services.evidence.pipettes import read_weighed
from decisions.services.evidence.points import PreparedPoint, prepare_point
from decisions.services.evidence.standards import Standard
from decisions.services.evidence.steps import with_steps
from metrology.capabilities import ScopeLine
from metrology.criteria import CriterionResult, Sample
from metrology.diagrams.diagram import Diagram
from metrology.errors import InputError, in_field
from metrology.ranges import Conditions

MAX_POINTS = 10_000


@dataclass(frozen=True)
class PointReader:
    """What the points of one check are read against."""

    check: Check
    diagram: Diagram
    standards: Sequence[Standard]
    conditions: Conditions
    scope: Sequence[ScopeLine]
    needs_limits: bool

    def points(self) -> tuple[list[PreparedPoint], Criteria]:
        """The check's points and its criteria. A budget that takes a criterion is then worked again."""
        procedure, method = self.check.procedure, Reduction(self.check.procedure).method
        if method in (Procedure.Method.BALANCE, Procedure.Method.PIPETTE):
            check_units(method, [one.key for one in self._devices])
        points = self._prepared(())
        samples = [Sample(one.key, one.point) for one in points]
        criteria = criteria_of(self.check, samples, [step_of(one) for one in points])
        if procedure and (method == Procedure.Method.BALANCE or budget_criteria(procedure.budget)):
            points = self._prepared(criteria.results)
        if procedure and method == Procedure.Method.PIPETTE:
            criteria.results += random_errors(procedure, self.diagram, points, criteria.results)
        return points, criteria

    def prepare(self, criteria: Sequence[CriterionResult], entry: dict[str, Any]) -> PreparedPoint:
        """One more point, read as the check's own are."""
        return self._prepare(self._read(entry), self._reduction(criteria))

    def _reduction(self, criteria: Sequence[CriterionResult]) -> Reduction:
        procedure = self.check.procedure
        if procedure is None or procedure.method != Procedure.Method.BALANCE:
            return Reduction(procedure, criteria)
        keys = [one.key for one in self._devices]
        return Reduction(
            procedure, criteria, BalanceTests.of(criteria, keys, labels_of_tests(procedure.criteria))
        )

    @cached_property
    def _devices(self) -> list[DevicePoint]:
        check, entries = self.check, self.check.points
        if not isinstance(entries, list) or len(entries) > MAX_POINTS or not (entries or check.inspections):
            raise InputError(f"A check has from 1 to {MAX_POINTS} points, or inspections.", field="points")
        if check.procedure and check.status == Check.Status.DRAFT:
            entries = with_steps(entries, check.procedure, check.instrument)

        def read(index: int, member: str = "") -> DevicePoint:
            with in_field("points", index):
                return self._read(entries[index], member)

        devices = [read(index) for index in range(len(entries))]
        if not check.instrument.model.is_material_measure:
            return devices
        members = members_by_label(check, self.diagram, devices)
        return [
            device if member == device.key.member else read(index, member)
            for index, (device, member) in enumerate(zip(devices, members, strict=True))
        ]

    def _read(self, given: object, member: str = "") -> DevicePoint:
        instrument, procedure = self.check.instrument, self.check.procedure
        if procedure and procedure.method == Procedure.Method.PIPETTE:
            return read_weighed(
                given,
                lambda entry: read_point(entry, instrument, self.diagram, self.conditions, member=member),
            )
        differences = procedure is not None and procedure.method == Procedure.Method.OPPOSITION
        entry = with_converted_values(
            given, self.diagram, self.standards, indicates=instrument.model.indicates
        )
        return read_point(
            entry, instrument, self.diagram, self.conditions, differences=differences, member=member
        )

    def _prepared(self, criteria: Sequence[CriterionResult]) -> list[PreparedPoint]:
        reduction, points = self._reduction(criteria), []
        for index, device in enumerate(self._devices):
            with in_field("points", index):
                points.append(self._prepare(device, reduction))
        return points

    def _prepare(self, device: DevicePoint, reduction: Reduction) -> PreparedPoint:
        instrument = self.check.instrument
        return prepare_point(
            device, instrument, self.standards, self.scope, reduction, needs_limits=self.needs_limits
        )
