"""Usage reports, extensions, notices and the workload ahead."""

from typing import Any

from django import forms
from django.contrib import admin
from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponseRedirect
from django.http.response import HttpResponseBase
from django.utils.safestring import SafeString

from calibration.models import DeviceModel, Instrument, Location, Status
from calibration.models.schedule import Extension, UsageReport
from calibration.services.usage import usage_of
from core.admin.components import card, facts, link, model_url, notice, paragraph, record_url, table
from core.admin.forms import Picker, ReasonForm, form_html
from core.admin.pages import Menu, page, show
from core.admin.plots import Bar, bars
from core.admin.records import ReadOnlyAdmin, field_facts
from core.admin.steps import Step, add_step, section
from core.roles import Permission
from scheduling.models.reminders import Notice
from scheduling.services.schedule.extensions import extend_due_date
from scheduling.services.schedule.notices import acknowledge_notice
from scheduling.services.schedule.usage_reports import report_usage, void_usage
from scheduling.services.schedule.workload import MAX_MONTHS, forecast


@admin.register(UsageReport)
class UsageReportAdmin(ReadOnlyAdmin[UsageReport]):
    menu = Menu("Register", "Hours and cycles", icon="timer", order=80)
    list_display = ["at", "instrument", "hours", "cycles", "reference", "void_reason"]
    list_select_related = ["instrument"]
    search_fields = ["instrument__tag", "reference"]
    ordering = ["-at"]

    def sections(self, request: HttpRequest, record: UsageReport) -> list[Any]:
        stated = field_facts(record, ["instrument", "at", "cycles", "reference", "reported_by"])
        void = notice("This report does not count", record.void_reason, tone="warn")
        return [void if record.void_reason else "", card("", facts([*stated, ("Hours", record.hours)]))]


@admin.register(Extension)
class ExtensionAdmin(ReadOnlyAdmin[Extension]):
    menu = Menu("Register", "Extensions", icon="more_time", order=81)
    list_display = ["instrument", "original_due_on", "due_on", "reason", "approved_by"]
    list_select_related = ["instrument", "approved_by"]
    search_fields = ["instrument__tag", "reason"]
    fields = ["instrument", "original_due_on", "due_on", "reason", "approved_by", "created_at"]

    def sections(self, request: HttpRequest, record: Extension) -> list[Any]:
        warning = notice("The diagram ends first", record.warning, tone="warn") if record.warning else ""
        return [warning, *super().sections(request, record)]


@admin.register(Notice)
class NoticeAdmin(ReadOnlyAdmin[Notice]):
    menu = Menu("Work", "Notices", icon="notifications", order=70)
    list_display = ["kind", "instrument", "last_day", "status", "message"]
    list_filter = ["status", "kind"]
    list_select_related = ["instrument"]
    search_fields = ["instrument__tag", "message"]
    ordering = ["-pk"]
    fields = ["instrument", "kind", "message", "last_day", "status", "acknowledged_by"]


class UsageForm(forms.Form):
    hours = forms.CharField(required=False, help_text="Since the previous report, not the counter's total.")
    cycles = forms.IntegerField(required=False, help_text="Since the previous report.")
    at = forms.DateTimeField(label="Used until", required=False, help_text="Empty means now.")
    reference = forms.CharField(required=False, max_length=200, help_text="A job or lot, if any.")


class ExtensionForm(ReasonForm):
    due_on = forms.DateField(label="New due date")
    field_order = ["due_on"]


def _counts_use(instrument: Instrument) -> bool:
    texts = f"{instrument.effective_interval} {instrument.model.intermediate_interval}"
    return instrument.status != Status.RETIRED and ("hour" in texts or "cycle" in texts)


def _extend(instrument: Instrument, values: dict[str, Any], by: User) -> HttpResponseBase | None:
    """Extend the due date.

    An extension that comes with a warning opens its own page, where the warning is.
    """
    extension = extend_due_date(instrument=instrument, by=by, **values)
    return HttpResponseRedirect(record_url(extension)) if extension.warning else None


add_step(
    Instrument,
    Step(
        "report-use",
        "Report hours or cycles",
        run=lambda one, values, by: report_usage(**values, instrument=one, by=by),
        form=UsageForm,
        permission=Permission.SUBMIT,
        offered=_counts_use,
        done="The use is counted.",
    ),
)
add_step(
    Instrument,
    Step(
        "extend",
        "Extend the due date",
        run=_extend,
        form=ExtensionForm,
        offered=lambda one: one.status == Status.IN_SERVICE and one.due_on is not None,
        initial=lambda one: {"due_on": one.due_on},
        intro="The original date, your reason and your name are kept. Days already overdue stay overdue.",
        done="The due date is extended.",
    ),
)
add_step(
    UsageReport,
    Step(
        "void",
        "Void this report",
        run=lambda report, values, by: void_usage(report=report, by=by, **values),
        form=ReasonForm,
        offered=lambda report: not report.void_reason,
        done="The report no longer counts.",
    ),
)
add_step(
    Notice,
    Step(
        "acknowledge",
        "Acknowledge",
        run=lambda one, values, by: acknowledge_notice(notice=one, by=by),
        permission=Permission.SUBMIT,
        offered=lambda one: one.status == Notice.Status.OPEN,
        intro="The notice leaves the open list and the mail digests.",
        done="The notice is acknowledged.",
        primary=True,
    ),
)


@section(Instrument, order=-5)
def open_notices(request: HttpRequest, instrument: Instrument) -> str:
    notices = instrument.notices.filter(status=Notice.Status.OPEN).order_by("last_day")
    texts = [paragraph(one.message, link(one)) for one in notices]
    return notice("Look ahead", *texts, tone="warn") if texts else ""


@section(Instrument, order=15)
def use_and_extensions(request: HttpRequest, instrument: Instrument) -> str:
    parts: list[Any] = []
    usage, interval = usage_of(instrument), instrument.effective_interval
    if described := usage.describe(interval):
        share = usage.share_of(interval)
        parts.append(bars([Bar("Used", float(share), described, "bad" if share > 1 else "info")], most=1))
        parts.append(paragraph(link(model_url(UsageReport, instrument__tag=instrument.tag), "All reports")))
    if extensions := list(instrument.extensions.select_related("approved_by").order_by("-pk")[:10]):
        rows = [(one.original_due_on, link(one, one.due_on.isoformat()), one.reason) for one in extensions]
        parts.append(table(["Was due", "Extended to", "Reason"], rows))
    return card("Interval", *parts) if parts else ""


class ForecastForm(forms.Form):
    months = forms.IntegerField(min_value=1, max_value=MAX_MONTHS)
    model = Picker(DeviceModel.objects.all(), required=False)
    location = Picker(Location.objects.all(), required=False)


@page("forecast/", name="forecast", menu=Menu("Analysis", "Workload ahead", icon="calendar_month", order=30))
def forecast_page(request: HttpRequest) -> HttpResponseBase:
    form = ForecastForm({"months": "12", **request.GET.dict()})
    workload = _workload(form.cleaned_data) if form.is_valid() else ""
    return show(request, "Workload ahead", workload, form_html(request, form, submit="Show", method="get"))


def _workload(values: dict[str, Any]) -> SafeString:
    chosen = {name: values[name] for name in ("model", "location") if values[name]}
    drawn = []
    for one in forecast(values["months"], Instrument.objects.filter(**chosen)):
        parts = ((one.overdue, "already overdue"), (one.repeats, "due again"))
        details = ", ".join(f"{count:,} {what}" for count, what in parts if count)
        text = f"{one.calibrations:,} ({details})" if details else f"{one.calibrations:,}"
        drawn.append(Bar(f"{one.month:%B %Y}", one.calibrations, text, "warn" if one.overdue else "info"))
    basis = "Each calibration is taken as made when due. Hours and cycles go on at their rate so far."
    return card("Calibrations by month", bars(drawn), paragraph(basis, quiet=True))
