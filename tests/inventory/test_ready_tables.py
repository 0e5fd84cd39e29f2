"""The cruise tables that come with Skyledger, and those that are flown on demand."""

import msgspec
import pytest
from pytest import approx

from inventory import models
from inventory.method.cruise.profile import StandardFlight
from inventory.method.cruise.tables import CruiseTable, ModelList, TableName
from inventory.method.record.run_record import TODAYS_SETTINGS
from inventory.runs import cached_tables, ready_tables
from tests.support.logs import flight
from tests.support.method_settings import set_method

pytestmark = pytest.mark.once

STALE = "Run `make cruise-tables`."


def shipped(name, kind):
    content = ready_tables.read(ready_tables.key_of(name))
    assert content, STALE
    return msgspec.json.decode(content, type=kind)


def test_every_type_of_the_model_has_a_ready_table():
    known = shipped(None, ModelList)
    fresh = msgspec.json.decode(ready_tables.build(None), type=ModelList)
    assert known.thrust_kn == approx(fresh.thrust_kn) and known.hourly_kg == approx(fresh.hourly_kg)
    assert known.feat == {name: approx(coefficients, abs=1e-9) for name, coefficients in fresh.feat.items()}
    assert all(ready_tables.read(ready_tables.key_of(name)) for name in ready_tables.names_in(known)), STALE


@pytest.mark.parametrize(("designator", "is_freighter"), [("A320", False), ("E145", False), ("B748", True)])
def test_a_ready_table_is_what_flying_it_again_gives(designator, is_freighter):
    name = TableName(designator, is_freighter, StandardFlight.of(TODAYS_SETTINGS))
    fresh = msgspec.json.decode(ready_tables.build(name), type=CruiseTable)
    for ready, flown in zip(shipped(name, CruiseTable).cruises, fresh.cruises, strict=True):
        assert ready.minutes == approx(flown.minutes, rel=1e-4), STALE
        assert ready.altitude_ft == approx(flown.altitude_ft, abs=2), STALE
        assert ready.fuel_kg == approx(flown.fuel_kg, rel=1e-3, abs=1e-3), STALE
        assert ready.sea_level_flow_kg_s == approx(flown.sea_level_flow_kg_s, rel=1e-3, abs=1e-4), STALE


def test_a_first_estimate_flies_nothing(estimate, monkeypatch):
    monkeypatch.delattr(cached_tables, "_built")
    assert estimate(flight(aircraft_type="A320")).loc[0, "cruise_fuel_kg"] > 0
    assert not models.CruiseTable.objects.exists()


def test_another_table_is_flown_once_and_kept(estimate, monkeypatch):
    first = estimate(flight(aircraft_type="A320", freighter="yes"))
    assert models.CruiseTable.objects.get().name == "A320 freighter"
    monkeypatch.delattr(cached_tables, "_built")
    assert estimate(flight(aircraft_type="A320", freighter="yes")).equals(first)


def test_an_edited_standard_flight_gets_tables_of_its_own(estimate):
    log = flight(aircraft_type="A320", destination="GCLP")
    usual_kg = estimate(log).loc[0, "cruise_fuel_kg"]
    set_method(below_best_level_ft=8000)
    assert estimate(log).loc[0, "cruise_fuel_kg"] > 1.05 * usual_kg
