"""The part of a consequence that may wait for a signature: the certificate, a new diagram, and release."""

from datetime import date, datetime

from django.contrib.auth.models import User

from calibration.models import Instrument, LabSettings, Status, StatusEntry, WorkOrder
from calibration.services.due_dates import due_date
from calibration.services.members import end_withdrawals
from calibration.services.status import Calibration, record_past_status, set_status, statuses_at
from calibration.services.work_orders import close_order, open_orders
from decisions.models import Action, Check, Decision, Grant
from decisions.models.decisions import RELEASING
from decisions.services.certificates.issuing import issue_certificate
from decisions.services.consequences.assigning import points_to_assign
from decisions.services.consequences.coverage import Coverage
from decisions.services.consequences.failed_points import clear, clear_points, open_failures
from decisions.services.consequences.release_blockers import order_blockers
from decisions.services.consequences.timelines import credit
from decisions.services.diagrams.adoption import adopt_errors
from decisions.services.points.decided import points_of
from decisions.services.sources import check_source
from metrology.findings import Finding
from metrology.verdicts import Verdict
from traceability.models import Certificate
from traceability.services.holdings import assign_certificate

_ANSWERED_BY_RELEASE = (
    WorkOrder.Kind.VERIFICATION,
    WorkOrder.Kind.RECALIBRATION,
    WorkOrder.Kind.INTERMEDIATE_CHECK,
)


def certify_and_release(record: Grant, *, lab: LabSettings, blockers: list[Finding]) -> Grant:
    """Give what the record's decision allows, to its locked instrument, and store the record."""
    decision = record.decision
    check = decision.calibration_check
    by, since = record.signed_by or check.submitted_by, record.signed_at or check.performed_at
    certificate = record.certificate = check.outside_certificate or issue_certificate(
        decision, lab=lab, by=by
    )
    record.release_blockers = [one.to_mapping() for one in blockers]
    is_latest = all(one.code != "not_latest" for one in blockers)
    if is_latest and (assigned := points_to_assign(decision)):
        reason = f"Values measured in check {check.pk}."
        record.diagram = adopt_errors(decision, reason=reason, by=by, only=assigned)
    if decision.action in RELEASING and is_latest:
        keys = (
            [point.key for point in points_of(decision)] if check.instrument.model.is_material_measure else []
        )
        end_withdrawals(check.instrument, keys, at=check.performed_at, source=check_source(check.pk), by=by)
        record.released = not blockers
        if record.released:
            reason = f"{check} was passed."
            release(check.instrument, certificate, reason=reason, by=by, since=since, lab=lab, check=check)
        else:
            _count_points_as_checked(decision, by=by)
    joins_history = decision.action == Action.NONE and _is_clean_pass(decision)
    if check.supersedes_id and (joins_history or (decision.action in RELEASING and blockers)):
        _credit_correction(decision, certificate, by=by, lab=lab)
    elif joins_history:
        fill_in_history(check.instrument, certificate, by=by, lab=lab, has_results=True)
    elif blockers and check.instrument.status == Status.OUT_OF_SERVICE and not record.signed_at:
        # What holds it today may have come after the check, which then counts until that.
        fill_in_history(check.instrument, certificate, by=by, lab=lab)
    record.save()
    return record


def release(
    instrument: Instrument,
    certificate: Certificate,
    *,
    reason: str,
    by: User | None,
    since: datetime,
    lab: LabSettings,
    check: Check | None = None,
) -> None:
    """Put the instrument in service on a certificate, with the due date counted from its day.

    What the releasing `check` answers comes back if that check is superseded.
    """
    source = check_source(check.pk) if check else ""
    clear(open_failures(instrument), check=check, reason=reason, by=by)
    calibration = Calibration(
        certificate.calibrated_at, _due_on(instrument, certificate, lab), certified=True
    )
    set_status(
        instrument,
        Status.IN_SERVICE,
        reason=reason,
        by=by,
        since=since,
        source=source,
        calibration=calibration,
    )
    assign_certificate(certificate, since=since)
    for kind, order in open_orders(instrument).items():
        if kind in _ANSWERED_BY_RELEASE:
            close_order(order, outcome="released", note=reason, by=by, source=source)


def fill_in_history(
    instrument: Instrument,
    certificate: Certificate,
    *,
    by: User | None,
    lab: LabSettings,
    has_results: bool = False,
) -> None:
    """Record a good calibration that was entered after something later.

    It still says how the instrument stood in between.
    """
    at = certificate.calibrated_at
    then = statuses_at([instrument], at)[instrument.pk]
    usable = then.status in (Status.UNCALIBRATED, Status.IN_SERVICE)
    if not (usable or (has_results and _check_would_clear(instrument, then, at))):
        return
    entry = StatusEntry(
        status=Status.IN_SERVICE,
        calibrated_at=at,
        due_on=_due_on(instrument, certificate, lab),
        since=at,
        reason=f"Certificate {certificate}.",
        created_by=by,
    )
    record_past_status(instrument, entry)
    assign_certificate(certificate, since=at)


def _check_would_clear(instrument: Instrument, entry: StatusEntry, at: datetime) -> bool:
    """Whether a time out of service that is over by now needed only a passing check at this moment."""
    excursions = instrument.excursions.filter(first_at__lte=at)
    if entry.status != Status.OUT_OF_SERVICE or excursions.filter(last_at__gte=at).exists():
        return False
    is_over = entry.until is not None or instrument.holdings.filter(since__gt=at).exists()
    had_order = instrument.decisions.filter(performed_at__lte=at, work_order__closed_at__gt=entry.created_at)
    return is_over and not had_order.exists()


def _credit_correction(
    decision: Decision, certificate: Certificate, *, by: User | None, lab: LabSettings
) -> None:
    """Count a correction's pass for its own time, though later events keep it from releasing today."""
    check = decision.calibration_check
    instrument = check.instrument
    was_held = Decision.objects.filter(
        calibration_check=check.supersedes_id,
        calibration_check__phase=check.phase,
        grant__certificate__holdings__isnull=False,
    ).first()
    if was_held or decision.action == Action.NONE:
        releases = was_held is not None and _repeats(decision, was_held)
        credit(
            instrument, certificate, due_on=_due_on(instrument, certificate, lab), releases=releases, by=by
        )


def _is_clean_pass(decision: Decision) -> bool:
    """Whether the check would have released by itself, had it been the latest."""
    unjudged = decision.verdict == Verdict.NOT_JUDGED and bool(decision.in_tolerance)
    return (decision.verdict == Verdict.PASS or unjudged) and not decision.deviations


def _repeats(decision: Decision, earlier: Decision) -> bool:
    """Whether the decision has every point, inspection and criterion of the earlier one."""
    keys = [point.key for point in points_of(decision)]
    if not set(Coverage.of_decision(earlier).labels()) <= set(Coverage.of_decision(decision).labels()):
        return False
    return all(any(key.checks_again(one.key, width=None) for key in keys) for one in points_of(earlier))


def _due_on(instrument: Instrument, certificate: Certificate, lab: LabSettings) -> date | None:
    """The due date that follows from the certificate. One stated on an outside certificate is kept."""
    stated = certificate.due_on if certificate.laboratory_id else None
    return stated or due_date(instrument, certificate.calibrated_at, lab)


def _count_points_as_checked(decision: Decision, *, by: User | None) -> None:
    """Clear the failed points that this decision answers.

    Failed points may be checked again over several checks, but not before an adjustment is done.
    """
    check = decision.calibration_check
    instrument = check.instrument
    if all(one.code == "review_open" for one in order_blockers(open_orders(instrument), check)):
        clear_points(instrument, Coverage.of_decision(decision), check=check, by=by)
