"""A lab with three years of history, made through the real services. It needs an empty database."""

import random
from datetime import datetime, timedelta

from django.core.management import call_command
from django.utils import timezone

from benchmarks.fleet import equipment
from benchmarks.fleet.cloning import mark_shared_rows
from calibration.models import DeviceModel, Instrument, Location, Status
from calibration.services.device_models import save_model
from calibration.services.instruments import retire_instrument, save_instrument
from core.services.events import number_events
from core.services.jobs import run_pending, run_periodic
from decisions.services.checks.statements import CheckStatement
from decisions.services.checks.submitting import submit_check
from decisions.services.outside_certificates.entering import enter_certificate
from decisions.services.outside_certificates.statements import CertificateStatement
from traceability.models import Laboratory
from traceability.services.withdrawals import withdraw_certificate

_YEAR = timedelta(days=360)
_POINTS = 10
_ROOMS = 20
_FAILING, _RETIRED, _WITHDRAWN = (7, 31, 58, 83), (13, 66), 42


def build() -> None:
    call_command("migrate", verbosity=0)
    _register()
    mark_shared_rows()
    chance = random.Random(1)
    for template in range(equipment.TEMPLATES):
        _instrument(template, chance)
    run_periodic(force=True)
    run_pending()
    number_events()
    assert Instrument.objects.filter(status=Status.OUT_OF_SERVICE).count() >= len(_FAILING)


def _register() -> None:
    institute = Laboratory.objects.create(name="Institute", kind="national_institute")
    source = save_model(**equipment.model("Calibrator", "calibrator", "100 µV", "12 months"), by=None)
    for number in range(equipment.STANDARDS):
        standard = save_instrument(tag=equipment.standard_tag(number), model=source, by=None)
        for age in range(4, -1, -1):
            day = timezone.localdate() - age * _YEAR - timedelta(days=30)
            issue = {"laboratory": institute, "number": f"N-{number}-{age}", "calibrated_on": day}
            statement = CertificateStatement(instrument=standard, uncertainty="10 µV", **issue)
            enter_certificate(statement=statement, by=None)
    for number in range(equipment.MODELS):
        tolerance = f"{equipment.tolerance(number):.4f} V"
        interval = "24 months" if number % 8 == 1 else "12 months"
        values = equipment.model(equipment.model_name(number), "instrument", tolerance, interval)
        save_model(**values, by=None)
    Location.objects.bulk_create(Location(name=f"Room {number}") for number in range(_ROOMS))
    run_pending()


def _instrument(template: int, chance: random.Random) -> None:
    """Last checks are spread over a little more than a year, so that a few instruments are overdue."""
    values = {
        "tag": equipment.tag(template, 0),
        "serial": equipment.serial(template, 0),
        "model": DeviceModel.objects.get(name=equipment.model_name(template)),
        "location": Location.objects.get(name=f"Room {template % _ROOMS}"),
        "description": f"Bench multimeter of production line {template % 12}",
        "owner": f"Department {template % 9}",
    }
    instrument = save_instrument(**values, by=None)
    last = timezone.now() - timedelta(days=2 + 3.75 * template)
    for age in (2, 1, 0):
        fails = age == 0 and template in _FAILING
        _check(instrument, template, last - age * _YEAR, chance, worst=1.4 if fails else 0.0)
    if template in _RETIRED:
        retire_instrument(instrument=instrument, reason="Beyond repair.", by=None)
    if template == _WITHDRAWN:
        withdraw_certificate(certificate=instrument.certificates.latest("pk"), reason="Misread.", by=None)


def _check(instrument: Instrument, template: int, at: datetime, chance: random.Random, worst: float) -> None:
    standards = [Instrument.objects.get(tag=equipment.standard_tag(template))]
    values = equipment.check(template, _POINTS, chance, worst=worst)
    statement = CheckStatement(instrument=instrument, standards=standards, performed_at=at, **values)
    submit_check(statement=statement, by=None)
    run_pending()
