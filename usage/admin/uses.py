"""The jobs and lots that instruments were used on."""

from typing import Any

from django.contrib import admin
from django.http import HttpRequest, HttpResponseRedirect
from django.http.response import HttpResponseBase
from django.utils import timezone

from core.admin.components import record_url
from core.admin.pages import Menu, user_of
from core.admin.records import ServiceAdmin, ServiceForm
from core.admin.tables import PairsField
from core.roles import Permission
from decisions.models.uses import Use
from usage.services.uses import UseStatement, log_uses

READING = ("reading", "unit", "lower", "upper", "function", "range", "correction", "conditions")


class UseForm(ServiceForm):
    conditions = PairsField()


@admin.register(Use)
class UseAdmin(ServiceAdmin[Use]):
    menu = Menu("Register", "Uses", icon="inventory_2", order=45)
    write_permission = Permission.SUBMIT
    editable = False
    form = UseForm
    form_intro = "A recall lists an instrument's uses, and decides again those with a reading and limits."
    fieldsets = [
        (None, {"fields": ["instrument", "reference", "at", "owner"]}),
        ("Reading", {"fields": READING}),
    ]
    list_display = ["reference", "instrument", "at", "reading", "unit"]
    list_select_related = ["instrument"]
    search_fields = ["reference", "instrument__tag", "owner"]
    ordering = ["-pk"]

    def initial_values(self, request: HttpRequest, record: Use | None) -> dict[str, Any]:
        return {"at": timezone.localtime().replace(microsecond=0)}

    def save(self, request: HttpRequest, record: Use | None, values: dict[str, Any]) -> HttpResponseBase:
        [use], _ = log_uses(entries=[UseStatement(**values)], by=user_of(request), numbered=False)
        return HttpResponseRedirect(record_url(use))
