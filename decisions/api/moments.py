"""A moment given as a query parameter."""

import re
from contextlib import suppress
from datetime import date, datetime, time
from typing import Any

from django.utils import timezone
from rest_framework import serializers

_OFFSET = re.compile(r"(T[\d:.]+) (\d\d(?::?\d\d)?)$")
_YEARS = range(1900, 3000)


class Moment(serializers.DateTimeField):
    """A bare date means the end of that day in the lab, so that what was done on it counts."""

    def to_internal_value(self, value: Any) -> datetime:
        if isinstance(value, str):
            value = _OFFSET.sub(r"\1+\2", value)  # A plus sign that was not escaped arrives as a space.
            with suppress(ValueError):
                value = datetime.combine(date.fromisoformat(value), time.max, timezone.get_default_timezone())
        moment = super().to_internal_value(value)
        if moment.year not in _YEARS:
            raise serializers.ValidationError(f"The year {moment.year} cannot be meant.")
        return moment
