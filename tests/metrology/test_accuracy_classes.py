"""Each expected limit is read from its class's table, or worked out from its formula."""

from fractions import Fraction

import pytest

from metrology.calculators import calculate
from metrology.diagrams.rows import parse_row
from metrology.errors import InputError


def half_width(tolerance, point, **more):
    nominal, unit = point.split()
    return calculate("limits", {"tolerance": tolerance, "nominal": nominal, "unit": unit, **more})[
        "half_width"
    ]


@pytest.mark.parametrize(
    ("tolerance", "point", "expected"),
    [
        ("OIML E1", "1 mg", "0.003"),
        ("oiml class f1", "0.5 kg", "0.0000025"),
        ("OIML R 111 M1-2", "50 kg", "0.005"),
        ("OIML III e = 0.1 g", "0 g", "0.05"),
        ("OIML III e = 0.1 g", "50 g", "0.05"),
        ("OIML III, e=0,1", "50.1 g", "0.1"),
        ("OIML III e = 5 g, in service", "15 kg", "0.015"),
        ("OIML R76 class II in service (e = 10 mg)", "200 g", "0.02"),
        ("OIML I e = 1 mg", "5000 g", "0.0015"),
        ("OIML IIII e = 1 kg", "51 kg", "1"),
        ("ISO 3650 grade 0", "10 mm", "0.00012"),
        ("ISO 3650 grade 0", "10.5 mm", "0.00014"),
        ("ISO 3650 grade 2", "1000 mm", "0.008"),
        ("IEC 60751 class AA", "100 °C", "0.27"),
        ("IEC 60751 class B", "212 °F", "1.44"),
        ("DIN EN 60751 class A, wire wound", "673.15 K", "0.95"),
        ("type K class 1", "100 °C", "1.5"),
        ("Type T class 3", "-200 °C", "3"),
        ("IEC 60584-1 type N class 2", "1200 °C", "9"),
        ("type S class 1", "1000 °C", "1"),
        ("type R class 1", "1500 °C", "2.2"),
        ("type B class 3", "1000 °C", "5"),
    ],
)
def test_a_class_gives_its_limit_in_the_points_unit(tolerance, point, expected):
    assert half_width(tolerance, point) == expected


@pytest.mark.parametrize(
    ("tolerance", "point", "cause"),
    [
        ("OIML F1", "3 g", "no limit at 3 g"),
        ("OIML M3", "500 mg", "from 1 g"),
        ("OIML E2", "100 V", "such as g"),
        ("OIML E3", "100 g", "The classes are E1"),
        ("OIML E2 in service", "100 g", "does not apply to a weight"),
        ("OIML III", "100 g", "needs the verification interval"),
        ("OIML III e = 0 g", "100 g", "above zero"),
        ("OIML III d = 1 g", "100 g", "Write it as"),
        ("OIML III e = 1 g", "10001 g", "ends at 10000 e"),
        ("ISO 3650 grade 1", "1001 mm", "up to 1000 mm"),
        ("ISO 3650 grade K", "10 mm", "The grades are 0, 1, 2"),
        ("IEC 60751 class A", "500 °C", "-100 to 450"),
        ("IEC 60751 class A film", "400 °C", "-30 to 300"),
        ("type K class 1", "1100 °C", "-40 to 1000"),
        ("type J class 3", "0 °C", "classes of type J are 1, 2"),
    ],
)
def test_what_a_class_does_not_have_is_refused(tolerance, point, cause):
    with pytest.raises(InputError, match=cause):
        half_width(tolerance, point)


def test_the_verification_interval_is_a_field_or_in_the_text_but_not_both():
    assert half_width("OIML III in service", "2 kg", verification_interval="1 g") == "0.002"
    with pytest.raises(InputError, match="does not apply"):
        half_width("OIML III e = 2 g", "2 kg", verification_interval="1 g")


def test_a_row_and_a_budget_take_a_class():
    row = parse_row({"unit": "kg", "from": 0, "to": 15, "tolerance": "OIML III e = 5 g"})
    assert [row.half_width(Fraction(load), "g") for load in (2500, 2505, 10005)] == [2.5, 5, 7.5]
    budget = {"equation": "m", "inputs": {"m": {"value": "1000 g", "half_width": "OIML F1"}}}
    assert float(calculate("budget", budget)["u"]) == pytest.approx(0.005 / 3**0.5)
