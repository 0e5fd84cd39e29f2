"""A run is stale by the edits that would change it, and by no others."""

import pytest
from django.contrib import admin
from django.core.management import call_command

from engines.models import DataSheet, EngineAlias, FuelFactors
from flights.models import (
    AircraftClass,
    AircraftType,
    Airport,
    AirportTimes,
    Cycle,
    HomeCountry,
    RegisterEntry,
    TypeAlias,
)
from inventory.models import FuelBurn, FuelSale, MethodSettings, ReportingFactors, Run, Uncertainty
from inventory.runs.reference_changes import PARTS
from inventory.runs.staleness import changes_since
from inventory.runs.storing import record_of
from tests.support.logs import log_of
from tests.support.registers import foca
from tests.support.service import kept_for_a_module
from web.admin_bases import TrackedAdmin
from web.models import Edit

pytestmark = pytest.mark.django_db
LOG = log_of(
    {"registration": "HB-AAA", "aircraft_type": "BE36", "engine": "PF01"},
    {"registration": "HB-BBB", "aircraft_type": "C172"},
    {"aircraft_type": "Trial Nine"},
    airport="LSZB",
    movement="departure",
    other_airport="LSGG",
)


@pytest.fixture(scope="module")
def run(django_db_setup, django_db_blocker, tmp_path_factory):
    path = tmp_path_factory.mktemp("staleness") / "log.csv"
    path.write_text(LOG)
    with kept_for_a_module(django_db_blocker):
        RegisterEntry.objects.create(registration="HBAAA", aircraft_type="BE36", valid_to="2024-12-31")
        call_command("import_movements", path)
        call_command("compute", "--year", 2024, "--separate-circuits")
        yield Run.objects.get()


def noted(row, **values):
    """Saves the row with these values, and notes the edit as the admin does."""
    vars(row).update(values)
    row.save()
    Edit.of(row, Edit.CHANGED, "staff", {name: (None, value) for name, value in values.items()}).save()


def sheet(uid, **figures):
    row = DataSheet.objects.get(uid=uid)
    row.modes.update(**figures)
    noted(row)


def fuel_factors(fuel, from_year):
    noted(FuelFactors.objects.get(fuel=fuel), id=None, from_year=from_year, co2_kg_kg=3)


def sale(year):
    noted(FuelSale(year=year, fuel="gasoline", amount=1, unit="t"))


def entry(registration, **values):
    noted(RegisterEntry(registration=registration, engine="PF12", **values))


def times(airport, aircraft_class):
    noted(AirportTimes(airport_id=airport, aircraft_class=aircraft_class, taxi_out_min=2))


def changed_and_back():
    noted(Cycle.objects.get(pk="piston_full"), takeoff_min=1)
    noted(Cycle.objects.get(pk="piston_full"), takeoff_min=0.3)


HARMLESS = {
    "another year's sales": lambda: sale(2025),
    "a later year's fuel factors": lambda: fuel_factors("avgas_100ll", 2025),
    "a fuel that was not burnt": lambda: fuel_factors("jet", 2024),
    "a later year's reporting factors": lambda: noted(ReportingFactors(from_year=2025, gwp_ch4=30)),
    "an aircraft that did not fly": lambda: entry("HBZZZ"),
    "an entry that starts later": lambda: entry("HBAAA", valid_from="2025-01-01"),
    "an engine that did not fly": lambda: sheet("3CM026", nox_g_kg=1),
    "a type that did not fly": lambda: noted(AircraftType.objects.get(pk="A320"), engine_count=3),
    "a class that did not fly": lambda: noted(AircraftClass.objects.get(pk="jet"), speed_kmh=800),
    "a cycle that was not flown": lambda: noted(Cycle.objects.get(pk="jet"), taxi_out_min=9),
    "another airport": lambda: noted(Airport.objects.get(pk="LSZH"), latitude=1),
    "an airport's name": lambda: noted(Airport.objects.get(pk="LSZB"), name="Belp"),
    "another airport's times": lambda: times("LSZH", "piston"),
    "another class's times": lambda: times("LSZB", "jet"),
    "a territory without flights": lambda: noted(HomeCountry(code="LI")),
    "the option that the run had": lambda: noted(MethodSettings.objects.get(), separate_circuits=True),
    "reported fuel, without calibration": lambda: noted(
        FuelBurn(aircraft_type="BE36", departures=1, distance_km=100, fuel_kg=30)
    ),
    "an edit that was taken back": changed_and_back,
}
TOUCHING = {
    "its sales": ("fuel sales", lambda: sale(2024)),
    "its fuel's factors": ("fuel factors", lambda: fuel_factors("avgas_100ll", 2020)),
    "its reporting factors": (
        "reporting factors",
        lambda: noted(ReportingFactors(from_year=2024, gwp_ch4=30)),
    ),
    "an uncertainty": ("reporting factors", lambda: noted(Uncertainty.objects.first(), percent=99)),
    "a first entry for an aircraft that flew": ("register", lambda: entry("HBBBB")),
    "the entry of an aircraft that flew": (
        "register",
        lambda: noted(RegisterEntry.objects.get(), fuel_id="mogas"),
    ),
    "an engine that flew": ("engines or aircraft types", lambda: sheet("PF01", nox_g_kg=1)),
    "a type's default engine": (
        "engines or aircraft types",
        lambda: noted(AircraftType.objects.get(pk="C172"), engine="PF01"),
    ),
    "an alias for an unknown type": (
        "engines or aircraft types",
        lambda: noted(TypeAlias(code="TRIALNINE", aircraft_type_id="PC12")),
    ),
    "an alias that leads a default engine elsewhere": (
        "engines or aircraft types",
        lambda: noted(
            EngineAlias(
                name=AircraftType.objects.get(pk="C172").engine, sheet=DataSheet.objects.get(uid="PF01")
            )
        ),
    ),
    "its class's speed": (
        "engines or aircraft types",
        lambda: noted(AircraftClass.objects.get(pk="piston"), speed_kmh=250),
    ),
    "its cycle": ("standard cycles", lambda: noted(Cycle.objects.get(pk="piston_full"), taxi_out_min=9)),
    "its destination": ("airports", lambda: noted(Airport.objects.get(pk="LSGG"), home_override=False)),
    "its airport's times": ("times in mode", lambda: times("LSZB", "piston")),
    "a setting": ("method settings", lambda: noted(MethodSettings.objects.get(), time_detour_percent=20)),
}


@pytest.mark.parametrize("edit", HARMLESS)
def test_an_edit_that_cannot_touch_a_run_leaves_it_up_to_date(run, edit):
    HARMLESS[edit]()
    assert not changes_since([run])[run.pk]


@pytest.mark.parametrize("edit", TOUCHING)
def test_an_edit_that_would_change_a_run_is_named(run, edit):
    part, make = TOUCHING[edit]
    make()
    assert str(changes_since([run])[run.pk]) == f"1 edit of reference data ({part})"


def test_a_later_edit_is_seen_after_a_harmless_one(run):
    sale(2025)
    assert not changes_since([run])[run.pk]
    sale(2024)
    assert changes_since([run])[run.pk]


def test_a_snapshot_too_large_for_the_history_still_makes_a_run_stale(run, skyledger, write, monkeypatch):
    for module in ("snapshots", "snapshot_writes"):
        monkeypatch.setattr(f"flights.register.{module}.ADDITIONS_IN_HISTORY", 0)
    skyledger("import_register", write(foca({"mark": "HB-BBB"})), "--as-of", "2024-12-31")
    assert str(changes_since([run])[run.pk]) == "1 edit of reference data (register)"


def test_every_table_that_staff_can_edit_belongs_to_a_part():
    admin.autodiscover()
    tracked = {
        model._meta.label_lower
        for model, page in admin.site._registry.items()
        if isinstance(page, TrackedAdmin)
    }
    assert tracked <= {model for part in PARTS.values() for model in part.models}


def run_of(skyledger, write, log, *options):
    """A run of 2023, beside that of the other tests."""
    skyledger("import_movements", write(log))
    skyledger("compute", "--year", 2023, *options)
    return Run.objects.get(year=2023)


def flight_of(aircraft_type, **columns):
    return log_of(
        date="2023-06-01", origin="LSZH", destination="EGLL", aircraft_type=aircraft_type, **columns
    )


def test_a_thrust_that_leads_a_jet_to_another_cruise_table_makes_a_run_stale(run, skyledger, write):
    """A jet without a table of its own takes its indices along that of the type nearest in thrust."""
    old = run_of(skyledger, write, flight_of("C56X", engine="3CM026"))
    engine = DataSheet.objects.get(uid="3CM026")
    noted(engine, rated_thrust_kn=engine.rated_thrust_kn * 0.8)
    skyledger("compute", "--year", 2023)
    nox_kg = [
        skyledger("report", "national", "--run", each.pk, "--format", "csv").table()["nox_kg"].sum()
        for each in Run.objects.filter(year=2023)
    ]
    assert nox_kg[0] != nox_kg[1]
    assert changes_since([old])[old.pk]


def test_a_calibration_is_checked_with_the_options_that_its_run_had(run, skyledger, write):
    FuelBurn.objects.create(aircraft_type="BE36", departures=1, distance_km=300, fuel_kg=70)
    calibrated = run_of(skyledger, write, flight_of("BE36"), "--calibrated", "--separate-circuits")
    sheet("3CM026", nox_g_kg=1)
    assert not changes_since([calibrated])[calibrated.pk]
    noted(FuelBurn.objects.get(), fuel_kg=80)
    assert "reported fuel" in str(changes_since([calibrated])[calibrated.pk])


def test_a_cycle_that_only_the_calibration_flies_makes_a_run_stale(run, skyledger, write):
    """This aircraft has a turbine, but reported fuel is modelled with its type's piston engine."""
    FuelBurn.objects.create(aircraft_type="R44", departures=1, distance_km=200, fuel_kg=55)
    calibrated = run_of(skyledger, write, flight_of("R44", engine="250-C20B"), "--calibrated")
    assert [aircraft.cycle for aircraft in record_of(calibrated).aircraft] == ["helicopter"]
    noted(Cycle.objects.get(pk="helicopter_piston"), taxi_out_min=30)
    assert changes_since([calibrated])[calibrated.pk]


def test_init_with_another_country_makes_a_run_stale(run, skyledger):
    skyledger("init", "--country", "CH")
    assert not changes_since([run])[run.pk]
    skyledger("init", "--country", "DE")
    assert list(changes_since([run])[run.pk].edits) == ["airports"]
    assert Edit.objects.filter(model="flights.homecountry").latest("pk").in_words == "home country: CH → DE"
