"""What checks and certificates add to an instrument's page: fitness, timeline, drift, chain and documents."""

from collections.abc import Iterator
from datetime import datetime
from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils import timezone

from calibration.models import Instrument, Status, WorkOrder
from calibration.services.members import in_limited_service
from core.admin.components import (
    bullets,
    button,
    buttons,
    card,
    folded,
    joined,
    link,
    model_url,
    notice,
    paragraph,
    status_badge,
    table,
)
from core.admin.steps import add_filter, section
from core.roles import Permission, allowed
from decisions.admin.bench import bench_url
from decisions.admin.certificates import downloads, standing_badge
from decisions.admin.chain_drawing import chain_card
from decisions.admin.checks import outcome_badge
from decisions.models import Check
from decisions.services.lookups import decision_of
from scheduling.admin.control_charts import chart_cards
from scheduling.services.schedule.workload import due_soon_instruments, overdue_instruments
from traceability.models import Certificate
from traceability.services.broken_chains import with_broken_chains
from traceability.services.chain_reports import report_above
from traceability.services.holdings import certificates_at
from usage.admin.fitness import fitness_words
from usage.services.fitness import fitness_of

SHOWN, MAX_EVENTS = 8, 100

Event = tuple[datetime, Any, Any]


class NeedsFilter(admin.SimpleListFilter):
    title = "need of attention"
    parameter_name = "needs"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        return [
            ("overdue", "Overdue"),
            ("due_soon", "Due soon"),
            ("chain", "Broken chain"),
            ("limited", "Limited service"),
        ]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
        if self.value() == "chain":
            return queryset.filter(pk__in=with_broken_chains())
        if self.value() == "limited":
            return queryset.filter(in_limited_service())
        wanted = {"overdue": overdue_instruments, "due_soon": due_soon_instruments}.get(self.value() or "")
        return queryset & wanted() if wanted else queryset


add_filter(Instrument, NeedsFilter)


@section(Instrument, order=-100)
def fitness(request: HttpRequest, instrument: Instrument) -> str:
    [answer] = fitness_of([instrument.tag])
    orders = joined(instrument.work_orders.filter(status=WorkOrder.Status.OPEN), ", ")
    title, tone = fitness_words(answer)
    tools = []
    if instrument.status != Status.RETIRED and allowed(request.user, Permission.SUBMIT):
        tools.append(button("Enter a check", bench_url(instrument), primary=True))
    if instrument.status != Status.RETIRED and allowed(request.user, Permission.REGISTER):
        tools.append(
            button("Enter an outside certificate", model_url(Certificate, "add", instrument=instrument.tag))
        )
    return notice(
        title,
        answer.fit
        and "It is in service, in date and traceable. Use it within its usage and measuring ranges.",
        bullets(one.message for one in [*answer.reasons, *answer.warnings]),
        orders and paragraph("Open:", orders),
        tools and buttons(*tools),
        tone=tone,
    )


@section(Instrument, order=10)
def timeline(request: HttpRequest, instrument: Instrument) -> str:
    events = sorted(_events(instrument), key=lambda event: event[0], reverse=True)[:MAX_EVENTS]
    headings = ["When", "What", "Details"]
    earlier = events[SHOWN:] and folded("Earlier", table(headings, events[SHOWN:]))
    checks = paragraph(link(model_url(Check, instrument=instrument.pk), "All its checks"))
    return card("Timeline", table(headings, events[:SHOWN]), earlier, checks)


@section(Instrument, order=35)
def drift(request: HttpRequest, instrument: Instrument) -> str:
    return chart_cards(instrument)


@section(Instrument, order=70)
def documents(request: HttpRequest, instrument: Instrument) -> str:
    held = certificates_at([instrument], timezone.now()).get(instrument.pk)
    certificates = instrument.certificates.select_related("laboratory", "withdrawal", "replaced_by")
    rows = (
        (
            one,
            one.laboratory or "This lab",
            one.calibrated_on,
            standing_badge(one),
            joined((link(url, name) for name, url in downloads(one).items()), ", "),
        )
        for one in certificates.defer("points").order_by("-calibrated_at", "-pk")[:MAX_EVENTS]
    )
    listed = table(["Number", "Issued by", "Calibrated", "Note", "Download"], rows, empty="None yet.")
    return joined([held and chain_card(report_above([held.pk])), card("Certificates", listed)])


def _events(instrument: Instrument) -> Iterator[Event]:
    yield instrument.created_at, "Registered", ""
    checks = instrument.checks.select_related("decision").defer(
        "points", "decision__inputs", "decision__results"
    )
    for check in checks.order_by("-performed_at", "-pk")[:MAX_EVENTS]:
        decision = decision_of(check)
        name = link(check, f"{check}, {check.get_phase_display().lower()}")
        yield check.performed_at, joined([name, outcome_badge(check)], " "), decision and decision.explanation
    for entry in instrument.status_entries.order_by("-since", "-pk")[:MAX_EVENTS]:
        yield entry.since, status_badge(entry.status), entry.reason
    for order in instrument.work_orders.exclude(closed_at=None).order_by("-closed_at")[:MAX_EVENTS]:
        yield order.closed_at or order.opened_at, joined([order, status_badge(order.status)], " "), order.note
    for one in instrument.member_withdrawals.order_by("-since", "-pk")[:MAX_EVENTS]:
        yield one.since, f"{one.member} withdrawn{' by mistake' if one.is_taken_back else ''}", one.reason
        if one.until and not one.is_taken_back:
            yield one.until, f"{one.member} back in use", "It passed a check."
    moves = instrument.placements.exclude(since=None).select_related("location")
    for move in moves.order_by("-since")[:MAX_EVENTS]:
        yield move.since or move.created_at, "Stored" if move.stored else "Moved", move.location
