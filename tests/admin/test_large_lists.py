"""What keeps the admin quick in a large lab must not change what it shows."""

import pytest

from calibration.models import DeviceModel, Instrument, Location
from core.admin import lists
from core.roles import Role
from core.services.access import ensure_user
from tests.support.pages import Visitor

INSTRUMENTS = "calibration/instrument/"


@pytest.fixture
def reader(db):
    return Visitor(ensure_user(name="reader", role=Role.VIEWER))


@pytest.fixture
def fleet(db):
    gauge, meter = (DeviceModel.objects.create(name=name) for name in ("Ring gauge", "Meter"))
    cellar = Location.objects.create(name="Cellar")
    Instrument.objects.bulk_create(
        Instrument(tag=f"T-{n:03d}", model=meter if n % 10 else gauge, location=cellar if n < 25 else None)
        for n in range(170)
    )


def test_a_list_stops_counting_but_reaches_its_last_page(reader, fleet, monkeypatch):
    monkeypatch.setattr(lists, "COUNTED", 60)
    assert "More than 60 instruments" in reader.open(INSTRUMENTS).source
    assert "More than 110 instruments" in reader.open(f"{INSTRUMENTS}?p=2").source
    last = reader.open(f"{INSTRUMENTS}?p=4")
    assert "170 instruments" in last.source and "More than" not in last.source
    assert "T-169" in last.text and "T-149" not in last.text


@pytest.mark.parametrize("few", [2, 1000])
@pytest.mark.parametrize(
    ("text", "count"), [("GAUGE", 17), ("gauge cellar", 3), ('"ring gauge" t-16', 1), ('"gauge ring"', 0)]
)
def test_each_word_of_a_search_may_be_in_another_field(reader, fleet, monkeypatch, few, text, count):
    monkeypatch.setattr(lists, "_FEW", few)
    assert reader.client.get(f"/admin/{INSTRUMENTS}", {"q": text}).context_data["cl"].result_count == count


def test_models_count_their_instruments(reader, fleet):
    DeviceModel.objects.create(name="Unused")
    listed = reader.client.get("/admin/calibration/devicemodel/").context_data["cl"].result_list
    assert {model.name: model.count for model in listed} == {"Meter": 153, "Ring gauge": 17, "Unused": 0}
