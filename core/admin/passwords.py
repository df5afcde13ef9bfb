"""The page on which users change their own password. It takes the place of Django's."""

from typing import Any

from django import forms
from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.http import HttpRequest, HttpResponseRedirect
from django.http.response import HttpResponseBase
from django.urls import reverse

from core.admin.forms import bound
from core.admin.pages import form_page, page, user_of
from core.errors import Refusal
from core.services.passwords import change_own_password


def _password_field(label: str, autocomplete: str, help_text: str = "") -> forms.CharField:
    widget = forms.PasswordInput({"autocomplete": autocomplete})
    return forms.CharField(label=label, strip=False, widget=widget, help_text=help_text)


class OwnPasswordForm(forms.Form):
    password = _password_field("Present password", "current-password")
    new_password = _password_field("New password", "new-password", "At least 8 characters.")
    again = _password_field("New password again", "new-password")


@page("password_change/", name="password_change")
def password_change(request: HttpRequest) -> HttpResponseBase:
    def change(values: dict[str, Any]) -> HttpResponseBase:
        if values.pop("again") != values["new_password"]:
            raise Refusal("The two new passwords differ.", field="again")
        update_session_auth_hash(request, change_own_password(user=user_of(request), **values))
        messages.success(request, "Your password is changed.")
        return HttpResponseRedirect(reverse("admin:index"))

    return form_page(request, "Change your password", bound(OwnPasswordForm, request), change)
