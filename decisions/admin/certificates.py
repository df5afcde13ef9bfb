"""Certificates: those issued here, and entering one from an outside laboratory."""

from dataclasses import replace
from typing import Any

from django import forms
from django.contrib import admin
from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponseRedirect
from django.http.response import HttpResponseBase
from django.urls import reverse

from calibration.services.members import is_of, open_withdrawals
from core.admin.components import (
    badge,
    button,
    card,
    facts,
    joined,
    notice,
    paragraph,
    record_url,
    table,
)
from core.admin.forms import Picker
from core.admin.pages import Menu, user_of
from core.admin.records import ServiceAdmin, ServiceForm, field_facts
from core.admin.tables import PairsField
from core.errors import Refusal
from core.services.files import store_file
from decisions.admin.chain_drawing import chain_card
from decisions.admin.point_tables import PointsField
from decisions.admin.result_words import short
from decisions.models import Check
from decisions.services.outside_certificates.entering import enter_certificate
from decisions.services.outside_certificates.late_results import by_number
from decisions.services.outside_certificates.statements import CertificateStatement
from metrology.rounding import round_uncertainty
from traceability.models import Certificate, Laboratory
from traceability.services.certified_points import CertifiedPoint, certified_points
from traceability.services.chain_reports import report_above


class CertificateForm(ServiceForm):
    laboratory = Picker(Laboratory.objects.all(), help_text="Who issued it.")
    due_on = forms.DateField(required=False, help_text="Empty means after the instrument's interval.")
    file = forms.FileField(label="The original", required=False, help_text="It is kept as it is.")
    points = PointsField(stated=True, label="Final results")
    as_found = PointsField(stated=True, label="Results before an adjustment, if there was one")
    conditions = PairsField()
    replaces = forms.CharField(
        required=False, help_text="The number of the certificate that this one amends."
    )
    upstream = forms.CharField(
        label="Rests on", required=False, help_text="Numbers of certificates on record, with ; between them."
    )


class IssuerFilter(admin.SimpleListFilter):
    title = parameter_name = "issuer"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        return [("here", "This lab"), ("outside", "An outside laboratory")]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
        return queryset.filter(laboratory__isnull=self.value() == "here") if self.value() else queryset


@admin.register(Certificate)
class CertificateAdmin(ServiceAdmin[Certificate]):
    menu = Menu("Traceability", "Certificates", icon="workspace_premium", order=10)
    add_label = "Enter an outside certificate"
    editable = False
    form = CertificateForm
    form_intro = (
        "A certificate cannot be edited afterwards, only replaced. "
        "Without results it puts a new instrument in service with a due date, but cannot clear a failure. "
        "To add its results later, enter it again with them."
    )
    fieldsets = [
        (
            None,
            {
                "fields": [
                    "instrument",
                    "laboratory",
                    "number",
                    "calibrated_on",
                    "due_on",
                    "uncertainty",
                    "file",
                ]
            },
        ),
        ("Results", {"fields": ["points", "as_found", "conditions"], "classes": ["collapse"]}),
        (
            "Other certificates and remarks",
            {"fields": ["replaces", "upstream", "remarks"], "classes": ["collapse"]},
        ),
    ]
    list_display = ["number", "instrument", "issuer", "calibrated_on", "due_on", "standing"]
    list_filter = [IssuerFilter]
    list_select_related = ["instrument", "laboratory", "withdrawal", "replaced_by"]
    search_fields = ["number", "instrument__tag", "laboratory__name"]
    ordering = ["-calibrated_on", "-pk"]

    @admin.display(description="Issued by", ordering="laboratory__name")
    def issuer(self, certificate: Certificate) -> str:
        return str(certificate.laboratory or "This lab")

    @admin.display(description="Note")
    def standing(self, certificate: Certificate) -> str:
        return standing_badge(certificate)

    def heading(self, record: Certificate) -> str:
        return f"Certificate {record}"

    def tools(self, request: HttpRequest, record: Certificate) -> list[Any]:
        files = [button(name, url) for name, url in downloads(record).items()]
        return [*files, *super().tools(request, record)]

    def sections(self, request: HttpRequest, record: Certificate) -> list[Any]:
        withdrawal, replacement = getattr(record, "withdrawal", None), getattr(record, "replaced_by", None)
        about = field_facts(
            record, ["instrument", "calibrated_on", "due_on", "uncertainty", "replaces", "remarks"]
        )
        more = {"Issued by": record.laboratory or "This lab", "Checks": joined(_checks(record), ", ")}
        return [
            withdrawal and notice("Withdrawn", withdrawal.reason, tone="bad"),
            replacement and notice(_fate(replacement), paragraph("See", replacement), tone="warn"),
            *(notice("Values not assigned", why, tone="warn") for why in _why_not_assigned(record)),
            card("", facts([*about, *more.items()])),
            record.points and card("Results", _results(record)),
            chain_card(report_above([record.pk])),
        ]

    def save(
        self, request: HttpRequest, record: Certificate | None, values: dict[str, Any]
    ) -> HttpResponseBase:
        if upload := values["file"]:
            values["file"] = store_file(name=upload.name, content=upload.read())
        earlier = by_number().filter(instrument=values["instrument"])
        values["replaces"] = (
            _numbered(earlier, values["replaces"], "replaces") if values["replaces"] else None
        )
        numbers = filter(None, map(str.strip, values["upstream"].split(";")))
        values["upstream"] = [_numbered(by_number(), number, "upstream") for number in numbers]
        certificate = enter_certificate(statement=CertificateStatement(**values), by=user_of(request))
        return HttpResponseRedirect(record_url(certificate))


def standing_badge(certificate: Certificate) -> str:
    if hasattr(certificate, "withdrawal"):
        return badge("Withdrawn", "bad")
    return badge(_fate(certificate.replaced_by), "warn") if hasattr(certificate, "replaced_by") else ""


def _fate(replacement: Certificate) -> str:
    return "Results added later" if replacement.adds_results else "Replaced"


def downloads(certificate: Certificate) -> dict[str, str]:
    """The addresses of a certificate's files, by name. The API serves them, and takes the admin's session."""
    if certificate.laboratory_id:
        return (
            {"The original": reverse("files-detail", args=[certificate.file_id])}
            if certificate.file_id
            else {}
        )
    names = {"pdf": "PDF", "xml": "Digital certificate"}
    return {
        name: reverse(f"certificates-certificate-{form}", args=[certificate.pk])
        for form, name in names.items()
    }


def _checks(certificate: Certificate) -> QuerySet[Check]:
    own = certificate.grants.values("decision__calibration_check")
    return Check.objects.filter(Q(outside_certificate=certificate) | Q(pk__in=own)).order_by("pk")


def _why_not_assigned(certificate: Certificate) -> list[str]:
    """Why an outside certificate's final values did not go into the diagram, if they did not."""
    final = certificate.checks.order_by("pk").values_list("decision__warnings", flat=True).last()
    return [one["message"] for one in final or () if one["code"] == "values_not_assigned"]


def _results(certificate: Certificate) -> str:
    """The results. Those of a set name their members, and mark the ones that are withdrawn today."""
    points, withdrawals = certified_points(certificate), open_withdrawals(certificate.instrument)
    has_members = bool(withdrawals) or any(point.key.member for point in points)

    def row(point: CertifiedPoint) -> list[Any]:
        is_withdrawn = any(is_of(one, point.key) for one in withdrawals)
        member = joined([point.key.member, badge("Withdrawn", "bad") if is_withdrawn else ""], " ")
        values = [short(value, point.uncertainty) for value in (point.reading, point.error)]
        figures = [*values, round_uncertainty(point.uncertainty), f"{point.k:.3g}"]
        return [replace(point.key, member="").describe(), *[member] * has_members, *figures]

    return table(["Point", *["Member"] * has_members, "Reading", "Error", "U", "k"], map(row, points))


def _numbered(certificates: QuerySet[Certificate], number: str, field: str) -> Certificate:
    found = list(certificates.filter(number=number)[:2])
    if len(found) != 1:
        raise Refusal(
            f"{'Several certificates have' if found else 'No certificate has'} the number {number}.",
            field=field,
        )
    return found[0]
