"""Whether a model and a diagram make sense together: readable figures, and ranges that nest."""

from collections.abc import Mapping

from calibration.models import DeviceModel, DiagramVersion
from metrology.calculators import dynamics
from metrology.diagrams.diagram import Diagram
from metrology.errors import InputError, in_field
from metrology.ranges import Range, parse_range, parse_ranges, require_nested
from metrology.tolerances import parse_tolerance
from metrology.units import fits, parse_quantity


def check_specification(model: DeviceModel, version: DiagramVersion, *, whose: str = "") -> Diagram:
    """Refuse what a later check could not use, naming the field."""
    _check_characteristics(model)
    diagram = version.parse(model)
    with in_field("safety"):
        safety = parse_ranges(model.safety)
    with in_field("storage"):
        storage = parse_ranges(model.storage)
    with in_field("safety"):
        require_nested(safety, storage, inner_name="safety", outer_name="storage")
    for index, row in enumerate(diagram.rows):
        if row.member and not model.is_material_measure:
            raise InputError("Only a material measure has members.", field=f"diagram.{index}.member")
        with in_field("diagram", index, "usage"):
            require_nested(row.usage, safety, inner_name=f"{whose}usage", outer_name="safety")
            require_nested(row.usage, storage, inner_name=f"{whose}usage", outer_name="storage")
    for index, curve in enumerate(diagram.curves):
        if curve.reading_unit and not model.indicates:
            message = "Only an indicating instrument has readings to convert."
            raise InputError(message, field=f"curves.{index}.reading_unit")
    measurand_safety(model, diagram)
    return diagram


def measurand_safety(model: DeviceModel, diagram: Diagram) -> dict[str, Range]:
    """The safety range of each function that has one. It must hold the function's measuring ranges."""
    if not isinstance(model.measurand_safety, Mapping):
        raise InputError(
            'Expected ranges by function, such as {"DCV": ["-1000", "1000"]}.', field="measurand_safety"
        )
    found = {}
    for function, ends in model.measurand_safety.items():
        with in_field("measurand_safety", function):
            rows = diagram.rows_of(function)
            if not rows:
                raise InputError(f"The diagram has no function '{function}'.")
            units = {row.unit for row in rows}
            safe = found[rows[0].function] = parse_range(ends, unit=rows[0].unit if len(units) == 1 else "")
            if not safe.unit:
                raise InputError(f"Write the unit, as there are rows in {' and '.join(sorted(units))}.")
            for row in rows:
                if not (fits(row.unit, safe.unit) and safe.covers(row.measuring_range)):
                    raise InputError(
                        f"The measuring range ({row.measuring_range}) is outside the safety range ({safe}).",
                        code="ranges_not_nested",
                    )
    return found


def _check_characteristics(model: DeviceModel) -> None:
    for name in ("resolution", "repeatability", "wringing"):
        with in_field(name):
            if getattr(model, name) and parse_quantity(getattr(model, name)).value <= 0:
                raise InputError(f"The {name} must be above zero.")
    if model.limits_on and not model.is_material_measure:
        raise InputError("Only a material measure has this choice.", field="limits_on")
    if model.wringing and not fits(parse_quantity(model.wringing).unit, "m"):
        raise InputError("Give a length with its unit, such as '0.02 µm'.", field="wringing")
    if model.stability:
        with in_field("stability"):
            parse_tolerance(model.stability)
    if model.dynamics:
        with in_field("dynamics"):
            dynamics.calculate(model.dynamics)
