from datetime import UTC, datetime, time, timedelta
from zoneinfo import ZoneInfo

import pytest

from formats.logs import read_log
from formats.options import ReadOptions
from metrology.errors import InputError
from tests.support.table_forms import EXAMPLES, xlsx

NOON = datetime(2025, 2, 13, 12, tzinfo=UTC)


def log_of(*lines, **options):
    return read_log("\n".join(lines).encode(), ReadOptions(**options))


def test_fahrenheit_with_the_offset_in_the_header():
    log = read_log((EXAMPLES / "logger-fahrenheit.csv").read_bytes(), ReadOptions(timezone="Europe/Rome"))
    summary = log.to_mapping()["channels"]["temperature"]
    assert [summary[key] for key in ("count", "min", "max", "first")] == [3, 20, 60, "2025-07-14T16:30:00Z"]
    assert [row.row for row in log.skipped] == [1, 4]


def test_text_named_xls():
    log = read_log((EXAMPLES / "logger-tabs.xls").read_bytes(), ReadOptions(timezone="Europe/Rome"))
    assert next(log.channels["temperature"].readings()) == (datetime(2025, 2, 13, 7, tzinfo=UTC), 21.5)


@pytest.mark.parametrize(
    "lines",
    [
        (
            "Store,Time,Celsius(°C),High Alarm,Low Alarm,Humidity(%rh),Dew Point(°C),Serial Number",
            "1,2025-02-13 12:00:00,20,40,0,45,7.7,0101",
        ),
        ("id;Datum/Uhrzeit;Kanal 1 [°C];Kanal 2 [%rF]", "1;13.02.2025 12:00:00;20,0;45,0"),
        ("No.,Time,Temperature°F,Humidity%", "1,2025/02/13 12:00,68.0,45"),
        ("#,Date-Time (CET),Ch: 1 - Temperature   (°C),Ch: 2 - RH   (%)", "1,02/13/2025 13:00:00,20,45"),
        ("Date,Time,Time Zone,Temperature (K),Humidity (% RH)", "2/13/2025,7:00:00 AM,-05:00,293.15,45"),
        ("Place,Date,Time,Value,Unit,Value,Unit", "1,2025/02/13,12:00:00,45,%RH,20,DEGREE C"),
        ("timestamp,temp_f,rh_pct", "1739448000,68,45"),
        ("Timestamp,TempC,RelativeHumidity", "2025-02-13T13:00:00+01:00,20,45"),
        ("Horodatage;Température;Humidité", ";°F;%HR", "13/02/2025 12h00;68;45"),
        ("Data;Ora;Temperatura;Umidità", "13/02/25;12.00.00;20 °C;45 %"),
        ("Fecha;Hora;Temperatura (ºF);Humedad", "13/02/2025;12:00:00 p. m.;68;45"),
        ("Temperature unit: Fahrenheit", "Time zone: UTC+02:00", "Time,Temp,RH", "14:00:00 13-02-2025,68,45"),
        ("time,parameter,value,unit", "45701.5,Temperature,68,°F", "45701.5,Humidity,45,%"),
        ("Local time,Time (UTC),Temp (°C),RH", "2025-02-13 13:00,2025-02-13 12:00,20,45", "Maximum,,20,45"),
        ("Start time,2025-02-13 12:00,Temperature,°C", "Time,T,H", "2025-02-13 12:00,20,45"),
    ],
)
def test_the_layouts_of_loggers(lines):
    log = log_of(*lines)
    assert not log.rejected
    assert {name: list(channel.readings()) for name, channel in log.channels.items()} == {
        "temperature": [(NOON, 20)],
        "humidity": [(NOON, 45)],
    }


def test_a_workbook_with_dates_and_times_apart():
    log = read_log(xlsx([["Date", "Time", "°C"], [NOON.date(), time(12), 20], [NOON.date(), time(0), 19]]))
    assert list(log.channels["temperature"].readings()) == [(NOON.replace(hour=0), 19), (NOON, 20)]


def test_each_probe_is_a_channel_and_conversion_is_exact():
    log = log_of("Time,Probe 1 (°F),Probe 2 (°C),Pressure (kPa)", "2025-02-13 12:00,131,4,101.3")
    assert {name: channel.values[0] for name, channel in log.channels.items()} == {
        "temperature": 55,
        "temperature_2": 4,
        "pressure": 1013,
    }


def test_what_is_assumed_is_said():
    assert len(log_of("Time,Temperature", "2025-02-13 12:00,68").warnings) == 2
    log = log_of("Time,Temperature", "2025-02-13 12:00,68", temperature_unit="F", timezone="UTC")
    assert (log.channels["temperature"].values[0], log.warnings) == (20, ())


@pytest.mark.parametrize(
    "line",
    ["2025-02-13 13:00,-999", "2025-02-13 13:00,ERR", "2025-02-13 25:00,20", ",20", "error,20", "13:00,20"],
)
def test_bad_readings_are_rejected(line):
    assert [row.row for row in log_of("Time,Temp (°C)", "2025-02-13 12:00,20", line).rejected] == [3]


@pytest.mark.parametrize("newest_first", [False, True])
@pytest.mark.parametrize("minutes", [10, 60])
@pytest.mark.parametrize(
    "start", [datetime(2025, 3, 29, 22, tzinfo=UTC), datetime(2025, 10, 25, 22, tzinfo=UTC)]
)
def test_changes_of_the_clock(start, minutes, newest_first):
    readings = [(start + timedelta(minutes=minutes * step), step) for step in range(360 // minutes)]
    lines = [f"{at.astimezone(ZoneInfo('Europe/Rome')):%Y-%m-%d %H:%M},{value}" for at, value in readings]
    log = log_of("Time,Temp (°C)", *(lines[::-1] if newest_first else lines), timezone="Europe/Rome")
    assert list(log.channels["temperature"].readings()) == readings


@pytest.mark.parametrize("day", ["2025-03-30", "2025-10-26"])
def test_a_logger_that_ignores_summer_time_is_asked_about(day):
    lines = ["Time,Temp (°C)", *(f"{day} 0{hour}:30,20" for hour in (1, 2, 3))]
    with pytest.raises(InputError, match=r"Row 3.*fixed offset"):
        log_of(*lines, timezone="Europe/Rome")
    assert len(log_of(*lines, timezone="+01:00").channels["temperature"].values) == 3
