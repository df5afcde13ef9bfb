"""Entering a check at the bench."""

from dataclasses import replace
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponseRedirect, JsonResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils import timezone
from django.utils.http import urlencode
from django.views.decorators.http import require_POST

from calibration.models import DecisionRule, Instrument, Procedure, WorkOrder
from core.admin.components import (
    button,
    buttons,
    card,
    columns,
    joined,
    link,
    notice,
    record_url,
    status_badge,
    table,
)
from core.admin.forms import Fieldsets, Picker, attempt, bound, field_groups, form_html
from core.admin.once import once, token_field
from core.admin.pages import Menu, page, show, user_of
from core.admin.records import STALE
from core.admin.tables import Column, PairsField, TableField
from core.errors import REFUSALS, StaleRecord, as_refusal
from core.roles import Permission
from core.services.records import locked
from decisions.admin.bench_hints import hints
from decisions.admin.point_tables import CriteriaField, InspectionsField, PointsField
from decisions.models import Check
from decisions.services.checks.bench import Suggestion, suggest
from decisions.services.checks.outlooks import Preview, Rows, preview
from decisions.services.checks.statements import CheckStatement
from decisions.services.checks.submitting import save_draft, submit_check
from decisions.services.lookups import procedures_for

LISTED = 10
TABLES = ("points", "inspections", "criteria")
_WEIGHING_UNITS = "Value (°C, %RH, pressure in hPa, evaporation in mg, unless you write a unit)"


class ChoiceForm(forms.Form):
    instrument = Picker(Instrument.objects.all(), help_text="Type or scan its tag.")

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["instrument"].widget.attrs["autofocus"] = True


class BenchForm(forms.Form):
    seen_revision = forms.IntegerField(widget=forms.HiddenInput, required=False)
    form_token = token_field()
    standards = forms.ModelMultipleChoiceField(
        Instrument.objects.all(),
        label="Standards that are fit today",
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )
    other_standard = Picker(Instrument.objects.all(), label="Another standard", required=False)
    phase = forms.ChoiceField(choices=Check.Phase.choices)
    performed_at = forms.DateTimeField(required=False, help_text="Empty means now.")
    conditions = PairsField(value=Column("value", "Value (°C and %RH unless you write a unit)", width=16))
    inspections = InspectionsField(label="What was found without measuring")
    criteria = CriteriaField(label="Limits on a statistic", help_text="With no limit, it is only reported.")
    procedure = forms.ModelChoiceField(Procedure.objects.all(), required=False, widget=forms.HiddenInput)
    rule = Picker(
        DecisionRule.objects.all(), required=False, help_text="Empty means the instrument's usual one."
    )
    performed_by = forms.CharField(required=False, max_length=200, help_text="Empty means you.")
    intermediate = forms.BooleanField(label="Only an intermediate check", required=False)
    note = forms.CharField(required=False, widget=forms.Textarea, max_length=10_000)

    def __init__(
        self,
        *args: Any,
        procedure: Procedure | None,
        of_set: bool = False,
        output_unit: str = "",
        **kwargs: Any,
    ) -> None:
        super().__init__(*args, **kwargs)
        help_text = "Put ; between several readings of one point, and OL for an overload."
        self.fields["points"] = PointsField(
            procedure=procedure, of_set=of_set, output_unit=output_unit, help_text=help_text
        )
        if procedure and procedure.method == Procedure.Method.PIPETTE:
            self.fields["conditions"] = PairsField(value=Column("value", _WEIGHING_UNITS, width=16))

    def offer(self, suggestion: Suggestion) -> None:
        """List the fit standards and any that were chosen before."""
        labels = {
            one.instrument.pk: f"{one.tag} · {one.instrument.model}" for one in suggestion.fit_standards
        }
        chosen = [pk for pk in self["standards"].value() or [] if str(pk).isdecimal()]
        for standard in Instrument.objects.filter(pk__in=chosen):
            labels.setdefault(standard.pk, standard.tag)
        fields: dict[str, Any] = self.fields
        fields["standards"].choices = list(labels.items())
        if not labels:
            fields[
                "standards"
            ].help_text = "None was found. Name one below, or state each point's uncertainty."


def bench_url(instrument: Instrument, **more: Any) -> str:
    return f"{reverse('admin:bench')}?{urlencode({'instrument': instrument.tag, **more})}"


def draft_key(request: HttpRequest, instrument: Instrument, procedure: Procedure | None) -> str:
    """The name under which the browser keeps what is typed, until the server has it."""
    return f"taratura.bench.{request.user.pk}.{instrument.pk}.{procedure.pk if procedure else 0}"


@page("bench/", name="bench", permission=Permission.SUBMIT, menu=Menu("", "Enter a check", "edit_note", 20))
def bench(request: HttpRequest) -> HttpResponseBase:
    choice = ChoiceForm(request.GET or None)
    if not choice.is_valid():
        chooser = form_html(request, choice, submit="Start", method="get")
        return show(request, "Enter a check", chooser, columns(_waiting(), _drafts()))
    instrument = choice.cleaned_data["instrument"]
    draft, procedures = (
        _draft(request, instrument),
        procedures_for(instrument.model).order_by("-pk"),
    )
    wanted = request.POST.get("procedure", request.GET.get("procedure"))
    procedure = draft.procedure if draft else procedures.first() if wanted is None else _procedure(wanted)
    suggestion = suggest(instrument, procedure)
    fresh = {**suggestion.values, "intermediate": "intermediate" in request.GET}
    initial, of_set = _draft_values(draft) if draft else fresh, instrument.model.is_material_measure
    form = bound(
        BenchForm,
        request,
        initial=initial,
        procedure=procedure,
        of_set=of_set,
        output_unit=_output_unit(instrument),
    )
    form.offer(suggestion)
    if response := attempt(
        form, lambda values: once(request, lambda: _store(request, instrument, draft, values))
    ):
        return response
    context = {
        "form": form,
        "groups": field_groups(form, _fieldsets(form)),
        "source": "the draft" if draft else suggestion.source,
        "draft_key": draft_key(request, instrument, procedure),
        "draft_of": f"{draft.pk}.{draft.revision}" if draft else "",
        "preview_url": reverse("admin:bench_preview", args=[instrument.pk]),
        "trail": [(instrument.tag, record_url(instrument))],
    }
    title = f"Check of {instrument.tag} · {instrument.model}"
    return show(
        request,
        title,
        _guidance(instrument, procedure, [] if draft else list(procedures)),
        tools=status_badge(instrument.status),
        template="taratura/bench.html",
        context=context,
    )


@page("bench/<int:instrument>/preview/", name="bench_preview", permission=Permission.SUBMIT)
@require_POST
def bench_preview(request: HttpRequest, instrument: int) -> JsonResponse:
    """The hints for each point that is not blank, and for the check as a whole. Nothing is stored."""
    form = BenchForm(request.POST, procedure=_procedure(request.POST.get("procedure", "")))
    rows: Rows = {name: {} for name in TABLES}
    faults = {}
    for name in TABLES:
        typed, field = form[name].data, form.fields.pop(name)
        assert isinstance(field, TableField)
        for place, cells in enumerate(typed):
            try:
                rows[name][place] = field.parse_row(place, cells)
            except forms.ValidationError as error:
                faults[name, place] = error.messages[0].partition(", ")[2] or error.messages[0]
                rows[name] |= {place: None} if name == "points" else {}
    try:
        found = _look_ahead(get_object_or_404(Instrument, pk=instrument), form, rows)
    except REFUSALS as error:
        refusal = as_refusal(error)
        notes = notice(
            refusal.message if list(refusal.fields) == ["points"] else refusal.describe(), tone="warn"
        )
        return JsonResponse({"rows": [], "stacks": [], "notes": notes})
    found.faults |= faults
    return JsonResponse(hints(found, len(rows["points"])))


def _look_ahead(instrument: Instrument, form: BenchForm, rows: Rows) -> Preview:
    if not form.is_valid():
        raise forms.ValidationError(form.errors.as_data())
    values = _check_values(dict(form.cleaned_data))
    standards = values.pop("standards")
    return preview(Check(instrument=instrument, **values), standards, rows)


def _fieldsets(form: BenchForm) -> Fieldsets:
    """Inspections and criteria are folded away while there are none."""
    setup = ["standards", "other_standard", "phase", "performed_at", "intermediate", "conditions"]
    folded = {name: [] if form[name].value() else ["collapse"] for name in TABLES}
    return [
        ("Standards and conditions", {"fields": setup}),
        ("", {"fields": ["points"]}),
        ("Inspections", {"fields": ["inspections"], "classes": folded["inspections"]}),
        ("Criteria of this check", {"fields": ["criteria"], "classes": folded["criteria"]}),
        ("Rule and notes", {"fields": ["rule", "performed_by", "note"], "classes": ["collapse"]}),
    ]


def _check_values(values: dict[str, Any]) -> dict[str, Any]:
    del values["seen_revision"], values["form_token"]
    standards = [*values["standards"], *filter(None, [values.pop("other_standard")])]
    return {**values, "standards": standards, "performed_at": values["performed_at"] or timezone.now()}


def _store(
    request: HttpRequest, instrument: Instrument, draft: Check | None, values: dict[str, Any]
) -> HttpResponseRedirect:
    if draft and locked(draft).revision != values["seen_revision"]:
        raise StaleRecord(STALE)
    service = save_draft if "keep" in request.POST else submit_check
    kept = CheckStatement.of(draft) if draft else CheckStatement(instrument=instrument)
    check = service(statement=replace(kept, **_check_values(values)), record=draft, by=user_of(request))
    if check.status == Check.Status.DRAFT:
        messages.success(request, "The draft is kept. It changes nothing until it is submitted.")
    return HttpResponseRedirect(f"{record_url(check)}?entered")


def _output_unit(instrument: Instrument) -> str:
    """The unit in which every point of a transducer is read, or "" if there is no such one."""
    version = instrument.effective_diagram
    units = (
        {row.output.unit if row.output else "" for row in version.parse(instrument.model).rows}
        if version
        else set()
    )
    return units.pop() if len(units) == 1 else ""


def _draft(request: HttpRequest, instrument: Instrument) -> Check | None:
    number = request.GET.get("draft", "")
    return get_object_or_404(instrument.checks, pk=number) if number.isdecimal() else None


def _procedure(number: str) -> Procedure | None:
    return get_object_or_404(Procedure, pk=number) if number.isdecimal() else None


def _guidance(instrument: Instrument, procedure: Procedure | None, on_offer: list[Procedure]) -> str:
    """The procedure's instructions and criteria, and the other ways to start."""
    others = [
        button(f"Follow {one}", bench_url(instrument, procedure=one.pk))
        for one in on_offer
        if one != procedure
    ]
    if procedure and on_offer:
        others.append(button("Follow no procedure", bench_url(instrument, procedure="")))
    instructions = procedure and procedure.instructions and card("Instructions", procedure.instructions)
    planned = procedure and procedure.criteria
    criteria = planned and card("Criteria of the procedure", CriteriaField().display(planned))
    return joined([others and buttons(*others), instructions, criteria])


def _draft_values(draft: Check) -> dict[str, Any]:
    values = {
        name: getattr(draft, name, None)
        for name in [*BenchForm.base_fields, "points"]
        if name != "form_token"
    }
    return {**values, "standards": list(draft.standards.all()), "seen_revision": draft.revision}


def _waiting() -> str:
    kinds = [WorkOrder.Kind.VERIFICATION, WorkOrder.Kind.RECALIBRATION, WorkOrder.Kind.INTERMEDIATE_CHECK]
    orders = WorkOrder.objects.filter(status=WorkOrder.Status.OPEN, kind__in=kinds).select_related(
        "instrument"
    )
    first = orders.order_by("due_on", "pk")[:LISTED]
    rows = ((link(bench_url(one.instrument), one.instrument.tag), one, one.due_on) for one in first)
    return card("Waiting for a check", table(["Instrument", "Order", "Due"], rows))


def _drafts() -> str:
    drafts = (
        Check.objects.filter(status=Check.Status.DRAFT).select_related("instrument").order_by("-pk")[:LISTED]
    )
    rows = (
        (link(bench_url(one.instrument, draft=one.pk), one.instrument.tag), one.updated_at) for one in drafts
    )
    return card("Drafts", table(["Instrument", "Last saved"], rows))
