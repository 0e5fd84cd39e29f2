"""Sweeps every aircraft type over its range, for fuel that is absurd against its mass and class."""

import pytest

from flights.models import AircraftType
from tests.support.equator import stage
from tests.support.logs import log_of

pytestmark = pytest.mark.once

# Grams of fuel for each kilometre and each tonne of MTOM, over a whole flight. Breguet's equation gives
# 9.81 / (efficiency x lift over drag x 43 MJ/kg). That is 30 for the best airliner (0.38 and 20), 130 for a
# light aeroplane (0.2 and 9) and 380 for a helicopter (0.15 and 4). An aircraft seldom flies at its MTOM, and
# a short stage has its climb and its taxiing on top. The bounds leave room for both.
BOUNDS = {
    "jet": (18, 240),
    "business_jet": (30, 300),
    "turboprop": (45, 300),
    "piston": (30, 360),
    "helicopter": (150, 650),
}
STAGES_KM = (50, 150, 300, 600, 1000, 2000, 3500, 6000, 9000, 13_000)
SHORTEST_JUDGED_KM = {"jet": 600, "business_jet": 600, "turboprop": 600, "piston": 300, "helicopter": 150}


def range_km(known):
    """More than any type of this class and mass can fly."""
    tonnes = known.mtom_kg / 1000
    if known.aircraft_class == "jet":
        return 13_000 if tonnes > 200 else 9000 if tonnes > 130 else 6000 if tonnes > 55 else 3500
    if known.aircraft_class == "business_jet":
        return 9000 if tonnes > 30 else 3500
    return {"turboprop": 2000, "piston": 2000, "helicopter": 600}[known.aircraft_class]


@pytest.mark.parametrize("aircraft_class", BOUNDS)
def test_no_type_burns_an_absurd_amount(estimate, aircraft_class):
    types = list(AircraftType.objects.filter(aircraft_class=aircraft_class, mtom_kg__isnull=False))
    stages = {distance_km: stage(distance_km) for distance_km in STAGES_KM}
    flights = [(known, km) for known in types for km in STAGES_KM if km <= range_km(known)]
    table = estimate(log_of(*({"aircraft_type": known.designator, **stages[km]} for known, km in flights)))
    table = table.sort_values("line").assign(
        named=[known.designator for known, _ in flights],
        km=[km for _, km in flights],
        tonnes=[known.mtom_kg / 1000 for known, _ in flights],
    )
    table = table[table["engine"] != ""]  # a motor glider's designator is read as the pure glider's
    assert table["named"].nunique() >= len(types) - 3 > 20

    judged = table[table["km"] >= SHORTEST_JUDGED_KM[aircraft_class]]
    grams = 1000 * judged["fuel_kg"] / judged["km"] / judged["tonnes"]
    absurd = judged.assign(grams=grams.round())[~grams.between(*BOUNDS[aircraft_class])]
    assert absurd[["named", "km", "grams"]].to_numpy().tolist() == []

    burns_less_on_a_longer_stage = table.groupby("named")["fuel_kg"].diff() < 0
    assert table.loc[burns_less_on_a_longer_stage, ["named", "km"]].to_numpy().tolist() == []


def test_no_type_without_a_mass_burns_more_or_less_than_any_of_its_class(estimate):
    """ICAO's list of designators gives no mass. Such a type borrows a similar type's figures."""
    types = AircraftType.objects.filter(aircraft_class__in=BOUNDS).order_by("designator")
    route = stage(600)
    table = estimate(log_of(*({"aircraft_type": known.designator, **route} for known in types)))
    table = table.sort_values("line").assign(
        named=[known.designator for known in types],
        aircraft_class=[known.aircraft_class for known in types],
        has_mass=[bool(known.mtom_kg) for known in types],
    )
    table = table[table["engine"] != ""]
    with_mass = table[table["has_mass"]].groupby("aircraft_class")["fuel_kg"].agg(["min", "max"])
    others = table[~table["has_mass"]].join(with_mass, on="aircraft_class")
    assert len(others) > 1000
    is_usual = others["fuel_kg"].between(others["min"] / 2, others["max"] * 2)
    assert others.loc[~is_usual, ["named", "fuel_kg"]].to_numpy().tolist() == []
