"""An airport proposes its figures, reads its whole inventory, and sees what measures would save."""

import io

import pandas as pd
import pytest
from pytest import approx

from inventory.models import AirportFigures, FiguresProposal, Run, Scenario
from inventory.runs.staleness import changes_since
from inventory.runs.storing import record_of
from tests.support.logs import log_of
from tests.support.pages import after_jobs, text_of

PROPOSALS = "/admin/inventory/figuresproposal/"


@pytest.fixture
def run(skyledger, write):
    rows = {"airport": "LSZB"}, {"airport": "LSZH"}
    log = log_of(
        *rows, movement="departure", time="08:10", taxi_min=19, aircraft_type="A20N", engine="01P20CM128"
    )
    skyledger("import_movements", write(log))
    skyledger("compute", "--year", 2024)
    return Run.objects.get()


def decide(client, action):
    return client.post(
        PROPOSALS, {"action": action, "_selected_action": [FiguresProposal.objects.first().pk]}
    )


def test_proposed_figures_count_once_staff_accept_them(run, sign_in, skyledger):
    AirportFigures.objects.create(airport_id="LSZB", from_year=2020, electric_percent=30)
    airport = sign_in("LSZB")
    airport.post("/portal/figures/", {"from_year": 2024, "ground_power_percent": 80, "taxi_in_min": 4})
    decide(sign_in("viewer"), "accept")
    assert "2024 Waits for the authority" in text_of(airport.get("/portal/figures/"))
    assert "Waits" not in text_of(sign_in("LSZH").get("/portal/figures/"))
    assert AirportFigures.objects.count() == 1

    decide(sign_in("compiler"), "accept")
    decide(sign_in("compiler"), "decline")
    assert "2024 Accepted compiler" in text_of(airport.get("/portal/figures/"))
    assert list(changes_since([run])[run.pk].edits) == ["airports' figures"]
    skyledger("compute", "--year", 2024)
    own = record_of(Run.objects.first()).reporting.practices["LSZB"]
    assert (own.ground_power_percent, own.taxi_in_min, own.electric_percent) == (80, 4, 30)


@pytest.mark.parametrize(
    ("figures", "message"),
    [
        ({"takeoff_thrust_percent": 40}, "greater than or equal to 60"),
        ({"electric_percent": 150}, "less than or equal to 100"),
        ({"ground_power_percent": 0.8}, "80, and not 0.8"),
        ({}, "Give at least one figure."),
    ],
)
def test_impossible_figures_are_refused(sign_in, figures, message):
    assert message in text_of(sign_in("LSZB").post("/portal/figures/", {"from_year": 2024} | figures))
    assert not FiguresProposal.objects.exists()


def test_the_annual_report_has_every_source_and_both_cycles(run, sign_in):
    airport, address = sign_in("LSZB"), f"/portal/runs/{run.pk}/airports/LSZB/report"
    text = text_of(airport.get(f"{address}/"))
    assert all(words in text for words in ("Ground equipment", "benzene", "Each substance by source"))
    sheets = pd.read_excel(
        io.BytesIO(airport.get(f"{address}.xlsx").content), None, header=None, engine="calamine"
    )
    fuel_kg = sheets["Cycles"].set_index(0)[1]
    assert fuel_kg["Standard cycle"] == approx(207.48 + 2 * 42 * 0.861 + 2 * 132 * 0.71)
    assert fuel_kg["Operational cycle"] == approx(207.48 + 2 * 68 * 0.7603 + 2 * 61 * 0.71, rel=1e-4)
    assert {"Sources", "Species", "Hours", "Figures"} <= set(sheets)
    own = pd.read_csv(io.BytesIO(airport.get(f"/portal/runs/{run.pk}/sources.csv").content))
    assert set(own["airport"]) == {"LSZB"}


def test_a_scenario_shows_what_measures_save(run, sign_in):
    staff = sign_in("staff")
    measures = dict.fromkeys(["ground_power_percent", "electric_percent", "fewer_engines_percent"], 100)
    sent = staff.post(
        f"/admin/runs/{run.pk}/scenario/", {"name": "All", "measures_airport": "LSZB"} | measures
    )
    text = text_of(after_jobs(staff, sent))
    assert "LSZB" in text and "LSZH" not in text
    saved = -pd.DataFrame(Scenario.objects.get().rows).set_index(["airport", "part", "quantity"])[
        "difference"
    ]
    assert saved["LSZB", "airport_lto", "fuel_kg"] == approx(207.48 - 131.04)
    assert saved["LSZB", "airport_apu", "fuel_kg"] == approx(110 * 3.6 / 60 * (1 - 7 / 18.6))
    assert saved["LSZB", "airport_ground_equipment", "nox_kg"] == approx(0.2)
