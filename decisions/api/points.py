"""A check's points: as they are sent, and as they come back decided."""

from collections.abc import Mapping
from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from calibration.api.fields import EntrySerializer, Value, conditions_field, optional_text, optional_value
from decisions.services.evidence.reading import MAX_POINTS
from decisions.services.evidence.stacks import MAX_MEMBERS
from metrology.criteria import MAX_CRITERIA, STATISTICS
from metrology.inspections import MAX_INSPECTIONS, RESULTS
from metrology.points import JUDGED
from metrology.stated_points import MAX_READINGS
from metrology.verdicts import VERDICT_CHOICES


class OwnedMemberSerializer(EntrySerializer):
    standard = serializers.CharField(max_length=100)
    member = optional_text("Needed if the standard has several.")


@extend_schema_field(
    {
        "oneOf": [
            {"type": "string"},
            {
                "type": "object",
                "properties": {"standard": {"type": "string"}, "member": {"type": "string"}},
                "required": ["standard"],
            },
        ]
    }
)
class MemberField(Value):
    """A member's name, or its name with the tag of its standard."""

    def run_validation(self, data: Any = serializers.empty) -> Any:
        if isinstance(data, Mapping):
            return OwnedMemberSerializer().run_validation(data)
        return super().run_validation(data)


class PlannedPointSerializer(EntrySerializer):
    """A point before anything is read."""

    label = optional_text()  # type: ignore[assignment]
    member = optional_text("Which weight, block or pin of a set. By default, the label tells them apart.")
    function = optional_text("Needed if the diagram has several in this unit.")
    unit = optional_text("By default, the diagram's.")
    range = optional_value("By default, the most accurate one that covers the nominal.")
    span = optional_value()
    resolution = optional_value()
    nominal = Value(
        help_text="The value applied, or a material measure's or calibrator's marked or set value."
    )
    direction = serializers.ChoiceField(["rising", "falling"], required=False)
    judge = serializers.ChoiceField(JUDGED, required=False, help_text="The mean, or each reading.")
    members = serializers.ListField(
        child=MemberField(),
        required=False,
        max_length=MAX_MEMBERS,
        help_text="Those of a set that made the value.",
    )
    output_standard = optional_text("The tag of the standard that read a transducer's output.")
    output_function = optional_text("That standard's function, if several fit the unit.")
    tolerance = optional_value("Overrides the diagram's.")
    lower = optional_value("A limit on the reading. Overrides the diagram's.")
    upper = optional_value()
    uncertainty = optional_value("The whole expanded uncertainty. Without it, a budget is built.")
    k = optional_value()
    dof = optional_value()
    level = optional_value()
    distribution = optional_text()
    conditions = conditions_field()
    standard = optional_text("The tag of the standard that served this point.")
    standard_function = optional_text("That standard's function, if it has another name.")
    standard_supplies = serializers.ChoiceField(["nominal", "reading"], required=False)
    repeats = serializers.IntegerField(
        min_value=1, max_value=MAX_READINGS, required=False, help_text="How many readings to take."
    )
    expected = serializers.DictField(
        child=Value(), required=False, help_text="Indirect method: about what each quantity will be."
    )


def _readings(**options: Any) -> serializers.ListField:
    return serializers.ListField(child=Value(), max_length=MAX_READINGS, required=False, **options)


class Series(serializers.ListField):
    """One value or several."""

    def to_internal_value(self, data: Any) -> Any:
        return super().to_internal_value(data if isinstance(data, list) else [data])


class PointSerializer(PlannedPointSerializer):
    nominal = optional_value(
        "The value applied, or a material measure's or calibrator's marked or set value. "
        "Required, unless a procedure gives it."
    )
    step = serializers.IntegerField(
        min_value=1, required=False, help_text="Which point of the procedure this is, counted from 1."
    )
    readings = _readings()
    standard_readings = _readings(
        help_text="Substitution method: what the comparator showed for the standard."
    )
    quantities = serializers.DictField(
        child=Series(child=Value(), max_length=MAX_READINGS),
        required=False,
        help_text="Indirect method: what was read, by name.",
    )
    quantity_standards = serializers.DictField(
        child=serializers.CharField(max_length=100),
        required=False,
        help_text="Indirect method: the tag of the standard that read each quantity, if there is a doubt.",
    )


def points_field(**options: Any) -> serializers.ListField:
    return serializers.ListField(child=PointSerializer(), max_length=MAX_POINTS, **options)


def _text() -> serializers.CharField:
    return serializers.CharField(required=False, allow_null=True, allow_blank=True)


def _number() -> serializers.FloatField:
    return serializers.FloatField(required=False, allow_null=True)


class BudgetLineSerializer(EntrySerializer):
    name = serializers.CharField()
    u = serializers.FloatField()
    dof = _number()
    distribution = _text()
    share = _number()


class OutputSerializer(EntrySerializer):
    """A transducer's output. Its values are in its own unit."""

    unit = _text()
    reading = _text()
    correction = _text()
    ideal = _text()
    error = _text()
    error_of_span = serializers.FloatField(required=False, allow_null=True, help_text="In per cent.")
    lower = _text()
    upper = _text()
    standard = _text()


class DecidedPointSerializer(EntrySerializer):
    """Until the check is decided, a point holds only what was sent."""

    member = _text()
    judge = _text()
    members = serializers.ListField(
        child=serializers.JSONField(),
        required=False,
        help_text="Each has its standard, member, nominal, correction, value and standard_uncertainty.",
    )
    dominant = serializers.JSONField(
        required=False, help_text="Where rectangular terms dominate, as the budget calculator gives it."
    )
    output = OutputSerializer(required=False)
    in_scope = serializers.BooleanField(
        required=False, allow_null=True, help_text="Null if the lab has no capability."
    )
    function = _text()
    unit = _text()
    range = _text()
    nominal = _text()
    reading = _text()
    error = _text()
    readings = serializers.ListField(child=serializers.CharField(), required=False)
    standard = _text()
    tolerance = _text()
    lower = _text()
    upper = _text()
    acceptance_lower = _text()
    acceptance_upper = _text()
    guard_band = _text()
    uncertainty = _text()
    standard_uncertainty = _text()
    prior_source = _text()
    tur = _number()
    tur_standard = _number()
    itp = _number()
    pfa = _number()
    pfr = _number()
    conditional_pfa = _number()
    conformance_probability = _number()
    posterior_conformance_probability = _number()
    in_tolerance = serializers.BooleanField(required=False)
    tur_adequate = serializers.BooleanField(required=False)
    verdict = serializers.ChoiceField(VERDICT_CHOICES, required=False)
    budget = BudgetLineSerializer(many=True, required=False)
    notes = serializers.ListField(child=serializers.CharField(), required=False)


class FindingSerializer(EntrySerializer):
    code = serializers.CharField()
    message = serializers.CharField()
    wording = serializers.CharField(required=False, help_text="Which of the code's sentences this is.")
    params = serializers.DictField(required=False, help_text="What the sentence was filled in with.")


class InspectionSerializer(EntrySerializer):
    label = serializers.CharField(max_length=200)  # type: ignore[assignment]
    result = serializers.ChoiceField(
        RESULTS, required=False, help_text="A procedure's inspections have none."
    )
    note = serializers.CharField(required=False, allow_blank=True, max_length=2000)


class CriterionSerializer(EntrySerializer):
    label = serializers.CharField(max_length=200)  # type: ignore[assignment]
    statistic = serializers.ChoiceField(list(STATISTICS))
    points = serializers.ListField(
        child=serializers.IntegerField(min_value=1, max_value=MAX_POINTS),
        required=False,
        max_length=MAX_POINTS,
        help_text="Counted from 1. By default, all.",
    )
    lower = optional_value("With no limit, it is only reported.")
    upper = optional_value()


class DecidedCriterionSerializer(CriterionSerializer):
    value = _text()
    unit = _text()
    verdict = _text()
    dof = _number()


def inspections_field() -> serializers.ListField:
    return serializers.ListField(child=InspectionSerializer(), required=False, max_length=MAX_INSPECTIONS)


def criteria_field() -> serializers.ListField:
    return serializers.ListField(child=CriterionSerializer(), required=False, max_length=MAX_CRITERIA)
