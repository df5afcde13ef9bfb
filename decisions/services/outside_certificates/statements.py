"""What another laboratory's certificate states, as `enter_certificate` is given it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from typing import Any

from calibration.models import Instrument
from core.models import StoredFile
from traceability.models import Certificate, Laboratory


@dataclass(frozen=True, kw_only=True)
class CertificateStatement:
    """An outside certificate, with the `upstream` certificates that it rests on.

    `points` are its final results, and `as_found` those before an adjustment. With no `phase`, that of the
    final results follows from the instrument's open orders.
    """

    instrument: Instrument
    laboratory: Laboratory
    number: str
    calibrated_on: date
    calibrated_at: datetime | None = None
    due_on: date | None = None
    uncertainty: str = ""
    conditions: Mapping[str, Any] = field(default_factory=dict)
    points: Sequence[Mapping[str, Any]] = ()
    phase: str = ""
    as_found: Sequence[Mapping[str, Any]] = ()
    inspections: Sequence[Mapping[str, Any]] = ()
    as_found_inspections: Sequence[Mapping[str, Any]] = ()
    upstream: Sequence[Certificate] = ()
    replaces: Certificate | None = None
    remarks: str = ""
    file: StoredFile | None = None
