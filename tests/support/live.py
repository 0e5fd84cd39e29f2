"""Skyledger as real processes, on loopback, in a home folder of its own."""

import json
import os
import re
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path
from textwrap import dedent

SKYLEDGER = str(Path(sys.executable).with_name("skyledger"))
PASSWORD = "a test's own password"


def wait_for(condition, what, seconds=120):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.1)
    return found


class Installation:
    """On SQLite with no broker, unless `environment` says otherwise."""

    def __init__(self, home, **environment):
        self.home = home
        settings = ("SKYLEDGER_", "DJANGO_", "DATABASE_URL", "REDIS_URL")
        inherited = {name: value for name, value in os.environ.items() if not name.startswith(settings)}
        self.environment = inherited | {"SKYLEDGER_HOME": str(home)} | environment
        self.launcher = []  # a command to start its processes through, such as prlimit
        self.patience_s = 300
        self._outputs = 0

    def run(self, *arguments, check=True):
        done = subprocess.run(
            [*self.launcher, SKYLEDGER, *map(str, arguments)],
            env=self.environment,
            capture_output=True,
            text=True,
            timeout=self.patience_s,
        )
        assert done.returncode == 0 or not check, done.stderr
        return done

    def python(self, code):
        """Runs code with every model imported, and gives the JSON that it prints."""
        return json.loads(self.run("shell", "-v0", "-c", f"import json\n{dedent(code)}").stdout or "null")

    def add_people(self, airport="LSZB"):
        """Accounts named staff, airport and reader, all with PASSWORD. Gives a token for each role."""
        return self.python(f"""
            User.objects.create_superuser("staff", password={PASSWORD!r})
            tokens = dict(staff=Token(name="staff", role="staff").issue())
            for role, airport in (("airport", {airport!r}), ("reader", None)):
                user = User.objects.create_user(role, password={PASSWORD!r})
                Membership.objects.create(user=user, role=role, airport_id=airport)
                tokens[role] = Token(name=role, role=role, airport_id=airport).issue()
            print(json.dumps(tokens))
            """)

    @contextmanager
    def started(self, *arguments):
        """A process that is ended on leaving. Its `output` is the file that it prints to."""
        self._outputs += 1
        output = self.home / f"{arguments[0]}-{self._outputs}.log"
        with output.open("w") as file:
            process = subprocess.Popen(
                [*self.launcher, SKYLEDGER, *map(str, arguments)],
                env=self.environment,
                stdout=file,
                stderr=file,
            )
        process.output = output
        try:
            yield process
        finally:
            process.kill()
            process.wait()

    @contextmanager
    def serving(self, *arguments):
        """Gives the server's address. A traceback in its output fails the test."""
        with self.started(*(arguments or ["serve"]), "--port", 0) as server:

            def address():
                assert server.poll() is None, server.output.read_text()
                return re.search(r"Serving on (http://\S+)/", server.output.read_text())

            yield wait_for(address, "the server")[1]
            assert "Traceback" not in server.output.read_text(), server.output.read_text()
