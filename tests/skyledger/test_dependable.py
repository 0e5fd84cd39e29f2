"""What whoever operates an installation relies on."""

import gzip
import io
import logging
import re
import shutil
import subprocess
import threading

import pandas as pd
import pytest
from celery import Celery
from django.core.exceptions import ImproperlyConfigured
from django.db import connection
from django.http import FileResponse
from kombu.exceptions import OperationalError as BrokerError
from redis import RedisError

from inventory.models import Run
from reports import spooling
from reports.mapped import making
from tabular.writing import to_xlsx
from tasks import redis_server
from tasks.kinds import declare
from tasks.models import Job
from tasks.running import run_job
from tests.support.logs import flight
from tests.support.services import OwnRedis, free_port
from web.log_context import NamesTheWork

TOKEN = "a token of twenty characters"


@pytest.fixture(scope="module")
def tls_redis(tmp_path_factory):
    """Its certificate is its own CA, and names 127.0.0.1 alone."""
    if not (shutil.which("redis-server") and shutil.which("openssl")):
        pytest.skip("it needs redis-server and openssl")
    folder, port = tmp_path_factory.mktemp("tls"), free_port()
    request = "req -x509 -newkey rsa:2048 -nodes -keyout key -out ca -subj /CN=queue -addext"
    subprocess.run(["openssl", *request.split(), "subjectAltName=IP:127.0.0.1"], cwd=folder, check=True)
    options = f"--port 0 --tls-port {port} --tls-cert-file ca --tls-key-file key --tls-auth-clients no"
    with OwnRedis(folder, port, ["redis-server", *options.split(), "--requirepass", "a/b"]):
        yield lambda host, query: f"rediss://:a%2Fb@{host}:{port}?{query.format(ca=folder / 'ca')}"


def send_by_celery(url):
    app = Celery(set_as_current=False)
    app.conf.update(redis_server.broker_settings(url))
    with app.connection_for_write(transport_options={"max_retries": 0}) as broker:
        app.send_task("any", retry=False, connection=broker, ignore_result=True)


@pytest.mark.once
def test_celery_and_the_health_check_reach_the_same_queue(tls_redis):
    url = tls_redis("127.0.0.1", "ssl_ca_certs={ca}&ssl_cert_reqs=CERT_REQUIRED&db=2")
    send_by_celery(url)
    assert redis_server.client(url).llen("celery") == 1
    assert list(redis_server.client(url).info("keyspace")) == ["db2"]


@pytest.mark.once
@pytest.mark.parametrize(("host", "query"), [("localhost", "ssl_ca_certs={ca}"), ("127.0.0.1", "db=0")])
def test_both_refuse_another_name_and_an_unknown_ca(tls_redis, host, query):
    with pytest.raises(RedisError, match="certificate"):
        redis_server.client(tls_redis(host, query)).ping()
    with pytest.raises(BrokerError, match="certificate"):
        send_by_celery(tls_redis(host, query))


def test_an_unknown_option_of_redis_is_named():
    with pytest.raises(ImproperlyConfigured, match="the option database"):
        redis_server.broker_settings("redis://127.0.0.1?database=2")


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


def test_a_text_that_no_cell_holds_keeps_the_rest_of_its_row():
    workbook = to_xlsx(pd.DataFrame({"airports": ["x" * 40_000], "fuel_kg": [7]}))
    ((text, fuel_kg),) = pd.read_excel(io.BytesIO(workbook), engine="calamine").to_numpy()
    assert fuel_kg == 7 and len(text) == 32_767 and text.endswith("the CSV has the whole text.")


@pytest.fixture
def run(skyledger, write):
    skyledger("import_movements", write(flight(aircraft_type="A320")))
    skyledger("compute", "--year", 2024)
    return Run.objects.get()


@pytest.mark.once
@pytest.mark.parametrize("name", ["flights", "nfr", "crt", "sources", "hours", "ledger", "checks", "gridded"])
def test_parquet_has_what_the_csv_has(run, skyledger, tmp_path, name):
    skyledger("report", name, "--year", 2024, "--output", tmp_path / "table.parquet")
    as_csv = pd.read_parquet(tmp_path / "table.parquet").to_csv(index=False)
    own_csv = skyledger("report", name, "--year", 2024, "--format", "csv").out
    found, expected = (pd.read_csv(io.StringIO(each)) for each in (as_csv, own_csv))
    pd.testing.assert_frame_equal(found, expected, check_exact=True)


def test_a_large_download_is_a_file_that_is_written_once(run, sign_in, monkeypatch, settings, tmp_path):
    staff, address = sign_in("staff"), f"/admin/runs/{run.pk}/flights.csv"
    streamed = b"".join(staff.get(address).streaming_content)
    settings.SKYLEDGER_HOME = tmp_path
    monkeypatch.setattr(making, "AT_ONCE_UP_TO_ROWS", 0)
    with monkeypatch.context() as crowded:
        crowded.setattr(spooling, "_places", threading.Semaphore(0))
        with pytest.raises(spooling.TooManyDownloads):
            spooling.spooled("another", list)
    for _ in range(2):
        answer = staff.get(address)
        assert isinstance(answer, FileResponse) and b"".join(answer.streaming_content) == streamed
        monkeypatch.setattr(spooling, "_places", threading.Semaphore(0))
