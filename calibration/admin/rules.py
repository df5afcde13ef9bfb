"""Decision rules, with their parameters and steps as forms."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest

from calibration.models import DecisionRule
from calibration.services.rules import save_rule
from core.admin.components import card, facts
from core.admin.pages import Menu
from core.admin.records import ServiceAdmin, ServiceForm, field_facts
from core.admin.tables import Column, Row, TableField
from core.roles import Permission
from metrology.rules import METHODS

PARAMETERS = {
    "factor": ("Multiple of U", "For a multiple of the expanded uncertainty. By default 1."),
    "fraction": ("Fraction", "For a fraction of the tolerance: 0.2 is 20 %."),
    "target": ("Target risk", "For a target probability or a specific risk: 0.02 is 2 %."),
    "cost_ratio": ("Cost ratio", "For least cost: how many false rejects a false accept costs."),
    "probability": ("Certainty", "For guarded rejection, such as 0.95."),
    "lower": ("Lower limit", "For stated acceptance limits."),
    "upper": ("Upper limit", "For stated acceptance limits."),
}
SWITCHES = {
    "allow_widening": (
        "May widen",
        "For a target probability: accept beyond the tolerance if the risk allows.",
    ),
    "relative": ("On the error", "For stated acceptance limits: they apply to the error, not the reading."),
}
FIXED_WHEN_SHIPPED = ("name", "method", "steps", "statement", *PARAMETERS, *SWITCHES)


class StepsField(TableField):
    def __init__(self) -> None:
        numbers = [Column(key, label, width=7) for key, (label, _) in PARAMETERS.items()]
        yes: dict[str, Any] = {
            "choices": [("yes", "Yes")],
            "parse": bool,
            "show": lambda on: "yes" if on else "",
        }
        switches = [Column(key, label, width=8, **yes) for key, (label, _) in SWITCHES.items()]
        method = Column("method", "Method", width=30, choices=list(METHODS.items()))
        super().__init__([Column("from_tur", "From TUR", "4", 6), method, *numbers, *switches], label="Steps")

    def to_rows(self, value: Any) -> Sequence[Row]:
        """The steps as rows, with each step's parameters beside its method."""
        steps = [dict(step) for step in value or []]
        return [(step.pop("parameters", None) or {}) | step for step in steps]


class RuleForm(ServiceForm):
    steps = StepsField()

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for kind, described in ((forms.CharField, PARAMETERS), (forms.BooleanField, SWITCHES)):
            for key, (label, help_text) in described.items():
                self.fields[key] = kind(label=label, help_text=help_text, required=False)
        self.initial = {**self.instance.parameters, **self.initial}
        if self.instance.shipped:
            for name in FIXED_WHEN_SHIPPED:
                del self.fields[name]


@admin.register(DecisionRule)
class DecisionRuleAdmin(ServiceAdmin[DecisionRule]):
    menu = Menu("Settings", "Decision rules", icon="gavel", order=20)
    write_permission = Permission.MANAGE
    save_service = save_rule
    form = RuleForm
    form_intro = (
        "Past decisions keep the rule as it was. The method of a rule that ships with Taratura is fixed."
    )
    fieldsets = [
        (None, {"fields": ["name", "method", "statement", "description"]}),
        (
            "What the method needs",
            {"fields": [*PARAMETERS, *SWITCHES], "description": "Leave the others empty."},
        ),
        ("TUR and population", {"fields": ["least_tur", "tur_definition", "itp", "prior_source"]}),
        (
            "Steps by TUR",
            {
                "fields": ["steps"],
                "classes": ["collapse"],
                "description": "Each step holds from its TUR upward. Below them, the method above holds.",
            },
        ),
    ]
    list_display = ["name", "in_words", "shipped"]
    search_fields = ["name", "description"]

    def in_words(self, rule: DecisionRule) -> str:
        return rule.as_rule().describe()

    def sections(self, request: HttpRequest, record: DecisionRule) -> list[Any]:
        names = ["method", "parameters", "statement", "least_tur", "tur_definition", "itp", "prior_source"]
        return [
            card("", self.in_words(record), record.description, facts(field_facts(record, names))),
            record.steps and card("Steps by TUR", StepsField().display(record.steps)),
        ]

    def service_values(
        self, request: HttpRequest, record: DecisionRule | None, values: dict[str, Any]
    ) -> dict[str, Any]:
        stated = {key: value for key in (*PARAMETERS, *SWITCHES) if (value := values.pop(key, None))}
        return values if record and record.shipped else {**values, "parameters": stated}
