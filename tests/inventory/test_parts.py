"""However a year is cut into parts, its totals are the same to nine digits."""

import io
from dataclasses import replace

import pandas as pd
import pytest

from access.roles import STAFF, Caller
from inventory import jobs
from inventory.method.movements.dependent_rows import DependentRows
from inventory.models import Run
from inventory.runs.computing import compute
from inventory.runs.storing import record_of
from reports import tables
from reports.comparing import compare
from reports.verifying import verify
from tasks.embedded import run_queued
from tasks.models import Job
from tests.support.logs import log_of
from tests.support.traffic import Style, fly, senders, sheet_of

REPORTS = ("national", "airports", "types", "quality", "ledger", "sources", "nfr", "flights")
BERN = {"airport": "LSZB", "movement": "departure", "other_airport": "LSGG", "aircraft_type": "C172"}


@pytest.fixture
def cut_into(monkeypatch, skyledger):
    def cut(rows):
        monkeypatch.setattr("flights.logs.copies.PIECE_ROWS", rows)
        monkeypatch.setattr("flights.logs.copies.PART_ROWS", rows)
        monkeypatch.setattr("inventory.method.recording.ADDED_UP_ABOVE_ROWS", rows)
        monkeypatch.setattr("inventory.runs.storing.FETCHED_AT_ONCE_ROWS", 10 * rows)
        monkeypatch.setattr(jobs, "SUMMARISED_APART_ABOVE_ROWS", 0)
        skyledger("init", "--renew-copies")

    return cut


def by_workers():
    job = jobs.start_run(2024, Caller("staff", STAFF))
    run_queued()
    job.refresh_from_db()
    assert job.status == "done", job.error
    return Run.objects.get(pk=job.result["run"])


def assert_same(run, whole):
    assert record_of(run).decisions.repeats == record_of(whole).decisions.repeats
    assert record_of(run).decisions.roles == record_of(whole).decisions.roles
    for name in REPORTS:
        found, expected = (tables.of_run(name, each).astype(object).infer_objects() for each in (run, whole))
        pd.testing.assert_frame_equal(found, expected, rtol=1e-9, atol=0)


@pytest.mark.slow
@pytest.mark.once
@pytest.mark.parametrize(("seed", "rows"), [(3, 150), (12, 300)])
def test_logs_that_overlap_repeat_and_replace_each_other(skyledger, write, cut_into, monkeypatch, seed, rows):
    flights = fly(seed, ("2024-01-14", "2024-02-05"))
    sheets = [sheet_of(flights, code, style) for code, style in senders(seed).items()]
    bern = sheet_of(flights, "LSZB", Style(registrations=False))
    correction = replace(bern, rows=bern.rows.iloc[20:60]).with_date(5, "2024-04-05")
    repeated = replace(sheets[0], rows=sheets[0].rows.iloc[::2])
    for sheet, flags in [
        *((each, []) for each in sheets),
        (correction, ["--replace"]),
        (repeated, ["--add"]),
    ]:
        skyledger("import_movements", write(sheet.text), *sheet.flags, *flags)
    with monkeypatch.context() as every_row_looked_at:
        every_row_looked_at.setattr(
            DependentRows, "may_be_paired", lambda self, rows: rows["id"].notna().to_numpy()
        )
        whole = compute(2024)
    assert record_of(whole).decisions.repeats and not record_of(whole).cuts

    cut_into(rows)
    for run in (compute(2024), by_workers()):
        assert len(record_of(run).cuts[1]) >= 2
        assert_same(run, whole)
    assert verify(run).endswith("agree.") and verify(whole).endswith("agree.")
    assert not compare(whole, run)[["difference", "movements", "fleet", "factors"]].any().any()


def test_a_repeat_in_another_part_counts_once_and_each_part_is_a_job(skyledger, write, cut_into):
    rows = [{"date": f"2024-06-{day:02}", "time": "10:00", "registration": "HB-CAX"} for day in range(1, 21)]
    skyledger("import_movements", write(log_of(*rows, rows[10], **BERN)))
    cut_into(1)
    run = by_workers()
    assert Job.objects.filter(kind=jobs.MONTH).count() == 21
    assert tables.of_run("airports", run)["departures"].tolist() == [20]
    assert tables.of_run("ledger", run).set_index("fate")["rows"].to_dict() == {"counted": 20, "duplicate": 1}


def test_a_line_with_several_movements_is_never_cut(skyledger, write, cut_into):
    """Each flight has two further landings, which are a second movement of its line."""
    rows = [{"date": f"2024-06-0{day}", "landings": 3} for day in (1, 2, 3)]
    skyledger("import_movements", write(log_of(*rows, **BERN | {"movement": "arrival"})))
    cut_into(1)
    run = compute(2024)
    assert len(record_of(run).cuts[6]) == 2
    assert tables.of_run("airports", run)[["arrivals", "circuits"]].to_numpy().tolist() == [[3, 6]]
    assert tables.of_run("ledger", run)["rows"].tolist() == [3]


def test_compare_finds_a_flight_again_in_another_part(skyledger, write, cut_into):
    rows = [{"date": f"2024-06-0{day}", "taxi_min": day} for day in range(1, 7)]
    skyledger("import_movements", write(log_of(*rows, **BERN)))
    first = compute(2024)
    skyledger("import_movements", write(log_of(*rows[::-1], rows[0] | {"taxi_min": 9}, **BERN)), "--replace")
    expected = compare(first, compute(2024))
    cut_into(2)
    found = compare(first, compute(2024))
    pd.testing.assert_frame_equal(found, expected, rtol=1e-9, atol=0)
    assert found["movements"].to_numpy() == pytest.approx(found["difference"].to_numpy(), rel=1e-9)


def test_an_estimate_in_parts(skyledger, write, monkeypatch):
    rows = [{"date": f"2024-06-0{day}", "time": "10:00", "registration": "HB-CAX"} for day in (1, 2, 3, 1)]
    log = write(log_of(*rows, **BERN))
    whole = pd.read_csv(io.StringIO(skyledger("estimate", log, "--format", "csv").out))
    monkeypatch.setattr("inventory.runs.estimating.PART_ROWS", 1)
    cut = pd.read_csv(io.StringIO(skyledger("estimate", log, "--format", "csv").out))
    assert cut["flights"].tolist() == [3, 3]
    pd.testing.assert_frame_equal(cut, whole, rtol=1e-9, atol=0)
