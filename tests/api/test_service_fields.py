"""mypy cannot see the names in a request's body, so these tests hold them against what each service takes."""

from dataclasses import fields
from typing import get_args, get_type_hints

import pytest

import config.urls  # noqa: F401  Defines every view.
from calibration.services.instruments import InstrumentFields
from calibration.services.syncing import SyncRow
from core.api.views import ServiceViewSet
from decisions.api.certificates import CertificateRequestSerializer
from decisions.api.checks import CheckRequestSerializer
from decisions.services.checks.statements import CheckStatement
from decisions.services.outside_certificates.statements import CertificateStatement
from usage.api.uses import UseRequestSerializer
from usage.services.uses import UseStatement


def writable(serializer_class):
    return {field.source for field in serializer_class().fields.values() if not field.read_only}


@pytest.mark.parametrize("view", ServiceViewSet.__subclasses__(), ids=lambda view: view.__name__)
def test_a_record_is_written_with_the_fields_that_its_service_declares(view):
    [declared] = get_args(get_type_hints(view.save_service)["values"])
    assert writable(view.serializer_class) == declared.__optional_keys__


@pytest.mark.parametrize(
    ("serializer_class", "statement"),
    [
        (CheckRequestSerializer, CheckStatement),
        (CertificateRequestSerializer, CertificateStatement),
        (UseRequestSerializer, UseStatement),
    ],
)
def test_a_request_has_the_fields_of_its_statement(serializer_class, statement):
    assert writable(serializer_class) - {"draft"} == {field.name for field in fields(statement)}


def test_a_sync_sets_what_a_form_sets():
    assert SyncRow.__optional_keys__ == InstrumentFields.__optional_keys__
