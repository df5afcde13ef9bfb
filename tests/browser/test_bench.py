"""The bench page's script, on the gauges of a factory."""

import pytest

from tests.support.bench_gauges import add_gauges

expect = pytest.importorskip("playwright.sync_api").expect


@pytest.fixture
def bench(sign_in, empty_lab):
    def post(path, body):
        answer = empty_lab.api("POST", path, body)
        assert answer.status in (200, 201), answer.content

    post("laboratories/", {"name": "Example Institute", "kind": "national_institute"})
    add_gauges(post)
    page = sign_in("technician")

    def open_for(tag, *standards):
        page.goto(f"{empty_lab.url}/admin/bench/?instrument={tag}")
        for standard in standards:
            page.get_by_label(f"{standard} ·").check()
        return page

    return open_for


def cells(page, name):
    return page.locator(f"[name={name}]")


def type_down(page, text):
    cells(page, "points-readings").first.focus()
    page.keyboard.type(text)


def submit(page):
    with page.expect_navigation():
        page.get_by_role("button", name="Submit for a decision").dblclick()


def test_a_caliper_is_checked_on_the_stacks_shown_through_a_refusal_and_a_reload(bench, empty_lab):
    page = bench("CALIPER", "BLOCKS")
    stacks = cells(page, "points-members")
    expect(stacks.nth(1)).to_have_value("40 mm + 1.3 mm")
    expect(stacks.nth(1)).to_be_visible()
    cells(page, "points-nominal").last.fill("130")
    expect(stacks.last).to_have_value("100 mm + 30 mm")
    stacks.nth(1).fill("30 mm + 10 mm + 1.3 mm")
    type_down(page, "0\n41.31\n130,0,2")
    expect(page.locator(".t-live")).to_contain_text(["✓ In", "✓ In", "Cannot be judged"])
    submit(page)
    expect(page.get_by_role("alert")).to_contain_text("Row 3, Readings")
    cells(page, "points-readings").last.fill("130.02")
    cells(page, "inspections-result").select_option("pass")
    page.reload()
    expect(cells(page, "points-readings").last).to_have_value("130.02")
    expect(page.locator("#bench-notes")).to_contain_text("0.02 mm")
    submit(page)
    expect(page.locator("#content")).to_contain_text("CALIPER passed")
    [check] = empty_lab.api("GET", "checks/").json()["results"]
    used = [[member["member"] for member in point["members"]] for point in check["points"]]
    assert used == [[], ["30 mm", "10 mm", "1.3 mm"], ["100 mm", "30 mm"]]
    assert "members_assumed" not in [one["code"] for one in check["warnings"]]
    assert check["inspections"][0]["result"] == "pass"


def test_no_verdict_outlives_its_grounds_and_criteria_follow_their_rows(bench):
    page = bench("WRENCH", "TESTER")
    type_down(page, "\n60; 61\n104.6; 102.6")
    expect(page.locator(".t-live").last).to_contain_text("104.6 ✕ Out 102.6 ✓ In")
    page.get_by_text("Criteria of this check").click()
    cells(page, "criteria-label").fill("Scatter")
    cells(page, "criteria-statistic").select_option("range")
    cells(page, "criteria-points").fill("3")
    page.get_by_role("button", name="Remove the unread points").click()
    expect(cells(page, "criteria-points")).to_have_value("2")
    expect(page.locator("#bench-notes")).to_contain_text("2 N·m")
    verdicts = page.get_by_label("TESTER ·").evaluate(
        "box => (box.click(), document.querySelectorAll('[data-verdict]').length)"
    )
    assert verdicts == 0
