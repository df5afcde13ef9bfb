"""The sections that explain a decision: on its check's page, and to the manager who signs it."""

from typing import Any

from calibration.models import Instrument
from core.admin.components import (
    badge,
    bullets,
    card,
    facts,
    link,
    notice,
    paragraph,
    status_badge,
    table,
    tone_of,
)
from decisions.admin.result_cards import budgets_card, error_card, readings_card, results_card, risks_card
from decisions.admin.result_details import (
    criteria_table,
    figure_cards,
    inspections_card,
    members_card,
    outputs_card,
    point_name,
    single_readings_card,
)
from decisions.models import Check, Decision
from decisions.services.consequences.approvals import awaiting_signature
from decisions.services.points.decided import criteria_of, inspections_of, points_of
from metrology.rules import Rule
from metrology.verdicts import Verdict
from traceability.models import Certificate


def awaits_signature(check: Check) -> bool:
    return awaiting_signature().filter(calibration_check=check).exists()


def result_sections(decision: Decision, *, in_full: bool) -> list[Any]:
    """What was found. `in_full` adds the plot, the risks and the budgets."""
    points, inspections = points_of(decision), inspections_card(inspections_of(decision))
    if decision.verdict == Verdict.INVALID:
        return [points and readings_card(points), inspections]
    criteria, names = criteria_of(decision), [point_name(point) for point in points]
    in_full = in_full and bool(points)
    return [
        in_full and error_card(points),
        points and results_card(points),
        *figure_cards(decision.figures),
        inspections,
        criteria and card("Criteria", criteria_table(criteria, names)),
        *(build(points) for build in (single_readings_card, outputs_card, members_card)),
        *(build(points) for build in (risks_card, budgets_card) if in_full),
    ]


def verdict_notices(check: Check, decision: Decision) -> list[Any]:
    grant = getattr(decision, "grant", None)
    reasons = grant.release_blockers if grant and decision.needs_signature else decision.reasons
    order = decision.work_order
    next_step = order and paragraph(
        "Next:" if order.is_open else "It led to", order, status_badge(order.status)
    )
    signed = (
        grant
        and grant.signed_at
        and paragraph(f"Signed by {grant.signed_name}:", f"“{grant.meaning}”,", grant.signed_at)
    )
    replacement = getattr(check, "superseded_by", None)
    waits = "A manager who did not do the check must sign before release, diagram update and certificate."
    deviations = [one["message"] for one in decision.deviations]
    warnings = [one["message"] for one in decision.warnings if one["message"] not in deviations]
    return [
        replacement
        and notice(
            "This check is superseded",
            paragraph("See", replacement),
            replacement.supersede_reason,
            tone="warn",
        ),
        notice(
            decision.get_verdict_display(),
            decision.explanation,
            bullets(one["message"] for one in reasons if one["message"] not in deviations),
            next_step,
            signed,
            tone=tone_of(decision.verdict),
        ),
        awaits_signature(check) and notice("Awaiting approval", waits),
        deviations and notice("Deviations from the procedure", bullets(deviations), tone="warn"),
        warnings and notice("Take note", bullets(warnings), tone="warn"),
    ]


def grounds_card(decision: Decision) -> str:
    standards = (
        (link(Instrument(pk=one["id"]), one["tag"]), one["model"], _held(one), one["due_on"])
        for one in decision.standards
    )
    record = {
        "Diagram": decision.diagram,
        "Traceable": badge("Traceable", "good") if decision.traceable else badge("Not traceable", "bad"),
        "Decided": decision.created_at,
        "Engine version": decision.engine_version,
        "Seal": decision.seal,
    }
    return card(
        "What it was decided on",
        f"Rule {decision.rule['name']}: {Rule.from_mapping(decision.rule).describe()}",
        table(
            ["Standard", "Model", "Certificate that day", "Due"], standards, empty="No standard was named."
        ),
        facts(record),
    )


def _held(standard: dict[str, Any]) -> str:
    number = standard["certificate"]
    return link(Certificate(pk=standard["certificate_id"]), number) if number else ""
