"""The series since 1990, and the submission."""

import io
import json

import pandas as pd
import pytest
from django.core.management import CommandError
from python_calamine import CalamineWorkbook

from access.models import Authority
from flights.models import HomeCountry
from inventory.models import AnnexFactor, EnteredRow, FuelSale, Submission
from tasks.embedded import run_queued
from tests.support.logs import flight, log_of
from tests.support.pages import text_of
from tests.support.service import API, program

pytestmark = pytest.mark.once

# Between these two, the LTO's share of the fuel goes from 10% to 20%, and its NOx from 200 to 300 kg/TJ.
ENTERED = """
    year,nfr_code,liquid_fuels_tj,nox_kt,nh3_kt,nmvoc_kt
    2000,1A3ai(i),100,0.02,NA,0.009
    2000,1A3aii(i),NO,NO,NO,NO
    2000,1A3ai(ii),900,0.27,NA,0.01
    2000,1A3aii(ii),NO,NO,NO,NO
    2004,1A3ai(i),400,0.12,NA,0.009
    2004,1A3aii(i),NO,NO,NO,NO
    2004,1A3ai(ii),1600,0.48,NA,0.01
    2004,1A3aii(ii),NO,NO,NO,NO
    """


@pytest.fixture
def series(skyledger):
    def series(year, name="series"):
        return skyledger("report", name, "--year", year, "--format", "csv").table()

    return series


@pytest.fixture
def entered(skyledger, write):
    skyledger("import_series", write(ENTERED))
    for year in (1999, 2001):
        FuelSale.objects.create(year=year, fuel="jet", amount=800, unit="TJ")


def test_each_year_says_how_it_was_made(entered, series, skyledger):
    lto = series(2004).query("nfr_code == '1A3ai(i)'").set_index("year")
    assert lto["method"].to_dict() == {
        1999: "extrapolated",
        2000: "entered",
        2001: "interpolated",
        2004: "entered",
    }
    # 1999: 10% of 800 TJ at 200 kg/TJ. 2001: 12.5% of 800 TJ at 225 kg/TJ.
    assert lto["liquid_fuels_tj"].astype(float).tolist() == pytest.approx([80, 100, 100, 400])
    assert lto["nox_kt"].astype(float).tolist() == pytest.approx([0.016, 0.02, 0.0225, 0.12])
    assert lto.loc[2001, ["nh3_kt", "co_kt", "assumed"]].tolist() == ["NA", "NE", "series"]
    assert set(series(2004).query("nfr_code == '1A3aii(i)'")["nox_kt"]) == {"NO"}
    assert "1990 to 1998, 2002 to 2003" in skyledger("report", "series", "--year", 2004).err


def test_the_crt_has_the_same_years(entered, series):
    """800 TJ of jet fuel at 44.1 MJ/kg and 3.15 kg/kg, and 2 kg of N2O for each TJ."""
    row = series(2004, "series_crt").set_index("year").loc[2001]
    assert (row["category"], row["fuel"], row["method"]) == ("1.D.1.a", "jet_kerosene", "interpolated")
    assert row[["consumption_tj", "co2_kt", "n2o_kt"]].tolist() == pytest.approx(
        [800, 800 / 44.1 * 3.15, 0.0016]
    )


def test_a_blend_of_jet_fuel_leaves_the_gasoline_fossil(skyledger, write, series):
    """Of 2000's 1,000 TJ, 100 are gasoline, and 90 are biomass. 2001 sells the same."""
    rows = "2000,1A3aii(i),182,18\n2000,1A3aii(ii),728,72\n2000,1A3ai(i),NO,NO\n2000,1A3ai(ii),NO,NO\n"
    skyledger("import_series", write(f"year,nfr_code,liquid_fuels_tj,biomass_tj\n{rows}"))
    for year in (2000, 2001):
        FuelSale.objects.create(year=year, fuel="jet", amount=900, unit="TJ", biogenic_share=0.1)
        FuelSale.objects.create(year=year, fuel="avgas_100ll", amount=100, unit="TJ")
    for _, of_year in series(2001, "series_crt").groupby("year"):
        assert of_year.set_index("fuel")["consumption_tj"].to_dict() == pytest.approx(
            {"aviation_gasoline": 100, "jet_kerosene": 810, "biomass": 90}
        )


@pytest.fixture
def published(skyledger, write):
    skyledger("import_movements", write(flight(aircraft_type="A320", destination="EGLL", count=100)))
    FuelSale.objects.create(year=2024, fuel="jet", amount=400, unit="t")
    skyledger("compute", "--year", 2024)
    skyledger("publish", "--year", 2024, "--note", "The year")


def test_a_published_run_comes_first_and_lends_its_factors(published, series, skyledger, write):
    said = skyledger("import_series", write("year,nfr_code,nox_kt\n2024,1A3ai(i),99\n"))
    FuelSale.objects.create(year=2023, fuel="jet", amount=200, unit="t")
    nox = series(2024).query("nfr_code == '1A3ai(i)'")["nox_kt"].astype(float).tolist()
    own = float(skyledger("report", "nfr", "--year", 2024, "--format", "csv").table()["nox_kt"][0])
    assert nox == pytest.approx([own / 2, own]) and "comes first" in said.err


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("2000,1A3b,1", "line 3, column nfr_code.*must be one of"),
        ("2000,1A3ai(i),lots", "line 3, column nox_kt.*not a number"),
        ("2000,1A3ai(i),-1", "between 0"),
        ("1990,1A3ai(i),2", "an earlier row has this year"),
    ],
)
def test_a_bad_file_changes_nothing(skyledger, write, row, cause):
    with pytest.raises(CommandError, match=cause):
        skyledger("import_series", write(f"year,nfr_code,nox_kt\n1990,1A3ai(i),1\n{row}\n"))
    assert not EnteredRow.objects.exists()


def test_the_series_own_workbook_is_taken_in_again(entered, series, skyledger, tmp_path):
    before = series(2004)
    skyledger("report", "series", "--year", 2004, "--output", tmp_path / "all.xlsx")
    EnteredRow.objects.all().delete()
    skyledger("import_series", tmp_path / "all.xlsx")
    after = series(2004)
    assert after["nox_kt"].eq("NO").equals(before["nox_kt"].eq("NO"))
    numbers = (pd.to_numeric(table["nox_kt"], errors="coerce") for table in (before, after))
    pd.testing.assert_series_equal(*numbers, rtol=1e-14)


def test_staff_type_a_row(sign_in):
    fields = {"year": 1995, "nfr_code": "1A3ai(i)", "nox_kt": "0.5", "nh3_kt": "na"}
    sign_in("staff").post("/admin/inventory/enteredrow/add/", fields)
    assert EnteredRow.objects.get().cells == {"nox_kt": 0.5, "nh3_kt": "NA"}


def test_a_submission_is_frozen_and_the_page_shows_what_has_changed(
    entered, published, skyledger, write, sign_in
):
    skyledger("publish", "--submission", "--year", 2024, "--note", "February")
    feed = program("reader").get(f"{API}/feeds/2024/series.json")
    skyledger("import_series", write("year,nfr_code,nox_kt\n2004,1A3ai(i),0.06\n"))
    assert program("reader").get(f"{API}/feeds/2024/series.json").content == feed.content
    assert json.loads(feed.content)["provenance"]["note"] == "February"
    for name in ("series.xlsx", "series_crt.csv", "gridded.geojson", "territory.csv"):
        assert program("reader").get(f"{API}/feeds/2024/{name}").status_code == 200
    page = text_of(sign_in("viewer").get("/admin/series/"))
    assert "2004 1A3ai(i) 0.1200 0.06000 -50.00" in page and "2004 to 2024 1A3ai(i) NOx" in page


def test_a_submission_needs_the_second_person_too(entered, skyledger, sign_in):
    Authority.objects.update(needs_second_person=True)
    with pytest.raises(CommandError, match="another approves"):
        skyledger("publish", "--submission", "--year", 2004, "--note", "Alone")
    new = {"year": 2004, "note": "Alone", "publish": True}
    assert program("staff").post(f"{API}/submissions/", new, "application/json").status_code == 403
    sign_in("staff").post("/admin/series/2004/submit/?publish", {"note": "February"})
    run_queued()
    number = Submission.objects.get().pk
    for who in ("staff", "compiler"):
        sign_in(who).post(f"/admin/submissions/{number}/approve/")
    assert program("reader").get(f"{API}/submissions/{number}/series.csv").status_code == 404
    sign_in("approver").post(f"/admin/submissions/{number}/approve/")
    assert Submission.published().get().published_by == "approver"


@pytest.fixture
def uk(skyledger, samples, series):
    """Its international LTO, by year."""
    skyledger("import_series", samples / "reporting/uk_annex_i_2024.xlsx")
    table = series(2022)
    table["tj"] = table[["liquid_fuels_tj", "biomass_tj"]].apply(pd.to_numeric, errors="coerce").sum(axis=1)

    def without(*years, selling):
        EnteredRow.objects.filter(year__in=years).delete()
        for year in selling:
            FuelSale.objects.create(
                year=year, fuel="jet", amount=table["tj"][table["year"] == year].sum(), unit="TJ"
            )
        return table.set_index(["year", "nfr_code"]), series(2022).set_index(["year", "nfr_code"])

    return without


@pytest.mark.parametrize(
    ("year", "before", "after", "kt"), [(2002, 2000, 2005, 9.454), (2020, 2019, 2022, 4.453)]
)
def test_implied_factors_on_the_uks_own_fuel(uk, year, before, after, kt):
    """`kt` is by factors on the fossil fuel alone. The UK's biomass emits too, so it belongs in a factor."""
    reported, derived = (
        table.xs("1A3ai(i)", level=1) for table in uk(*range(before + 1, after), selling=[year])
    )
    nox_kt = reported["nox_kt"].astype(float)

    def by_hand(fuel_tj):
        first, last = (nox_kt[each] / float(fuel_tj[each]) for each in (before, after))
        return (first + (last - first) * (year - before) / (after - before)) * float(fuel_tj[year])

    assert by_hand(reported["liquid_fuels_tj"]) == pytest.approx(kt, abs=0.001)
    factor = float(derived.at[year, "nox_kt"]) / float(derived.at[year, "liquid_fuels_tj"])
    assert factor * reported.at[year, "tj"] == pytest.approx(by_hand(reported["tj"]))
    assert by_hand(reported["tj"]) == pytest.approx(kt, rel=0.004)


def test_three_of_the_uks_years_are_derived_again(uk, skyledger, samples, tmp_path):
    years, path = [1996, 2007, 2015], samples / "reporting/uk_annex_i_2024.xlsx"
    reported, derived = (
        table.query("nfr_code in ['1A3ai(i)', '1A3aii(i)']") for table in uk(*years, selling=years)
    )
    for year in years:
        assert derived.loc[year, "nox_kt"].sum() == pytest.approx(
            reported.loc[year, "nox_kt"].sum(), rel=0.05
        )

    skyledger("report", "series", "--year", 2022, "--into", path, "--output", tmp_path / "filled.xlsx")
    before, after = (
        CalamineWorkbook.from_filelike(io.BytesIO(each.read_bytes()))
        for each in (path, tmp_path / "filled.xlsx")
    )
    changed = [
        (name, row, old, new)
        for name in before.sheet_names
        for row, lines in enumerate(
            zip(*(book.get_sheet_by_name(name).to_python(False) for book in (before, after)), strict=True), 1
        )
        for old, new in zip(*lines, strict=True)
        if old != new
    ]
    assert len(before.sheet_names) == 33 and {name[-4:] for name, *_ in changed} == set(map(str, years))
    assert {row for _, row, *_ in changed} == {25, 26, 157, 158}
    assert not [new for *_, old, new in changed if isinstance(old, float) and isinstance(new, str)]


def nfr_of(computed, skyledger, write, *rows, **common):
    skyledger("import_movements", write(log_of(*rows, **common)))
    return computed("nfr").set_index("nfr_code")


def test_an_own_factor_fills_its_column(skyledger, write, computed):
    AnnexFactor.objects.create(column="cd_t", fuel="jet", phase="cruise", g_tj=0.225)
    nfr = nfr_of(computed, skyledger, write, origin="LSZH", destination="EGLL", aircraft_type="A320")
    cruise = nfr.loc["1A3ai(ii)"]
    assert float(cruise["cd_t"]) / float(cruise["liquid_fuels_tj"]) == pytest.approx(0.000225 / 1000)
    assert nfr.loc["1A3ai(i)", "cd_t"] == "NE" and "factors" in cruise["assumed"]


@pytest.mark.parametrize(("engine", "factor"), [("PF01", 1.42), ("P-O-200", 1)])
def test_nox_is_as_no2(skyledger, write, computed, engine, factor):
    nfr = nfr_of(
        computed, skyledger, write, origin="LSZH", destination="LSGG", aircraft_type="C172", engine=engine
    )
    assert float(nfr.loc["1A3aii(i)", "nox_kt"]) * 1e6 == pytest.approx(
        factor * computed("national")["nox_kg"][0]
    )


def test_only_what_the_fuel_cannot_emit_is_not_applicable(skyledger, write, computed):
    sheet = "".join(
        f"NOHC,No HC,turboprop,2000,{mode},0.1,0,2,10\n"
        for mode in ("takeoff", "climbout", "approach", "taxi")
    )
    skyledger(
        "import_engines",
        write(f"uid,name,kind,rated_power_hp,mode,fuel_flow_kg_s,hc_g_kg,co_g_kg,nox_g_kg\n{sheet}"),
    )
    nfr = nfr_of(
        computed, skyledger, write, origin="LSZH", destination="LSGG", aircraft_type="AT72", engine="NOHC"
    )
    assert nfr.loc["1A3aii(i)", ["nmvoc_kt", "pb_t"]].tolist() == ["0.0", "NA"]


def test_the_gap_in_jet_fuel_leaves_the_lto_alone(skyledger, write, computed):
    modelled = nfr_of(computed, skyledger, write, origin="LSZH", destination="EGLL", aircraft_type="A320")
    FuelSale.objects.create(year=2024, fuel="jet", amount=1, unit="TJ")
    lto, cruise = computed("nfr")["liquid_fuels_tj"][[0, 2]].astype(float)
    assert (lto, lto + cruise) == pytest.approx((float(modelled["liquid_fuels_tj"].iloc[0]), 1))


@pytest.mark.parametrize(("country", "mainland", "island"), [("ES", "LEMD", "GCLP"), ("FR", "LFPG", "FMEE")])
def test_an_island_is_at_home_for_the_unfccc_alone(skyledger, write, computed, country, mainland, island):
    HomeCountry.objects.all().delete()
    skyledger("init", "--country", country)
    there_and_back = [
        {"origin": mainland, "destination": island},
        {"origin": island, "destination": mainland},
    ]
    nfr = nfr_of(computed, skyledger, write, *there_and_back, aircraft_type="A333")
    flights = computed("flights")
    assert set(flights["scope"]) == {"domestic"} and set(computed("crt")["category"]) == {"1.A.3.a"}
    assert nfr["nox_kt"][["1A3aii(i)", "1A3aii(ii)"]].tolist() == ["NO", "NO"]
    assert nfr["nox_kt"][["1A3ai(i)", "1A3ai(ii)"]].astype(float).sum() * 1e6 == pytest.approx(
        flights["nox_kg"][0]
    )
    assert computed("gridded")["nox_kt"].sum() == pytest.approx(float(nfr["nox_kt"].iloc[0]))


def test_the_crts_workbook_has_totals_and_keys(published, skyledger, tmp_path):
    skyledger("report", "crt", "--year", 2024, "--output", tmp_path / "crt.xlsx")
    rows = CalamineWorkbook.from_path(tmp_path / "crt.xlsx").get_sheet_by_index(0).to_python()
    co2 = {(category, fuel): kt for category, fuel, _, kt, *_ in rows[1:]}
    assert co2["1.D.1.a", "total"] == co2["1.D.1.a", "jet_kerosene"] == pytest.approx(0.4 * 3.15)
    assert co2["1.A.3.a", "total"] == co2["1.D.1.a", "aviation_gasoline"] == "NO"
