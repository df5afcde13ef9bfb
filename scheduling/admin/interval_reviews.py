"""Interval reviews with their evidence, and the what-if."""

from typing import Any

from django import forms
from django.contrib import admin
from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponseRedirect
from django.http.response import HttpResponseBase
from django.urls import reverse
from django.utils.http import urlencode
from django.utils.safestring import SafeString

from calibration.models import DecisionRule, DeviceModel, Instrument
from core.admin.components import (
    bullets,
    button,
    card,
    facts,
    folded,
    link,
    notice,
    paragraph,
    record_url,
    table,
    words,
)
from core.admin.forms import NoteForm, Picker, form_html, show_refusal
from core.admin.pages import Menu, page, show
from core.admin.records import ReadOnlyAdmin, field_facts
from core.admin.steps import Step, add_step, section
from core.errors import REFUSALS, as_refusal
from metrology.intervals.scenarios import WhatIf
from metrology.intervals.wording import percent
from scheduling.models.interval_reviews import IntervalReview
from scheduling.services.intervals.proposals import accept_proposal, decline_proposal
from scheduling.services.intervals.reviews import calendar_interval, review_interval
from scheduling.services.intervals.what_ifs import model_what_if


@admin.register(IntervalReview)
class IntervalReviewAdmin(ReadOnlyAdmin[IntervalReview]):
    menu = Menu("Analysis", "Interval reviews", icon="update", order=10)
    list_display = ["subject", "outcome", "current_interval", "proposed_interval", "calibrations", "status"]
    list_filter = ["status", "outcome", "latest"]
    list_select_related = ["model", "instrument"]
    search_fields = ["model__name", "instrument__tag"]

    def heading(self, record: IntervalReview) -> str:
        return f"Interval of {record.subject}"

    def tools(self, request: HttpRequest, record: IntervalReview) -> list[Any]:
        tools = super().tools(request, record)
        if record.proposed_interval and _is_open(record) and record.instrument is None:
            tools.append(button("What if", _what_if_url(record.model, interval=record.proposed_interval)))
        return tools

    def sections(self, request: HttpRequest, record: IntervalReview) -> list[Any]:
        title = f"{record.get_status_display()}"
        if record.proposed_interval:
            title += f": from {record.current_interval} to {record.proposed_interval}"
        summary = {
            "For": record.subject,
            "Method": record.get_method_display(),
            "Found in tolerance": f"{record.passes:,} of {record.calibrations:,} as-found checks",
            "Reliability target": percent(record.target),
            "Confidence": None if record.confidence is None else percent(record.confidence),
            "Reviewed": record.updated_at,
        }
        answer = facts(field_facts(record, ["decided_by", "decided_at", "note"]))
        return [
            notice(title, record.statement, tone="warn" if _is_open(record) else "plain"),
            card("Evidence", facts(summary), bullets(record.notes), _analysis(record.evidence)),
            card("Answer", answer) if answer else "",
        ]


def _analysis(evidence: dict[str, Any] | None) -> SafeString | str:
    if not evidence:
        return ""
    told = ("statement", "notes", "method", "fits")
    figures = facts({words(name): value for name, value in evidence.items() if name not in told})
    fits = [(words(one["model"]), one["aic"], one["interval_days"]) for one in evidence.get("fits", ())]
    curves = table(["Reliability curve", "AIC (least is best)", "Interval in days"], fits) if fits else ""
    return folded("The analysis in figures", figures, curves)


def _is_open(review: IntervalReview) -> bool:
    return review.status == IntervalReview.Status.PROPOSED


def _what_if_url(model: DeviceModel, **query: str) -> str:
    return f"{reverse('admin:what_if')}?{urlencode({'model': model.name, **query})}"


def _review_now(subject: DeviceModel | Instrument, values: dict[str, Any], by: User) -> HttpResponseBase:
    if isinstance(subject, Instrument):
        return HttpResponseRedirect(record_url(review_interval(instrument=subject, by=by)))
    return HttpResponseRedirect(record_url(review_interval(model=subject, by=by)))


class AcceptanceForm(forms.Form):
    note = forms.CharField(widget=forms.Textarea, required=False, help_text="It is kept with the record.")


_REVIEW = Step(
    "review-interval",
    "Review the interval",
    run=_review_now,
    offered=lambda subject: calendar_interval(subject) is not None,
    intro="As-found history is analysed now. Nothing changes unless you accept what it proposes.",
)
add_step(Instrument, _REVIEW)
add_step(DeviceModel, _REVIEW)
add_step(
    IntervalReview,
    Step(
        "accept",
        "Accept",
        run=lambda review, values, by: accept_proposal(review=review, by=by, **values),
        form=AcceptanceForm,
        offered=_is_open,
        intro="Due dates are counted again from each last calibration, so some may at once be overdue.",
        done="The interval is changed, and due dates have moved.",
        primary=True,
    ),
)
add_step(
    IntervalReview,
    Step(
        "decline",
        "Decline",
        run=lambda review, values, by: decline_proposal(review=review, by=by, **values),
        form=NoteForm,
        offered=_is_open,
        done="The interval stays as it is.",
    ),
)


@section(DeviceModel, order=60)
def model_review(request: HttpRequest, model: DeviceModel) -> str:
    review = model.interval_reviews.filter(latest=True, instrument=None).first()
    return _review_card(
        review, link(_what_if_url(model), "What if it had another interval, rule or standard?")
    )


@section(Instrument, order=60)
def instrument_review(request: HttpRequest, instrument: Instrument) -> str:
    return _review_card(instrument.interval_reviews.filter(latest=True).first())


def _review_card(review: IntervalReview | None, *more: SafeString) -> str:
    if review is None:
        return ""
    state = paragraph(f"{review.get_status_display()}.", link(review, "See the evidence"))
    return card("What history says of the interval", review.statement, state, *map(paragraph, more))


class WhatIfForm(forms.Form):
    model = Picker(DeviceModel.objects.all())
    interval = forms.CharField(required=False, max_length=100, help_text="Such as '6 months'.")
    rule = Picker(DecisionRule.objects.all(), required=False, label="Decision rule")
    standard = Picker(Instrument.objects.all(), required=False, help_text="The tag of another standard.")


@page("what-if/", name="what_if", menu=Menu("Analysis", "What if", icon="alt_route", order=20))
def what_if_page(request: HttpRequest) -> HttpResponseBase:
    form, answer = WhatIfForm(request.GET or None), SafeString()
    if form.is_valid():
        try:
            answer = _comparison(model_what_if(**form.cleaned_data))
        except REFUSALS as error:
            show_refusal(form, as_refusal(error))
    intro = paragraph("Choose a model, and fill in only what would change.")
    return show(request, "What if", answer, intro, form_html(request, form, submit="Compare", method="get"))


def _comparison(result: WhatIf) -> SafeString:
    measures = (
        ("Interval in days", "interval_days", ",.0f"),
        ("In tolerance when due", "reliability", ".1%"),
        ("Calibrations a year", "calibrations", ",.1f"),
        ("Failures a year", "failures", ",.2f"),
        ("False accepts a year", "false_accepts", ",.3f"),
        ("False rejects a year", "false_rejects", ",.3f"),
    )
    rows = [
        (label, *(format(getattr(outlook, name), style) for outlook in (result.current, result.proposed)))
        for label, name, style in measures
    ]
    return card(
        "A year, compared", result.statement, table(["", "Now", "What if"], rows), bullets(result.notes)
    )
