"""A point's limits and stated uncertainty, whether they are written on its value or on its output."""

from dataclasses import replace
from fractions import Fraction
from typing import Any

from calibration.models import Instrument
from decisions.services.evidence.device import DevicePoint, resolution_of
from metrology.diagrams.outputs import OUTPUT_SPAN, Output, is_on_output
from metrology.diagrams.rows import are_fixed_limits, size_if_fitting
from metrology.entries import read_value
from metrology.errors import InputError, in_field
from metrology.points import Point
from metrology.stated_points import stated_limits, stated_uncertainty
from metrology.stated_uncertainty import StatedUncertainty
from metrology.tolerances import AccuracyClass, Limits, parse_tolerance
from metrology.tolerances.forms import Bounds

NO_LIMITS = Limits(None, None)


def limits_of(
    point: DevicePoint, instrument: Instrument, nominal: Fraction, *, required: bool = True
) -> Limits:
    """The limits on the reading, given the corrected `nominal`. An assigned value may move them."""
    limits = marked_limits(point, instrument, nominal)
    if limits == NO_LIMITS and required:
        message = f"{instrument} has no diagram, so the point needs a tolerance or limits of its own."
        raise InputError(message, code="required", field="tolerance")
    if not point.correction or stays_marked(point, instrument) or _is_bound(point, limits):
        return limits
    shift = -point.correction if instrument.model.indicates else point.correction
    lower, upper = (
        limit if limit is None or name in point.entry else limit + shift
        for name, limit in (("lower", limits.lower), ("upper", limits.upper))
    )
    return Limits(lower, upper)


def marked_limits(point: DevicePoint, instrument: Instrument, nominal: Fraction) -> Limits:
    """The limits about the marked or applied value. Stated ones override the diagram's."""
    if nominal != point.nominal and _is_class(point):
        # A class steps and ends at marked values: a weight's correction must not carry 2000 e past a step.
        shift = nominal - point.nominal
        ends = marked_limits(point, instrument, point.nominal)
        return Limits(*(None if end is None else end + shift for end in ends))
    entry = {**point.entry, "nominal": nominal}
    if point.output:
        entry = _with_limits_as_values(entry, point, point.output, instrument)
    elif OUTPUT_SPAN.search(str(entry.get("tolerance", ""))):
        raise InputError("Only a function with a converting curve has an output span.", field="tolerance")
    limits = None
    if entry.keys() & {"tolerance", "lower", "upper"}:
        sizes = {
            "range": point.size("range"),
            "span": point.span,
            "resolution": resolution_of(point, instrument),
        }
        limits = stated_limits(entry, unit=point.unit, **sizes)
    return limits or (point.row.limits(nominal, point.unit) if point.row else NO_LIMITS)


def stays_marked(point: DevicePoint, instrument: Instrument) -> bool:
    """Whether the point's limits stay on its marked value. With no row, its own limits may show that."""
    model = instrument.model
    if point.limits_stay_marked or point.row or model.limits_on or not model.is_material_measure:
        return point.limits_stay_marked
    limits = marked_limits(point, instrument, point.nominal)
    return limits != NO_LIMITS and (
        not point.tolerance or are_fixed_limits(point.tolerance, limits, point.nominal)
    )


def stated_uncertainty_of(point: DevicePoint) -> StatedUncertainty | None:
    """The point's whole uncertainty, if it states one, in the unit of its value."""
    text, output = str(point.entry.get("uncertainty", "")), point.output
    if not (text and output and is_on_output(text, point.nominal, point.unit)):
        return stated_uncertainty(point.entry, unit=point.unit)
    ideal = output.ideal(point.nominal, point.unit)
    coverage: dict[str, object] = {
        name: point.entry[name] for name in ("k", "dof", "level", "distribution") if name in point.entry
    }
    entry: dict[str, object] = {
        **coverage,
        "uncertainty": OUTPUT_SPAN.sub("", text),
        "nominal": ideal,
        "span": output.span,
    }
    stated = stated_uncertainty(entry, unit=output.unit)
    return stated and replace(stated, expanded=output.size_in(stated.expanded, ideal, point.unit))


def _with_limits_as_values(
    entry: dict[str, Any], point: DevicePoint, output: Output, instrument: Instrument
) -> dict[str, Any]:
    """The entry, with each limit that is written on the output put through the curve."""
    on_output = [
        name
        for name in ("tolerance", "lower", "upper")
        if name in entry and is_on_output(str(entry[name]).lstrip("-−"), point.nominal, point.unit)
    ]
    limits = NO_LIMITS
    if "tolerance" in on_output:
        with in_field("tolerance"):
            digit = size_if_fitting(instrument.model.resolution, output.unit)
            limits = output.limits(str(entry["tolerance"]), entry["nominal"], point.unit, resolution=digit)
    ends = (
        read_value(entry, name, output.unit) if name in on_output else None for name in ("lower", "upper")
    )
    stated = output.as_values(Limits(*ends), point.unit)
    values = {name: end for one in (limits, stated) for name, end in one._asdict().items() if end is not None}
    kept = {name: value for name, value in entry.items() if name not in on_output}
    return values | kept


def _is_class(point: DevicePoint) -> bool:
    """Whether an accuracy class alone sets the point's limits."""
    if not point.tolerance or point.entry.keys() & {"lower", "upper"}:
        return False
    return isinstance(parse_tolerance(OUTPUT_SPAN.sub("", point.tolerance)), AccuracyClass)


def _is_bound(point: DevicePoint, limits: Limits) -> bool:
    """Whether the limits are values that no correction moves: stated bounds, or a row's one bound."""
    stated = point.entry.get("tolerance")
    tolerance = OUTPUT_SPAN.sub("", str(stated or (point.row.tolerance if point.row else "")))
    is_bounds = bool(tolerance) and isinstance(parse_tolerance(tolerance), Bounds)
    return is_bounds and (bool(stated) or None in limits)


def is_outside_diagram(point: Point, device: DevicePoint, instrument: Instrument) -> bool:
    """Whether the point is in tolerance only because it asks less than its row of the diagram."""
    row, own = device.row, ("tolerance", "lower", "upper")
    if row is None or not point.readings or not (device.entry.keys() & own or row.judge != point.judge):
        return False
    by_row = replace(device, entry={name: text for name, text in device.entry.items() if name not in own})
    limits = limits_of(by_row, instrument, point.nominal)
    return point.is_within(point.lower, point.upper) and not point.is_within(*limits, judge=row.judge)
