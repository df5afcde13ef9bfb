"""Releases that are due for a second look: their list, and a manager's acceptance."""

from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest

from calibration.models import Instrument
from core.admin.components import bullets, card, facts, link, model_url, notice, paragraph, table
from core.admin.forms import ReasonForm
from core.admin.records import ReadOnlyAdmin
from core.admin.steps import Step, add_step, section
from core.moments import moment_text
from decisions.models import Check
from overview.models import SecondLook, SecondLookAcceptance
from overview.services.second_looks.listing import accept_second_look, due_second_looks

ON_TODAY = 8
ADVICE = (
    "Release 0.1.0 put it in service in a way that Taratura would now question. "
    "Check it again, or have a manager accept the release."
)


class DueFilter(admin.SimpleListFilter):
    title = "what it needs"
    parameter_name = "needs"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        return [("look", "Still due")]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
        return queryset & due_second_looks() if self.value() else queryset


@admin.register(SecondLook)
class SecondLookAdmin(ReadOnlyAdmin[SecondLook]):
    list_display = ["__str__", "instrument", "performed_at", "why"]
    list_filter = [DueFilter]
    list_select_related = ["instrument"]
    search_fields = ["instrument__tag"]
    ordering = ["pk"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[SecondLook]:
        return super().get_queryset(request).filter(doubtful=True)

    @admin.display(description="Why")
    def why(self, look: SecondLook) -> str:
        return bullets(reason["message"] for reason in look.reasons)

    def sections(self, request: HttpRequest, record: SecondLook) -> list[Any]:
        about = {"Instrument": record.instrument, "Check": record.calibration_check, "Why": self.why(record)}
        advice = ADVICE if _is_due(record) else "It is no longer due."
        return [card("", facts(about), paragraph(advice)), accepted(request, record.calibration_check)]


def second_look_card() -> str:
    """For Today: the first few that are due. Nothing if none is."""
    due = list(due_second_looks().select_related("instrument")[: ON_TODAY + 1])
    rows = [
        (one.instrument, bullets(reason["message"] for reason in one.reasons), link(one, "Look"))
        for one in due[:ON_TODAY]
    ]
    more = len(due) > ON_TODAY and link(model_url(SecondLook, needs="look"), "See all")
    return card("Due for a second look", table(["Instrument", "Why", ""], rows), more) if due else ""


def _is_due(look: SecondLook) -> bool:
    return due_second_looks().filter(pk=look.pk).exists()


@section(Instrument, order=-80)
def doubted(request: HttpRequest, instrument: Instrument) -> str:
    look = due_second_looks().filter(instrument=instrument).first()
    if look is None:
        return ""
    reasons = bullets(reason["message"] for reason in look.reasons)
    return notice("Due for a second look", reasons, paragraph(ADVICE, look), tone="warn")


@section(Check, order=-50)
def accepted(request: HttpRequest, check: Check) -> str:
    acceptance = SecondLookAcceptance.objects.filter(calibration_check=check).first()
    if acceptance is None:
        return ""
    return notice(
        f"Accepted at a second look by {acceptance.created_by or 'the system'}, "
        f"{moment_text(acceptance.created_at)}",
        bullets(reason["message"] for reason in acceptance.reasons),
        paragraph(acceptance.note),
        tone="plain",
    )


add_step(
    SecondLook,
    Step(
        "accept",
        "Accept the release",
        form=ReasonForm,
        offered=_is_due,
        run=lambda look, values, by: accept_second_look(look=look, by=by, **values),
        intro="The instrument stays in service and leaves the list. Nothing sealed changes.",
        done="The acceptance is recorded.",
    ),
)
