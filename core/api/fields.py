"""Serializer fields for measured values and for references by name."""

from decimal import Decimal, InvalidOperation
from typing import Any

from django.db import models
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from metrology.errors import InputError
from metrology.numbers import decimal_text, parse_number


@extend_schema_field({"oneOf": [{"type": "string"}, {"type": "number"}], "example": "10.00061"})
class DecimalText(serializers.Field[str, Any, str, Any]):
    """A decimal field that reads a number or a string, and writes exact text with trailing zeros."""

    def __init__(self, *, allow_blank: bool = False, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.allow_blank = allow_blank

    def to_internal_value(self, data: Any) -> str:
        if data == "" and self.allow_blank:
            return ""
        text = str(data).strip() if isinstance(data, float | str) else data
        try:
            exact = parse_number(text)
        except InputError as error:
            raise serializers.ValidationError(error.message, code=error.code) from error
        try:
            return format(Decimal(text), "f")
        except InvalidOperation:
            return decimal_text(exact)

    def to_representation(self, value: Any) -> str:
        return value if isinstance(value, str) else decimal_text(parse_number(value))


class NaturalKey(serializers.SlugRelatedField[Any]):
    """A related record, named by its tag or name."""

    def __init__(self, slug_field: str, queryset: Any = None, **kwargs: Any) -> None:
        if queryset is not None:
            kwargs["queryset"] = queryset
        super().__init__(slug_field=slug_field, **kwargs)
        self._found: dict[str, models.Model] = {}

    def __new__(cls, slug_field: str, queryset: Any = None, **kwargs: Any) -> Any:
        """Create the field.

        With `many=True` the framework passes arguments on to its list field, which takes them by name.
        """
        if queryset is not None:
            kwargs["queryset"] = queryset
        return super().__new__(cls, slug_field=slug_field, **kwargs)

    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, bool) or not isinstance(data, str | int):
            raise serializers.ValidationError(f"Give the {self.slug_field} as text.")
        key = str(data).strip()
        if key not in self._found:  # A bulk request names the same few records in every row.
            self._found[key] = self._look_up(key)
        return self._found[key]

    def _look_up(self, key: str) -> Any:
        queryset: Any = self.get_queryset()
        found = list(queryset.filter(**{str(self.slug_field): key})[:2])
        if len(found) != 1:
            how_many = "More than one" if found else "No"
            name = queryset.model._meta.verbose_name
            raise serializers.ValidationError(f"{how_many} {name} has the {self.slug_field} {key!r}.")
        return found[0]
