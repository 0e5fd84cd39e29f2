"""Fuel sold, NFR, CRT, State pairs, the grid and uncertainty. Expected values are worked by hand."""

import json
import math

import pandas as pd
import pytest
from django.core.management.base import CommandError
from python_calamine import CalamineWorkbook

from engines.models import Mode
from flights.models import AircraftType
from inventory.method.national.derived import co2_equivalent
from inventory.method.national.reconciliation import Balance
from inventory.method.record.reporting import Derivation
from inventory.models import FuelSale, NotationKey, ReportingFactors, Uncertainty
from tests.support.logs import flight, log_of, movement
from tests.support.years import A320, GASOLINE_TJ, JET_TJ, PF01, SALES, YEAR

pytestmark = pytest.mark.once

HEADER = "year,fuel,amount,unit,biogenic_share,gap_to\n"


@pytest.fixture
def year(skyledger, write):
    """Computes a log with these sales, and gives a function for its reports."""

    def year(log=YEAR, sales=SALES):
        skyledger("import_movements", write(log))
        if sales:
            skyledger("import_fuel_sales", write(sales))

        def report(name):
            return skyledger("report", name, "--year", 2024, "--format", "csv").table()

        report.warnings = skyledger("compute", "--year", 2024).err
        return report

    return year


def total(cells):
    return pd.to_numeric(cells, errors="coerce").sum()


def test_nfr_and_crt_each_add_up_to_the_civil_fuel_sold(year):
    report = year()
    nfr, crt = report("nfr"), report("crt")
    assert list(nfr["nfr_code"]) == ["1A3ai(i)", "1A3aii(i)", "1A3ai(ii)", "1A3aii(ii)"]
    assert total(nfr["liquid_fuels_tj"]) == pytest.approx(0.98 * JET_TJ + GASOLINE_TJ, rel=1e-12)
    assert total(nfr["biomass_tj"]) == pytest.approx(0.02 * JET_TJ, rel=1e-12)
    civil = crt[crt["category"].isin(["1.A.3.a", "1.D.1.a"])].groupby("fuel").sum()
    expected = {"aviation_gasoline": GASOLINE_TJ, "biomass": 0.02 * JET_TJ, "jet_kerosene": 0.98 * JET_TJ}
    assert civil["consumption_tj"].to_dict() == pytest.approx(expected, rel=1e-12)
    assert civil.loc["jet_kerosene", "co2_kt"] == pytest.approx(0.4 * 0.98 * 3.15)
    biomass = civil.loc["biomass"]
    assert (biomass["co2_kt"], biomass["biogenic_co2_kt"]) == (0, pytest.approx(0.4 * 0.02 * 3.15))
    jet = crt[crt["fuel"] == "jet_kerosene"]
    assert list(jet["implied_co2_t_tj"]) == pytest.approx([3150 / 44.1] * 3)
    assert list(jet["figures"]) == ["reconciled", "reconciled", "modelled"]


@pytest.mark.parametrize(
    ("amount", "unit"), [(8, "t"), (8000, "kg"), (10_000, "l"), (10, "m³"), (0.3528, "TJ")]
)
def test_every_unit_and_a_gap_in_the_cruise(year, amount, unit):
    report = year(flight(**A320), f"{HEADER}2024,jet,{amount},{unit},0%,cruise\n")
    lto, cruise = report("nfr")["liquid_fuels_tj"][1::2].astype(float) / 44.1e-6
    assert (lto, cruise) == pytest.approx((2 * 408.084, 8000 - 2 * 408.084), rel=1e-5)
    assert "gap in jet is over 10%" in report.warnings


@pytest.mark.parametrize(
    ("sale", "cause"),
    [
        ("jet,100,kg,,cruise", "negative figure"),
        ("jet,9,t,,international", "the run has none"),
        ("mogas,9,t,,", "no civil flight burns it"),
    ],
)
def test_sales_that_cannot_be_met_are_refused(year, skyledger, sale, cause):
    report = year(flight(**A320), f"{HEADER}2024,{sale}\n")
    assert cause in report.warnings and cause in report("reconciliation")["warning"].sum()
    for command in (["report", "nfr"], ["publish", "--note", "A note"]):
        with pytest.raises(CommandError, match=cause):
            skyledger(*command, "--year", 2024)


@pytest.mark.parametrize(
    ("row", "fault"),
    [
        ("2024,jet,-1,t,,", "line 3, column amount"),
        ("2024,jet,1,gal,,", "line 3, column unit"),
        ("2024,jet,1,t,5,", "line 3, column biogenic_share, value '5': must be between 0 and 1"),
        ("2024,mogas,1,t,,", "line 3, column fuel, value 'mogas': The sales of gasoline in 2024 cover"),
    ],
)
def test_bad_sales_are_named_and_nothing_is_stored(skyledger, write, row, fault):
    with pytest.raises(CommandError, match=fault):
        skyledger("import_fuel_sales", write(f"{HEADER}2024,gasoline,1,t,,\n{row}\n"))
    assert not FuelSale.objects.exists()


def test_a_share_under_a_header_with_a_percent_sign_needs_its_own(skyledger, write):
    sales = "year,fuel,amount,unit,Biogenic share (%)\n2023,jet,1,t,0\n2024,jet,1,t,0.2"
    with pytest.raises(CommandError, match=r"1 bad row.*\n  line 3, .*may be a share or a percentage"):
        skyledger("import_fuel_sales", write(f"{sales}\n"))
    skyledger("import_fuel_sales", write(f"{sales}%\n"))
    assert dict(FuelSale.objects.values_list("year", "biogenic_share")) == {2023: 0, 2024: 0.002}


def test_no_gap_is_no_warning():
    assert Balance("jet", 100, 100, taking_kg=100, is_fallback=True).warnings == []
    assert "shared pro rata" in Balance("jet", 100, 101, taking_kg=100, is_fallback=True).warnings[0]


def test_sales_of_nothing_are_reconciled_and_military_flights_do_not_count_against_it(year):
    log = log_of({"service": "civil"}, {"service": "military"}, origin="LSZH", destination="LSGG", **A320)
    assert set(year(log, f"{HEADER}2024,jet,0,t,,\n")("nfr")["figures"]) == {"reconciled"}


def test_each_row_says_whether_its_own_fuels_are_reconciled(year):
    """Only jet fuel has sales. The glider burns nothing, and the microlight under 1 kg in each mode."""
    diesel = {"aircraft_type": "DA42"}
    rows = [
        diesel | {"destination": "EDNY"},
        {"aircraft_type": "GLID", "destination": "EDNY"},
        diesel | {"destination": "LSZB"},
        {"aircraft_type": "C42", "engine": "Rotax 912", "destination": "LSZH", "airborne_min": 7},
    ]
    report = year(log_of(*rows, origin="LSZH"), f"{HEADER}2024,jet,50,kg,,pro_rata\n")
    assert report("nfr").set_index("nfr_code")["figures"].to_dict() == {
        "1A3ai(i)": "reconciled",
        "1A3aii(i)": "partly reconciled",
        "1A3ai(ii)": "reconciled",
        "1A3aii(ii)": "partly reconciled",
    }


def test_a_table_explains_the_marks_that_it_has_and_no_others(skyledger, write):
    text = skyledger("estimate", write(flight(**PF01)), "--report", "uncertainty").out
    assert "uncertainty:" in text and "bromide" not in text


def test_sales_after_a_run_make_it_stale(year, skyledger, write):
    year(flight(**PF01), None)
    skyledger("import_fuel_sales", write(SALES))
    output = skyledger("report", "nfr", "--year", 2024)
    assert "Modelled" in output.out and "is stale" in output.err


def test_derived_substances_and_notation_keys(year):
    """3CM026 burns 47.544, 123.42, 74.88 and 162.24 kg in its modes, at 0.2, 0.2, 0.5 and 4.6 g/kg of HC."""
    NotationKey.objects.filter(pk="nh3_kt").update(key="NA")
    Mode.objects.filter(sheet__uid="3CM026").update(soot_mg_kg=20)
    report = year(movement("lto", engine_count=1, scope="domestic", **A320), None)
    row, soot_kg = report("nfr").iloc[1], 408.084 * 20 / 10**6
    hc_g = [47.544 * 0.2, 123.42 * 0.2, 74.88 * 0.5, 162.24 * 4.6]
    organics_mg = sum(g * factor for g, factor in zip(hc_g, [115, 76, 56.25, 6.17], strict=True))
    sulphate_mg = 3 * 0.024 * 0.84 / (0.002 * 0.976) * 408.084
    dust_mg = 0.55 * (0.476 * AircraftType.objects.get(designator="A320").mtom_kg - 8740)
    assert float(row["pm2_5_kt"]) * 10**6 == pytest.approx(
        soot_kg + (sulphate_mg + organics_mg + dust_mg) / 10**6
    )
    assert float(row["nmvoc_kt"]) * 10**9 == pytest.approx(0.9 * sum(hc_g))
    assert report("crt")["ch4_kt"][0] * 10**9 == pytest.approx(0.1 * sum(hc_g))
    assert list(row[["nh3_kt", "cd_t", "pb_t", "biomass_tj", "figures"]]) == [
        "NA",
        "NE",
        "NA",
        "NE",
        "modelled",
    ]
    assert set(report("nfr").iloc[0, 2:-2]) == {"NO"}


def test_a_piston_has_no_volatile_particles_and_factors_go_by_year(year):
    ReportingFactors.objects.bulk_create(
        [
            ReportingFactors(from_year=2024, piston_nox_factor=1.42),
            ReportingFactors(from_year=2025, n2o_kg_tj=9),
        ]
    )
    report = year(movement("circuit", **PF01), None)
    row = report("nfr").iloc[1]
    assert row["pm10_kt"] == row["bc_kt"] and float(row["pb_t"]) * 10**6 == pytest.approx(6.0, abs=0.05)
    nox_g = 60 * (0.3 * 0.0182 * 6 + 2.5 * 0.018 * 6 + 3 * 0.0098 * 2)  # PF01 has none in taxi
    assert float(row["nox_kt"]) * 10**9 == pytest.approx(1.42 * nox_g)
    assert report("crt")["implied_n2o_kg_tj"][0] == pytest.approx(2)


def test_italys_co2_equivalent():
    assert co2_equivalent(2358.82, 0.0371816, 0.0690623, Derivation()) == pytest.approx(2378.16, abs=0.005)


def test_italys_workbook_agrees_in_both_categories(samples):
    book = CalamineWorkbook.from_path(samples / "reporting/italy_crt_2023.xlsx")
    rows = book.get_sheet_by_name("Table1").to_python(skip_empty_area=False)
    for row in (rows[24], rows[52]):
        assert co2_equivalent(*row[2:5], Derivation()) == pytest.approx(row[9], rel=1e-12)


def test_state_pairs_and_the_grid(year, skyledger):
    at72 = {"aircraft_type": "AT72", "engine": "PW127F"}
    rows = [
        at72 | {"destination": "EGLL", "airborne_min": 7.5 + 260, "count": 100},
        PF01 | {"destination": "EDNY", "airborne_min": 5.8 + 60, "count": 5},
        PF01 | {"destination": "LSZB", "service": "military"},
    ]
    report = year(log_of(*rows, origin="LSZH"), None)
    # So slow a flight cruises at the approach fuel flow, which is FEAT's floor.
    at72_kg = 2 * 60 * (13 * 0.0525 + 0.5 * 0.1664 + 2.5 * 0.1474 + (4.5 + 260) * 0.0818)
    pf01_kg = 60 * (12 * 0.0038 + 0.3 * 0.0182 + 2.5 * 0.018 + 3 * 0.0098 + 60 * 0.0138)
    pairs = report("state_pairs")
    assert pairs.iloc[:, :4].values.tolist() == [["CH", "DE", "gasoline", 5], ["CH", "GB", "jet", 100]]
    assert list(pairs["co2_kg"]) == pytest.approx([5 * pf01_kg * 3.10, 100 * at72_kg * 3.16])

    at72_departure_g = 2 * 60 * (9 * 0.0525 * 7.5 + 0.5 * 0.1664 * 19.1 + 2.5 * 0.1474 * 16.9)
    pf01_departure_g = 60 * (0.3 * 0.0182 * 6 + 2.5 * 0.018 * 6)
    pf01_arrival_g = 60 * 3 * 0.0098 * 2
    grid = report("grid")
    assert grid.iloc[:, :4].values.tolist() == [
        [7.45, 46.95, "military", "LSZB"],  # 46.91 N, 7.497 E
        [8.55, 47.45, "civil", "LSZH"],  # 47.46 N, 8.55 E
        [8.55, 47.45, "military", "LSZH"],
    ]
    assert list(1000 * grid["nox_kg"]) == pytest.approx(
        [pf01_arrival_g, 100 * at72_departure_g + 5 * pf01_departure_g, pf01_departure_g]
    )
    features = json.loads(skyledger("report", "grid", "--year", 2024, "--format", "geojson").out)["features"]
    bern, zurich = (features[row]["geometry"]["coordinates"] for row in (0, -1))
    assert bern == [[[7.4, 46.9], [7.5, 46.9], [7.5, 47.0], [7.4, 47.0], [7.4, 46.9]]]
    assert zurich == [[[8.5, 47.4], [8.6, 47.4], [8.6, 47.5], [8.5, 47.5], [8.5, 47.4]]]


def percent(table, substance, total="civil"):
    return table.set_index(["total", "substance"])["uncertainty_percent"][total, substance]


def test_one_sheets_error_does_not_average_out_and_two_sheets_do(estimate):
    """FOCA's 15% on the index, an assumed 10% on the fuel. PF01 emits 7,327 g of CO, and PF12 5,341 g."""
    circuits = {"airport": "LSZB", "movement": "circuit", "aircraft_type": "BE36"}
    one = estimate(log_of(*[{"engine": "PF01", "count": 500}] * 3, **circuits), report="uncertainty")
    assert percent(one, "co") == pytest.approx(math.hypot(15, 10)) and set(one["assumed"]) == {"uncertainty"}
    two = estimate(log_of({"engine": "PF01"}, {"engine": "PF12"}, **circuits), report="uncertainty")
    assert percent(two, "co") == pytest.approx(math.hypot(15, 10) * math.hypot(7327, 5341) / 12_668, rel=1e-3)


def test_helicopters_are_good_to_a_factor_of_two(estimate):
    Uncertainty.objects.exclude(source="helicopter").update(percent=0)
    log = log_of({"aircraft_type": "AS50"}, {"aircraft_type": "EC35"}, airport="LSZB", movement="circuit")
    table = estimate(log, report="uncertainty")
    assert percent(table, "nox") == pytest.approx(100) and set(table["assumed"]) == {""}


def test_reconciled_fuel_is_as_certain_as_the_sales(year):
    table = year(sales=f"{HEADER}2024,jet,400,t,,\n2024,gasoline,1,t,,\n")("uncertainty")
    assert percent(table, "fuel") == pytest.approx(5 * math.hypot(400, 1) / 401)
    assert percent(table, "fuel", "domestic") > 3  # it rests on the model, whose engines are good to 3%
