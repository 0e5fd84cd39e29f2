"""When a register entry, or a model's name, decides the engine of a flight."""

import pytest

from tests.support.equator import stage
from tests.support.logs import flight, log_of

pytestmark = pytest.mark.once


def test_an_entry_does_not_count_before_its_first_day(skyledger, estimate, write):
    register = "registration,engine,valid_from\nHB-AAA,PF12,2024-06-01\nHB-BBB,PF12,2024-06-01\n"
    skyledger("import_register", write(register))
    rows = [
        {"registration": registration, "date": date}
        for registration in ("HB-AAA", "HB-BBB")
        for date in ("2024-05-31", "2024-06-01")
    ]
    table = estimate(log_of(*rows, aircraft_type="BE36", **stage(100)))
    assert list(table["engine"]) == ["PF01", "PF12", "PF01", "PF12"]


@pytest.mark.parametrize(
    ("designator", "distance_km", "airborne_min", "is_believed"),
    [
        ("BE58", 1499, "", True),
        ("BE58", 1501, "", False),
        ("BE58", 1501, 201, True),  # 448 km/h
        ("BE58", 1501, 199, False),  # 453 km/h
        ("DC3", 1501, "", True),  # a piston twin too, but not a light one
    ],
)
def test_a_light_aircraft_is_implausible_from_1500_km_unless_it_is_slow(
    skyledger, estimate, write, designator, distance_km, airborne_min, is_believed
):
    skyledger("import_register", write(f"registration,aircraft_type\nHB-AAA,{designator}\n"))
    row = estimate(log_of(registration="HB-AAA", airborne_min=airborne_min, **stage(distance_km))).squeeze()
    assert (row["aircraft_type"] == designator) == is_believed
    assert ("implausible" not in row["assumed"]) == is_believed


def test_a_glider_has_the_engine_that_the_register_gives_it(skyledger, estimate, write):
    skyledger("import_register", write("registration,engine\nHB-2000,Rotax 912\n"))
    row = estimate(flight(registration="HB-2000", aircraft_type="GLID")).squeeze()
    assert (row["basis"], row["engine"]) == ("register", "P-ROTAX-912")


def test_a_models_name_gives_its_own_engine_and_not_the_types_default(estimate):
    """An A320-232 has the V2527-A5, and the type's default is a CFM56."""
    row = estimate(flight(aircraft_type="A320-232")).squeeze()
    assert (row["aircraft_type"], row["basis"]) == ("A320", "type")
    assert row["engine"] == "01P10IA021"
