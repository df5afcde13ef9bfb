"""An instrument's decided results as tables: its points, inspections, criteria and deviations."""

from collections.abc import Iterator
from typing import Any

from calibration.models import Instrument
from decisions.models import Check, Decision
from decisions.services.points.decided import DecidedPoint, criteria_of, inspections_of, points_of
from formats.exports import export_bytes
from formats.stack_cells import stack_text

_OF_THE_CHECK = ("check", "performed_at", "phase")
_OF_THE_OUTPUT = ("unit", "reading", "correction", "ideal", "error", "error_of_span", "standard")
_COLUMNS = {
    "results": (
        *("function", "range", "unit", "nominal", "reading", "error", "lower", "upper", "acceptance_lower"),
        *("acceptance_upper", "uncertainty", "k", "tur", "pfa", "conformance_probability", "verdict"),
        *("standard", "member", "direction", "seal", "label", "judge", "readings", "members"),
        *(f"output_{name}" for name in _OF_THE_OUTPUT),
    ),
    "inspections": ("label", "result", "note", "seal"),
    "criteria": ("label", "statistic", "points", "value", "unit", "lower", "upper", "verdict", "seal"),
    "deviations": ("code", "message", "seal"),
}


def result_files(instrument: Instrument) -> dict[str, bytes]:
    """CSV files by name. There is always `results.csv`, and each of the others if it has a row."""
    tables: dict[str, list[list[object]]] = {name: [] for name in _COLUMNS}
    checks = instrument.checks.filter(status=Check.Status.DECIDED).select_related("decision")
    for check in checks.order_by("performed_at", "pk").iterator(50):
        for name, record in _records(check.decision, instrument):
            values = map({**record, "seal": check.decision.seal}.get, _COLUMNS[name])
            tables[name].append([check.pk, check.performed_at, check.phase, *values])
    return {
        f"{name}.csv": export_bytes("csv", (*_OF_THE_CHECK, *_COLUMNS[name]), rows)
        for name, rows in tables.items()
        if rows or name == "results"
    }


def _records(decision: Decision, instrument: Instrument) -> Iterator[tuple[str, dict[str, Any]]]:
    for point in points_of(decision, instrument.model):
        yield "results", _flat(point)
    for inspection in inspections_of(decision):
        yield "inspections", inspection.to_mapping()
    for criterion in criteria_of(decision):
        yield "criteria", criterion.to_mapping() | {"points": "; ".join(map(str, criterion.points))}
    for deviation in decision.deviations:
        yield "deviations", deviation


def _flat(point: DecidedPoint) -> dict[str, Any]:
    mapping = point.to_mapping()
    output = {f"output_{name}": value for name, value in mapping.get("output", {}).items()}
    lists = {"readings": "; ".join(point.typed_readings), "members": stack_text(mapping.get("members", ()))}
    return mapping | output | lists
