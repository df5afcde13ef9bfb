"""Loading the example lab in stages. Each is one transaction, so an interrupted load can go on later."""

from collections.abc import Callable, Sequence
from datetime import datetime, timedelta
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone
from django.utils.text import slugify

from calibration.models import DeviceModel, Instrument, LabSettings, Location, Procedure, WorkOrder
from calibration.services.device_models import save_model
from calibration.services.due_dates import start_of
from calibration.services.instruments import save_instrument
from calibration.services.lab import save_lab_settings, save_location
from core.errors import Conflict
from decisions.models import Check
from decisions.services.checks.statements import CheckStatement
from decisions.services.checks.submitting import submit_check
from decisions.services.orders.adjustments import complete_adjustment
from decisions.services.outside_certificates.entering import enter_certificate
from decisions.services.outside_certificates.statements import CertificateStatement
from decisions.services.procedures import save_procedure
from methods.services.applying import apply_template
from methods.services.catalogue import built_in_templates
from overview.services.example_lab import equipment, gauges, readings
from traceability.models import Laboratory
from traceability.services.laboratories import save_laboratory
from usage.services.exposures.recording import Reading, record_exposures
from usage.services.uses import UseStatement, log_uses


def refuse_real_lab() -> None:
    """Refuse a database with real records, since examples could never be deleted from it."""
    if Instrument.objects.exists() and LabSettings.current().name != equipment.LAB["name"]:
        raise Conflict(
            "This database holds a lab's own instruments, and examples could never be removed from it. "
            "Set TARATURA_DATA_DIR to an empty folder."
        )


def load_example_lab(*, by: User, wait_for_jobs: Callable[[], None]) -> None:
    """Load whatever is not there yet. The worker decides each stage's checks before the next begins."""
    refuse_real_lab()
    for stage in (_register, _adjustment, _working_life, _drifted_standard, _gauges):
        with transaction.atomic():
            stage(by)
        wait_for_jobs()


def _register(by: User) -> None:
    if Instrument.objects.exists():
        return
    save_lab_settings(**equipment.LAB, by=by)
    for laboratory in equipment.LABORATORIES:
        save_laboratory(**laboratory, by=by)
    models = {one["name"]: save_model(**one, by=by) for one in equipment.MODELS}
    save_procedure(**equipment.PROCEDURE, model=models[equipment.PROCEDURE_MODEL], by=by)
    _add_instruments(equipment.INSTRUMENTS, by, first_serial=4501)
    _enter_certificates(readings.CERTIFICATES, by, first_number=101)
    for stated in readings.FIRST_CHECKS:
        _submit(stated, by)


def _adjustment(by: User) -> None:
    orders = WorkOrder.objects.filter(instrument__tag=readings.AS_LEFT["instrument"], kind="adjustment")
    order = orders.order_by("pk").first()
    if order and order.is_open:
        complete_adjustment(order=order, by=by, note="Gain of the 10 V range adjusted.")
        _submit(readings.AS_LEFT, by)


def _working_life(by: User) -> None:
    """Record the examples' uses and exposures.

    Final test logs its lots, and the field container stands in the sun for a day.
    """
    container = Location.objects.get(name=equipment.CONTAINER)
    if container.exposures.exists():
        return
    hours = [
        Reading(_moment(readings.HOT_DAY_AGO, hour), {"temperature": str(temperature)})
        for hour, temperature in enumerate(readings.HOT_DAY)
    ]
    record_exposures(location=container, readings=hours, by=by)
    meter = Instrument.objects.get(tag="EX-DMM-3")
    log_uses(entries=[UseStatement(instrument=meter, **_dated(use)) for use in readings.USES], by=by)


def _drifted_standard(by: User) -> None:
    if Check.objects.filter(instrument__tag=readings.DRIFTED_STANDARD["instrument"]).count() == 1:
        _submit(readings.DRIFTED_STANDARD, by)


def _gauges(by: User) -> None:
    """Add the gauges that templates describe, and check each by its procedure."""
    if Instrument.objects.filter(tag=gauges.INSTRUMENTS[0][0]).exists():
        return
    for model in gauges.MODELS:
        save_model(**model, by=by)
    for name, key, answers in gauges.FROM_TEMPLATES:
        apply_template(template=built_in_templates()[key], name=name, answers=answers, by=by)
    _add_instruments(gauges.INSTRUMENTS, by, first_serial=4601)
    certificates: list[dict[str, Any]] = [
        {"instrument": tag, "laboratory": equipment.ACCREDITED, "uncertainty": uncertainty}
        for tag, uncertainty in gauges.UNCERTAINTIES.items()
    ]
    certificates += [
        {"instrument": tag, "laboratory": equipment.ACCREDITED, "points": points}
        for tag, points in gauges.RESULTS.items()
    ]
    _enter_certificates(certificates, by, first_number=201)
    for stated in gauges.CHECKS:
        procedure = Procedure.objects.get(model__instruments__tag=stated["instrument"])
        inspections = [{**one, "result": "pass"} for one in procedure.inspections]
        _submit({**stated, "procedure": procedure, "inspections": inspections}, by)


def _add_instruments(listed: Sequence[tuple[str, str, str, str]], by: User, *, first_serial: int) -> None:
    for number, (tag, model, place, owner) in enumerate(listed, start=first_serial):
        save_instrument(
            tag=tag,
            model=DeviceModel.objects.get(name=model),
            serial=f"{number:06d}",
            location=Location.objects.filter(name=place).first() or save_location(name=place, by=by),
            owner=owner,
            owner_email=f"{slugify(owner)}@example.org",
            by=by,
        )


def _enter_certificates(listed: Sequence[dict[str, Any]], by: User, *, first_number: int) -> None:
    for number, stated in enumerate(listed, start=first_number):
        issue: dict[str, Any] = {
            "instrument": Instrument.objects.get(tag=stated["instrument"]),
            "laboratory": Laboratory.objects.get(name=stated["laboratory"]),
            "number": f"EXAMPLE-{number}",
            "calibrated_on": timezone.localdate() - timedelta(days=readings.CERTIFIED_DAYS_AGO),
            "remarks": "A simulated certificate.",
        }
        enter_certificate(statement=CertificateStatement(**stated | issue), by=by)


def _submit(stated: dict[str, Any], by: User) -> None:
    values = _dated(stated, "performed_at")
    values["instrument"] = Instrument.objects.get(tag=stated["instrument"])
    values["standards"] = list(Instrument.objects.filter(tag__in=stated["standards"]))
    submit_check(statement=CheckStatement(**values, performed_by="Example bench"), by=by)


def _dated(stated: dict[str, Any], field: str = "at") -> dict[str, Any]:
    values = dict(stated)
    values[field] = _moment(values.pop("days_ago"), hour=10)
    return values


def _moment(days_ago: int, hour: int) -> datetime:
    return start_of(timezone.localdate() - timedelta(days=days_ago)) + timedelta(hours=hour)
