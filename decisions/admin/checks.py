"""Checks, and the page that explains each one's decision."""

from typing import Any

from django import forms
from django.contrib import admin
from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponseRedirect
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.html import format_html

from calibration.models import Instrument
from core.admin.components import (
    badge,
    bullets,
    button,
    card,
    facts,
    joined,
    link,
    model_url,
    notice,
    paragraph,
    status_badge,
    table,
    tone_of,
)
from core.admin.pages import Menu
from core.admin.records import ReadOnlyAdmin, field_facts
from core.admin.steps import Step, add_step
from core.roles import Permission, allowed
from decisions.admin.bench import bench_url, draft_key
from decisions.admin.point_tables import PointsField
from decisions.admin.result_cards import budgets_card, error_card, readings_card, results_card, risks_card
from decisions.admin.result_words import ratio
from decisions.models import Check, Decision
from decisions.services.certificates.files import certificate_of
from decisions.services.checks.submitting import discard_draft, retry_check
from decisions.services.consequences.approvals import DEFAULT_MEANING, awaiting_signature, sign_decision
from decisions.services.lookups import decided, decision_of, low_tur_decisions
from decisions.services.points.decided import points_of
from metrology.ranges import describe, parse_conditions
from metrology.rules import Rule
from metrology.verdicts import Verdict
from traceability.models import Certificate

# htmx, which the admin's theme brings, asks for the page again and swaps it in.
_WAITING = (
    '<div hx-get="{}" hx-trigger="every 700ms" '
    'hx-select=".t-page" hx-target=".t-page" hx-swap="outerHTML">{}</div>'
)


def unsigned(checks: QuerySet[Check]) -> QuerySet[Check]:
    return checks.filter(decision__in=awaiting_signature())


def with_low_tur(checks: QuerySet[Check]) -> QuerySet[Check]:
    return checks.filter(decision__in=low_tur_decisions())


def outcome_badge(check: Check) -> str:
    decision = decision_of(check)
    return (
        status_badge(decision.verdict) if decision else status_badge(check.status, check.get_status_display())
    )


def _certificate_buttons(check: Check) -> list[str]:
    """The check's certificate as last amended."""
    pdf, xml = (reverse(f"checks-certificate-{form}", args=[check.pk]) for form in ("pdf", "xml"))
    return [button("Certificate (PDF)", pdf, primary=True), button("Digital certificate", xml)]


class AttentionFilter(admin.SimpleListFilter):
    title = "need of attention"
    parameter_name = "needs"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        return [("signature", "Awaiting approval"), ("low_tur", "Latest check has a low TUR")]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
        narrow = {"signature": unsigned, "low_tur": with_low_tur}.get(self.value() or "")
        return narrow(queryset) if narrow else queryset


@admin.register(Check)
class CheckAdmin(ReadOnlyAdmin[Check]):
    menu = Menu("Work", "Checks", icon="fact_check", order=20)
    add_label = "Enter a check"
    list_display = [
        "__str__",
        "instrument",
        "performed_at",
        "phase",
        "outcome",
        "action",
        "least_tur",
        "performed_by",
    ]
    list_filter = [AttentionFilter, "decision__verdict", "status", "phase", "intermediate"]
    search_fields = ["instrument__tag", "instrument__model__name", "performed_by", "note"]
    ordering = ["-performed_at", "-pk"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Check]:
        checks = super().get_queryset(request).select_related("instrument", "decision")
        return checks.defer("points", "decision__inputs", "decision__results")

    def has_add_permission(self, request: HttpRequest) -> bool:
        return allowed(request.user, Permission.SUBMIT)

    def add_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        return redirect("admin:bench")

    @admin.display(ordering="decision__verdict")
    def outcome(self, check: Check) -> str:
        return outcome_badge(check)

    def action(self, check: Check) -> str:
        decision = decision_of(check)
        return decision.get_action_display() if decision else ""

    @admin.display(description="Least TUR", ordering="decision__least_tur")
    def least_tur(self, check: Check) -> str:
        decision = decision_of(check)
        low = decision and decision.tur_adequate is False and badge("Low", "warn")
        return joined([ratio(decision.least_tur if decision else None), low], " ")

    def heading(self, record: Check) -> str:
        return f"{record} of {record.instrument}"

    def tools(self, request: HttpRequest, record: Check) -> list[Any]:
        tools: list[str] = []
        if record.status == Check.Status.DRAFT and self.has_add_permission(request):
            tools.append(button("Continue", bench_url(record.instrument, draft=record.pk), primary=True))
        if not record.outside_certificate_id and _certificate(record):
            tools += _certificate_buttons(record)
        return [*tools, *super().tools(request, record)]

    def sections(self, request: HttpRequest, record: Check) -> list[Any]:
        forget = '<span hidden data-forget-draft="{}"></span>'
        entered = "entered" in request.GET and format_html(
            forget, draft_key(request, record.instrument, record.procedure)
        )
        decision = decision_of(record)
        if decision is None:
            typed = card("Points", PointsField(procedure=record.procedure).display(record.points))
            return [entered, _undecided(request, record), _about(record), typed]
        points = points_of(decision)
        cards = [error_card, results_card, risks_card, budgets_card]
        return [
            entered,
            *_verdict(record, decision),
            _about(record),
            *(build(points) for build in ([readings_card] if decision.verdict == Verdict.INVALID else cards)),
            _grounds(decision),
        ]


def _certificate(check: Check) -> Certificate | None:
    """The check's certificate as last amended, or the outside one that it came from."""
    grant = getattr(decision_of(check), "grant", None)
    return certificate_of(check) if grant and grant.certificate_id else check.outside_certificate


def _awaits_signature(check: Check) -> bool:
    return awaiting_signature().filter(calibration_check=check).exists()


def _undecided(request: HttpRequest, check: Check) -> str:
    if check.status == Check.Status.DRAFT:
        return notice("A draft", "It changes nothing until it is submitted.", tone="plain")
    if check.status == Check.Status.FAILED:
        return notice(
            "This check could not be decided", check.failure, "Put the cause right, then retry.", tone="bad"
        )
    return format_html(
        _WAITING, request.path, notice("Deciding…", "The check is stored. Its decision will appear here.")
    )


def _verdict(check: Check, decision: Decision) -> list[Any]:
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
            bullets(one["message"] for one in reasons),
            next_step,
            signed,
            tone=tone_of(decision.verdict),
        ),
        _awaits_signature(check) and notice("Awaiting approval", waits),
        decision.warnings
        and notice("Take note", bullets(one["message"] for one in decision.warnings), tone="warn"),
    ]


def _about(check: Check) -> str:
    names = ["instrument", "performed_at", "performed_by", "phase", "procedure", "supersedes"]
    grant = getattr(decision_of(check), "grant", None)
    more = {
        "Conditions": check.conditions
        if check.status == Check.Status.DRAFT
        else _with_units(check.conditions),
        "Standards": joined(check.standards.all(), ", "),
        "Intermediate": check.intermediate or None,
        "Imported history": check.historic or None,
        "Certificate": _certificate(check),
        "New diagram": grant and grant.diagram,
        "Reason for superseding": check.supersede_reason,
        "Note": check.note,
    }
    return card("", facts([*field_facts(check, names), *more.items()]))


def _with_units(conditions: object) -> list[str]:
    return [f"{name} {describe(value)}" for name, value in parse_conditions(conditions).items()]


def _grounds(decision: Decision) -> str:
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


class SignatureForm(forms.Form):
    meaning = forms.CharField(label="What your signature means", initial=DEFAULT_MEANING, max_length=200)
    password = forms.CharField(label="Your password", strip=False, widget=forms.PasswordInput)


def _discard(check: Check, values: dict[str, Any], by: User) -> HttpResponseRedirect:
    discard_draft(check=check, by=by)
    return HttpResponseRedirect(model_url(Check))


add_step(
    Check,
    Step(
        "sign",
        "Sign",
        run=lambda check, values, by: sign_decision(decision=decided(check), by=by, **values),
        form=SignatureForm,
        offered=_awaits_signature,
        intro="Your name, the time and the meaning are bound to this decision for good.",
        done="The decision is signed.",
        primary=True,
    ),
    Step(
        "retry",
        "Retry",
        run=lambda check, values, by: retry_check(check=check, by=by),
        offered=lambda check: check.status == Check.Status.FAILED,
        intro="The check is queued for a decision again.",
        done="The check is queued again.",
        primary=True,
    ),
    Step(
        "discard",
        "Discard",
        run=_discard,
        permission=Permission.SUBMIT,
        offered=lambda check: check.status == Check.Status.DRAFT,
        intro="The draft and what was typed in it are removed.",
    ),
)
