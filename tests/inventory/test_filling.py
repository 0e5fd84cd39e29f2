"""Missing months, filled on request."""

import pytest

from inventory.models import Run
from inventory.runs.staleness import changes_since
from tests.support.logs import log_of
from tests.support.pages import text_of

pytestmark = pytest.mark.once


@pytest.fixture
def send(skyledger, write):
    def send(month, count, airport="LSZB", **cells):
        row = {
            "date": f"{month}-10",
            "airport": airport,
            "movement": "lto",
            "aircraft_type": "C172",
            "count": count,
        }
        log = log_of(row | cells) if count else "date,airport,movement,aircraft_type\n"
        skyledger("import_movements", write(log), "--period", month, "--airport", airport)

    return send


@pytest.fixture
def filled(skyledger):
    def filled(name):
        if not Run.objects.exists():
            skyledger("compute", "--year", 2024, "--fill-gaps")
        return skyledger("report", name, "--year", 2024, "--format", "csv").table()

    return filled


def take_offs(flights, month):
    return flights["count"][flights["date"].str.startswith(month)].sum()


def test_a_month_takes_the_daily_mean_of_its_neighbours(send, filled, skyledger, sign_in):
    for month in range(1, 13):
        if month != 6:
            send(f"2024-{month:02}", {5: 310, 7: 620}.get(month, 0))
    flights = filled("flights")
    june = flights[flights["date"].str.startswith("2024-06")]
    assert june["count"].sum() == 450  # 15 a day
    assert all("filled" in words for words in june["assumed"]) and set(june["log"]) == {""}
    assert filled("airports").loc[0, ["departures", "arrivals", "filled_departures"]].tolist() == [
        1380,
        1380,
        450,
    ]
    assert filled("national")["fuel_kg"].sum() == pytest.approx(flights["fuel_kg"].sum())
    assert filled("ledger").iloc[-1].tolist() == [
        "",
        "LSZB in 2024-06, filled from May 2024 and July 2024",
        "filled",
        900,
    ]
    assert "missing_month" not in set(filled("checks")["check"]) and "filled_month" in set(
        filled("checks")["check"]
    )
    assert "agree" in skyledger("verify", "--year", 2024).out

    staff, number = sign_in("staff"), Run.objects.get().pk
    assert staff.get(f"/admin/runs/{number}/flights.csv").getvalue().count(b" filled particles,") == len(june)
    assert "Filled in no log" in text_of(
        staff.get(f"/admin/runs/{number}/breakdown/?airport=LSZB&aircraft_type=C172&month=6")
    )
    assert "Filled months" in text_of(staff.get(f"/admin/runs/{number}/ledger/"))


def test_only_on_request_and_the_check_offers_it(send, computed, sign_in, filled):
    send("2024-05", 31)
    narrow = (
        computed("uncertainty")
        .query("total == 'civil' and substance == 'fuel'")["uncertainty_percent"]
        .item()
    )
    assert computed("flights")["count"].sum() == 31
    assert "Fill the missing months" in text_of(
        sign_in("staff").get(f"/admin/runs/{Run.objects.first().pk}/checks/")
    )
    Run.objects.all().delete()
    assert filled("flights")["count"].sum() == 366
    assert (
        filled("uncertainty").query("total == 'civil' and substance == 'fuel'")["uncertainty_percent"].item()
        > narrow
    )


def test_a_seasonal_airfield_takes_the_year_before(send, filled):
    for month, count in (("2023-01", 10), ("2023-06", 300), ("2024-05", 50), ("2024-07", 50)):
        send(month, count)
    assert take_offs(filled("flights"), "2024-06") == 300
    run = Run.objects.get()
    assert not changes_since([run])[run.pk]
    send("2023-08", 200)
    assert str(changes_since([run])[run.pk]) == "1 newer log"


def test_a_flight_that_another_airport_has_logged_is_not_counted_again(send, filled):
    send("2024-05", 31, movement="departure", other_airport="LSZG")
    for month in range(1, 13):
        send(
            f"2024-{month:02}", {5: 31, 6: 20}.get(month, 0), "LSZG", movement="arrival", other_airport="LSZB"
        )
    assert take_offs(filled("flights"), "2024-06") == 20
    assert filled("airports").set_index("airport")["departures"]["LSZB"] == 366
