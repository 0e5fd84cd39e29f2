"""docker/ and docs/operations.md, run as plain processes with the commands that they give."""

import os
import re
import shlex
import socket
import sqlite3
import stat
import subprocess
from contextlib import closing, contextmanager
from pathlib import Path

import pytest
import requests
import yaml
from django.conf import settings
from psycopg.conninfo import conninfo_to_dict

from skyledger import home
from tabular import limits
from tests.support.live import PASSWORD, SKYLEDGER, Installation, wait_for
from tests.support.services import (
    Api,
    OwnRedis,
    bern_log,
    database_down,
    free_port,
    health,
    is_listening,
    needs_services,
    scratch_database,
)

pytestmark = pytest.mark.slow

ROOT = Path(__file__).parents[2]
PAGE = (ROOT / "docs/operations.md").read_text()
COMPOSE = (ROOT / "docker/compose.yaml").read_text()
DOCKERFILE = (ROOT / "docker/Dockerfile").read_text()
SERVICES = yaml.safe_load(COMPOSE)["services"]
PATH = f"{Path(SKYLEDGER).parent}{os.pathsep}{os.environ['PATH']}"
HOST = "inventory.example.org"  # only ever a header
PROXIED = {"Host": HOST, "X-Forwarded-Proto": "https"}


def documented(heading, word):
    """The one block of commands under this heading that has this word."""
    section = re.split(r"^#+ ", PAGE.partition(f"# {heading}\n")[2], flags=re.M)[0]
    (block,) = [block for block in re.findall(r"```sh\n(.*?)```", section, re.S) if word in block]
    return block


def shell(commands, folder, environment):
    done = subprocess.run(
        ["sh", "-ec", commands], cwd=folder, env=environment | {"PATH": PATH}, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr


class Stack:
    """The compose file on loopback. Only its addresses, its ports and its PostgreSQL server are replaced."""

    def __init__(self, folder, database, url):
        shell(documented("Production", ".env"), folder, dict(os.environ))
        given = dict(line.split("=", 1) for line in (folder / ".env").read_text().splitlines())
        text = re.sub(
            r"\$\{(\w+):([?-])(.*?)\}",
            lambda use: given[use[1]] if use[2] == "?" else given.get(use[1], use[3]),
            COMPOSE,
        )
        self.port, redis_port = free_port(), free_port()
        here = {
            r"postgresql://skyledger:\w+@postgres/inventory": url,
            r"@redis:": "@127.0.0.1:",
            r"0\.0\.0\.0": "127.0.0.1",
            r"\b8000\b": str(self.port),
            r"\b6379\b": str(redis_port),
            r"(?<==)inventory\b": database,
        }
        text = re.sub("|".join(f"({old})" for old in here), lambda m: [*here.values()][m.lastindex - 1], text)
        self.services = yaml.safe_load(text)["services"]
        self.folder, self.database, self.address = folder, database, f"http://127.0.0.1:{self.port}"
        self.redis = OwnRedis(folder, redis_port, self.services["redis"]["command"])
        self.installation = Installation(folder / "home", **self.services["web"]["environment"])
        server = conninfo_to_dict(url)
        self.libpq = {
            f"PG{key.upper()}": server[key] for key in server.keys() & {"host", "port", "user", "password"}
        }

    def environment(self, name):
        own = self.libpq if name == "postgres" else self.services[name]["environment"]
        return Installation(self.installation.home, PATH=PATH, **own).environment

    def is_healthy(self, name):
        form, *command = self.services[name]["healthcheck"]["test"]
        assert form == "CMD"
        return subprocess.run(command, env=self.environment(name), capture_output=True).returncode == 0

    def init(self):
        shell(shlex.join(self.services["init"]["command"]), self.folder, self.environment("init"))

    @contextmanager
    def running(self, name):
        program, *arguments = self.services[name]["command"]
        assert (program, self.services[name]["environment"]) == (
            "skyledger",
            self.services["web"]["environment"],
        )
        with self.installation.started(*arguments) as process:
            if name == "web":
                wait_for(lambda: process.poll() is not None or is_listening(self.port), "the server")
                assert process.poll() is None, process.output.read_text()
            yield process

    def follow(self, commands):
        """Does what each `docker compose` line would do. The test itself starts and stops the servers."""
        for line in commands.splitlines():
            if line.startswith(inside := "docker compose exec -T postgres "):
                command = line.removeprefix(inside).replace("inventory", self.database)
                shell(command, self.folder, self.environment("postgres"))
            elif line == "docker compose up --detach":
                self.init()
            else:
                assert line in (
                    "docker compose stop web worker",
                    "docker compose up --detach --wait postgres",
                )


@pytest.fixture(scope="module")
def stack(tmp_path_factory):
    with scratch_database() as (name, url):
        stack = Stack(tmp_path_factory.mktemp("compose"), name, url)
        with stack.redis:
            stack.init()
            stack.api = Api(stack.address, stack.installation.add_people()["staff"], **PROXIED)
            yield stack


def test_no_container_is_root_and_each_that_stays_has_a_health_check():
    assert SERVICES.keys() == {"init", "web", "worker", "postgres", "redis"}
    for name, service in SERVICES.items():
        assert service["user"] in ("skyledger", "postgres", "redis")
        assert ("healthcheck" in service) == (name != "init")
    assert re.findall(r"^USER (.*)", DOCKERFILE, re.M) == re.findall(r"--uid (\d+)", DOCKERFILE) == ["10001"]
    assert all("--frozen" in line for line in re.findall(r"uv sync.*", DOCKERFILE))


def test_init_comes_first_and_only_the_proxy_reaches_a_port():
    for name in ("web", "worker"):
        assert SERVICES[name]["depends_on"]["init"] == {"condition": "service_completed_successfully"}
    assert SERVICES["init"]["depends_on"] == {"postgres": {"condition": "service_healthy"}}
    assert [port for each in SERVICES.values() for port in each.get("ports", [])] == ["127.0.0.1:8000:8000"]


def test_no_password_has_a_default():
    assert set(re.findall(r"\$\{(\w+PASSWORD..)", COMPOSE)) == {"POSTGRES_PASSWORD:?", "REDIS_PASSWORD:?"}
    assert SERVICES["postgres"]["environment"]["POSTGRES_PASSWORD"].startswith("${")
    assert SERVICES["redis"]["command"][-1].startswith("${")


def test_the_page_states_the_limits_and_every_variable():
    for limit in (limits.ROWS, limits.SHEET_CELLS):
        assert f"| {limit:,} |" in PAGE
    for megabytes in (limits.UNPACKED_BYTES // 10**6, settings.LARGEST_UPLOAD_MB):
        assert f"| {megabytes:,} MB |" in PAGE
    read = re.findall(
        r'"(SKYLEDGER_\w+|DATABASE_URL|REDIS_URL)"', "".join(map(Path.read_text, ROOT.glob("skyledger/*.py")))
    )
    named = " ".join(re.findall(r"^\| (`[A-Z_`, ]+`) \|", PAGE, re.M))
    assert set(re.findall(r"\w+", named)) == set(read)


@needs_services
def test_the_stack_tells_each_state_of_its_health(stack):
    def state():
        code, body = health(stack.address)
        return code, body["status"], body["database"], body["queue"]["status"]

    assert stack.is_healthy("postgres")
    assert stack.is_healthy("redis")
    with stack.running("web") as web:
        assert state() == (200, "degraded", "ok", "ok")
        assert stack.is_healthy("web")
        assert not stack.is_healthy("worker")
        with stack.running("worker") as worker:
            wait_for(lambda: state() == (200, "ok", "ok", "ok"), "the worker")
            assert stack.is_healthy("worker")
            worker.terminate()
            assert worker.wait(60) == 0
        with stack.redis.down():
            assert state() == (503, "down", "ok", "down")
            assert not stack.is_healthy("redis")
            assert not stack.is_healthy("web")
        with database_down(stack.database):
            assert state() == (503, "down", "down", "ok")
        assert state() == (200, "degraded", "ok", "ok")
        web.terminate()
        assert web.wait(60) == 0
    assert "Traceback" not in web.output.read_text()


@needs_services
def test_postgresql_is_restored_from_its_backup(stack):
    api = stack.api
    with stack.running("web"):
        with stack.running("worker"):
            api.done(api.upload(bern_log(2024)))
            run = api.done(api.start_run(2024))["result"]["run"]
        before, under_way = api.reports(run), api.upload(bern_log(2023))
        stack.follow(documented("Backup", "pg_dump"))
        api.ask("POST", f"jobs/{under_way}/cancel/")
    stack.follow(documented("Restore", "pg_restore"))
    with stack.running("web"), stack.running("worker"):
        assert before["flights"]
        assert api.reports(run) == before
        assert api.done(under_way)["result"]["log"] == 2
    assert "pg_dump" in stack.installation.run("backup", stack.folder / "no", check=False).stderr


def test_sqlite_is_restored_from_its_backup(installation, tmp_path):
    token = installation.add_people()["staff"]
    with installation.serving() as address:
        api = Api(address, token)
        api.done(api.upload(bern_log(2024)))
        run = api.done(api.start_run(2024))["result"]["run"]
        before = api.reports(run)
        shell(documented("Backup", "skyledger backup"), tmp_path, installation.environment)
        api.done(api.upload(bern_log(2023)))
    assert (installation.home / "skyledger.sqlite3-wal").stat().st_size  # the server was killed
    shell(documented("Restore", "sqlite3"), tmp_path, installation.environment)
    with installation.serving() as address:
        api = Api(address, token)
        assert before["flights"]
        assert api.reports(run) == before
        assert len(api.ask("GET", "logs/")["results"]) == 1
    assert stat.S_IMODE((tmp_path / "skyledger-backup.sqlite3").stat().st_mode) == 0o600


def test_a_backup_overwrites_nothing_and_needs_a_database(installation, tmp_path, write):
    earlier = write("earlier")
    assert "File exists" in installation.run("backup", earlier, check=False).stderr
    assert earlier.read_text() == "earlier"
    refused = Installation(tmp_path / "empty").run("backup", tmp_path / "copy", check=False)
    assert "There is no database" in refused.stderr
    assert not (tmp_path / "copy").exists()


def test_the_server_refuses_a_database_from_an_earlier_release(installation):
    installation.run("migrate", "sessions", "zero")
    assert "Upgrade it with: skyledger init" in installation.run("serve", check=False).stderr


def test_the_production_settings_pass_the_deployment_check(tmp_path):
    done = Installation(tmp_path, SKYLEDGER_URL=f"https://{HOST}").run("check", "--deploy")
    assert done.stdout == "System check identified no issues (0 silenced).\n", done.stderr


def sign_in(address, password, headers):
    token = "a" * 32
    return requests.post(
        f"{address}/sign-in/",
        {"username": "staff", "password": password, "csrfmiddlewaretoken": token},
        headers=headers | {"Cookie": f"csrftoken={token}"},
        allow_redirects=False,
        timeout=60,
    )


def throttled_addresses(installation):
    with closing(sqlite3.connect(installation.home / "skyledger.sqlite3")) as database:
        return database.execute("SELECT ip_address FROM axes_accessattempt ORDER BY id").fetchall()


def test_behind_the_proxy_a_caller_is_the_last_forwarded_address(installation):
    installation.add_people()
    installation.environment["SKYLEDGER_URL"] = f"https://{HOST}"
    headers = PROXIED | {"Origin": f"https://{HOST}"}
    with installation.serving() as address:
        for forwarded in ("192.0.2.1, 192.0.2.9", "192.0.2.2, 192.0.2.9", "2001:db8::1"):
            assert sign_in(address, "wrong", headers | {"X-Forwarded-For": forwarded}).status_code == 200
        assert throttled_addresses(installation) == [("192.0.2.9",), ("2001:db8::1",)]
        signed_in = sign_in(address, PASSWORD, headers)
        assert signed_in.status_code == 302
        assert "Secure" in signed_in.raw.headers.getlist("Set-Cookie")[-1]
        assert "max-age" in signed_in.headers["Strict-Transport-Security"]
        plain = requests.get(f"{address}/sign-in/", allow_redirects=False, timeout=60)
        assert (plain.status_code, plain.headers["Location"]) == (301, f"https://{HOST}/sign-in/")


def test_with_no_proxy_forwarded_addresses_are_ignored(installation):
    with installation.serving() as address:
        assert sign_in(address, "wrong", {"X-Forwarded-For": "192.0.2.1"}).status_code == 200
    assert throttled_addresses(installation) == [("127.0.0.1",)]


@pytest.mark.parametrize(
    ("environment", "arguments", "words"),
    [
        ({"SKYLEDGER_URL": f"http://{HOST}"}, ["check"], "must be https://"),
        ({"SKYLEDGER_URL": "https://[oops"}, ["check"], "must be https://"),
        ({"SKYLEDGER_SECRET_KEY": "short"}, ["check"], "needs 50 random characters"),
        ({"SKYLEDGER_UPLOAD_MB": "451"}, ["check"], "from 1 to 450"),
        ({"DATABASE_URL": "mysql://127.0.0.1/x"}, ["check"], "must start with postgresql://"),
        ({"DATABASE_URL": "postgresql://a:b/c@127.0.0.1/x"}, ["check"], "DATABASE_URL is malformed"),
        ({"REDIS_URL": "redis://:a/b@127.0.0.1/0"}, ["check"], "REDIS_URL is malformed"),
        ({}, ["worker"], "A worker needs REDIS_URL"),
        ({}, ["serve", "--host", "127.0.0.2"], "needs HTTPS through a proxy"),
        ({"SKYLEDGER_URL": f"https://{HOST}"}, ["serve", "--host", "localhost"], "not an IP address"),
    ],
)
def test_a_wrong_setting_is_refused_in_words(initialised_home, environment, arguments, words):
    refused = Installation(initialised_home, **environment).run(*arguments, check=False)
    assert (refused.returncode, words in refused.stderr, "Traceback" in refused.stderr) == (1, True, False)


def test_a_port_in_use_is_refused_in_words(installation):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        refused = installation.run("serve", "--port", taken.getsockname()[1], check=False)
    assert "Choose another with --port" in refused.stderr


def test_processes_that_start_together_agree_on_one_private_key(tmp_path, monkeypatch):
    keys = []

    def overtaken(length):
        monkeypatch.undo()
        keys.append(home.secret_key(tmp_path))
        return "too late"

    monkeypatch.setattr(home.secrets, "token_urlsafe", overtaken)
    assert [home.secret_key(tmp_path)] == keys
    assert [stat.S_IMODE(path.stat().st_mode) for path in tmp_path.iterdir()] == [0o600]
