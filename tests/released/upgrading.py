"""Upgrades a pinned installation in a process of its own, and tells what it then answers differently."""

import json
import os
import subprocess
import sys
from pathlib import Path

from tests.support.live import Installation

REPOSITORY = Path(__file__).parents[2]

# Pages that were made anew, with the same figures in another order.
REBUILT = (
    # Like items are grouped, and a suggestion that cannot be accepted is no longer shown.
    "GET /admin/work-queue/",
    # One field gives the role, and the password's hash is no longer shown.
    "GET /admin/auth/user/",
)
# Answers that were wrong in a release, by the start of their difference. None of them is part of a run.
OF_THE_THIRD_EDITION = (
    # The CRT's workbook has the totals and the keys of the CRT itself. Its CSV is as it was.
    *(f"GET /admin/runs/{number}/crt.xlsx" for number in range(1, 10)),
    # A factor on piston NOx that was left at 1 now converts FOCA's figures to NO2.
    "GET /admin/inventory/reportingfactors/1/change/",
    # A scenario's page leaves out the airports that do not change. Its CSV is as it was.
    *("GET /admin/scenarios/1/ as", "GET /admin/inventory/scenario/1/change/"),
)
CORRECTED = {
    "0.1.0+1": (*REBUILT, *OF_THE_THIRD_EDITION),
    "0.1.0": (
        *REBUILT,
        *OF_THE_THIRD_EDITION,
        # A list of early June has one row on 1 July. That row no longer makes it cover the days in between.
        "GET /admin/logs/received/?year=2024 as administrator",
        # The default detour, which staff had left as it was, becomes that of the second edition.
        "GET /admin/inventory/methodsettings/",
        # The uncertainty of the cruise was assumed, and is measured now.
        "GET /admin/inventory/uncertainty/ as administrator",
        # The T56's sheet has gained its year of design. The page's last table names its newer version.
        "GET /admin/inventory/run/5/change/ as administrator: line 64 was ['T-T56-A-15'",
    ),
}


def run_step(step, *arguments, home, source=REPOSITORY, **environment):
    """Skyledger's packages are taken from `source`. The database is SQLite, unless DATABASE_URL is given."""
    paths = os.pathsep.join([str(source), str(REPOSITORY)])
    done = subprocess.run(
        [sys.executable, "-P", "-m", "tests.released.steps", step, *map(str, arguments)],
        env=Installation(home, PYTHONPATH=paths, **environment).environment,
        capture_output=True,
        text=True,
        timeout=900,
    )
    assert done.returncode == 0, done.stderr


def differences_after_upgrade(release, home, groups=(), source=REPOSITORY, **environment):
    """For each group of questions, or for those named, a list of the answers that differ, in words.

    `release` is one of `storage.RELEASES`, and `home` is an empty folder.
    """
    output = home / "differences.json"
    run_step("check", release, output, *groups, home=home, source=source, **environment)
    found = json.loads(output.read_text())
    assert set(groups) <= set(found), f"The groups of questions are not all known: {groups}"
    corrected = CORRECTED.get(release.name, ())
    return {group: [each for each in own if not each.startswith(corrected)] for group, own in found.items()}
