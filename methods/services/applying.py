"""From a template and its answers to a model with its procedure."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, get_args, get_origin, get_type_hints

from django.contrib.auth.models import User
from django.db import transaction

from calibration.models import DecisionRule, DeviceModel, Instrument, Procedure
from calibration.services.device_models import ModelFields, save_model
from calibration.services.instruments import save_instrument
from core.errors import REFUSALS, Refusal, as_refusal
from core.roles import Permission, require
from decisions.services.procedures import ProcedureFields, save_procedure
from methods.services.catalogue import is_built_in
from methods.services.expanding import expanded, one_or_many
from methods.services.questions import Answers, Question, read_answers
from methods.services.template_files import Template
from metrology.calculators.fields import flag, list_of, mapping, text
from metrology.errors import InputError, in_field
from metrology.numbers import quoted

_ZERO = re.compile(r"0(?: [^\d]+)?")


@dataclass(frozen=True)
class AppliedTemplate:
    model: DeviceModel
    procedure: Procedure
    guesses: list[str]
    """What the lab should confirm, because it comes from no source."""
    instrument: Instrument | None = None


@transaction.atomic
def apply_template(
    *,
    template: Template,
    name: str,
    answers: Mapping[str, Any] | None = None,
    manufacturer: str = "",
    tag: str = "",
    serial: str = "",
    by: User | None,
) -> AppliedTemplate:
    """Add a model with its diagram and procedure, and with a `tag` its first instrument: all or nothing."""
    require(by, Permission.MANAGE)
    if serial and not tag:
        raise Refusal("An instrument with a serial number needs a tag.", code="required", field="tag")
    with in_field("answers"):
        read = read_answers(template.questions, template.values, answers or {})
    applied = build_model(template, read, name=name, manufacturer=manufacturer, by=by)
    if not tag:
        return applied
    return replace(applied, instrument=save_instrument(tag=tag, serial=serial, model=applied.model, by=by))


def build_model(
    template: Template, answers: Answers, *, name: str, manufacturer: str = "", by: User | None
) -> AppliedTemplate:
    """Make the model and its procedure, through the services that check any other."""
    for refusal in template.refusals:
        with in_field("answers", refusal.question):
            loops = {"for": list(refusal.loops)} if refusal.loops else {}
            entry = {**loops, "when": list(refusal.when), "value": refusal.message}
            if said := expanded([entry], answers.scope):
                raise InputError(str(said[0]))
    reason = f"From the template {template}."
    guesses = [*(_guess(one, answers) for one in answers.guessed), *template.guesses]
    with _within("model"):
        stated = _as_declared(expanded(template.model, answers.scope), ModelFields)
        stated |= {"manufacturer": manufacturer} if manufacturer else {}
        model = save_model(name=name, reason=reason, by=by, **stated)
    with _within("procedure"):
        stated = _numbered(_as_declared(expanded(template.procedure, answers.scope), ProcedureFields))
        stated["budget"] = _without_zeros(stated.get("budget", {}))
        origin = {key: getattr(template, key) for key in ("key", "name", "version", "source")}
        origin |= {"built_in": is_built_in(template), "guesses": guesses}
        procedure = save_procedure(name=name, model=model, reason=reason, template=origin, by=by, **stated)
    _check_tolerance_at_zero(template, answers, model, procedure)
    return AppliedTemplate(model, procedure, guesses)


def _check_tolerance_at_zero(
    template: Template, answers: Answers, model: DeviceModel, procedure: Procedure
) -> None:
    """Refuse an answer such as 1.6 %, which is of the reading, where the procedure has a point at zero."""
    if model.diagram is None or not any(point.get("nominal") == "0" for point in procedure.points):
        return
    asked = {answers.values[one.name]: one.name for one in template.questions if one.kind == "tolerance"}
    for row in model.diagram.parse(model).rows:
        if row.tolerance in asked and row.low <= 0 <= row.high and not row.half_width(Fraction(0), row.unit):
            message = (
                f"{row.tolerance} allows nothing at the point 0. Write % span, or add a value with its unit."
            )
            raise InputError(message, field=f"answers.{asked[row.tolerance]}")


@contextmanager
def _within(part: str) -> Iterator[None]:
    """Name the part of the template in a refusal. The name and the manufacturer are the caller's own."""
    try:
        yield
    except REFUSALS as error:
        refusal = as_refusal(error)
        if refusal.field in ("name", "manufacturer"):
            raise
        field = f"{part}.{refusal.field}".rstrip(".")
        raise Refusal(refusal.message, code=refusal.code, field=field) from error


def _guess(question: Question, answers: Answers) -> str:
    value = answers.values[question.name]
    if question.kind in ("table", "members"):
        return f"{question.label}."
    if question.kind == "choice":
        return f"{question.label}: {question.choices[value]}."
    if question.kind == "yes_no":
        return f"{question.label}: {'yes' if value else 'no'}."
    written = ", ".join(value) if isinstance(value, list) else value
    label = question.label.removesuffix(", ±")
    sign = "" if label == question.label else "±"
    return f"{label}: {sign}{written} {expanded(question.unit, answers.scope)}".rstrip() + "."


def _as_declared(given: Mapping[str, Any], declared: type) -> dict[str, Any]:
    """The values in the types that their service declares, which a request's serializer would ensure."""
    values: dict[str, Any] = {}
    hints = get_type_hints(declared)
    for key, value in given.items():
        kinds = {get_origin(one) or one for one in (hints[key], *get_args(hints[key]))}
        with in_field(key):
            if DecisionRule in kinds:
                values[key] = _rule(text(value))
            elif get_origin(hints[key]) is Mapping:
                values[key] = mapping(value)
            elif bool in kinds:
                values[key] = flag(value)
            elif str in kinds:
                values[key] = "\n".join(list_of(text)(value)) if isinstance(value, list) else text(value)
            else:
                values[key] = list_of(mapping)(value)
    return values


def _rule(name: str) -> DecisionRule:
    rule = DecisionRule.objects.filter(name=name).first()
    if rule is None:
        raise InputError(f"The lab has no decision rule {quoted(name)}.")
    return rule


def _without_zeros(budget: Mapping[str, Any]) -> Mapping[str, Any]:
    """A sum of corrections without those whose only figure is a half-width of zero, which is no tolerance."""
    if budget.get("equation") or not isinstance(inputs := budget.get("inputs"), Mapping):
        return budget
    kept = {
        name: one
        for name, one in inputs.items()
        if not (
            isinstance(one, Mapping)
            and list(one) == ["half_width"]
            and _ZERO.fullmatch(str(one["half_width"]))
        )
    }
    return {**budget, "inputs": kept}


def _numbered(procedure: dict[str, Any]) -> dict[str, Any]:
    """The procedure with each criterion's points as numbers, where it names them by their `tags`."""
    points = [dict(point) for point in procedure.get("points", [])]
    numbers: dict[str, list[int]] = {}
    for index, point in enumerate(points):
        with in_field("points", index, "tags"):
            for tag in one_or_many(point.pop("tags", [])):
                numbers.setdefault(tag, []).append(index + 1)
    criteria = [dict(one) for one in procedure.get("criteria", [])]
    for index, criterion in enumerate(criteria):
        with in_field("criteria", index, "points"):
            tags = one_or_many(criterion.get("points", []))
            for tag in (tag for tag in tags if tag not in numbers):
                raise InputError(f"No point has the tag {quoted(tag)}.")
            criterion["points"] = [number for tag in tags for number in numbers[tag]]
    return {**procedure, "points": points, "criteria": criteria}
