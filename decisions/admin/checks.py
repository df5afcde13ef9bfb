"""Checks, and the page that explains each one's decision."""

from typing import Any

from django import forms
from django.contrib import admin
from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponseRedirect
from django.shortcuts import redirect
from django.urls import reverse

from calibration.models import Procedure
from core.admin.components import (
    badge,
    button,
    card,
    facts,
    joined,
    model_url,
    notice,
    status_badge,
)
from core.admin.markup import render_component
from core.admin.pages import Menu
from core.admin.records import ReadOnlyAdmin, field_facts
from core.admin.steps import Step, add_step
from core.roles import Permission, allowed
from decisions.admin.bench import bench_url, draft_key
from decisions.admin.decision_sections import awaits_signature, grounds_card, result_sections, verdict_notices
from decisions.admin.point_tables import CriteriaField, InspectionsField, PointsField
from decisions.admin.result_words import ratio
from decisions.models import Check
from decisions.services.certificates.files import certificate_of
from decisions.services.checks.submitting import discard_draft, retry_check
from decisions.services.consequences.approvals import DEFAULT_MEANING, awaiting_signature, sign_decision
from decisions.services.lookups import decided, decision_of, low_tur_decisions
from metrology.methods.pipettes import CHECK_CONDITIONS
from metrology.ranges import describe, parse_conditions
from metrology.units import Quantity
from traceability.models import Certificate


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
        key = draft_key(request, record.instrument, record.procedure)
        entered = "entered" in request.GET and render_component("forget_draft", key=key)
        decision = decision_of(record)
        if decision is None:
            typed = [
                card("Points", PointsField(procedure=record.procedure).display(record.points)),
                record.inspections and card("Inspections", InspectionsField().display(record.inspections)),
                record.criteria and card("Criteria", CriteriaField().display(record.criteria)),
            ]
            return [entered, _undecided(request, record), _about(record), *typed]
        notices, results = verdict_notices(record, decision), result_sections(decision, in_full=True)
        return [entered, *notices, _about(record), *results, grounds_card(decision)]


def _certificate(check: Check) -> Certificate | None:
    """The check's certificate as last amended, or the outside one that it came from."""
    grant = getattr(decision_of(check), "grant", None)
    return certificate_of(check) if grant and grant.certificate_id else check.outside_certificate


def _undecided(request: HttpRequest, check: Check) -> str:
    if check.status == Check.Status.DRAFT:
        return notice("A draft", "It changes nothing until it is submitted.", tone="plain")
    if check.status == Check.Status.FAILED:
        return notice(
            "This check could not be decided", check.failure, "Put the cause right, then retry.", tone="bad"
        )
    waiting = notice("Deciding…", "The check is stored. Its decision will appear here.")
    return render_component("deciding", url=request.path, content=waiting)


def _to_sign(check: Check) -> list[Any]:
    decision = decision_of(check)
    return [*verdict_notices(check, decision), *result_sections(decision, in_full=False)] if decision else []


def _about(check: Check) -> str:
    names = ["instrument", "performed_at", "performed_by", "phase", "procedure", "supersedes"]
    grant = getattr(decision_of(check), "grant", None)
    more = {
        "Conditions": check.conditions if check.status == Check.Status.DRAFT else _with_units(check),
        "Standards": joined(check.standards.all(), ", "),
        "Intermediate": check.intermediate or None,
        "Imported history": check.historic or None,
        "Certificate": _certificate(check),
        "New diagram": grant and grant.diagram,
        "Reason for superseding": check.supersede_reason,
        "Note": check.note,
    }
    return card("", facts([*field_facts(check, names), *more.items()]))


def _with_units(check: Check) -> list[str]:
    is_weighed = check.procedure is not None and check.procedure.method == Procedure.Method.PIPETTE
    usual_units = CHECK_CONDITIONS if is_weighed else {}
    return [
        f"{name} {describe(Quantity(one.value, one.unit or usual_units.get(name, '')))}"
        for name, one in parse_conditions(check.conditions).items()
    ]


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
        offered=awaits_signature,
        details=_to_sign,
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
