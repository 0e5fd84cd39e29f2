"""A whole year through the real forms, and a sign-in through a real OpenID provider. All on loopback."""

import re

import oidc_provider_mock
import pytest
from playwright.sync_api import expect

from tests.support.browser import chromium, needs_chromium
from tests.support.live import PASSWORD, wait_for
from tests.support.logs import log_of
from tests.support.mail import link_in, smtp_server

pytestmark = [needs_chromium, pytest.mark.slow]
expect.set_options(timeout=30_000)

FLEET = [
    {"registration": f"HB-{number:03}", "aircraft_type": kind, "date": f"2024-{number % 12 + 1:02}-15"}
    for number, kind in enumerate(["C172", "P28A", "DR40", "BE36"] * 50)
]


def click(page, name, role="button"):
    page.get_by_role(role, name=name, exact=True).first.click()


def signed_in(browser, address):
    page = browser.new_page(viewport={"width": 1400, "height": 900})
    page.goto(address)
    page.get_by_label("Username").fill("boss")
    page.get_by_label("Password").fill(PASSWORD)
    click(page, "Sign in")
    return page


def invite(page, address, email, role, **fields):
    page.goto(f"{address}/admin/invite/")
    page.get_by_label("E-mail address").fill(email)
    page.get_by_label("Role").select_option(role)
    if fields:
        page.get_by_label("Airports").fill(fields["airport"])
        page.get_by_label("Language").select_option(fields["language"])
        page.get_by_label("First year to report").fill("2024")
    click(page, "Invite")
    expect(page.get_by_text("On its way")).to_be_visible()


def accepted(browser, inbox, email):
    (message,) = wait_for(lambda: inbox.to(email), "the invitation")
    page = browser.new_page(viewport={"width": 1400, "height": 900})
    page.goto(link_in(message.get_content()))
    for field in page.locator("input[type=password]").all():
        field.fill(PASSWORD)
    page.keyboard.press("Enter")
    expect(page).not_to_have_url(re.compile("/invitations/"))
    return page


def run_the_year(page, address):
    page.goto(f"{address}/admin/runs/new/?year=2024")
    page.locator(".sk-form button").click()
    click(page, "See the inventory", "link")


def test_a_year_with_two_airports_and_a_team(installation):
    installation.python(f'User.objects.create_superuser("boss", password={PASSWORD!r})')
    with smtp_server() as (inbox, variables), chromium() as browser:
        installation.environment |= variables
        with installation.serving() as address:
            boss = signed_in(browser, address)
            click(boss, "Name your authority", "link")
            boss.locator("#id_name").fill("Office of Civil Aviation")
            boss.get_by_label("A second person approves").check()
            click(boss, "Save")
            invite(boss, address, "bern@example.org", "airport", airport="LSZB", language="de")
            invite(boss, address, "sion@example.org", "airport", airport="LSGS", language="fr")
            invite(boss, address, "second@example.org", "approver")
            invite(boss, address, "reader@example.org", "reader")

            bern = accepted(browser, inbox, "bern@example.org")
            expect(bern.get_by_role("row", name="2024 Verspätet")).to_be_visible()
            log = log_of(*FLEET, movement="lto").encode()
            bern.locator("input[type=file]").set_input_files(
                {"name": "2024.csv", "mimeType": "text/csv", "buffer": log}
            )
            click(bern, "Datei prüfen")
            expect(bern.get_by_text("200 LTO-Zyklen")).to_be_visible()
            click(bern, "Bestätigen")
            expect(bern.get_by_text("wurde als Liste 1 importiert")).to_be_visible()

            boss.goto(f"{address}/admin/deadlines/?year=2024")
            click(boss, "Remind all that are late")
            wait_for(lambda: len(inbox.to("sion@example.org")) == 2, "the reminder")
            assert inbox.to("sion@example.org")[1]["Subject"].startswith("Rappel")
            assert len(inbox.to("bern@example.org")) == 1

            run_the_year(boss, address)
            boss.on("dialog", lambda dialog: dialog.accept())
            click(boss, "Work queue", "link")  # three clicks, with the next one and its confirmation
            click(boss, "Accept all 200")
            expect(boss.get_by_text("Nothing here waits for a decision.")).to_be_visible()

            run_the_year(boss, address)
            click(boss, "Official reports", "link")
            click(boss, "Propose for publication", "link")
            for field in boss.locator(".sk-page textarea").all():
                field.fill("Sion is missing")
            boss.get_by_label("I have reviewed").check()
            click(boss, "Propose for publication")
            expect(boss.get_by_text("it waits for approval")).to_be_visible()

            second = accepted(browser, inbox, "second@example.org")
            click(second, "Publish", "link")
            click(second, "Approve and publish", "link")
            second.get_by_label("I have reviewed").check()
            click(second, "Approve and publish")
            expect(second.get_by_text("by second@example.org, as proposed by boss")).to_be_visible()

            reader = accepted(browser, inbox, "reader@example.org")
            click(reader, "2024", "link")
            expect(reader.get_by_role("columnheader", name="1A3aii(i)", exact=True)).to_be_visible()
            with reader.expect_download() as saved:
                click(reader, "Download this table")
            assert "Modelled" in saved.value.path().read_text()


def test_the_provider_signs_people_in_but_grants_no_role(installation):
    installation.python(f'User.objects.create_superuser("boss", "boss@example.org", {PASSWORD!r})')
    with oidc_provider_mock.run_server_in_thread() as provider, chromium() as browser:
        installation.environment |= {
            "SKYLEDGER_OIDC_URL": f"http://localhost:{provider.server_port}",
            "SKYLEDGER_OIDC_CLIENT_ID": "skyledger",
            "SKYLEDGER_OIDC_SECRET": "any",
            "SKYLEDGER_OIDC_NAME": "Office ID",
        }
        with installation.serving() as address:
            page = browser.new_page()
            page.route(re.compile(r"https://.*"), lambda route: route.abort())  # the mock's style sheet
            page.goto(address)
            click(page, "Sign in with Office ID")
            page.locator("input[name=sub]").first.fill("boss@example.org")  # the administrator's own address
            click(page, "Authorize")
            expect(page.get_by_text("Your account has no role")).to_be_visible()

            boss = signed_in(browser, address)
            boss.goto(f"{address}/admin/auth/user/2/change/")
            boss.locator("#id_role").select_option("reader")
            click(boss, "Save")
            page.goto(address)
            expect(page.get_by_role("heading", name="Published tables")).to_be_visible()
