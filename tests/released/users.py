"""An installation as its users reach it, all in this process: commands, pages, the API and the server.

It names no module of Skyledger, so that it works with the code of every release.
"""

import io
import threading
import time
from functools import cache
from unittest import mock

from django.apps import apps
from django.contrib.auth.models import User
from django.core.management import call_command
from django.test import Client

from tests.released.page_reading import Page

API = "/api/v1"
PASSWORD = "a pinned installation's password"
PATIENCE_S = 240


def command(*arguments):
    """What the command prints. A refusal raises CommandError."""
    printed = io.StringIO()
    call_command(*map(str, arguments), stdout=printed, stderr=io.StringIO())
    return printed.getvalue()


def visitor():
    return Client(SERVER_NAME="localhost")


def program(token):
    return Client(SERVER_NAME="localhost", headers={"Authorization": f"Bearer {token}"})


@cache
def signed_in(username):
    """A browser that has given the password. The time of the last sign-in stays, since a page shows it."""
    account = User.objects.filter(username=username)
    last_login = account.get().last_login
    browser = visitor()
    submit(browser, "/sign-in/", username=username, password=PASSWORD)
    account.update(last_login=last_login)
    return browser


def submit(browser, address, expected_status=302, **changes):
    """Posts a page's form as the page has filled it, with these changes."""
    fields = Page(browser.get(address).text).fields
    response = browser.post(address, fields | changes)
    assert response.status_code == expected_status, f"{address} refused the form: {Page(response.text).text}"
    return response


@cache
def start_server():
    """The server runs the jobs. It ends with this process."""
    mock.patch("signal.signal").start()  # only the main thread may set a handler
    threading.Thread(target=command, args=["serve", "--port", 0], daemon=True).start()


def wait_for_jobs(client):
    start_server()
    deadline = time.monotonic() + PATIENCE_S
    while any(not job["finished_at"] for job in client.get(f"{API}/jobs/").json()["results"]):
        assert time.monotonic() < deadline, "The jobs did not end."
        time.sleep(0.25)


def rows_of(label):
    return apps.get_model(label)._base_manager


def admin_address(label):
    return f"/admin/{label.lower().replace('.', '/')}/"


def add(label, **fields):
    return submit(signed_in("administrator"), f"{admin_address(label)}add/", **fields)


def edit(label, which, **changes):
    row = rows_of(label).get(**which)
    submit(signed_in("administrator"), f"{admin_address(label)}{row.pk}/change/", **changes)
