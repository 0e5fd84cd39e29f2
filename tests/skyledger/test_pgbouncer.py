"""Behind a real PgBouncer in transaction mode, each transaction may get another connection."""

import os
import shutil
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlsplit

import pytest

from tests.support.live import Installation, wait_for
from tests.support.services import bern_log, free_port, is_listening, scratch_database

PGBOUNCER = shutil.which("pgbouncer", path=f"{os.environ['PATH']}:/usr/sbin")
pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(
        not (os.environ.get("DATABASE_URL") and PGBOUNCER), reason="needs DATABASE_URL and pgbouncer"
    ),
]
SETTINGS = """
[databases]
inventory = host={server.hostname} port={server_port} dbname={name} user={server.username} {password}
[pgbouncer]
listen_addr = 127.0.0.1
listen_port = {port}
unix_socket_dir =
auth_type = any
pool_mode = transaction
server_reset_query_always = 1
"""
EVERY_FORM = """
    from django.contrib import admin
    from django.test import Client
    from django.urls import reverse

    browser = Client(SERVER_NAME="localhost", raise_request_exception=False)
    browser.force_login(User.objects.create_superuser("staff"), "django.contrib.auth.backends.ModelBackend")
    statuses = {}
    for model in admin.site._registry if browser.get("/admin/") else ():
        address = reverse(f"admin:{model._meta.app_label}_{model._meta.model_name}_add")
        statuses[address] = browser.get(address, follow=True).status_code
    print(json.dumps(statuses))
    """


@contextmanager
def pooled(name, url):
    """It wipes each connection after each transaction, as if the next one got another."""
    server, port = urlsplit(url), free_port()
    password = f"password={server.password}" if server.password else ""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder).chmod(0o755)
        settings = Path(folder, "pgbouncer.ini")
        settings.write_text(
            SETTINGS.format(
                server=server, server_port=server.port or 5432, name=name, password=password, port=port
            )
        )
        not_as_root = ["--user", "nobody"] * (os.geteuid() == 0)
        with subprocess.Popen([PGBOUNCER, "--quiet", *not_as_root, settings]) as process:
            try:
                wait_for(lambda: is_listening(port), "PgBouncer", 20)
                yield f"postgresql://any@127.0.0.1:{port}/inventory"
            finally:
                process.kill()


def test_the_commands_and_every_form_of_the_admin_work(tmp_path):
    with scratch_database() as database, pooled(*database) as url:
        installation = Installation(tmp_path, DATABASE_URL=url)
        (log := tmp_path / "log.csv").write_text(bern_log(2024))
        for command in (["init", "--country", "CH"], ["import_movements", log], ["compute", "--year", 2024]):
            installation.run(*command)
        assert "agree" in installation.run("verify", "--year", 2024).stdout
        statuses = installation.python(EVERY_FORM)
    assert len(statuses) > 30
    assert {address: status for address, status in statuses.items() if status not in (200, 403)} == {}
