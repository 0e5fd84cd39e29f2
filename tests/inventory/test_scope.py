"""The scope of a flight with an unknown end: by the log's word, by a position, or by the code's region."""

import json
from pathlib import Path

import pytest

from flights.bundled import set_home_country
from flights.models import Airport, HomeCountry, Movement
from flights.names.regions import Region, Regions
from inventory.models import Run, RunRecord
from inventory.runs.staleness import changes_since
from tests.support.logs import flight, log_of
from web.models import Edit

pytestmark = [pytest.mark.django_db, pytest.mark.once]
CASES = Path(__file__).parents[1] / "cases"
DOMESTIC, INTERNATIONAL = "domestic", "international"


def opensky(*rows):
    times = {"firstseen": "2024-06-01 08:00:00+00:00", "lastseen": "2024-06-01 09:00:00+00:00"}
    return log_of(*rows, **{"typecode": "PC12", "origin": "", "destination": ""} | times)


def last_seen(origin, latitude, longitude, altitude_m):
    return {"origin": origin, "latitude_2": latitude, "longitude_2": longitude, "altitude_2": altitude_m}


def test_a_777_that_was_last_seen_over_the_atlantic_is_international(skyledger, computed):
    path = CASES / "opensky-gaps.csv"
    estimated = skyledger("estimate", path, "--report", "flights", "--format", "csv")
    assert "1 flight that began or ended abroad, first on line 3" in estimated.err
    skyledger("import_movements", path)
    for table in (estimated.table(), computed("flights", 2020)):
        assert list(table["aircraft_type"]) == ["B77W", "F50"]
        assert set(table["scope"]) == {INTERNATIONAL}


POSITIONS = {
    "CH": {
        "high over Stuttgart": (("LSZH", 48.78, 9.18, 9000), INTERNATIONAL),
        "over Paris, at no known height": (("LSZH", 48.85, 2.35, ""), INTERNATIONAL),
        "on the runway of Basel, which is French": (("LSZH", 47.59, 7.53, 300), INTERNATIONAL),
        "low over the Emmental": (("LSZH", 46.94, 7.79, 1200), DOMESTIC),
        "high over the Gotthard": (("LSZH", 46.56, 8.57, 9000), DOMESTIC),
        "low over the city of Basel": (("LSZH", 47.55, 7.59, 700), DOMESTIC),
        "low over Chiasso": (("LSZH", 45.83, 9.03, 700), DOMESTIC),
        "low over the Val Müstair": (("LSZH", 46.63, 10.45, 1900), DOMESTIC),
        "over Germany, on the approach to Zurich": (("LSGG", 47.65, 8.35, 1500), DOMESTIC),
        "over Italy, on the way to Lugano": (("LSGG", 46.11, 8.29, 5000), DOMESTIC),
        "no position": (("LSZH", "", "", ""), DOMESTIC),
        "zeros for no position": (("LSZH", 0, 0, 9000), DOMESTIC),
        "no numbers": (("LSZH", "north", 400, "high"), DOMESTIC),
    },
    "PT": {
        "over the sea, on the way to Madeira": (("LPPT", 35.7, -13.1, 11000), DOMESTIC),
        "over the sea, on the way to Ireland": (("LPPT", 46.0, -9.0, 11000), INTERNATIONAL),
    },
    "US": {
        "over the sea, on the way to Hawaii": (("KLAX", 31.0, -130.0, 11000), DOMESTIC),
        "over Canada, on the way to Alaska": (("KSEA", 53.0, -130.0, 11000), DOMESTIC),
        "landing at Port Hardy, on the same way": (("KSEA", 50.62, -127.25, 400), INTERNATIONAL),
        "over the sea, on the way to Europe": (("KJFK", 42.0, -60.0, 11000), INTERNATIONAL),
    },
    "NO": {"low at an oil rig": (("ENZV", 56.55, 3.21, 150), DOMESTIC)},
}


@pytest.mark.parametrize("country", POSITIONS)
def test_the_last_position_decides_only_where_it_leaves_no_doubt(estimate, country):
    set_home_country(country)
    cases = POSITIONS[country]
    table = estimate(opensky(*(last_seen(*seen) for seen, _ in cases.values())))
    assert dict(zip(cases, table["scope"], strict=True)) == {name: case[1] for name, case in cases.items()}


def test_a_position_in_a_territory_is_at_home(estimate):
    set_home_country("DK")
    near_nuuk = opensky(last_seen("EKCH", 64.1, -51.6, 900))
    assert list(estimate(near_nuuk)["scope"]) == [INTERNATIONAL]
    HomeCountry.objects.create(code="GL")
    assert list(estimate(near_nuuk)["scope"]) == [DOMESTIC]


@pytest.mark.parametrize("flags", [[], ["--airport", "LSZH"]])
def test_an_arrival_from_an_unknown_place_is_judged_by_its_first_position(skyledger, write, flags):
    arrival = {"destination": "LSZH", "latitude_2": 47.46, "longitude_2": 8.55, "altitude_2": 450}
    from_the_atlantic = arrival | {"latitude_1": 54, "longitude_1": -14, "altitude_1": 11000}
    from_the_emmental = arrival | {"latitude_1": 46.94, "longitude_1": 7.79, "altitude_1": 1200}
    skyledger("import_movements", write(opensky(from_the_atlantic, from_the_emmental)), *flags)
    assert list(Movement.objects.order_by("line").values_list("scope", flat=True)) == [INTERNATIONAL, ""]


def test_a_known_destination_comes_before_a_position(estimate):
    log = opensky(last_seen("LSZH", 54, -14, 11000) | {"destination": "LSGG"})
    assert list(estimate(log)["scope"]) == [DOMESTIC]


def scopes_to(estimate, codes, origin="LSZH"):
    log = log_of(*({"destination": code} for code in codes), origin=origin, aircraft_type="PC12")
    return list(estimate(log)["scope"])


def test_an_unknown_code_is_international_by_its_region(estimate):
    assert scopes_to(estimate, ["KXYZ", "EDZZ", "LSXQ"]) == [INTERNATIONAL, INTERNATIONAL, DOMESTIC]


def test_a_word_is_not_taken_for_a_code(estimate):
    words = ["SION", "LYON", "GENF", "LOCL", "LOCAL", "UNKN", "Feld", "HELI", "YYYY", "QQQQ", "XYZ", "K1X2"]
    assert scopes_to(estimate, words) == [DOMESTIC] * len(words)


def test_the_regions_follow_the_home_country_and_its_territories(estimate):
    set_home_country("DK")
    codes = ["EKQQ", "BGQQ", "LSXQ"]
    assert scopes_to(estimate, codes, "EKCH") == [DOMESTIC, INTERNATIONAL, INTERNATIONAL]
    HomeCountry.objects.create(code="GL")
    assert scopes_to(estimate, codes, "EKCH") == [DOMESTIC, DOMESTIC, INTERNATIONAL]


def test_one_airport_that_counts_as_home_does_not_bring_its_region_home(estimate):
    Airport.objects.filter(code="LFSB").update(home_override=True)
    assert scopes_to(estimate, ["LFSB", "LFZZ"]) == [DOMESTIC, INTERNATIONAL]


def test_the_logs_own_scope_comes_before_the_region(estimate):
    rows = [{"destination": "KXYZ", "scope": DOMESTIC}, {"destination": "LSXQ", "scope": INTERNATIONAL}]
    table = estimate(log_of(*rows, origin="LSZH", aircraft_type="PC12"))
    assert list(table["scope"]) == [DOMESTIC, INTERNATIONAL]


def test_the_state_is_given_where_the_letters_name_only_one(estimate):
    """Sudan and South Sudan share HS."""
    rows = [{"destination": "KXYZ", "count": 2}, {"destination": "HSXQ"}]
    table = estimate(log_of(*rows, origin="LSZH", aircraft_type="PC12"), report="state_pairs")
    assert dict(zip(table["to_state"], table["flights"], strict=True)) == {"US": 2, "ZZ": 1}


def test_the_warning_names_the_codes_that_are_taken_to_be_abroad(skyledger, write):
    log = log_of({"destination": "KXYZ"}, {"destination": "LSXQ"}, origin="LSZH", aircraft_type="PC12")
    warnings = skyledger("estimate", write(log)).err
    assert "count as unknown places: KXYZ, LSXQ." in warnings
    assert "taken to be abroad, by their first letters: KXYZ." in warnings


def run_to_kxyz(skyledger, write):
    skyledger("import_movements", write(flight(destination="KXYZ", aircraft_type="PC12")))
    skyledger("compute", "--year", 2024)
    return Run.objects.get()


def is_stale():
    run = Run.objects.get()
    return bool(changes_since([run]).get(run.pk))


def noted(row):
    row.save()
    Edit.of(row, Edit.CHANGED, "staff", {}).save()


def test_a_run_that_recorded_no_regions_stays_as_it_was_and_is_not_stale(skyledger, write, monkeypatch):
    with monkeypatch.context() as earlier_release:
        earlier_release.setattr(Regions, "of", lambda self, code: Region())
        record = json.loads(run_to_kxyz(skyledger, write).record.content)
    for place in record["places"].values():
        del place["has_foreign_code"]
    RunRecord.objects.update(content=json.dumps(record))
    table = skyledger("report", "flights", "--year", 2024, "--format", "csv").table()
    assert list(table["scope"]) == [DOMESTIC]

    noted(Airport.objects.get(code="EGLL"))
    assert not is_stale()
    noted(Airport(code="KXYZ", name="New", country="US", latitude=40, longitude=-80))
    assert is_stale()


def test_a_run_is_stale_when_a_codes_region_comes_home(skyledger, write):
    run_to_kxyz(skyledger, write)
    noted(Airport.objects.get(code="EGLL"))
    assert not is_stale()
    noted(HomeCountry(code="US"))
    assert is_stale()


def test_an_unknown_aircraft_to_an_unknown_foreign_code_is_not_taken_for_an_airliner(estimate):
    flights = estimate("date,origin,destination,registration\n2024-06-01,LSZB,EDQQ,D-EQQQ\n")
    assert (flights["scope"].item(), flights["fuel"].item()) == ("international", "avgas_100ll")
