"""The 95% intervals of the year in `hand_year`, from the definition of error propagation.

IPCC 2006, volume 1, chapter 3, approach 1: let one error at a time happen, see how far the total moves,
and add those moves in squares. The year is reconciled anew for each error, so the formula by which
Skyledger allows for the sales is not repeated here.
"""

import math
from collections import defaultdict
from dataclasses import replace

from tests.support.hand_year import GWP_CH4, GWP_N2O, MODELLED, REPORTED, SOLD_KG, emitted, reconciled


def percents(fuel, nox, co, hc, soot):
    return {"fuel": fuel, "nox": nox, "co": co, "hc": hc, "soot": soot}


# Half of each 95% interval: the defaults under "Uncertainties" in the admin.
OF_SHEET = {
    "turboprop": percents(3, 10, 25, 50, 50),
    "piston": percents(10, 15, 15, 15, 100),  # the 15% are FOCA 2007's
    "helicopter": percents(100, 0, 0, 0, 0),  # FOCA 2015: a factor of two
}
OF_BASIS = {
    "logged": percents(0, 0, 0, 0, 0),
    "register": percents(2, 5, 10, 20, 20),
    "type": percents(5, 15, 30, 60, 60),
    "similar": percents(15, 40, 60, 100, 100),
    "class": percents(30, 50, 75, 100, 100),
}
OF_CRUISE = {
    "modelled": percents(11, 15, 50, 50, 100),
    "similar": percents(33, 25, 50, 50, 100),
    "assumed": percents(50, 25, 50, 50, 100),
}
OF_FACTORS = {"co2": 2, "h2o": 3, "so2": 50, "lead": 15, "ch4": 100, "n2o": 150, "pm": 100}
OF_SALES = 5

ALSO_MOVES = {"hc": ["ch4", "nmvoc"], "nox": ["no2"]}
SMALL = 1e-7  # propagation is of the first order, so a small part of an error is tried and scaled up


def errors_of(burn):
    """The errors that touch this burn. Burns share an error if they give it the same name."""
    flights, sheet = burn.flights, burn.flights.sheet
    errors = {
        ("sheet", "all helicopters" if sheet.kind == "helicopter" else sheet.name): OF_SHEET[sheet.kind],
        ("basis", sheet.name): OF_BASIS[flights.basis],
        ("factors", sheet.fuel): OF_FACTORS,
    }
    if burn.phase == "cruise":
        errors["cruise", flights.cruise_basis] = OF_CRUISE[flights.cruise_basis]
    return errors


def independent_errors():
    """For each error and the quantity that it is in, its size on every burn, as a share."""
    sizes = defaultdict(lambda: [0] * len(MODELLED))
    for number, burn in enumerate(MODELLED):
        for name, of_quantities in errors_of(burn).items():
            for quantity, percent in of_quantities.items():
                sizes[name, quantity][number] = percent / 100
    return sizes


def years_with_one_error():
    """What every burn emits, once for each error, with a small part of that error."""
    for fuel, kg in SOLD_KG.items():
        sold_kg = SOLD_KG | {fuel: kg * (1 + SMALL * OF_SALES / 100)}
        yield [emitted(burn) for burn in reconciled(MODELLED, sold_kg)]
    for (_, quantity), sizes in independent_errors().items():
        factors = [1 + SMALL * size for size in sizes]
        if quantity == "fuel":
            burns = [replace(b, fuel_kg=b.fuel_kg * f) for b, f in zip(MODELLED, factors, strict=True)]
            yield [emitted(burn) for burn in reconciled(burns, SOLD_KG)]
        else:
            moved = [quantity, *ALSO_MOVES.get(quantity, [])]
            year = [emitted(burn) for burn in REPORTED]
            yield [kg | {name: kg[name] * f for name in moved} for kg, f in zip(year, factors, strict=True)]


def total_kg(year, substance, is_in_total):
    if substance == "co2e":
        weights = {"co2": 1, "ch4": GWP_CH4, "n2o": GWP_N2O}
        return sum(weight * total_kg(year, gas, is_in_total) for gas, weight in weights.items())
    reported_as = "no2" if substance == "nox" else substance
    return sum(kg[reported_as] for burn, kg in zip(REPORTED, year, strict=True) if is_in_total(burn))


def intervals(substances, is_in_total):
    """Each substance's total and half of its interval, in kg."""
    year, with_errors = [emitted(burn) for burn in REPORTED], list(years_with_one_error())
    for substance in substances:
        kg = total_kg(year, substance, is_in_total)
        moves_kg = [(total_kg(other, substance, is_in_total) - kg) / SMALL for other in with_errors]
        yield substance, kg, math.hypot(*moves_kg)
