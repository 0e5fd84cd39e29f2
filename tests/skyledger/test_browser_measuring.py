"""In Chromium, by the keyboard: from an analyser's readings to a data sheet that the next run uses."""

import re

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.skyledger.test_browser import CHROMIUM, activate, pytestmark, signed_in  # noqa: F401
from tests.support.live import PASSWORD
from tests.support.logs import movement
from tests.support.readings import changed


def follow(page, name, role="link"):
    """By the keyboard, but without the many presses of Tab that lead through the sidebar."""
    control = page.get_by_role(role, name=name, exact=True)
    expect(control).to_be_visible()
    page.wait_for_load_state()
    control.press("Enter")


@pytest.mark.slow
def test_from_readings_to_a_sheet_that_the_next_run_uses(installation, write):
    """PF12 as it comes burns 5.65 kg in an LTO, and 5.63 kg by FOCA's unrounded readings."""
    log = write(movement("lto", aircraft_type="AC11", engine="PF12"))
    sheet = installation.python(f"""
        import io
        from django.core.management import call_command
        User.objects.create_user("staff", password={PASSWORD!r}, is_staff=True)
        call_command("import_movements", {str(log)!r}, stdout=io.StringIO())
        print(DataSheet.objects.get(uid="PF12").pk)
        """)
    expect.set_options(timeout=90_000)
    with installation.serving() as address, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM)
        with signed_in(browser, address, "staff") as page:
            page.wait_for_url("**/admin/")
            page.goto(f"{address}/admin/engines/datasheet/{sheet}/change/")
            follow(page, "Measure this engine")
            page.get_by_role("textbox", name="Date").fill("2006-12-13")
            page.get_by_label("Maximum fuel flow").fill("85")
            page.keyboard.press("Enter")
            expect(page.get_by_role("row", name="Cruise, rich CR R")).to_contain_text("55.2 l/h")

            follow(page, "Import readings")
            page.wait_for_url("**/import/")
            page.get_by_label("Drop a file").set_input_files(write(changed(fuel_flow_l_h={5: 47})))
            follow(page, "Import", "button")
            expect(page.get_by_text("Reading 5 (CL): its fuel flow is 55% of the maximum")).to_be_visible()
            expect(page.get_by_role("link", name="Approve")).to_have_count(0)
            follow(page, "Type or exclude readings")
            page.get_by_role("textbox", name="Fuel flow", exact=True).nth(4).fill("74")
            page.keyboard.press("Enter")
            expect(page.get_by_text("The readings pass every check.")).to_be_visible()
            page.wait_for_function("Object.keys(Chart.instances).length === 5")

            follow(page, "Approve")
            activate(page, "button", "Approve")
            expect(page.get_by_role("row", name="LTO 5.63 ")).to_be_visible()
            page.wait_for_load_state()
            assert len(re.findall(rb"/Type /Page\b", page.pdf(prefer_css_page_size=True))) == 1
            page.emulate_media(media="print")
            expect(page.get_by_role("link", name="Dashboard")).to_be_hidden()
            expect(page.get_by_role("button", name="Print")).to_be_hidden()
            expect(page.get_by_role("heading", name="Data sheet: IO-540-T4A5D (PF12)")).to_be_visible()
            page.emulate_media(media="screen")

            page.goto(f"{address}/admin/runs/new/?year=2024")
            follow(page, "Start the run", "button")
            expect(page.get_by_role("link", name="See the inventory")).to_be_visible()
            report = page.request.get(f"{address}/api/v1/runs/1/reports/airports/").json()
            assert round(report[0]["fuel_kg"], 2) == 5.63
