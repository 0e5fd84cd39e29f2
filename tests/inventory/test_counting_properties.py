"""What must hold for any traffic and any order of upload. The expected totals are the generated flights'."""

import io
from collections import Counter
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from django.core.management import CommandError
from django.db import transaction

from access.roles import STAFF, Caller
from flights.models import Airport, HomeCountry, Log
from flights.models.logs import logged_years
from inventory import jobs
from inventory.models import Run
from inventory.runs import computing
from inventory.runs.storing import record_of
from reports import tables
from reports.verifying import verify
from tasks.embedded import run_queued
from tasks.models import Job
from tests.support.logs import log_of
from tests.support.traffic import HOME, LAYOUTS, Style, fly, senders, sheet_of, true_totals

pytestmark = [pytest.mark.slow, pytest.mark.once]


def seeds(usual, wider):
    return pytest.mark.parametrize(
        "seed", [*usual, *(pytest.param(seed, marks=pytest.mark.slow) for seed in wider)]
    )


class Authority:
    """Takes files, and checks the ledger of every run against their rows."""

    def __init__(self, skyledger, write):
        self.skyledger = skyledger
        self.write = write
        self.data_rows = {}

    def take(self, text, *flags):
        path = self.write(text)
        self.data_rows[path.name] = len(text.splitlines()) - 1
        return self.skyledger("import_movements", path, *flags)

    def send(self, sheets, *flags):
        for sheet in sheets:
            self.take(sheet.text, *sheet.flags, *flags)

    def run(self, year):
        run = computing.compute(year)
        stored = {name: self.data_rows[name] for name in Log.objects.values_list("file_name", flat=True)}
        assert tables.of_run("ledger", run).groupby("file")["rows"].sum().to_dict() == +Counter(stored)
        return run

    def totals(self):
        """Of all years."""
        runs = [self.run(year) for year in logged_years()]
        return sum((totals_of(lambda name, run=run: tables.of_run(name, run)) for run in runs), Counter())


def cycles_in(national):
    return national["flights"][national["phase"] == "lto"].sum()


def totals_of(report):
    airports = report("airports")
    totals = Counter(stages=cycles_in(report("national")), circuits=airports["circuits"].sum())
    for row in airports.itertuples():
        totals[row.airport, "departures"] = row.departures
        totals[row.airport, "arrivals"] = row.arrivals
    return +totals


@pytest.fixture
def authority(skyledger, write):
    return Authority(skyledger, write)


def shuffled(sheets, seed):
    return [sheets[index] for index in np.random.default_rng(seed).permutation(len(sheets))]


def sheets_of(flights, styles):
    return [sheet_of(flights, code, style) for code, style in styles.items()]


@seeds([12], [1, 2])
def test_every_flight_counts_once_whoever_logs_it(seed, authority):
    flights, styles = fly(seed), senders(seed)
    authority.send(sheets_of(flights, styles))
    assert authority.totals() == true_totals(flights, styles)


@pytest.mark.parametrize(("by", "utc"), [("month", False), ("month", True), ("direction", False)])
@seeds([7], [11])
def test_cutting_the_files_changes_no_total_and_is_no_overlap(seed, by, utc, authority):
    flights, styles = fly(seed), senders(seed, utc=utc)
    parts = [part for sheet in sheets_of(flights, styles) for part in sheet.cut(by)]
    authority.send(shuffled(parts, seed))
    assert authority.totals() == true_totals(flights, styles)


@pytest.mark.parametrize("flag", ["", "--add", "--replace"])
@seeds([4], [])
def test_sending_anything_twice_changes_no_total(seed, flag, authority):
    flights, styles = fly(seed), senders(seed)
    sheets = sheets_of(flights, styles)
    authority.send(sheets)
    authority.send(shuffled(sheets, seed), *flag.split())
    assert Log.objects.count() == len(sheets)

    saved_again = [replace(sheet, rows=sheet.rows.iloc[::-1, ::-1]) for sheet in shuffled(sheets, seed)]
    for sheet in saved_again:
        if flag:
            authority.send([sheet], flag)
        else:
            with pytest.raises(CommandError, match="overlaps"):
                authority.send([sheet])
    assert authority.totals() == true_totals(flights, styles)


@seeds([1], [2])
def test_monthly_counts_beneath_own_logs_of_whole_months_change_no_total(seed, authority):
    """A count has no landings, and cannot tell that a flight lands in the next month."""
    flights = fly(seed, ("2024-05-01", "2024-06-30")).assign(landings=1, is_circuit=False)
    takeoff, landing = (flights[end].dt.tz_convert("Europe/Zurich") for end in ("takeoff", "landing"))
    flights = flights[(takeoff.dt.month == landing.dt.month) & (landing.dt.month < 7)]
    counts = flights.assign(year=2024, month=takeoff.dt.month, aircraft_type="C172")
    counts = counts.value_counts(["year", "month", "origin", "destination", "aircraft_type"])
    authority.take(counts.to_csv())
    styles = senders(2 * seed, utc=False)
    authority.send(sheets_of(flights, styles), "--period", "2024-05..2024-06")
    assert authority.totals() == true_totals(flights, styles | {"": Style()})


# For a log of 1 to 29 February that lacks the 10th to the 17th.
SLIPS = ("2024-01-31", "2024-02-10", "2024-03-05", "2024-02-14", "2023-02-20", "2024-03-01")


@pytest.mark.parametrize("beneath", ["list", "earlier log", "both"])
@seeds([0], [1])
def test_one_wrong_date_moves_the_other_flights_by_at_most_a_day(seed, beneath, authority):
    flights = fly(seed, ("2024-01-22", "2024-03-08")).assign(landings=1, is_circuit=False)
    flights = flights[(flights["origin"] == "LSZB") | (flights["destination"] == "LSZB")]
    whole = sheet_of(flights, "LSZB", Style(LAYOUTS[seed % 2]))
    dates = whole.rows["date"]
    february = replace(
        whole, rows=whole.rows[dates.str.startswith("2024-02") & ~dates.between("2024-02-10", "2024-02-17")]
    )
    styles = {"": Style()} if beneath == "list" else {"LSZB": whole.style}
    if beneath == "both":
        styles[""] = Style()
    authority.send(sheets_of(flights, styles))
    truth = true_totals(flights, styles)
    a_day = whole.rows.groupby(["date", "direction"]).size().max()
    random = np.random.default_rng(seed)
    for slip in SLIPS[2:] if seed else SLIPS[:2]:
        with transaction.atomic():
            wrong = february.with_date(random.integers(len(february.rows)), slip)
            authority.send([wrong], *["--replace"] * (beneath != "list"))
            run = authority.run(2024)
            totals = totals_of(lambda name, run=run: tables.of_run(name, run))
            transaction.set_rollback(True)
        for figure in (("LSZB", "departures"), ("LSZB", "arrivals")):
            assert abs(totals[figure] - truth[figure]) <= a_day + 1, (slip, figure)
        assert abs(totals["stages"] - truth["stages"]) <= 2 * a_day + 1, slip


@seeds([2], [1])
def test_estimate_agrees_with_compute(seed, authority, skyledger, write):
    flights = fly(seed)
    code = HOME[0] if seed % 2 == 0 else ""
    sheet = sheet_of(flights, code, Style(utc=True))
    sheet = replace(sheet, rows=pd.concat([sheet.rows, sheet.rows.iloc[::9]]))  # as code-shares would
    estimated = {
        name: skyledger(
            "estimate", write(sheet.text), *sheet.flags, "--report", name, "--format", "csv"
        ).table()
        for name in ("national", "airports")
    }
    authority.send([sheet])
    assert authority.totals() == true_totals(flights, {code: sheet.style})
    for name, table in estimated.items():
        fuel_kg = sum(tables.of_run(name, run)["fuel_kg"].sum() for run in Run.objects.all())
        assert table["fuel_kg"].sum() == pytest.approx(fuel_kg)


@seeds([3], [])
def test_the_workers_the_download_and_verify_agree_with_compute(seed, authority, monkeypatch, sign_in):
    flights = fly(seed, ("2024-01-26", "2024-02-05"))
    sheets = sheets_of(flights, senders(seed))
    authority.send([part for sheet in sheets for part in sheet.cut("month")])
    bern = sheet_of(flights, "LSZB", Style(registrations=False))
    authority.send([replace(bern, rows=bern.rows.iloc[20:60]).with_date(5, "2024-04-05")], "--replace")
    authority.send([replace(sheets[0], rows=sheets[0].rows.iloc[::2])], "--add")
    direct = authority.run(2024)
    for large_above_rows in (jobs.SUMMARISED_APART_ABOVE_ROWS, 0):
        monkeypatch.setattr(jobs, "SUMMARISED_APART_ABOVE_ROWS", large_above_rows)
        job = jobs.start_run(2024, Caller("staff", STAFF))
        run_queued()
        run = Run.objects.get(pk=Job.objects.get(pk=job.pk).result["run"])
        assert record_of(run) == record_of(direct)
        for name in ("national", "airports", "ledger"):
            pd.testing.assert_frame_equal(tables.of_run(name, run), tables.of_run(name, direct))
    assert verify(run).endswith("agree.")

    monkeypatch.setattr("inventory.runs.replaying.BATCH_ROWS", 150)
    response = sign_in("staff").get(f"/api/v1/runs/{run.pk}/reports/flights/?format=csv")
    streamed = pd.read_csv(io.BytesIO(response.getvalue()))
    national = tables.of_run("national", run)
    assert streamed["count"].sum() == cycles_in(national)
    assert streamed["fuel_kg"].sum() == pytest.approx(national["fuel_kg"].sum())


def own(*rows, **common):
    usual = {"airport": "LSZB", "movement": "departure", "other_airport": "LSGG"}
    return log_of(*rows, **usual | {"registration": "HB-CAX", "aircraft_type": "C172"} | common)


def at(*moments):
    return [dict(zip(("date", "time"), moment.split(), strict=True)) for moment in moments]


CLOCKS_CHANGE = at("2024-03-31 00:30", "2024-03-31 02:30", "2024-10-27 00:10", "2024-10-27 02:30")
ODD_FILES = {
    "one row": (own(), [], 1),
    "only circuits": (own(movement="circuit", other_airport="", landings=3), [], 3),
    "only unknown places": (log_of(origin="", destination="", aircraft_type="C172"), [], None),
    "to an unknown place": (own(other_airport="Alp"), [], 1),
    "24:00": (own(*at("2024-06-30 24:00", "2024-12-31 24:00")), [], 2),
    "24:00 in UTC": (own(*at("2024-06-30 24:00", "2024-12-31 24:00")), ["--utc"], 2),
    "clocks change": (own(*CLOCKS_CHANGE), [], 4),
    "clocks change in UTC": (own(*CLOCKS_CHANGE), ["--utc"], 4),
    "a year of one stray row": (own(*[{}] * 12, {"date": "2021-06-01"}), [], 13),
}


@pytest.mark.parametrize(("text", "flags", "stages"), ODD_FILES.values(), ids=ODD_FILES)
def test_an_odd_file_is_counted_or_refused(text, flags, stages, authority):
    if stages is None:
        with pytest.raises(CommandError, match="must not be empty"):
            authority.take(text, *flags)
        return
    authority.take(text, *flags)
    assert authority.totals()["stages"] == stages


def test_files_that_are_cut_in_utc_west_of_greenwich(authority):
    HomeCountry.objects.update(code="US")
    moments = pd.date_range("2023-12-28", "2024-01-04", freq="3h")
    for year in (2024, 2023):
        rows = at(*(f"{moment:%Y-%m-%d %H:%M}" for moment in moments[moments.year == year]))
        assert not authority.take(own(*rows, airport="KSFO", other_airport="KOAK"), "--utc").err
    assert authority.totals()["stages"] == len(moments)


def test_an_airport_without_a_time_zone_needs_local_times(authority):
    Airport.objects.filter(code="LSZB").update(time_zone="")
    with pytest.raises(CommandError, match="has no time zone"):
        authority.take(own(time="10:00"), "--utc")
    authority.take(own(time="10:00"))
    authority.take("date,time,movement,aircraft_type\n", "--utc", "--airport", "LSZB", "--period", "2024-07")
    assert authority.totals()["stages"] == 1


def test_a_year_that_is_only_declared_empty_is_refused_in_words(authority):
    authority.take("date,movement,aircraft_type\n", "--airport", "LSZB", "--period", "2024")
    with pytest.raises(CommandError, match="have no movements"):
        authority.skyledger("compute", "--year", 2024)
