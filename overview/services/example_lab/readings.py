"""The example lab's certificates and checks, dated in days before today."""

from typing import Any

from overview.services.example_lab.equipment import ACCREDITED, INSTITUTE

SIMULATED = "Simulated readings."
FROM_PTB = "The figures of PTB's good-practice example certificate."


def _point(nominal: str, *readings: str, **more: str) -> dict[str, Any]:
    return {"nominal": nominal, "readings": list(readings), **more}


def _check(tag: str, days_ago: int, standard: str, *points: dict[str, Any], **more: Any) -> dict[str, Any]:
    stated = {"instrument": tag, "days_ago": days_ago, "standards": [standard], "points": list(points)}
    return {"conditions": {"temperature": "23.1", "humidity": "44"}, "note": SIMULATED, **stated, **more}


def _multimeter(tag: str, days_ago: int, readings: str, **more: Any) -> dict[str, Any]:
    points = map(_point, ("-10", "1", "5", "10"), readings.split())
    return _check(tag, days_ago, "EX-CAL", *points, **more)


def _calibrator(days_ago: int, readings: str, **more: Any) -> dict[str, Any]:
    points = map(_point, ("-10", "-1", "1", "3", "5", "10"), readings.split())
    return _check("EX-CAL", days_ago, "EX-REF", *points, **more)


def _published(tag: str, days_ago: int, standard: str, *rows: tuple[str, str, str]) -> dict[str, Any]:
    points = (_point(nominal, reading, uncertainty=expanded, k="2") for nominal, reading, expanded in rows)
    return _check(tag, days_ago, standard, *points, note=FROM_PTB)


def _gauge(days_ago: int, temperature: str) -> dict[str, Any]:
    nominals = ("0", "2.5", "5", "7.5", "10")
    rising = zip(nominals, ("0.00", "2.52", "5.02", "7.54", "10.04"), strict=True)
    falling = zip(nominals[3::-1], ("7.56", "5.06", "2.54", "0.02"), strict=True)
    points = [_point(*pair, direction="rising") for pair in rising]
    points += [_point(*pair, direction="falling") for pair in falling]
    return _check("EX-PG-1", days_ago, "EX-PC", *points, conditions={"temperature": temperature})


CERTIFICATES: list[dict[str, Any]] = [
    {"instrument": "EX-REF", "laboratory": INSTITUTE, "uncertainty": "0.6 ppm + 0.2 µV"},
    {"instrument": "EX-PRT", "laboratory": INSTITUTE, "uncertainty": "0.01"},
    {"instrument": "EX-MIRROR", "laboratory": ACCREDITED, "uncertainty": "0.2"},
    {"instrument": "EX-PC", "laboratory": ACCREDITED, "uncertainty": "0.001"},
    {
        "instrument": "EX-E2",
        "laboratory": INSTITUTE,
        "points": [_point("1000", "1000.00032", uncertainty="0.15 mg")],
    },
]
CERTIFIED_DAYS_AGO = 400

FIRST_CHECKS = [
    _calibrator(360, "-10.000021 -1.0000018 1.0000021 3.000006 5.000012 10.000024"),
    _published(
        "EX-HY-1",
        350,
        "EX-MIRROR",
        ("20.1", "19.7", "0.6"),
        ("50.0", "49.9", "0.8"),
        ("80.0", "80.3", "1.0"),
        ("90.1", "91.2", "1.1"),
        ("80.1", "81.3", "1.0"),
        ("50.0", "50.6", "0.8"),
        ("20.0", "19.7", "0.6"),
    ),
    _gauge(201, "31.5"),
    _gauge(200, "22.8"),
    _multimeter("EX-DMM-1", 150, "-10.00004 1.000006 5.00003 10.00005"),
    _multimeter("EX-DMM-4", 140, "-9.99995 0.999995 4.99998 9.99996"),
    _published(
        "EX-TH-1",
        120,
        "EX-PRT",
        ("33.098", "33.17", "0.061"),
        ("99.971", "100.06", "0.061"),
        ("175.103", "175.21", "0.061"),
        ("250.169", "250.16", "0.061"),
        ("320.004", "319.92", "0.061"),
    ),
    _check(
        "EX-F1", 90, "EX-E2", _point("1000", "1000.0012", "1000.0014", "1000.0011", "1000.0013", "1000.0012")
    ),
    _multimeter("EX-DMM-3", 60, "-9.99974 0.999981 4.99987 9.99972"),
    _multimeter("EX-DMM-2", 45, "-10.00058 1.000031 5.00031 10.00061"),
]
"""The last fails, and `AS_LEFT` follows its adjustment."""

AS_LEFT = _multimeter("EX-DMM-2", 44, "-10.00002 1.000002 5.00001 10.00003", phase="as_left")

DRIFTED_STANDARD = _calibrator(5, "-10.000215 -1.0000041 1.0000044 3.000013 5.000111 10.000221")
"""The calibrator is found 22 ppm high on its 33 V range, which puts EX-DMM-3's pass in doubt."""

HOT_DAY_AGO = 20
HOT_DAY = [31, 30, 29, 29, 28, 29, 31, 35, 40, 45, 50, 54, 57, 59, 61, 60, 58, 54, 49, 44, 39, 35, 31, 27]
"""The container's temperature in °C, hour by hour. EX-DMM-4 is safe up to 55 °C."""

USES = [
    {"days_ago": 50, "reference": "Lot 2041", "reading": "5.00120", "lower": "4.995", "upper": "5.005"},
    {"days_ago": 38, "reference": "Lot 2057", "reading": "5.00488", "lower": "4.995", "upper": "5.005"},
    {"days_ago": 24, "reference": "Lot 2063", "reading": "9.99810", "lower": "9.990", "upper": "10.010"},
    {"days_ago": 12, "reference": "Lot 2078", "reading": "4.99930", "lower": "4.995", "upper": "5.005"},
]
"""What EX-DMM-3 read at final test. It turns out to read 241 µV low at 5 V, so lot 2057 was too high."""
