from datetime import date

import pytest

from metrology.errors import InputError
from metrology.periods import parse_interval


@pytest.mark.parametrize(
    ("text", "start", "due"),
    [
        ("1 month", "2025-01-31", "2025-02-28"),
        ("1 month", "2024-01-31", "2024-02-29"),
        ("annual", "2024-02-29", "2025-02-28"),
        ("4 yrs", "2024-02-29", "2028-02-29"),
        ("6M", "2025-08-31", "2026-02-28"),
        ("26 weeks", "2025-01-01", "2025-07-02"),
        ("90 Days", "2025-12-01", "2026-03-01"),
        ("0.5 year or 1,000 hours, whichever comes first", "2025-03-15", "2025-09-15"),
    ],
)
def test_due_dates(text, start, due):
    assert parse_interval(text).due_on(date.fromisoformat(start)) == date.fromisoformat(due)


def test_month_end_rounding_and_intervals_without_a_date():
    assert parse_interval("12 months").due_on(date(2023, 2, 10), to_month_end=True) == date(2024, 2, 29)
    assert parse_interval("500 cycles").due_on(date(2025, 1, 1)) is None
    assert [parse_interval(text) for text in ("", "0", "0 months", "None")] == [None] * 4


@pytest.mark.parametrize("text", ["12", "-1 year", "1.5 days", "1 year or 6 months", "500 years", "soon"])
def test_what_is_no_interval_is_refused(text):
    with pytest.raises(InputError):
        parse_interval(text)
