"""However a password is changed, the audit trail says when and by whom."""

import io

import pytest
from django.contrib.auth.models import User
from django.core.management import call_command

from core.services.audit_trail import Query, whole_trail
from tests.support.pages import Visitor

NEW = "a quite different phrase"


def setters(name):
    """Who set the user's password, the latest first. Empty is the system."""
    trail = list(whole_trail(Query(kind="core.membership", text=name), by=None))
    assert NEW not in repr(trail)
    return [one.by for one in trail if any(change.field == "Password set at" for change in one.changes)]


def change_own(user, old, new=NEW, again=NEW):
    visitor = Visitor(user)
    typed = {"password": old, "new_password": new, "again": again}
    return visitor, visitor.client.post("/admin/password_change/", typed)


def test_users_change_their_own_and_stay_signed_in(viewer, password):
    visitor, response = change_own(viewer, password)
    assert (response.status_code, setters("viewer")) == (302, ["viewer", ""])
    assert User.objects.get(pk=viewer.pk).check_password(NEW)
    assert visitor.open("audit-trail/").path == "/admin/audit-trail/"


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ({"old": "wrong"}, "password is wrong"),
        ({"new": "short", "again": "short"}, "too short"),
        ({"again": "another"}, "differ"),
    ],
)
def test_a_refused_change_leaves_no_entry(viewer, password, typed, cause):
    _, response = change_own(viewer, **{"old": password} | typed)
    assert cause in response.content.decode()
    assert (User.objects.get(pk=viewer.pk).check_password(password), setters("viewer")) == (True, [""])


def test_a_manager_and_the_user_command_set_one(api, viewer):
    api.patch(f"/api/v1/users/{viewer.pk}/", {"password": NEW})
    call_command("user", "viewer", stdout=io.StringIO())
    assert setters("viewer") == ["", "manager", ""]


def test_djangos_own_commands_set_one(db, monkeypatch):
    monkeypatch.setenv("DJANGO_SUPERUSER_PASSWORD", "the first phrase")
    call_command("createsuperuser", "--noinput", username="root", email="root@example.org", verbosity=0)
    assert setters("root") == [""]
    monkeypatch.setattr("getpass.getpass", lambda prompt: NEW)
    call_command("changepassword", "root", stdout=io.StringIO())
    assert setters("root") == ["", ""]


def test_signing_in_is_no_change(client, viewer, password):
    assert client.post("/admin/login/", {"username": "viewer", "password": password}).status_code == 302
    assert setters("viewer") == [""]
