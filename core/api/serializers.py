"""Serializers that refuse what they do not know, since a misspelt field must not pass as a default."""

from collections.abc import Mapping
from difflib import get_close_matches
from typing import Any, TypeVar

from django.db import models
from rest_framework import serializers
from rest_framework.validators import UniqueValidator

M = TypeVar("M", bound=models.Model)

MAX_UNKNOWN_NAMED = 20


def unknown_name(name: str, known: list[str], *, what: str) -> str:
    """The message for an unknown name, with the nearest known one.

    >>> unknown_name("nominl", ["nominal", "unit"], what="field")
    'Unknown field. Did you mean nominal?'
    """
    near = get_close_matches(name[:100], known, n=1)
    return f"Unknown {what}. Did you mean {near[0]}?" if near else f"Unknown {what}."


class StrictSerializer(serializers.Serializer[Any]):
    def to_internal_value(self, data: Any) -> Any:
        faults = self._unknown_fields(data) if isinstance(data, Mapping) else {}
        try:
            values = super().to_internal_value(data)
        except serializers.ValidationError as error:
            if faults and isinstance(error.detail, Mapping):
                faults.update((str(name), fault) for name, fault in error.detail.items())
            else:
                raise
        if faults:
            raise serializers.ValidationError(faults)
        return values

    def _unknown_fields(self, data: Mapping[str, Any]) -> dict[str, Any]:
        writable = [name for name, field in self.fields.items() if not field.read_only]
        unknown = [name for name in data if name not in writable][:MAX_UNKNOWN_NAMED]
        return {
            name: [
                "This field is read-only."
                if name in self.fields
                else unknown_name(name, writable, what="field")
            ]
            for name in unknown
        }


class StrictModelSerializer(StrictSerializer, serializers.ModelSerializer[M]):
    # No docstring: the OpenAPI document would give it as the description of every record.
    # Uniqueness is left to the service, which checks it for the admin and imports too.

    def get_unique_together_validators(self) -> list[Any]:
        return []

    def get_uniqueness_extra_kwargs(
        self, field_names: Any, declared_fields: Any, extra_kwargs: dict[str, Any]
    ) -> tuple[dict[str, Any], dict[str, Any]]:
        return extra_kwargs, {}

    def build_standard_field(self, field_name: str, model_field: Any) -> Any:
        field_class, arguments = super().build_standard_field(field_name, model_field)
        validators = arguments.get("validators", [])
        arguments["validators"] = [each for each in validators if not isinstance(each, UniqueValidator)]
        return field_class, arguments
