"""Scenarios, through their form. PF01's figures are FOCA's; the rest is worked by hand."""

import io

import pandas as pd
import pytest
from django.urls import reverse

from engines.models import stored_sheets
from inventory.models import Run, Scenario
from tests.support.logs import flight, log_of, movement
from tests.support.pages import after_jobs, link_to, text_of
from tests.support.years import A320, PF01, YEAR
from web.models import Edit

pytestmark = [pytest.mark.once, pytest.mark.slow]

CRUISE_HOUR = flight(airborne_min=65.8, **PF01)


@pytest.fixture
def scenario(skyledger, write, sign_in):
    """A scenario's rows by airport, part and quantity, or its form if that is refused."""

    def scenario(log, **fields):
        staff = sign_in("staff")
        if log:
            skyledger("import_movements", write(log))
            skyledger("compute", "--year", 2024)
        address = link_to(staff.get("/admin/dashboard/"), "What if")
        ticked = staff.get(address).context["form"].initial["unleaded"]
        posted = staff.post(address, {"name": "What if", "unleaded": ticked} | fields)
        if posted.status_code == 200:
            return text_of(posted)
        content = staff.get(link_to(after_jobs(staff, posted), "Download as CSV")).content
        return pd.read_csv(io.BytesIO(content), index_col=[0, 1, 2])

    return scenario


def test_no_change_equals_the_run_exactly(scenario, skyledger):
    rows = scenario(YEAR)
    assert (rows["run"] == rows["scenario"]).all() and (rows["difference"] == 0).all()
    airports = skyledger("report", "airports", "--year", 2024, "--format", "csv").table().set_index("airport")
    assert rows["scenario"][:, "airport_lto", "nox_kg"].to_dict() == pytest.approx(
        airports["nox_kg"].to_dict()
    )


def test_unleaded_fuel_takes_lead_to_zero_and_soot_to_the_unleaded_table(scenario, sign_in):
    """The O-320 burns 0.18, 1.2, 0.864 and 0.936 kg in its modes, at 3, 2, 1 and 1 mg/kg."""
    sheets = stored_sheets()
    circuits = [{"airport": "LSZB", "engine": "O-320-E2A"}, {"airport": "LSZG", "engine": "PF01"}]
    rows = scenario(log_of(*circuits, movement="circuit", aircraft_type="C172"), goes_unleaded="on")
    bern, grenchen = (rows.loc[code, "airport_lto"] for code in ("LSZB", "LSZG"))
    assert list(bern.loc["lead_kg"][:2]) == [pytest.approx(0.0025, abs=0.00005), 0]
    assert bern["scenario"]["soot_kg"] * 10**6 == pytest.approx(0.18 * 3 + 1.2 * 2 + 0.864 + 0.936)
    assert not grenchen["difference"].any()
    assert (
        scenario(None, goes_unleaded="on", unleaded=["PF01", "P-O-320-E2A"])["scenario"][
            :, :, "lead_kg"
        ].sum()
        == 0
    )
    assert stored_sheets() == sheets and not Edit.objects.exists() and Run.of_every_kind.count() == 1
    assert (
        "Publish"
        not in text_of(
            sign_in("staff").get(reverse("staff:scenario", args=[Scenario.objects.first().pk]))
        ).split()
    )


def test_a_diesel_replaces_a_gasoline_engine(scenario):
    rows = scenario(movement("circuit", **PF01), replaced_engine="PF01", new_engine="TAE-125-01").loc[
        "LSZB", "airport_lto"
    ]
    assert list(rows["scenario"][["fuel_kg", "co_kg", "lead_kg"]]) == pytest.approx([1.6, 0.019, 0], rel=0.04)
    assert "A jet engine cannot replace a piston one" in scenario(
        None, replaced_engine="PF01", new_engine="3CM026"
    )
    assert "No data sheet" in scenario(None, replaced_engine="PF01", new_engine="")


def test_a_replaced_jet_engine_equals_a_run_with_it(scenario, estimate):
    rows = scenario(flight(**A320), replaced_engine="3CM026", new_engine="1IA003")["scenario"]
    expected = estimate(flight(**A320 | {"engine": "1IA003"}), report="national")["nox_kg"]
    assert [rows["LSZH", part, "nox_kg"] for part in ("national_lto", "national_cruise")] == pytest.approx(
        list(expected)
    )


def test_half_of_the_cruise_is_flown_rich(scenario):
    cruise = scenario(CRUISE_HOUR, rich_cruise_percent=50).loc["LSZH", "national_cruise"]["scenario"]
    assert cruise["fuel_kg"] == pytest.approx(1800 * (0.0138 + 0.0152))
    assert cruise["co_kg"] == pytest.approx(1.8 * (0.0138 * 473 + 0.0152 * 750))


def test_taxi_times_growth_and_a_biogenic_share(scenario):
    log = log_of(PF01 | {"taxi_out_min": 20}, A320, origin="LSZH", destination="LSGG")
    fields = {"taxi_out_min": 5, "taxi_in_min": 1, "taxi_airport": "LSZH", "taxi_class": "piston"}
    change = scenario(log, **fields)["difference"][:, "airport_lto", "fuel_kg"]
    assert change.to_dict() == pytest.approx({"LSGG": 0, "LSZH": -15 * 60 * 0.0038})
    rows = scenario(None, growth_jet=50, growth_piston=-100, biogenic_jet=10).loc["LSZH", "national_lto"]
    fuel_kg = 1.5 * 2 * 408.084
    expected = [fuel_kg, 3.15 * fuel_kg, 0.9 * 3.15 * fuel_kg]
    assert list(rows["scenario"][["fuel_kg", "co2_kg", "fossil_co2_kg"]]) == pytest.approx(expected)


def test_carbonyls_cover_only_the_fuel_that_has_a_factor(estimate):
    """PF01 burns 2.7 kg in climb-out, 1.764 in approach and 2.736 in taxi; take-off has no factor."""
    rows = estimate(CRUISE_HOUR, report="carbonyls").set_index(["substance", "phase"])
    formaldehyde = rows.loc["formaldehyde", "lto"]
    assert float(formaldehyde["mass_kg"]) * 10**6 == pytest.approx(
        2.7 * 92.49 + 1.764 * 68.98 + 2.736 * 68.24
    )
    assert formaldehyde["fuel_without_factor_kg"] == pytest.approx(0.3276)
    assert rows["mass_kg"]["formaldehyde", "cruise"] == ""
    assert float(rows["mass_kg"]["bromide", "cruise"]) == pytest.approx(0.0395, abs=0.0001)


@pytest.mark.parametrize(
    ("engine", "flow_kg_s", "co_g_kg"),
    [
        ("O-320-E2A", 0.0058 * 65 / 55, 837),  # the index is that of its climb-out
        ("Rotax 912", 0.00242, 125.3),  # liquid-cooled, so it stays lean
        ("TAE-125-01", 0.00392, 6.5),  # a diesel
    ],
)
def test_rich_cruise_on_a_sheet_with_no_rich_row(scenario, engine, flow_kg_s, co_g_kg):
    log = flight(airborne_min=65.8, aircraft_type="C172", engine=engine)
    cruise = scenario(log, rich_cruise_percent=100).loc["LSZH", "national_cruise"]["scenario"]
    assert list(cruise[["fuel_kg", "co_kg"]]) == pytest.approx([3600 * flow_kg_s, 3.6 * flow_kg_s * co_g_kg])
