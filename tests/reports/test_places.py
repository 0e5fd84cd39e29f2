"""The grids and the total by territory."""

import json

import netCDF4
import numpy as np
import pytest
import shapely
from compliance_checker.runner import CheckSuite, ComplianceChecker
from django.core.management import CommandError

from flights.models import Runway
from inventory.method.geography import runways
from inventory.method.geography.altitude import cell_areas_m2
from inventory.method.geography.border import STEP_KM, Border
from inventory.method.geography.great_circles import Arcs, vectors
from inventory.method.record.rules import TODAYS_RULES
from inventory.models import FuelSale, Outline, Run
from reports.mapped import making
from tasks.embedded import run_queued
from tests.support.logs import flight, log_of
from tests.support.pages import text_of
from tests.support.service import API, program

RADIUS_KM = TODAYS_RULES.earth_radius_km
YEAR = log_of(
    {"origin": "LSZH", "destination": "LSGG"},
    {"origin": "LSZH", "destination": "EGLL", "count": 3},
    {"origin": "LSZH", "destination": "NZAA", "aircraft_type": "B77W", "date": "2024-01-15"},
    {"origin": "LSZB", "destination": "LSZB", "aircraft_type": "C172"},
    {"origin": "LSZB", "destination": "ZZZZ", "aircraft_type": "C172"},
    {"origin": "LSMP", "destination": "LSZH", "service": "military"},
    {"origin": "EDDF", "destination": "LIMC", "aircraft_type": "E190"},
    aircraft_type="A320",
)


@pytest.fixture
def year(skyledger, write):
    skyledger("import_movements", write(YEAR))
    FuelSale.objects.create(year=2024, fuel="jet", amount=300, unit="t", gap_to="pro_rata")


@pytest.mark.parametrize(
    ("origin", "destination", "part", "km"),
    [
        ("LSZH", "LSGG", "domestic", 201),
        ("LSZH", "EGLL", "departing", 29),
        ("EGLL", "LSZH", "arriving", 29),
        ("EDDF", "LIMC", "overflying", 188),
        ("LFPG", "LIRF", "overflying", 77),
    ],
)
def test_the_distance_inside_switzerland(estimate, origin, destination, part, km):
    table = estimate(flight(origin=origin, destination=destination, aircraft_type="A320"), report="territory")
    row = table.set_index("part").loc[part]
    assert row["distance_km"] == pytest.approx(km, abs=1) == table["distance_km"].sum()
    assert row["flights"] == 1
    assert 0.5 < row["fuel_kg"] / km < 12  # an A320 burns some kilograms a kilometre, and least in descent


def test_a_flight_in_two_logs_is_in_the_territory_once(skyledger, write, computed):
    skyledger("import_movements", write(flight(origin="LSZB", destination="LSZG", aircraft_type="C172")))
    arrival = log_of(airport="LSZG", movement="arrival", other_airport="LSZB", aircraft_type="C172")
    skyledger("import_movements", write(arrival))
    assert computed("territory")["fuel_kg"].sum() == pytest.approx(computed("national")["fuel_kg"].sum())
    assert "It has no overflights" in skyledger("report", "territory", "--year", 2024).err


def km_inside(arcs, outline):
    border, km = Border(outline), np.zeros(len(arcs.length_km))
    for steps in arcs.steps(STEP_KM, border.circle):
        km += np.bincount(
            steps.route, border.share_inside(arcs, steps) * (steps.to_km - steps.from_km), len(km)
        )
    return km


@pytest.mark.parametrize(
    "boxes",
    [
        [(0, 40, 10, 50), (10, 40, 25, 50), (0, 50, 25, 56)],
        [(165, -20, 180, 10), (-180, -20, -170, 10)],
        [(-180, 78, 0, 90), (0, 78, 180, 90)],
    ],
)
def test_neighbours_add_up_to_their_union(boxes):
    random = np.random.default_rng(1)
    start, end = (
        vectors(np.degrees(np.arcsin(random.uniform(-1, 1, 400))), random.uniform(-180, 180, 400))
        for _ in "ab"
    )
    arcs, parts = Arcs.between(start, end, RADIUS_KM), [shapely.box(*box) for box in boxes]
    together = km_inside(arcs, shapely.union_all(parts))
    assert (together > 0).sum() > 10
    assert sum(km_inside(arcs, part) for part in parts) == pytest.approx(together, abs=1e-6)


@pytest.mark.parametrize(
    ("start", "end", "outline", "degrees"),
    [
        ((0, 170), (0, -170), shapely.box(175, -5, 180, 5) | shapely.box(-180, -5, -178, 5), 7),
        ((70, 30), (70, -150), shapely.box(-180, 80, 180, 90), 20),
    ],
)
def test_across_the_date_line_and_over_the_pole(start, end, outline, degrees):
    arcs = Arcs.between(*(vectors(*np.array([point], dtype=float).T) for point in (start, end)), RADIUS_KM)
    assert km_inside(arcs, outline).item() == pytest.approx(np.radians(degrees) * RADIUS_KM, abs=0.01)


def polygon(*points):
    return json.dumps({"type": "Polygon", "coordinates": [[*points, points[0]]]})


def test_an_uploaded_outline_takes_the_borders_place(skyledger, write, estimate):
    skyledger("import_outline", write(polygon([5, 45], [11, 45], [11, 48], [5, 48]), "airspace.geojson"))
    assert estimate(flight(aircraft_type="A320"), report="territory")["distance_km"][1] == pytest.approx(
        230.3, abs=0.1
    )


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("a,b\n", "not GeoJSON: line 1, column 1"),
        ("[1]", "not GeoJSON with polygons"),
        ('{"type": "Point", "coordinates": [8, 47]}', "it has a Point"),
        (polygon([45, 5], [45, 11], [48, 11], [48, 5]), "no home airport lies inside"),
        (polygon([2600000, 1200000], [2700000, 1200000], [2700000, 1300000]), "export it in WGS 84"),
        (polygon([5, 45], [11, 48], [11, 45], [5, 48]), "Self-intersection"),
        (polygon([170, 0], [-170, 0], [-170, 5]), "crosses the date line"),
    ],
)
def test_an_outline_that_cannot_be_used(skyledger, write, content, cause):
    with pytest.raises(CommandError, match=cause):
        skyledger("import_outline", write(content, "outline.geojson"))
    assert not Outline.objects.exists()


def test_the_approach_to_runway_14_at_zurich(db):
    stored = Runway.objects.values_list("start_latitude", "start_longitude", "end_latitude", "end_longitude")
    ends = stored.get(airport="LSZH", name="14")
    assert ends == pytest.approx((47.4831, 8.5347, 47.4613, 8.5645), abs=0.00005)
    latitude, longitude = runways.points_of("approach", runways.Runway(*ends), TODAYS_RULES)
    assert (latitude[0], longitude[0]) == pytest.approx((47.598, 8.377), abs=0.001)


def test_the_grid_adds_up_to_annex_i(year, computed):
    grid, lto = computed("gridded"), computed("nfr")[:2]
    for name in ("nox_kt", "nmvoc_kt", "sox_kt", "pm2_5_kt", "pm10_kt", "bc_kt", "co_kt"):
        assert grid[name].sum() == pytest.approx(lto[name].astype(float).sum(), rel=1e-12)
    assert set(grid["gnfr"]) == {"H_Aviation"} and set(grid["cd_t"]) == {"NE"}
    assert (grid["longitude"] < 6.4).any() and grid["latitude"].max() < 48  # Geneva, but not London


def test_staff_give_a_runway_all_the_landings(skyledger, write, computed):
    skyledger("import_movements", write(flight(aircraft_type="A320", destination="EGLL")))
    for column in ("takeoffs_percent", "landings_percent"):
        Runway.objects.filter(airport="LSZH", name="14").update(**{column: 100})
    cells = set(computed("gridded")[["longitude", "latitude"]].itertuples(index=False, name=None))
    assert cells == {(8.35, 47.55), (8.45, 47.55), (8.55, 47.55), (8.55, 47.45)}


def test_the_area_of_a_cell():
    area_m2 = cell_areas_m2(RADIUS_KM)[(90 + 47) * 2]
    assert area_m2 == pytest.approx(2.098219e9, rel=5e-6)
    assert 1000 / area_m2 / (31 * 86_400) == pytest.approx(1.7794e-13, rel=5e-5, abs=0)


@pytest.mark.once
@pytest.mark.filterwarnings("ignore")
def test_the_altitude_grid_gives_back_the_report_and_follows_cf(year, computed, skyledger, tmp_path):
    national, path = computed("national"), tmp_path / "grid.nc"
    skyledger("report", "altitude_grid", "--year", 2024, "--output", path)
    with netCDF4.Dataset(path) as file:
        seconds = np.diff(file["time_bounds"][:]).ravel() * 86_400
        for name in ("fuel", "nox"):
            by_level = np.array(
                [
                    (file[name][month] * file["cell_area"][:]).sum(axis=(1, 2)) * seconds[month]
                    for month in range(12)
                ]
            )
            assert by_level.sum() == pytest.approx(national[f"{name}_kg"].sum(), rel=1e-6)
        assert (
            np.flatnonzero(by_level.sum(axis=1)).tolist() == [0, 5] and by_level.sum(axis=0).argmax() == 18
        )  # 11 km
    CheckSuite.load_all_available_checkers()
    report = tmp_path / "cf.txt"
    passed, _ = ComplianceChecker.run_checker(str(path), ["cf:1.8"], 0, "normal", output_filename=str(report))
    assert passed, report.read_text()


def test_a_large_runs_report_is_made_by_one_job_and_kept(year, computed, sign_in, monkeypatch):
    monkeypatch.setattr(making, "AT_ONCE_UP_TO_ROWS", 0)
    computed("national")
    staff, number = program("staff"), Run.objects.get().pk
    address = f"{API}/runs/{number}/reports/gridded/"
    assert staff.get(address).json()["id"] == staff.get(address).json()["id"]
    run_queued()
    assert staff.get(address).status_code == 200
    assert "The largest cells" in text_of(sign_in("viewer").get(f"/admin/runs/{number}/places/gridded/"))
    Runway.objects.filter(airport="LSZH", name="14").update(landings_percent=80)
    assert staff.get(address).status_code == 202
