"""The chain of an instrument or a check, up and down, and withdrawing a certificate."""

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse

from calibration.models import Instrument
from core.admin.components import button, buttons, card, joined, record_url, table
from core.admin.forms import ReasonForm, form_html
from core.admin.pages import page, show
from core.admin.steps import Step, add_step, section
from core.moments import end_of
from decisions.admin.chain_drawing import chain_card
from decisions.models import Check
from decisions.services.chains.views import check_chain, instrument_chain
from traceability.models import Certificate
from traceability.services.chain_reports import MAX_LINKS_BELOW, ChainReport
from traceability.services.withdrawals import withdraw_certificate


class DayForm(forms.Form):
    on = forms.DateField(label="As it stood on", required=False, help_text="Empty means now.")


@page("chains/instrument/<int:pk>/", name="instrument_chain")
def instrument_page(request: HttpRequest, pk: int) -> HttpResponse:
    instrument, form = get_object_or_404(Instrument, pk=pk), DayForm(request.GET)
    day = form.cleaned_data["on"] if form.is_valid() else None
    at = end_of(day) if day else None
    return show(
        request,
        f"The chain of {instrument}" + (f" on {day}" if day else ""),
        _chain(instrument_chain(instrument, at=at), instrument_chain(instrument, at=at, down=True)),
        card("Another day", form_html(request, form, submit="Show", method="get")),
        context={"trail": [(str(instrument), record_url(instrument))]},
    )


@page("chains/check/<int:pk>/", name="check_chain")
def check_page(request: HttpRequest, pk: int) -> HttpResponse:
    check = get_object_or_404(Check, pk=pk)
    return show(
        request,
        f"The chain of check {check.pk} of {check.instrument}",
        _chain(check_chain(check), check_chain(check, down=True)),
        context={"trail": [(str(check), record_url(check))]},
    )


@section(Instrument, order=69)
def instrument_link(request: HttpRequest, instrument: Instrument) -> str:
    return buttons(
        button(
            "Draw its chain, up and down, on any date",
            reverse("admin:instrument_chain", args=[instrument.pk]),
        )
    )


@section(Check, order=60)
def check_links(request: HttpRequest, check: Check) -> str:
    if check.status != Check.Status.DECIDED:
        return ""
    return buttons(
        button("Draw its chain", reverse("admin:check_chain", args=[check.pk])),
        button("Compare with another check", f"{reverse('admin:comparison')}?first={check.pk}"),
    )


def _chain(above: ChainReport, below: ChainReport) -> str:
    rows = (
        (
            one.depth,
            one.certificate.instrument,
            one.certificate,
            one.certificate.calibrated_on,
            one.uncertainty,
        )
        for one in below.links
    )
    return joined(
        [
            chain_card(above),
            card(
                "What rests on it",
                table(["Level", "Instrument", "Certificate", "Calibrated", "U"], rows, empty="Nothing."),
                below.truncated and f"These are the first {MAX_LINKS_BELOW:,}.",
            ),
        ]
    )


add_step(
    Certificate,
    Step(
        "withdraw",
        "Withdraw",
        form=ReasonForm,
        offered=lambda certificate: (
            not (hasattr(certificate, "withdrawal") or hasattr(certificate, "replaced_by"))
        ),
        run=lambda certificate, values, by: withdraw_certificate(certificate=certificate, by=by, **values),
        intro="Every chain through it breaks, and what rests on it is flagged. This cannot be undone.",
        done="The certificate is withdrawn.",
    ),
)
