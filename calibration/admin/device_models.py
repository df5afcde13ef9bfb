"""Models with their diagrams, ranges and dynamics, and every version of a diagram."""

from typing import Any

from django import forms
from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest

from calibration.admin.drawings import diagram_card, ranges_card
from calibration.admin.fields import diagram_field
from calibration.models import DeviceModel, DiagramVersion, Instrument
from calibration.services.device_models import save_model
from core.admin.components import button, card, columns, facts, link, model_url, table
from core.admin.lists import count_of
from core.admin.pages import Menu
from core.admin.records import ReadOnlyAdmin, ServiceAdmin, ServiceForm, field_facts
from core.admin.tables import Column, PairsField, RangesField
from core.errors import Refusal
from metrology.diagrams.diagram import Diagram

IDENTITY = ("name", "manufacturer", "description", "kind", "adjustable", "accuracy_class")
OF_A_MEASURE = ("limits_on", "wringing")
SCHEDULE = ("interval", "intermediate_interval", "rule")
CHARACTERISTICS = (
    *("resolution", "repeatability", "stability", "threshold", "hysteresis", "linearity", "sensitivity"),
    *("warm_up_time", "position", "zeroing", "output_conditions"),
)
LIMITS_ON = {
    "marked": "Stay on the marked value",
    "assigned": "Follow the value last measured",
}
DYNAMICS = {
    "order": "Order (1 or 2)",
    "time_constant": "Time constant (s)",
    "natural_frequency": "Natural frequency (Hz)",
    "natural_angular_frequency": "Natural angular frequency (rad/s)",
    "damping": "Damping ratio",
}


class ModelForm(ServiceForm):
    adjustable = forms.NullBooleanField(
        widget=forms.Select(
            choices=[("", "Yes, unless it is a material measure"), (True, "Yes"), (False, "No")]
        )
    )
    limits_on = forms.ChoiceField(
        label="When it wears or drifts, its limits",
        choices=[("", "Not stated"), *LIMITS_ON.items()],
        required=False,
        help_text="A plug gauge, a pin or a weight of a class is used at its marked value, so it fails once "
        "it is too far from that. A standard resistor is used with the value on its certificate.",
    )
    diagram = diagram_field()
    safety = RangesField(label="Safety ranges", help_text="What it may meet in use without harm.")
    storage = RangesField(
        label="Storage ranges",
        example=("temperature", "-40", "70"),
        help_text="What it may meet while stored.",
    )
    measurand_safety = RangesField(
        label="Overload limits",
        example=("DCV", "-1000", "1000"),
        help_text="What each function may be given.",
    )
    dynamics = PairsField(
        label="Dynamic response",
        name=Column("name", "Figure", choices=list(DYNAMICS.items())),
        value=Column("value", "Value"),
        help_text="The first order needs a time constant; the second, a natural frequency and damping.",
    )
    reason = forms.CharField(label="Reason for the change", required=False, max_length=500)


@admin.register(DeviceModel)
class DeviceModelAdmin(ServiceAdmin[DeviceModel]):
    menu = Menu("Register", "Models", icon="category", order=20)
    save_service = save_model
    form = ModelForm
    fieldsets = [
        (None, {"fields": [*IDENTITY, *SCHEDULE]}),
        ("Only for a material measure", {"fields": [*OF_A_MEASURE]}),
        (
            "Diagram",
            {"fields": ["diagram"], "description": "Changing it makes a new version; the old ones are kept."},
        ),
        (
            "Safety and storage ranges",
            {"fields": ["safety", "storage", "measurand_safety"], "classes": ["collapse"]},
        ),
        ("Characteristics", {"fields": [*CHARACTERISTICS, "dynamics"], "classes": ["collapse"]}),
        (None, {"fields": ["notes", "reason"]}),
    ]
    list_display = ["name", "manufacturer", "description", "kind", "interval", "units"]
    list_filter = ["kind"]
    search_fields = ["name", "manufacturer", "description"]
    ordering = ["name"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[DeviceModel]:
        return super().get_queryset(request).annotate(count=count_of(Instrument, "model"))

    @admin.display(description="Instruments", ordering="count")
    def units(self, model: Any) -> str:
        return link(model_url(Instrument, model=model.pk), model.count)

    def tools(self, request: HttpRequest, record: DeviceModel) -> list[Any]:
        add = button("Add an instrument", model_url(Instrument, "add", model=record.name), primary=True)
        return [add if self.has_add_permission(request) else "", *super().tools(request, record)]

    def sections(self, request: HttpRequest, record: DeviceModel) -> list[Any]:
        about = field_facts(record, [*IDENTITY[1:], *SCHEDULE, "notes"])
        dynamics = [(DYNAMICS.get(name, name), value) for name, value in record.dynamics.items()]
        characteristics = facts([*field_facts(record, [*CHARACTERISTICS, "wringing"]), *dynamics])
        return [
            card("", facts([*about, ("Limits", _limits_text(record)), ("Instruments", self.units(record))])),
            diagram_card(record, record.diagram),
            columns(
                ranges_card(record, record.diagram),
                characteristics and card("Characteristics", characteristics),
            ),
            versions_card(record.diagram_versions.filter(instrument=None)),
        ]

    def initial_values(self, request: HttpRequest, record: DeviceModel | None) -> dict[str, Any]:
        if record is None:
            return {"adjustable": ""}
        return {"diagram": record.diagram.rows if record.diagram else []}

    def service_values(
        self, request: HttpRequest, record: DeviceModel | None, values: dict[str, Any]
    ) -> dict[str, Any]:
        """The form's values, as the service takes them.

        Rows that read the same make no new version, even if one holds 0.99 and the other "0.99".
        """
        field, is_measure = diagram_field(), values["kind"] == DeviceModel.Kind.MATERIAL_MEASURE
        if values["adjustable"] is None:
            values["adjustable"] = not is_measure
        # A record from before the question was asked may stay silent, so that any other edit can be saved.
        was_silent = record is not None and record.is_material_measure and not record.limits_on
        if is_measure and not (values["limits_on"] or was_silent):
            raise Refusal("Choose one for a material measure.", code="required", field="limits_on")
        if (
            record
            and record.diagram
            and not field.has_changed(record.diagram.rows, field.prepare_value(values["diagram"]))
        ):
            del values["diagram"]
        return values


def _limits_text(model: DeviceModel) -> str:
    """What a material measure's limits do, and whether anyone chose that."""
    if not model.is_material_measure:
        return ""
    diagram = model.diagram.parse(model) if model.diagram else Diagram()
    text = LIMITS_ON["marked" if model.limits_stay_marked(diagram) else "assigned"]
    return (
        text if model.limits_on else f"{text}. Nobody has chosen: this is inferred from its class and rows."
    )


@admin.register(DiagramVersion)
class DiagramVersionAdmin(ReadOnlyAdmin[DiagramVersion]):
    menu = Menu("Register", "Diagram versions", icon="ssid_chart", order=60)
    list_display = ["__str__", "created_at", "created_by", "reason"]
    list_select_related = ["model", "instrument", "created_by"]
    search_fields = ["model__name", "instrument__tag", "reason"]

    def sections(self, request: HttpRequest, record: DiagramVersion) -> list[Any]:
        about = field_facts(record, ["model", "instrument", "created_at", "created_by", "since", "reason"])
        return [card("", facts(about)), diagram_card(record.model, record)]


def versions_card(versions: QuerySet[DiagramVersion]) -> str:
    listed = versions.select_related("created_by").defer("rows", "corrections", "curves").order_by("-version")
    rows = [
        (link(one, f"Version {one.version}"), one.created_at, str(one.created_by or ""), one.reason)
        for one in listed
    ]
    return card("Diagram versions", table(["Version", "Made", "By", "Why"], rows)) if rows else ""
