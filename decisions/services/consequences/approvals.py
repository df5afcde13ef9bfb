"""Second-person approval: a signature that sets off a decision's release, diagram update and certificate."""

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from calibration.models import LabSettings, Status
from core.errors import Conflict, Forbidden, Refusal
from core.roles import Permission, require
from core.services.events import record_event
from core.services.passwords import confirm_password
from core.services.records import locked
from decisions.models import Action, Check, Decision, Grant
from decisions.models.decisions import RELEASING
from decisions.services.consequences.coverage import Coverage
from decisions.services.consequences.release_blockers import release_blockers
from decisions.services.consequences.releasing import certify_and_release
from decisions.services.seals.sealing import signature_of
from metrology.findings import Finding, finding

DEFAULT_MEANING = "Reviewed and approved"


def awaiting_signature() -> QuerySet[Decision]:
    return Decision.objects.filter(needs_signature=True, grant=None, calibration_check__superseded_by=None)


@transaction.atomic
def sign_decision(*, decision: Decision, by: User, password: str, meaning: str = DEFAULT_MEANING) -> Grant:
    """Sign as a manager who did not do the check. What has happened since may still hold the instrument."""
    require(by, Permission.MANAGE)
    check = decision.calibration_check
    name = by.get_full_name() or by.get_username()
    if _had_a_hand_in(check, by):
        raise Forbidden("A check is approved by someone other than who did it.", code="own_check")
    confirm_password(by, password)
    if not 0 < len(meaning.strip()) <= 200:
        raise Refusal("Say in at most 200 characters what the signature means.", field="meaning")
    check.instrument = locked(check.instrument)
    if not awaiting_signature().filter(pk=decision.pk).exists():
        raise Conflict(f"{check} is not waiting for a signature.", code="not_waiting")
    record = Grant(
        decision=decision, signed_by=by, signed_name=name, signed_at=timezone.now(), meaning=meaning
    )
    record.signature = signature_of(record)
    certify_and_release(record, lab=LabSettings.current(), blockers=_blockers_now(decision))
    record_event("check.signed", check, {"tag": check.instrument.tag, "name": name, "meaning": meaning})
    return record


def _had_a_hand_in(check: Check, user: User) -> bool:
    """Whether they performed, drafted or submitted the check, or one that it corrects."""
    names = {user.get_full_name().casefold(), user.get_username().casefold()} - {""}
    return (
        user.pk == check.submitted_by_id
        or check.performed_by.strip().casefold() in names
        or check.history.filter(status=Check.Status.DRAFT, submitted_by=user).exists()
        or (check.supersedes is not None and _had_a_hand_in(check.supersedes, user))
    )


def _blockers_now(decision: Decision) -> list[Finding]:
    if decision.action not in RELEASING:
        return []
    instrument = decision.calibration_check.instrument
    later = instrument.decisions.filter(pk__gt=decision.pk).exclude(action=Action.NONE)
    later = later.filter(calibration_check__superseded_by=None)
    if (
        instrument.status == Status.RETIRED
        or instrument.last_result_at != decision.performed_at
        or later.exists()
    ):
        return [finding("not_latest")]
    return release_blockers(decision.calibration_check, Coverage.of_decision(decision))
