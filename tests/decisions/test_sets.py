"""Sets of weights, blocks and pins: as standards, and with a member withdrawn."""

import math

import pytest

from tests.support.gauges import (
    BLOCKS,
    CALIPER,
    LENGTH_MACHINE,
    add_standard,
    at,
    measure,
    model,
    row,
    warning,
)
from tests.support.labs import codes

approx = pytest.approx
ROOT_3 = math.sqrt(3)
BALANCE = model("Balance", row("Mass", "g", "0", "220", tolerance="0.005"))


def names(point):
    return sorted(one["member"] for one in point["members"])


@pytest.fixture
def caliper(lab):
    lab.add("C", CALIPER)
    return lambda *points: lab.check_body(*points, tag="C", standards=["GB"])


def test_a_caliper_is_checked_at_zero_and_on_the_fewest_blocks(lab, caliper):
    add_standard(lab, "GB", BLOCKS | {"wringing": "0.05 µm"})
    check = lab.check(at("0", "0.00"), at("41.3", "41.31"), tag="C", standards=["GB"])
    zero, stack = check["points"]
    assert (names(zero), names(stack), stack["error"]) == ([], ["1.3 mm", "40 mm"], "0.01")
    resolution = 0.01 / math.sqrt(12)
    assert float(zero["standard_uncertainty"]) == approx(resolution)
    assert float(stack["standard_uncertainty"]) == approx(
        math.hypot(resolution, 0.0012 / ROOT_3, 0.00005 / ROOT_3)
    )
    assert "40 mm" in warning(check, "members_assumed")


def weights(lab, tag, **values):
    rows = [row("Mass", "g", size, tolerance="0.3 mg") for size in values]
    points = [at(size, value, uncertainty="0.06 mg") for size, value in values.items()]
    add_standard(lab, tag, measure(f"Weights {tag}", *rows), points=points)


@pytest.mark.parametrize("one_set", [True, False])
def test_values_add_and_uncertainties_add_linearly_within_one_set(lab, one_set):
    if one_set:
        weights(lab, "A", **{"100": "100.00012", "50": "49.99995"})
        members, standards = ["100 g", "50 g"], ["A"]
    else:
        weights(lab, "A", **{"100": "100.00012"})
        weights(lab, "B", **{"50": "49.99995"})
        members, standards = (
            [{"standard": "A", "member": "100 g"}, {"standard": "B", "member": "50 g"}],
            ["A", "B"],
        )
    lab.add("BAL", BALANCE)
    [alone] = lab.check(at("100", "100"), tag="BAL", standards=["A"])["points"]
    check = lab.check(at("150", "150.0009", members=members), tag="BAL", standards=standards)
    [point] = check["points"]
    assert [one["value"] for one in point["members"]] == ["100.00012", "49.99995"]
    assert (point["nominal"], point["error"]) == ("150.00007", "0.00083")
    factor = 2 if one_set else math.sqrt(2)
    assert float(point["standard_uncertainty"]) == approx(factor * float(alone["standard_uncertainty"]))
    assert "members_assumed" not in codes(check["warnings"])


@pytest.mark.parametrize(
    ("point", "field", "cause"),
    [
        (at("20", "20", members=["10 mm", "10 mm"]), "points.0.members.1", "10 mm of GB is used twice"),
        (at("31", "31", members=["10 mm", "20 mm"]), "points.0.members", "make 30 mm, not 31 mm"),
        (at("7", "7", members=["7 mm"]), "points.0.members.0", "has a member '7 mm'"),
        (at("50", "50", members=["50 mm"]), "points.0.members.0", "Dropped"),
        (at("41.4", "41.4"), None, "No members of GB make 41.4 mm"),
    ],
)
def test_a_stack_that_cannot_be_is_refused_with_the_cause(lab, caliper, point, field, cause):
    add_standard(lab, "GB", BLOCKS)
    withdrawal = {"member": "50 mm", "reason": "Dropped", "since": "2025-08-01T00:00:00Z"}
    lab.post(f"instruments/{lab.instrument('GB')['id']}/members/withdraw/", withdrawal)
    error = lab.refused("checks/", caliper(point))
    assert cause in error["message"]
    assert field is None or list(error["fields"]) == [field]
    assert len(lab.check(at("50", "50"), tag="C", standards=["GB"])["points"][0]["members"]) == 2


SIZES = [f"{1 + step / 100:.2f}" for step in range(50)]


def test_one_worn_pin_is_withdrawn_and_the_rest_stay_in_service(lab):
    add_standard(lab, "ULM", LENGTH_MACHINE)
    pins = measure(
        "Pins",
        *(row("Length", "mm", size, tolerance="2 µm") for size in SIZES),
        limits_on="marked",
        interval="50 years",
    )
    members = f"instruments/{lab.add('PINS', pins)['id']}/members/"
    points = [at(size, "1.065" if size == "1.07" else size) for size in SIZES]
    assert lab.check(*points, tag="PINS", standards=["ULM"])["action"] == "review"
    lab.step("review", "withdraw", tag="PINS")
    assert lab.standing("PINS") == ("in_service", "2075-09-01")
    assert [one["member"] for one in lab.get(members)["results"] if one["state"] == "withdrawn"] == [
        "1.07 mm"
    ]

    def fit(value):
        use = {"tags": ["PINS"], "value": value}
        return lab.post("fitness/", use)["results"][0]["fit"]

    assert (fit("1.06"), fit("1.07")) == (True, False)
    assert lab.check(at("1.07", "1.07"), tag="PINS", standards=["ULM"], on="2025-09-20")["released"]
    assert fit("1.07")


def test_of_equal_members_the_one_that_is_called_by_its_value_is_taken_first(lab, caliper):
    twin = row("Length", "mm", "10", tolerance="0.6 µm", member="10 B")
    add_standard(lab, "GB", BLOCKS | {"diagram": [twin, *BLOCKS["diagram"][:2]]})
    check = lab.check(at("11.3", "11.3"), at("21.3", "21.3"), tag="C", standards=["GB"])
    assert [names(one) for one in check["points"]] == [["1.3 mm", "10 mm"], ["1.3 mm", "10 B", "10 mm"]]
