"""What a procedure needs if its method is built in."""

from collections.abc import Sequence

from calibration.models import DeviceModel, Procedure
from calibration.services.methods.balances import ECCENTRICITY, REPEATABILITY, BalanceParameters
from calibration.services.methods.pipettes import PipetteParameters
from metrology.criteria import parse_criteria
from metrology.errors import InputError, in_field
from metrology.methods.pipettes import EVAPORATION, WATER_TEMPERATURE
from metrology.point_keys import PointKey
from metrology.units import convertible

Method = Procedure.Method


def check_method(procedure: Procedure, model: DeviceModel, keys: Sequence[PointKey]) -> None:
    """Refuse a procedure that its method could not carry out on a model, at points with these keys."""
    if procedure.method not in (Method.BALANCE, Method.PIPETTE):
        if procedure.parameters:
            raise InputError("Only the balance and pipette methods have parameters.", field="parameters")
        return
    if procedure.budget.get("equation"):
        message = "This method has its own equation. Further inputs may add to its budget."
        raise InputError(message, field="budget.equation")
    (_check_balance if procedure.method == Method.BALANCE else _check_pipette)(procedure, model, keys)


def check_units(method: str, keys: Sequence[PointKey]) -> None:
    """Refuse points that are not all in one unit of the method's quantity."""
    quantity, example = ("mass", "g") if method == Method.BALANCE else ("volume", "µL")
    for index, key in enumerate(keys):
        if key.unit != keys[0].unit or not (key.unit and convertible(key.unit, example)):
            message = f"The points of a {method} are all in one unit of {quantity}, such as {example}."
            raise InputError(message, code="incompatible_units", field=f"points.{index}.unit")


def _check_balance(procedure: Procedure, model: DeviceModel, keys: Sequence[PointKey]) -> None:
    with in_field("parameters"):
        parameters = BalanceParameters.read(procedure.parameters)
    if not model.indicates:
        raise InputError(f"A balance is an indicating instrument, and {model} is not.", field="method")
    check_units(procedure.method, keys)
    with in_field("criteria"):
        criteria = parse_criteria(procedure.criteria)
    if not any(one.statistic == REPEATABILITY for one in criteria):
        message = f"A balance needs a repeatability test: a {REPEATABILITY} criterion on one of its points."
        raise InputError(message, code="required", field="criteria")
    tests: set[int] = set()
    for index, one in enumerate(criteria):
        if one.statistic in (REPEATABILITY, ECCENTRICITY):
            loads = {key.nominal for number, key in enumerate(keys, start=1) if number in one.points}
            if len(loads) != 1 or min(loads) <= 0:
                raise InputError("Name the points of one load above zero.", field=f"criteria.{index}.points")
            tests.update(one.points)
    loads = {key.nominal for number, key in enumerate(keys, start=1) if number not in tests}
    if parameters.in_use and len(loads) < 2:
        message = "The uncertainty in use needs two loads or more, apart from the tests. One may be zero."
        raise InputError(message, code="too_few_points", field="points")


def _check_pipette(procedure: Procedure, model: DeviceModel, keys: Sequence[PointKey]) -> None:
    with in_field("parameters"):
        PipetteParameters.read(procedure.parameters)
    if model.indicates:
        message = f"A pipette delivers the volume that is set, so the kind of {model} must be calibrator."
        raise InputError(message, field="method")
    check_units(procedure.method, keys)
    for index, key in enumerate(keys):
        if key.nominal <= 0:
            raise InputError("A selected volume is above zero.", field=f"points.{index}.nominal")
        if any(
            name in procedure.points[index].get("conditions", {}) for name in (WATER_TEMPERATURE, EVAPORATION)
        ):
            message = "The water temperature and the evaporation belong to a check, not to a step."
            raise InputError(message, field=f"points.{index}.conditions")
