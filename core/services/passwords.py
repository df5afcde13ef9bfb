"""Asking for a password again. Wrong ones count towards the same lockout as failed logins."""

import threading
from typing import Any

from axes.handlers.proxy import AxesProxyHandler
from django.contrib.auth.models import User
from django.core.signals import request_finished
from django.db import connection
from django.dispatch import receiver
from django.http import HttpRequest

from core.errors import Forbidden, Refusal


class _Uncounted(threading.local):
    username = ""


_uncounted = _Uncounted()


def confirm_password(user: User, password: str) -> None:
    username = user.get_username()
    if not AxesProxyHandler.is_allowed(HttpRequest(), {"username": username}):
        raise Forbidden("Too many wrong passwords. Try again later.", code="locked_out")
    if user.check_password(password):
        return
    _uncounted.username = username
    if not connection.in_atomic_block:
        _count_failure()
    raise Refusal("The password is wrong.", code="wrong_password", field="password")


@receiver(request_finished)
def _count_failure(**_: Any) -> None:
    """A refusal rolls its transaction back, and would take the count with it. So this waits for the end."""
    username, _uncounted.username = _uncounted.username, ""
    if username:
        AxesProxyHandler.user_login_failed(__name__, {"username": username}, HttpRequest())
