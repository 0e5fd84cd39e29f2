"""However a set of movements is written down, it gives the same totals."""

from collections import Counter

import pytest
from django.db import transaction

from flights.models import Movement
from tests.support import shapes
from tests.support.shapes import as_archive, as_csv, as_parquet, as_workbook

pytestmark = pytest.mark.once

# Each takes the visits, and gives a `shapes.Written`.
SHAPES = {
    "one row per movement": lambda visits: as_csv(shapes.movements(visits)),
    "one row per flight": lambda visits: as_csv(shapes.flights(visits)),
    "turnarounds": lambda visits: as_csv(shapes.turnarounds(visits)),
    "lists of one direction": lambda visits: as_csv(shapes.arrivals(visits), shapes.departures(visits)),
    "counts by month": lambda visits: as_csv(shapes.counts_by_month(visits)),
    "months across": lambda visits: as_csv(shapes.months_across(visits), flags=["--period=2024"]),
    "directions under months": lambda visits: as_csv(shapes.directions_under_months(visits)),
    "months in the names of sheets": lambda visits: as_workbook(shapes.a_sheet_for_each_month(visits)),
    "a date on a day's first row": lambda visits: as_csv(
        shapes.with_each_date_once(shapes.movements(visits))
    ),
    "merged dates": lambda visits: as_workbook({"Log": shapes.movements(visits).set_index(["Date", "Time"])}),
    "a sheet for each month": lambda visits: as_workbook(shapes.by_month(shapes.movements(visits))),
    "turnarounds by month": lambda visits: as_workbook(shapes.by_month(shapes.turnarounds(visits))),
    "a sheet for each direction": lambda visits: as_workbook(
        {"Arrivals": shapes.arrivals(visits), "Departures": shapes.departures(visits)}
    ),
    "a file for each month": lambda visits: as_archive(shapes.by_month(shapes.movements(visits))),
    "Parquet": lambda visits: as_parquet(shapes.movements(visits)),
}


def import_each(skyledger, write, written):
    for name, content in written.files.items():
        skyledger("import_movements", write(content, name), "--airport", shapes.AIRPORT, *written.flags)


@pytest.mark.parametrize("shape", SHAPES)
def test_every_shape_gives_the_same_movements(skyledger, write, shape):
    visits = shapes.visits(seed=1)
    import_each(skyledger, write, SHAPES[shape](visits))
    stored = Counter()
    for row in Movement.objects.all():
        stored[row.date.month, row.movement, row.other_airport, row.aircraft_type] += row.count
    arrivals = ((row.arrival.month, "arrival", row.From, row.Type) for row in visits.itertuples())
    departures = ((row.departure.month, "departure", row.To, row.Type) for row in visits.itertuples())
    assert stored == Counter([*arrivals, *departures])


@pytest.mark.slow
@pytest.mark.parametrize("seed", [2])
def test_every_shape_gives_the_same_inventory(skyledger, write, computed, seed):
    visits = shapes.visits(seed)
    totals = {}
    for shape, written in SHAPES.items():
        with transaction.atomic():
            import_each(skyledger, write, written(visits))
            assert set(computed("ledger")["fate"]) == {"counted"}, shape
            for report in ("national", "airports"):
                table = skyledger("report", report, "--year=2024", "--format=csv").table()
                found = table[["fuel_kg", "nox_kg"]].to_numpy()
                assert found.sum() > 0 and found == pytest.approx(totals.setdefault(report, found)), shape
            transaction.set_rollback(True)
