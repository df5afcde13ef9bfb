"""The outside laboratories whose certificates chains rest on."""

from typing import Any

from django.contrib import admin
from django.http import HttpRequest

from core.admin.components import button, model_url
from core.admin.pages import Menu
from core.admin.records import ServiceAdmin
from traceability.models import Certificate, Laboratory
from traceability.services.laboratories import save_laboratory

ACCREDITATION = [
    "accreditation_body",
    "accreditation_number",
    "valid_from",
    "valid_until",
    "withdrawn_on",
    "scope",
]


@admin.register(Laboratory)
class LaboratoryAdmin(ServiceAdmin[Laboratory]):
    menu = Menu("Traceability", "Laboratories", icon="account_balance", order=20)
    save_service = save_laboratory
    form_intro = (
        "A chain is whole when it ends at a national institute, an intrinsic standard, or a laboratory "
        "that was accredited on the day of its calibration."
    )
    fieldsets = [
        (None, {"fields": ["name", "kind", "address"]}),
        ("Accreditation", {"fields": [*ACCREDITATION]}),
    ]
    list_display = ["name", "kind", "accreditation_number", "valid_until", "withdrawn_on"]
    list_filter = ["kind"]
    search_fields = ["name", "accreditation_number"]

    def tools(self, request: HttpRequest, record: Laboratory) -> list[Any]:
        certificates = button("Its certificates", model_url(Certificate, laboratory=record.pk))
        return [certificates, *super().tools(request, record)]
