import io
from datetime import timedelta

import pytest
from django.contrib.auth.models import User
from django.core.management import CommandError, call_command
from django.utils import timezone

from core.models import Token
from core.roles import Permission, allowed
from core.services.access import ensure_user, save_user

pytestmark = pytest.mark.django_db


def status_with(client, secret):
    return client.get("/api/v1/jobs/", headers={"Authorization": f"Bearer {secret}"}).status_code


def printed_by(*words):
    output = io.StringIO()
    call_command(*words, stdout=output)
    return output.getvalue().strip()


@pytest.mark.parametrize(
    ("role", "permissions"),
    [
        ("manager", "VIEW SUBMIT REGISTER MANAGE"),
        ("integration", "VIEW SUBMIT REGISTER"),
        ("technician", "VIEW SUBMIT"),
        ("viewer", "VIEW"),
    ],
)
def test_what_each_role_may_do(role, permissions):
    user = ensure_user(name="someone", role=role)
    assert [each.name for each in Permission if allowed(user, each)] == permissions.split()


def test_a_user_without_a_role_may_do_nothing_unless_a_superuser():
    assert not allowed(User.objects.create_user("new", is_staff=True), Permission.VIEW)
    assert allowed(User.objects.create_superuser("root"), Permission.MANAGE)


def test_the_token_command_prints_only_a_token_which_is_stored_hashed(client):
    secret = printed_by("token", "erp", "--role", "integration")
    assert status_with(client, secret) == 200
    assert secret not in str([*Token.objects.values(), *Token.history.values()])
    with pytest.raises(CommandError, match="--role"):
        printed_by("token", "stranger")


def test_a_token_ends_when_revoked_expired_or_its_user_is_disabled(api, client, viewer):
    revoked, expired, kept = (api.post("/api/v1/tokens/", {"user": "viewer"}).json() for _ in range(3))
    api.post(f"/api/v1/tokens/{revoked['id']}/revoke/")
    Token.objects.filter(pk=expired["id"]).update(expires_at=timezone.now() - timedelta(seconds=1))
    assert [status_with(client, each["token"]) for each in (revoked, expired, kept)] == [401, 401, 200]
    api.patch(f"/api/v1/users/{viewer.pk}/", {"is_active": False})
    assert status_with(client, kept["token"]) == 401


def test_a_change_of_role_is_in_the_history(api, manager, viewer):
    assert api.patch(f"/api/v1/users/{viewer.pk}/", {"role": "technician"}).json()["role"] == "technician"
    history = viewer.membership.history.values_list("role", "history_user")
    assert list(history) == [("technician", manager.pk), ("viewer", None)]


@pytest.mark.parametrize("change", [{"role": "viewer"}, {"is_active": False}])
def test_a_manager_cannot_shut_themselves_out(api, manager, change):
    assert api.patch(f"/api/v1/users/{manager.pk}/", change).status_code == 409
    assert allowed(User.objects.get(pk=manager.pk), Permission.MANAGE)


def test_failed_logins_lock_the_account_until_the_operator_lets_it_in(client, manager, password):
    def sign_in(password):
        return client.post("/admin/login/", {"username": "manager", "password": password}).status_code

    for _ in range(5):
        sign_in("wrong")
    assert sign_in(password) == 429
    assert sign_in(printed_by("user", "manager").split()[-1]) == 302


def test_a_change_of_account_keeps_its_old_and_new_values(manager, technician):
    save_user(record=technician, email="bench@example.org", is_active=False, by=manager)
    new, old = technician.membership.history.all()[:2]
    assert (old.email, old.active, new.email, new.active) == ("", True, "bench@example.org", False)
    assert new.history_user == manager
