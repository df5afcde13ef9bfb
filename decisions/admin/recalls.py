"""Recalls: what was decided again, worst first, and what a manager does about it."""

from typing import Any

from django import forms
from django.contrib import admin, messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import reverse

from calibration.models import Instrument
from core.admin.components import (
    Figure,
    badge,
    button,
    buttons,
    card,
    facts,
    figures,
    joined,
    link,
    notice,
    paragraph,
    record_url,
    status_badge,
    table,
)
from core.admin.forms import ReasonForm, bound
from core.admin.markup import render_component
from core.admin.pages import Menu, form_page, page, user_of
from core.admin.records import ReadOnlyAdmin
from core.admin.steps import Step, add_step, section
from core.api.downloads import download
from core.errors import Refusal
from core.models import Job
from core.roles import Permission, allowed
from decisions.admin.recall_items import probability_cell, verdict_badge
from decisions.models import Check
from decisions.models.recalls import IN_DOUBT, Disposition, Recall, RecallItem
from decisions.services.recalls.managing import close_recall, dispose, recompute_recall
from decisions.services.recalls.reports import (
    MEDIA_TYPES,
    METHOD,
    ranked_items,
    recall_facts,
    recall_report,
    relied_through,
)

PAGE = 100
Impact = RecallItem.Impact
HEADINGS = [
    "Instrument",
    "Check or use",
    "When",
    "As issued",
    "Now",
    "With drift",
    "Through",
    "Owner",
    "Disposition",
    "",
]


class DispositionForm(forms.Form):
    kind = forms.ChoiceField(label="Disposition", choices=[("", "Choose"), *Disposition.Kind.choices])
    note = forms.CharField(widget=forms.Textarea, required=False, help_text="It is kept with the recall.")


class ByImpactForm(DispositionForm):
    impacts = forms.MultipleChoiceField(
        label="For every item without one that is",
        choices=Impact.choices,
        widget=forms.CheckboxSelectMultiple,
        initial=list(IN_DOUBT),
    )


@admin.register(Recall)
class RecallAdmin(ReadOnlyAdmin[Recall]):
    menu = Menu("Work", "Recalls", icon="undo", order=30)
    list_display = ["__str__", "instrument", "cause", "found_at", "state", "outcome"]
    list_filter = ["status", "cause"]
    list_select_related = ["instrument"]
    search_fields = ["instrument__tag"]
    ordering = ["-pk"]

    @admin.display(description="Status", ordering="status")
    def state(self, recall: Recall) -> str:
        return status_badge(recall.status)

    @admin.display(description="Items")
    def outcome(self, recall: Recall) -> str:
        if recall.computed_at is None:
            return "Not computed yet"
        counted = (f"{recall.counts[name]} {name}" for name in Impact.values if recall.counts[name])
        return ", ".join(counted) or "None"

    def heading(self, record: Recall) -> str:
        return f"{record}: {record.instrument}"

    def tools(self, request: HttpRequest, record: Recall) -> list[Any]:
        names = {"pdf": "Report (PDF)", "xlsx": "Spreadsheet"} if record.computed_at else {}
        reports = [
            button(name, reverse("admin:recall_report", args=[record.pk, form]))
            for form, name in names.items()
        ]
        return [*super().tools(request, record), *reports]

    def sections(self, request: HttpRequest, record: Recall) -> list[Any]:
        about = {"Instrument": record.instrument, "Found in": record.decision.calibration_check}
        head = card("", facts(about | recall_facts(record)))
        if record.computed_at is None:
            return [_waiting(record), head]
        tones: dict[Any, Any] = {
            Impact.WORSE: "bad",
            Impact.UNKNOWN: "warn",
            Impact.BETTER: "good",
            Impact.UNCHANGED: "plain",
        }
        counts = [
            Figure(one.label, record.counts[one], f"?impact={one}", tone) for one, tone in tones.items()
        ]
        return [head, figures(counts), _items(request, record)]


def _waiting(recall: Recall) -> str:
    if recall.status == Recall.Status.CANCELLED:
        return ""
    if recall.job and recall.job.status == Job.Status.FAILED:
        return notice("It could not be computed", paragraph("See", recall.job), tone="bad")
    return notice("It is being computed", "Reload the page in a moment.")


def _items(request: HttpRequest, recall: Recall) -> str:
    items = ranked_items().filter(recall=recall).select_related("calibration_check")
    items = items.defer("calibration_check__points")
    impact = request.GET.get("impact", "")
    if impact in Impact.values:
        items = items.filter(impact=impact)
    shown = Paginator(items, PAGE).get_page(request.GET.get("page"))
    may = _is_ready(recall) and allowed(request.user, Permission.MANAGE) and bool(shown)
    rows = [[*([render_component("recall_tick", item=item)] if may else []), *_row(item)] for item in shown]
    listed = table([*(["Pick"] if may else []), *HEADINGS], rows, empty="Nothing.")
    if may:
        url = reverse("admin:recall_disposition", args=[recall.pk])
        listed = render_component("recall_picks", url=url, items=listed)
    steps = (("Previous", -1, shown.has_previous()), ("Next", 1, shown.has_next()))
    paging = [
        button(name, f"?impact={impact}&page={shown.number + step}") for name, step, there in steps if there
    ]
    paging += [button("Show all", record_url(recall))] if impact else []
    return card(
        "Decided again, worst first", paragraph(METHOD, quiet=True), listed, paging and buttons(*paging)
    )


def _row(item: RecallItem) -> list[Any]:
    return [
        item.instrument,
        link(item.use, item.use.reference) if item.use else item.calibration_check,
        item.at,
        verdict_badge(item.verdict_was),
        probability_cell(item.verdict_now, item.conformance_probability),
        probability_cell(item.verdict_with_drift, item.conformance_probability_with_drift),
        relied_through(item),
        joined([item.owner, item.owner_email], " "),
        str(item.disposition or "") or (badge("Needed", "warn") if item.impact in IN_DOUBT else ""),
        link(item, "Details"),
    ]


def _is_ready(recall: Recall) -> bool:
    return recall.status == Recall.Status.OPEN and recall.computed_at is not None


@page("recalls/<int:pk>/disposition/", name="recall_disposition", permission=Permission.MANAGE)
def disposition_page(request: HttpRequest, pk: int) -> HttpResponseBase:
    recall = get_object_or_404(Recall, pk=pk)
    items = [
        int(text)
        for text in request.GET.getlist("item")
        if text.isascii() and text.isdecimal() and len(text) < 19
    ]
    if not items:
        raise Refusal("Go back and pick at least one item.")

    def run(values: dict[str, Any]) -> HttpResponseBase:
        dispose(recall=recall, items=items, by=user_of(request), **values)
        messages.success(request, "The disposition is recorded.")
        return HttpResponseRedirect(record_url(recall))

    picked = ranked_items().filter(recall=recall, pk__in=items).defer("points")
    intro = "For " + ", ".join(f"{item.instrument} ({item})" for item in picked) + "."
    form = bound(DispositionForm, request)
    return form_page(request, f"Disposition: {recall}", form, run, intro=intro, cancel=record_url(recall))


@page("recalls/<int:pk>/report.<str:form>", name="recall_report")
def report_page(request: HttpRequest, pk: int, form: str) -> HttpResponse:
    if form not in MEDIA_TYPES:
        raise Refusal(f"A report is one of {', '.join(MEDIA_TYPES)}.")
    return download(recall_report(get_object_or_404(Recall, pk=pk), form))


@section(Instrument, order=-90)
def open_recalls(request: HttpRequest, instrument: Instrument) -> str:
    recalls = joined(instrument.recalls.filter(status=Recall.Status.OPEN).order_by("pk"), ", ")
    return recalls and notice("Work done with it is being recalled", recalls, tone="warn")


@section(Check, order=-60)
def recalled(request: HttpRequest, check: Check) -> str:
    items = ranked_items().filter(calibration_check=check).exclude(recall__status=Recall.Status.CANCELLED)
    lines = [paragraph("It opened", one) for one in Recall.objects.filter(decision__calibration_check=check)]
    lines += [
        paragraph("Decided again in", item.recall, verdict_badge(item.verdict_now), link(item, "Details"))
        for item in items.select_related("recall")
    ]
    return notice("Recalls", *lines, tone="warn") if lines else ""


add_step(
    Recall,
    Step(
        "dispose",
        "Disposition for many",
        form=ByImpactForm,
        offered=_is_ready,
        run=lambda recall, values, by: dispose(recall=recall, by=by, **values),
        intro="“Check it again” opens a verification order for each instrument that was checked.",
        done="The disposition is recorded.",
    ),
    Step(
        "close",
        "Close the recall",
        form=ReasonForm,
        offered=_is_ready,
        run=lambda recall, values, by: close_recall(recall=recall, by=by, **values),
        intro="Every item that is worse or unknown needs a disposition first.",
        done="The recall is closed.",
        primary=True,
    ),
    Step(
        "recompute",
        "Compute again",
        offered=lambda recall: recall.status != Recall.Status.CANCELLED,
        run=lambda recall, values, by: recompute_recall(recall=recall, by=by),
        intro="A late check or use does this by itself. Dispositions stay where the verdict does.",
        done="The recall is being computed.",
    ),
)
