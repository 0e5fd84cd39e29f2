"""The number of particles: on the data sheets, in the LTO and in cruise."""

import numpy as np
import pytest
from pytest import approx

from engines.models import DataSheet, Mode
from engines.soot import foa4_particles_per_kg
from inventory.method.cruise.profile import StandardFlight
from inventory.method.cruise.tables import DISTANCES_KM, TableName
from inventory.method.record.run_record import TODAYS_SETTINGS
from inventory.models import Run
from inventory.runs.cached_tables import CachedTables
from inventory.runs.storing import record_of
from tests.support.logs import flight, movement

pytestmark = pytest.mark.once

PISTON_FUEL_KG = {
    "taxi": 12 * 0.0038,
    "takeoff": 0.3 * 0.0182,
    "climbout": 2.5 * 0.018,
    "approach": 3 * 0.0098,
}


def test_a_measured_engine_takes_the_loss_corrected_number(estimate):
    table = estimate(movement("lto", aircraft_type="A320", engine="01P08CM105"), report="airports")
    assert table["particles"].item() == approx(5.4105e17, rel=1e-4)
    assert "particles" not in table["assumed"].item()
    assert list(table)[-11:-9] == ["particles", "assumed"]


def test_other_turbines_take_it_from_their_soot(estimate):
    assert [foa4_particles_per_kg(2, mode) for mode in ("taxi", "takeoff")] == approx([1.00864e14, 1.2608e13])
    table = estimate(movement("arrival", aircraft_type="AT72"), report="airports")
    assert table["particles"].item() == approx(table["soot_kg"].item() * 1e6 * 5.0432e13)
    assert "particles" in table["assumed"].item()


@pytest.mark.parametrize(
    ("fuel", "shares"), [("avgas_100ll", (1, 1, 1, 1)), ("mogas", (1 / 50, 3 / 100, 2 / 70, 1 / 40))]
)
def test_a_piston_engine_follows_its_fuels_soot(estimate, skyledger, write, fuel, shares):
    skyledger("import_register", write(f"registration,aircraft_type,engine,fuel\nHB-AAA,BE36,PF01,{fuel}\n"))
    numbers = np.array([3.1e15, 1.2e16, 1.7e16, 1.2e16]) * shares
    table = estimate(movement("lto", registration="HB-AAA"), report="airports")
    assert table["particles"].item() == approx(60 * numbers @ list(PISTON_FUEL_KG.values()))


def test_a_number_from_soot_is_more_uncertain(estimate):
    """156% for FOA4 and 50% for a turbine's sheet, on 3% for its fuel. A logged engine adds nothing."""
    table = estimate(flight(aircraft_type="AT72", engine="PW127F"), report="uncertainty")
    percent = table.set_index(["total", "substance"]).at[("civil_lto", "particles"), "uncertainty_percent"]
    assert percent == approx(np.linalg.norm([156, 50, 3]))


def test_an_upgrade_gives_imported_sheets_their_numbers_too(skyledger):
    Mode.objects.update(particles_per_kg=None)
    DataSheet.objects.filter(uid="01P08CM105").update(origin="imported")
    skyledger("init", "--country", "CH")
    assert Mode.objects.filter(sheet__uid="01P08CM105", particles_per_kg__gt=1e14).count() == 4


def by_pycontrails(uid, flown):
    from pycontrails.models.emissions import Emissions, nvpm
    from pycontrails.physics import units

    engine = Emissions().edb_engine_nvpm[uid]

    def profile(make, index, word):
        points = [
            getattr(engine, f"{name}_{thrust}") for name in ("ff", index) for thrust in (7, 30, 85, 100)
        ]
        peak = {f"{index}_{at}_no_sl": getattr(engine, f"{index}_no_sl_{at}") for at in (30, 85, "max")}
        peak[f"fifth_data_point_{word}"] = getattr(engine, f"{index}_use_max")
        return make(engine.combustor, 13.8, *points, **peak)

    mass = profile(nvpm.nvpm_mass_emission_profiles_meem, "nvpm_ei_m", "mass")
    number = profile(nvpm.nvpm_number_emission_profiles_meem, "nvpm_ei_n", "number")
    height_m = units.ft_to_m(np.array(flown.altitude_ft))
    pressure_pa, temperature_k = 100 * units.m_to_pl(height_m), units.m_to_T_isa(height_m)
    # The flow at rest that has the same equivalent at sea level.
    flow = np.array(flown.sea_level_flow_kg_s) / 2 * (pressure_pa / 101_325) / (temperature_k / 288.15) ** 3.8
    indices = nvpm.estimate_nvpm_meem(
        mass, number, flow, 0 * flow, pressure_pa, temperature_k, engine.ff_7, engine.ff_100
    )
    return [float(index @ flown.fuel_kg) for index in indices]


@pytest.mark.parametrize("kind", ["plain", "staged", "with a peak"])
def test_the_cruise_agrees_with_pycontrails(skyledger, write, kind):
    with_peak = DataSheet.objects.filter(peak_particles_per_kg__gt=0, rated_thrust_kn__range=(95, 150))
    uid = {"plain": "01P08CM105", "staged": "01P20CM128"}.get(kind) or with_peak.order_by("uid")[0].uid
    skyledger("import_movements", write(flight(aircraft_type="A320", engine=uid)))
    skyledger("compute", "--year", 2024)
    (curve,) = record_of(Run.objects.get()).curves
    table = CachedTables().table(TableName("A320", False, StandardFlight.of(TODAYS_SETTINGS)))
    for km in (200, 1000, 3000):
        at = DISTANCES_KM.index(km)
        soot_kg, particles = by_pycontrails(uid, table.cruises[at - 1])
        assert [curve.soot_mg[at] / 1e6, curve.particles[at]] == approx([soot_kg, particles], rel=0.01)
