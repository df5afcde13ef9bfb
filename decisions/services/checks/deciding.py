"""Deciding a queued check: one transaction stores the decision, its consequence and the events."""

from typing import Any

from django.db import transaction
from django.db.models import Q

from calibration.models import Instrument, LabSettings, WorkOrder
from calibration.services.rules import rule_for
from calibration.services.work_orders import close_order, open_orders
from core.services.events import record_event
from core.services.records import for_update, store
from decisions.models import Check, CheckStandard, Decision, Grant, Verdict
from decisions.models.decisions import RELEASING
from decisions.services.consequences.actions import Case, Judgement, judge
from decisions.services.consequences.explanations import explain
from decisions.services.consequences.grants import grant, holds_on
from decisions.services.consequences.restrictions import restrict
from decisions.services.corrections.retracting import retract
from decisions.services.corrections.settling import settle
from decisions.services.evidence.gathering import Evidence, gather
from decisions.services.orders.adjustments import complete_outside_adjustment
from decisions.services.recalls.opening import follow_decision
from decisions.services.seals.sealing import seal_of
from decisions.services.standings import with_diagrams
from metrology.deciding import ENGINE_VERSION
from metrology.diagrams.choice import Finding
from metrology.numbers import decimal_text


def is_void(check: Check) -> bool:
    """A superseding check without points only takes the original back."""
    return check.supersedes_id is not None and not check.points


def first_in_line(check: Check) -> Check:
    """The check to decide next: this one, or an earlier queued one of its instrument or its standards.

    Workers take jobs in any order. Following the order of performance makes the outcome always the same.
    """
    while True:
        standards = CheckStandard.objects.filter(calibration_check=check).values("standard")
        earlier = Check.objects.filter(
            Q(instrument=check.instrument_id) | Q(instrument__in=standards),
            Q(performed_at__lt=check.performed_at) | Q(performed_at=check.performed_at, pk__lt=check.pk),
            status=Check.Status.QUEUED,
        )
        first = earlier.only("instrument", "performed_at").order_by("performed_at", "pk").first()
        if first is None:
            return check
        check = first


@transaction.atomic
def decide_check(check: Check) -> Decision | None:
    """Decide the check, unless another worker already has."""
    # Locked first and read after: a join that waited for the lock would see related rows as they were before.
    for_update(Instrument.objects.filter(pk=check.instrument_id).only("pk")).get()
    instrument = with_diagrams(Instrument.objects.select_related("rule", "model__rule")).get(
        pk=check.instrument_id
    )
    queued = Check.objects.filter(pk=check.pk, status=Check.Status.QUEUED)
    fresh = queued.select_related(
        "rule", "procedure", "submitted_by", "outside_certificate__laboratory", "superseded_by"
    ).first()
    if fresh is None:
        return None
    if later := getattr(fresh, "superseded_by", None):
        failure = f"It was superseded by check {later.pk} before it was decided."
        store(fresh, values={"status": Check.Status.FAILED, "failure": failure}, by=None)
        return None
    fresh.instrument = instrument
    if fresh.supersedes_id:
        retract(fresh, needs_approval=LabSettings.current().require_approval)
    complete_outside_adjustment(fresh)
    decision = _apply(judge(_evidence(fresh)))
    if fresh.supersedes_id:
        settle(decision)
    store(fresh, values={"status": Check.Status.DECIDED, "failure": ""}, by=None, reason="Decided.")
    data = {"tag": instrument.tag, "verdict": str(decision.verdict), "action": str(decision.action)}
    record_event("check.decided", fresh, data | {"explanation": decision.explanation})
    follow_decision(decision)
    return decision


def _evidence(check: Check) -> Evidence:
    if not is_void(check):
        standards = CheckStandard.objects.filter(calibration_check=check).values_list("standard", flat=True)
        return gather(check, standards)
    lab, reason = LabSettings.current(), Finding("void", check.supersede_reason)
    rule = rule_for(check.instrument, None, lab)
    return Evidence(check, lab, rule, None, [], points=[], reasons=[reason], warnings=[], traceable=False)


def _apply(judgement: Judgement) -> Decision:
    evidence = judgement.evidence
    check = evidence.check
    inputs = [point.to_mapping() for point in evidence.points]
    holds = holds_on(check, inputs) if judgement.action in RELEASING else []
    certified = judgement.case is not Case.INVALID and not check.intermediate and not check.historic
    needs_signature = certified and evidence.lab.require_approval
    explanation = explain(judgement, holds, needs_signature=needs_signature)
    if is_void(check):
        explanation = f"Check {check.supersedes_id} of {check.instrument} is void, and no longer counts."
    order = restrict(judgement, inputs, explanation=explanation)
    decision = _decision(judgement, inputs, holds)
    decision.explanation, decision.work_order, decision.needs_signature = explanation, order, needs_signature
    decision.seal = seal_of(decision)
    decision.save()
    if certified and not needs_signature:
        grant(Grant(decision=decision), lab=evidence.lab, holds=holds)
    if judgement.case is Case.INTERMEDIATE:
        _close_intermediate_order(check)
    return decision


def _decision(judgement: Judgement, inputs: list[dict[str, Any]], holds: list[Finding]) -> Decision:
    evidence, results = judgement.evidence, judgement.results
    check, rule = evidence.check, evidence.rule
    previous = (
        Decision.objects.filter(instrument=check.instrument).order_by("-pk").values_list("seal", flat=True)
    )
    turs = [tur for result in results if (tur := getattr(result, rule.tur_definition)) is not None]
    return Decision(
        calibration_check=check,
        instrument=check.instrument,
        performed_at=check.performed_at,
        verdict=judgement.verdict,
        action=judgement.action,
        reasons=[one.to_mapping() for one in evidence.reasons + holds],
        warnings=[one.to_mapping() for one in evidence.warnings],
        traceable=evidence.traceable,
        in_tolerance=all(result.in_tolerance for result in results) if results else None,
        least_tur=min(turs, default=None),
        tur_adequate=all(result.tur_adequate for result in results) if results else None,
        rule=rule.as_rule().to_mapping(),
        standards=evidence.standards_mapping(),
        inputs=inputs,
        results=[result.to_mapping() for result in results] or _undecided(judgement),
        engine_version=ENGINE_VERSION,
        diagram=evidence.version,
        previous_seal=previous.first() or "",
    )


def _undecided(judgement: Judgement) -> list[dict[str, Any]]:
    """An invalid check shows what was read, and no risk or verdict that could be taken at face value."""
    return [
        {
            "nominal": decimal_text(one.point.nominal),
            "reading": decimal_text(one.point.mean_reading),
            "error": decimal_text(one.point.mean_reading - one.point.nominal),
            "verdict": Verdict.INVALID.value,
        }
        for one in judgement.evidence.points
    ]


def _close_intermediate_order(check: Check) -> None:
    order = open_orders(check.instrument).get(WorkOrder.Kind.INTERMEDIATE_CHECK)
    if order and (order.not_before is None or check.performed_at >= order.not_before):
        close_order(order, outcome="checked", note=f"{check} was made.", by=check.submitted_by)
