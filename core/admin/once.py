"""A form that is sent twice takes effect once."""

import hashlib
import json
import secrets
from collections.abc import Callable

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponseRedirect

from core.admin.pages import user_of
from core.models import StoredAnswer

FIELD = "form_token"


def token_field() -> forms.CharField:
    """The hidden field, to be named `form_token`, that tells one showing of a form from another."""
    return forms.CharField(widget=forms.HiddenInput, required=False, initial=secrets.token_hex)


def once(request: HttpRequest, run: Callable[[], HttpResponseRedirect]) -> HttpResponseRedirect:
    """Answer with `run()`, or as before if this very form was already sent with these values.

    Call it in the transaction of the effect, so that a refused form can be sent again.
    """
    if not request.POST.get(FIELD):
        return run()
    sent = sorted(pair for pair in request.POST.lists() if pair[0] != "csrfmiddlewaretoken")
    digest = hashlib.sha256(json.dumps([request.get_full_path(), sent]).encode()).hexdigest()
    answer, is_first = StoredAnswer.objects.get_or_create(user=user_of(request), key=f"form:{digest}")
    if not is_first:
        messages.info(request, "This had already been sent, so it was not entered again.")
        return HttpResponseRedirect(answer.headers["Location"])
    response = run()
    answer.status, answer.headers = response.status_code, {"Location": response.url}
    answer.save()
    return response
