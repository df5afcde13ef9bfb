"""The steps that correct or void a check."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from django import forms
from django.contrib.auth.models import User
from django.http import HttpResponseRedirect

from calibration.models import DecisionRule, Instrument
from core.admin.components import record_url
from core.admin.forms import Picker, ReasonForm
from core.admin.steps import Step, add_step
from core.admin.tables import Column, PairsField, TableField
from core.errors import Refusal
from decisions.admin.point_tables import CriteriaField, InspectionsField, PointsField
from decisions.models import Check
from decisions.services.checks.superseding import (
    statement_to_correct,
    supersede_check,
    void_check,
    why_not_correctable,
    why_not_voidable,
)


class CorrectionForm(forms.Form):
    reason = forms.CharField(
        widget=forms.Textarea, max_length=2000, help_text="It is printed on the new certificate."
    )
    points = PointsField()
    inspections = InspectionsField()
    criteria = CriteriaField(
        help_text="Those of its procedure apply too. Rows are counted as they now stand."
    )
    performed_at = forms.DateTimeField()
    phase = forms.ChoiceField(choices=Check.Phase.choices)
    standards = TableField([Column("tag", "Tag", width=20)])
    conditions = PairsField()
    rule = Picker(DecisionRule.objects.all(), required=False)
    performed_by = forms.CharField(required=False, max_length=200)
    intermediate = forms.BooleanField(label="Only an intermediate check", required=False)
    note = forms.CharField(required=False, widget=forms.Textarea, max_length=10_000)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        of_set = self.initial["instrument"].model.is_material_measure
        self.fields["points"] = PointsField(procedure=self.initial["procedure"], of_set=of_set)


def _initial(check: Check) -> dict[str, Any]:
    statement = statement_to_correct(check)
    return vars(statement) | {"standards": [{"tag": one.tag} for one in statement.standards]}


def _standard(index: int, row: Mapping[str, str]) -> Instrument:
    standard = Instrument.objects.filter(tag=row["tag"]).first()
    if standard is None:
        raise Refusal(f"There is no instrument “{row['tag']}”.", field=f"standards.{index}.tag")
    return standard


def _correct(check: Check, values: dict[str, Any], by: User) -> HttpResponseRedirect:
    reason = values.pop("reason")
    values["standards"] = [_standard(index, row) for index, row in enumerate(values["standards"])]
    if values["performed_at"] == check.performed_at.replace(microsecond=0):
        del values["performed_at"]  # The box shows whole seconds, so it was left alone.
    statement = replace(statement_to_correct(check), **values)
    correction = supersede_check(check=check, reason=reason, statement=statement, by=by)
    return HttpResponseRedirect(record_url(correction))


add_step(
    Check,
    Step(
        "supersede",
        "Correct",
        run=_correct,
        form=CorrectionForm,
        initial=_initial,
        offered=lambda check: not why_not_correctable(check),
        intro="Change what was wrong. A new check supersedes this one, which stays on record. Its "
        "certificate is withdrawn, and the status, due date, orders and recall follow the new result.",
    ),
    Step(
        "void",
        "Void",
        run=lambda check, values, by: void_check(check=check, by=by, **values),
        form=ReasonForm,
        offered=lambda check: not why_not_voidable(check),
        intro="For a check that should not be here, such as one entered for the wrong instrument. It stays "
        "on record, its certificate is withdrawn, and what it led to is taken back.",
        done="The check is void.",
    ),
)
