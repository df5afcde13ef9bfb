"""Users with their roles, and API tokens."""

import zlib
from importlib import import_module
from typing import Any

from axes.models import AccessAttempt, AccessFailureLog, AccessLog
from axes.utils import reset
from django import forms
from django.contrib import admin
from django.contrib.auth.models import Group, User
from django.http import HttpRequest, HttpResponse

from core.admin.components import badge, button, buttons, card, facts, model_url, notice, record_url, words
from core.admin.markup import render_component
from core.admin.pages import Menu, show, user_of
from core.admin.records import ServiceAdmin, ServiceForm
from core.admin.steps import Step, add_step
from core.models import Token
from core.roles import Permission, Role
from core.services.access import issue_token, revoke_token, save_user

ROLE_HELP = (
    "A manager may do everything. A technician enters checks and completes work orders. A viewer only reads. "
    "An integration is a program: it uses the API with a token, and cannot sign in here."
)

# These register pages that go by Django's own permissions, and that can delete.
import_module("django.contrib.auth.admin")
import_module("axes.admin")
admin.site.unregister([User, Group, AccessAttempt, AccessFailureLog, AccessLog])


def show_secret(request: HttpRequest, title: str, secret: str, *, back: str) -> HttpResponse:
    """Show a new secret once.

    The only page that ever holds the secret. It is not put in a message, which a cookie would carry.
    """
    shown = render_component("secret", secret=secret)
    warning = notice("Copy it now: it is not shown again.", shown, tone="warn")
    return show(request, title, warning, buttons(button("I have copied it", back, primary=True)))


def _given_role(user: User) -> str:
    """The role that a user was given, even a disabled one, who has no role in effect."""
    membership = getattr(user, "membership", None)
    return Role.MANAGER.value if user.is_superuser else membership.role if membership else ""


class UserForm(ServiceForm):
    role = forms.ChoiceField(choices=Role.choices, initial=Role.TECHNICIAN, help_text=ROLE_HELP)
    password = forms.CharField(
        label="New password",
        required=False,
        strip=False,
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
        help_text="At least 8 characters. Leave it empty to keep the present one.",
    )
    is_active = forms.BooleanField(
        label="Active", required=False, initial=True, help_text="Users are disabled, never deleted."
    )


@admin.register(User)
class UserAdmin(ServiceAdmin[User]):
    menu = Menu("Settings", "Users and roles", icon="group", order=40)
    read_permission = write_permission = Permission.MANAGE
    save_service = save_user
    form = UserForm
    fields = ["username", "first_name", "last_name", "email", "role", "password", "is_active"]
    list_display = ["username", "first_name", "last_name", "role", "state", "last_login"]
    list_select_related = ["membership"]
    search_fields = ["username", "first_name", "last_name", "email"]
    ordering = ["username"]

    def role(self, user: User) -> str:
        return words(_given_role(user))

    def state(self, user: User) -> str:
        return badge("Active", "good") if user.is_active else badge("Disabled")

    def sections(self, request: HttpRequest, record: User) -> list[Any]:
        who = {"Name": record.get_full_name(), "Email": record.email, "Role": self.role(record)}
        return [card("", facts({**who, "State": self.state(record), "Last signed in": record.last_login}))]

    def tools(self, request: HttpRequest, record: User) -> list[Any]:
        token = button("Issue a token", model_url(Token, "add", user=record.username))
        return [token, *super().tools(request, record)]

    def revision(self, record: User) -> int:
        state = (record.username, record.get_full_name(), record.email, record.is_active, _given_role(record))
        return zlib.crc32(repr(state).encode())

    def initial_values(self, request: HttpRequest, record: User | None) -> dict[str, Any]:
        return {"role": _given_role(record), "password": ""} if record else {}


@admin.register(Token)
class TokenAdmin(ServiceAdmin[Token]):
    menu = Menu("System", "API tokens", icon="key", order=20)
    read_permission = write_permission = Permission.MANAGE
    add_label = "Issue a token"
    editable = False
    form_intro = "A program that sends this token acts as the user, with that user's role."
    fields = ["user", "name", "expires_at"]
    list_display = ["prefix", "name", "user", "state", "expires_at", "created_at"]
    list_select_related = ["user"]
    search_fields = ["prefix", "name", "user__username"]

    def state(self, token: Token) -> str:
        return (
            badge("Active", "good") if token.active else badge("Revoked" if token.revoked_at else "Expired")
        )

    def sections(self, request: HttpRequest, record: Token) -> list[Any]:
        about = {"State": self.state(record), "User": record.user, "Used for": record.name}
        dates = {"Issued": record.created_at, "Expires": record.expires_at, "Revoked": record.revoked_at}
        return [card("", facts(about | dates))]

    def save(self, request: HttpRequest, record: Token | None, values: dict[str, Any]) -> HttpResponse:
        issued = issue_token(by=user_of(request), **values)
        return show_secret(
            request, f"A token for {issued.token.user}", issued.secret, back=record_url(issued.token)
        )


add_step(
    User,
    Step(
        "unlock",
        "Clear failed sign-ins",
        run=lambda user, values, by: reset(username=user.username),
        offered=lambda user: AccessAttempt.objects.filter(username=user.username).exists(),
        intro="If too many wrong passwords have locked this user out, they can try again at once.",
        done="The user can sign in again.",
    ),
)
add_step(
    Token,
    Step(
        "revoke",
        "Revoke",
        run=lambda token, values, by: revoke_token(token=token, by=by),
        offered=lambda token: token.active,
        intro="Programs that use this token stop working at once.",
        done="The token is revoked.",
    ),
)
