"""Exposures, the excursions among them, and the flags on checks."""

from typing import Any

from django import forms
from django.contrib import admin, messages
from django.http import HttpRequest, HttpResponseRedirect
from django.http.response import HttpResponseBase
from django.utils import timezone

from calibration.models import Instrument
from calibration.models.exposures import Excursion, Exposure
from core.admin.components import (
    bullets,
    button,
    buttons,
    card,
    facts,
    model_url,
    notice,
    plain,
    status_badge,
    table,
)
from core.admin.pages import Menu, user_of
from core.admin.records import ReadOnlyAdmin, ServiceAdmin, ServiceForm, field_facts
from core.admin.steps import section
from core.admin.tables import Column, PairsField
from core.roles import Permission, allowed
from decisions.models import Check
from decisions.models.flags import Flag
from decisions.models.uses import Use
from usage.services.exposures.recording import Reading, record_exposures

SHOWN = 10
MAX_FLAGS = 200


class ExposureForm(ServiceForm):
    conditions = PairsField()
    measurand = PairsField(
        label="Applied to the instrument",
        name=Column("name", "Function", "DCV", 16),
        value=Column("value", "Value", "1500 V", 16),
    )
    note = forms.CharField(required=False, max_length=500)


@admin.register(Exposure)
class ExposureAdmin(ServiceAdmin[Exposure]):
    menu = Menu("Register", "Exposures", icon="thermostat", order=40)
    write_permission = Permission.SUBMIT
    editable = False
    form = ExposureForm
    form_intro = (
        "Record what one instrument met, or everything in a location. A mishap, or a value beyond a "
        "safety or storage range, takes an instrument out of service until it passes a check. For a "
        "logger's file, use “Import a file”."
    )
    fields = ["instrument", "location", "at", "state", "event", "conditions", "measurand", "note"]
    list_display = ["at", "instrument", "location", "state", "met"]
    list_filter = ["event", "location"]
    list_select_related = ["instrument", "location"]
    search_fields = ["instrument__tag", "location__name", "note"]
    ordering = ["-at", "-pk"]
    show_full_result_count = False

    @admin.display(description="What was met")
    def met(self, exposure: Exposure) -> str:
        parts = (exposure.event and exposure.get_event_display(), exposure.conditions, exposure.measurand)
        return "; ".join(plain(part) for part in parts if part)

    def initial_values(self, request: HttpRequest, record: Exposure | None) -> dict[str, Any]:
        return {"at": timezone.localtime().replace(microsecond=0)}

    def save(self, request: HttpRequest, record: Exposure | None, values: dict[str, Any]) -> HttpResponseBase:
        owner = {name: values.pop(name) for name in ("instrument", "location")}
        recorded = record_exposures(**owner, readings=[Reading(**values)], by=user_of(request), paths=[""])
        messages.success(
            request, "The exposure is recorded." if recorded.created else "It was already on record."
        )
        if recorded.out_of_service:
            messages.warning(request, f"Out of service until checked: {', '.join(recorded.out_of_service)}.")
        return HttpResponseRedirect(model_url(Excursion if recorded.excursions else Exposure))


@admin.register(Excursion)
class ExcursionAdmin(ReadOnlyAdmin[Excursion]):
    menu = Menu("Work", "Excursions", icon="warning", order=50)
    list_display = ["description", "instrument", "first_at", "last_at", "verification"]
    list_select_related = ["instrument", "work_order"]
    search_fields = ["instrument__tag", "description"]
    ordering = ["-first_at", "-pk"]

    @admin.display(description="Verification")
    def verification(self, excursion: Excursion) -> str:
        order = excursion.work_order
        return status_badge(order.status) if order else "Not needed"

    def sections(self, request: HttpRequest, record: Excursion) -> list[Any]:
        about = field_facts(record, ["instrument", "description", "first_at", "last_at", "work_order"])
        flags = Flag.objects.filter(code=Flag.Code.EXCURSION, source=record.pk)
        checks = Check.objects.filter(flags__in=flags).select_related("instrument").defer("points")
        rows = (
            (one, one.instrument, one.performed_at) for one in checks.order_by("performed_at")[:MAX_FLAGS]
        )
        flagged = table(["Check", "Instrument", "Performed"], rows, empty="None.")
        return [card("", facts(about)), card("Checks made with it since, and flagged", flagged)]


@admin.register(Flag)
class FlagAdmin(ReadOnlyAdmin[Flag]):
    menu = Menu("Traceability", "Flagged checks", icon="flag", order=30)
    fields = ["calibration_check", "code", "message", "created_at"]
    list_display = ["calibration_check", "calibration_check__instrument", "message", "created_at"]
    list_filter = ["code"]
    list_select_related = ["calibration_check__instrument"]
    search_fields = ["calibration_check__instrument__tag", "message"]
    ordering = ["-pk"]


@section(Check, order=-50)
def flags(request: HttpRequest, check: Check) -> str:
    doubts = bullets(check.flags.order_by("pk").values_list("message", flat=True))
    return doubts and notice("Flagged after it was decided", doubts, tone="warn")


@section(Instrument, order=50)
def exposures(request: HttpRequest, instrument: Instrument) -> str:
    latest = instrument.excursions.select_related("work_order").order_by("-first_at")[:SHOWN]
    rows = ((one, one.description, one.first_at, one.work_order) for one in latest)
    may = allowed(request.user, Permission.SUBMIT)
    tools = buttons(
        may and button("Record an exposure or mishap", model_url(Exposure, "add", instrument=instrument.tag)),
        button("Its exposures", model_url(Exposure, instrument__tag=instrument.tag)),
        button("Its uses", model_url(Use, instrument__tag=instrument.tag)),
    )
    listed = table(["Excursion", "What", "When", "Work order"], rows, empty="No excursion is on record.")
    return card("Exposures and uses", listed, tools)
