"""A manager's way into a fleet. It needs Django."""

from django.conf import settings
from django.test import Client

from core.roles import Role
from core.services.access import ensure_user, issue_token


def credentials() -> dict[str, str]:
    manager, client = ensure_user(name="benchmark", role=Role.MANAGER), Client()
    client.force_login(manager, backend="django.contrib.auth.backends.ModelBackend")
    cookie = settings.SESSION_COOKIE_NAME
    return {
        "token": issue_token(user=manager, by=None).secret,
        "cookie": f"{cookie}={client.cookies[cookie].value}",
    }
