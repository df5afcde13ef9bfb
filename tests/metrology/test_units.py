"""Factors are exact by definition, or from NIST SP 811, appendix B."""

import pytest

from metrology.errors import InputError
from metrology.units import convert, convertible, parse_quantity, spellings, unit_symbol
from metrology.units.dimensions import size_and_dimension
from metrology.units.reading import read_unit

SYMBOLS = {
    "µV": ["uV", "μV", "microvolt", "uv"],
    "mV": ["mv", "millivolts"],
    "MΩ": ["MOhm", "Mohm", "megohm", "M ohm", "M\u2126"],
    "mΩ": ["mOhm", "mohm", "milliohm"],
    "kΩ": ["kohm", "KOHM", "K Ohms", "KΩ"],
    "MHz": ["Mhz"],
    "kHz": ["khz", "KHz", "KHZ"],
    "kg": ["Kg", "KG"],
    "°C": ["℃", "degC", "deg C", "Deg. C", "ºC", "° C", "celsius", "°c"],
    "%RH": ["%rh", "% RH", "% r.h.", "%rF"],
    "N·m": ["Nm", "N m", "N.m", "N-m", "N*m"],
    "nm": ["nanometre"],
    "lbf·ft": ["ft-lb", "ft lbs", "lb-ft", "ft.lbf"],
    "VDC": ["Vdc", "V DC", "DCV", "V (dc)", "vdc"],
    "mAAC": ["mA AC", "mArms", "mA~"],
    "psig": ["PSIG", "psi(g)", "psi gauge"],
    "barg": ["bar g", "bar(g)"],
    "kPa abs": ["kPaa", "kPa(a)", "kPa absolute"],
    "m/s²": ["m/s2", "m/s^2", "m s-2", "m·s⁻²"],
    "W/(m·K)": ["W/(m K)", "W/m/K"],
    "1/°C": ["/°C", "°C^-1"],
    "inH2O": ["inH₂O", "in. H2O", "in w.c."],
    "mL/min": ["ml/min"],
    "Nm³/h": ["Nm3/h"],
    "HV 10": ["HV10"],
    "pH": ["ph"],
    "{drops}": [],
    "": ["1", " "],
}


@pytest.mark.parametrize(("symbol", "others"), SYMBOLS.items())
def test_lab_spellings(symbol, others):
    assert {unit_symbol(text) for text in (symbol, *others)} == {symbol}


def test_every_unit_of_the_table_is_defined_and_its_symbol_reads_back():
    prefixed = [
        prefix + symbol
        for symbol, (_, prefixes, _) in spellings.PREFIXED.items()
        for prefix in ("", *prefixes.split())
    ]
    for symbol in [*prefixed, *(atom.symbol for atom in spellings.PLAIN), *spellings.SELF_CONTAINED]:
        assert unit_symbol(symbol) == symbol
        assert size_and_dimension(read_unit(symbol))[0] > 0


@pytest.mark.parametrize(
    "text",
    [
        "MOHM",
        "mhz",
        "mpa",
        "NM",
        "Mg",
        "M",
        "k",
        "m V",
        "W/m K",
        "furlong",
        "V/",
        "V//A",
        "m^0",
        "V/lpm",
        "Nm2",
        "{}",
        None,
        5,
    ],
)
def test_unknown_and_ambiguous_units_are_refused(text):
    with pytest.raises(InputError):
        unit_symbol(text)


@pytest.mark.parametrize(
    ("source", "target"),
    [
        ("-40 °C", "-40 °F"),
        ("32 °F", "273.15 K"),
        ("100 C", "212 F"),
        ("1 F", "1000000 uF"),
        ("1 in", "25.4 mm"),
        ("1 thou", "1000 µin"),
        ("1 lb", "0.45359237 kg"),
        ("1 kgf", "9.80665 N"),
        ("1 lbf", "4.4482216152605 N"),
        ("1 ft-lb", "192 in-oz"),
        ("1 kgf·cm", "0.0980665 Nm"),
        ("1 barg", "100 kPa"),
        ("1 atm", "760 Torr"),
        ("1 kg/cm2", "98066.5 Pa"),
        ("1 mmH2O", "9.80665 Pa"),
        ("1 °", "3600 arcsec"),
        ("100 gon", "90 deg"),
        ("60 rpm", "360 °/s"),
        ("1 m3/h", "1000 L/h"),
        ("1 gal", "3.785411784 L"),
        ("1 kWh", "3.6 MJ"),
        ("1 mS/cm", "0.1 S/m"),
        ("1 mT", "10 G"),
        ("1 %", "10000 ppm"),
        ("2 mV/V", "0.2 %"),
        ("9 ppm/°C", "5 ppm/°F"),
        ("0 dBW", "30 dBm"),
        ("45 %", "45 %RH"),
        ("1 Vrms", "1000 mVAC"),
    ],
)
def test_exact_conversions_hold_both_ways(source, target):
    first, second = parse_quantity(source), parse_quantity(target)
    assert (first.to(second.unit), second.to(first.unit)) == (second.value, first.value)


@pytest.mark.parametrize(
    ("unit", "target", "factor"),
    [
        ("psi", "Pa", 6894.757),
        ("inHg", "Pa", 3386.389),
        ("mmHg", "Pa", 133.3224),
        ("inH2O", "Pa", 249.0889),
        ("ftH2O", "Pa", 2989.067),
        ("ozf·in", "N·m", 7.061552e-3),
        ("arcmin", "rad", 2.908882e-4),
        ("rpm", "rad/s", 0.1047198),
        ("cfm", "m³/s", 4.719474e-4),
        ("hp", "W", 745.6999),
        ("Btu", "J", 1055.056),
        ("fc", "lx", 10.76391),
        ("grain", "mg", 64.79891),
    ],
)
def test_nist_sp_811_factors(unit, target, factor):
    assert float(convert(1, unit, target)) == pytest.approx(factor, rel=5e-7)


@pytest.mark.parametrize(
    "pair",
    ["VAC VDC", "Vpp Vrms", "barg bara", "kg N", "HRC HRB", "pH mV", "%RH ppm", "dBm dB", "Hz rad/s", "W VA"],
)
def test_different_quantities_do_not_convert(pair):
    assert not convertible(*pair.split())


def test_c_is_a_temperature_only_in_a_temperature_field():
    assert (parse_quantity("23 C", temperature=True).unit, parse_quantity("23 C").unit) == ("°C", "C")


@pytest.mark.parametrize("text", ["", "V", "1,000 V", "1 2 V", "1.2.3", "1-2", "nan", True, None])
def test_a_malformed_quantity_is_refused(text):
    with pytest.raises(InputError):
        parse_quantity(text, default_unit="V")
