"""The limits of accuracy classes.

They are after the standards named, and were read in public transcriptions, not in the standards' texts.
"""

from fractions import Fraction
from typing import NamedTuple


def _by_class(table: str) -> dict[str, dict[Fraction, Fraction]]:
    """Read a table with a size in each row and a class in each column. A dash is a size that it lacks."""
    (_, *classes), *rows = (line.split() for line in table.strip().splitlines())
    return {
        name: {Fraction(row[0]): Fraction(row[column]) for row in rows if row[column] != "-"}
        for column, name in enumerate(classes, start=1)
    }


# After OIML R 111: a weight's maximum permissible error in mg, by its nominal value.
WEIGHTS = _by_class("""
        g     E1     E2     F1    F2    M1  M1-2    M2   M2-3     M3
    0.001  0.003  0.006   0.02  0.06   0.2     -     -      -      -
    0.002  0.003  0.006   0.02  0.06   0.2     -     -      -      -
    0.005  0.003  0.006   0.02  0.06   0.2     -     -      -      -
     0.01  0.003  0.008  0.025  0.08  0.25     -     -      -      -
     0.02  0.003   0.01   0.03   0.1   0.3     -     -      -      -
     0.05  0.004  0.012   0.04  0.12   0.4     -     -      -      -
      0.1  0.005  0.016   0.05  0.16   0.5     -   1.6      -      -
      0.2  0.006   0.02   0.06   0.2   0.6     -     2      -      -
      0.5  0.008  0.025   0.08  0.25   0.8     -   2.5      -      -
        1   0.01   0.03    0.1   0.3     1     -     3      -     10
        2  0.012   0.04   0.12   0.4   1.2     -     4      -     12
        5  0.016   0.05   0.16   0.5   1.6     -     5      -     16
       10   0.02   0.06    0.2   0.6     2     -     6      -     20
       20  0.025   0.08   0.25   0.8   2.5     -     8      -     25
       50   0.03    0.1    0.3     1     3     -    10      -     30
      100   0.05   0.16    0.5   1.6     5     -    16      -     50
      200    0.1    0.3      1     3    10     -    30      -    100
      500   0.25    0.8    2.5     8    25     -    80      -    250
     1000    0.5    1.6      5    16    50     -   160      -    500
     2000      1      3     10    30   100     -   300      -   1000
     5000    2.5      8     25    80   250     -   800      -   2500
    10000      5     16     50   160   500     -  1600      -   5000
    20000     10     30    100   300  1000     -  3000      -  10000
    50000     25     80    250   800  2500  5000  8000  16000  25000
""")

# After OIML R 76: the greatest loads, in verification intervals e, at which 0.5 e, 1 e and 1.5 e hold.
WEIGHING_STEPS: dict[str, tuple[int, int, int | None]] = {
    "I": (50_000, 200_000, None),
    "II": (5_000, 20_000, 100_000),
    "III": (500, 2_000, 10_000),
    "IIII": (50, 200, 1_000),
}

# After ISO 3650, from tables of DIN 861: the limit deviation in µm, by grade, for lengths up to each size.
GAUGE_BLOCKS = _by_class("""
      mm     0    1     2
      10  0.12  0.2  0.45
      25  0.14  0.3   0.6
      50   0.2  0.4   0.8
      75  0.25  0.5     1
     100   0.3  0.6   1.2
     150   0.4  0.8   1.6
     200   0.5    1     2
     250   0.6  1.2   2.4
     300   0.7  1.4   2.8
     400   0.9  1.8   3.6
     500   1.1  2.2   4.4
     600   1.3  2.6     5
     700   1.5    3     6
     800   1.7  3.4   6.5
     900   1.9  3.8   7.5
    1000     2  4.2     8
""")


class TemperatureBand(NamedTuple):
    """A class's range in °C, its fixed part in kelvin, and its share of |t|."""

    low: int
    high: int
    fixed: str
    share: str


# After IEC 60751: the two parts add.
WIRE_WOUND_PLATINUM = {
    "AA": TemperatureBand(-50, 250, "0.1", "0.0017"),
    "A": TemperatureBand(-100, 450, "0.15", "0.002"),
    "B": TemperatureBand(-196, 600, "0.3", "0.005"),
    "C": TemperatureBand(-196, 600, "0.6", "0.01"),
}
FILM_PLATINUM_RANGES = {"AA": (0, 150), "A": (-30, 300), "B": (-50, 500), "C": (-50, 600)}

# After IEC 60584-1, by type and class: the larger part counts.
THERMOCOUPLES = {
    ("T", "1"): TemperatureBand(-40, 350, "0.5", "0.004"),
    ("T", "2"): TemperatureBand(-40, 350, "1", "0.0075"),
    ("T", "3"): TemperatureBand(-200, 40, "1", "0.015"),
    ("E", "1"): TemperatureBand(-40, 800, "1.5", "0.004"),
    ("E", "2"): TemperatureBand(-40, 900, "2.5", "0.0075"),
    ("E", "3"): TemperatureBand(-200, 40, "2.5", "0.015"),
    ("J", "1"): TemperatureBand(-40, 750, "1.5", "0.004"),
    ("J", "2"): TemperatureBand(-40, 750, "2.5", "0.0075"),
    ("K", "1"): TemperatureBand(-40, 1000, "1.5", "0.004"),
    ("N", "1"): TemperatureBand(-40, 1000, "1.5", "0.004"),
    ("K", "2"): TemperatureBand(-40, 1200, "2.5", "0.0075"),
    ("N", "2"): TemperatureBand(-40, 1200, "2.5", "0.0075"),
    ("K", "3"): TemperatureBand(-200, 40, "2.5", "0.015"),
    ("N", "3"): TemperatureBand(-200, 40, "2.5", "0.015"),
    ("R", "2"): TemperatureBand(0, 1600, "1.5", "0.0025"),
    ("S", "2"): TemperatureBand(0, 1600, "1.5", "0.0025"),
    ("B", "2"): TemperatureBand(600, 1700, "1.5", "0.0025"),
    ("B", "3"): TemperatureBand(600, 1700, "4", "0.005"),
    ("R", "1"): TemperatureBand(0, 1600, "1", "0.003"),
    ("S", "1"): TemperatureBand(0, 1600, "1", "0.003"),
}
# In class 1 of types R and S, the share is of the excess over this temperature, and adds to the fixed part.
NOBLE_CLASS_1_KNEE = 1100
