"""What must hold for any log. The logs are random, from fixed seeds."""

import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

from flights.logs.reading import LogOptions
from flights.models import AircraftType, Airport, Log
from inventory.method.columns import QUANTITIES
from inventory.runs.estimating import estimate
from reports.tables import of_estimate
from tabular.files import File
from tabular.writing import to_csv
from tests.conftest import Output
from tests.support.logs import log_of

pytestmark = [pytest.mark.django_db, pytest.mark.slow, pytest.mark.once]
SUMMED = ("national", "airports", "types", "quality")
HOME = ["LSZH", "LSGG", "LSZB"]
TYPES = ["A320", "B738", "CRJ2", "CL30", "AT76", "PC12", "C172", "DA42", "R44", "EC35", "GLID", "XYZ9"]
SEEDS = pytest.mark.parametrize("seed", [1, 2])


def random_log(seed, rows=300):
    random = np.random.default_rng(seed)
    kind = random.choice(["departure", "arrival", "circuit", "lto"], rows, p=[0.4, 0.4, 0.1, 0.1])
    other = random.choice([*HOME, "LSZA", "LFPG", "KJFK", "ZZZZ"], rows)

    def sometimes(values):
        return pd.Series(values, dtype=object).where(random.random(rows) < 0.5)

    return pd.DataFrame(
        {
            "date": random.choice(["2024-01-30", "2024-01-31", "2024-02-01", "2024-02-02"], rows),
            "airport": random.choice(HOME, rows),
            "movement": kind,
            "other_airport": np.where(np.isin(kind, ["circuit", "lto"]), "", other),
            "aircraft_type": random.choice(TYPES, rows),
            "count": random.integers(1, 5, rows),
            "airborne_min": sometimes(random.integers(0, 300, rows)),
            "taxi_min": sometimes(random.integers(0, 40, rows)),
            "service": random.choice(["civil", "military"], rows, p=[0.9, 0.1]),
            "scope": sometimes(random.choice(["domestic", "international"], rows)),
        }
    )


def assert_same_reports(one, other):
    for name in SUMMED:
        assert_frame_equal(one(name), other(name), rtol=1e-11, atol=0, check_dtype=False)


def estimator(log):
    """Any report of one estimate, as its CSV is read."""
    estimated = estimate(File("log", log.to_csv(index=False).encode()), LogOptions())
    return lambda name: Output(to_csv(of_estimate(name, estimated)).decode(), "").table()


@SEEDS
def test_totals_do_not_depend_on_row_order(seed):
    log = random_log(seed)
    assert_same_reports(estimator(log), estimator(log.sample(frac=1, random_state=seed)))


@SEEDS
def test_a_count_of_n_equals_n_rows(seed):
    log = random_log(seed)
    single = log.loc[log.index.repeat(log["count"])].assign(count=1)
    assert_same_reports(estimator(log), estimator(single))


@SEEDS
@pytest.mark.parametrize("by", ["airport", "date", "chance"])
def test_totals_do_not_depend_on_how_a_log_is_split(skyledger, write, seed, by):
    log = random_log(seed)
    for _, part in log.groupby(
        np.random.default_rng(seed).integers(0, 3, len(log)) if by == "chance" else by
    ):
        skyledger("import_movements", write(part.to_csv(index=False)), "--add")
    assert Log.objects.count() >= 3
    skyledger("compute", "--year", 2024)
    assert_same_reports(
        estimator(log),
        lambda name: skyledger("report", name, "--year", 2024, "--format", "csv").table(),
    )


@SEEDS
def test_the_reports_of_stages_add_up_alike(seed):
    report = estimator(random_log(seed))
    flights = report("flights")
    for name in ("national", "types", "quality"):
        assert list(report(name)[list(QUANTITIES)].sum()) == pytest.approx(
            list(flights[list(QUANTITIES)].sum())
        )
    assert report("types")["flights"].sum() == report("quality")["flights"].sum() == flights["count"].sum()


def test_nothing_is_negative_or_nan_for_any_designator_over_any_distance(estimate):
    random = np.random.default_rng(3)
    degrees = [0.001, 0.1, *sorted(10 ** random.uniform(-0.8, 2.2, 8)), 180]
    Airport.objects.bulk_create(
        Airport(code=f"END{number}", name="On the equator", country="CH", latitude=0, longitude=longitude)
        for number, longitude in enumerate([0, *degrees])
    )
    ends = [{"destination": f"END{number}"} for number in range(1, len(degrees) + 1)]
    ends += [
        {"destination": end, "airborne_min": minutes}
        for end in ("END0", "ZZZZ")
        for minutes in (None, 0, 1440)
    ]
    designators = list(AircraftType.objects.values_list("designator", flat=True))
    rows = [{"aircraft_type": designator} | end for designator in designators for end in ends]
    table = estimate(log_of(*rows, origin="END0"))

    assert len(table) == len(rows) and len(designators) > 2000
    masses = table[["lto_fuel_kg", "cruise_fuel_kg", *QUANTITIES]].to_numpy(dtype=float)
    assert np.isfinite(masses).all() and (masses >= 0).all()
    assert ((table["lto_fuel_kg"] > 0) == (table["basis"] != "unpowered")).all()
    by_distance = table["cruise_fuel_kg"].to_numpy().reshape(len(designators), -1)[:, : len(degrees)]
    assert (np.diff(by_distance) >= 0).all()
    assert ((by_distance[:, -1] > 0) == (table["basis"] != "unpowered")[:: len(ends)]).all()
