"""Deciding a queued check: one transaction stores the decision, its consequence and the events."""

from dataclasses import replace
from typing import Any

from django.db import transaction
from django.db.models import QuerySet

from calibration.models import Instrument, LabSettings, WorkOrder
from calibration.services.rules import rule_for
from calibration.services.work_orders import close_order, open_orders
from core.queries import compiled_once
from core.services.events import record_event
from core.services.records import for_update, store, store_many
from decisions.models import Action, Check, Decision, Grant
from decisions.models.decisions import RELEASING
from decisions.services.checks.queue_order import first_in_line
from decisions.services.checks.reports import as_found_day
from decisions.services.consequences.actions import Case, Judgement, judge
from decisions.services.consequences.assigning import assignment_warnings
from decisions.services.consequences.coverage import Coverage
from decisions.services.consequences.explanations import explain
from decisions.services.consequences.quarantining import quarantine
from decisions.services.consequences.release_blockers import release_blockers
from decisions.services.consequences.releasing import certify_and_release
from decisions.services.evidence.gathering import Evidence, gather
from decisions.services.orders.adjustments import complete_outside_adjustment
from decisions.services.recalls.opening import follow_decision
from decisions.services.seals.sealing import store_sealed
from decisions.services.supersession.reconciling import reconcile
from decisions.services.supersession.retracting import retract
from metrology.deciding import OVERLOAD, Summary, summarise
from metrology.findings import Finding, finding
from metrology.numbers import decimal_text
from metrology.verdicts import Verdict
from traceability.services.instrument_states import with_diagrams


def is_void(check: Check) -> bool:
    """Whether the check only takes the original back, as a superseding check without points does."""
    return check.supersedes_id is not None and not (check.points or check.inspections)


def decide_now(check: Check) -> None:
    """Decide a queued check without waiting for its job, after any that must come first."""
    while (first := first_in_line(check)) is not check:
        decide_check(first)
    decide_check(check)


@transaction.atomic(savepoint=False)
def decide_check(check: Check) -> Decision | None:
    """Decide the check, unless another worker already has."""
    # Locked first and read after: a join that waited for the lock would see related rows as they were before.
    _lock_instrument(check.instrument_id)
    [instrument] = _instrument(check.instrument_id)
    fresh = next(iter(_still_queued(check.pk)), None)
    if fresh is None:
        return None
    if later := getattr(fresh, "superseded_by", None):
        failure = f"It was superseded by check {later.pk} before it was decided."
        fresh.status, fresh.failure = Check.Status.FAILED, failure
        store(fresh, by=None)
        return None
    fresh.instrument = instrument
    if fresh.supersedes_id:
        retract(fresh, needs_approval=LabSettings.current().require_approval)
    complete_outside_adjustment(fresh)
    decision = _apply(judge(_evidence(fresh)))
    if fresh.supersedes_id:
        reconcile(decision)
    fresh.status, fresh.failure = Check.Status.DECIDED, ""
    store_many([fresh], fields=["status", "failure"], by=None, reason="Decided.")
    data = {"tag": instrument.tag, "verdict": str(decision.verdict), "action": str(decision.action)}
    record_event("check.decided", fresh, data | {"explanation": decision.explanation})
    follow_decision(decision)
    return decision


def _evidence(check: Check) -> Evidence:
    if not is_void(check):
        return gather(check)
    lab, reason = LabSettings.current(), finding("void", reason=check.supersede_reason)
    rule = rule_for(check.instrument, None, lab)
    return Evidence(check, lab, rule, None, [], points=[], reasons=[reason], warnings=[], traceable=False)


def _apply(judgement: Judgement) -> Decision:
    evidence = judgement.evidence
    check = evidence.check
    blockers = (
        release_blockers(check, Coverage.of_evidence(evidence)) if judgement.action in RELEASING else []
    )
    certified = judgement.case is not Case.INVALID and not check.intermediate and not check.historic
    needs_signature = certified and evidence.lab.require_approval
    explanation = explain(judgement, blockers, needs_signature=needs_signature)
    if is_void(check):
        explanation = finding("voided", check=check.supersedes_id or 0, tag=check.instrument.tag)
    revision = check.instrument.revision
    decision = _decision(judgement, explanation, blockers)
    decision.work_order = quarantine(judgement, explanation=decision.explanation)
    decision.needs_signature = needs_signature
    store_sealed([decision])
    if certified and not needs_signature:
        certify_and_release(Grant(decision=decision), lab=evidence.lab, blockers=blockers)
    if judgement.action != Action.NONE and check.instrument.revision == revision:
        # No change of status has stored the time of this result along with it.
        store(check.instrument, by=check.submitted_by, reason=str(check))
    if judgement.case is Case.INTERMEDIATE:
        _close_intermediate_order(check)
    return decision


def _decision(judgement: Judgement, explanation: Finding, blockers: list[Finding]) -> Decision:
    evidence, results = judgement.evidence, judgement.results
    check, rule = evidence.check, evidence.rule.as_rule()
    is_valid = judgement.case is not Case.INVALID
    summary = summarise(results, rule, evidence.other_verdicts) if is_valid else Summary(judgement.verdict)
    warnings = evidence.warnings + assignment_warnings(evidence, results, judgement.action)
    return Decision(
        calibration_check=check,
        instrument=check.instrument,
        performed_at=check.performed_at,
        **summary._asdict(),
        explanation=explanation.message,
        coded_explanation=explanation.to_mapping(),
        action=judgement.action,
        reasons=[one.to_mapping() for one in evidence.reasons + blockers],
        warnings=[one.to_mapping() for one in warnings],
        traceable=evidence.traceable,
        as_found_on=as_found_day(check) if is_valid else None,
        rule=rule.to_mapping(),
        standards=evidence.standards_mapping(),
        inputs=[point.to_mapping() for point in evidence.points],
        results=[result.to_mapping() for result in results] or _undecided(judgement),
        inspections=[one.to_mapping() for one in evidence.inspections],
        criteria=[
            (one if is_valid else replace(one, verdict=None)).to_mapping() for one in evidence.criteria
        ],
        deviations=[one.to_mapping() for one in evidence.departures.deviations],
        figures=evidence.figures if is_valid else None,
        diagram=evidence.version,
    )


def _undecided(judgement: Judgement) -> list[dict[str, Any]]:
    """The results of an invalid check.

    They show what was read, and no risk or verdict that could be taken at face value.
    """
    return [
        {
            "nominal": decimal_text(one.point.nominal),
            "reading": OVERLOAD if one.point.overload else decimal_text(one.point.mean_reading),
            "error": None if one.point.overload else decimal_text(one.point.mean_reading - one.point.nominal),
            "verdict": Verdict.INVALID.value,
        }
        for one in judgement.evidence.points
    ]


def _close_intermediate_order(check: Check) -> None:
    order = open_orders(check.instrument).get(WorkOrder.Kind.INTERMEDIATE_CHECK)
    if order and order.counts_work_at(check.performed_at):
        close_order(order, outcome="checked", note=f"{check} was made.", by=check.submitted_by)


@compiled_once
def _lock_instrument(pk: int) -> QuerySet[Instrument]:
    return for_update(Instrument.objects.filter(pk=pk).only("pk").order_by())


@compiled_once
def _instrument(pk: int) -> QuerySet[Instrument]:
    return with_diagrams(Instrument.objects.filter(pk=pk).select_related("rule", "model__rule").order_by())


@compiled_once
def _still_queued(pk: int) -> QuerySet[Check]:
    queued = Check.objects.filter(pk=pk, status=Check.Status.QUEUED)
    return for_update(queued.select_related("submitted_by", "superseded_by"))
