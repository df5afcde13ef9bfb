"""Where instruments were, and whether they were in use or stored."""

from collections.abc import Iterable
from datetime import datetime

from django.utils import timezone

from calibration.models import Instrument, Placement


def record_placements(instruments: Iterable[Instrument], *, moved: bool, at: datetime | None = None) -> None:
    """Note each instrument's present place. Unless it `moved` there, it has always been there."""
    since = at or (timezone.now() if moved else None)
    Placement.objects.bulk_create(
        Placement(
            instrument=instrument,
            location=instrument.location,
            stored=instrument.stored or bool(instrument.location and instrument.location.is_storage),
            since=since,
        )
        for instrument in instruments
    )
