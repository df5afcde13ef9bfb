"""Work orders, each offering only the steps that it allows now."""

from typing import Any

from django import forms
from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils import timezone
from django.utils.text import Truncator

from calibration.admin.fields import diagram_field
from calibration.models import WorkOrder
from calibration.services.work_orders import PLANNING_FIELDS, plan_order
from core.admin.components import (
    badge,
    bullets,
    button,
    card,
    facts,
    joined,
    notice,
    status_badge,
    table,
    words,
)
from core.admin.forms import NoteForm
from core.admin.pages import Menu
from core.admin.records import ServiceAdmin, field_facts
from core.admin.steps import Step, add_step
from core.roles import Permission, allowed
from decisions.admin.bench import bench_url
from decisions.services.orders.adjustments import complete_adjustment
from decisions.services.orders.members import failed_members
from decisions.services.orders.steps import next_steps, take_step

Kind = WorkOrder.Kind

WHAT_TO_DO: dict[str, str] = {
    Kind.ADJUSTMENT: "Adjust or repair the instrument, then record it here. An as-left check follows.",
    Kind.VERIFICATION: "Check the instrument again. A check that passes closes this order.",
    Kind.RECALIBRATION: "Check the instrument, or enter an outside certificate. Either closes this order.",
    Kind.INTERMEDIATE_CHECK: "Make an intermediate check. That closes this order.",
    Kind.REVIEW: "A manager chooses what becomes of the instrument.",
}
CHOICES = {
    "accept": ("Accept as found", "The results are accepted, and it is released if nothing else holds it."),
    "adopt": (
        "Adopt the measured values",
        "Its diagram takes the measured values, or the errors as corrections.",
    ),
    "withdraw": ("Withdraw the failed members", "The rest of the set stays in limited service."),
    "derate": ("Derate", "It stays in use on a wider diagram of its own, which must hold its last readings."),
    "adjust": (
        "Order an adjustment",
        "It is out of service until it is adjusted and an as-left check passes.",
    ),
    "repair": ("Order a repair", "It is out of service until it is repaired and an as-left check passes."),
    "review": ("Refer to review", "It is out of service until a manager has chosen what becomes of it."),
    "retire": ("Retire the instrument", "Its records stay, and its open work orders are cancelled."),
    "cancel": ("Cancel the order", "The instrument's status and due date stay as they are."),
}


@admin.register(WorkOrder)
class WorkOrderAdmin(ServiceAdmin[WorkOrder]):
    menu = Menu("Work", "Work orders", icon="build", order=10)
    write_permission = Permission.SUBMIT
    save_service = plan_order
    fields = PLANNING_FIELDS
    list_display = ["__str__", "instrument", "state", "due", "assigned_to", "why"]
    list_filter = ["status", "kind"]
    list_select_related = ["instrument", "assigned_to"]
    search_fields = ["instrument__tag", "note", "sent_to", "assigned_to__username"]
    ordering = ["-status", "due_on", "-pk"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[WorkOrder]:
        return super().get_queryset(request).prefetch_related("causes")

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def may_edit(self, request: HttpRequest, record: WorkOrder) -> bool:
        return record.is_open and super().may_edit(request, record)

    @admin.display(description="Status", ordering="status")
    def state(self, order: WorkOrder) -> str:
        return status_badge(order.status)

    @admin.display(ordering="due_on")
    def due(self, order: WorkOrder) -> str:
        late = order.is_open and order.due_on and order.due_on < timezone.localdate()
        return joined([order.due_on, late and badge("Overdue", "bad")], " ")

    def why(self, order: WorkOrder) -> str:
        causes = order.current_causes
        return Truncator(causes[-1].text).chars(70) if causes else ""

    def heading(self, record: WorkOrder) -> str:
        return f"{record}: {record.instrument}"

    def tools(self, request: HttpRequest, record: WorkOrder) -> list[Any]:
        checked = record.is_open and record.kind not in (Kind.ADJUSTMENT, Kind.REVIEW)
        preset = {"intermediate": 1} if record.kind == Kind.INTERMEDIATE_CHECK else {}
        enter = button("Enter a check", bench_url(record.instrument, **preset), primary=True)
        return [
            checked and allowed(request.user, Permission.SUBMIT) and enter,
            *super().tools(request, record),
        ]

    def sections(self, request: HttpRequest, record: WorkOrder) -> list[Any]:
        names = ["instrument", "opened_at", *PLANNING_FIELDS, "closed_at", "closed_by"]
        more = {
            "Due": self.due(record),
            "Outcome": words(record.outcome),
            "Members withdrawn": _withdrawn_by(record),
            "Checks count from": record.not_before,
        }
        causes = ((cause.at, cause.text) for cause in record.current_causes)
        withdrawn = [(one.at, one.text, one.withdrawn_at) for one in record.causes.all() if one.withdrawn_at]
        checks = joined(
            (one.calibration_check for one in record.decisions.select_related("calibration_check")), ", "
        )
        return [
            notice("What to do", WHAT_TO_DO[record.kind]) if record.is_open else _still_open(record),
            _failed_members_card(record),
            card("", facts([("Status", self.state(record)), *field_facts(record, names), *more.items()])),
            card("Why it was opened", table(["When", "Cause"], causes), facts({"Checks": checks})),
            withdrawn and card("Withdrawn causes", table(["When", "Cause", "Withdrawn"], withdrawn)),
        ]


def _withdrawn_by(order: WorkOrder) -> list[str]:
    """The members that closing this order withdrew. They were given its closing note as their reason."""
    if order.outcome != "withdraw":
        return []
    made = order.instrument.member_withdrawals.filter(created_at__range=(order.opened_at, order.closed_at))
    return [one.member for one in made.order_by("pk") if order.note.endswith(one.reason)]


def _still_open(order: WorkOrder) -> str:
    others = joined(order.instrument.work_orders.filter(status=WorkOrder.Status.OPEN), ", ")
    return others and notice(f"Next for {order.instrument}", others)


class CompletionForm(forms.Form):
    note = forms.CharField(label="What was done", widget=forms.Textarea, required=False)
    performed_at = forms.DateTimeField(
        label="Adjusted at",
        required=False,
        help_text="If you give it, no earlier check counts as the as-left one.",
    )


class DeratingForm(NoteForm):
    diagram = diagram_field(label="The wider diagram")


def _present_rows(order: WorkOrder) -> dict[str, Any]:
    version = order.instrument.effective_diagram
    return {"diagram": version.rows if version else []}


def _failed_names(order: WorkOrder) -> list[str]:
    failures = failed_members(order.instrument)
    return list(dict.fromkeys(one.member or f"{one.nominal} {one.unit}" for one in failures))


def _failed_members_card(order: WorkOrder) -> str:
    names = _failed_names(order) if order.is_open and order.kind == Kind.REVIEW else []
    return card("Failed members", bullets(names)) if names else ""


def _withdrawn(order: WorkOrder) -> str:
    return f"Withdrawn from {order.instrument}: {', '.join(_failed_names(order))}. The order is closed."


def _choice(name: str, title: str, intro: str) -> Step:
    return Step(
        name,
        title,
        run=lambda order, values, by: take_step(order=order, step=name, by=by, **values),
        form=DeratingForm if name == "derate" else NoteForm,
        offered=lambda order: name in next_steps(order),
        initial=_present_rows,
        intro=intro,
        details=lambda order: [_failed_members_card(order)] if name == "withdraw" else [],
        done=_withdrawn if name == "withdraw" else "The order is closed.",
    )


add_step(
    WorkOrder,
    Step(
        "complete",
        "Record the adjustment",
        run=lambda order, values, by: complete_adjustment(order=order, by=by, **values),
        form=CompletionForm,
        permission=Permission.SUBMIT,
        offered=lambda order: "complete" in next_steps(order),
        intro="The instrument stays out of service until an as-left check passes.",
        done="The adjustment is recorded.",
        primary=True,
    ),
    *(_choice(name, *texts) for name, texts in CHOICES.items()),
)
