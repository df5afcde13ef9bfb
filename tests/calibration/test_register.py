import pytest

from calibration.models import DeviceModel, Instrument
from tests.support.labs import METER, METER_ROW


def meter(**change):
    return METER | {"name": "Another meter"} | change


def with_row(**change):
    return meter(diagram=[METER_ROW | change])


@pytest.mark.parametrize(
    ("model", "field"),
    [
        (meter(safety={"temperature": ["-50", "55"]}), "safety.temperature"),
        (meter(safety={"temperature": ["20", "55"]}), "diagram.0.usage.temperature"),
        (meter(safety={"temperature": ["32", "80 °F"]}), "diagram.0.usage.temperature"),
        (meter(safety={}, storage={"Temperature": ["20", None]}), "diagram.0.usage.temperature"),
        (meter(storage={"temperature": ["70", "-40"]}), "storage.temperature"),
        (meter(measurand_safety={"DCV": ["-10", "10"]}), "measurand_safety.DCV"),
        (meter(measurand_safety={"ACV": ["0", "750"]}), "measurand_safety.ACV"),
        (meter(interval="now and then"), "interval"),
        (meter(interval="12"), "interval"),
        (with_row(unit="Vlot"), "diagram.0.unit"),
        (with_row(to="-13"), "diagram.0.from"),
        (with_row(range=None), "diagram.0.tolerance"),
        (with_row(tolerance="5 mA"), "diagram.0.tolerance"),
        (with_row(level="99"), "diagram.0.level"),
        (with_row(within="soon"), "diagram.0.within"),
        (meter(name=METER["name"]), "name"),
    ],
)
def test_a_bad_model_is_refused_whole(lab, model, field):
    assert field in lab.refused("models/", model)["fields"]
    assert DeviceModel.objects.count() == 2


def test_only_other_rows_make_a_new_version(lab):
    model = lab.post("models/", meter())
    path = f"models/{model['id']}/"
    assert lab.patch(path, {"diagram": model["diagram"], "manufacturer": "Maker"})["diagram_version"] == 1
    assert lab.patch(path, {"diagram": [METER_ROW | {"tolerance": "1 mV"}]})["diagram_version"] == 2
    kept = lab.get("diagrams/", model="Another meter", version=1)["results"]
    assert kept[0]["rows"] == [METER_ROW]


def test_a_material_measure_is_not_adjustable_unless_it_says_so(lab):
    assert not lab.post("models/", {"name": "Block", "kind": "material_measure"})["adjustable"]


def test_a_changed_interval_moves_the_due_date_and_is_logged(lab):
    lab.certify("DMM-1", on="2025-01-31")
    [model] = lab.get("models/", name=METER["name"])["results"]
    path = f"instruments/{lab.instrument()['id']}/"
    lab.patch(f"models/{model['id']}/", {"interval": "1 month"})
    assert lab.standing()[1] == "2025-02-28"
    assert lab.patch(path, {"interval": "6 weeks"})["due_on"] == "2025-03-14"
    assert lab.patch(path, {"interval": "0"})["due_on"] is None
    new, old = Instrument.objects.get(tag="DMM-1").history.all()[:2]
    assert (str(old.due_on), new.due_on, new.history_user.username) == ("2025-03-14", None, "manager")
    assert new.history_change_reason == "The interval changed from 6 weeks to none."


def test_status_cannot_be_written(lab):
    error = lab.patch(f"instruments/{lab.instrument()['id']}/", {"status": "in_service"}, expect=[400])[
        "error"
    ]
    assert "status" in error["fields"]


def test_a_reinstated_instrument_needs_a_new_check(lab):
    path = f"instruments/{lab.instrument('CAL-1')['id']}"
    assert lab.post(f"{path}/retire/", {"reason": "Sold"})["status"] == "retired"
    assert lab.post(f"{path}/reinstate/", {"reason": "The wrong one"})["status"] == "out_of_service"
    assert list(lab.orders("CAL-1")) == ["verification"]


def test_a_shipped_rule_keeps_its_method_and_a_bad_rule_is_refused(lab):
    [rule] = lab.get("rules/", name="z540.3")["results"]
    assert (
        "method" in lab.patch(f"rules/{rule['id']}/", {"method": "simple"}, expect=[400])["error"]["fields"]
    )
    assert lab.refused("rules/", {"name": "odd", "method": "target_pfa", "parameters": {"target": 2}})[
        "fields"
    ]
    assert len(lab.get("rules/")["results"]) == 6
