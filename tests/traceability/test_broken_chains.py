"""The search for broken chains goes down from their causes, and must agree with walking each one upward."""

import random
from datetime import UTC, date, datetime, timedelta

import pytest
from django.utils import timezone

from calibration.models import DeviceModel, Instrument, Status
from decisions.models.flags import Flag
from decisions.services.chains.flags import flag_withdrawal
from traceability.models import Annulment, Certificate, Holding, Laboratory, Withdrawal
from traceability.services.broken_chains import with_broken_chains
from traceability.services.chain_reports import report_below
from traceability.services.chains import chains_above
from traceability.services.dependents import certificates_below
from traceability.services.holdings import certificates_at
from traceability.services.links import Upstream, store_certificate

AT = datetime(2025, 6, 1, tzinfo=UTC)
DAY = timedelta(days=1)


def in_service(tag):
    model, _ = DeviceModel.objects.get_or_create(name="Meter")
    return Instrument.objects.get_or_create(tag=tag, model=model, status=Status.IN_SERVICE)[0]


def certificate_of(tag, upstream=(), *, at=AT, held=True, **values):
    certificate = Certificate(
        instrument=in_service(tag),
        number=str(Certificate.objects.count()),
        calibrated_on=at.date(),
        calibrated_at=at,
        **values,
    )
    store_certificate(certificate, upstream)
    if held:
        Holding.objects.create(instrument=certificate.instrument, certificate=certificate, since=at)
    return certificate


def certified(tag, *, laboratory=None, upstream=None, **link):
    return certificate_of(tag, [Upstream(upstream.pk, **link)] if upstream else [], laboratory=laboratory)


def test_every_cause_is_found_at_any_depth(db):
    institute = Laboratory.objects.create(name="Institute", kind="national_institute")
    top = certified("top", laboratory=institute)
    certified("whole", upstream=certified("between", upstream=top, due_on=AT.date()))
    withdrawn = certified("withdrawn", laboratory=institute)
    Withdrawal.objects.create(certificate=withdrawn, reason="Misread.")
    certified("two below", upstream=certified("one below", upstream=withdrawn))
    certified("lapsed", upstream=top, due_on=date(2025, 5, 31))
    certified("shrinks", upstream=top, shrinks="At 10 V.")
    certified("anchored itself", laboratory=institute, upstream=certified("no standard"))
    certified("unaccredited", laboratory=Laboratory.objects.create(name="Shop", kind="other"))
    in_service("no certificate")
    whole = Instrument.objects.exclude(pk__in=with_broken_chains())
    assert {one.tag for one in whole} == {"top", "between", "whole", "anchored itself"}
    below = certificates_below(Certificate.objects.filter(pk=withdrawn.pk))
    assert {one.instrument.tag for one in below} == {"one below", "two below"}


def test_a_chain_of_any_depth_is_followed(db):
    top = last = certified("top", laboratory=Laboratory.objects.create(name="Shop", kind="other"))
    for depth in range(40):
        last = certified(f"level {depth}", upstream=last)
    assert certificates_below(Certificate.objects.filter(pk=top.pk)).count() == 40
    assert max(link.depth for link in report_below([top.pk]).links) == 40
    assert len(with_broken_chains()) == 41
    Withdrawal.objects.create(certificate=top, reason="Misread.")
    assert len(with_broken_chains()) == 41
    flag_withdrawal(Certificate.objects.get(pk=top.pk))
    assert not Flag.objects.exists()


def random_lab(chance):
    day = AT.date()
    kinds = {
        "national_institute": [{}, {}, {"valid_until": day - DAY}, {"withdrawn_on": day}],
        "accredited": [{}, {"valid_from": day}, {"valid_until": day}, {"withdrawn_on": day + DAY}],
        "other": [{}],
    }
    issuers = [
        Laboratory.objects.create(name=f"{kind} {number}", kind=kind, **dates)
        for kind, cases in kinds.items()
        for number, dates in enumerate(cases)
    ]
    made = []
    for _ in range(70):
        above = chance.sample(made, min(len(made), chance.choice([0, 1, 1, 2])))
        links = [
            Upstream(one.pk, day + DAY * chance.choice([0, *[9] * 9]), "Here." * (chance.random() < 0.03))
            for one in above
        ]
        issuer = chance.choice(issuers) if chance.random() < (0.3 if links else 0.9) else None
        tag, at = f"I{chance.randrange(50)}", AT + DAY * chance.choice([-1, 0, 1])
        made.append(certificate_of(tag, links, at=at, held=chance.random() < 0.9, laboratory=issuer))
    for old in chance.sample(made, 8):
        Withdrawal.objects.create(certificate=old, reason="Misread.")
        if chance.random() < 0.3:
            Annulment.objects.create(certificate=old)
        if chance.random() < 0.6:
            at = old.calibrated_at + DAY * chance.choice([0, 0, 1])
            held = chance.random() < 0.7
            certificate_of(old.instrument.tag, at=at, held=held, laboratory=old.laboratory, replaces=old)


@pytest.mark.parametrize("seed", range(12))
def test_it_agrees_with_walking_every_chain(db, seed):
    random_lab(random.Random(seed))
    instruments = list(Instrument.objects.order_by("pk"))
    held = certificates_at(instruments, timezone.now())
    chains = chains_above(held.values())
    broken = [one.pk for one in instruments if one.pk not in held or chains.breaks(held[one.pk])]
    assert 0 < len(broken) < len(instruments)
    assert with_broken_chains() == broken
