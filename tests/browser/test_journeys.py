"""A new lab's first weeks, walked in a browser."""

import re
from datetime import UTC, datetime, timedelta

import pytest

from tests.support.servers import wait_for

expect = pytest.importorskip("playwright.sync_api").expect

PASTE = """(cell, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    cell.dispatchEvent(new ClipboardEvent("paste", {clipboardData, bubbles: true, cancelable: true}));
}"""


def content(page):
    return page.locator("#content")


def click(page, name):
    with page.expect_navigation():
        content(page).locator("a, button").filter(has_text=name).first.click()


def fill(page, **values):
    for name, value in values.items():
        page.locator(f"#content [name={name}]").fill(value)


def today(page):
    with page.expect_navigation():
        page.locator("h1").get_by_text("Today").click()


def scan(page, text):
    """As a scanner does it: into no field, and with Enter."""
    with page.expect_navigation():
        page.keyboard.type(text, delay=20)
        page.keyboard.press("Enter")


def add_equipment(page, *, name, kind, tag, row):
    page.goto(page.url.partition("/admin/")[0] + "/admin/calibration/devicemodel/")
    with page.expect_navigation():
        page.get_by_role("link", name="Add model").first.click()
    click(page, "Something else")
    fill(page, name=name, interval="12 months")
    page.get_by_label("Kind").select_option(kind)
    page.locator("[name=diagram-function]").evaluate(PASTE, row)
    click(page, "Save")
    click(page, "Add an instrument")
    fill(page, tag=tag)
    click(page, "Save")
    expect(content(page)).to_contain_text("Not fit for use")


def set_up(page):
    expect(content(page)).to_contain_text("1. Describe your equipment")
    add_equipment(page, name="Calibrator", kind="calibrator", tag="CAL-1", row="DCV\tV\t-33\t33\t20 µV\n")
    add_equipment(page, name="Meter", kind="instrument", tag="DMM-1", row="DCV\tV\t-10\t10\t1 mV\n")
    today(page)
    click(page, "Add the laboratory")
    fill(page, name="Institute")
    page.get_by_label("Kind").select_option("national_institute")
    click(page, "Save")
    today(page)
    click(page, "Enter the certificate")
    day = datetime.now(UTC).date() - timedelta(days=10)
    fill(page, instrument="CAL-1", laboratory="Institute", number="N-1", calibrated_on=day.isoformat())
    click(page, "Save")


def first_certificate(page):
    scan(page, "DMM-1")
    click(page, "Enter a check")
    page.get_by_label("CAL-1").check()
    readings, live = page.locator("[name=points-readings]"), page.locator(".t-live")
    expect(live.last).to_contain_text("Limits 9.999 to 10.001 V")
    readings.first.focus()
    page.keyboard.type("-10.0002\n1.0011\nten\n10")
    expect(live).to_contain_text(["✓ In", "✕ Out", "Cannot be judged", "✓ In"])
    page.reload()
    expect(readings.nth(1)).to_have_value("1.0011")
    click(page, "Submit for a decision")
    expect(content(page)).to_contain_text("Row 3, Readings")
    expect(readings.first).to_have_value("-10.0002")
    readings.nth(1).evaluate(PASTE, "1.0001\t1.0001\r\n5\t5\r\n10.0003\t10.0003\r\n")
    expect(readings.last).to_have_value("10.0003; 10.0003")
    click(page, "Submit for a decision")
    expect(content(page)).to_contain_text("DMM-1 passed at all 4 points")
    address = page.get_by_role("link", name="Certificate (PDF)").evaluate("link => link.href")
    assert page.request.get(address).body().startswith(b"%PDF")


def enter_readings(page, readings):
    click(page, "Enter a check")
    expect(page.locator("[name=points-readings]").first).to_have_value("")
    page.locator("[name=points-readings]").first.evaluate(PASTE, readings)
    click(page, "Submit for a decision")


def adjustment(page):
    scan(page, "DMM-1")
    enter_readings(page, "-10\n1\n5\n10.002")
    expect(content(page)).to_contain_text("out of service until it has been adjusted")
    click(page, "Adjustment order")
    click(page, "Record the adjustment")
    fill(page, note="Gain adjusted")
    click(page, "Record the adjustment")
    click(page, "Verification order")
    enter_readings(page, "-10\n1\n5\n10")
    expect(content(page)).to_contain_text("once a manager has signed, it is released")


def require_approval(page):
    page.get_by_role("button", name="Settings").press("Enter")
    page.locator("#nav-sidebar-apps").get_by_role("link", name="Lab settings").click()
    click(page, "Edit")
    page.get_by_label("Require approval").check()
    click(page, "Save")


def approval(page, password):
    today(page)
    click(page, "Awaiting approval")
    with page.expect_navigation():
        page.locator("#result_list tbody a").first.click()
    click(page, "Sign")
    fill(page, password=password)
    click(page, "Sign")
    expect(content(page)).to_contain_text("Signed by a-manager")
    scan(page, "DMM-1")
    expect(content(page)).to_contain_text("✓ Fit for use")


def recall(page):
    """The calibrator is found 5 mV high, against the meter's tolerance of 1 mV."""
    scan(page, "CAL-1")
    click(page, "Enter a check")
    page.get_by_role("button", name="More columns").click()
    page.locator("[name=points-uncertainty]").first.evaluate(PASTE, "2 µV\n2 µV\n2 µV\n2 µV")
    page.locator("[name=points-readings]").first.evaluate(PASTE, "-32.995\n3.305\n16.505\n33.005")
    click(page, "Submit for a decision")
    expect(content(page)).to_contain_text("CAL-1 failed")
    address = page.get_by_role("link", name=re.compile(r"^Recall \d+")).first.evaluate("link => link.href")
    wait_for(lambda: "Close the recall" in page.request.get(address).text())
    page.goto(address)
    expect(content(page)).to_contain_text("DMM-1")
    click(page, "Disposition for many")
    page.locator("[name=kind]").select_option("recheck")
    fill(page, note="The meter goes back to the bench")
    click(page, "Disposition for many")
    click(page, "Close the recall")
    fill(page, reason="All are dealt with")
    click(page, "Close the recall")
    expect(page.locator("#main")).to_contain_text("The recall is closed.")


def test_from_an_empty_lab_to_a_certificate_an_adjustment_an_approval_and_a_recall(sign_in, password):
    manager = sign_in("manager")
    set_up(manager)
    first_certificate(manager)
    require_approval(manager)
    adjustment(sign_in("technician", viewport={"width": 820, "height": 1100}, color_scheme="dark"))
    approval(manager, password)
    recall(manager)
