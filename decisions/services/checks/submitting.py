"""Taking in a check: as a draft, or validated and queued for a decision."""

from collections.abc import Sequence

from django.contrib.auth.models import User
from django.db import transaction

from calibration.models import Instrument, Procedure
from core.errors import Conflict, Refusal
from core.moments import refuse_unless_past
from core.roles import Permission, require
from core.services.jobs import enqueue, retry_job
from core.services.records import locked, store
from decisions.models import Check, CheckStandard
from decisions.services.checks.statements import CheckStatement
from decisions.services.consequences.actions import Judgement, judge
from decisions.services.evidence.gathering import Evidence, gather
from decisions.services.evidence.steps import blank_points, with_steps
from metrology.deciding import decide_points
from metrology.inspections import parse_inspections
from traceability.models import Certificate
from traceability.services.instrument_states import with_diagrams

DECIDE = "decide_check"


@transaction.atomic
def submit_check(
    *,
    statement: CheckStatement,
    record: Check | None = None,
    by: User | None,
    historic: bool = False,
    outside_certificate: Certificate | None = None,
    supersedes: Check | None = None,
    supersede_reason: str = "",
) -> Check:
    """Store a check, or finish the draft `record`, and queue its decision.

    What could not be decided is refused now. The arguments after `by` say where the check came from.
    """
    check, standards = _filled(record, statement, by), statement.distinct_standards
    check.historic, check.outside_certificate = historic, outside_certificate
    check.supersedes, check.supersede_reason = supersedes, supersede_reason
    refuse_unless_past(check.performed_at, field="performed_at")
    _refuse_retired_procedure(check)
    validate(check, standards)
    check.status, check.submitted_by = Check.Status.QUEUED, by
    check.performed_by = check.performed_by or (by.get_full_name() or by.get_username() if by else "")
    _store(check, standards, by=by, replace=record is not None)
    check.job = enqueue(DECIDE, {"check": check.pk}, by=by)
    Check.objects.filter(pk=check.pk).update(job=check.job)
    return check


@transaction.atomic
def submit_draft(*, check: Check, by: User | None) -> Check:
    """Submit a draft as it stands."""
    require(by, Permission.SUBMIT)
    return submit_check(statement=CheckStatement.of(_locked_draft(check)), record=check, by=by)


@transaction.atomic
def save_draft(*, statement: CheckStatement, record: Check | None = None, by: User | None) -> Check:
    """Keep a check as it is typed so far. A draft changes nothing, and is validated when submitted."""
    check, standards = _filled(record, statement, by), statement.distinct_standards
    check.submitted_by = by
    if check.procedure:
        _refuse_other_models_procedure(check)
        check.points = check.points or blank_points(check.procedure, check.instrument)
        check.inspections = check.inspections or check.procedure.inspections
    _store(check, standards, by=by, replace=record is not None)
    return check


@transaction.atomic
def discard_draft(*, check: Check, by: User | None) -> None:
    require(by, Permission.SUBMIT)
    _locked_draft(check).delete()


def retry_check(*, check: Check, by: User | None) -> Check:
    """Queue a check again once whatever made its job fail has been put right."""
    if check.status != Check.Status.FAILED or check.job is None:
        raise Conflict(f"Only a check whose job failed can be retried, and this one is {check.status}.")
    retry_job(job=check.job, by=by)
    check.refresh_from_db()
    return check


def validate(check: Check, standards: Sequence[Instrument]) -> Evidence:
    """Refuse bad input, naming its field. An unfit standard is no bad input: it gets a verdict.

    The points take in what their procedure says of them, so that the check is a whole record by itself.
    """
    if check.instrument in standards:
        raise Refusal(
            f"{check.instrument} cannot be its own standard.", code="own_standard", field="standards"
        )
    if check.procedure:
        _refuse_other_models_procedure(check)
        check.points = with_steps(check.points, check.procedure, check.instrument)
    evidence = gather(check, [standard.pk for standard in standards])
    _refuse_unmade_inspections(check, evidence)
    for reason in evidence.reasons:
        if reason.code == "cycle":
            raise Refusal(reason.message, code=reason.code, field="standards")
    decide_points([one.point for one in evidence.points], evidence.rule.as_rule())
    return evidence


def _refuse_other_models_procedure(check: Check) -> None:
    if check.procedure and not check.procedure.serves(check.instrument.model):
        raise Refusal(f"{check.procedure} is not for a {check.instrument.model}.", field="procedure")


def _refuse_retired_procedure(check: Check) -> None:
    """Refuse a retired procedure, except for work that was done while it was in use, or a correction."""
    procedure = check.procedure
    if procedure is None or not procedure.retired or check.supersedes_id:
        return
    earlier = Procedure.objects.filter(name=procedure.name, created_at__lte=check.performed_at)
    in_force = earlier.order_by("version").last()
    if in_force is None or in_force.retired:
        raise Refusal(f"{procedure.name} is retired.", code="retired", field="procedure")
    check.procedure = in_force


def _refuse_unmade_inspections(check: Check, evidence: Evidence) -> None:
    """One that the procedure asks for may be left without a result, which is a deviation."""
    planned = {
        one.label.casefold()
        for one in parse_inspections(check.procedure.inspections if check.procedure else [])
    }
    for index, one in enumerate(parse_inspections(check.inspections)):
        if not one.result and one.label.casefold() not in planned:
            raise Refusal(
                "Give the result: pass, fail or not_applicable.",
                code="required",
                field=f"inspections.{index}.result",
            )
    if not (evidence.points or evidence.other_verdicts):
        raise Refusal("The check needs a point, or an inspection that passed or failed.", field="inspections")


def _filled(draft: Check | None, statement: CheckStatement, by: User | None) -> Check:
    require(by, Permission.SUBMIT)
    check = statement.fill(_locked_draft(draft) if draft else Check())
    instruments = with_diagrams(Instrument.objects.select_related("rule", "model__rule"))
    check.instrument = instruments.get(pk=check.instrument_id)
    return check


def _locked_draft(check: Check) -> Check:
    check = locked(check)
    if check.status != Check.Status.DRAFT:
        raise Conflict(
            f"{check} was submitted, so only a superseding check can correct it.", code="submitted"
        )
    return check


def _store(check: Check, standards: Sequence[Instrument], *, by: User | None, replace: bool) -> None:
    store(check, by=by)
    if replace:
        CheckStandard.objects.filter(calibration_check=check).delete()
    CheckStandard.objects.bulk_create(
        CheckStandard(calibration_check=check, standard=one) for one in standards
    )


def preview_check(check: Check, standards: Sequence[Instrument]) -> Judgement:
    """How an unsaved check would be decided. Bad input is refused."""
    return judge(validate(check, standards))
