"""The database, users of each role, API clients that act as them, and the test lab."""

import gc
import os
import shutil
from copy import deepcopy
from functools import partial
from unittest import mock

import pytest
from django.contrib.auth.models import User
from django.db import connection, transaction
from django.template import Template
from rest_framework.test import APIClient

from core.roles import Role
from core.services.access import issue_token, save_user
from tests.support import servers
from tests.support.forking import Forks
from tests.support.labs import Lab
from tests.support.servers import empty_tables
from tests.support.snapshots import Snapshot

PASSWORD = "correct horse battery"


def pytest_collection_finish():
    """What has been imported stays, so the garbage collector need not search it."""
    gc.freeze()


def _with_room_on_the_stack(function):
    return function()


# CPython maps a new 16 kB block of stack whenever a call crosses the end of one, and unmaps it on return.
# A frame this large gets a block of 1 MB, and Django's deep calls all fit in the half that is left.
_with_room_on_the_stack.__code__ = _with_room_on_the_stack.__code__.replace(co_stacksize=2**16)


def pytest_itemcollected(item):
    item.runtest = partial(_with_room_on_the_stack, item.runtest)


@pytest.fixture(scope="session", autouse=True)
def _forks():
    servers.forks = Forks() if hasattr(os, "fork") else None
    yield
    if servers.forks:
        servers.forks.close()


@pytest.fixture(scope="session")
def django_db_keepdb(django_db_keepdb):
    """On SQLite, Django finds the tables made. The file goes with the run's data folder."""
    return django_db_keepdb or connection.vendor == "sqlite"


@pytest.fixture(scope="session")
def django_db_modify_db_settings(django_db_modify_db_settings, django_db_createdb, _forks):
    if connection.vendor == "sqlite" and not django_db_createdb:
        shutil.copy(empty_tables(), connection.settings_dict["TEST"]["NAME"])


@pytest.fixture(scope="session", autouse=True)
def _templates_unrecorded(django_test_environment):
    """Django's client copies the context of each template it renders. Use `response.context_data`."""
    with mock.patch.object(Template, "_render", lambda template, context: template.nodelist.render(context)):
        yield


def user_with_role(role):
    known = User.objects.filter(username=role).first()
    return known or save_user(username=role, role=role, password=PASSWORD, by=None)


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


def client_for(who):
    user = who if isinstance(who, User) else user_with_role(Role(who).value)
    client = APIClient()
    client.credentials(HTTP_AUTHORIZATION=f"Bearer {issue_token(user=user, by=None).secret}")
    return client


@pytest.fixture
def api_as(db):
    """Makes a client with a real token for a role, or for a given user."""
    return client_for


@pytest.fixture
def api(api_as, manager):
    return api_as(manager)


@pytest.fixture(scope="session")
def lab_snapshot(django_db_setup, django_db_blocker):
    """The rows of the lab, which is built through the API once."""
    with django_db_blocker.unblock(), transaction.atomic():
        manager = user_with_role("manager")
        snapshot = Snapshot.of(partial(Lab, client_for(manager)), by=manager)
        transaction.set_rollback(True)
    return snapshot


@pytest.fixture
def lab(api, manager, lab_snapshot):
    """The main journey's lab: a certified calibrator CAL-1, and a new multimeter DMM-1."""
    if not lab_snapshot.fits(by=manager):
        return Lab(api)
    lab_snapshot.restore(by=manager)
    return Lab(api, built=True)


@pytest.fixture(scope="module")
def _snapshots():
    return {}


@pytest.fixture
def once(manager, _snapshots):
    """`once(work)` does a fixture's work for the first test of a file, and restores its rows for the rest.

    The work may depend on nothing that differs between those tests, and returns plain data.
    """

    def do_or_restore(work):
        snapshot = _snapshots.get(work.__code__)
        if snapshot and snapshot.fits(by=manager):
            snapshot.restore(by=manager)
        else:
            snapshot = _snapshots[work.__code__] = Snapshot.of(work, by=manager)
        return deepcopy(snapshot.result)

    return do_or_restore
