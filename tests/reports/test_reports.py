"""Runs, and the reports in each format."""

import errno
import json

import pytest
from django.core.management import CommandError
from pandas.testing import assert_frame_equal
from python_calamine import CalamineWorkbook

from engines.models import FuelFactors, Mode
from flights.models import Airport, Cycle, Log, Movement, RegisterEntry
from inventory.models import Result, Run
from inventory.runs.storing import record_of
from tests.support.logs import flight, log_of

pytestmark = [pytest.mark.once, pytest.mark.slow]

QUANTITIES = "fuel_kg,co2_kg,h2o_kg,so2_kg,nox_kg,co_kg,hc_kg,soot_kg,lead_kg"
LEADING = {
    "national": "scope,phase,fuel,flights",
    "airports": "airport,departures,arrivals,circuits",
    "types": "aircraft_type,engine,flights",
    "flights": "line,date,origin,destination,aircraft_type,engine,engine_count,count,basis,cruise_basis,"
    "lto_fuel_kg,cruise_fuel_kg",
    "quality": "basis,cruise_basis,flights",
}
LOG = log_of(
    {"aircraft_type": "A320", "destination": "LFPG", "count": 2},
    {"registration": "HB-AAA", "date": "2024-03-05"},
    {"aircraft_type": "GLID"},
    {"aircraft_type": "320"},
    origin="LSZH",
    destination="LSGG",
)


@pytest.fixture
def run(skyledger, write):
    RegisterEntry.objects.create(registration="HBAAA", aircraft_type="BE36", engine="PF01")
    skyledger("import_movements", write(LOG))
    skyledger("compute", "--year", 2024)
    return Run.objects.get()


@pytest.mark.parametrize("name", LEADING)
def test_each_format_holds_the_same_exact_numbers(skyledger, run, tmp_path, name):
    csv = skyledger("report", name, "--year", 2024, "--format", "csv")
    header = csv.out.splitlines()[0]
    assert header.startswith(f"{LEADING[name]},") and header.endswith(f",{QUANTITIES}")
    rows = csv.table().astype({"aircraft_type": str} if "aircraft_type" in header else {}).to_dict("records")
    assert json.loads(skyledger("report", name, "--run", run.pk, "--format", "json").out) == rows
    skyledger("report", name, "--year", 2024, "--output", tmp_path / "report.xlsx")
    cells = CalamineWorkbook.from_path(tmp_path / "report.xlsx").get_sheet_by_index(0).to_python()
    assert ",".join(cells[0]) == header
    assert [row[-9] for row in cells[1:]] == pytest.approx([row["fuel_kg"] for row in rows], rel=1e-15)


def test_the_terminal_table_has_units_a_total_and_the_assumptions(skyledger, write):
    text = skyledger("estimate", write(flight(aircraft_type="BE36", engine="PF01", airborne_min=65.8))).out
    rows = [line.split() for line in text.splitlines()]
    assert ["10¹⁵", "kg", "kg", "kg", "g", "kg", "kg", "g", "g", "g"] in rows
    assert any(row[:6] == ["domestic", "lto", "avgas_100ll", "1", "79.5", "7.53"] for row in rows)
    assert any(row[:4] == ["Total", "1", "676", "57.2"] for row in rows)
    assert "so2: the sulphur in the fuel" in text


@pytest.mark.parametrize("name", LEADING)
def test_estimate_gives_the_runs_reports(skyledger, estimate, run, name):
    stored = skyledger("report", name, "--year", 2024, "--format", "csv").table()
    estimated = estimate(LOG, report=name)
    assert_frame_equal(
        *(table.drop(columns="log", errors="ignore") for table in (estimated, stored)), rtol=1e-12
    )


def test_estimate_stores_nothing(estimate):
    assert len(estimate(LOG)) == 4
    assert [model.objects.count() for model in (Log, Movement, Run, Result)] == [0, 0, 0, 0]


def test_a_run_records_its_inputs(run):
    record = record_of(run)
    assert list(run.logs.all()) == list(Log.objects.all())
    assert run.versions["pycontrails"] == "0.63.5" and "skyledger" in run.versions
    assert record.settings.detour_km == 40.5 and record.fuel_in("jet", 2024).co2_kg_kg == 3.15
    pf01 = next(aircraft.engines[0] for aircraft in record.aircraft if aircraft.engine == "PF01")
    assert pf01.modes["takeoff"].fuel_flow_kg_s == 0.0182
    assert any("January, February, March, April, May, July" in warning for warning in run.warnings)


def test_a_runs_reports_outlast_every_change(skyledger, write, run):
    def reports():
        return [skyledger("report", name, "--run", run.pk, "--format", "csv").out for name in LEADING]

    before = reports()
    Mode.objects.filter(sheet__uid="PF01").update(nox_g_kg=99)
    FuelFactors.objects.update(co2_kg_kg=1)
    Cycle.objects.update(taxi_out_min=1)
    Airport.objects.filter(code="LSGG").update(latitude=0, home_override=False)
    RegisterEntry.objects.all().delete()
    skyledger("import_movements", write(flight(aircraft_type="C172")), "--replace")
    skyledger("compute", "--year", 2024)
    assert reports() == before
    assert skyledger("report", "--year", 2024, "--format", "csv").out != before[0]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["compute", "--year", 2020], "No log covers 2020. The logs cover 2024."),
        (["report", "national", "--year", 2020], "no run for 2020"),
        (["report", "national", "--run", 10**6], "no run 1000000"),
        (["report", "national"], "--year or --run"),
        (["report", "national", "--year", 2024, "--format", "xlsx"], "--output"),
        (["report", "national", "--year", 2024, "--output", "/no/such/folder/x.csv"], "cannot be written"),
        (["estimate", "no-such-file.csv"], "no-such-file.csv cannot be read"),
    ],
)
def test_a_refusal_names_its_cause(skyledger, run, arguments, cause):
    with pytest.raises(CommandError, match=cause):
        skyledger(*arguments)


def test_a_report_that_does_not_fit_leaves_the_earlier_file(skyledger, run, tmp_path, monkeypatch):
    def half_of_it(*arguments):
        yield b"half"
        raise OSError(errno.ENOSPC, "No space left on device")

    (folder := tmp_path / "out").mkdir()
    (output := folder / "report.csv").write_text("earlier")
    monkeypatch.setattr("reports.output.written", half_of_it)
    with pytest.raises(CommandError, match="No space left"):
        skyledger("report", "--year", 2024, "--output", output)
    assert {path.name: path.read_text() for path in folder.iterdir()} == {"report.csv": "earlier"}


@pytest.mark.parametrize("name", LEADING)
def test_a_log_in_which_nothing_counts_says_so(skyledger, write, name):
    abroad = write(flight(origin="LFPG", destination="EGLL", aircraft_type="A320"))
    output = skyledger("estimate", abroad, "--report", name, "--format", "csv")
    assert output.out.startswith(LEADING[name]) and len(output.out.splitlines()) == 1
    assert "home country" in output.err


def test_arrivals_from_abroad_alone_fill_the_airports_report(skyledger, write, computed):
    skyledger("import_movements", write(flight(origin="LFPG", aircraft_type="A320")))
    assert [len(computed(name)) for name in LEADING] == [0, 1, 0, 0, 0]
