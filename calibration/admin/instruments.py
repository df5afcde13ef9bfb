"""Instruments and their locations. The layers above add what they know to an instrument's page."""

from typing import Any

from django import forms
from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils import timezone

from calibration.admin.device_models import versions_card
from calibration.admin.drawings import diagram_card, ranges_card
from calibration.admin.fields import corrections_field, diagram_field
from calibration.models import DiagramVersion, Instrument, Location, Status
from calibration.services.diagrams import revise_diagram
from calibration.services.instruments import (
    reinstate_instrument,
    retire_instrument,
    save_instrument,
    suspend_instrument,
)
from calibration.services.lab import save_location
from calibration.services.members import in_limited_service, open_withdrawals
from core.admin.components import badge, card, facts, joined, link, model_url, status_badge
from core.admin.forms import ReasonForm
from core.admin.lists import count_of
from core.admin.pages import Menu
from core.admin.records import STALE, ServiceAdmin, ServiceForm, field_facts
from core.admin.steps import Step, add_step, section
from core.errors import StaleRecord
from core.roles import Permission
from core.services.records import locked


def due_text(instrument: Instrument) -> str:
    late = instrument.due_on and instrument.due_on < timezone.localdate()
    return joined([instrument.due_on, late and badge("Overdue", "bad")], " ")


def status_text(instrument: Instrument) -> str:
    """The status as a badge. A list spares a query for each row by annotating `limited_service`."""
    limited = getattr(instrument, "limited_service", None)
    if limited is None:
        limited = instrument.status == Status.IN_SERVICE and bool(open_withdrawals(instrument))
    return badge("Limited service", "warn") if limited else status_badge(instrument.status)


class InstrumentForm(ServiceForm):
    moved_at = forms.DateTimeField(required=False, help_text="Only if a move is entered late.")


@admin.register(Instrument)
class InstrumentAdmin(ServiceAdmin[Instrument]):
    menu = Menu("", "Instruments", icon="speed", order=30)
    save_service = save_instrument
    form = InstrumentForm
    fold_steps = True
    fieldsets = [
        (None, {"fields": ["tag", "model", "serial", "description", "firmware", "external_id"]}),
        ("Where and whose", {"fields": ["location", "stored", "moved_at", "owner", "owner_email"]}),
        ("Calibration", {"fields": ["interval", "rule", "notes"]}),
    ]
    list_display = ["tag", "model", "serial", "location", "state", "due"]
    list_filter = ["status", "model__kind"]
    list_select_related = ["model", "location"]
    search_fields = ["tag", "serial", "model__name", "description", "location__name", "owner"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Instrument]:
        return super().get_queryset(request).annotate(limited_service=in_limited_service())

    @admin.display(description="Status", ordering="status")
    def state(self, instrument: Instrument) -> str:
        return status_text(instrument)

    @admin.display(ordering="due_on")
    def due(self, instrument: Instrument) -> str:
        return due_text(instrument)

    def heading(self, record: Instrument) -> str:
        return f"{record.tag} · {record.model}"

    def sections(self, request: HttpRequest, record: Instrument) -> list[Any]:
        state = {
            "Status": self.state(record),
            "Calibrated": record.calibrated_at and timezone.localdate(record.calibrated_at),
            "Due": due_text(record),
            "Interval": str(record.effective_interval or "None"),
            "Stored": record.stored or None,
        }
        names = ["model", "serial", "description", "firmware", "location", "owner", "owner_email", "rule"]
        return [card("", facts([*state.items(), *field_facts(record, [*names, "external_id", "notes"])]))]


@section(Instrument, order=30)
def specification(request: HttpRequest, instrument: Instrument) -> str:
    model, version = instrument.model, instrument.effective_diagram
    title = "Its own diagram" if instrument.diagram_id else "Its model's diagram"
    own = versions_card(instrument.diagram_versions.all())
    return joined([diagram_card(model, version, title=title), ranges_card(model, version), own])


@admin.register(Location)
class LocationAdmin(ServiceAdmin[Location]):
    menu = Menu("Register", "Locations", icon="location_on", order=30)
    save_service = save_location
    fields = ["name", "description", "is_storage"]
    list_display = ["name", "description", "purpose", "units"]
    search_fields = ["name", "description"]
    ordering = ["name"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Location]:
        return super().get_queryset(request).annotate(count=count_of(Instrument, "location"))

    @admin.display(description="Instruments there are", ordering="is_storage")
    def purpose(self, location: Location) -> str:
        return "Stored" if location.is_storage else "In use"

    @admin.display(description="Instruments", ordering="count")
    def units(self, location: Any) -> str:
        return link(model_url(Instrument, location=location.pk), location.count)

    def sections(self, request: HttpRequest, record: Location) -> list[Any]:
        return [
            card(
                "",
                facts(
                    [*field_facts(record, ["description", "is_storage"]), ("Instruments", self.units(record))]
                ),
            )
        ]


class RevisionForm(forms.Form):
    seen_diagram = forms.IntegerField(widget=forms.HiddenInput, required=False)
    diagram = diagram_field()
    corrections = corrections_field()
    reason = forms.CharField(max_length=500)


def _present_diagram(instrument: Instrument) -> dict[str, Any]:
    version = instrument.effective_diagram or DiagramVersion()
    return {"seen_diagram": version.pk, "diagram": version.rows, "corrections": version.corrections}


def _revise(instrument: Instrument, values: dict[str, Any], by: Any) -> None:
    if values.pop("seen_diagram") != _present_diagram(locked(instrument))["seen_diagram"]:
        raise StaleRecord(STALE)
    revise_diagram(instrument=instrument, rows=values.pop("diagram"), by=by, **values)


def _not_retired(instrument: Instrument) -> bool:
    return instrument.status != Status.RETIRED


add_step(
    Instrument,
    Step(
        "suspend",
        "Take out of service",
        run=lambda instrument, values, by: suspend_instrument(instrument=instrument, by=by, **values),
        form=ReasonForm,
        permission=Permission.SUBMIT,
        offered=lambda instrument: instrument.status == Status.IN_SERVICE,
        intro="It stays out of service until a manager has reviewed it.",
        done="It is out of service, and a review order is open.",
    ),
    Step(
        "revise",
        "Revise its diagram",
        run=_revise,
        form=RevisionForm,
        offered=_not_retired,
        initial=_present_diagram,
        intro="This instrument gets a diagram of its own. The others of its model keep theirs.",
        done="The new version is in force.",
    ),
    Step(
        "retire",
        "Retire",
        run=lambda instrument, values, by: retire_instrument(instrument=instrument, by=by, **values),
        form=ReasonForm,
        offered=_not_retired,
        intro="Its records stay, and its open work orders are cancelled.",
        done="It is retired.",
    ),
    Step(
        "reinstate",
        "Reinstate",
        run=lambda instrument, values, by: reinstate_instrument(instrument=instrument, by=by, **values),
        form=ReasonForm,
        offered=lambda instrument: instrument.status == Status.RETIRED,
        intro="It stays out of service until a new check passes.",
        done="It is reinstated, and a verification order is open.",
    ),
)
