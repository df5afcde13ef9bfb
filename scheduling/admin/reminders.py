"""Mail digests and calendar feeds."""

from typing import Any

from django import forms
from django.conf import settings
from django.contrib import admin
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.utils.safestring import SafeString

from calibration.models import Location
from core.admin.components import button, card, link, model_url, notice, paragraph, table
from core.admin.forms import Picker, bound
from core.admin.pages import Menu, form_page, page, show, user_of
from core.admin.records import ReadOnlyAdmin
from core.admin.steps import Step, add_step
from core.roles import Permission
from scheduling.models.reminders import CalendarFeed, Digest
from scheduling.services.schedule.addresses import manager_addresses
from scheduling.services.schedule.calendars import feeds_of, issue_feed, revoke_feed


def mail_status() -> SafeString:
    if not settings.EMAIL_ENABLED:
        how = "No digest is sent until whoever runs this server sets TARATURA_EMAIL_URL."
        return notice("Mail is off", how, tone="warn")
    if not manager_addresses():
        why = "Nobody hears about instruments that have no owner's address. Give a manager an email address."
        return notice("Mail is on, but no manager has an address", why, tone="warn")
    return notice("Mail is on", "Each person gets at most one digest a day, when there is news.", tone="good")


@page("mail/", name="mail", permission=Permission.MANAGE, menu=Menu("Settings", "Mail", icon="mail"))
def mail_page(request: HttpRequest) -> HttpResponseBase:
    latest = Digest.objects.defer("body").order_by("-pk")[:20]
    rows = [
        (link(one, one.day.isoformat()), one.address, one.subject, one.sent_at or "Not yet") for one in latest
    ]
    listed = table(["Day", "To", "Subject", "Sent"], rows, empty="None has been sent.")
    return show(
        request,
        "Mail",
        mail_status(),
        card("Latest digests", listed),
        tools=button("All digests", model_url(Digest)),
    )


@admin.register(Digest)
class DigestAdmin(ReadOnlyAdmin[Digest]):
    read_permission = Permission.MANAGE
    list_display = ["day", "address", "subject", "sent_at"]
    search_fields = ["address"]
    fields = ["address", "sent_at", "subject", "body"]


class FeedForm(forms.Form):
    name = forms.CharField(max_length=100, initial="Calibration due dates", help_text="The calendar's title.")
    owner_email = forms.EmailField(required=False, help_text="Only the instruments of this owner.")
    location = Picker(Location.objects.all(), required=False, help_text="Only the instruments here.")


@admin.register(CalendarFeed)
class CalendarFeedAdmin(ReadOnlyAdmin[CalendarFeed]):
    menu = Menu("Settings", "Calendar feeds", icon="event")
    list_display = ["name", "user", "owner_email", "location", "revoked_at"]
    search_fields = ["name", "user__username"]
    fields = ["name", "user", "owner_email", "location", "created_at", "revoked_at"]

    def get_queryset(self, request: HttpRequest) -> Any:
        return feeds_of(user_of(request))

    def has_add_permission(self, request: HttpRequest) -> bool:
        return self.has_view_permission(request)

    def add_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        def run(values: dict[str, Any]) -> HttpResponseBase:
            issued = issue_feed(**values, by=user_of(request))
            how = "Paste it where your calendar program subscribes to a calendar by address."
            shown = notice("Copy this address now: it is shown only once", issued.url(request), how)
            return show(request, issued.feed.name, shown, paragraph(link(issued.feed)), context=self.trail())

        intro = "You get a secret address that shows due dates, and nothing else, to whoever has it."
        form = bound(FeedForm, request)
        return form_page(request, "Add calendar feed", form, run, intro=intro, context=self.trail())


add_step(
    CalendarFeed,
    Step(
        "revoke",
        "Revoke",
        run=lambda feed, values, by: revoke_feed(feed=feed, by=by),
        permission=Permission.VIEW,
        offered=lambda feed: feed.revoked_at is None,
        intro="The address stops working at once.",
        done="The feed is revoked.",
    ),
)
