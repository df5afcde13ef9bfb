"""The search for broken chains narrows its candidates in the database, and must miss none."""

from datetime import UTC, date, datetime

import pytest

from calibration.models import DeviceModel, Instrument, Status
from decisions.services.chains import broken as broken_chains
from traceability.models import Certificate, CertificateLink, Holding, Laboratory, Withdrawal

AT = datetime(2025, 6, 1, tzinfo=UTC)


def in_service(tag):
    model, _ = DeviceModel.objects.get_or_create(name="Meter")
    return Instrument.objects.create(tag=tag, model=model, status=Status.IN_SERVICE)


def certified(tag, *, laboratory=None, upstream=None, **link):
    instrument = in_service(tag)
    certificate = Certificate.objects.create(
        instrument=instrument, number=tag, laboratory=laboratory, calibrated_on=AT.date(), calibrated_at=AT
    )
    Holding.objects.create(instrument=instrument, certificate=certificate, since=AT)
    if upstream:
        CertificateLink.objects.create(certificate=certificate, upstream=upstream, **link)
    return certificate


@pytest.mark.parametrize("batch_size", [2, 250])
def test_every_cause_is_found_at_any_depth(db, monkeypatch, batch_size):
    monkeypatch.setattr(broken_chains, "BATCH_SIZE", batch_size)
    institute = Laboratory.objects.create(name="Institute", kind="national_institute")
    top = certified("top", laboratory=institute)
    certified("whole", upstream=certified("between", upstream=top, upstream_due_on=AT.date()))
    withdrawn = certified("withdrawn", laboratory=institute)
    Withdrawal.objects.create(certificate=withdrawn, reason="Misread.")
    certified("two below", upstream=certified("one below", upstream=withdrawn))
    certified("lapsed", upstream=top, upstream_due_on=date(2025, 5, 31))
    certified("shrinks", upstream=top, shrinks="At 10 V.")
    certified("no standard")
    certified("unaccredited", laboratory=Laboratory.objects.create(name="Shop", kind="other"))
    in_service("no certificate")
    broken = Instrument.objects.filter(pk__in=broken_chains.with_broken_chains())
    assert {one.tag for one in Instrument.objects.all()} - {one.tag for one in broken} == {
        "top",
        "between",
        "whole",
    }
