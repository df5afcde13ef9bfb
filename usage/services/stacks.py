"""What a set gives at a value outside a check: one member, or a stack."""

from collections.abc import Sequence
from fractions import Fraction

from decisions.services.evidence.device import DevicePoint
from decisions.services.evidence.serving import serve
from decisions.services.evidence.standards import Standard, StandardContribution
from metrology.findings import Finding
from metrology.ranges import Conditions
from traceability.services.instrument_states import InstrumentState


def is_set(state: InstrumentState) -> bool:
    return len(state.members) > 1


def stack_at(
    state: InstrumentState,
    function: str,
    value: Fraction,
    unit: str,
    conditions: Conditions,
    members: Sequence[str] = (),
) -> tuple[StandardContribution | None, list[Finding]]:
    """The named members, else the fewest in use that make the value, as a check would take them."""
    entry = {"members": list(members)} if members else {}
    point = DevicePoint(entry, function, unit, value, (), conditions, None, None)
    return serve(point, [Standard(state)]) if value else (None, [])
