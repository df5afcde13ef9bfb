"""Webhooks, and the log of their deliveries."""

from datetime import datetime
from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest, HttpResponseRedirect
from django.http.response import HttpResponseBase

from core.admin.access import show_secret
from core.admin.components import button, card, facts, model_url, record_url, status_badge, table
from core.admin.pages import Menu, user_of
from core.admin.records import ReadOnlyAdmin, ServiceAdmin, ServiceForm
from core.admin.steps import Step, add_step
from core.models import Delivery, Webhook
from core.roles import Permission
from core.services.webhooks import resend_delivery, rotate_secret, save_webhook


class KindsField(forms.CharField):
    widget = forms.Textarea

    def prepare_value(self, value: Any) -> Any:
        return "\n".join(value) if isinstance(value, list) else value

    def clean(self, value: Any) -> Any:
        return super().clean(value).replace(",", " ").split()


class WebhookForm(ServiceForm):
    events = KindsField(
        required=False,
        help_text="One a line, such as check.decided or instrument.status_changed. Empty means all.",
    )
    new_secret = forms.BooleanField(
        label="Make a new signing secret", required=False, help_text="A new webhook always gets one."
    )


@admin.register(Webhook)
class WebhookAdmin(ServiceAdmin[Webhook]):
    menu = Menu("System", "Webhooks", icon="webhook", order=30)
    read_permission = write_permission = Permission.MANAGE
    save_service = save_webhook
    form = WebhookForm
    form_intro = "A webhook tells another system what happens here, with a signed request to its address."
    fields = ["name", "url", "active", "events", "new_secret"]
    list_display = ["__str__", "url", "active"]
    search_fields = ["name", "url"]

    def tools(self, request: HttpRequest, record: Webhook) -> list[Any]:
        return [button("Deliveries", model_url(Delivery, webhook=record.pk)), *super().tools(request, record)]

    def save(self, request: HttpRequest, record: Webhook | None, values: dict[str, Any]) -> HttpResponseBase:
        rotate, by = values.pop("new_secret"), user_of(request)
        if record and not rotate:
            return super().save(request, record, values)
        webhook = save_webhook(record=record, **values, by=by)
        if record:
            webhook = rotate_secret(webhook=webhook, by=by)
        return show_secret(
            request, f"The signing secret of {webhook}", webhook.secret, back=record_url(webhook)
        )


@admin.register(Delivery)
class DeliveryAdmin(ReadOnlyAdmin[Delivery]):
    menu = Menu("System", "Deliveries", icon="outgoing_mail", order=40)
    read_permission = Permission.MANAGE
    list_display = ["__str__", "webhook", "event", "state", "updated_at"]
    list_filter = ["status"]
    list_select_related = ["webhook", "event"]
    search_fields = ["event__kind", "webhook__name", "webhook__url"]

    @admin.display(ordering="status")
    def state(self, delivery: Delivery) -> str:
        return status_badge(delivery.status)

    def sections(self, request: HttpRequest, record: Delivery) -> list[Any]:
        about = {"State": self.state(record), "Webhook": record.webhook, "Event": str(record.event)}
        attempts = (
            (datetime.fromisoformat(one["at"]), one["status"], one["error"]) for one in record.attempts
        )
        return [
            card("", facts({**about, "It says": record.event.data})),
            card("Attempts", table(["When", "HTTP status", "Error"], attempts, empty="None yet.")),
        ]


add_step(
    Delivery,
    Step(
        "resend",
        "Send again",
        run=lambda delivery, values, by: HttpResponseRedirect(
            record_url(resend_delivery(delivery=delivery, by=by))
        ),
        offered=lambda delivery: delivery.webhook.active and delivery.status != Delivery.Status.PENDING,
        intro="The event is sent again as a new delivery. This one's log stays as it is.",
    ),
)
