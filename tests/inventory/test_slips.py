"""Ordinary slips in logs, and what must count in spite of them. Every figure is counted by hand."""

import pandas as pd
import pytest
from django.core.management import CommandError

from flights.logs.earlier_logs import describe_earlier_logs
from flights.models import Coverage, HomeCountry, Log
from tasks.progress import silent
from tests.support.cases import case
from tests.support.logs import log_of

pytestmark = pytest.mark.slow

C172 = {"aircraft_type": "C172"}
HELICOPTER = {"aircraft_type": "EC45", "registration": "HB-ZRW"}


@pytest.fixture
def load(skyledger, write):
    """Imports a case by its name, or a log's text."""
    return lambda log, *flags: skyledger(
        "import_movements", case(log) if "\n" not in log else write(log), *flags
    )


@pytest.fixture
def report(skyledger):
    """Of the year's newest run."""
    return lambda name, year=2024: skyledger("report", name, "--year", year, "--format", "csv").table()


@pytest.fixture
def stages(computed):
    return lambda year=2024: computed("flights", year)["count"].sum()


def fates(ledger):
    return {(row.log, row.fate): row.rows for row in ledger.itertuples()}


def fates_in_order(ledger):
    """The logs are numbered from 1, whatever their ids."""
    numbers = {pk: number for number, pk in enumerate(sorted(Log.objects.values_list("pk", flat=True)), 1)}
    return {(numbers[log], fate): rows for (log, fate), rows in fates(ledger).items()}


def daily(first, last, each_day=10):
    return [{"date": str(day.date())} for day in pd.date_range(first, last) for _ in range(each_day)]


def listed(rows, **common):
    return log_of(*rows, **{"origin": "LSZB", "destination": "LSGG"} | C172 | common)


def own(rows, **common):
    return log_of(
        *rows, **{"airport": "LSZB", "movement": "departure", "other_airport": "LSGG"} | C172 | common
    )


def counts_at(airports, code):
    row = airports.set_index("airport").loc[code]
    return row["departures"], row["arrivals"], row["circuits"]


@pytest.mark.parametrize(
    ("slip", "flights"),
    [
        ("2023-12-05", 3659),
        ("2024-01-12", 3660),
        ("2024-11-28", 3660),
        ("2024-11-30", 3660),
        ("2025-12-05", 3659),
    ],
)
def test_one_mistyped_date_displaces_nothing(slip, flights, load, stages):
    load(listed(daily("2024-01-01", "2024-12-31")))
    december = daily("2024-12-01", "2024-12-31")
    december[45] = {"date": slip}
    assert f"line 47 ({slip})" in load(own(december)).err
    assert stages() == flights


def test_a_stray_date_replaces_nothing(load, stages, report):
    load("feb-apr.csv")
    assert "line 6 (2024-01-06)" in load("june-one-stray-date.csv", "--replace").err
    assert stages() == 7
    assert fates_in_order(report("ledger")) == {(1, "counted"): 2, (2, "counted"): 5}


def test_a_stray_date_in_the_next_month_replaces_nothing(load, stages):
    load(own([{"date": "2024-05-02"}, {"date": "2024-05-17"}, {"date": "2024-05-30"}]))
    load(case("june-one-stray-date.csv").read_text().replace("2024-01-06", "2024-05-06"), "--replace")
    assert stages() == 8


def test_the_correction_of_a_log_takes_its_stray_row_too(load, stages):
    load("june-one-stray-date.csv")
    load(case("june-one-stray-date.csv").read_text().replace("2024-01-06", "2024-06-06"), "--replace")
    assert stages() == 5


def test_an_empty_month_claims_nothing(load, stages):
    load(listed(daily("2024-03-01", "2024-03-31", 1)))
    load("feb-apr.csv")
    assert stages() == 31 + 2


@pytest.mark.parametrize("counts", [[290], [10] * 29, [1] * 290], ids=["one row", "29 rows", "290 rows"])
def test_a_monthly_count_gives_way_for_the_days_that_an_own_log_covers(counts, load, stages, report):
    """One of June's 30 days is left to the monthly list: 290 / 30 = 9.7 flights."""
    rows = [
        {"year": 2024, "month": 6, "origin": "LSZB", "destination": "LSGG", "count": n} | C172 for n in counts
    ]
    load(pd.DataFrame(rows).to_csv(index=False))
    load(own(daily("2024-06-02", "2024-06-30")))
    assert stages() == 300
    assert counts_at(report("airports"), "LSGG") == (0, 290, 0)


def test_a_monthly_count_keeps_the_days_after_an_own_log(load, stages):
    load("year,month,origin,destination,aircraft_type,count\n2024,6,LSZB,LSGG,C172,300\n")
    load(own(daily("2024-06-01", "2024-06-10")))
    assert stages() == 100 + 200


def test_an_airports_monthly_count_is_replaced_for_some_days(load, stages, report):
    load("year,month,airport,movement,aircraft_type,count\n2024,6,LSZB,lto,C172,300\n")
    load(own(daily("2024-06-01", "2024-06-10", 4), movement="lto", other_airport=""), "--replace")
    assert stages() == 40 + 200
    assert counts_at(report("airports"), "LSZB") == (240, 240, 0)


@pytest.mark.parametrize("flags", [[], ["--replace"], ["--period"]])
def test_files_that_are_cut_in_utc_do_not_overlap(flags, load, stages):
    for name, month in (("utc-june.csv", "2024-06"), ("utc-july.csv", "2024-07")):
        assert not load(name, *flags, *([month] if flags == ["--period"] else [])).err
    assert stages() == 4


def test_a_file_in_utc_that_is_cut_by_local_days_does_not_reach_into_the_day_before(load, stages):
    load(own([{"date": "2024-05-30", "time": "08:00"}, {"date": "2024-05-31", "time": "08:00"}]), "--utc")
    june = [
        {"date": "2024-05-31", "time": "22:30"},
        *({"date": f"2024-06-{d:02}", "time": "09:00"} for d in (1, 2, 3)),
    ]
    load(own(june), "--utc", "--replace")
    assert stages() == 6


@pytest.mark.parametrize("flags", [[], ["--replace"]])
def test_arrivals_and_departures_are_claimed_apart(flags, load, computed):
    load("arr.csv")
    assert "the departures at LSZB" in load("dep.csv", *flags).out
    assert counts_at(computed("airports"), "LSZB") == (1, 1, 0)


def test_one_arrival_among_departures_does_not_replace_the_arrivals(load, computed):
    june = daily("2024-06-01", "2024-06-30", 2)
    load(own(june, movement="arrival"))
    load(own([*june, {"date": "2024-06-10", "movement": "arrival"}]), "--replace")
    assert counts_at(computed("airports"), "LSZB") == (60, 61, 0)


def test_a_year_to_date_that_is_added_counts_its_repeats_once(load, stages, report):
    load("ytd-jan.csv")
    warnings = load("ytd-feb.csv", "--add").err
    assert "line 2 repeats line 2 of log" in warnings and "line 3 repeats line 3 of log" in warnings
    assert stages() == 3
    assert fates_in_order(report("ledger")) == {(1, "counted"): 2, (2, "counted"): 1, (2, "duplicate"): 2}


def test_rows_without_a_time_that_are_added_again_count_and_are_pointed_out(load, stages):
    load(own([{"registration": "HB-KOF"}]))
    assert "line 2 looks like line 2 of log" in load(own([{"registration": "HB-KOF"}, {}]), "--add").err
    assert stages() == 3


def test_a_code_share_counts_once(skyledger, load, stages):
    estimated = skyledger("estimate", case("codeshare.csv"), "--report", "ledger", "--format", "csv")
    assert fates(estimated.table()) == {("", "counted"): 1, ("", "duplicate"): 2}
    assert "line 3 repeats line 2, line 4 repeats line 2" in estimated.err
    load("codeshare.csv")
    assert stages() == 1
    load("codeshare.csv", "--keep-duplicates", "--replace")
    assert stages() == 3


def test_a_code_share_that_lands_counts_once(skyledger):
    HomeCountry.objects.update(code="NL")
    columns = {
        "date": "actualLandingTime",
        "movement": "flightDirection",
        "aircraft_type": "aircraftType_iataSub",
    }
    flags = [word for pair in columns.items() for word in ("--map", "=".join(pair))]
    flags += ["--airport", "EHAM", "--report", "airports", "--format", "csv"]
    assert counts_at(skyledger("estimate", case("codeshare-schiphol.csv"), *flags).table(), "EHAM") == (
        0,
        1,
        0,
    )


@pytest.mark.parametrize(
    ("time", "flags"), [("", []), ("00:00", []), ("12:00", []), ("00:00", ["--utc"])], ids=str
)
def test_rows_without_a_real_time_are_no_repeats(time, flags, estimate):
    assert estimate(own([{}] * 3, registration="HB-KOF", time=time), *flags)["count"].sum() == 3


def test_any_time_that_all_flights_have_is_a_placeholder(estimate):
    assert (
        estimate(own(daily("2024-06-01", "2024-06-03"), registration="HB-KOF", time="08:00"))["count"].sum()
        == 30
    )


@pytest.mark.parametrize("registration", ["", "ZZZZ", "unknown"])
def test_rows_that_only_look_alike_count_and_are_pointed_out(registration, skyledger, write):
    log = write(own([{}] * 2, registration=registration, time="08:05"))
    output = skyledger("estimate", log, "--report", "flights", "--format", "csv")
    assert len(output.table()) == 2 and "line 3 looks like line 2" in output.err


def test_a_flight_across_midnight_counts_once(load, stages, report):
    load("mid-zrh.csv")
    load("mid-gva.csv")
    assert stages() == 1
    assert counts_at(report("airports"), "LSGG") == (0, 1, 0)


@pytest.mark.parametrize("aircraft", [HELICOPTER, {"aircraft_type": "EC45"}], ids=["named", "not named"])
@pytest.mark.parametrize(("day", "next_day"), [("2024-06-30", "2024-07-01"), ("2023-12-31", "2024-01-01")])
def test_a_flight_into_the_next_month_or_year_counts_once(aircraft, day, next_day, load, computed):
    load(own([{"date": day, "time": "23:40"}], **aircraft))
    load(
        own(
            [{"date": next_day, "time": "00:25"}],
            airport="LSGG",
            movement="arrival",
            other_airport="LSZB",
            **aircraft,
        )
    )
    assert sum(len(computed("flights", year)) for year in {int(day[:4]), 2024}) == 1


def test_a_flight_that_left_before_its_origins_log_began_is_not_missed(load, stages):
    load(own([{"date": "2024-06-02", "time": "15:00"}], airport="LSZH", other_airport="LSZB", **HELICOPTER))
    load("mid-gva.csv")
    assert stages() == 2


def test_a_listed_flight_that_lands_in_an_own_log_the_next_day_arrives_once(load, computed):
    jet = {"aircraft_type": "A320", "registration": "HB-IJA"}
    load(listed([{"date": "2024-05-31", "time": "22:00"}], origin="KJFK", destination="LSZH", **jet))
    load(own([{"time": "11:30"}], airport="LSZH", movement="arrival", other_airport="KJFK", **jet))
    assert counts_at(computed("airports"), "LSZH") == (0, 1, 0)


def test_a_listed_flight_that_lands_after_an_own_log_has_ended_still_arrives(load, computed):
    load(listed([{"time": "23:40"}], origin="LSZH", **HELICOPTER))
    load(own([{"time": "09:00"}], airport="LSGG", movement="arrival", other_airport="LFLY"))
    assert counts_at(computed("airports"), "LSGG") == (0, 2, 0)


@pytest.mark.parametrize("first", ["LSZB", "LSGG"])
def test_a_flight_with_five_landings_that_both_airports_upload_has_five_cycles(first, load, stages):
    flight = listed([{"time": "10:00"}], registration="HB-KOF", landings=5, airborne_min=90)
    for airport in sorted(["LSZB", "LSGG"], key=lambda code: code != first):
        load(flight, "--airport", airport)
    assert stages() == 5


def test_a_departure_with_five_landings_has_its_circuits(estimate):
    """Four circuits, whose 4 x 5.8 minutes in the air come off the cruise."""
    one, five = (estimate(own([{}], landings=landings, airborne_min=60)) for landings in (1, 5))
    assert list(five[["movement", "count"]].itertuples(index=False)) == [("flight", 1), ("circuit", 4)]
    assert five["lto_fuel_kg"].sum() == pytest.approx(5 * one["lto_fuel_kg"].sum())
    assert five["cruise_fuel_kg"].sum() == pytest.approx(one["cruise_fuel_kg"].sum() * (54.2 - 23.2) / 54.2)


@pytest.mark.parametrize("other_airport", ["LSZB", ""])
def test_a_local_flight_with_five_landings_in_two_rows_has_five_cycles(other_airport, estimate):
    rows = [{"time": "10:00"}, {"time": "11:00", "movement": "arrival"}]
    assert estimate(own(rows, other_airport=other_airport, landings=5))["count"].sum() == 5


def test_each_flight_of_an_aircraft_has_its_own_landings(load, stages):
    """Neither other end has a log, so the two rows are two flights of three cycles."""
    out = {"time": "08:00", "other_airport": "LSGS"}
    back = {"time": "11:00", "movement": "arrival", "other_airport": "LSGS"}
    load(own([out, back], registration="HB-KOF", landings=3))
    assert stages() == 6


def test_flights_with_several_landings_on_two_nights_have_their_circuits_once(load, stages):
    flight = {"registration": "HB-KOF", "landings": 2}
    load(listed([{"date": "2024-06-02", "time": "23:30"}], **flight), "--airport", "LSZB")
    landings = [{"date": day, "time": "00:20"} for day in ("2024-06-02", "2024-06-03")]
    load(own(landings, airport="LSGG", movement="arrival", other_airport="LSZB", **flight))
    assert stages() == 4


@pytest.mark.parametrize(("direction", "circuits"), [("departure", 4), ("arrival", 2)])
def test_the_further_landings_of_an_arrival_are_replaced_with_it_alone(direction, circuits, load, computed):
    rows = {"departure": {"landings": 1}, "arrival": {"movement": "arrival", "landings": 5}}
    load(own(rows.values(), other_airport="EDNY"))
    corrected = rows[direction] | ({"landings": 3} if direction == "arrival" else {})
    load(own([corrected], other_airport="EDNY"), "--replace")
    assert counts_at(computed("airports"), "LSZB") == (1, 1, circuits)
    assert fates_in_order(computed("ledger")) == {(1, "counted"): 1, (1, "replaced"): 1, (2, "counted"): 1}


@pytest.mark.parametrize("time", ["10:00", ""])
def test_circuits_that_a_list_gives_as_a_local_flight_count_once(time, load, computed):
    flight = {"registration": "HB-KOF", "time": time, "landings": 3}
    load(listed([flight], destination="LSZB"))
    load(own([flight], movement="circuit", other_airport=""))
    assert counts_at(computed("airports"), "LSZB") == (0, 0, 3)


@pytest.mark.parametrize("evidence", [{"time": "10:00"}, {"registration": "HB-KOF"}], ids=str)
def test_a_stray_row_that_a_list_has_too_counts_once(evidence, load, stages):
    flight = {"date": "2024-03-01", "landings": 3} | evidence
    load(listed([flight]))
    load(own([flight, *daily("2024-06-01", "2024-06-03")]))
    assert stages() == 3 + 30


def test_local_flights_do_not_make_a_list_of_departures_cover_the_arrivals(load, computed):
    load(listed([{}] * 4, origin="LSGG", destination="LSZB"), "--airport", "LSZB")
    load(listed([{}] * 4 + [{"destination": "LSZB"}] * 2), "--airport", "LSZB")
    assert counts_at(computed("airports"), "LSZB") == (6, 6, 0)


def test_a_wrong_date_does_not_close_a_hole_of_eight_days(load, stages):
    load(listed(daily("2024-06-01", "2024-06-30")))
    rows = daily("2024-06-01", "2024-06-09") + daily("2024-06-18", "2024-06-30")
    load(own([{"date": "2024-06-10"}, *rows[1:]]))
    assert stages() == 300 - 10  # the own log now speaks for the 10th


def test_a_wrong_date_beside_the_month_of_a_small_airport_replaces_nothing(load, stages):
    load(own(daily("2024-05-01", "2024-05-31", 3)))
    load(own([{"date": "2024-05-31"}, *daily("2024-06-01", "2024-06-30", 3)[1:]]), "--replace")
    assert stages() == 61 * 3


def test_a_lone_flight_from_a_small_airport_is_no_stray_row_of_a_list(load):
    seldom = [
        row | {"origin": "LSGS"} for row in [*daily("2024-06-01", "2024-06-05", 1), {"date": "2024-06-20"}]
    ]
    assert not load(listed(daily("2024-06-01", "2024-06-30") + seldom)).err


def test_rows_that_are_not_at_home_are_named(skyledger, load, computed):
    output = skyledger("estimate", case("not-home-rows.csv"), "--report", "ledger", "--format", "csv")
    assert fates(output.table()) == {("", "counted"): 1, ("", "not_home"): 2}
    for said in (output.err, load("not-home-rows.csv").err):
        assert "home airport: 2 rows (line 3, line 4)" in said
    assert fates_in_order(computed("ledger")) == {(1, "counted"): 1, (1, "not_home"): 2}


def test_the_ledger_has_every_fate(load, skyledger, computed, report):
    rows = [
        {"date": "2023-12-31"},
        {"date": "2024-01-01", "status": "cancelled"},
        {"date": "2024-01-01", "count": "many"},
        *[{"date": "2024-01-01", "time": "08:00", "registration": "HB-KOF", "landings": 3}] * 2,
        {"date": "2024-01-02", "destination": "EDNY"},
        {"date": "2024-01-02", "origin": "EDNY", "destination": "EDDM"},
        {"date": "2024-01-03"},
    ]
    load(listed(rows), "--skip-bad-rows")
    load(listed([{"date": "2024-01-03", "count": 2}]), "--replace")
    load(own([{"date": "2024-01-02"}]))
    load(own(daily("2024-02-01", "2024-02-01", 3)))
    Log.objects.filter(pk=Log.objects.first().pk).update(withdrawn_at="2025-01-01T00:00Z")
    of_first = ("counted", "cancelled", "bad", "duplicate", "replaced", "outranked", "not_home", "other_year")
    expected = {(1, fate): 1 for fate in of_first} | {
        (2, "counted"): 1,
        (3, "counted"): 1,
        (4, "withdrawn"): 3,
    }
    assert fates_in_order(computed("ledger")) == expected

    load(own(daily("2024-01-01", "2024-01-03")), "--replace")
    Log.objects.update(withdrawn_at="2025-01-02T00:00Z")
    assert fates_in_order(report("ledger")) == expected  # it is the run's, whatever came later


def test_an_overlap_says_what_replacing_would_lose_and_gain(load):
    load(own(daily("2024-05-01", "2024-06-30", 2)))
    correction = own(
        [{"date": "2024-05-30"}, {"date": "2024-05-31"}, {"date": "2024-06-01"}, {"date": "2024-06-02"}]
    )
    changes = "  2024-05: 4 rows lost, 2 gained\n  2024-06: 4 rows lost, 2 gained"
    with pytest.raises(CommandError, match=changes):
        load(correction)
    assert changes in load(correction, "--replace").out


def upgrade():
    """The stored logs lose what release 0.1.0 did not record, and are described again."""
    Log.objects.update(rows_by_month=None, stray_rows=0)
    Coverage.objects.update(periods=None)
    describe_earlier_logs(silent)


def test_an_upgrade_takes_the_claim_from_a_stray_date(load, stages, report):
    load(listed(daily("2024-01-01", "2024-01-31", 1)))
    load("june-one-stray-date.csv")
    upgrade()
    assert stages() == 31 + 5
    assert fates_in_order(report("ledger")) == {(1, "counted"): 31, (2, "counted"): 5}


def test_rows_that_an_earlier_release_replaced_count_once_when_they_are_sent_again(load, stages):
    load("feb-apr.csv")
    load("june-one-stray-date.csv")
    june = Log.objects.filter(pk=Log.objects.first().pk)
    june.update(on_overlap="replace")
    upgrade()
    assert stages() == 5
    load("feb-apr.csv", "--replace")
    assert stages() == 7
    june.update(withdrawn_at="2025-01-01T00:00Z")
    assert stages() == 2


HEADER = "date,time,airport,movement,other_airport,registration,aircraft_type\n"


def test_a_header_without_rows_declares_a_period_empty(load, stages):
    load(listed(daily("2024-01-01", "2024-03-31", 1), destination="EDNY"))
    for month in ("2024-01", "2024-02"):
        assert "no movements" in load(HEADER, "--airport", "LSZB", "--period", month).out
    assert "already stored" in load(HEADER, "--airport", "LSZB", "--period", "2024-01").out
    assert stages() == 31


@pytest.mark.parametrize("flags", [[], ["--airport", "LSZB"], ["--period", "2024-01"]])
def test_a_header_without_rows_needs_an_airport_and_a_period(flags, load):
    with pytest.raises(CommandError, match=r"has a header but no rows.*--airport.*--period"):
        load(HEADER, *flags)
