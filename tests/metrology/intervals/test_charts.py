import json
from datetime import date, timedelta
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

from metrology.errors import InputError
from metrology.intervals.charts import ChartReading, control_chart

MASS = Path(__file__).parents[4] / "shared/nist/MASS.DAT"
FIRST = date(2020, 1, 1)
LIMITS = {"lower": Fraction(-1), "upper": Fraction(1)}


def day(number):
    return FIRST + timedelta(days=number)


def readings(*values, origin=0):
    return [ChartReading(day(100 * index), origin + Fraction(value)) for index, value in enumerate(values)]


@pytest.mark.skipif(not MASS.exists(), reason="NIST's MASS.DAT is not here")
def test_nist_check_standard():
    rows = [line.split() for line in MASS.read_text().splitlines()[25:] if line.strip()]
    history = [ChartReading(day(round(365.25 * (float(row[0]) - 75))), Fraction(row[2])) for row in rows]
    (series,) = control_chart(history).series
    assert len(series.readings) == 217
    assert series.drifting
    assert float(series.slope_per_year) == pytest.approx(0.00325, abs=5e-6)
    assert float(series.slope_uncertainty) == pytest.approx(0.00070, abs=5e-6)


def test_band_and_leaving_date_follow_the_textbook_formula():
    values = ["0", "0.12", "0.19", "0.33", "0.38"]
    times, floats = np.arange(5) * 100, np.array(values, dtype=float)
    line = np.poly1d(np.polyfit(times, floats, 1))
    sd = np.sqrt(np.sum((floats - line(times)) ** 2) / 3)

    def top(time):
        return line(time) + 3.182446 * sd * np.sqrt(1 + 1 / 5 + (time - 200) ** 2 / 100_000)

    chart = control_chart(readings(*values), until=day(900), **LIMITS)
    leaves = (chart.leaves_on - FIRST).days
    assert top(leaves) <= 1 < top(leaves + 1)
    assert float(chart.series[0].band[-1].upper) == pytest.approx(top(900))
    assert chart.leaves_by(day(leaves))
    assert not chart.leaves_by(day(leaves - 1))
    assert json.loads(json.dumps(chart.to_mapping()))["leaves_on"] == day(leaves).isoformat()


def test_a_perfect_line_on_a_large_value():
    history = readings("0", "-1e-9", "-2e-9", origin=10**10)
    chart = control_chart(history, lower=10**10 - Fraction("5e-9"))
    assert chart.leaves_on == day(500)
    assert chart.series[0].outside_band == ()


def test_an_adjustment_breaks_the_series_in_any_order_of_entry():
    history = [*readings("0.3", "0.6", "0.9"), ChartReading(day(200), Fraction(0), adjusted=True)]
    chart = control_chart(history[::-1], **LIMITS)
    assert [len(series.readings) for series in chart.series] == [3, 1]
    assert chart.leaves_on is None
    assert "1 reading since the last adjustment" in chart.statement


def test_a_band_that_is_wide_from_few_readings_predicts_nothing():
    chart = control_chart(readings("0", "0.2", "0"), **LIMITS)
    assert chart.series[0].band[0].upper > 1
    assert chart.leaves_on is None


@pytest.mark.parametrize("history", [[], readings("0"), readings("0", "0.9"), readings("0.5") * 5])
def test_thin_history_gives_a_statement(history):
    chart = control_chart(history, **LIMITS)
    assert chart.leaves_on is None
    assert chart.statement.startswith("Too little evidence")


def test_a_reading_outside_has_left_and_one_on_the_limit_has_not():
    assert control_chart(readings("0", "1.01"), **LIMITS).leaves_on == day(100)
    assert control_chart(readings("0", "1"), **LIMITS).leaves_on is None


def test_a_stray_reading_is_flagged():
    history = readings(*["0.01", "-0.01"] * 5, "0.5", *["0.01", "-0.01"] * 5)
    assert control_chart(history).series[0].outside_band == (history[10],)


def test_crossed_limits_are_refused():
    with pytest.raises(InputError, match="lower limit"):
        control_chart([], lower=Fraction(1), upper=Fraction(0))
