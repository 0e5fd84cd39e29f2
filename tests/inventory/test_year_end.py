"""Files that span years, and months that have nothing in common, in every report and by every way."""

import io
import json
from pathlib import Path

import pandas as pd
import pytest
from django.core.management import CommandError

from inventory import jobs
from inventory.models import Run
from reports.tables import OF_SUMS, SUMMED, TITLES
from tests.support.logs import log_of
from tests.support.service import API, body_of, compute, program, upload

pytestmark = [pytest.mark.django_db, pytest.mark.once]
CASES = Path(__file__).parents[1] / "cases"
YEAR_END = (CASES / "year-end.csv").read_text()
NEW_YEAR = (CASES / "opensky-new-year.csv").read_text()

# Each month lacks something that another has: a stage, a cruise, an engine, or anything that counts.
UNLIKE_MONTHS = log_of(
    {"date": "2024-01-10", "movement": "arrival", "other_airport": "EDNY", "aircraft_type": "C172"},
    {"date": "2024-02-10", "movement": "circuit", "aircraft_type": "C172"},
    {"date": "2024-03-10", "movement": "departure", "other_airport": "LSZB", "aircraft_type": "GLID"},
    {"date": "2024-04-10", "movement": "departure", "airport": "EDNY", "aircraft_type": "C172"},
    {"date": "2024-06-10", "movement": "departure", "other_airport": "EDNY", "aircraft_type": "Trial Nine"},
    airport="LSZB",
)
ONLY_AN_ARRIVAL = log_of(airport="LSZB", movement="arrival", other_airport="EDNY", aircraft_type="C172")
ONLY_A_GLIDER = log_of(airport="LSZB", movement="lto", aircraft_type="GLID")
ONLY_ABROAD = log_of(origin="EDNY", destination="EDDS", aircraft_type="C172")
ABROAD_THEN_AT_HOME = log_of(
    {"date": "2023-12-31", "origin": "EDNY", "destination": "EDDS"},
    {"date": "2024-01-01", "origin": "LSZB", "destination": "LSGG"},
    aircraft_type="C172",
)
# The log, the years in which anything of it counts, and its stages.
LOGS = {
    "year end": (YEAR_END, 2, 2),
    "new year": (NEW_YEAR, 2, 1),
    "unlike months": (UNLIKE_MONTHS, 1, 3),
    "only an arrival": (ONLY_AN_ARRIVAL, 1, 0),
    "only a glider": (ONLY_A_GLIDER, 1, 1),
    "only abroad": (ONLY_ABROAD, 0, 0),
    "abroad, then at home": (ABROAD_THEN_AT_HOME, 1, 1),
}


def stages_in(name, table):
    if name == "flights":
        return table["count"].sum()
    return (table[table["phase"] == "lto"] if name == "national" else table)["flights"].sum()


def check(name, table, stages):
    if name in ("flights", *SUMMED) and name != "airports":
        assert stages_in(name, table) == stages, name


@pytest.mark.parametrize(("log", "years", "stages"), LOGS.values(), ids=LOGS)
@pytest.mark.slow
def test_estimate_gives_every_report_or_refuses_in_words(estimate, log, years, stages):
    for name in TITLES:
        if name == "checks":
            with pytest.raises(CommandError, match="made on a stored run"):
                estimate(log, report=name)
        elif name in OF_SUMS and years != 1:
            with pytest.raises(CommandError, match="is of one year"):
                estimate(log, report=name)
        else:
            check(name, estimate(log, report=name), stages)


@pytest.mark.parametrize(("log", "years", "stages"), LOGS.values(), ids=LOGS)
def test_estimate_prints_its_table(skyledger, write, log, years, stages):
    assert "National inventory" in skyledger("estimate", write(log)).out


def test_the_api_estimates_flights_of_two_years():
    flights = pd.read_csv(io.StringIO(YEAR_END), dtype=str, keep_default_na=False).to_dict("records")
    staff = program("staff")

    def ask(report):
        return staff.post(f"{API}/estimate/", {"flights": flights, "report": report}, "application/json")

    assert stages_in("national", pd.DataFrame(ask("national").json()["rows"])) == 2
    refused = ask("nfr")
    assert refused.status_code == 400
    assert "is of one year" in body_of(refused)


@pytest.mark.parametrize("way", ["command", "workers", "workers, by month"])
@pytest.mark.parametrize(
    ("log", "year", "stages"),
    [(UNLIKE_MONTHS, 2024, 3), (ONLY_A_GLIDER, 2024, 1), (YEAR_END, 2025, 1), (NEW_YEAR, 2019, 0)],
    ids=["unlike months", "only a glider", "year end", "only an arrival"],
)
@pytest.mark.slow
def test_a_run_gives_every_report(skyledger, sign_in, monkeypatch, way, log, year, stages):
    staff = program("staff")
    upload(staff, log)
    if way == "workers, by month":
        monkeypatch.setattr(jobs, "SUMMARISED_APART_ABOVE_ROWS", 0)
    if way == "command":
        skyledger("compute", "--year", year)
    else:
        assert compute(staff, year)["status"] == "done"
    for name in TITLES:
        check(name, skyledger("report", name, "--year", year, "--format", "csv").table(), stages)
    run = Run.objects.get().pk
    for page in ("", "work-queue/", f"runs/{run}/breakdown/", f"runs/{run}/official/"):
        assert sign_in("staff").get(f"/admin/{page}").status_code == 200, page


def test_a_year_in_which_nothing_counts_is_refused_in_words(skyledger, monkeypatch):
    staff = program("staff")
    upload(staff, ABROAD_THEN_AT_HOME)
    with pytest.raises(CommandError, match="nothing counts"):
        skyledger("compute", "--year", 2023)
    assert "nothing counts" in json.dumps(compute(staff, 2023))
    monkeypatch.setattr(jobs, "SUMMARISED_APART_ABOVE_ROWS", 0)
    assert "nothing counts" in json.dumps(compute(staff, 2023))
    assert not Run.of_every_kind.exists()
