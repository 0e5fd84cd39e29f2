import gc
import io
import os
import shutil
from dataclasses import dataclass
from pathlib import Path
from textwrap import dedent

import pandas as pd
import pytest
from django.contrib.auth.models import User
from django.core.management import call_command
from django.test import Client

from access.models import Membership, Profile
from access.roles import RANKS
from skyledger.console import COLLECT_AFTER
from skyledger.installation import initialise
from tasks.embedded import run_queued
from tests.support.live import Installation

gc.set_threshold(COLLECT_AFTER)


def pytest_itemcollected(item):
    if "initialised_home" in item.fixturenames:
        item.add_marker("once")  # it starts its own installation on SQLite


@pytest.fixture(scope="session")
def django_db_setup(django_db_setup, django_db_blocker):
    """Every test starts from a fresh Swiss installation."""
    with django_db_blocker.unblock():
        initialise("CH")


@pytest.fixture(scope="session")
def samples():
    if not os.environ.get("SKYLEDGER_SAMPLES"):
        pytest.skip("SKYLEDGER_SAMPLES does not name the folder of published sample files")
    return Path(os.environ["SKYLEDGER_SAMPLES"])


@pytest.fixture
def write(tmp_path):
    """Saves indented text, or bytes, as a new file and gives its path."""

    def write(content, name=None):
        path = tmp_path / (name or f"file{len(list(tmp_path.iterdir())) + 1}.csv")
        path.write_bytes(content if isinstance(content, bytes) else dedent(content).lstrip("\n").encode())
        return path

    return write


@dataclass
class Output:
    out: str
    err: str

    def table(self):
        return pd.read_csv(io.StringIO(self.out), keep_default_na=False)


@pytest.fixture
def skyledger(db):
    """Runs a command. A refusal raises CommandError."""

    def run(*arguments):
        out, err = io.StringIO(), io.StringIO()
        call_command(*map(str, arguments), stdout=out, stderr=err)
        return Output(out.getvalue(), err.getvalue())

    return run


@pytest.fixture
def estimate(skyledger, write):
    """A report, as a frame, straight from a log's text."""

    def estimate(log, *flags, report="flights"):
        return skyledger("estimate", write(log), "--report", report, "--format", "csv", *flags).table()

    return estimate


@pytest.fixture
def computed(skyledger):
    """A report, as a frame, from a new run of the stored logs."""

    def computed(report, year=2024):
        skyledger("compute", "--year", year)
        return skyledger("report", report, "--year", year, "--format", "csv").table()

    return computed


@pytest.fixture
def sign_in(db):
    """A client for `staff`, a rank, `administrator`, `reader`, `nobody` (no role), or an airport's code."""

    def sign_in(who):
        rights = {
            "is_staff": who in ("staff", "administrator", *RANKS),
            "is_superuser": who == "administrator",
        }
        user, is_new = User.objects.get_or_create(username=who, defaults=rights)
        if is_new and who == "reader":
            Membership.objects.create(user=user, role="reader")
        elif is_new and who in RANKS:
            Profile.objects.create(user=user, rank=who)
        elif is_new and who.isupper():
            Membership.objects.create(user=user, role="airport", airport_id=who)
        client = Client()
        client.force_login(user, "django.contrib.auth.backends.ModelBackend")
        return client

    return sign_in


@pytest.fixture
def sent_mail(db, settings, mailoutbox):
    """With a mail server set up. Call it to run the jobs, and to get all that was sent."""
    settings.SMTP_URL = "smtp://127.0.0.1:1"  # never reached: the tests' own backend keeps the messages

    def sent_mail():
        run_queued()
        return mailoutbox

    return sent_mail


@pytest.fixture(scope="session")
def initialised_home(tmp_path_factory):
    home = tmp_path_factory.mktemp("initialised")
    Installation(home).run("init", "--country", "CH")
    return home


@pytest.fixture
def installation(initialised_home, tmp_path):
    """A fresh Swiss installation on SQLite, for real processes."""
    return Installation(shutil.copytree(initialised_home, tmp_path / "home"))
