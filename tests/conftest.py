"""Users of each role, and API clients that act as them."""

import pytest
from django.contrib.auth.models import User
from rest_framework.test import APIClient

from core.roles import Role
from core.services.access import issue_token, save_user
from tests.support.labs import Lab

PASSWORD = "correct horse battery"


def user_with_role(role):
    known = User.objects.filter(username=role).first()
    return known or save_user(values={"username": role, "role": role, "password": PASSWORD}, by=None)


@pytest.fixture
def password():
    """The password of every user that these fixtures make."""
    return PASSWORD


@pytest.fixture
def manager(db):
    return user_with_role("manager")


@pytest.fixture
def technician(db):
    return user_with_role("technician")


@pytest.fixture
def viewer(db):
    return user_with_role("viewer")


@pytest.fixture
def api_as(db):
    """Makes a client with a real token for a role, or for a given user."""

    def client_for(who):
        user = who if isinstance(who, User) else user_with_role(Role(who).value)
        client = APIClient()
        client.credentials(HTTP_AUTHORIZATION=f"Bearer {issue_token(user=user, by=None).secret}")
        return client

    return client_for


@pytest.fixture
def api(api_as, manager):
    return api_as(manager)


@pytest.fixture
def lab(api):
    """The main journey's lab: a certified calibrator CAL-1, and a new multimeter DMM-1."""
    return Lab(api)
