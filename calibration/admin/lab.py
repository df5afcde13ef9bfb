"""The lab's own settings and capabilities."""

import base64
from typing import Any

from django import forms
from django.contrib import admin, messages
from django.core.files.uploadedfile import UploadedFile
from django.http import HttpRequest
from django.utils.html import format_html

from calibration.admin.fields import show_usage
from calibration.models import Capability, LabSettings
from calibration.services.lab import save_capability, save_lab_settings
from core.admin.components import card, facts, link, model_url, notice
from core.admin.pages import Menu, guarded
from core.admin.records import ServiceAdmin, ServiceForm
from core.admin.tables import RangesField
from core.errors import Refusal
from core.models import StoredFile
from core.roles import Permission
from core.services.files import store_file
from formats.certificates import Party
from formats.pdf import render_report
from metrology.diagrams.outputs import tolerance_in_words

NO_CAPABILITY = "No capability (CMC) is applied"
WITHOUT_CAPABILITIES = "Until one is entered, a result may claim any uncertainty that its budget gives."


class LabForm(ServiceForm):
    logo = forms.FileField(
        required=False, help_text="PNG, JPEG or SVG. Leave it empty to keep the present one."
    )
    remove_logo = forms.BooleanField(label="Remove the logo", required=False)


@admin.register(LabSettings)
class LabSettingsAdmin(ServiceAdmin[LabSettings]):
    """The lab's settings. There is one lab, so its list is its page, even before anything was saved."""

    menu = Menu("Settings", "Lab settings", icon="tune", order=10)
    write_permission = Permission.MANAGE
    save_service = save_lab_settings
    form = LabForm
    fieldsets = [
        (
            "On certificates",
            {
                "fields": [
                    "name",
                    "accreditation",
                    "certificate_prefix",
                    "show_due_date",
                    "address",
                    "logo",
                    "remove_logo",
                ]
            },
        ),
        (
            "Decisions and due dates",
            {
                "fields": [
                    "default_rule",
                    "require_approval",
                    "round_to_month_end",
                    "lead_days",
                    "lead_share_of_use",
                    "notice_days",
                ]
            },
        ),
        (
            "Interval reviews",
            {
                "fields": [
                    "reliability_target",
                    "interval_confidence",
                    "shortest_interval_days",
                    "longest_interval_days",
                ]
            },
        ),
    ]

    def find(self, request: HttpRequest, object_id: str) -> LabSettings:
        return LabSettings.current()

    def changelist_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        return self.change_view(request, "1")

    def add_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        return guarded(self.edit_view, self.write_permission)(request, "1")

    def revision(self, record: LabSettings) -> int:
        return 0 if record._state.adding else record.revision

    def sections(self, request: HttpRequest, record: LabSettings) -> list[Any]:
        logo = ""
        if record.logo:
            content = base64.b64encode(record.logo.content).decode()
            image = '<img class="t-logo" alt="The lab’s logo" src="data:{};base64,{}">'
            logo = card("Logo", format_html(image, record.logo.media_type, content))
        return [_scope_notice(), *super().sections(request, record), logo]

    def initial_values(self, request: HttpRequest, record: LabSettings | None) -> dict[str, Any]:
        return {"logo": None}

    def service_values(
        self, request: HttpRequest, record: LabSettings | None, values: dict[str, Any]
    ) -> dict[str, Any]:
        upload, remove = values.pop("logo"), values.pop("remove_logo")
        return {**values, "logo": upload and _printable_logo(upload)} if upload or remove else values


def _scope_notice() -> str:
    if Capability.objects.exists():
        return ""
    return notice(
        NO_CAPABILITY, WITHOUT_CAPABILITIES, link(model_url(Capability), "Capabilities"), tone="warn"
    )


def _printable_logo(upload: "UploadedFile[bytes]") -> StoredFile:
    """Refuse a logo that cannot be printed now, and not when a certificate is needed."""
    content = upload.read()
    render_report("Logo", {}, laboratory=Party(name="Lab", logo=content))
    return store_file(name=upload.name or "logo", content=content)


class KindsField(forms.CharField):
    """A list of words, one on each line."""

    def prepare_value(self, value: Any) -> Any:
        return "\n".join(value) if isinstance(value, list) else value

    def clean(self, value: Any) -> list[str]:
        return [line.strip() for line in super().clean(value).splitlines() if line.strip()]


class CapabilityForm(ServiceForm):
    function = forms.CharField(
        label="Quantity",
        required=False,
        max_length=100,
        help_text="Such as Length. It covers every function in a unit of that kind, but AC never covers DC.",
    )
    uncertainty = forms.CharField(
        label="Expanded uncertainty",
        max_length=200,
        help_text="At about 95 %. “5 ppm + 1 µV” is a sum. “Q[20 nm, 0.5e-6 L]” is a root sum of squares, "
        "where L is the value.",
    )
    settings = RangesField(
        label="Only at these settings",
        example=("frequency", "45 Hz", "1 kHz"),
        help_text="A point is covered only if its check states each of them, within the range.",
    )
    kinds = KindsField(
        label="Only for these kinds of item",
        required=False,
        widget=forms.Textarea,
        help_text="One on each line, such as caliper. The model's name, description or kind must hold one.",
    )


@admin.register(Capability)
class CapabilityAdmin(ServiceAdmin[Capability]):
    menu = Menu("Settings", "Capabilities", icon="straighten", order=30)
    write_permission = Permission.MANAGE
    save_service = save_capability
    form = CapabilityForm
    form_intro = (
        "No result in this range will claim a smaller uncertainty than the lab's capability (CMC). Where "
        "several fit, the most specific counts. A result that none covers is outside the accreditation."
    )
    fields = ["function", "unit", "lower", "upper", "uncertainty", "settings", "kinds"]
    list_display = ["__str__", "uncertainty", "at_settings", "for_items"]
    search_fields = ["function", "unit"]

    @admin.display(description="Settings")
    def at_settings(self, capability: Capability) -> str:
        return show_usage(capability.settings) or "Any"

    @admin.display(description="Kinds of item")
    def for_items(self, capability: Capability) -> str:
        return ", ".join(capability.kinds) or "Any"

    def changelist_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        if not Capability.objects.exists():
            messages.warning(request, f"{NO_CAPABILITY}. {WITHOUT_CAPABILITIES}")
        return super().changelist_view(request, *args, **kwargs)

    def sections(self, request: HttpRequest, record: Capability) -> list[Any]:
        about = {
            "Quantity": record.function,
            "Range": f"{record.lower} to {record.upper} {record.unit}",
            "Expanded uncertainty": record.uncertainty,
            "Understood as": tolerance_in_words(record.uncertainty),
            "Settings": self.at_settings(record),
            "Kinds of item": self.for_items(record),
        }
        return [card("", facts(about))]

    def service_values(
        self, request: HttpRequest, record: Capability | None, values: dict[str, Any]
    ) -> dict[str, Any]:
        """The form's values. A form that is sent twice would add a twin, and nothing can be deleted."""
        if record is None and values in Capability.objects.values(*values):
            raise Refusal("The lab has this capability already.", code="unique")
        return values
