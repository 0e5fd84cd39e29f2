"""Logs whose rows are not single movements, and times in several zones."""

import json
from functools import cache

import pytest
from django.urls import reverse

from flights.logs.importing import counts_in_words
from flights.logs.layouts import Mapping
from flights.logs.reading import LogOptions, parse_period, read_log
from flights.models import ColumnMapping, Log, Movement
from flights.models.airports import airport_codes
from inventory.models import Run
from inventory.runs.ledger import Ledger
from inventory.runs.ledger_lines import LedgerLines
from tabular.errors import Refusal
from tabular.files import File
from tests.support.cases import case
from tests.support.pages import after_jobs, choose, link_to, send_file, text_of
from tests.support.service import program, upload

pytestmark = [pytest.mark.django_db, pytest.mark.once, pytest.mark.slow]

CODES = cache(airport_codes)
TURNAROUNDS = "Date,Registration,From,ATA,To,ATD\n"
PIVOT = "pivot-month-by-type.csv"
# The options, and the movements by kind.
CASES = {
    "cet-cells.csv": ({}, "2 departures"),
    "turnaround-domestic.csv": ({"airport": "LSZB"}, "2 arrivals, 2 departures"),
    "arrivals-only-from.csv": ({"airport": "LSZB"}, "1 arrival"),
    "count-column-flights.csv": ({}, "250 flights"),
    "monthly-landings.csv": ({"airport": "LSZB"}, "250 LTO cycles"),
    PIVOT: ({"airport": "LSZB", "period": "2024", "set": "movement=lto"}, "436 LTO cycles"),
    "zurich-headers.csv": ({"airport": "LSZH"}, "1 arrival, 1 departure"),
    "landing-in-other-zone.csv": ({}, "2 flights"),
    "dst-local.csv": ({}, "4 flights"),
    "eurocontrol-local.csv": ({}, "7 flights"),
}


@pytest.fixture(autouse=True)
def airports_loaded_once(monkeypatch):
    monkeypatch.setattr("flights.names.places.airport_codes", CODES)


def read(log, airport="", period="", skip=False, **values):
    text = case(log).read_text() if log.endswith(".csv") else log
    options = LogOptions(
        airport, parse_period(period) if period else None, mapping=Mapping(values=values), skip_bad_rows=skip
    )
    return read_log(File("log.csv", text.encode()), options)


def cells(log, fields):
    movements = log.movements.astype({"date": str})[fields.split()]
    return [tuple(row) if len(row) > 1 else row[0] for row in movements.values.tolist()]


def refusal(*arguments, **options):
    with pytest.raises(Refusal) as refused:
        read(*arguments, **options)
    return str(refused.value)


def test_each_case_is_read_by_the_command_the_api_and_the_admin(skyledger, sign_in):
    browser, client = sign_in("staff"), program("staff")
    for name, (options, counts) in CASES.items():
        text = case(name).read_text()
        as_json = options | ({"set": json.dumps({"movement": "lto"})} if "set" in options else {})
        assert upload(client, text, preview=True, **as_json)["result"]["counts"] == counts
        page = send_file(browser, reverse("staff:send_log"), text, **options)
        assert f"Counts {counts} " in text_of(page)
        flags = [f"--{flag}={value}" for flag, value in options.items()]
        assert f": {counts}. " in skyledger("import_movements", case(name), "--add", *flags).out


@pytest.mark.parametrize("name", CASES)
def test_each_case_is_counted(name):
    options, counts = CASES[name]
    values = {"movement": "lto"} if "set" in options else {}
    assert (
        counts_in_words(read(name, options.get("airport", ""), options.get("period", ""), **values)) == counts
    )


def test_a_value_is_given_in_the_portal_after_a_refusal(sign_in):
    client = sign_in("LSZB")
    refused = send_file(client, "/portal/", case(PIVOT).read_text())
    assert "option “set”" in text_of(refused) and "option “period”" in text_of(refused)
    mapper = client.get(link_to(refused, "Columns and options"))
    assert "counts of their months: Jan, Feb, Mar." in text_of(mapper)
    answers = {field.html_name: field.value() or "" for field in mapper.context["form"]}
    url = mapper.request["PATH_INFO"]
    assert "There is no field colour" in text_of(client.post(url, answers | {"set": "colour=red"}))
    preview = after_jobs(client, client.post(url, answers | {"set": "movement=lto", "period": "2024"}))
    assert 'value="movement=lto"' in client.get(url).text
    choose(client, preview, "import")
    assert sum(Movement.objects.values_list("count", flat=True)) == 436


def test_a_turnaround_is_an_arrival_and_a_departure_at_the_airport_that_is_asked_for():
    assert cells(
        read("turnaround-domestic.csv", "LSZB"), "line movement airport other_airport minute_of_day"
    ) == [
        (2, "arrival", "LSZB", "LSZG", 550),
        (2, "departure", "LSZB", "LSGS", 605),
        (3, "arrival", "LSZB", "LSZH", 750),
        (3, "departure", "LSZB", "LSGG", 900),
    ]
    assert "At which airport? Name it with --airport" in refusal("turnaround-domestic.csv")


@pytest.mark.parametrize(
    "log",
    [
        TURNAROUNDS + "2024-06-30,HB-KOF,LSZG,22:00,LSGS,06:00\n",
        "Datum;Kennzeichen;Von;Landezeit;Nach;Startzeit\n30.06.2024;HB-KOF;LSZG;22:00;LSGS;06:00\n",
        "Reg,From,Arrival,To,Departure\nHB-KOF,LSZG,2024-06-30 22:00,LSGS,2024-07-01 06:00\n",
        "Reg,From,To,Arr date,ATA,Dep date,ATD\nHB-KOF,LSZG,LSGS,30/06/2024,22:00,01/07/2024,06:00\n",
        "Date,Reg,From,ATA UTC,To,ATD UTC\n2024-06-30,HB-KOF,LSZG,20:00,LSGS,04:00\n",
    ],
)
def test_a_night_stop_departs_on_the_next_day_even_outside_the_period(log):
    assert cells(read(log, "LSZB", "2024-06"), "date minute_of_day other_airport") == [
        ("2024-06-30", 1320, "LSZG"),
        ("2024-07-01", 360, "LSGS"),
    ]


def test_a_turnaround_may_lack_a_half_and_a_bad_half_spoils_its_row():
    rows = ["LSZG,09:00,,", ",,LSGS,10:00", ",,,", "LSZG,11:00,LSGS,soon"]
    log = read(TURNAROUNDS + "".join(f"2024-06-01,HB-KOF,{row}\n" for row in rows), "LSZB", skip=True)
    assert cells(log, "line movement") == [(2, "arrival"), (3, "departure")]
    assert [(problem.line, problem.column) for problem in log.bad_cells] == [(4, ""), (5, "ATD")]


@pytest.mark.parametrize("airport", ["", "LSZB"])
def test_a_flight_with_both_its_times_is_no_turnaround(airport):
    log = read("Date,Reg,From,ATD,To,ATA\n2024-06-01,HB-KOF,LSZB,23:30,LSGS,00:10\n", airport)
    assert cells(log, "airport other_airport airborne_min") == [("LSZB", "LSGS", 40)]


@pytest.mark.parametrize(
    ("log", "movements"),
    [
        ("arrivals-only-from.csv", [("arrival", "LSGG", 540)]),
        ("Date,ATA,From,Reg\n2024-06-01,09:00,LSGG,HB-KOF\n", [("arrival", "LSGG", 540)]),
        ("Date,ATD,To,Reg\n2024-06-01,09:00,LSGG,HB-KOF\n", [("departure", "LSGG", 540)]),
        (
            "Date,Time,Airfield,Flight time,Reg\n2024-06-01,09:00,LSZB,0:30,HB-KOF\n",
            [("departure", "LSZB", 540), ("arrival", "LSZB", 540)],
        ),
    ],
)
def test_a_list_without_directions_shows_them_by_its_one_place(log, movements):
    assert cells(read(log, "LSZB"), "movement other_airport minute_of_day") == movements


@pytest.mark.parametrize(
    "log",
    [
        "Date,From,Reg\n2024-06-01,LSZB,HB-KOF\n",
        "Date,From,Naar,Reg\n2024-06-01,LSGG,LSZH,HB-KOF\n",
        "Date,From,Kant,Reg\n2024-06-01,LSGG,DEP,HB-KOF\n",
        "Date,Airfield,Reg\n2024-06-01,LSZB,HB-KOF\n",
    ],
)
def test_a_direction_is_not_guessed_against_the_cells(log):
    assert "no column movement" in refusal(log, "LSZB")


def test_flights_from_many_places_that_lack_their_destination_are_not_local():
    log = "date,origin,aircraft_type,airborne_min\n2024-06-01,LSZH,A320,95\n2024-06-01,LSGG,A320,60\n"
    assert "destination" in refusal(log)


@pytest.mark.parametrize(
    "header", ["Flights", "Anzahl Flüge", "Nombre de vols", "Voli", "Landings", "Departures"]
)
def test_a_count_has_usual_names(header):
    log = read(f"Month,From,To,Type,{header}\n2024-01,ZRH,GVA,C172,120\nFévr. 2024,ZRH,GVA,C172,0\n")
    assert cells(log, "date movement count") == [("2024-01-01", "flight", 120)]
    assert log.lines_without_flights == [3]


def test_flight_numbers_are_no_count_and_movements_are_no_cycles():
    assert cells(read("Date,From,To,Type,Flights\n2024-06-01,ZRH,GVA,C172,LX1\n"), "count") == [1]
    assert "two movements" in refusal("Month,Type,Movements\n2024-06,C172,10\n", "LSZB", movement="lto")


def test_a_table_of_months_asks_about_unread_whole_numbers():
    log = "Year,Month,From,To,Type,Aantal\n2024,1,ZRH,GVA,C172,120\n"
    assert "--map count=Aantal" in refusal(log)
    assert cells(read(log, count="1"), "count") == [1]
    assert "must not be empty" in refusal(log.replace("Aantal", "Flights") + "2024,2,ZRH,GVA,C172,\n")


@pytest.mark.parametrize(
    ("header", "period"),
    [
        ("Dec,Jan", "2023-07..2024-06"),
        ("Dez 23,Jän. 24", ""),
        ("2023-12,2024-01", ""),
        ("2023-12-01,2024-01-01", ""),
    ],
)
def test_months_across_the_columns_find_their_years(header, period):
    log = read(f"Type,{header}\nC172,5,7\nPA28,-,2\nDR40,,0\n", "LSZB", period, movement="lto")
    assert cells(log, "line date count") == [(2, "2023-12-01", 5), (2, "2024-01-01", 7), (3, "2024-01-01", 2)]
    assert log.lines_without_flights == [4] and log.claims.is_monthly


@pytest.mark.parametrize("label", ["C172 Total", "Gesamtergebnis", "All types", ""])
def test_no_total_counts_beside_its_rows(label):
    log = read(
        f"Type,Jan,Feb,Anzahl\nC172,5,7,12\n{label},5,7,12\n", "LSZB", "2024", skip=True, movement="lto"
    )
    assert cells(log, "count") == [5, 7] and log.skipped_rows == 1


def test_a_month_outside_the_period_is_named_by_its_column():
    assert "column Mar, value '150': outside" in refusal(PIVOT, "LSZB", "2024-01..2024-02", movement="lto")


def test_one_refusal_names_all_that_is_missing():
    assert "--airport" in refusal("zurich-headers.csv")
    assert all(flag in refusal(PIVOT) for flag in ("--airport", "--period", "--set"))
    message = refusal("Dag,Direction,Vliegtuig\n2024-06-01,DEP,HB-KOF\n")
    assert all(words in message for words in ("no column date", "registration or", "--airport"))


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"movement": "hop"}, "'hop' for movement cannot be used"),
        ({"movement": ""}, "No value"),
        ({"aircraft_type": "C172"}, "in the column Type"),
    ],
)
def test_a_value_is_checked(values, words):
    assert words in refusal(PIVOT, "LSZB", "2024", **values)


def test_only_a_value_that_describes_the_table_is_remembered(skyledger, write):
    values = ["--set=movement=lto", "--set=aircraft_type=C172", "--set=year=2023"]
    skyledger("import_movements", write("Month,Flights\nJan,4\n"), "--airport=LSZB", *values)
    assert ColumnMapping.objects.get().mapping["values"] == {"movement": "lto"}
    later = read("Month,Flights\nFeb,5\n", "LSZB", "2024", aircraft_type="PA28")
    assert cells(later, "date movement aircraft_type") == [("2024-02-01", "lto", "PA28")]
    assert "movement is lto" in later.notes[-1]
    for airport in ("LSZG", ""):
        assert "no column movement" in refusal(
            "Month,Flights\nFeb,5\n", airport, "2024", aircraft_type="PA28"
        )


def test_a_named_zone_is_a_fixed_offset():
    log = read("cet-cells.csv")
    assert cells(log, "date minute_of_day") == [("2024-12-31", 23 * 60 + 30), ("2024-06-30", 23 * 60 + 30)]
    assert "in summer too" in log.notes[0]
    for header, time, minute in [
        ("Time", "08:00 CEST", 480),
        ("Time (UTC+1)", "08:00", 540),
        ("Zeit MEZ", "0800", 540),
        ("Time GMT-03:00", "08:00", 780),
        ("Time (CET/CEST)", "08:00", 480),
    ]:
        log = read(f"Date,{header},From,To,Type\n2024-06-01,{time},ZRH,GVA,C172\n")
        assert cells(log, "minute_of_day") == [minute]


def test_each_time_is_in_the_zone_of_its_airport():
    assert cells(read("landing-in-other-zone.csv"), "airborne_min") == [150, 150]
    assert cells(read("dst-local.csv"), "airborne_min") == [40, 40, 40, 40]
    flights = {
        "22:40,17:00,LSZH,WSSS": 12 * 60 + 20,  # 20:40 to 09:00 UTC
        "23:00,07:00,KLAX,YSSY": 15 * 60,  # 06:00 to 21:00 UTC, across the date line
        "08:00,07:50,LFAC,EGMD": 50,
        "08:00,09:00,LSZH,ZZZZ": 60,
        "08:00Z,09:30,LSZH,EGKB": 90,
    }
    rows = "".join(f"2024-06-01,{flight},A359\n" for flight in flights)
    log = read(f"date,time,landing_time,origin,destination,aircraft_type\n{rows}")
    assert cells(log, "airborne_min") == list(flights.values())


def test_eurocontrol_gives_times_and_distances():
    log = read("eurocontrol-local.csv")
    assert cells(log, "airborne_min") == [60, 60, 30, 30, 30, 180, 60]
    assert log.movements["flown_km"].dropna().tolist() == pytest.approx([2037.2, 555.6])


def test_a_local_flight_flies_its_logged_distance(estimate):
    header, *_, local, _ = case("eurocontrol-local.csv").read_text().replace("EHAM", "LSZH").splitlines()
    half = local.replace("1100", "550").replace("PHXXC", "PHXXD")
    flights = estimate("\n".join([header, local, half, ""]))
    # A 737-800 burns about 2.5 t an hour.
    assert 6000 < flights["fuel_kg"][0] < 8500 and flights["fuel_kg"][1] < 0.65 * flights["fuel_kg"][0]


def fates(ledger):
    return [tuple(row) for row in ledger[["fate", "rows"]].values.tolist()]


ACROSS_YEARS = "Type,Dec 2023,Jan 2024,Feb 2024\nC172,1,2,3\nPA28,4,,\nDR40,,5,\nPA18,0,0,0\nC152,1,x,1\n"
AS_CYCLES = ["--airport=LSZB", "--set=movement=lto", "--skip-bad-rows"]


def test_a_row_of_several_months_has_one_fate_in_an_estimate(estimate):
    ledger = estimate(ACROSS_YEARS, *AS_CYCLES, report="ledger")
    assert fates(ledger) == [("counted", 3), ("cancelled", 1), ("bad", 1)]
    night_stop = "2023-12-31,HB-KOF,LSZG,22:00,LSGS,06:00\n"
    same_arrival = night_stop.replace("06:00", "07:00")
    ledger = estimate(TURNAROUNDS + 2 * night_stop + same_arrival, "--airport=LSZB", report="ledger")
    assert fates(ledger) == [("counted", 2), ("duplicate", 1)]


def test_a_row_of_several_months_has_one_fate_in_a_run(skyledger, write, computed):
    skyledger("import_movements", write(ACROSS_YEARS), *AS_CYCLES)
    log = Log.objects.get()
    assert log.years == [2023, 2024]
    january = write("Month,Type,Landings\n2024-01,C172,9\n")
    replaced = skyledger("import_movements", january, "--airport=LSZB", "--replace").out
    assert "2024-01: 2 rows lost, 1 gained" in replaced
    # The C172 still counts in February, the DR40 is replaced, and the PA28 flew in 2023 alone.
    ledger = computed("ledger")
    expected = {"counted": 1, "cancelled": 1, "bad": 1, "replaced": 1, "other_year": 1}
    assert dict(fates(ledger[ledger["log"] == log.pk])) == expected

    run = Ledger(Run.objects.get())
    for fate, month, line in [
        ("counted", "2024-01", 2),
        ("replaced", "2024-01", 4),
        ("other_year", "2023-12", 3),
    ]:
        lines = LedgerLines(run, log, fate)
        assert lines.rows_by_month() == {month: 1}
        assert [Movement.objects.get(pk=each).line for each in lines.first_movements(month)] == [line]
