"""The admin pages for recalls, chains, exposures, uses, fitness and comparisons."""

import pytest

from core.services.jobs import run_pending
from tests.support.labs import METER, volts
from tests.support.pages import Visitor


@pytest.fixture
def visitor(manager):
    return Visitor(manager)


def test_a_recall_from_list_to_close(lab, visitor, viewer):
    check = lab.check(volts("10", "9.9998"))
    use = visitor.open("decisions/use/add/")
    use.send(instrument="CAL-1", reference="Lot 7", at="2025-10-01T08:00", reading="10", upper="10.0001")
    lab.certify("CAL-1", on="2025-12-01", points=[volts("10", "10.0003")], uncertainty="0.00001")
    recall = visitor.open("decisions/recall/").follow("Recall ")
    assert "2 Worse" in recall.text
    assert "+0.0003 V" in recall.follow("Details").text
    assert "Pick" not in Visitor(viewer).open(recall.url).text
    assert "Still without one: 2" in recall.follow("Close the recall").send(reason="Done").text
    [form], [item, _] = recall.content.xpath(".//form"), recall.content.xpath(".//input[@name='item']/@value")
    assert "Owner notified" in visitor.open(f"{form.action}?item={item}").send(kind="owner_notified").text
    recall.follow("Disposition for many").send(kind="product_held")
    recall.follow("Close the recall").send(reason="Done")
    assert lab.get("recalls/")["results"][0]["status"] == "closed"
    assert "Decided again in" in visitor.open(f"decisions/check/{check['id']}/change/").text
    [report] = recall.content.xpath(".//a[text()='Spreadsheet']/@href")
    assert visitor.client.get(report).content.startswith(b"PK")


def test_the_chain_is_drawn_and_a_withdrawal_breaks_it(lab, visitor):
    check = lab.check(volts("10", "10"))
    chain = visitor.open(f"calibration/instrument/{lab.instrument()['id']}/change/").follow("Draw its chain")
    assert all(
        text in chain.text for text in ("The chain is whole", "The SI", "Example Institute", "U = 0.00011 V")
    )
    assert "held no certificate on 2025-08-01" in visitor.open(f"{chain.path}?on=2025-08-01").text
    chain.follow("CAL-1").follow("Withdraw").send(reason="Forged")
    run_pending()
    page = visitor.open(f"decisions/check/{check['id']}/change/")
    assert "Flagged after it was decided" in page.text
    assert "was withdrawn: Forged" in page.follow("Draw its chain").text
    assert "Forged" in visitor.open("decisions/flag/").text


def test_an_exposure_and_the_fitness_that_follows(lab, visitor):
    lab.check(volts("10", "10"))
    form = visitor.open(f"calibration/instrument/{lab.instrument()['id']}/change/").follow(
        "Record an exposure"
    )
    assert list(form.send(conditions=[{"name": "temperature", "value": "hot"}]).errors) == ["conditions"]
    listed = form.send(conditions=[{"name": "temperature", "value": "60"}], at="2025-10-01T08:00")
    assert "Verification order" in listed.follow("outside its safety range").text
    assert "temperature: 60 °C" in visitor.open("calibration/exposure/?instrument__tag=DMM-1").text
    answer = visitor.open("fitness/").send(tag="DMM-1\nCAL-1\nNothing", at="2025-11-01T08:00")
    assert "1 of 3 fit" in answer.text
    assert "DMM-1 is out of service" in answer.text


@pytest.mark.parametrize(
    ("typed", "folded"),
    [({}, True), ({"value": "10 V"}, False), ({"conditions": [{"name": "humidity", "value": "40"}]}, False)],
)
def test_what_shaped_an_answer_is_not_folded_away(lab, visitor, typed, folded):
    answer = visitor.open("fitness/").send(tag="CAL-1", **typed)
    assert "of 1 fit" in answer.text
    assert bool(answer.content.xpath(".//details[summary='For a particular use']")) is folded


def test_two_checks_are_compared(lab, visitor):
    lab.add("DMM-2", METER)
    first, second = lab.check(volts("10", "10")), lab.check(volts("10", "10.0001"), tag="DMM-2")
    page = visitor.open(f"comparison/?first={first['id']}&second={second['id']}")
    assert "12.25" in page.text  # 100 µV over 2 × √2 × 10 µV/√12: only the two resolutions are left.
    assert list(visitor.open(f"comparison/?first={first['id']}&second=0").errors) == ["second"]
