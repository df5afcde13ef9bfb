"""An instrument's blank data sheet, with the points that the bench page would suggest and their limits."""

from typing import Any

from calibration.models import Instrument
from core.documents import Document
from decisions.services.checks.bench import suggest
from exchange.services.imports.check_points import diagram_limits, sheet_procedures, without
from formats.blank_sheets import blank_sheet
from formats.exports import MEDIA_TYPES
from formats.file_names import safe_file_name


def data_sheet_for(instrument: Instrument, *, readings: int = 1) -> Document:
    """A blank data sheet for the instrument.

    `readings` is how many there is room for at each point, as found and as left.
    """
    suggested = suggest(instrument, sheet_procedures(instrument).last()).values
    content = blank_sheet(
        instrument=instrument.tag,
        description=", ".join(filter(None, [instrument.model.name, instrument.serial])),
        points=[_with_limits(point, instrument) for point in suggested["points"]],
        standards=[standard.tag for standard in suggested["standards"]],
        readings=readings,
    )
    name = safe_file_name(f"data sheet {instrument.tag}", "xlsx")
    return Document(name=name, media_type=MEDIA_TYPES["xlsx"], content=content)


def _with_limits(point: dict[str, Any], instrument: Instrument) -> dict[str, Any]:
    point = without(point, "uncertainty", "k")
    return (
        point if point.keys() & {"tolerance", "lower", "upper"} else point | diagram_limits(point, instrument)
    )
