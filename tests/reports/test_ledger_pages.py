"""The ledger's pages, and why a movement counts. Every figure is counted by hand."""

from dataclasses import replace

import pandas as pd
import pytest

from flights.models import Log, LogFile
from inventory.models import Run
from inventory.runs import ledger
from inventory.runs.storing import record_of, store_record
from tests.support.logs import log_of
from tests.support.pages import link_to, text_of
from tests.support.service import API, program

pytestmark = pytest.mark.slow

C172 = {"aircraft_type": "C172"}


def days(first, last, **cells):
    return [{"date": str(day.date())} | cells for day in pd.date_range(first, last)]


def own(*rows, **common):
    return log_of(*rows, **{"airport": "LSZB", "movement": "departure"} | C172 | common)


def listed(*rows, **common):
    return log_of(*rows, **{"origin": "LSZB", "destination": "EDDM"} | C172 | common)


@pytest.fixture
def load(skyledger, write):
    def load(text, name, *flags):
        skyledger("import_movements", write(text, name), *flags)
        return Log.objects.first()

    return load


@pytest.fixture
def compute(skyledger):
    def compute(year=2024):
        skyledger("compute", "--year", year)
        return Run.objects.first()

    return compute


@pytest.fixture
def staff(sign_in):
    return sign_in("staff")


@pytest.fixture
def why(staff):
    """The page of a line's first movement."""

    def why(log, line, run, **of_movement):
        movement = log.movements.filter(line=line, **of_movement).earliest("pk")
        return text_of(staff.get(f"/admin/flights/movement/{movement.pk}/change/?run={run.pk}"))

    return why


@pytest.fixture
def june(load):
    """Lines 2 to 31 are June's days, 32 repeats 31, 33 is bad, 34 is of 2023, and a later log replaces 2."""
    timed = {"date": "2024-06-30", "time": "09:15", "registration": "HB-CAA"}
    rows = [*days("2024-06-01", "2024-06-29"), timed, timed, {"movement": "loop"}, {"date": "2023-06-15"}]
    log = load(own(*rows), "june.csv", "--skip-bad-rows")
    load(own({"count": 2}), "first.csv", "--replace")
    return log


def test_every_figure_leads_to_its_rows(june, load, compute, staff):
    load(own({"date": "2022-05-01"}), "old.csv")
    run = compute()
    page = staff.get(link_to(staff.get("/admin/dashboard/"), "Ledger"))
    assert f"june.csv log {june.pk} 29 0 1 1 1 0 0 0 1 33 " in text_of(page)
    assert "Total of 2 logs 30 0 1 1 1 0 0 0 1 34 " in text_of(page) and "old.csv" not in text_of(page)
    assert "old.csv" in text_of(staff.get(f"/admin/runs/{run.pk}/ledger/?logs=other"))
    assert f"{june.pk},june.csv,counted,29" in staff.get(link_to(page, "Download as CSV")).content.decode()

    def rows(fate):
        return text_of(staff.get(f"/admin/runs/{run.pk}/ledger/{june.pk}/{fate}/"))

    counted = staff.get(link_to(page, "29"))
    assert text_of(counted).count("LSZB departure") == 29
    assert f"Counted in {run}" in text_of(staff.get(link_to(counted, "3")))
    assert f"32 2024-06-30 09:15 LSZB departure HBCAA C172 1 Line 31 of {june}" in rows("duplicate")
    assert "33 movement loop " in rows("bad")
    assert " 2 2024-06-01 LSZB" in rows("replaced")
    assert " 34 2023-06-15 LSZB" in rows("other_year")
    assert "No row of this log has this fate" in rows("outranked")
    assert staff.get(f"/admin/runs/{run.pk}/ledger/{june.pk}/lost/").status_code == 404


def test_rows_are_paged_within_their_month(load, compute, staff):
    log = load(own(*days("2024-06-01", "2024-07-31") * 4), "summer.csv")
    address = f"/admin/runs/{compute().pk}/ledger/{log.pk}/counted/"
    first = staff.get(f"{address}?month=2024-07")
    assert "2024-06 (120) 2024-07 (124)" in text_of(first) and text_of(first).count("LSZB departure") == 100
    assert text_of(staff.get(address + link_to(first, "Next"))).count("LSZB departure") == 24


def test_cancelled_rows_show_their_lines_if_those_were_kept(load, compute, staff):
    log = load(listed({"cancelled": "no"}, {"cancelled": "yes"}), "list.csv", "--map", "cancelled=cancelled")
    address = f"/admin/runs/{compute().pk}/ledger/{log.pk}/cancelled/"
    assert "Cancelled rows Line 3 " in text_of(staff.get(address))
    LogFile.objects.update(cancelled_lines=None)
    page = staff.get(address)
    assert "did not keep these lines" in text_of(page)
    assert staff.get(link_to(page, "Download the file")).status_code == 200


def test_a_run_without_recorded_fates_is_replayed_once(june, compute, staff, monkeypatch):
    run = compute()
    store_record(run, replace(record_of(run), fates=None))
    first = text_of(staff.get(f"/admin/runs/{run.pk}/ledger/"))
    assert " 29 0 1 1 1 0 0 0 1 33 " in first
    monkeypatch.delattr(ledger, "read_rows")
    assert text_of(staff.get(f"/admin/runs/{run.pk}/ledger/")) == first


def test_a_movement_names_its_cause(june, load, compute, why, skyledger):
    first = Log.objects.first()
    wrong = load(own({"airport": "LSZG"}), "wrong.csv")
    skyledger("withdraw_log", wrong.pk, "--reason", "It was a test file")
    flights = load(listed({"date": "2024-06-10"}, {"origin": "LFPG"}), "list.csv")
    run = compute()
    later = load(own({"count": 3}), "later.csv", "--replace")
    skyledger("withdraw_log", first.pk, "--reason", "Too late")

    assert f"Repeats Line 31 of {june}" in why(june, 32, run)
    replaced = why(june, 2, run)
    assert f"Replaced by Log {first.pk} (first.csv)" in replaced and "later.csv" not in replaced
    assert "Fate Withdrawn" in why(wrong, 2, run) and "Reason: It was a test file" in why(wrong, 2, run)
    assert "Fate Counted" in why(first, 2, run) and "Withdrawn after this run" in why(first, 2, run)
    assert f"Outranked at its origin by Log {june.pk} (june.csv)" in why(flights, 2, run)
    assert "Fate Not at home" in why(flights, 3, run)
    assert "Fate Came after the run" in why(later, 2, run)
    of_2023 = why(june, 34, run)
    assert "no sum in a run of 2024" in of_2023 and "Stray date" in of_2023 and "mode by mode" not in of_2023
    assert "mode by mode" in why(june, 34, compute(2023))


def test_a_stray_row_goes_with_its_replaced_log(load, compute, why):
    log = load(own(*days("2024-06-01", "2024-06-30"), {"date": "2024-01-06"}), "june.csv")
    mended = load(own(*days("2024-06-01", "2024-06-30")), "mended.csv", "--replace")
    assert f"stray rows with it. Replaced by Log {mended.pk}" in why(log, 32, compute())


def test_one_movement_of_a_line_may_count_alone(load, compute, why):
    log = load(listed({"destination": "LSZB", "time": "09:00"}), "local.csv", "--airport", "LSZB")
    load(own({"movement": "arrival"}), "arrivals.csv", "--replace")
    arrival = why(log, 2, compute(), movement="arrival")
    assert "Fate Replaced" in arrival and "Its line in the ledger Counted" in arrival
    assert "Departure at LSZB on 2024-06-01 C172 Counted" in arrival


def test_a_flight_over_midnight_names_its_other_row(load, compute, why):
    mark = {"registration": "HB-CAA"}
    left = load(own({"time": "23:50", "other_airport": "LSGG"} | mark), "bern.csv")
    arrival = {"airport": "LSGG", "movement": "arrival", "other_airport": "LSZB"}
    landed = load(own({"date": "2024-06-02", "time": "00:30"} | arrival | mark), "geneva.csv")
    assert f"The same flight is in Line 2 of {left}" in why(landed, 2, compute())


def test_a_monthly_count_says_what_is_left(load, compute, why):
    monthly = load("year,month,airport,movement,aircraft_type,count\n2024,6,LSZB,lto,C172,60\n", "month.csv")
    load(own(*days("2024-06-01", "2024-06-10"), movement="lto"), "days.csv", "--replace")
    page = why(monthly, 2, compute())
    assert "40 of 60 take-offs and 40 of 60 landings" in page and "Partly replaced by" in page


def test_an_airport_sees_its_own_rows_alone(load, compute, sign_in):
    timed = {"time": "09:15", "registration": "HB-CAA"}
    hidden = load(own(timed, {"airport": "LSZG"}), "hidden.csv")
    log = load(own(timed, {"time": "11:00", "registration": "HB-CAB"}), "bern.csv", "--add")
    run, bern = compute(), sign_in("LSZB")
    page = bern.get(link_to(bern.get("/portal/inventory/"), "Ledger"))
    assert "Total of 1 log 1 0 0 1 0 0 0 0 0 2 " in text_of(page)
    repeated = bern.get(f"/portal/runs/{run.pk}/ledger/{log.pk}/duplicate/")
    for shown in (repeated, bern.get(link_to(repeated, "2"))):
        assert "A row of a log that the authority holds" in text_of(shown)
        assert "hidden.csv" not in text_of(shown) + text_of(page)

    for client, other in ((bern, hidden), (sign_in("LSZG"), log)):
        for rest in (f"ledger/{other.pk}/counted/", f"movements/{other.movements.earliest('pk').pk}/"):
            assert client.get(f"/portal/runs/{run.pk}/{rest}").status_code == 404


def test_the_api_gives_each_role_its_ledger(load, compute, skyledger):
    load(own(), "bern.csv")
    load(own(airport="LSZG"), "grenchen.csv")
    run = compute()
    skyledger("publish", "--run", run.pk, "--note", "First")
    address = f"{API}/runs/{run.pk}/reports/ledger/"
    assert [row["file"] for row in program("staff").get(address).json()] == ["bern.csv", "grenchen.csv"]
    assert [row["file"] for row in program("LSZG").get(address).json()] == ["grenchen.csv"]
    assert program("reader").get(address).status_code == 403
    assert program("reader").get(f"{API}/feeds/2024/ledger.json").status_code == 404
