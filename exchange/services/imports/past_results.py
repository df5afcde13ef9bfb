"""A past calibration's results as historic checks: decided from readings, or a bare pass or fail."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from calibration.models import Instrument
from calibration.services.bulk_instruments import validate_fields
from core.errors import REFUSALS, as_refusal
from core.services.records import store_many
from decisions.models import Action, Check, Decision
from decisions.services.checks.reports import as_found_day
from decisions.services.checks.statements import CheckStatement
from decisions.services.checks.submitting import preview_check, submit_check
from decisions.services.seals.sealing import store_sealed
from exchange.services.imports.check_points import (
    by_phase,
    with_reading_units,
    with_whole_uncertainties,
    without,
)
from exchange.services.imports.importer import Outcome, Upload
from formats.histories import PastCalibration
from formats.sheet_points import Point
from formats.stack_cells import stack_text
from metrology.findings import finding
from metrology.rules import SHIPPED_RULES
from metrology.verdicts import Verdict

# An old record's pass or fail says whether the readings were in tolerance, as this rule does.
_AS_STATED = SHIPPED_RULES["simple"].to_mapping()


@dataclass(frozen=True)
class PastResult:
    """An unsaved historic check. Without points, `verdict` is as the file states it."""

    check: Check
    verdict: str

    def describe(self) -> str:
        return f"{self.check.get_phase_display().lower()}: {self.verdict.replace('_', ' ')}"


def past_results(
    instrument: Instrument, past: PastCalibration, *, at: datetime, outcome: Outcome
) -> list[PastResult]:
    """A past calibration's results as unsaved checks.

    As found, then as left. Readings that cannot be decided give way to the stated result, if any.
    """
    measured, results = by_phase(past.points, default=Check.Phase.AS_FOUND), []
    for phase in Check.Phase.values:
        stated, points = getattr(past, phase), measured.get(phase, [])
        if not (stated or points):
            continue
        check = Check(instrument=instrument, performed_at=at, phase=phase, historic=True, note=_note(past))
        check.performed_by = past.performed_by or past.laboratory
        validate_fields(check, ["performed_by", "note"])
        try:
            verdict = _verdict_of_readings(check, points) if points else stated
        except REFUSALS as error:
            if not stated:
                raise
            cause = as_refusal(error).message
            outcome.warn_of(past.rows[0], f"The stated result is kept, with the readings as a note. {cause}")
            check.points, verdict = [], stated
            check.note = "\n".join([check.note, *map(_in_words, points)]).strip()
        if stated not in ("", verdict):
            outcome.warn_of(past.rows[0], f"The file says {stated}, but by today's rule the readings do not.")
        results.append(PastResult(check, verdict))
    return results


def _verdict_of_readings(check: Check, points: list[Point]) -> str:
    """Decide a past check's readings.

    The standards of those days are not on record, so a point rests on its stated uncertainty.
    """
    unnamed = [
        with_reading_units(without(point, "standard", "members", "output_standard"), check.instrument)
        for point in points
    ]
    check.points = with_whole_uncertainties(check, unnamed)
    return preview_check(check, []).verdict


def _note(past: PastCalibration) -> str:
    facts = {"Certificate": past.certificate, "Laboratory": past.laboratory, "Due": past.due_on}
    facts |= {"Serial number": past.serial, "Adjusted": "yes" if past.adjusted else ""}
    lines = [f"{name}: {text}" for name, text in (facts | past.extra).items() if text]
    return "\n".join([past.notes, *lines]).strip()


def _in_words(point: Point) -> str:
    texts = point | {"readings": " ".join(point["readings"])}
    if "members" in point:
        texts["members"] = stack_text(point["members"])
    return ", ".join(f"{name} {text}" for name, text in texts.items())


def store_results(results: Sequence[PastResult], *, upload: Upload) -> None:
    """Store past results.

    The instruments are locked. Bare results are stored at once, and readings are queued as any check.
    """
    bare = [result for result in results if not result.check.points]
    for result in bare:
        result.check.status, result.check.submitted_by = Check.Status.DECIDED, upload.by
    store_many([result.check for result in bare], by=upload.by, reason=upload.reason)
    store_sealed([_stated_decision(result, upload.name) for result in bare])
    for result in results:
        if result.check.points:
            submit_check(statement=CheckStatement.of(result.check), by=upload.by, historic=True)


def _stated_decision(result: PastResult, source: str) -> Decision:
    check, passed = result.check, result.verdict == Verdict.PASS
    explanation = finding("stated.passed" if passed else "stated.failed", source=source)
    return Decision(
        calibration_check=check,
        instrument=check.instrument,
        performed_at=check.performed_at,
        verdict=result.verdict,
        action=Action.NONE,
        explanation=explanation.message,
        coded_explanation=explanation.to_mapping(),
        traceable=False,
        in_tolerance=passed,
        as_found_on=as_found_day(check),
        rule=_AS_STATED,
        inputs=[],
        results=[],
    )
