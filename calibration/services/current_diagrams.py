"""The diagram that describes an instrument today."""

from calibration.models import Instrument
from metrology.diagrams.diagram import Diagram


def current_diagram(instrument: Instrument) -> Diagram:
    """The instrument's present diagram, which is empty if it has none."""
    version = instrument.effective_diagram
    return version.parse(instrument.model) if version else Diagram()
