"""The axes of plots: where a value falls, and round values to label."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from decimal import Decimal
from fractions import Fraction
from typing import Any

from django.utils import timezone

Value = float | Decimal | Fraction | date

TICKS = 6
MAX_DAY_STEP = 20
MIN_PLAIN_STEP = 1e-6
MARGIN = 0.05
MAX_MAGNITUDE = 1e300
_LAST_DAY = date.max.toordinal()


def is_drawable(*values: Any) -> bool:
    return all(value is not None and abs(_number(value)) < MAX_MAGNITUDE for value in values)


def _number(value: Value) -> float:
    """A value as a number on the axis. Dates count in days, by the lab's clock."""
    if isinstance(value, datetime):
        local = timezone.localtime(value) if timezone.is_aware(value) else value
        return local.toordinal() + (local.hour * 3600 + local.minute * 60 + local.second) / 86_400
    return float(value.toordinal() if isinstance(value, date) else value)


@dataclass(frozen=True)
class Scale:
    low: float
    high: float
    start: float
    end: float
    dated: bool

    @classmethod
    def over(cls, values: Sequence[Value], start: float, end: float) -> "Scale":
        numbers, dated = [_number(value) for value in values], isinstance(values[0], date)
        low, high = min(numbers), max(numbers)
        margin = (high - low) * MARGIN or (1.0 if dated else abs(low) * MARGIN or 1.0)
        return cls(low - margin, high + margin, start, end, dated)

    def __call__(self, value: Value) -> float:
        return self.start + (_number(value) - self.low) / (self.high - self.low) * (self.end - self.start)

    def ticks(self) -> list[tuple[float, str]]:
        """The ticks of the axis, as (value, label).

        >>> [text for _, text in Scale(-0.11, 0.32, 0, 100, dated=False).ticks()]
        ['-0.1', '0', '0.1', '0.2', '0.3']
        """
        rough = (self.high - self.low) / TICKS
        if self.dated and rough > MAX_DAY_STEP:
            return self._month_ticks(rough)
        power = 10.0 ** math.floor(math.log10(rough))
        step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= rough)
        values = [n * step for n in range(math.ceil(self.low / step), math.floor(self.high / step) + 1)]
        return [(value, self._text(value, step)) for value in values]

    def _month_ticks(self, rough: float) -> list[tuple[float, str]]:
        first, last = (date.fromordinal(min(max(int(end), 1), _LAST_DAY)) for end in (self.low, self.high))
        step = next((months for months in (1, 2, 3, 6) if months * 30 >= rough), 12 * math.ceil(rough / 366))
        months = range(first.year * 12 + first.month, last.year * 12 + last.month)
        days = [date(month // 12, month % 12 + 1, 1) for month in months if month % step == 0]
        return [(day.toordinal(), f"{day:%b %Y}") for day in days]

    def _text(self, value: float, step: float) -> str:
        if not self.dated:
            rounded = f"{value:.12g}"
            return f"{Decimal(rounded):f}" if MIN_PLAIN_STEP <= step < 1 else rounded
        day = date.fromordinal(min(max(int(value), 1), _LAST_DAY))
        clock = str(timedelta(minutes=round(value % 1 * 1440) % 1440))[:-3]
        return day.isoformat() if step >= 1 else f"{day:%m-%d} {clock}"
