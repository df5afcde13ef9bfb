"""Every expected limit here is worked out."""

from fractions import Fraction

import pytest

from metrology.errors import InputError
from metrology.tolerances import parse_tolerance

SIZES = {"range": Fraction(20), "span": Fraction(16), "resolution": Fraction("0.001")}


def limits(text, point="10 V", **sizes):
    nominal, _, unit = point.partition(" ")
    return parse_tolerance(text).limits(nominal=Fraction(nominal), unit=unit, **sizes)


def cases(table):
    return [(text, answer) for answer, texts in table.items() for text in texts]


HALF_WIDTHS_AT_10_V = {
    "0.05": [
        *("0.05", ".05", "0,05", "5e-2", "5 × 10⁻²", "50 mV", "50mVDC", "±0.05", "± 0.05 V", "+/-0.05"),
        *("+/- 50 mV", "+-0.05", "(±0.05 V)", "±(0.05) V", "≤ ±0.05 V", "±0.05 V max", "within ±0.05"),
        *("0.5%", "0.5 % rdg", "0.5% of reading", "0.5 % of the measured value", "0,5 % v. M.", "0.5% o.r."),
        *("0.5 % OF READING", "0.5 percent", "5 ‰", "5000 ppm of output", "5 mV/V", "0.5% (rdg)", "0.5% RD"),
        *("0.005 × reading", "0.5 % of setting", "0.5 % of 10 V", "0.25% FS", "0.25%F.S.", "0.25%FSD"),
        *("0.25 % of full-scale", "0.25 % v.E.", "class 0.25", "Kl. 0,25", "0.3125 % span", "50 counts"),
    ],
    "0.052": [
        *("±(0.5 % of reading + 2 counts)", "0.5%+2dgt", "±0.5% rdg. ±2 dgt.", "0.5 % + 2 LSD", "0.5%+2d"),
        *("±[0.5% + 2 digits]", "0.5 % ± 2 digits", "±(0.5 % + 2) mV", "0.5% plus 2 mV", "0.5 % + 0.002"),
        *("±0.5% + ±2 mV", "0.5% rdg + 0.01% FS", "(0.5% rdg) + (0.01% rng)", "50 mV ± 2 digits"),
        *(
            "0.5 % + 1 mV + 1 digit",
            "5e-3 V/V + 2e-3 V",
            "0.5% + 2000 µV",
            "0.5% + 2000 μV",
            "5E+1 mV + 2 mV",
        ),
    ],
    "0.0005": ["½ digit", "1/2 LSD", "0.5 div"],
    "0.001": ["LSD", "±1 count"],
    "0.1": [
        *("0.5 % or 0.1 V, whichever is greater", "±1% or ±0.02 V (whichever is larger)"),
        *(
            "±(1 % or 2 digits, whichever is greater)",
            "the greater of 0.5 % or 0.1 V",
            "max(0.5 %, 0.1 V)",
            "max(0.5%,0.1V)",
            "0.5 % or 0.1 V (greater)",
        ),
        *("2 % or 100 mV whichever is less", "lesser of ±1 % and ±0.5 V", "1% or 0.02 V w.i.g."),
        "±(0.1 % + 2 digits) or ±0.1 V, whichever is greater",
    ],
    "90": ["20 dB"],
}


@pytest.mark.parametrize(("text", "half_width"), cases(HALF_WIDTHS_AT_10_V))
def test_symmetric_notations(text, half_width):
    assert limits(text, **SIZES) == (10 - Fraction(half_width), 10 + Fraction(half_width))


LIMITS_AT_10_V = {
    ("9.98", "10.04"): [
        *("+0.04/-0.02", "-0.02/+0.04", "+40/-20 mV", "+40 mV / -0.02 V", "+0.04 -0.02", "+0,04/-0,02"),
        *("+0.4/-0.2 %", "+0.4% -0.2%", "+0.04, −0.02", "(+40/-20) mV", "-0.02 +0.04", "+0.04;-0.02"),
        *("+(0.2 % + 20 mV)/-(0.1 % + 10 mV)", "9.98 to 10.04", "9.98 V to 10040 mV", "9.98 … 10.04 V"),
        *("9.98..10.04", "9,98 - 10,04 V", "9.98–10.04", "between 9.98 and 10.04 V", "≥ 9.98 and ≤ 10.04 V"),
        *(
            "min 9.98, max 10.04",
            ">=9.98 <=10.04",
            "9.98 V min, 10.04 V max",
            "9.98 ~ 10.04",
            "[9.98, 10.04] V",
            "9.98 ≤ x ≤ 10.04",
        ),
    ],
    ("10", "10.02"): ["+0.02/-0", "+0.02/0", "0/+0.02", "+0.02 -0.00", "-0/+20 mV"],
    ("9.98", "10"): ["+0/-0.02", "0/-0.02", "+0,-0.02", "0 -0.02", "+0.000/-0.020"],
    ("10.01", "10.02"): ["+0.02/+0.01"],
    ("0", "12"): ["0 to 12", "0-12 V", "0 - 12"],
    ("-12", "12"): ["-12 to +12 V"],
    (None, "12"): [
        "≤ 12",
        "<= 12 V",
        "<12000 mV",
        "max 12",
        "Max. 12 V",
        "12 V max",
        "12 max",
        "12 V or less",
    ],
    ("5", None): ["≥ 5", ">=5V", "> 5", "min 5", "min. 5 V", "5 V min", "5 minimum", "at least 5000 mV"],
    ("-5", None): ["≥ -5 V"],
}


@pytest.mark.parametrize(("text", "ends"), cases(LIMITS_AT_10_V))
def test_deviations_and_bounds(text, ends):
    assert limits(text) == tuple(None if end is None else Fraction(end) for end in ends)


@pytest.mark.parametrize(
    ("text", "point", "half_width"),
    [
        ("±0.5 °C", "212 °F", "0.9"),
        ("0.5 C", "212 °F", "0.9"),
        ("±0.5°", "212 °F", "0.5"),
        ("0.1 K", "-40 °C", "0.1"),
        ("1 %", "-40 °C", "0.4"),
        ("2 %RH", "50 %RH", "2"),
        ("2 % r.h.", "50 %", "2"),
        ("2 %", "50 %RH", "1"),
        ("1 %RH + 2 % of reading", "50 %RH", "2"),
        ("5 mΩ", "1 MΩ", "5e-9"),
        ("5 MΩ", "1 GΩ", "0.005"),
        ("0.002 mV/V", "2 mV/V", "0.002"),
        ("2 µm + 4 µm/m", "500 mm", "0.004"),
        ("(1.5 + L/300) µm", "600 mm", "0.0035"),
        ("±(1.5 + L/300) µm", "0.6 m", "0.0000035"),
        ("(0.05 + 0.5L) µm, L in m", "100 mm", "0.0001"),
        ("(3 + 2·L) µin (L in inches)", "4 in", "0.000011"),
        ("±(0.15 + 0.002|t|) °C", "-100 °C", "0.35"),
        ("±(0.15 + 0.002|t|) °C", "373.15 K", "0.35"),
        ("0.5 dB", "-10 dBm", "0.5"),
        ("10 dB", "1 mW", "9"),
        ('±1/64"', "1 in", "0.015625"),
        ("2 thou", "10 mm", "0.0508"),
        ("5 min", "3600 s", "300"),
        ("±3 arc min", "90 °", "0.05"),
        ("3 arcmin", "90 °", "0.05"),
        ("0.02 pH", "7 pH", "0.02"),
        ("0.1 psig", "15 psia", "0.1"),
        ("1 HRC", "60 HRC", "1"),
        ("4 ozf·in", "10 in-lb", "0.25"),
        ("0.5 in-lb", "10 in-lb", "0.5"),
        ("0.5 m s-1", "10 m/s", "0.5"),
    ],
)
def test_units_of_a_tolerance(text, point, half_width):
    nominal = Fraction(point.split()[0])
    assert limits(text, point) == (nominal - Fraction(half_width), nominal + Fraction(half_width))


def test_a_bound_converts_as_a_value_and_not_as_a_difference():
    assert limits("2 to 8 °C", "40 °F") == (Fraction("35.6"), Fraction("46.4"))


def test_a_bare_whole_number_is_in_the_unit_where_digits_cannot_be_meant():
    assert limits("1 % + 2", "100 kg") == limits("1 % + 2", "100 kg", resolution=Fraction(1)) == (97, 103)


def test_half_width_is_the_larger_side():
    assert parse_tolerance("+4/-6 Ω").half_width(nominal=Fraction(245), unit="Ω") == 6


@pytest.mark.parametrize(
    "text",
    [
        *("", " ", "OEM", "GRADE 0", "class A", "N/A", "±", "%", "nan", "inf", "0", "±0 %", "+0/-0", "1e999"),
        *("1,000", "1.2.3", "1 000", "1 1/2 in", "1½ in", "-0.5", "+0.5", "0.1/0.2", "4/2", "1/0", "0.5 % +"),
        *("10 ± 0.1", "10 V ± 1 %", "0.0035 % + 0.0005 %", "0.0035 + 0.0005", "1 % or 0.1 V", "0.1 % R"),
        *("10.1 to 9.9", "-0.1 to +0.2", "0.5 V typ", "0.5 % (k=2)", "(0.5 % + 2 mV) typical", "5 MOHM"),
        *(
            "≤ 0.1 % FS",
            "≤ 0.5 %",
            "2 mA",
            "5 min",
            "0.1 %/°C",
            "0.5 % - 2 digits",
            "(0.5 %",
            "±±1",
            "1 ± -2",
        ),
        *(
            "(1 + 2L) µm",
            "1 % whichever is greater",
            "1 % + 2 mV)",
            "9" * 300,
            "0.5 % + -2 mV",
            "9999 dB",
            "±(0.5 % + 2)",
            "1 % of max",
        ),
    ],
)
def test_text_that_is_unclear_or_does_not_fit_is_refused(text):
    with pytest.raises(InputError):
        limits(text, **SIZES)


@pytest.mark.parametrize(
    ("text", "missing"), [("1 % FS", "range"), ("1 % span", "span"), ("2 digits", "resolution")]
)
def test_a_missing_size_is_named(text, missing):
    with pytest.raises(InputError, match=f"no {missing} is given"):
        limits(text)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("3%FSD", "±3 % of range"),
        ("12 ppm + 20 uV", "±(12 ppm of reading + 20 µV)"),
        ("+4/-2 ohm", "+4 Ω / -2 Ω"),
        ("100 MOhm min", "reading ≥ 100 MΩ"),
        ("(1.5+L/300) um", "±(1.5 µm + 1 µm per 300 mm of reading)"),
        ("max(1%, 2 mV)", "±1 % of reading or ±2 mV, whichever is greater"),
    ],
)
def test_it_says_how_it_was_understood(text, words):
    assert parse_tolerance(text).understood_as == words


@pytest.mark.parametrize(
    "text",
    [
        *("Q[30 nm, 0.4e-6 L]", "Q[0.03 µm; 0.4 µm/m·L]", "Q[30 nm,0.4 ppm]", "±Q[30 nm, 0.4 × 10⁻⁶·L]"),
        *("Q[30, 0.4 L] nm, L in mm", "Q[0,03 µm; 0,4 L], L in m", "Q[30 nm, 0.4 nm·L] (L in mm)"),
        *("Q[30 nm, 40 nm]", "Q(0.00003, 0.00004)", "Q[0.3 ppm, 0.4 ppm]", "Q[30 nm, 24 nm, 0.32 ppm L]"),
    ],
)
def test_q_is_a_root_sum_of_squares(text):
    assert limits(text, "100 mm") == (Fraction("99.99995"), Fraction("100.00005"))


def test_q_says_how_it_was_understood():
    assert parse_tolerance("Q[20 nm, 0.5e-6 L]").understood_as == "±√((20 nm)² + (0.5 ppm of reading)²)"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Q[20 nm]", "two terms"),
        ("Q[20 nm, 0.5 L]", "its units"),
        ("Q[20, 0.5 L] nm", "what L is in"),
        ("Q[20 nm, 0.5 nm·L]", "what L is in"),
        ("Q[0, 0]", "above zero"),
    ],
)
def test_a_q_that_is_not_clear_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_tolerance(text)
