"""Entering another laboratory's certificate. Results on it are decided as checks."""

from collections.abc import Mapping, Sequence
from datetime import date, datetime
from typing import Any, NamedTuple

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone

from calibration.models import Instrument, LabSettings, Status, WorkOrder
from calibration.services.due_dates import local_day, start_of
from calibration.services.status import statuses_at
from calibration.services.work_orders import open_orders
from core.errors import Conflict, Refusal
from core.moments import refuse_unless_past
from core.roles import Permission, require
from core.services.events import record_event
from core.services.records import locked, store
from decisions.models import Check
from decisions.services.checks.deciding import decide_now
from decisions.services.checks.statements import CheckStatement
from decisions.services.checks.submitting import submit_check, validate
from decisions.services.consequences.releasing import fill_in_history, release
from decisions.services.evidence.gathering import Evidence
from decisions.services.outside_certificates import late_results
from decisions.services.outside_certificates.statements import CertificateStatement
from decisions.services.points.decided import certified_point
from metrology.deciding import PointResult, decide_points
from metrology.errors import InputError, in_field
from metrology.tolerances import parse_tolerance
from traceability.models import Certificate, Withdrawal
from traceability.services.chains import chains_above
from traceability.services.links import Upstream, store_certificate
from traceability.services.shrinking import where_it_shrinks
from traceability.services.withdrawals import record_withdrawal


class _Results(NamedTuple):
    points: Sequence[Mapping[str, Any]]
    inspections: Sequence[Mapping[str, Any]]


class _Stated(NamedTuple):
    """A check that is not yet submitted, and what it shows."""

    statement: CheckStatement
    evidence: Evidence
    results: list[PointResult]


@transaction.atomic
def enter_certificate(
    *, statement: CertificateStatement, by: User | None, historic: bool = False
) -> Certificate:
    """Store a certificate, and let it take effect. `historic` results join the history and set off nothing.

    Without any results it cannot clear a failure. A certificate that it `replaces` is withdrawn, and its
    results are superseded. Results under a number on record without any are added to it, as a second entry.
    """
    require(by, Permission.REGISTER)
    final, as_found = (
        _Results(statement.points, statement.inspections),
        _Results(statement.as_found, statement.as_found_inspections),
    )
    conditions, given = statement.conditions, [one for one in (as_found, final) if any(one)]
    _decide_waiting(statement.instrument, statement.calibrated_on)
    instrument = locked(statement.instrument)
    certificate = _unsaved(statement, instrument, by=by)
    first = late_results.join_first_entry(certificate) if given else None
    _refuse_bad_facts(certificate)
    stated = []
    if len(given) == 2:
        stated.append(_stated(certificate, as_found, Check.Phase.AS_FOUND, conditions, field="as_found"))
    if given:
        phase = statement.phase or (Check.Phase.AS_LEFT if stated else _usual_phase(certificate))
        stated.append(_stated(certificate, given[-1], phase, conditions, field="points"))
    checks = [one.statement for one in stated]
    upstream = [*statement.upstream, *(link.upstream for link in (first.links.all() if first else ()))]
    store_certificate(certificate, _resting_on(certificate, upstream))
    confirms = first is not None and late_results.only_confirms(first, [one.evidence for one in stated])
    superseded: dict[str, Check] = {}
    if first and confirms:
        late_results.take_over(first, certificate, by=by)
    elif first and first.calibrated_on == certificate.calibrated_on:
        late_results.withdraw_if_failed(first, stated[-1].results, stated[-1].evidence.other_verdicts, by=by)
    elif certificate.replaces:
        superseded = _replace(certificate.replaces, certificate, checks, by=by)
    for check in checks:
        earlier = superseded.get(check.phase)
        submit_check(
            statement=check,
            by=by,
            historic=historic or confirms,
            outside_certificate=certificate,
            supersedes=earlier,
            supersede_reason=f"Certificate {certificate.replaces} was replaced by {certificate}."
            if earlier
            else "",
        )
    if not checks or historic:
        _take_effect(certificate, by=by)
    record_event("certificate.entered", certificate, {"tag": instrument.tag, "number": certificate.number})
    return certificate


def _unsaved(statement: CertificateStatement, instrument: Instrument, *, by: User | None) -> Certificate:
    return Certificate(
        instrument=instrument,
        laboratory=statement.laboratory,
        number=statement.number,
        calibrated_on=statement.calibrated_on,
        calibrated_at=statement.calibrated_at or _moment_on(statement.calibrated_on, instrument),
        due_on=statement.due_on,
        uncertainty=statement.uncertainty,
        replaces=statement.replaces,
        remarks=statement.remarks,
        file=statement.file,
        created_by=by,
    )


def _decide_waiting(instrument: Instrument, day: date) -> None:
    """Decide the instrument's queued checks up to this day.

    An earlier check still in the queue may be a failure, which a certificate must not overtake.
    """
    queued = instrument.checks.filter(status=Check.Status.QUEUED).order_by("performed_at", "pk")
    while (check := queued.first()) and local_day(check.performed_at) <= day:
        decide_now(check)


def _moment_on(day: date, instrument: Instrument) -> datetime:
    """The moment from which a certificate counts.

    It gives only a day, so it counts from that day's start, or from a check of that day.
    """
    if day > timezone.localdate():
        raise Refusal(f"{day} is in the future.", code="future", field="calibrated_on")
    if day.year < 1900:
        raise Refusal(f"The year {day.year} is too long ago to be meant.", field="calibrated_on")
    latest = instrument.last_result_at
    return latest if latest and local_day(latest) == day else start_of(day)


def _refuse_bad_facts(certificate: Certificate) -> None:
    refuse_unless_past(certificate.calibrated_at, field="calibrated_at")
    if local_day(certificate.calibrated_at) != certificate.calibrated_on:
        raise Refusal(f"This moment is not on {certificate.calibrated_on}.", field="calibrated_at")
    if certificate.laboratory is None:
        raise Refusal("This field is required.", code="required", field="laboratory")
    if certificate.due_on and certificate.due_on < certificate.calibrated_on:
        raise Refusal("The due date is before the calibration.", field="due_on")
    same = Certificate.objects.filter(laboratory=certificate.laboratory, number=certificate.number)
    if same.exists() and not certificate.adds_results:
        message = f"A certificate {certificate.number} from {certificate.laboratory} is already on record."
        raise Refusal(message, code="duplicate", field="number")
    if replaced := certificate.replaces:
        if replaced.instrument_id != certificate.instrument_id:
            raise Refusal(f"Certificate {replaced} is of another instrument.", field="replaces")
        if replaced.laboratory_id is None:
            raise Refusal(f"Certificate {replaced} was issued here, so amend it instead.", field="replaces")
        if Certificate.objects.filter(replaces=replaced).exists():
            raise Conflict(f"Certificate {replaced} was already replaced.", field="replaces")
    if certificate.uncertainty:
        with in_field("uncertainty"):
            parse_tolerance(certificate.uncertainty)
    certificate.clean_fields()


def _stated(
    certificate: Certificate,
    given: _Results,
    phase: str,
    conditions: Mapping[str, Any],
    *,
    field: str,
) -> _Stated:
    """These results as a check. The certificate keeps the last ones, as understood."""
    points = given.points
    if certificate.uncertainty:
        points = [{"uncertainty": certificate.uncertainty, **point} for point in points]
    statement = CheckStatement(
        instrument=certificate.instrument,
        performed_at=certificate.calibrated_at,
        performed_by=str(certificate.laboratory),
        phase=phase,
        conditions=conditions,
        points=points,
        inspections=given.inspections,
    )
    try:
        evidence = validate(statement.fill(Check(outside_certificate=certificate)), [])
    except InputError as error:
        error.field = error.field.replace("points", field, 1)
        raise
    results = decide_points([one.point for one in evidence.points], evidence.rule.as_rule())
    pairs = zip(evidence.points, results, strict=True)
    certificate.points = [certified_point(point.key, result).to_mapping() for point, result in pairs]
    return _Stated(statement, evidence, results)


def _usual_phase(certificate: Certificate) -> str:
    """The phase of results that state none.

    It is that of the results which they replace, else as left if an adjustment is awaited.
    """
    if certificate.replaces and (replaced := certificate.replaces.checks.order_by("pk").last()):
        return replaced.phase
    orders = open_orders(certificate.instrument).values()
    awaited = any(order.kind == WorkOrder.Kind.ADJUSTMENT or order.needs_as_left for order in orders)
    return Check.Phase.AS_LEFT if awaited else Check.Phase.AS_FOUND


def _replace(
    old: Certificate, new: Certificate, checks: Sequence[CheckStatement], *, by: User | None
) -> dict[str, Check]:
    """Withdraw the old certificate. Returns, by phase, its checks that the new ones supersede."""
    superseded = {}
    reason = f"It was replaced by {new}."
    if not Withdrawal.objects.filter(certificate=old).exists():
        record_withdrawal(old, reason=reason, by=by)
    for check in checks:
        if earlier := old.checks.filter(phase=check.phase, superseded_by=None).first():
            if WorkOrder.objects.filter(decisions__calibration_check=earlier, closed_at=None).exists():
                require(by, Permission.MANAGE)  # Superseding these results would cancel their order.
            superseded[check.phase] = earlier
    instrument = new.instrument
    others = instrument.certificates.filter(calibrated_at__gt=new.calibrated_at, withdrawal=None)
    if new.calibrated_at < old.calibrated_at == instrument.last_result_at and not others.exists():
        # The date was corrected to an earlier one, and this is still the latest calibration.
        instrument.last_result_at = new.calibrated_at
        store(instrument, by=by, reason=reason)
    return superseded


def _resting_on(certificate: Certificate, upstream: Sequence[Certificate]) -> list[Upstream]:
    chains, shrinks = chains_above(upstream), where_it_shrinks(certificate, upstream)
    found = []
    for one in dict.fromkeys(upstream):
        if any(above.instrument_id == certificate.instrument_id for above in chains.above(one)):
            message = (
                f"Certificate {one} rests on {certificate.instrument} itself, so the chain would be a cycle."
            )
            raise Refusal(message, code="cycle", field="upstream")
        if one.calibrated_on > certificate.calibrated_on:
            raise Refusal(f"Certificate {one} is dated after this one.", field="upstream")
        entry = statuses_at([one.instrument], one.calibrated_at)[one.instrument_id]
        found.append(Upstream(one.pk, one.due_on or entry.due_on, shrinks.get(one.pk, "")))
    return found


def _take_effect(certificate: Certificate, *, by: User | None) -> None:
    instrument, at, lab = certificate.instrument, certificate.calibrated_at, LabSettings.current()
    reason = f"Certificate {certificate} from {certificate.laboratory}."
    if instrument.last_result_at and at < instrument.last_result_at:
        fill_in_history(instrument, certificate, by=by, lab=lab)
        return
    held = open_orders(instrument).keys() & {WorkOrder.Kind.ADJUSTMENT, WorkOrder.Kind.REVIEW}
    if instrument.status in (Status.UNCALIBRATED, Status.IN_SERVICE) and not held:
        instrument.last_result_at = at
        store(instrument, by=by, reason=reason)
        release(instrument, certificate, reason=reason, by=by, since=at, lab=lab)
    elif instrument.status == Status.OUT_OF_SERVICE:
        fill_in_history(instrument, certificate, by=by, lab=lab)
