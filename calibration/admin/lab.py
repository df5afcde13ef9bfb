"""The lab's own settings and capabilities."""

import base64
from typing import Any

from django import forms
from django.contrib import admin
from django.core.files.uploadedfile import UploadedFile
from django.http import HttpRequest
from django.utils.html import format_html

from calibration.models import Capability, LabSettings
from calibration.services.lab import save_capability, save_lab_settings
from core.admin.components import card
from core.admin.pages import Menu, guarded
from core.admin.records import ServiceAdmin, ServiceForm
from core.models import StoredFile
from core.roles import Permission
from core.services.files import store_file
from formats.certificates import Party
from formats.pdf import render_report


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
        return [*super().sections(request, record), logo]

    def initial_values(self, request: HttpRequest, record: LabSettings | None) -> dict[str, Any]:
        return {"logo": None}

    def service_values(
        self, request: HttpRequest, record: LabSettings | None, values: dict[str, Any]
    ) -> dict[str, Any]:
        upload, remove = values.pop("logo"), values.pop("remove_logo")
        return {**values, "logo": upload and _printable_logo(upload)} if upload or remove else values


def _printable_logo(upload: "UploadedFile[bytes]") -> StoredFile:
    """Refuse a logo that cannot be printed now, and not when a certificate is needed."""
    content = upload.read()
    render_report("Logo", {}, laboratory=Party(name="Lab", logo=content))
    return store_file(name=upload.name or "logo", content=content)


@admin.register(Capability)
class CapabilityAdmin(ServiceAdmin[Capability]):
    menu = Menu("Settings", "Capabilities", icon="straighten", order=30)
    write_permission = Permission.MANAGE
    save_service = save_capability
    form_intro = "No result in this range will claim a smaller uncertainty than the lab's capability (CMC)."
    fields = ["function", "unit", "lower", "upper", "uncertainty"]
    list_display = ["__str__", "uncertainty"]
    search_fields = ["function", "unit"]
