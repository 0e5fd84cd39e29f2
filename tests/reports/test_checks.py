"""What the checks find. Every flight here is the same, so fuel at stake is flights times one flight's."""

import datetime as dt

import pandas as pd
import pytest
from django.core.management.base import CommandError
from django.urls import reverse

from flights.models import Log
from tests.support.checked_years import ALL_MONTHS, PISTON, days_of, own_log, shuttle
from tests.support.logs import flight, log_of
from tests.support.service import API, program

pytestmark = [pytest.mark.slow, pytest.mark.once]

COLUMNS = ["check", "severity", "airport", "month", "flights", "fuel_kg", "message"]


@pytest.fixture
def load(skyledger, write):
    return lambda log, *flags: skyledger("import_movements", write(log), *flags)


@pytest.fixture
def checks(skyledger):
    """The findings of the newest run, which is made first unless `compute` is false."""

    def checks(year=2024, compute=True):
        if compute:
            skyledger("compute", "--year", year)
        table = skyledger("report", "checks", "--year", year, "--format", "csv").table()
        assert list(table) == COLUMNS
        return table.assign(**{name: pd.to_numeric(table[name]) for name in ("month", "flights", "fuel_kg")})

    return checks


@pytest.fixture
def flight_kg(estimate):
    return estimate(flight(origin="LSZB", destination="EDNY", **PISTON))["fuel_kg"].item()


def rows(table, check, *columns):
    found = table.loc[table["check"] == check, list(columns)]
    return [tuple(None if pd.isna(cell) else cell for cell in row) for row in found.itertuples(index=False)]


def test_a_clean_year_has_only_the_note_that_no_sales_are_entered(load, checks, flight_kg):
    for year in (2023, 2024):
        load(own_log("LSZB", days_of(year)))
        found = checks(year)
    assert found["check"].tolist() == ["fuel_sold"]
    assert rows(found, "fuel_sold", "severity", "flights", "fuel_kg") == [
        ("note", None, pytest.approx(3660 * flight_kg))
    ]


def test_each_of_23_missing_airport_months_is_serious(load, checks, flight_kg):
    for airport, months in {"LSZB": range(1, 10), "LSZG": (1, 2, 3), "LSGS": (6,)}.items():
        load(own_log(airport, days_of(2024, months)))
    missing = checks().query("check == 'missing_month'").set_index(["airport", "month"])
    assert len(missing) == 23 and set(missing["severity"]) == {"serious"}
    november = missing.loc["LSZB", 11]
    assert (november["flights"], november["fuel_kg"]) == (300, pytest.approx(300 * flight_kg))
    assert "estimated from September" in november["message"]


@pytest.mark.parametrize("has_run_before", [True, False])
def test_an_airport_of_last_year_or_with_an_account_is_missed(load, checks, sign_in, has_run_before):
    sign_in("LSGS")
    load(own_log("LSZG", days_of(2023), a_day=2))
    if has_run_before:
        checks(2023)
    load(own_log("LSZB", days_of(2024)))
    missing = checks().query("check == 'missing_month' and severity == 'serious'").groupby("airport")
    assert missing.size().to_dict() == {"LSGS": 12, "LSZG": 12}
    assert missing.get_group("LSGS")[["flights", "fuel_kg"]].isna().all(axis=None)
    grenchen = missing.get_group("LSZG")["flights"]
    assert grenchen.sum() == 730 if has_run_before else grenchen.isna().all()


def test_a_month_that_is_not_over_is_missing(load, checks):
    today = dt.date.today()
    load(own_log("LSZB", [dt.date(today.year, 1, 1)]))
    december = checks(today.year).query("month == 12").iloc[0]
    assert (december["check"], december["severity"]) == ("missing_month", "serious")
    assert "not over yet" in december["message"]


def test_a_month_without_rows_is_serious_until_it_is_declared_empty(load, checks):
    load(own_log("LSZB", days_of(2024, set(ALL_MONTHS) - {2})))
    serious = checks().query("severity == 'serious'")
    assert serious[["airport", "month", "flights"]].to_numpy().tolist() == [["LSZB", 2, 290]]
    load("date,airport,movement,aircraft_type\n", "--airport", "LSZB", "--period", "2024-02")
    assert checks()["check"].tolist() == ["fuel_sold"]


@pytest.mark.parametrize(("last_day", "flights", "severity"), [(30, 10, "note"), (20, 110, "serious")])
def test_a_partly_covered_month_is_weighed(load, checks, last_day, flights, severity):
    load(own_log("LSZB", [day for day in days_of(2024) if day <= dt.date(2024, 12, last_day)]))
    assert rows(checks(), "partial_month", "month", "flights", "severity") == [(12, flights, severity)]


@pytest.mark.parametrize("list_from", [0, 10])
def test_a_list_fills_the_rest_of_a_partly_covered_month(load, checks, list_from):
    load(shuttle("LSZB", days_of(2024)[list_from:]))
    load(own_log("LSZB", days_of(2024)[:10]))
    assert checks()["check"].tolist() == ["fuel_sold"]


@pytest.mark.parametrize(("a_day", "severity"), [(4, "note"), (1, "serious")])
def test_a_thin_month_is_serious_if_no_season_explains_it(load, checks, a_day, severity):
    load(own_log("LSZB", days_of(2024, range(1, 6))))
    load(own_log("LSZB", days_of(2024, [6]), a_day))
    load(own_log("LSZB", days_of(2024, range(7, 13))))
    assert rows(checks(), "thin_month", "month", "flights", "severity") == [(6, 300 - 30 * a_day, severity)]


def test_rare_strips_of_a_national_list_share_one_note(load, checks):
    visits = [dt.date(2024, 3, 9), dt.date(2024, 8, 17)]
    strips = [shuttle(strip, visits, a_day=3) for strip in ("LSZF", "LSZK", "LSPL")]
    load(shuttle("LSZB", days_of(2024)) + "".join(log.partition("\n")[2] for log in strips))
    found = checks()
    assert found["check"].tolist() == ["missing_month", "fuel_sold"] and set(found["severity"]) == {"note"}
    assert "30 months at 3 airports" in found["message"][0]


def test_the_months_that_a_list_lacks_are_serious(load, checks):
    load(shuttle("LSZB", days_of(2024, range(1, 11))))
    assert rows(checks(), "missing_month", "month", "flights", "severity") == [
        (11, 300, "serious"),
        (12, 310, "serious"),
    ]


def test_the_findings_describe_the_run_and_say_that_it_is_stale(load, checks):
    load(own_log("LSZB", days_of(2024, range(1, 12))))
    before = checks()
    load(own_log("LSZB", days_of(2024, [12])))
    Log.objects.filter(first_day__month=1).update(withdrawn_at=dt.datetime.now(dt.UTC))
    after = checks(compute=False)
    assert rows(after, "stale_run", "severity", "flights", "fuel_kg") == [("serious", None, None)]
    pd.testing.assert_frame_equal(after[1:].reset_index(drop=True), before)


@pytest.mark.parametrize("kind", [own_log, shuttle])
def test_a_log_that_displaces_far_more_than_it_holds(load, checks, flight_kg, kind):
    """It replaces an own log, and outranks a list."""
    load(kind("LSZB", days_of(2024)))
    load(own_log("LSZB", days_of(2024, [6]), a_day=1), "--replace")
    assert rows(checks(), "displacement", "severity", "airport", "month", "flights", "fuel_kg") == [
        ("serious", "LSZB", 6, 270, pytest.approx(270 * flight_kg))
    ]


def test_a_month_that_is_declared_empty_against_a_list(load, checks):
    load(own_log("LSZB", days_of(2024)))
    load(shuttle("LSZG", days_of(2024, [6])))
    load("date,airport,movement,aircraft_type\n", "--airport", "LSZG", "--period", "2024-06")
    assert rows(checks(), "displacement", "severity", "airport", "month", "flights", "fuel_kg") == [
        ("serious", "LSZG", 6, 300, None)
    ]


def test_a_correction_of_the_same_size_displaces_nothing_of_note(load, checks):
    load(own_log("LSZB", days_of(2024)))
    load(own_log("LSZB", days_of(2024, [6]), a_day=9), "--replace")
    assert checks()["check"].tolist() == ["fuel_sold"]


def test_lacking_departures_are_serious(load, checks, flight_kg):
    load(own_log("LSZB", days_of(2024, range(1, 12))))
    load(own_log("LSZB", days_of(2024, [12]), directions=["arrival"]))
    assert rows(checks(), "imbalance", "severity", "airport", "month", "flights", "fuel_kg") == [
        ("serious", "LSZB", 12, 310, pytest.approx(310 * flight_kg))
    ]


def test_a_log_of_departures_alone_is_only_noted(load, checks):
    load(own_log("LSZB", days_of(2024), directions=["departure"]))
    assert rows(checks(), "imbalance", "severity", "month", "flights", "fuel_kg") == [
        ("note", None, 3660, None)
    ]


@pytest.mark.parametrize(("a_day", "jumps"), [(11, []), (12, [""]), (20, ["", "LSZB"])])
def test_a_jump_against_the_year_before(load, checks, flight_kg, a_day, jumps):
    load(own_log("LSZB", days_of(2023)))
    checks(2023)
    load(own_log("LSZB", days_of(2024), a_day))
    more = 366 * a_day - 3650
    assert rows(checks(), "jump", "airport", "severity", "flights", "fuel_kg") == [
        (airport, "serious", more, pytest.approx(more * flight_kg)) for airport in jumps
    ]


def test_only_stages_with_no_known_end_and_no_scope_are_assumed_domestic(load, checks, estimate):
    assumed = [{"count": 30}, {"other_airport": "LSZZ", "count": 4}, {"movement": "lto", "count": 2}]
    others = [
        {"scope": "domestic", "count": 100},
        {"scope": "international", "count": 200},
        {"service": "military", "count": 400},
        {"other_airport": "LSZB", "count": 800},
        {"other_airport": "LSGG", "count": 3},
        {"movement": "circuit", "count": 5},
        {"movement": "arrival", "count": 7},
    ]
    common = {"airport": "LSZB", "movement": "departure"} | PISTON
    load(log_of(*assumed, *others, **common))
    fuel_kg = estimate(log_of(*assumed, **common))["fuel_kg"].sum()
    assert rows(checks(), "assumed_domestic", "severity", "airport", "flights", "fuel_kg") == [
        ("serious", "LSZB", 36, pytest.approx(fuel_kg))
    ]


@pytest.mark.parametrize(("factor", "severity"), [(1.05, "note"), (1.5, "serious"), (0.8, "serious")])
def test_the_gap_to_the_fuel_sold(load, checks, skyledger, write, flight_kg, factor, severity):
    load(own_log("LSZB", days_of(2024)))
    modelled_kg = 3660 * flight_kg
    skyledger("import_fuel_sales", write(f"year,fuel,amount,unit\n2024,gasoline,{factor * modelled_kg},kg\n"))
    assert rows(checks(), "fuel_sold", "severity", "flights", "fuel_kg") == [
        (severity, None, pytest.approx(abs(factor - 1) * modelled_kg))
    ]


@pytest.mark.parametrize(("bad_rows", "severity"), [(1, "note"), (20, "serious")])
def test_bad_rows_are_weighed_against_their_log(load, checks, bad_rows, severity):
    log = own_log("LSZB", days_of(2024))
    load(log.replace("departure,10", "departure,ten", bad_rows), "--skip-bad-rows")
    assert rows(checks(), "bad_rows", "severity", "flights", "fuel_kg") == [(severity, None, None)]


def test_every_link_opens(load, checks, sign_in):
    load(own_log("LSZB", days_of(2023)))
    checks(2023)
    load(own_log("LSZB", days_of(2024, [1, 2])).replace("departure,10", "departure,x", 1), "--skip-bad-rows")
    load(own_log("LSZB", days_of(2024, [2]), a_day=1), "--replace")
    load(log_of(airport="LSZG", movement="departure", count=50, **PISTON))
    found = checks()
    assert {"displacement", "imbalance", "jump", "assumed_domestic", "thin_month"} <= set(found["check"])
    staff = sign_in("staff")
    page = staff.get(reverse("staff:checks", args=[staff.get("/admin/").context["run"].pk]))
    links = [row[4].link for table in page.context["tables"] for row in table.rows]
    assert len(links) == len(found)
    assert {staff.get(link).status_code for link in set(links)} == {200}


def test_an_estimate_has_no_checks(estimate):
    with pytest.raises(CommandError, match="Import the log and compute its year"):
        estimate(flight(), report="checks")
    body = {"flights": [{"date": "2024-06-01", "origin": "LSZH", "destination": "LSGG"}], "report": "checks"}
    answer = program("staff").post(f"{API}/estimate/", body, "application/json")
    assert answer.status_code == 400 and "compute its year" in answer.json()["error"]["message"]
