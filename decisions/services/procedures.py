"""Procedures: each version is tried against its model before it is kept."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, TypedDict, Unpack

from django.contrib.auth.models import User
from django.db import transaction

from calibration.models import DeviceModel, Instrument, LabSettings, Procedure
from calibration.services.methods.requirements import check_method
from calibration.services.rules import rule_for
from core.errors import Refusal, StaleRecord
from core.roles import Permission, require
from core.services.events import record_event
from core.services.records import locked, store
from decisions.services.evidence.criteria import budget_criteria
from decisions.services.evidence.device import DevicePoint, read_point, resolution_of
from decisions.services.evidence.figures import random_limit
from decisions.services.evidence.limits import limits_of, stated_uncertainty_of
from decisions.services.evidence.methods import Reduced, Reduction
from decisions.services.evidence.outputs import read_output
from decisions.services.evidence.reading import MAX_POINTS
from decisions.services.evidence.standards import supplied
from decisions.services.evidence.steps import is_relative, steps_for
from decisions.services.lookups import latest_procedures
from metrology.calculators.fields import mapping
from metrology.criteria import Sample, evaluate, parse_criteria
from metrology.diagrams.diagram import Diagram
from metrology.diagrams.suggestions import usual_conditions
from metrology.entries import read_entry, read_unit
from metrology.errors import InputError, in_field
from metrology.inspections import parse_inspections
from metrology.numbers import decimal_text
from metrology.point_keys import PointKey
from metrology.points import Point
from metrology.ranges import parse_conditions
from metrology.uncertainty.equations import NAME
from metrology.uncertainty.inputs import POINT_VARIABLES

_OF_A_CHECK = ("readings", "standard_readings", "quantities", "step")
_MAX_QUANTITIES = 20
_FAR_OFF = 10


class ProcedureFields(TypedDict, total=False):
    """What a version of a procedure says, and the `reason` for making it."""

    name: str
    model: DeviceModel
    models: Sequence[DeviceModel]
    required: bool
    retired: bool
    inspections: Sequence[Mapping[str, Any]]
    criteria: Sequence[Mapping[str, Any]]
    method: str
    parameters: Mapping[str, Any]
    instructions: str
    conditions: Mapping[str, Any]
    points: Sequence[Mapping[str, Any]]
    quantities: Sequence[Mapping[str, Any]]
    budget: Mapping[str, Any]
    reason: str


CONTENT = tuple(name for name in ProcedureFields.__annotations__ if name not in ("reason", "models"))


@transaction.atomic
def save_procedure(
    *,
    record: Procedure | None = None,
    template: Mapping[str, Any] | None = None,
    by: User | None,
    **values: Unpack[ProcedureFields],
) -> Procedure:
    """Add a procedure, or the version that follows `record`. What is not given stays as it is.

    `template` says which one a new procedure was made from. Its later versions remember that.
    """
    require(by, Permission.MANAGE)
    kept = {name: getattr(record, name) for name in CONTENT} if record else {}
    models = _models(record, values.pop("model", None), values.pop("models", None))
    content: dict[str, Any] = {**kept, **values, "model": locked(models[0])}
    if not content.get("name"):
        raise Refusal("This field is required.", code="required", field="name")
    if not (content.get("points") or content.get("inspections")):
        raise Refusal("Give at least one point or inspection.", code="required", field="points")
    procedure = Procedure(**content, version=_next_version(record, content), created_by=by)
    procedure.template = record.template if record else dict(template or {})
    same_models = record is not None and set(models) == set(record.all_models)
    # One that no longer fits its models must still be able to retire.
    if not (same_models and procedure.retired and _changes(procedure, kept) <= {"retired"}):
        _fit_to(procedure, models)
    if record and same_models and not _changes(procedure, kept):
        return record
    store(procedure, by=by)
    procedure.other_models.set(models[1:])
    record_event("procedure.updated", procedure, {"name": procedure.name, "version": procedure.version})
    return procedure


def try_procedure(
    procedure: Procedure, model: DeviceModel | None = None
) -> list[tuple[DevicePoint, Reduced]]:
    """Read every point against a model's diagram, by default the first's, and evaluate the budget there."""
    if not isinstance(procedure.points, list) or len(procedure.points) > MAX_POINTS:
        raise InputError(f"A procedure has from 1 to {MAX_POINTS} points.", field="points")
    procedure.quantities = _quantities(procedure)
    model, reduction = model or procedure.model, Reduction(procedure)
    instrument, diagram = any_unit_of(model), diagram_of(model)
    with in_field("conditions"):
        conditions = usual_conditions(diagram) | parse_conditions(procedure.conditions)
    devices = []
    for index, given in enumerate(steps_for(procedure, instrument)):
        with in_field("points", index):
            devices.append(read_point(_checked_step(given), instrument, diagram, conditions))
            _check_point(devices[-1], instrument)
    _check_functions(procedure, diagram)
    check_method(procedure, model, [device.key for device in devices])
    if procedure.method == Procedure.Method.PIPETTE and devices:
        random_limit(procedure, diagram, devices)
    _check_criteria(procedure, [device.key for device in devices])
    return [(device, _reduced(index, device, instrument, reduction)) for index, device in enumerate(devices)]


def any_unit_of(model: DeviceModel) -> Instrument:
    """An instrument that is not stored, to stand for every new one of the model."""
    return Instrument(tag=model.name, model=model)


def diagram_of(model: DeviceModel) -> Diagram:
    return model.diagram.parse(model) if model.diagram else Diagram()


def _models(
    record: Procedure | None, model: DeviceModel | None, listed: Sequence[DeviceModel] | None
) -> list[DeviceModel]:
    """The models that the procedure serves. The one that it was written for comes first."""
    known = record.all_models if record else []
    models = list(dict.fromkeys([*([model] if model else []), *(known if listed is None else listed)]))
    if not models:
        raise Refusal("This field is required.", code="required", field="model")
    if record and model is None and record.model in models:
        return list(dict.fromkeys([record.model, *models]))
    return models


def _changes(procedure: Procedure, kept: Mapping[str, Any]) -> set[str]:
    return {name for name, value in kept.items() if getattr(procedure, name) != value}


def _fit_to(procedure: Procedure, models: Sequence[DeviceModel]) -> None:
    """Try the procedure on each model, and give its points the form in which they are kept."""
    typed = procedure.points
    tried = [device for device, _ in try_procedure(procedure)]
    pairs = zip(typed, tried, strict=True)
    procedure.points = [dict(step) if is_relative(step) else _as_kept(device) for step, device in pairs]
    if len(models) > 1:
        # Each model may have its own name for its function.
        for step, kept in zip(typed, procedure.points, strict=True):
            if not step.get("function"):
                kept.pop("function", None)
    for model in models[1:]:
        try:
            try_procedure(procedure, model)
        except InputError as error:
            raise InputError(f"For {model}: {error.message}", code=error.code, field=error.field) from error


def _check_criteria(procedure: Procedure, keys: Sequence[PointKey]) -> None:
    """Refuse inspections and criteria that no check could meet, and give them their one spelling."""
    with in_field("inspections"):
        inspections = parse_inspections(procedure.inspections)
        for index in (index for index, one in enumerate(inspections) if one.result):
            raise InputError("This belongs to a check, not to its procedure.", field=f"{index}.result")
    procedure.inspections = [
        {"label": one.label} | ({"note": one.note} if one.note else {}) for one in inspections
    ]
    with in_field("criteria"):
        criteria = parse_criteria(procedure.criteria)
        for index, criterion in enumerate(criteria):
            with in_field(index):
                evaluate(criterion, [_perfect_sample(key) for key in keys])
    procedure.criteria = [one.to_mapping() for one in criteria]
    for name, label in budget_criteria(procedure.budget).items():
        if label.casefold() not in {one.label.casefold() for one in criteria}:
            raise InputError(
                f"The procedure has no criterion '{label}'.", field=f"budget.inputs.{name}.criterion"
            )


def _perfect_sample(key: PointKey) -> Sample:
    return Sample(key, Point(key.nominal, (key.nominal, key.nominal), None, None))


def _next_version(record: Procedure | None, content: Mapping[str, Any]) -> int:
    latest = latest_procedures().filter(name=record.name if record else content["name"]).first()
    if record is None:
        if latest:
            message = f"{latest} exists. Change that one to make its next version."
            raise Refusal(message, code="unique", field="name")
        return 1
    for name in ("name", "model"):
        if content[name] != getattr(record, name):
            raise Refusal(f"A procedure keeps its {name}. Add another procedure.", field=name)
    if latest != record:
        raise StaleRecord(f"{latest} has come since. Make the change there.")
    return record.version + 1


def _quantities(procedure: Procedure) -> list[dict[str, str]]:
    indirect = procedure.method == Procedure.Method.INDIRECT
    with in_field("budget"):
        if indirect and not mapping(procedure.budget).get("equation"):
            raise InputError("An indirect method needs its equation.", code="required", field="equation")
    if indirect != bool(procedure.quantities) or len(procedure.quantities) > _MAX_QUANTITIES:
        message = f"An indirect method reads from 1 to {_MAX_QUANTITIES} quantities, and no other reads any."
        raise InputError(message, field="quantities")
    found: dict[str, dict[str, str]] = {}
    for index, given in enumerate(procedure.quantities):
        with in_field("quantities", index):
            entry = read_entry(given, ("name", "unit", "function"))
            name = str(entry.get("name", ""))
            if not NAME.fullmatch(name) or name in (*found, *POINT_VARIABLES):
                raise InputError("Give a name of its own, in letters, digits and _.", field="name")
            found[name] = entry | {"unit": read_unit(entry)}
    return list(found.values())


def _checked_step(given: object) -> Mapping[str, Any]:
    entry = mapping(given)
    for name in _OF_A_CHECK:
        if entry.get(name):
            raise InputError("This belongs to a check, not to its procedure.", field=name)
    return entry


def _check_point(device: DevicePoint, instrument: Instrument) -> None:
    if device.choice and device.choice.reasons:
        reason = device.choice.reasons[0]
        raise InputError(reason.message, code=reason.code, field="conditions")
    judges = (
        rule_for(instrument, None, LabSettings.current()).as_rule().judges if device.row is None else True
    )
    limits_of(device, instrument, device.nominal, required=judges)
    stated_uncertainty_of(device)
    if device.output is None:
        read_output(device, (), None)
    members = device.entry.get("members", [])
    if any(one in members[:index] for index, one in enumerate(members)):
        raise InputError("A member is used twice.", code="duplicate", field="members")


def _check_functions(procedure: Procedure, diagram: Diagram) -> None:
    """Refuse a budget input for a function that the diagram lacks.

    An input for a misspelt function would silently be left out of every budget.
    """
    with in_field("budget", "inputs"):
        for name, statement in mapping(procedure.budget.get("inputs") or {}).items():
            function = statement.get("function") if isinstance(statement, Mapping) else None
            if function and diagram.rows and not diagram.rows_of(str(function)):
                raise InputError(f"The diagram has no function '{function}'.", field=f"{name}.function")


def _reduced(index: int, device: DevicePoint, instrument: Instrument, reduction: Reduction) -> Reduced:
    """The budget at the point, once a perfect instrument is known to come out near its nominal."""
    supplies, resolution = supplied(device, instrument.model), resolution_of(device, instrument)
    try:
        reduced = reduction.reduce(device, (), supplies=supplies, resolution=resolution)
        perfect = reduction.perfect_result(device, resolution)
    except InputError as error:
        of_point = error.field.startswith("expected")
        field = f"points.{index}.{error.field}" if of_point else f"budget.{error.field}".rstrip(".")
        raise InputError(f"At {device.describe()}: {error.message}", code=error.code, field=field) from error
    limits = limits_of(device, instrument, device.nominal, required=False)
    widths = [float(abs(limit - device.nominal)) for limit in limits if limit is not None]
    reach = max(widths, default=math.inf)
    if abs(perfect - device.nominal) > max(_FAR_OFF * reach, float(abs(device.nominal)) / 2):
        raise InputError(
            f"At {device.describe()} the equation gives {float(perfect):.6g} {device.unit} for a perfect "
            "instrument. It should give the reading, or be written as 'error = …'.",
            field="budget.equation",
        )
    return reduced


def _as_kept(device: DevicePoint) -> dict[str, Any]:
    """The point as the procedure stores it.

    Its function and unit are spelt out, so that it means the same when the diagram has grown.
    """
    named = {"function": device.function} if device.function else {}
    return {**named, **device.entry, "nominal": decimal_text(device.nominal)}
