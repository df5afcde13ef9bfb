"""Asking for a password again, and changing it. Wrong ones count towards the lockout of logins."""

import threading
from typing import Any

from axes.handlers.proxy import AxesProxyHandler
from django.contrib.auth.models import User
from django.core.signals import request_finished
from django.db import connection
from django.db.models.signals import post_save
from django.dispatch import receiver
from django.http import HttpRequest

from core.errors import Forbidden, Refusal
from core.services.access import record_new_password, set_own_password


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


def change_own_password(*, user: User, password: str, new_password: str) -> User:
    confirm_password(user, password)
    return set_own_password(user=user, new_password=new_password)


@receiver(post_save, sender=User)
def _record_if_set_by_django(*, instance: User, created: bool, raw: bool, **_: Any) -> None:
    """Record a password change that Django's own commands made.

    `changepassword` and `createsuperuser` call no service. A hash renewed at a login is no change.
    """
    was_set = instance.has_usable_password() if created else getattr(instance, "_password", None) is not None
    if was_set and not raw:
        record_new_password(instance, by=None)


@receiver(request_finished)
def _count_failure(**_: Any) -> None:
    """Count a wrong password towards the lockout, once the request has ended.

    A refusal rolls its transaction back, and would take an earlier count with it.
    """
    username, _uncounted.username = _uncounted.username, ""
    if username:
        AxesProxyHandler.user_login_failed(__name__, {"username": username}, HttpRequest())
