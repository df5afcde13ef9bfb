"""Decision rules: the shipped ones, a lab's own, and which one governs a check."""

from collections.abc import Mapping, Sequence
from typing import Any, Final, TypedDict, Unpack

from django.apps import apps as installed_apps
from django.apps.registry import Apps
from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import QuerySet

from calibration.models import DecisionRule, Instrument, LabSettings
from core.errors import Refusal
from core.queries import compiled_once
from core.roles import Permission, require
from core.services.records import locked, store
from metrology.rules import DEFAULT_RULE, SHIPPED_RULES

_FIXED_WHEN_SHIPPED: Final = ("name", "method", "parameters", "steps", "statement")


def install_shipped_rules(*, using: str = "default", apps: Apps = installed_apps, **_: Any) -> None:
    """Add the shipped rules that the database lacks. Runs after every migration."""
    try:
        rules = apps.get_model("calibration", "DecisionRule").objects.using(using)
    except LookupError:
        return
    for name, rule in SHIPPED_RULES.items():
        stated = rule.to_mapping()
        values = {key: stated[key] for key in _FIXED_WHEN_SHIPPED} | {"least_tur": float(rule.least_tur)}
        rules.get_or_create(name=name, defaults={**values, "shipped": True})


class RuleFields(TypedDict, total=False):
    """What can be set on a decision rule."""

    name: str
    description: str
    method: str
    parameters: Mapping[str, Any]
    steps: Sequence[Mapping[str, Any]]
    statement: str
    least_tur: float
    tur_definition: str
    itp: float
    prior_source: str


@transaction.atomic
def save_rule(
    *, record: DecisionRule | None = None, by: User | None, **values: Unpack[RuleFields]
) -> DecisionRule:
    """Add or change a rule. Past decisions keep the rule as it was."""
    require(by, Permission.MANAGE)
    rule = locked(record) if record else DecisionRule(method="refuse" if values.get("steps") else "")
    for name in _FIXED_WHEN_SHIPPED:
        if rule.shipped and name in values and values[name] != getattr(rule, name):
            raise Refusal(f"The {name} of a shipped rule is fixed. Add a rule of your own.", field=name)
    store(rule, values=values, by=by)
    rule.as_rule()
    return rule


def rule_for(instrument: Instrument, chosen: DecisionRule | None, lab: LabSettings) -> DecisionRule:
    """The check's rule, else the instrument's, else the model's, else the lab's default."""
    rule = chosen or instrument.rule or instrument.model.rule or lab.default_rule
    return rule or _shipped_default()[0]


@compiled_once
def _shipped_default() -> QuerySet[DecisionRule]:
    return DecisionRule.objects.filter(name=DEFAULT_RULE)
