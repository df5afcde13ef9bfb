"""Instrument labels with a QR code, for a label printer or a sheet."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from datetime import date
from io import BytesIO
from pathlib import Path
from typing import Any

import segno

from formats.pdf.typesetting import stated, typeset
from metrology.errors import InputError

MAX_LABELS = 5_000
# Longer addresses make modules too small for a 300 dpi printer and a phone.
MAX_URL_BYTES = 300


@dataclass(frozen=True, kw_only=True)
class Label:
    """What one calibration label says.

    `url` is what the code opens. Leave `due_on` out unless the lab or the customer chose to show it.
    """

    tag: str
    url: str
    description: str = ""
    serial: str = ""
    calibrated_on: date | None = None
    due_on: date | None = None
    certificate: str = ""
    laboratory: str = ""
    note: str = ""


@dataclass(frozen=True)
class Layout:
    """A sheet or roll of labels.

    Sizes in millimetres, as (across, down). The labels are centred on the page.
    """

    page: tuple[float, float]
    label: tuple[float, float]
    count: tuple[int, int] = (1, 1)
    column_gap: float = 0


LAYOUTS = {
    "single": Layout(page=(62, 29), label=(62, 29)),
    "a4": Layout(page=(210, 297), label=(63.5, 38.1), count=(3, 7), column_gap=2.54),
    "letter": Layout(page=(215.9, 279.4), label=(66.675, 25.4), count=(3, 10), column_gap=3.175),
}


def render_labels(
    labels: Sequence[Label], *, layout: str = "single", skip: int = 0, font_folder: Path | None = None
) -> bytes:
    """Labels in one of `LAYOUTS`. `skip` leaves the first places empty, for a sheet that is partly used."""
    if layout not in LAYOUTS:
        raise InputError(f"The label layout is one of {', '.join(LAYOUTS)}.", field="layout")
    if not 0 < len(labels) <= MAX_LABELS:
        raise InputError(f"Choose from 1 to {MAX_LABELS:,} labels.", field="labels")
    across, down = LAYOUTS[layout].count
    if not 0 <= skip < across * down:
        raise InputError(f"From 0 to {across * down - 1} places can be skipped in this layout.", field="skip")
    data = {"layout": asdict(LAYOUTS[layout]), "labels": [None] * skip + [_label(label) for label in labels]}
    return typeset("labels", data, created_on=None, font_folder=font_folder)


def _label(label: Label) -> dict[str, Any]:
    if not 0 < len(label.url.encode(errors="replace")) <= MAX_URL_BYTES:
        raise InputError(f"The address on a label must have 1 to {MAX_URL_BYTES} characters.", field="url")
    facts = {
        "Serial": label.serial,
        "Calibrated": label.calibrated_on,
        "Due": label.due_on,
        "Certificate": label.certificate,
    }
    return {
        "tag": label.tag,
        "code": _code(label.url),
        "description": label.description,
        "facts": stated(facts),
        "note": label.note,
        "laboratory": label.laboratory,
    }


def _code(url: str) -> str:
    drawing = BytesIO()
    segno.make_qr(url, error="m").save(drawing, kind="svg", border=4, xmldecl=False)
    return drawing.getvalue().decode()
