"""Any list as a CSV or xlsx file. Instruments go out as a register, which imports back unchanged."""

from collections.abc import Iterator, Sequence
from itertools import islice
from tempfile import SpooledTemporaryFile
from typing import IO

from django.db.models import QuerySet
from django.utils import timezone

from calibration.models import Instrument
from calibration.services.due_dates import local_day
from core.errors import Refusal
from formats.exports import MEDIA_TYPES, Rows, csv_chunks, write_xlsx
from formats.registers import EXPORT_HEADINGS, RegisterRow, export_rows
from traceability.models import Certificate
from traceability.services.holdings import certificates_at

CHUNK = 500
_IN_MEMORY_BYTES = 8_000_000


def list_file(form: str, headings: Sequence[str], rows: Rows, *, title: str) -> IO[bytes]:
    """The whole file, rewound. It is made before any of it is sent, so that a fault never cuts it short."""
    if form not in MEDIA_TYPES:
        raise Refusal(f"A list is exported as {' or '.join(MEDIA_TYPES)}.")
    target = SpooledTemporaryFile(_IN_MEMORY_BYTES)  # noqa: SIM115 (the response closes it)
    if form == "xlsx":
        write_xlsx(target, headings, rows, title=title)
    else:
        for chunk in csv_chunks(headings, rows):
            target.write(chunk)
    target.seek(0)
    return target


def register_file(form: str, instruments: QuerySet[Instrument]) -> IO[bytes]:
    return list_file(form, EXPORT_HEADINGS, export_rows(_register_rows(instruments)), title="Instruments")


def _register_rows(instruments: QuerySet[Instrument]) -> Iterator[RegisterRow]:
    stream = instruments.select_related("model", "location", "rule").iterator(CHUNK)
    while batch := list(islice(stream, CHUNK)):
        held = certificates_at(batch, timezone.now())
        yield from (_register_row(one, held.get(one.pk)) for one in batch)


def _register_row(instrument: Instrument, held: Certificate | None) -> RegisterRow:
    """An instrument as a row of an exported register.

    Only an outside certificate is named: read elsewhere, one of this lab would have no issuer.
    """
    model, outside = instrument.model, held if held and held.laboratory else None
    own = (
        "tag",
        "serial",
        "description",
        "stored",
        "owner",
        "owner_email",
        "external_id",
        "firmware",
        "notes",
    )
    return RegisterRow(
        **{name: getattr(instrument, name) for name in own},
        model=model.name,
        manufacturer=model.manufacturer,
        kind=model.kind,
        location=str(instrument.location or ""),
        interval=instrument.interval or model.interval,
        calibrated_on=local_day(instrument.calibrated_at) if instrument.calibrated_at else None,
        due_on=instrument.due_on,
        status=instrument.status,
        rule=instrument.rule.name if instrument.rule else "",
        certificate=outside.number if outside else "",
        laboratory=str(outside.laboratory) if outside else "",
    )
