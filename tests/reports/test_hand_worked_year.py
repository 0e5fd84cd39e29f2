"""Every cell of the treaty tables, for the year that `tests/support/hand_year.py` works by hand."""

import csv
import io

import pytest
from django.core.management import call_command
from pytest import approx

from flights.models import HomeCountry
from tests.support import hand_year
from tests.support.equator import airport_at
from tests.support.hand_uncertainty import intervals
from tests.support.hand_year import GWP_CH4, GWP_N2O, MODELLED, REPORTED, biogenic_share, emitted
from tests.support.service import kept_for_a_module

KG_PER_KT, KG_PER_T = 1e6, 1000


def command(*arguments):
    out = io.StringIO()
    call_command(*map(str, arguments), stdout=out, stderr=io.StringIO())
    return out.getvalue()


@pytest.fixture(scope="module")
def computed_year(django_db_setup, django_db_blocker, tmp_path_factory):
    folder = tmp_path_factory.mktemp("year")
    files = {"register": hand_year.REGISTER, "movements": hand_year.LOG, "fuel_sales": hand_year.SALES}
    with kept_for_a_module(django_db_blocker):
        for code, (country, km_east) in hand_year.AIRPORTS.items():
            airport_at(km_east, code, country)
        HomeCountry.objects.update(in_annex_i=True)  # the equator is outside the EMEP domain
        for name, text in files.items():
            (folder / f"{name}.csv").write_text(text)
            command(f"import_{name}", folder / f"{name}.csv")
        command("compute", "--year", 2024)
        yield


def number_or_text(cell):
    try:
        return float(cell)
    except ValueError:
        return cell


@pytest.fixture
def report(computed_year, db):
    def report(name):
        rows = csv.DictReader(io.StringIO(command("report", name, "--year", 2024, "--format", "csv")))
        return [{column: number_or_text(cell) for column, cell in row.items()} for row in rows]

    return report


def close_to(row, rel=1e-9):
    """With no absolute tolerance, since a small year has very few kilotonnes."""
    return {name: cell if isinstance(cell, str) else approx(cell, rel, abs=0) for name, cell in row.items()}


def assert_same_cells(rows, expected, rel=1e-9):
    assert [list(row) for row in rows] == [list(row) for row in expected]
    for row, expected_row in zip(rows, expected, strict=True):
        assert row == close_to(expected_row, rel)


def test_every_flight_before_reconciling(report):
    """If a treaty cell is wrong, this says whether the fault lies in a flight."""
    for row, flights in zip(report("flights"), hand_year.FLIGHTS, strict=True):
        burns = [burn for burn in MODELLED if burn.flights is flights]
        expected = {
            "scope": flights.scope,
            "engine_count": flights.engines,
            "fuel": flights.sheet.fuel,
            "basis": flights.basis,
            "cruise_basis": flights.cruise_basis,
            "lto_fuel_kg": sum(burn.fuel_kg for burn in burns if burn.phase == "lto"),
            "cruise_fuel_kg": sum(burn.fuel_kg for burn in burns if burn.phase == "cruise"),
            "co2_kg": sum(emitted(burn)["all_co2"] for burn in burns),
        }
        for name in ("fuel", "h2o", "so2", "nox", "co", "hc", "soot", "lead"):
            expected[f"{name}_kg"] = sum(emitted(burn)[name] for burn in burns)
        assert {column: row[column] for column in expected} == close_to(expected)


NOT_ESTIMATED = [
    *("cd_t", "hg_t", "as_t", "cr_t", "cu_t", "ni_t", "se_t", "zn_t", "pcdd_pcdf_g_iteq"),
    *("benzo_a_pyrene_t", "benzo_b_fluoranthene_t", "benzo_k_fluoranthene_t", "indeno_123cd_pyrene_t"),
    *("pahs_total_t", "hcb_kg", "pcbs_kg"),
]


def nfr_row(code, name, scope, phase, assumed):
    burns = [burn for burn in REPORTED if (burn.flights.scope, burn.phase) == (scope, phase)]

    def total(substance):
        return sum(emitted(burn)[substance] for burn in burns)

    biomass_tj = sum(emitted(burn)["energy_tj"] * biogenic_share(burn) for burn in burns)
    # Only the ATRs are heavy enough: 200 of 22 t fly abroad, and 30 of 23 t at home.
    landings, mtom_kg = (200, 22_000) if scope == "international" else (30, 23_000)
    dust_kg = landings * (0.000476 * mtom_kg - 8.74) / 1000 * (phase == "lto")
    return {
        "nfr_code": code,
        "name": name,
        "nox_kt": total("no2") / KG_PER_KT,
        "nmvoc_kt": total("nmvoc") / KG_PER_KT,
        "sox_kt": total("so2") / KG_PER_KT,
        "nh3_kt": "NE",
        "pm2_5_kt": (total("pm") + 0.55 * dust_kg) / KG_PER_KT,
        "pm10_kt": (total("pm") + dust_kg) / KG_PER_KT,
        "tsp_kt": (total("pm") + 1.35 * dust_kg) / KG_PER_KT,
        "bc_kt": total("soot") / KG_PER_KT,
        "co_kt": total("co") / KG_PER_KT,
        "pb_t": total("lead") / KG_PER_T,
        **dict.fromkeys(NOT_ESTIMATED, "NE"),
        "liquid_fuels_tj": total("energy_tj") - biomass_tj,
        "biomass_tj": biomass_tj,
        "figures": "reconciled",
        "assumed": assumed,
    }


def test_every_cell_of_nfr(report):
    """Turboprops bring `times` and `soot`, the unknown aircraft `engine` and `route`, no time `speed`."""
    rows = [
        ("1A3ai(i)", "International aviation LTO (civil)", "international", "lto", "times so2 soot dust"),
        ("1A3aii(i)", "Domestic aviation LTO (civil)", "domestic", "lto", "engine times so2 soot dust"),
        ("1A3ai(ii)", "International aviation cruise (civil)", "international", "cruise", "so2 soot wear"),
        (
            *("1A3aii(ii)", "Domestic aviation cruise (civil)", "domestic", "cruise"),
            "engine route speed so2 soot wear",
        ),
    ]
    assert_same_cells(report("nfr"), [nfr_row(*row) for row in rows])


def crt_row(category, fuel, assumed):
    scope = {"1.A.3.a": "domestic", "1.D.1.a": "international", "1.A.5.b": "military"}[category]

    def share(burn):
        if fuel == "biomass":
            return biogenic_share(burn)
        sold_as = {"aviation_gasoline": "gasoline", "jet_kerosene": "jet"}[fuel]
        return 1 - biogenic_share(burn) if burn.fuel.sold_as == sold_as else 0

    def total(substance):
        return sum(emitted(burn)[substance] * share(burn) for burn in REPORTED if burn.flights.scope == scope)

    energy_tj, co2_kg, ch4_kg, n2o_kg = total("energy_tj"), total("all_co2"), total("ch4"), total("n2o")
    fossil_kg, biogenic_kg = (0, co2_kg) if fuel == "biomass" else (co2_kg, 0)
    return {
        "category": category,
        "fuel": fuel,
        "consumption_tj": energy_tj,
        "co2_kt": fossil_kg / KG_PER_KT,
        "ch4_kt": ch4_kg / KG_PER_KT,
        "n2o_kt": n2o_kg / KG_PER_KT,
        "co2e_kt": (fossil_kg + GWP_CH4 * ch4_kg + GWP_N2O * n2o_kg) / KG_PER_KT,
        "biogenic_co2_kt": biogenic_kg / KG_PER_KT,
        "implied_co2_t_tj": co2_kg / KG_PER_T / energy_tj,
        "implied_ch4_kg_tj": ch4_kg / energy_tj,
        "implied_n2o_kg_tj": 2,
        "nox_kt": total("no2") / KG_PER_KT,
        "co_kt": total("co") / KG_PER_KT,
        "nmvoc_kt": total("nmvoc") / KG_PER_KT,
        "sox_kt": total("so2") / KG_PER_KT,
        "figures": "modelled" if scope == "military" else "reconciled",
        "assumed": assumed,
    }


def test_every_cell_of_crt(report):
    expected = [
        crt_row("1.A.3.a", "aviation_gasoline", "engine route speed so2"),
        crt_row("1.A.3.a", "jet_kerosene", "times speed so2 soot wear"),
        crt_row("1.A.3.a", "biomass", "engine times route speed so2 soot wear"),
        crt_row("1.D.1.a", "aviation_gasoline", "so2"),
        crt_row("1.D.1.a", "jet_kerosene", "times so2 soot wear"),
        crt_row("1.D.1.a", "biomass", "times so2 soot wear"),
        crt_row("1.A.5.b", "aviation_gasoline", "so2"),
        crt_row("1.A.5.b", "jet_kerosene", "times so2 soot wear"),
    ]
    assert_same_cells(report("crt"), expected)


TOTALS = {
    "civil": lambda burn: burn.flights.scope != "military",
    "civil_lto": lambda burn: burn.flights.scope != "military" and burn.phase == "lto",
    "domestic": lambda burn: burn.flights.scope == "domestic",
    "international": lambda burn: burn.flights.scope == "international",
    "military": lambda burn: burn.flights.scope == "military",
}
SUBSTANCES = [
    *("fuel", "co2", "h2o", "so2", "nox", "co", "hc", "soot", "lead"),
    *("n2o", "pm", "ch4", "nmvoc", "co2e"),
]


def test_every_cell_of_uncertainty(report):
    expected = [
        {
            "total": total,
            "substance": substance,
            "mass_kg": kg,
            "uncertainty_percent": 100 * half_kg / kg,
            "lower_kg": max(kg - half_kg, 0),
            "upper_kg": kg + half_kg,
            "assumed": "uncertainty",
        }
        for total, is_in_total in TOTALS.items()
        for substance, kg, half_kg in intervals(SUBSTANCES, is_in_total)
        if (total, substance) != ("military", "lead")  # no military flight burns leaded fuel
    ]
    of_masses = [row for row in report("uncertainty") if row["substance"] != "particles"]
    assert_same_cells(of_masses, expected, rel=1e-4)


def test_every_cell_of_the_reconciliation(report):
    def row(fuel, gap_to):
        civil = [burn for burn in MODELLED if burn.fuel.sold_as == fuel and burn.flights.scope != "military"]
        modelled_kg, sold_kg = sum(burn.fuel_kg for burn in civil), hand_year.SOLD_KG[fuel]
        taking_kg = sum(burn.fuel_kg for burn in civil if hand_year.takes_the_gap(burn))
        return {
            "fuel": fuel,
            "modelled_kg": modelled_kg,
            "sold_kg": sold_kg,
            "gap_kg": sold_kg - modelled_kg,
            "gap_percent": 100 * (sold_kg - modelled_kg) / sold_kg,
            "gap_to": gap_to,
            "scale": (taking_kg + sold_kg - modelled_kg) / taking_kg,
            "biogenic_share": hand_year.BIOGENIC_SHARE[fuel],
            "warning": "",  # both gaps are within 10%
        }

    assert_same_cells(
        report("reconciliation"), [row("jet", "international_cruise"), row("gasoline", "pro_rata")]
    )
