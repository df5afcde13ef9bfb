"""A manager corrects a check, or voids it. The correction is decided at once, so no half state is seen."""

from dataclasses import replace

from django.contrib.auth.models import User
from django.db import transaction

from calibration.models import DecisionRule
from core.errors import Conflict, Refusal
from core.roles import Permission, require
from core.services.events import record_event
from core.services.records import locked, store
from decisions.models import Check
from decisions.services.checks.deciding import decide_now, is_void
from decisions.services.checks.statements import CheckStatement
from decisions.services.checks.submitting import submit_check
from decisions.services.lookups import decision_of


@transaction.atomic
def supersede_check(*, check: Check, reason: str, statement: CheckStatement, by: User | None) -> Check:
    """Enter the check again as it should have been. Start from `statement_to_correct`."""
    original = _locked_original(check, reason, by)
    if obstacle := why_not_correctable(original):
        raise Conflict(obstacle, code="not_correctable")
    if statement.instrument != original.instrument:
        raise Refusal("This cannot be corrected. Void the check, and enter it again.", field="instrument")
    correction = submit_check(
        statement=statement,
        by=by,
        historic=original.historic,
        supersedes=original,
        supersede_reason=reason.strip(),
    )
    return _decided(correction)


@transaction.atomic
def void_check(*, check: Check, reason: str, by: User | None) -> Check:
    """Supersede a check that should not be there at all, by one without points."""
    original = _locked_original(check, reason, by)
    void = Check(
        instrument=original.instrument,
        performed_at=original.performed_at,
        phase=original.phase,
        supersedes=original,
        supersede_reason=reason.strip(),
        submitted_by=by,
        status=Check.Status.QUEUED,
    )
    return _decided(store(void, by=by, reason=reason))


def statement_to_correct(check: Check) -> CheckStatement:
    """What a correction starts from. The rule is the one that applied then, whatever applies now."""
    statement = CheckStatement.of(check)
    if check.rule is None and (decision := decision_of(check)):
        return replace(statement, rule=DecisionRule.objects.filter(name=decision.rule["name"]).first())
    return statement


def why_not_voidable(check: Check) -> str:
    """Why the check cannot be superseded. Empty if it can."""
    if check.status == Check.Status.DRAFT:
        return f"{check} is a draft, so change or discard it."
    if check.status == Check.Status.QUEUED:
        return f"{check} is still being decided."
    if later := Check.objects.filter(supersedes=check).first():
        return f"{check} was already superseded by check {later.pk}."
    if is_void(check):
        return f"{check} only voids check {check.supersedes_id}. Enter the results as a new check."
    return ""


def why_not_correctable(check: Check) -> str:
    if certificate := check.outside_certificate:
        return f"These results are from certificate {certificate}. Enter a certificate that replaces it."
    return why_not_voidable(check)


def _locked_original(check: Check, reason: str, by: User | None) -> Check:
    require(by, Permission.MANAGE)
    if not reason.strip():
        raise Refusal("Say why the check is superseded.", code="required", field="reason")
    locked(check.instrument)
    original = locked(check)
    if obstacle := why_not_voidable(original):
        raise Conflict(obstacle, code="not_correctable")
    return original


def _decided(correction: Check) -> Check:
    decide_now(correction)
    data = {"tag": correction.instrument.tag, "by": correction.pk, "reason": correction.supersede_reason}
    record_event("check.superseded", Check(pk=correction.supersedes_id), data | {"void": is_void(correction)})
    return Check.objects.get(pk=correction.pk)
