"""What whoever operates an installation sees: reasons, metrics and caching."""

import gzip
import logging
import re

from django.db import connection

from tasks.kinds import declare
from tasks.models import Job
from tasks.running import run_job
from web.log_context import NamesTheWork

TOKEN = "a token of twenty characters"


@declare("refused_by_the_database")
def _refused(job, progress):
    def store():
        with connection.cursor() as cursor:
            if connection.vendor == "postgresql":
                cursor.execute("DO $$ BEGIN RAISE lock_not_available USING MESSAGE = 'no such lock'; END $$")
            cursor.execute("SELECT * FROM lock")

    return store


def test_a_refusal_of_the_database_fails_the_job_at_once_with_its_reason(db, caplog):
    caplog.handler.addFilter(NamesTheWork())
    job = Job.objects.create(kind="refused_by_the_database", title="Any", started_by="staff")
    with caplog.at_level(logging.ERROR):
        run_job(job.pk)
    job.refresh_from_db()
    assert job.status == "failed" and re.search("It says: no such.* lock", job.error["message"])
    assert caplog.records[0].work == f"[job {job.pk}] "


def test_metrics_need_their_token(db, client, settings):
    assert client.get("/metrics/").status_code == 404
    settings.METRICS_TOKEN = TOKEN
    times = {"created_at": "2024-01-01T00:00Z", "finished_at": "2024-01-01T00:01Z"}
    for status in ("done", "done", "failed"):
        Job.objects.create(kind="compute", status=status, **times)
    assert client.get("/metrics/", headers={"Authorization": "Bearer other"}).status_code == 401
    answer = client.get("/metrics/", headers={"Authorization": f"Bearer {TOKEN}"})
    lines = answer.content.decode().splitlines()
    assert 'skyledger_jobs{kind="compute",status="failed"} 1.0' in lines
    assert 'skyledger_job_seconds_sum{kind="compute"} 120.0' in lines
    assert len(answer["X-Request-ID"]) == 12


def test_static_files_are_compressed_and_cached_by_their_content(db, client):
    address = re.search(r"/static/web/site\.css\?v=\w+", client.get("/sign-in/").content.decode())[0]
    answer = client.get(address, headers={"Accept-Encoding": "gzip"})
    assert b".sk-button" in gzip.decompress(b"".join(answer.streaming_content))
    assert "max-age=31536000" in answer["Cache-Control"]
    assert "31536000" not in client.get(f"{address}0")["Cache-Control"]
