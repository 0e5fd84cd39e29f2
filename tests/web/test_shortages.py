"""A full disk, too little memory and a database that is away. `make stress` causes the real ones."""

import errno
import json
import sqlite3
from contextlib import closing
from dataclasses import replace

import psycopg
import pytest
from django.core.files.uploadhandler import TemporaryFileUploadHandler
from django.core.management import CommandError
from django.db import OperationalError, connection
from django.test import Client
from waitress.adjustments import Adjustments
from waitress.buffers import TempfileBasedBuffer

from access.roles import STAFF, Caller
from flights.models import Log, Movement
from inventory import jobs
from inventory.models import Run
from skyledger.server import _Parser
from tasks import kinds
from tasks.disk_room import keep_reserve
from tasks.embedded import run_queued
from tasks.models import Job, Upload
from tasks.sweeping import sweep
from tests.support.service import API, BERN_LOG, file_of, program, secret_for, upload
from web.shortages import shortage_behind

pytestmark = pytest.mark.django_db


def from_the_database(cause):
    error = OperationalError(*cause.args)
    error.__cause__ = cause
    return error


def sqlite_is_full():
    with closing(sqlite3.connect(":memory:")) as small, pytest.raises(sqlite3.OperationalError) as full:
        small.executescript("PRAGMA max_page_count = 2; CREATE TABLE t AS SELECT zeroblob(100000)")
    return from_the_database(full.value)


def raising(error):
    def fail(*arguments, **options):
        raise error

    return fail


NO_ROOM = OSError(errno.ENOSPC, "No space left on device")
SHORTAGES = [
    (sqlite_is_full(), 507, "disk_full", "disk is full"),
    (from_the_database(psycopg.errors.DiskFull()), 507, "disk_full", "disk is full"),
    (NO_ROOM, 507, "disk_full", "disk is full"),
    (MemoryError(), 503, "out_of_memory", "not enough memory"),
]
AWAY = (OperationalError("connection to db.internal failed"), 503, "unavailable", "Try again")


def test_other_faults_are_no_shortage():
    assert shortage_behind(OSError(errno.EACCES, "Permission denied")) is None
    assert shortage_behind(ZeroDivisionError()) is None


@pytest.mark.parametrize(("error", "status", "code", "words"), [*SHORTAGES, AWAY])
def test_a_request_is_refused_in_words(error, status, code, words, monkeypatch):
    client = Client(raise_request_exception=False, headers={"Authorization": f"Bearer {secret_for('staff')}"})
    monkeypatch.setattr("flights.api.logs.Logs.get_queryset", raising(error))
    monkeypatch.setattr("access.guard.redirect_to_login", raising(error))
    answer, page = client.get(f"{API}/logs/"), client.get("/portal/")
    assert answer.json()["error"]["code"] == code
    for response in (answer, page):
        assert (response.status_code, "Retry-After" in response) == (status, status == 503)
        assert words in response.text
        assert "db.internal" not in response.text


@pytest.mark.parametrize(("error", "status", "code", "words"), SHORTAGES)
def test_an_import_fails_at_once_and_stores_nothing(
    error, status, code, words, monkeypatch, skyledger, write
):
    monkeypatch.setattr("flights.logs.importing.LogFile.objects.create", raising(error))
    job = upload(program("LSZB"), BERN_LOG)
    assert (job["status"], job["error"]["code"]) == ("failed", code)
    with pytest.raises(CommandError, match=words):
        skyledger("import_movements", write(BERN_LOG))
    assert (Log.objects.count(), Movement.objects.count(), Upload.objects.get().compressed) == (0, 0, None)


def test_a_run_fails_visibly_even_with_no_room_to_delete_it(monkeypatch):
    upload(program("staff"), BERN_LOG)
    job = jobs.start_run(2024, Caller("staff", STAFF))
    with monkeypatch.context() as patch:
        for name, step in ((jobs.MONTH, "work"), (jobs.RUN, "abandon")):
            patch.setitem(
                kinds._KINDS, name, replace(kinds._KINDS[name], **{step: raising(sqlite_is_full())})
            )
        run_queued()
    job = Job.objects.get(pk=job.pk)
    assert (job.status, job.error["code"]) == ("failed", "disk_full")
    assert (Run.objects.count(), Run.of_every_kind.count()) == (0, 1)
    sweep()
    assert not Run.of_every_kind.exists()


def test_a_job_with_no_room_to_start_spends_the_reserve_on_saying_so(monkeypatch, settings, tmp_path):
    settings.SKYLEDGER_HOME = tmp_path
    keep_reserve()
    assert len(list(tmp_path.iterdir())) == (connection.vendor == "sqlite")
    monkeypatch.setattr("tasks.running.worker_name", raising(sqlite_is_full()))
    assert upload(program("LSZB"), BERN_LOG)["error"]["code"] == "disk_full"
    assert not list(tmp_path.iterdir())


def test_half_of_an_upload_is_not_left_on_the_disk(monkeypatch, settings, tmp_path):
    settings.FILE_UPLOAD_MAX_MEMORY_SIZE, settings.FILE_UPLOAD_TEMP_DIR = 0, tmp_path
    monkeypatch.setattr(TemporaryFileUploadHandler, "receive_data_chunk", raising(NO_ROOM))
    client = program("staff")
    client.raise_request_exception = False
    assert client.post(f"{API}/logs/", {"file": file_of(BERN_LOG)}).status_code == 507
    assert not list(tmp_path.iterdir())


def test_a_body_that_cannot_be_spooled_is_read_to_its_end_and_refused(monkeypatch):
    monkeypatch.setattr(TempfileBasedBuffer, "append", raising(NO_ROOM))
    request = _Parser(Adjustments(inbuf_overflow=10_000))
    request.received(b"POST /api/v1/logs/ HTTP/1.1\r\nContent-Length: 80000\r\n\r\n")
    for _ in range(4):
        assert not request.completed
        assert request.received(bytes(20_000)) == 20_000
    status, _, body = request.error.to_response()
    assert (status, json.loads(body)["error"]["code"]) == ("507 Insufficient Storage", "disk_full")
    request.close()
