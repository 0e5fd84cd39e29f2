"""PostgreSQL and Redis for real processes, and a client for the API that they serve."""

import os
import shutil
import socket
import subprocess
import uuid
from contextlib import contextmanager
from urllib.parse import urlsplit

import psycopg
import pytest
import requests

from tests.support.live import wait_for
from tests.support.logs import log_of

needs_services = pytest.mark.skipif(
    not (
        os.environ.get("DATABASE_URL")
        and os.environ.get("SKYLEDGER_TEST_REDIS_URL")
        and shutil.which("redis-server")
    ),
    reason="needs DATABASE_URL and REDIS_URL to be set, and redis-server on the PATH",
)


def bern_log(year, months=(1, 2, 3), count=1):
    """A departure abroad and a circuit in each month."""
    rows = (
        {"date": f"{year}-{month:02}-15", "count": count * month} | row
        for month in months
        for row in ({"movement": "departure", "other_airport": "EDNY"}, {"movement": "circuit"})
    )
    return log_of(*rows, airport="LSZB", aircraft_type="C172")


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        return taken.getsockname()[1]


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def on_the_server(statement, *parameters):
    with psycopg.connect(os.environ["DATABASE_URL"], autocommit=True) as server:
        server.execute(statement, parameters or None)


@contextmanager
def scratch_database():
    """Gives the name and the URL of a new database on the server of DATABASE_URL."""
    name = f"skyledger_scratch_{uuid.uuid4().hex}"
    on_the_server(f"CREATE DATABASE {name}")
    try:
        server = urlsplit(os.environ["DATABASE_URL"])
        yield name, f"{server.scheme}://{server.netloc}/{name}?{server.query}".removesuffix("?")
    finally:
        on_the_server(f"DROP DATABASE IF EXISTS {name} WITH (FORCE)")


@contextmanager
def database_down(name):
    on_the_server(f"ALTER DATABASE {name} ALLOW_CONNECTIONS false")
    try:
        on_the_server(
            "SELECT pg_terminate_backend(pid, 60000) FROM pg_stat_activity WHERE datname = %s", name
        )
        yield
    finally:
        on_the_server(f"ALTER DATABASE {name} ALLOW_CONNECTIONS true")


class OwnRedis:
    """A server that a test may stop and empty, which the one of REDIS_URL is not."""

    def __init__(self, folder, port, command=None):
        self.folder, self.port, self.url = folder, port, f"redis://127.0.0.1:{port}/0"
        self.command = command or ["redis-server", "--port", str(port), "--save", ""]

    def start(self):
        self.process = subprocess.Popen(
            [*self.command, "--bind", "127.0.0.1"], cwd=self.folder, stdout=subprocess.DEVNULL
        )
        wait_for(lambda: is_listening(self.port), "Redis")
        return self

    def stop(self, *error):
        self.process.kill()
        self.process.wait()

    __enter__, __exit__ = start, stop

    @contextmanager
    def down(self):
        self.stop()
        try:
            yield
        finally:
            self.start()


class Api:
    def __init__(self, address, token, **headers):
        self.address, self.headers = address, {"Authorization": f"Bearer {token}"} | headers

    def request(self, method, path, **options):
        url = f"{self.address}/api/v1/{path}"
        return requests.request(
            method, url, headers=self.headers, timeout=60, allow_redirects=False, **options
        )

    def ask(self, method, path, status=200, **options):
        answer = self.request(method, path, **options)
        assert answer.status_code == status, answer.text
        return answer.json()

    def upload(self, text):
        return self.ask("POST", "logs/", 202, files={"file": ("log.csv", text)})["id"]

    def start_run(self, year):
        return self.ask("POST", "runs/", 202, json={"year": year})["id"]

    def job(self, number):
        return self.ask("GET", f"jobs/{number}/")

    def ended(self, number):
        return wait_for(lambda: (job := self.job(number))["finished_at"] and job, f"job {number} to end")

    def done(self, number):
        job = self.ended(number)
        assert job["status"] == "done", job
        return job

    def reports(self, run):
        names = ("national", "airports", "types", "flights", "quality")
        return {name: self.ask("GET", f"runs/{run}/reports/{name}/") for name in names}


def health(address):
    answer = requests.get(f"{address}/health/", timeout=60, allow_redirects=False)
    return answer.status_code, answer.json()
