"""The lab that `recalls` times. It needs Django set up on an empty data folder."""

import json
import time
from collections.abc import Callable
from copy import copy
from dataclasses import replace
from datetime import UTC, date, datetime, timedelta
from pathlib import Path
from typing import Any, TypeVar

from django.core.management import call_command
from django.db import models, transaction

from calibration.models import Instrument, Location
from calibration.services.device_models import save_model
from calibration.services.instruments import save_instrument
from core.services.jobs import run_pending
from core.worker.registry import warm_up
from decisions.models import Check, CheckStandard, Grant
from decisions.models.recalls import Recall
from decisions.services.checks.deciding import decide_check
from decisions.services.checks.statements import CheckStatement
from decisions.services.checks.submitting import submit_check
from decisions.services.outside_certificates.entering import enter_certificate
from decisions.services.outside_certificates.statements import CertificateStatement
from traceability.models import Holding, Laboratory
from usage.services.exposures.recording import Reading, record_exposures

M = TypeVar("M", bound=models.Model)

START = datetime(2024, 2, 1, tzinfo=UTC)
_BATCH = 100
_FAILING_IN_A_BATCH = 5
_IN_THE_ROOM = 50


def main(work: str, size: str, answer: str) -> None:
    call_command("migrate", verbosity=0)
    warm_up()  # As a worker does before its first job.
    timed = {"recall": _recall, "log": _log}[work](int(size))
    start = time.process_time()
    timed()
    Path(answer).write_text(json.dumps(time.process_time() - start))


def _recall(count: int) -> Callable[[], object]:
    """Checks of three points, each of its own meter. One in twenty passed wrongly, and leaves service."""
    source, meter = _model("Source", "calibrator", "100 µV"), _model("Meter", "instrument", "1 mV")
    standard = save_instrument(tag="STANDARD", model=source, by=None)
    institute = Laboratory.objects.create(name="Institute", kind="national_institute")
    first = CertificateStatement(
        instrument=standard,
        laboratory=institute,
        uncertainty="10 µV",
        number="1",
        calibrated_on=date(2024, 1, 1),
    )
    enter_certificate(statement=first, by=None)
    right, wrong = (_checked(meter, standard, reading) for reading in ("10.0001", "9.9992"))
    for start in range(2, count, _BATCH):
        numbers = range(start, min(start + _BATCH, count))
        _clone(wrong, standard, numbers[:_FAILING_IN_A_BATCH])
        _clone(right, standard, numbers[_FAILING_IN_A_BATCH:])
    found = replace(first, number="2", calibrated_on=date(2024, 12, 1), points=_points("10.0003"))
    decide_check(enter_certificate(statement=found, by=None).checks.get())

    def compute() -> None:
        run_pending()
        counts = Recall.objects.get().counts
        assert (counts["checks"], counts["worse"]) == (count, count // 20 + 1), counts

    return compute


def _log(count: int) -> Callable[[], object]:
    """A reading a minute in a room of meters, with a third of them beyond the safety range."""
    room, meter = Location.objects.create(name="Room"), _model("Meter", "instrument", "1 mV")
    for number in range(_IN_THE_ROOM):
        save_instrument(tag=f"M-{number}", model=meter, location=room, by=None)
    readings = (
        Reading(START + timedelta(minutes=n), {"temperature": 20 + n % 300 / 10}) for n in range(count)
    )
    return lambda: record_exposures(location=room, readings=readings, by=None)


def _model(name: str, kind: str, tolerance: str) -> Any:
    row = {"function": "DCV", "unit": "V", "from": "0", "to": "10", "tolerance": tolerance}
    values = {"name": name, "kind": kind, "diagram": [row], "safety": {"temperature": ["0", "40"]}}
    return save_model(**values, by=None)


def _points(at_ten: str) -> list[dict[str, Any]]:
    return [
        {"nominal": nominal, "readings": [reading]}
        for nominal, reading in (("1", "1"), ("5", "5.00005"), ("10", at_ten))
    ]


def _checked(model: Any, standard: Instrument, reading: str) -> Grant:
    meter = save_instrument(tag=reading, model=model, by=None)
    statement = CheckStatement(
        instrument=meter, standards=[standard], performed_at=START, points=_points(reading)
    )
    check = submit_check(statement=statement, by=None)
    run_pending()
    return Grant.objects.get(decision__calibration_check=check)


@transaction.atomic
def _clone(grant: Grant, standard: Instrument, numbers: range) -> None:
    """Copies of a decided check, since deciding them all would take far longer than the recall."""
    decision, certificate = grant.decision, grant.certificate
    assert certificate is not None
    names = [f"COPY-{number}" for number in numbers]
    meters = _copies(decision.instrument, tag=names)
    checks: list[Check] = _copies(decision.calibration_check, instrument=meters)
    CheckStandard.objects.bulk_create(
        CheckStandard(calibration_check=one, standard=standard) for one in checks
    )
    decisions = _copies(decision, instrument=meters, calibration_check=checks)
    certificates = _copies(certificate, instrument=meters, number=names)
    _copies(grant, decision=decisions, certificate=certificates)
    _copies(Holding.objects.get(certificate=certificate), instrument=meters, certificate=certificates)


def _copies(record: M, **columns: list[Any]) -> list[M]:
    copies = []
    for values in zip(*columns.values(), strict=True):
        new = copy(record)
        new.pk = None
        for name, value in zip(columns, values, strict=True):
            setattr(new, name, value)
        copies.append(new)
    return type(record)._base_manager.bulk_create(copies)
