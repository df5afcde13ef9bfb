import pytest

from tests.support.pages import Visitor


@pytest.fixture
def as_manager(manager):
    return Visitor(manager)


@pytest.fixture
def as_technician(technician):
    return Visitor(technician)


@pytest.fixture
def as_viewer(viewer):
    return Visitor(viewer)
