"""Instruments' labels, whose QR code opens the instrument's page."""

from django.conf import settings
from django.db.models import QuerySet
from django.urls import reverse
from django.utils import timezone

from calibration.models import Instrument, LabSettings, Status
from calibration.services.due_dates import local_day
from core.documents import Document
from core.errors import Refusal
from decisions.services.certificates.files import font_folder
from formats.file_names import safe_file_name
from formats.pdf import Label, render_labels
from formats.pdf.labels import MAX_LABELS
from traceability.models import Certificate
from traceability.services.holdings import certificates_at


def labels_for(
    instruments: QuerySet[Instrument], *, site: str, layout: str = "single", skip: int = 0
) -> Document:
    """Labels for these instruments, as a PDF.

    `site` is the address that the user reached, which serves unless the operator has set another.
    """
    chosen = list(instruments.select_related("model")[: MAX_LABELS + 1])
    if not 0 < len(chosen) <= MAX_LABELS:
        raise Refusal(f"Choose from 1 to {MAX_LABELS:,} instruments.")
    lab, held = LabSettings.current(), certificates_at(chosen, timezone.now())
    site = settings.BASE_URL or site.rstrip("/")
    labels = [_label(one, held.get(one.pk), lab, site) for one in chosen]
    return Document(
        name=safe_file_name(f"label {chosen[0].tag}" if len(chosen) == 1 else "labels", "pdf"),
        media_type="application/pdf",
        content=render_labels(labels, layout=layout, skip=skip, font_folder=font_folder()),
    )


def _label(instrument: Instrument, held: Certificate | None, lab: LabSettings, site: str) -> Label:
    """What an instrument's label says.

    Only an instrument in service shows a calibration, so that no label vouches for a failed one.
    """
    in_service = instrument.status == Status.IN_SERVICE
    calibrated_at = instrument.calibrated_at if in_service else None
    return Label(
        tag=instrument.tag,
        url=site + reverse("admin:calibration_instrument_change", args=[instrument.pk]),
        description=instrument.description or instrument.model.name,
        serial=instrument.serial,
        calibrated_on=local_day(calibrated_at) if calibrated_at else None,
        due_on=instrument.due_on if in_service and lab.show_due_date else None,
        certificate=held.number if held and in_service else "",
        laboratory=lab.name,
        note="" if in_service else instrument.get_status_display(),
    )
