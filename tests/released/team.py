"""What a team adds to the pinned installation: reminders, an airport's figures and the submission."""

import json
import tempfile
from pathlib import Path

from django.contrib.auth.models import User

from tests.released.users import PASSWORD, add, command, edit, rows_of, signed_in, submit, wait_for_jobs

SERIES = """year,nfr_code,liquid_fuels_tj,nox_kt,nh3_kt
2020,1A3ai(i),4,0.0012,NA
2020,1A3aii(i),1,0.0002,NA
2020,1A3ai(ii),30,0.009,NA
2020,1A3aii(ii),2,0.0004,NA
"""
OUTLINE = {"type": "Polygon", "coordinates": [[[6, 46], [10, 46], [10, 48], [6, 48], [6, 46]]]}


def _imported(name, text):
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "file")).write_text(text)
        command(name, path)


def add_before_the_runs():
    edit("access.Authority", {}, name="Office of Civil Aviation")
    compiler = User.objects.create_user("compiler", password=PASSWORD, is_staff=True)
    rows_of("access.Profile").update_or_create(user=compiler, defaults={"rank": "compiler"})
    invitation = {"email": "sion@example.org", "role": "airport", "airports": "LSGS", "first_year": 2024}
    invitation["language"] = "fr"
    submit(signed_in("administrator"), "/admin/invite/", 200, **invitation)
    submit(signed_in("airport"), "/portal/figures/", from_year=2024, ground_power_percent=80, taxi_in_min=4)
    add(
        "inventory.AirportFigures",
        airport="LSZH",
        from_year=2024,
        takeoff_thrust_percent=85,
        electric_percent=30,
    )
    add("inventory.AnnexFactor", column="nh3_kt", fuel="jet", phase="lto", g_tj=5, reference="Invented")
    _imported("import_outline", json.dumps(OUTLINE))
    _imported("import_series", SERIES)


def add_after_the_runs(staff, published, unpublished):
    """Both are numbers of runs."""
    administrator = signed_in("administrator")
    administrator.post("/admin/deadlines/?year=2024", {"remind": "late"})
    log = rows_of("flights.Log").get(file_name="bern-added.csv").pk
    submit(administrator, f"/admin/logs/{log}/comments/", text="Is the last row right?")
    submit(
        administrator,
        f"/admin/runs/{published}/hand-over/",
        recipient="The treaty's secretariat",
        day="2025-02-14",
    )
    rows_of("inventory.Proposal").create(
        run_id=unpublished, note="With circuits", findings=[], proposed_by="compiler"
    )
    command("publish", "--submission", "--year", 2024, "--note", "The whole submission")
    submit(administrator, "/admin/work-queue/?year=2024", decision="accept all", run=unpublished)
    wait_for_jobs(staff)
