"""The balance and pipette templates, each from nothing to a certificate."""

import math
import statistics

import pytest
from pytest import approx

from decisions.models import Decision
from formats.method_figures import figure_groups
from tests.support import weighing
from tests.support.pages import Visitor
from tests.support.templates import (
    Gauge,
    add_standard,
    criteria,
    digit,
    expanded,
    failed,
    limits,
    rectangular,
    row,
    uncertainty,
)

BALANCE = {
    "capacity": "220",
    "resolution": "0.1 mg",
    "tolerance": "5 mg",
    "loads": "0 50 100 150 220",
    "test_load": "100",
}
TESTS = {
    "Repeatability": [100.0004, 100.0006] * 5,
    "Eccentricity": [100.0005, 100.0004, 100.0005, 100.0008, 100.0005],
}
Z = 1.003170901


def indications(slope):
    return lambda nominal, step: TESTS.get(step.get("label")) or round(nominal * (1 + slope), 4)


def test_balance(lab):
    weighing.add_weights(lab)
    gauge = Gauge(lab, "balance", "W-1", **BALANCE)
    check = gauge.good(indications(5e-6))
    weights, mpe, s = 0.000124, 0.00038, 0.0001 * math.sqrt(10 / 9)
    buoyancy = rectangular(mpe / 4) + 220 * 1.5e-4 * math.sqrt(1.07e-4 + 1.33e-6 * 25)
    terms = (
        digit(0.0001),
        digit(0.0001),
        rectangular(220.0011 * 0.0003 / 200),
        weights / 2,
        rectangular(weights),
    )
    assert uncertainty(check, 4) == expanded(*terms, buoyancy, scatter=s, dof=9)
    assert float(check["figures"]["usp_minimum_weight"]) == approx(2000 * s)
    assert all(
        words in gauge.certificate(check) for words in ("Minimum weight", "Uncertainty in use", "cg-18")
    )
    assert failed(gauge.bad(indications(3e-5))) == [4]


@pytest.mark.parametrize("buoyancy", ["adjusted", "not_adjusted"])
def test_a_balance_needs_no_room(lab, buoyancy):
    gauge = Gauge(
        lab,
        "balance",
        capacity="6",
        unit="kg",
        resolution="1 g",
        tolerance="OIML III e = 2 g",
        buoyancy=buoyancy,
    )
    assert gauge.nominals == [0, 2, 3, 4, 6, 2, 2]
    assert gauge.procedure["parameters"]["buoyancy"] == {"method": buoyancy}


def test_the_default_loads_are_round_and_the_test_load_is_one_weight(lab):
    gauge = Gauge(lab, "balance", capacity="220", resolution="0.1 mg", tolerance="1 mg")
    assert gauge.nominals == [0, 50, 100, 150, 220, 100, 100]


def test_a_balance_that_is_out_in_one_corner_needs_adjusting_and_no_better_weights(lab):
    weighing.add_weights(lab)
    gauge = Gauge(lab, "balance", "W-1", **BALANCE | {"tolerance": "1 mg"})
    tests = {"Repeatability": [100, 100.0001] * 5, "Eccentricity": [100, 100.0015, 99.9999, 100, 100.0001]}
    check = gauge.bad(lambda nominal, step: tests.get(step.get("label")) or nominal)
    assert (check["action"], check["points"][4]["tur"] < 1) == ("adjust", True)
    assert "better standard" not in check["explanation"]


def test_a_small_failed_criterion_is_told_in_decimals(lab):
    weighing.add_weights(lab)
    gauge = Gauge(lab, "balance", "W-1", **BALANCE)
    scatter, off_centre = gauge.procedure["criteria"]
    lab.patch(
        f"procedures/{gauge.procedure['id']}/", {"criteria": [scatter | {"upper": "0.03 mg"}, off_centre]}
    )
    series = [100, 100.0001] * 5
    check = gauge.bad(lambda nominal, step: series if step.get("label") == "Repeatability" else nominal)
    assert "with 0.0000527 g" in check["explanation"]
    assert (
        figure_groups(Decision.objects.get(calibration_check=check["id"]).figures)[0][1][0].text
        == "0.0000527"
    )


def test_the_certificate_of_a_pipette_warns_of_weighings_below_the_minimum_weight(lab):
    weighing.add_balance(lab)
    lab.check(*weighing.balance_points(), **weighing.ON_WEIGHTS)
    gauge = Gauge(lab, "pipette", "BAL-1", volume="20")
    check = gauge.calibrate("SMALL", deliveries(spread=0.01), conditions=weighing.WATER)
    assert "below the minimum weight of BAL-1" in gauge.certificate(check)


def test_the_bench_names_each_load_that_no_weights_make(lab, manager):
    weighing.add_weights(lab)
    gauge = Gauge(lab, "balance", **BALANCE | {"loads": "0 55 220", "test_load": "110"})
    tag = lab.post("instruments/", {"tag": "BAL", "model": gauge.model["name"]})
    typed = {
        "standards": [lab.instrument("W-1")["id"]],
        "phase": "as_found",
        "procedure": gauge.procedure["id"],
        "points-label": ["", "", "", "Repeatability", "Eccentricity"],
        "points-nominal": ["0", "55", "220", "110", "110"],
        "points-readings": ["0", "55", "220", "110;110.0001", "110;110"],
    }
    answer = Visitor(manager).client.post(f"/admin/bench/{tag['id']}/preview/", typed).json()
    assert ["No members" in one for one in answer["rows"]] == [False, True, False, True, True]
    assert "Limits" in answer["rows"][2]
    assert "repeatability test" not in answer["notes"]


def deliveries(*, error=0.0, spread=0.2):
    return lambda nominal, step: [round(nominal / Z + error + side * spread, 2) for side in (-1, 1) * 5]


def test_pipette(lab):
    add_standard(lab, "BAL", "instrument", row("Mass", "g", "0", "20", "0.05 mg"))
    gauge = Gauge(lab, "pipette", "BAL", volume="1 mL")
    check = gauge.good(deliveries(), conditions=weighing.WATER)
    assert limits(check) == [(992, 1008), (492, 508), (92, 108)]
    scatter = Z * statistics.stdev([-0.2, 0.2] * 5)
    # Tables give water 997.885 kg/m³ at 21.5 °C, and 0.2226 kg/m³ less for each kelvin more.
    terms = (rectangular(0.05 * Z), rectangular(1000 * 0.2 * 0.2226 / 997.885), rectangular(1))
    assert uncertainty(check, 0) == approx(2 * math.hypot(*terms, scatter / math.sqrt(10)), rel=1e-3)
    assert criteria(check)["Random error at 100 µL"] == (approx(scatter), "pass")
    assert all(
        words in gauge.certificate(check) for words in ("Systematic error", "Random error", "ISO 8655-6")
    )
    assert failed(gauge.bad(deliveries(error=9), conditions=weighing.WATER)) == [0, 1, 2]
    scattering = gauge.bad(deliveries(spread=3), "SCATTERS", conditions=weighing.WATER)
    assert criteria(scattering)["Random error at 1000 µL"][1] == "fail"


def test_each_channel_of_a_pipette_has_its_own_points(lab):
    add_standard(lab, "BAL", "instrument", row("Mass", "g", "0", "20", "0.05 mg"))
    gauge = Gauge(
        lab, "pipette", "BAL", volume="200", kind="multichannel", channels="1 8", variable=False, random="1"
    )
    check = gauge.good(deliveries(), conditions=weighing.WATER)
    assert limits(check) == [(196.8, 203.2)] * 2
    assert [(one["label"], one["upper"]) for one in check["criteria"]] == [
        (f"Random error at 200 µL (channel {number})", "1") for number in (1, 8)
    ]


def test_a_pipette_s_default_limit_is_in_words(lab):
    add_standard(lab, "BAL", "instrument", row("Mass", "g", "0", "20", "0.05 mg"))
    gauge = Gauge(lab, "pipette", "BAL", volume="1000", kind="positive_displacement", variable=False)
    assert gauge.model["diagram"][0]["tolerance"] == "ISO 8655 positive displacement"
    assert limits(gauge.good(deliveries(), conditions=weighing.WATER)) == [(988, 1012)]
