"""Real pages in Chromium, against a real server with its embedded runner."""

from contextlib import contextmanager

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.support.browser import CHROMIUM, needs_chromium
from tests.support.live import PASSWORD
from tests.support.logs import log_of

pytestmark = needs_chromium

LOG = log_of(
    {"movement": "departure", "other_airport": "LSGG", "airborne_min": 65.8},
    {"movement": "arrival", "other_airport": "LSGG", "date": "2024-07-01"},
    registration="HB-AAA",
    aircraft_type="BE36",
)
DROP = """(zone, text) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([text], "summer.csv"));
    zone.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
}"""


@contextmanager
def signed_in(browser, address, name):
    """A page that must load nothing from elsewhere, and raise no error."""
    page, faults = browser.new_page(viewport={"width": 1400, "height": 900}), []
    page.on(
        "request", lambda request: request.url.startswith((address, "data:")) or faults.append(request.url)
    )
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    page.on("pageerror", faults.append)
    page.goto(address)
    page.get_by_label("Username").press_sequentially(name)
    page.keyboard.press("Tab")
    page.keyboard.type(PASSWORD)
    page.keyboard.press("Enter")
    yield page
    assert faults == []


def activate(page, role, name):
    """By the keyboard alone: Tab until the control has the focus, then Enter."""
    control = page.get_by_role(role, name=name).first
    expect(control).to_be_visible()
    page.wait_for_load_state()
    for _ in range(150):
        if control.evaluate("control => control === document.activeElement"):
            return page.keyboard.press("Enter")
        page.keyboard.press("Tab")
    pytest.fail(f"Tab never reaches the {role} {name}")


@pytest.mark.slow
def test_from_an_airports_upload_to_one_movements_sum(installation):
    installation.add_people("LSZB")
    expect.set_options(timeout=90_000)
    with installation.serving() as address, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM)
        with signed_in(browser, address, "airport") as page:
            expect(page.get_by_text("No log has been stored yet.")).to_be_visible()
            page.wait_for_load_state()
            wrong = {
                "name": "wrong.csv",
                "mimeType": "text/csv",
                "buffer": b"chosen, then replaced by a drop",
            }
            page.get_by_label("Drop a file").set_input_files(wrong)
            page.locator(".sk-field", has_text="Drop a file").evaluate(DROP, LOG)
            activate(page, "button", "Check the file")
            expect(page.get_by_text("1 arrival, 1 departure")).to_be_visible()
            activate(page, "button", "Confirm")
            activate(page, "link", "See the inventory")
            expect(page.get_by_role("row", name="Total 1 1 0 7.53 ")).to_be_visible()
            assert page.evaluate("Object.keys(Chart.instances).length") == 2
            activate(page, "link", "API")
            expect(page.get_by_text("/estimate/")).to_be_visible()

        with signed_in(browser, address, "staff") as page:
            expect(page.get_by_role("heading", name="The inventory of 2024")).to_be_visible()
            activate(page, "link", "Start a run")
            activate(page, "button", "Start the run")
            activate(page, "link", "See the inventory")
            expect(page.get_by_role("heading", name="CO₂ by month")).to_be_visible()
            for link in ("Domestic", "LSZB", "BE36", "2024-06-01"):
                activate(page, "link", link)
            expect(page.get_by_text("The default engine of the BE36 is IO-550-B.")).to_be_visible()
            expect(
                page.get_by_role("row", name="Take-off 0.3 standard 1 PF01 0.0182 0.3276 ")
            ).to_be_visible()

            activate(page, "link", "Data sheets")
            activate(page, "button", "Filters")
            activate(page, "link", "Helicopter piston")
            expect(page.get_by_role("link", name="H-HIO-360", exact=True)).to_be_visible()
            activate(page, "button", "staff")
            activate(page, "button", "Log out")
            expect(page.get_by_role("heading", name="Sign in")).to_be_visible()
