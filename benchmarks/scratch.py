"""An installation that is thrown away. With DATABASE_URL, it is a new database on that server."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager

import django


@contextmanager
def scratch_installation() -> Iterator[None]:
    with tempfile.TemporaryDirectory() as home:
        os.environ |= {"SKYLEDGER_HOME": home, "DJANGO_SETTINGS_MODULE": "skyledger.settings"}
        django.setup()
        from django.db import connection

        from skyledger.installation import initialise

        name = f"skyledger_benchmark_{os.getpid()}" if connection.vendor == "postgresql" else f"{home}/db"
        connection.settings_dict["TEST"]["NAME"] = name
        original = connection.settings_dict["NAME"]
        connection.creation.create_test_db(verbosity=0, serialize=False)
        try:
            initialise("CH")
            yield
        finally:
            connection.creation.destroy_test_db(original, verbosity=0)
