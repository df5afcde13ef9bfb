"""A set's members: listed, withdrawn, taken back, and asked about in fitness and Measure."""

import math

import pytest
from django.utils import timezone

from tests.support.gauge_sets import BLOCKS, PINS, check_pins, in_service_today
from tests.support.labs import codes
from tests.support.pages import Visitor

RECTANGULAR = math.sqrt(3)


@pytest.fixture
def blocks(lab):
    return in_service_today(lab, "GB", BLOCKS)["id"]


@pytest.fixture
def pins(lab):
    return lab.add("PINS-1", PINS)["id"]


def withdraw(lab, id, member, **more):
    return lab.post(f"instruments/{id}/members/withdraw/", {"member": member, "reason": "Lost", **more})


def fitness(lab, **query):
    return lab.get("fitness/", tag="GB", **query)["results"][0]


def test_a_set_is_in_limited_service_everywhere_until_the_withdrawal_is_taken_back(lab, blocks, manager):
    visitor = Visitor(manager)
    form = visitor.find("GB").follow("40 mm").follow("Withdraw")
    assert "reason" in form.send(reason=" ").errors
    page = form.send(reason="Dropped")
    assert "Fit for use, in limited service" in page.text
    assert "Members: 5, with 1 withdrawn" in page.text
    assert "already withdrawn" in form.send(reason="Dropped").text
    for url in ("calibration/instrument/", "calibration/instrument/?needs=limited", "find/?q=lock"):
        assert "GB Blocks" in (text := visitor.open(url).text)
        assert "! Limited service" in text
    assert "Fit, in limited service" in visitor.open("fitness/").send(tag="GB").text
    assert [one["tag"] for one in lab.get("instruments/", limited_service="true")["results"]] == ["GB"]
    assert (lab.instrument("GB")["limited_service"], lab.instrument()["limited_service"]) == (True, False)
    meanwhile = timezone.now().isoformat()

    form = page.follow("40 mm").follow("Take the withdrawal back")
    assert "in limited service" not in form.send(reason="It was another set").text
    assert "is not withdrawn" in form.send(reason="It was another set").text
    assert "Taken back by manager: It was another set" in page.follow("40 mm").text
    assert not lab.instrument("GB")["limited_service"]
    assert fitness(lab, at=meanwhile)["warnings"] == []


def test_only_a_manager_withdraws_and_takes_back(lab, blocks, technician, api_as):
    page = Visitor(technician).find("GB").follow("40 mm")
    assert "Withdraw" not in page.tools
    for step in ("withdraw", "take-back"):
        assert Visitor(technician).open(f"members/{blocks}/{step}/?member=40").status == 403
        path = f"/api/v1/instruments/{blocks}/members/{step}/"
        assert api_as(technician).post(path, {"member": "40", "reason": "x"}).status_code == 403
        refused = lab.refused(path.removeprefix("/api/v1/"), {"member": "41", "reason": "x"})
        assert refused["fields"] == {"member": ["GB has no member “41”."]}
    assert page.client.get(f"/admin/members/{blocks}/?member=41").status_code == 404


def test_each_member_has_its_own_value_and_history(lab, pins, manager):
    check_pins(lab, "2025-01-10", a="2.0005", b="1.9992")
    check_pins(lab, "2025-09-10", a="2.0004", b="1.9988")
    page = Visitor(manager).open(f"members/{pins}/?member=B")
    assert "(1.99880 ± 0.00020) mm" in page.text
    assert page.text.index("1.9988 mm -0.0012 mm") < page.text.index("1.9992 mm -0.0008 mm")
    assert "2.0004" not in page.text
    assert page.follow("Control charts").text.count("Drift at") == 1


def test_a_member_that_failed_is_not_taken_back_until_that_result_is_voided(lab, pins):
    check_pins(lab, "2025-01-10")
    failed = check_pins(lab, "2025-09-10", b="1.99")
    lab.step("review", "withdraw", tag="PINS-1")
    path, body = f"instruments/{pins}/members/take-back/", {"member": "B", "reason": "It looks fine"}
    assert f"failed in check {failed['id']}" in lab.refused(path, body, status=409)["message"]
    withdraw(lab, pins, "A")
    states = [one["state"] for one in lab.post(path, body | {"member": "A"})["results"]]
    assert states == ["in_use", "in_use", "withdrawn"]
    lab.post(f"checks/{failed['id']}/void/", {"reason": "Another set"})
    assert {one["state"] for one in lab.post(path, body)["results"]} == {"in_use"}


def test_measure_gives_a_stack_and_never_a_withdrawn_member(lab, blocks):
    def measured(reading, **more):
        return lab.post("measure/", {"instrument": "GB", "reading": reading, **more})

    stack = measured("41.3")
    assert (stack["members"], stack["band"]) == (["40 mm", "1.3 mm"], "0.0006")
    assert float(stack["standard_uncertainty"]) == pytest.approx(0.0006 / RECTANGULAR)
    assert measured("20")["warnings"] == []
    assert measured("20", members=["10", "10 B"])["band"] == "0.0009"
    withdraw(lab, blocks, "10 mm")
    twin = measured("10")
    assert (twin["members"], twin["band"]) == (["10 B"], "0.0006")
    assert codes(twin["warnings"]) == ["members_assumed", "limited"]
    named = {"instrument": "GB", "reading": "10", "members": ["10 mm"]}
    assert "is withdrawn: Lost" in str(lab.refused("measure/", named))
    withdraw(lab, blocks, "1.3")
    assert codes(measured("1.3")["reasons"]) == ["member_withdrawn"]
    assert (measured("41.3")["value"], codes(measured("41.3")["warnings"])) == (None, ["limited"])


def test_fitness_is_that_of_the_members_in_use(lab, blocks):
    accuracy = fitness(lab, value="41.3", tolerance="0.02")["accuracy"]
    assert accuracy["tur"] == pytest.approx(0.02 / (2 * 0.0006 / RECTANGULAR))
    assert fitness(lab, value="10", tolerance="0.002")["fit"]
    withdraw(lab, blocks, "10 mm")
    assert codes(fitness(lab, value="10", tolerance="0.002")["reasons"]) == ["not_accurate_enough"]
    withdraw(lab, blocks, "40")
    assert fitness(lab, value="40")["fit"] is False
    assert (fitness(lab)["fit"], codes(fitness(lab)["warnings"])) == (True, ["limited"])
