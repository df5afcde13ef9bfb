"""Amending a certificate."""

from typing import Any

from django import forms
from django.http import HttpResponseRedirect
from django.http.response import HttpResponseBase

from core.admin.components import record_url
from core.admin.steps import Step, add_step
from decisions.services.certificates.amendments import amend_certificate
from traceability.models import Certificate


class AmendmentForm(forms.Form):
    reason = forms.CharField(
        widget=forms.Textarea, max_length=2000, help_text="It is printed on the new one."
    )
    remarks = forms.CharField(
        widget=forms.Textarea,
        required=False,
        max_length=10_000,
        help_text="Printed in place of the check's note.",
    )


def _amend(certificate: Certificate, values: dict[str, Any], by: Any) -> HttpResponseBase:
    return HttpResponseRedirect(record_url(amend_certificate(certificate=certificate, by=by, **values)))


def _may_be_amended(certificate: Certificate) -> bool:
    gone = hasattr(certificate, "replaced_by") or hasattr(certificate, "withdrawal")
    return hasattr(certificate, "issue") and not gone


add_step(
    Certificate,
    Step(
        "amend",
        "Amend",
        run=_amend,
        form=AmendmentForm,
        offered=_may_be_amended,
        intro="A new certificate replaces this one, with the lab, instrument and owner as they are now, so "
        "correct those first. Its results stay the same: to correct a reading, supersede the check.",
    ),
)
