"""A set's members on its page, and a page for each with its history and its withdrawal."""

from fractions import Fraction
from typing import Any

from django import forms
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponseRedirect
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.http import urlencode

from calibration.models import Instrument, Status
from calibration.models.members import MemberWithdrawal
from calibration.services.member_lists import ListedMember, listed_member, listed_members
from calibration.services.members import withdraw_member
from core.admin.components import (
    badge,
    button,
    card,
    facts,
    folded,
    joined,
    link,
    plain,
    record_url,
    status_badge,
    table,
)
from core.admin.forms import ReasonForm, bound
from core.admin.pages import form_page, page, show, user_of
from core.admin.steps import section
from core.errors import Refusal
from core.roles import Permission, allowed
from decisions.admin.result_words import short
from decisions.services.points.decided import DecidedPoint
from metrology.numbers import decimal_text
from metrology.rounding import round_result
from usage.services.members import member_results, take_back_withdrawal

SHOWN = 25


class WithdrawalForm(ReasonForm):
    since = forms.DateTimeField(required=False, help_text="Empty means now.")


@section(Instrument, order=5)
def members_card(request: HttpRequest, instrument: Instrument) -> str:
    listed = listed_members(instrument)
    withdrawn = sum(one.withdrawal is not None for one in listed)
    if len(listed) < 2 and not withdrawn:
        return ""
    results = member_results(instrument, [one.member for one in listed])
    rows = [
        (
            link(_url("member", instrument, one), one.member.name),
            _marked(one),
            _assigned(one),
            joined([_check_link(point) for point in results[one.member][:1]]),
            joined([_state(instrument, one), one.withdrawal and one.withdrawal.reason], " "),
        )
        for one in sorted(listed, key=lambda one: one.withdrawal is None)
    ]
    title = f"Members: {len(listed)}" + (f", with {withdrawn} withdrawn" if withdrawn else "")
    headings, shown = (
        ["Member", "Marked", "Assigned value ± 2u", "Last result", "State"],
        max(SHOWN, withdrawn),
    )
    rest = rows[shown:] and folded(f"{len(rows) - shown} more", table(headings, rows[shown:]))
    return card(title, table(headings, rows[:shown]), rest)


@page("members/<int:pk>/", name="member")
def member_page(request: HttpRequest, pk: int) -> HttpResponseBase:
    instrument, listed = _find(request, pk)
    member, withdrawal = listed.member, listed.withdrawal
    about = {
        "Set": instrument,
        "State": _state(instrument, listed),
        "Marked": _marked(listed),
        "Tolerance": "; ".join(dict.fromkeys(row.tolerance for row in member.rows)),
        "Assigned value ± 2u": _assigned(listed) or "None: it is used at its marked value.",
    }
    results = table(
        ["Checked", "Measured", "Error", "Setting"],
        map(_result_row, member_results(instrument, [member])[member]),
        empty="No valid check has measured it.",
    )
    all_withdrawals = instrument.member_withdrawals.select_related("created_by").order_by("-pk")
    withdrawals = [_withdrawal_row(one) for one in all_withdrawals if member.is_meant_by(one.key)]
    tools = [button("Control charts", f"{reverse('admin:control_charts', args=[pk])}?{_query(listed)}")]
    if instrument.status != Status.RETIRED and allowed(request.user, Permission.MANAGE):
        title, name = ("Take the withdrawal back", "take_back") if withdrawal else ("Withdraw", "withdraw")
        tools.append(button(title, _url(f"member_{name}", instrument, listed)))
    return show(
        request,
        f"{member.name} of {instrument}",
        card("", facts(about)),
        card("Results", results),
        withdrawals and card("Withdrawals", table(["From", "By", "Why", "Ended"], withdrawals)),
        tools=joined(tools),
        context={"trail": [(str(instrument), record_url(instrument))]},
    )


@page("members/<int:pk>/withdraw/", name="member_withdraw", permission=Permission.MANAGE)
def withdraw_page(request: HttpRequest, pk: int) -> HttpResponseBase:
    intro = "The rest of the set stays in limited service. Checks that have already used it are not recalled."
    return _change(request, pk, "Withdraw", WithdrawalForm, withdraw_member, intro, "is withdrawn")


@page("members/<int:pk>/take-back/", name="member_take_back", permission=Permission.MANAGE)
def take_back_page(request: HttpRequest, pk: int) -> HttpResponseBase:
    intro = "For a mistake: it will count as never withdrawn. A member that failed must pass a check instead."
    title = "Take the withdrawal back"
    return _change(request, pk, title, ReasonForm, take_back_withdrawal, intro, "is no longer withdrawn")


def _change(
    request: HttpRequest, pk: int, title: str, form: type[forms.Form], service: Any, intro: str, done: str
) -> HttpResponseBase:
    instrument, listed = _find(request, pk)
    name, back = f"{listed.member.name} of {instrument}", _url("member", instrument, listed)

    def run(values: dict[str, Any]) -> HttpResponseBase:
        service(instrument=instrument, member=listed.member.name, by=user_of(request), **values)
        messages.success(request, f"{name} {done}.")
        return HttpResponseRedirect(record_url(instrument))

    options = {"intro": intro, "submit": title, "cancel": back}
    trail = {"trail": [(str(instrument), record_url(instrument)), (listed.member.name, back)]}
    return form_page(
        request, f"{title}: {name}", bound(form, request), run, context=trail, fieldsets=(), **options
    )


def _find(request: HttpRequest, pk: int) -> tuple[Instrument, ListedMember]:
    instrument = get_object_or_404(Instrument, pk=pk)
    try:
        return instrument, listed_member(instrument, request.GET.get("member", ""))
    except Refusal as refusal:
        raise Http404(refusal.message) from refusal


def _query(listed: ListedMember) -> str:
    return urlencode({"member": listed.member.name})


def _url(name: str, instrument: Instrument, listed: ListedMember) -> str:
    return f"{reverse(f'admin:{name}', args=[instrument.pk])}?{_query(listed)}"


def _marked(listed: ListedMember) -> str:
    return f"{decimal_text(listed.member.key.nominal)} {listed.member.key.unit}"


def _assigned(listed: ListedMember) -> str:
    key, assigned = listed.member.key, listed.assigned
    if assigned is None:
        return ""
    value = key.nominal + assigned.correction
    if not assigned.standard_uncertainty:
        return f"{decimal_text(value)} {key.unit}"
    return round_result(value, Fraction(2) * assigned.standard_uncertainty, unit=key.unit).plus_minus


def _state(instrument: Instrument, listed: ListedMember) -> str:
    if listed.withdrawal:
        return status_badge("withdrawn")
    return (
        badge("In use", "good") if instrument.status == Status.IN_SERVICE else status_badge(instrument.status)
    )


def _check_link(point: DecidedPoint) -> str:
    decision = point.decision
    return joined(
        [link(decision.calibration_check, plain(decision.performed_at)), status_badge(point.verdict)], " "
    )


def _result_row(point: DecidedPoint) -> list[Any]:
    setting = point.key.setting.to_mapping()
    if point.is_overload:
        return [_check_link(point), "OL", None, setting]
    expanded = point.result.uncertainty
    measured, error = (
        short(text, expanded) for text in (decimal_text(point.point.mean_reading), point.error)
    )
    return [_check_link(point), f"{measured} {point.unit}", f"{error} {point.unit}", setting]


def _withdrawal_row(withdrawal: MemberWithdrawal) -> list[Any]:
    ended = withdrawal.until and f"It passed {withdrawal.ending_source.replace(':', ' ')}."
    if withdrawal.is_taken_back:
        change = withdrawal.history.order_by("history_id").last()
        ended = f"Taken back by {change.history_user or 'the system'}: {change.history_change_reason}"
    return [withdrawal.since, withdrawal.created_by, withdrawal.reason, ended]
