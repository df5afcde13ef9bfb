"""Importing a data sheet, as one check for each phase that it has readings of."""

from dataclasses import replace
from datetime import date, datetime
from typing import Any

from calibration.models import DecisionRule, Instrument, Procedure, WorkOrder
from calibration.services.due_dates import local_day, start_of
from core.errors import REFUSALS, Refusal, as_refusal
from core.moments import refuse_unless_past
from core.roles import Permission
from core.services.records import locked
from decisions.models import Check
from decisions.services.checks.deciding import decide_now
from decisions.services.checks.statements import CheckStatement
from decisions.services.checks.submitting import preview_check, submit_check
from decisions.services.orders.adjustments import complete_adjustment
from exchange.services.imports.check_points import (
    COVERAGE,
    SHARE,
    by_phase,
    follows,
    sheet_procedures,
    standards_named,
    with_reading_units,
    with_whole_uncertainties,
    without,
    without_diagram_limits,
)
from exchange.services.imports.importer import Importer, Upload
from formats import sheets
from formats.sheet_inspections import SheetInspection
from formats.sheet_points import Point
from formats.tables.zones import parse_zone
from metrology.verdicts import Verdict


class SheetImporter(Importer):
    permission = Permission.SUBMIT
    fields = sheets.LAYOUT.fields

    def __init__(self, upload: Upload) -> None:
        super().__init__(upload)
        self._sheet = sheets.read_sheet(upload.data, self.options.for_tables())
        self._checks: list[Check] = []
        self._standards: list[Instrument] = []
        self.take_findings(self._sheet)

    def reading(self) -> dict[str, Any]:
        return self._sheet.to_mapping()

    def survey(self) -> None:
        if len(self._sheet.instruments) > 1:
            self.outcome.obstacles.append("Make a sheet for each instrument, or import it as a history.")
        elif instrument := self.find_instrument(self._fact("instrument")):
            try:
                self._survey_checks(instrument)
            except REFUSALS as error:
                self.outcome.obstacles.append(as_refusal(error).message)

    def store(self) -> None:
        failure_order = None
        for check in self._checks:
            locked(check.instrument)
            if self._is_on_record(check):
                continue
            if failure_order and failure_order.kind == WorkOrder.Kind.ADJUSTMENT:
                note = f"The as-left readings are in {self.upload.name}."
                complete_adjustment(order=failure_order, by=self.upload.by, note=note)
            statement = replace(CheckStatement.of(check), standards=self._standards)
            stored = submit_check(statement=statement, by=self.upload.by)
            decide_now(stored)
            decision = Check.objects.get(pk=stored.pk).decision
            failure_order = decision.work_order
            self.outcome.checks.append(stored.pk)

    def _fact(self, name: str) -> str:
        return str(getattr(self.options, name) or self._sheet.header.get(name, ""))

    def _survey_checks(self, instrument: Instrument) -> None:
        self._standards = self._find_standards()
        shared = {
            "instrument": instrument,
            "performed_at": self._performed_at(instrument),
            "rule": self._rule(),
            "procedure": self._procedure(instrument),
            "conditions": self._sheet.header.get("conditions", {}),
            "performed_by": self._sheet.header.get("performed_by", ""),
        }
        numbered = [
            point | {"row": row} for row, point in zip(self._sheet.rows, self._sheet.points, strict=True)
        ]
        usual = self._fact("phase") or Check.Phase.AS_FOUND
        measured = by_phase(numbered, default=usual)
        phases = {*measured, *(one.phase for one in self._sheet.inspections if one.inspection.verdict)}
        for phase in [one for one in Check.Phase.values if one in phases] or [usual]:
            points = measured.get(phase, [])
            inspections = [one for one in self._sheet.inspections if one.phase in (phase, "")]
            check = Check(**shared, phase=phase, note=self._left_out())
            verdict = self._preview(check, points, inspections)
            subject = f"{check.get_phase_display()} check of {instrument}"
            if self._is_on_record(check):
                self.outcome.add("unchanged", subject)
            else:
                self._checks.append(check)
                inspected = f"{len(inspections)} inspections, " if inspections else ""
                self.outcome.add("created", subject, f"{len(points)} points, {inspected}{verdict}")

    def _preview(self, check: Check, numbered: list[Point], inspections: list[SheetInspection]) -> str:
        """Give the check its results, and say how it would be decided. A bad one is named by its row."""
        points = [without_diagram_limits(without(point, "row"), check.instrument) for point in numbered]
        points = [with_reading_units(point, check.instrument) for point in points]
        check.inspections = [
            {name: text for name, text in one.inspection.to_mapping().items() if text} for one in inspections
        ]
        rows = {"points": [one["row"] for one in numbered], "inspections": [one.row for one in inspections]}
        try:
            if self._standards:
                check.points = [self._for_named_standards(point) for point in points]
            else:
                check.points = with_whole_uncertainties(check, points)
            judgement = preview_check(check, self._standards)
        except REFUSALS as error:
            refusal = as_refusal(error)
            steps = refusal.field.split(".")
            if steps[0] in rows and len(steps) > 1:
                raise Refusal(f"Row {rows[steps[0]][int(steps[1])]}: {refusal.message}") from error
            raise
        evidence = judgement.evidence
        findings = (*evidence.reasons, *evidence.departures.deviations, *evidence.warnings)
        self.outcome.warnings += [one.message for one in findings]
        return f"verdict: {Verdict(judgement.verdict).label.lower()}"

    def _for_named_standards(self, point: Point) -> Point:
        if SHARE not in point or "uncertainty" in point:
            return without(point, SHARE)
        self.outcome.warnings.append("The standard's share is taken from its diagram, not from the sheet.")
        return without(point, SHARE, *COVERAGE)

    def _find_standards(self) -> list[Instrument]:
        typed = [tag.strip() for tag in self.options.standards.split(",") if tag.strip()]
        of_points = [tag for point in self._sheet.points for tag in standards_named(point)]
        tags = dict.fromkeys([*(typed or self._sheet.header.get("standards", ())), *of_points])
        found = Instrument.objects.in_bulk(tags, field_name="tag")
        for tag in tags.keys() - found.keys():
            raise Refusal(f"No standard has the tag “{tag}”. Name those used with the option standards.")
        return list(found.values())

    def _rule(self) -> DecisionRule | None:
        name = self._fact("rule")
        rule = DecisionRule.objects.filter(name__iexact=name).first()
        if name and rule is None:
            raise Refusal(f"No decision rule is named “{name}”. Name one with the option rule.")
        return rule

    def _procedure(self, instrument: Instrument) -> Procedure | None:
        """The procedure that the sheet follows, if any.

        Its budget is part of the uncertainty, so the user is told whether one was applied.
        """
        name, known = self.options.procedure, list(sheet_procedures(instrument))
        if name == "none" or not (name or known):
            return None
        wanted = name or self._sheet.header.get("procedure")
        fitting = [one for one in known if one.name == wanted]
        if not (fitting or name):
            fitting = [one for one in known if self._follows(one, instrument)]
        if fitting:
            self.outcome.warnings.append(f"The sheet is taken to follow the procedure {fitting[-1]}.")
            return fitting[-1]
        if name:
            raise Refusal(f"A {instrument.model} has no procedure “{name}” that a sheet can follow.")
        self.outcome.warnings.append("No procedure has these points, so no procedure's budget is applied.")
        return None

    def _follows(self, procedure: Procedure, instrument: Instrument) -> bool:
        """Whether the sheet has the procedure's points or, if it has none, the procedure's inspections."""
        if self._sheet.points:
            return follows(self._sheet.points, procedure, instrument)
        planned = {one["label"].casefold() for one in procedure.inspections}
        return all(one.inspection.label.casefold() in planned for one in self._sheet.inspections)

    def _performed_at(self, instrument: Instrument) -> datetime:
        """When the check was performed.

        With a day alone, the check counts from that day's start, or from an earlier result of that day.
        """
        text = self._fact("performed_at")
        try:
            moment = datetime.fromisoformat(text)
        except ValueError as error:
            cause = f"“{text}” is not a date such as 2026-03-14." if text else "The sheet has no date."
            raise Refusal(f"{cause} Give one with the option performed_at.") from error
        if len(text) <= len(str(date.max)):
            latest, day = instrument.last_result_at, moment.date()
            moment = latest if latest and local_day(latest) == day else start_of(day)
        elif moment.tzinfo is None:
            options = self.options.for_tables()
            moment = moment.replace(tzinfo=parse_zone(options.timezone or options.default_timezone))
        refuse_unless_past(moment, field="performed_at")
        return moment

    def _left_out(self) -> str:
        rows = ", ".join(str(one.row) for one in self._sheet.rejected)
        return f"Rows of {self.upload.name} that could not be read were left out: {rows}." if rows else ""

    def _is_on_record(self, check: Check) -> bool:
        """Whether this check is already stored.

        A sheet may give only the day, so the same content on the same day is the same check.
        """
        that_day = check.instrument.checks.filter(
            phase=check.phase, performed_at__date=local_day(check.performed_at)
        ).exclude(status=Check.Status.DRAFT)
        ours = (check.points, check.inspections, check.conditions, set(self._standards))
        return any(
            (one.points, one.inspections, one.conditions, set(one.standards.all())) == ours
            for one in that_day.prefetch_related("standards")
        )
