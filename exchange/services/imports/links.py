"""Certificates that a table names by number and laboratory, without their results."""

from collections.abc import Iterable
from datetime import date, datetime

from calibration.models import Instrument
from calibration.services.bulk_instruments import validate_fields
from calibration.services.due_dates import local_day
from core.services.events import record_events
from decisions.services.outside_certificates.late_results import by_number
from exchange.services.imports.importer import Outcome, Upload
from exchange.services.imports.names import Names, store_new, unsaved
from traceability.models import Certificate, Laboratory

NEW_LABORATORY = (
    "A laboratory is new, and is added as not accredited. Chains end at it once its accreditation is entered."
)


class Links:
    """Finds or makes each named certificate. A laboratory's number belongs to one certificate only."""

    def __init__(self, upload: Upload, outcome: Outcome) -> None:
        self._upload, self._outcome = upload, outcome
        self._laboratories = Names(Laboratory)
        self._owners: dict[tuple[str, str], tuple[str, date]] = {}
        self._known: dict[tuple[str, str], Certificate] = {}

    def load(self, numbers: Iterable[str]) -> None:
        """Start a batch that names these numbers."""
        found = by_number().filter(number__in=set(numbers) - {""}, laboratory__isnull=False)
        related = found.select_related("laboratory", "instrument", "withdrawal").defer("points")
        self._known = {(str(one.laboratory), one.number): one for one in related}
        self._owners |= {key: (one.instrument.tag, one.calibrated_on) for key, one in self._known.items()}

    def find(
        self,
        instrument: Instrument,
        *,
        row: int,
        number: str,
        laboratory: str,
        at: datetime,
        due_on: date | None,
    ) -> Certificate | None:
        """The certificate, unsaved if it is new. None unless the row names both number and laboratory."""
        if not (number and laboratory):
            return None
        key, owner = (laboratory, number), (instrument.tag, local_day(at))
        if self._owners.setdefault(key, owner) != owner:
            message = "The certificate's number is that of another calibration, so it was not entered."
            self._outcome.warn_of(row, message)
            return None
        if key not in self._known:
            certificate = Certificate(
                instrument=instrument,
                number=number,
                laboratory=self._laboratories.get_or_make(laboratory, kind=Laboratory.Kind.OTHER),
                calibrated_on=local_day(at),
                calibrated_at=at,
                due_on=due_on,
                remarks=self._upload.reason,
                created_by=self._upload.by,
            )
            validate_fields(certificate, ["number"])
            if unsaved([certificate.laboratory]):
                self._outcome.warn_of(row, NEW_LABORATORY)
            self._known[key] = certificate
        return self._known[key]

    def store(self, certificates: Iterable[Certificate | None]) -> None:
        """Store the new certificates and their laboratories. Call it once their instruments are stored."""
        new = unsaved(certificates)
        store_new([one.laboratory for one in new], reason=self._upload.reason, by=self._upload.by)
        Certificate.objects.bulk_create(new)
        record_events(
            ("certificate.entered", one, {"tag": one.instrument.tag, "number": one.number}) for one in new
        )
