"""Models, and the versions of their diagrams."""

from collections.abc import Mapping, Sequence
from typing import Any, Final, TypedDict, Unpack

from django.contrib.auth.models import User
from django.db import transaction

from calibration.models import DecisionRule, DeviceModel, DiagramVersion, Instrument
from calibration.services.diagrams import add_model_version
from calibration.services.due_dates import apply_intervals, interval_text
from calibration.services.specifications import check_specification
from core.errors import Refusal
from core.roles import Permission, require
from core.services.records import locked, store
from metrology.diagrams.diagram import parse_diagram

_INTERVALS: Final = ("interval", "intermediate_interval")


class ModelFields(TypedDict, total=False):
    """What can be set on a model, and the `reason` for the audit trail."""

    name: str
    manufacturer: str
    description: str
    kind: str
    adjustable: bool
    accuracy_class: str
    limits_on: str
    interval: str | None
    intermediate_interval: str | None
    rule: DecisionRule | None
    diagram: Sequence[dict[str, Any]] | None
    curves: Sequence[dict[str, Any]] | None
    safety: Mapping[str, Any]
    storage: Mapping[str, Any]
    measurand_safety: Mapping[str, Any]
    resolution: str
    repeatability: str
    stability: str
    wringing: str
    threshold: str
    hysteresis: str
    linearity: str
    sensitivity: str
    warm_up_time: str
    position: str
    zeroing: str
    output_conditions: str
    dynamics: Mapping[str, Any]
    notes: str
    reason: str


@transaction.atomic
def save_model(
    *, record: DeviceModel | None = None, by: User | None, **values: Unpack[ModelFields]
) -> DeviceModel:
    """Add or change a model. `diagram` is a list of rows; other rows or `curves` make a new version."""
    require(by, Permission.REGISTER)
    model = locked(record) if record else DeviceModel()
    current = model.diagram or DiagramVersion()
    rows, curves = values.pop("diagram", current.rows), values.pop("curves", current.curves)
    reason = values.pop("reason", "")
    for name in _INTERVALS:
        if name in values:
            values[name] = interval_text(values[name], field=name, none="")
    if record is None:
        values.setdefault("adjustable", values.get("kind") != DeviceModel.Kind.MATERIAL_MEASURE)
    elif values.get("kind", model.kind) != model.kind:
        _refuse_if_calibrated(model)
    _sort_safety_ranges(values, model, rows or [])
    interval_was = model.interval
    store(model, values=values, by=by, reason=reason)
    if (rows or [], curves or []) != (current.rows, current.curves):
        add_model_version(model, rows=rows or [], curves=curves or [], reason=reason, by=by)
    else:
        check_specification(model, current)
    if record is not None:
        _check_own_diagrams(model)
        if model.interval != interval_was:
            was, now = interval_was or "none", model.interval or "none"
            reason = f"The interval of {model} changed from {was} to {now}."
            apply_intervals(model.instruments.filter(interval=""), reason=reason, by=by)
    return model


def _sort_safety_ranges(values: ModelFields, model: DeviceModel, rows: Sequence[Any]) -> None:
    """Separate the safety ranges of measurands from those of influence quantities.

    A safety range that is named for one of the model's functions is that of its measurand.
    """
    safety = values.get("safety")
    if not isinstance(safety, Mapping):
        return
    diagram = parse_diagram(rows, resolution=values.get("resolution", model.resolution))
    if measurands := {name: ends for name, ends in safety.items() if diagram.names_measurand(name)}:
        values["safety"] = {name: ends for name, ends in safety.items() if name not in measurands}
        values["measurand_safety"] = {**values.get("measurand_safety", model.measurand_safety), **measurands}


def _refuse_if_calibrated(model: DeviceModel) -> None:
    """Refuse to change the kind of a model that has been calibrated.

    The kind says what nominal and reading mean, so changing it would change what past checks say.
    """
    if model.instruments.filter(checks__isnull=False).exists():
        raise Refusal("The kind cannot change once an instrument of this model has a check.", field="kind")


def _check_own_diagrams(model: DeviceModel) -> None:
    for instrument in Instrument.objects.filter(model=model).exclude(diagram=None).select_related("diagram"):
        check_specification(model, instrument.diagram or DiagramVersion(), whose=f"{instrument}'s ")
