"""A Pt100 whose own R0 is 100.02 Ω, A 3.91e-3 and B −5.8e-7. Its resistances are worked out."""

import pytest

from tests.support.labs import volts
from tests.support.pages import Visitor
from tests.support.procedure_models import PT100, lines, read

ROW = {"function": "Temperature", "unit": "°C", "from": "-50", "to": "300", "tolerance": "IEC 60751 class A"}
CURVE = {"function": "Temperature", "unit": "°C", "reading_unit": "Ω", "kind": "platinum"}
PROBE = {"name": "Probe", "interval": "12 months", "diagram": [ROW], "curves": [CURVE]}
OHMS = {"0": "100.02", "50": "119.428881", "100": "138.547704", "200": "175.915176"}
ADOPT = {"adopt": "curve", "kind": "platinum", "reason": "Its own coefficients"}


def checked(lab, ohms=OHMS, **more):
    points = [read(reading, nominal=t, uncertainty="0.02") for t, reading in ohms.items()]
    return lab.check(*points, tag="PRT", standards=[], rule="simple", **more)


@pytest.mark.parametrize("model", [PROBE, PT100], ids=["platinum", "polynomial"])
def test_the_fit_is_the_sensors_own_whatever_curve_it_was_read_through(lab, model):
    lab.add("PRT", model)
    [fit] = lab.get(f"checks/{checked(lab)['id']}/fit/", kind="platinum")["results"]
    assert list(map(float, fit["coefficients"])) == pytest.approx(
        [100.02, 3.91e-3, -5.8e-7, -4.183e-12], 1e-5, 0
    )
    assert (fit["dof"], len(fit["warnings"])) == (1, 2 if model is PROBE else 0)


def test_an_adopted_fit_converts_in_place_of_the_old_curve_and_its_corrections(lab):
    lab.add("PRT", PROBE)
    check = checked(lab)
    assert (check["points"][0]["upper"], round(float(check["points"][0]["error"]), 4)) == ("0.15", 0.0512)
    lab.post(f"checks/{check['id']}/adopt/", {"reason": "Stable errors"})
    version = lab.post(f"checks/{check['id']}/adopt/", ADOPT)
    assert (version["corrections"], [curve["r0"] for curve in version["curves"]]) == ([], ["100.02"])
    assert "another curve" in lab.refused(f"checks/{check['id']}/adopt/", {"reason": "Twice"}, 409)["message"]
    again = checked(lab, on="2025-10-01")
    assert [float(point["error"]) for point in again["points"]] == pytest.approx([0] * 4, abs=1e-6)
    assert len(lab.post(f"checks/{again['id']}/adopt/", ADOPT)["curves"]) == 1


def test_the_adopted_curve_has_the_ohmmeters_correction_and_the_checks_uncertainty(lab):
    """The ohmmeter reads 0.01 Ω high. At 100 °C its u of 0.003 Ω is 0.0079 K, beside the bath's 0.01 K."""
    ohms = {"function": "Resistance", "unit": "Ω"}
    lab.add("PRT", PROBE)
    lab.add("BATH", {"name": "Bath", "kind": "calibrator", "diagram": [ROW | {"tolerance": "0.02", "k": 2}]})
    row = ohms | {"from": "0", "to": "400", "tolerance": "0.05", "stability": "0.000001"}
    meter = lab.add("OHM", {"name": "Ohmmeter", "diagram": [row]})
    lab.certify("BATH")
    lab.certify("OHM")
    known = [ohms | {"at": at, "correction": "-0.01", "standard_uncertainty": "0.003"} for at in ("0", "400")]
    lab.post(f"instruments/{meter['id']}/diagram/", {"corrections": known, "reason": "Certificate"})
    points = [read(f"{float(reading) + 0.01:.6f}", nominal=t) for t, reading in OHMS.items()]
    check = lab.check(*points, tag="PRT", standards=["BATH", "OHM"], rule="simple")
    lab.post(f"checks/{check['id']}/adopt/", ADOPT)
    found = lab.post("measure/", {"instrument": "PRT", "reading": "138.547704", "at": "2025-10-01T09:00:00Z"})
    assert float(found["value"]) == pytest.approx(100, abs=1e-6)
    assert lines(found)["PRT assigned value"] == pytest.approx((0.01**2 + 0.0079**2) ** 0.5, rel=0.01)


def test_what_is_no_platinum_sensor_or_too_little_of_one_is_refused(lab):
    lab.add("PRT", PROBE)
    for check, more, cause in [
        (lab.check(volts("1", "1.00001")), {}, "check it in ohms"),
        (checked(lab, {"0": "100.02", "100": "138.55"}), {}, "at least 3 different temperatures"),
        (checked(lab, on="2025-09-02"), {"degree": 3}, "for a polynomial"),
    ]:
        assert cause in lab.refused(f"checks/{check['id']}/adopt/", ADOPT | more)["message"]


def test_the_admin_shows_the_fit_and_adopts_it(lab, manager):
    lab.add("PRT", PROBE)
    visitor = Visitor(manager)
    preview = visitor.open(f"decisions/check/{checked(lab)['id']}/change/").follow("Fit R0, A and B")
    assert "100.02 Ω" in preview.text and "3.910000e-03" in preview.text
    assert "Fitted to a check" in visitor.client.post(preview.url, {"reason": "Own"}, follow=True).text
