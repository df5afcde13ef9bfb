"""The parameters of a procedure's built-in method, and the figures that it gives a check."""

from typing import Any

from rest_framework import serializers

from calibration.api.fields import EntrySerializer, optional_text, optional_value


class BuoyancySerializer(EntrySerializer):
    method = optional_text("adjusted, not_adjusted or room.")
    temperature_range = optional_value("Of the room, in K.")

    def to_internal_value(self, data: Any) -> Any:
        return super().to_internal_value(data if isinstance(data, dict) else {"method": data})


class InUseSerializer(EntrySerializer):
    temperature_coefficient = optional_value("The relative change of sensitivity for each kelvin.")
    temperature_range = optional_value("Of the room in use, in K.")
    requirement = optional_value("The relative uncertainty that a weighing may have, such as '1 %'.")
    safety_factor = optional_value()


class MethodParametersSerializer(EntrySerializer):
    drift_factor = optional_value("Balance: the weights' drift, as a multiple of their U. By default, 1.")
    buoyancy = BuoyancySerializer(required=False)
    in_use = InUseSerializer(required=False)
    kind = optional_text("Pipette: single_channel, multichannel or positive_displacement.")
    random_limit = optional_value("Pipette: in µL. By default, that of its kind and nominal volume.")
    temperature_half_width = optional_value("Pipette: of the water's temperature. By default, 0.2 K.")
    evaporation_half_width = optional_value("Pipette: in mg. By default, 0.")


def _mass(help_text: str) -> serializers.CharField:
    return serializers.CharField(required=False, allow_null=True, help_text=f"Balance: {help_text}")


class FiguresSerializer(EntrySerializer):
    """What the balance or pipette method worked out, under the names that its calculator gives."""

    method = serializers.CharField()
    unit = serializers.CharField()
    standard_deviation = _mass("of the repeatability test.")
    weighings = serializers.IntegerField(required=False, help_text="Balance: how many that test had.")
    eccentricity = _mass("the greatest difference from the centre.")
    eccentric_load = _mass("the load that showed it.")
    greatest_load = _mass("up to which it was calibrated.")
    in_use = serializers.DictField(required=False, allow_null=True)
    minimum_weight = _mass("for the procedure's requirement.")
    usp_minimum_weight = _mass("from ten weighings or more.")
    warnings = serializers.ListField(child=serializers.CharField(), required=False)
    settings = serializers.ListField(
        child=serializers.DictField(), required=False, help_text="Pipette: one for each point."
    )
    given = serializers.DictField(help_text="What the figures rest on, beside the points and criteria.")
