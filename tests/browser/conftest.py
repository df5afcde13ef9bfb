"""A real server with its worker, and a Chromium that must neither log an error nor look elsewhere."""

import shutil

import pytest

from tests.support.servers import migrated_lab, running_server

CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
SWITCHES = [
    "--no-sandbox",
    "--disable-background-networking",
    "--disable-gpu",
    # No other host can be reached. Stopping requests by a route would turn the browser's cache off.
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]


@pytest.fixture(scope="module")
def chromium():
    if CHROMIUM is None:
        pytest.skip("Chromium is not installed.")
    playwright = pytest.importorskip("playwright.sync_api")
    playwright.expect.set_options(timeout=30_000)
    with playwright.sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=CHROMIUM, args=SWITCHES)
        yield browser
        browser.close()


@pytest.fixture
def empty_lab(chromium, tmp_path):
    with running_server(migrated_lab(tmp_path)) as server:
        yield server


@pytest.fixture
def sign_in(chromium, empty_lab, password):
    """Makes a user of a role, and returns a page on which that user has signed in."""
    complaints, contexts = [], []

    def stay_inside(request):
        if not request.url.startswith(f"{empty_lab.url}/"):
            complaints.append(f"Outside request: {request.url}")

    def page_for(role, **options):
        made = empty_lab.api("POST", "users/", {"username": f"a-{role}", "role": role, "password": password})
        assert made.status == 201, made.content
        contexts.append(chromium.new_context(**options))
        page = contexts[-1].new_page()
        page.on("request", stay_inside)
        page.on("console", lambda message: message.type == "error" and complaints.append(message.text))
        page.on("pageerror", lambda error: complaints.append(str(error)))
        page.goto(empty_lab.url)
        page.get_by_label("Username").fill(f"a-{role}")
        page.locator("[name=password]").fill(password)
        page.keyboard.press("Enter")
        page.wait_for_url(f"{empty_lab.url}/admin/")
        return page

    yield page_for
    for context in contexts:
        context.close()
    assert complaints == []
