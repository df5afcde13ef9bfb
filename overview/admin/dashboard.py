"""What needs a manager today, or an empty lab's first three steps."""

from datetime import timedelta
from typing import Any

from django.db import models
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils import timezone

from calibration.models import DeviceModel, Instrument, LabSettings, Status, WorkOrder
from core.admin.components import (
    Figure,
    Tone,
    badge,
    button,
    buttons,
    card,
    columns,
    figures,
    joined,
    link,
    model_url,
    paragraph,
    table,
)
from core.admin.pages import Menu, page, show
from core.admin.plots import Bar, Level, Line, Points, bars, plot
from core.models import Job
from core.roles import Permission, allowed
from decisions.admin.checks import outcome_badge, unsigned
from decisions.models import Check
from decisions.models.recalls import Recall
from decisions.services.lookups import low_tur_decisions
from overview.admin.second_looks import second_look_card
from overview.models import SecondLook
from overview.services.outcomes import found_by_month
from overview.services.second_looks.listing import due_second_looks
from scheduling.models.interval_reviews import IntervalReview
from scheduling.models.reminders import Notice
from scheduling.services.schedule.workload import forecast, schedule_counts
from traceability.models import Certificate, Laboratory
from traceability.services.broken_chains import with_broken_chains

LATEST = 8
HISTORY = timedelta(days=3 * 366)


@page("", name="today", menu=Menu("", "Today", icon="today", order=10))
def today(request: HttpRequest) -> HttpResponse:
    lab = LabSettings.current()
    first = "" if Check.objects.exclude(status=Check.Status.DRAFT).exists() else _first_steps(request)
    if not Instrument.objects.exists():
        return show(request, "Welcome to Taratura", first)
    enter = allowed(request.user, Permission.SUBMIT) and button(
        "Enter a check", reverse("admin:bench"), primary=True
    )
    due = due_second_looks().count()
    doubted = [Figure("Second look", due, model_url(SecondLook, needs="look"), "warn")] if due else []
    attention = [figures(_attention() + doubted), second_look_card() if due else ""]
    outlook = columns(_in_tolerance(lab), _workload())
    return show(request, "What needs attention", first, *attention, outlook, _latest(), tools=enter)


def _attention() -> list[Figure]:
    schedule, checks = schedule_counts(), Check.objects.all()
    return [
        Figure("Overdue", schedule.overdue, model_url(Instrument, needs="overdue"), "bad"),
        Figure("Due soon", schedule.due_soon, model_url(Instrument, needs="due_soon"), "warn"),
        _in_status("Out of service", Instrument, Status.OUT_OF_SERVICE, "bad"),
        Figure("Awaiting approval", unsigned(checks).count(), model_url(Check, needs="signature"), "warn"),
        _in_status("Open work orders", WorkOrder, WorkOrder.Status.OPEN, "info"),
        _in_status("Open recalls", Recall, Recall.Status.OPEN, "bad"),
        Figure("Broken chains", len(with_broken_chains()), model_url(Instrument, needs="chain"), "bad"),
        Figure("Low-TUR checks", low_tur_decisions().count(), model_url(Check, needs="low_tur"), "warn"),
        _in_status("Interval proposals", IntervalReview, IntervalReview.Status.PROPOSED, "info"),
        _in_status("Notices", Notice, Notice.Status.OPEN, "warn"),
        _in_status("Failed jobs", Job, Job.Status.FAILED, "bad"),
    ]


def _in_status(label: str, model: type[models.Model], status: str, tone: Tone) -> Figure:
    count = model._default_manager.filter(status=status).count()
    return Figure(label, count, model_url(model, status__exact=status), tone)


def _in_tolerance(lab: LabSettings) -> str:
    months = found_by_month(timezone.localdate() - HISTORY)
    rates = [(one.month, 100 * one.in_tolerance / one.checks) for one in months]
    made, good = sum(one.checks for one in months), sum(one.in_tolerance for one in months)
    series = (
        Line("", rates, "info"),
        Points("As found, by month", rates),
        Level("The lab's target", 100 * lab.reliability_target),
    )
    return card(
        "Found in tolerance",
        plot(
            *series,
            title="The share of as-found checks in tolerance, by month",
            y_label="In tolerance (%)",
            height=380,
        ),
        made and paragraph(f"{good} of {made} as-found checks in the last three years.", quiet=True),
    )


def _workload() -> str:
    months = []
    for load in forecast():
        text = f"{load.calibrations}, {load.overdue} overdue" if load.overdue else str(load.calibrations)
        months.append(Bar(f"{load.month:%b %Y}", load.calibrations, text, "warn" if load.overdue else "info"))
    return card(
        "Calibrations ahead",
        bars(months),
        paragraph(link(reverse("admin:forecast"), "The workload in detail")),
    )


def _latest() -> str:
    checks = Check.objects.exclude(status=Check.Status.DRAFT).select_related("instrument", "decision")
    latest = checks.defer("points", "decision__inputs", "decision__results").order_by("-performed_at")[
        :LATEST
    ]
    rows = ((one, one.instrument, one.performed_at, outcome_badge(one), one.performed_by) for one in latest)
    return card(
        "Latest checks", table(["Check", "Instrument", "Performed", "Outcome", "By"], rows, empty="None yet.")
    )


def _first_steps(request: HttpRequest) -> str:
    def step(title: str, text: str, *tools: Any, done: bool) -> str:
        may = allowed(request.user, Permission.REGISTER)
        return card(joined([title, done and badge("Done", "good")], " "), text, may and buttons(*tools))

    steps = [
        step(
            "1. Describe your equipment",
            "A model holds a data sheet's tolerances. An instrument is one unit of it, known by its tag. "
            "Add a standard and something to check.",
            button("Add a model", model_url(DeviceModel, "add")),
            button("Add an instrument", model_url(Instrument, "add")),
            button("Import a register", reverse("admin:import")),
            done=Instrument.objects.exists(),
        ),
        step(
            "2. Enter your standard's certificate",
            "It puts the standard in service, and makes what you check with it traceable.",
            button("Add the laboratory", model_url(Laboratory, "add")),
            button("Enter the certificate", model_url(Certificate, "add")),
            done=Certificate.objects.exists(),
        ),
        step(
            "3. Enter a check",
            "Type the readings. Taratura decides, and issues the certificate or opens an adjustment.",
            button("Enter a check", reverse("admin:bench")),
            done=False,
        ),
    ]
    naming = paragraph(
        "Your lab's name and logo for certificates are in", link(model_url(LabSettings), "Lab settings")
    )
    return joined([*steps, naming])
