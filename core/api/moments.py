"""A moment given as a query parameter."""

import re
from contextlib import suppress
from datetime import date, datetime
from typing import Any

from rest_framework import serializers

from core.moments import end_of, plausible

_OFFSET = re.compile(r"(T[\d:.]+) (\d\d(?::?\d\d)?)$")


class Moment(serializers.DateTimeField):
    """A field for a date or a time.

    A bare date means the end of that day in the lab, so that what was done on it counts.
    """

    def to_internal_value(self, value: Any) -> datetime:
        if isinstance(value, str):
            with suppress(ValueError):
                return end_of(date.fromisoformat(value))
            value = _OFFSET.sub(r"\1+\2", value)  # A plus sign that was not escaped arrives as a space.
        return plausible(super().to_internal_value(value))
