"""A balance and then a pipette on it, from their templates through the bench page."""

from datetime import UTC, datetime, timedelta

import pytest

from tests.support import weighing

expect = pytest.importorskip("playwright.sync_api").expect


def test_a_balance_and_a_pipette_are_calibrated_at_the_bench(sign_in, empty_lab):
    def post(path, body):
        answer = empty_lab.api("POST", path, body)
        assert answer.status in (200, 201), answer.content

    def calibrate(tag, standard, series, conditions):
        page.goto(f"{empty_lab.url}/admin/bench/?instrument={tag}")
        page.get_by_label(f"{standard} ·").check()
        names, values = page.locator("[name=conditions-name]"), page.locator("[name=conditions-value]")
        for name, value in zip(names.all(), values.all(), strict=True):
            value.fill(conditions.get(name.input_value(), ""))
        for cell, readings in zip(page.locator("[name=points-readings]").all(), series, strict=False):
            cell.fill("; ".join(readings))
        page.locator("[name=inspections-result]").first.select_option("pass")
        expect(page.locator(".t-live")).to_contain_text(["✓ In"] * len(series))
        with page.expect_navigation():
            page.get_by_role("button", name="Submit for a decision").click()
        expect(page.locator("#content")).to_contain_text(f"{tag} passed")

    post("laboratories/", {"name": "Example Institute", "kind": "national_institute"})
    post("models/", weighing.WEIGHT_SET)
    post("instruments/", {"tag": "W-1", "model": weighing.WEIGHT_SET["name"]})
    issue = {"instrument": "W-1", "number": "N-1", "laboratory": "Example Institute"}
    day = str(datetime.now(UTC).date() - timedelta(days=9))
    post("certificates/", issue | {"calibrated_on": day, "points": weighing.weights_certificate()})
    balance = {"capacity": "220", "resolution": "0.1 mg", "tolerance": "5 mg", "test_load": "100"}
    balance |= {"loads": " ".join(weighing.LOADS), "weighings": "5"}
    post("templates/balance/apply/", {"name": "Balance", "tag": "BAL-1", "answers": balance})
    post("templates/pipette/apply/", {"name": "Pipette", "tag": "PIP-1", "answers": {"volume": "1000"}})
    page = sign_in("technician")

    series = [point["readings"] for point in weighing.balance_points()]
    calibrate("BAL-1", "W-1", series, {"temperature": "21", "humidity": "50"})
    expect(page.locator("#content")).to_contain_text("Minimum weight")
    page.goto(f"{empty_lab.url}/admin/measure/?instrument=BAL-1&reading=0.02")
    page.get_by_role("button", name="Give the value").click()
    expect(page.locator("#content")).to_contain_text("0.02 g is below the minimum weight of BAL-1")

    middle = [f"{float(one) - 498.4:.1f}" for one in weighing.STEADY]
    calibrate(
        "PIP-1", "BAL-1", [weighing.STEADY, middle, weighing.SMALL], weighing.WATER | {"temperature": "21"}
    )
    expect(page.locator("#content")).to_contain_text("1.00317")


def test_a_template_is_imported_without_a_script_error(sign_in, empty_lab):
    page = sign_in("manager")
    written = page.request.get(f"{empty_lab.url}/admin/templates/balance/export/").body()
    page.goto(f"{empty_lab.url}/admin/templates/import/")
    page.locator("input[type=file]").set_input_files(
        {"name": "a.toml", "mimeType": "text/plain", "buffer": written}
    )
    page.get_by_role("button", name="Import").click()
    expect(page.locator("body")).to_contain_text("is already there")
