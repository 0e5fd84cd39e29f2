"""A calculation as tables: summed as a run stores it, or stage by stage."""

import numpy as np
import pandas as pd

from flights import terms
from inventory.method.calculation import Calculation
from inventory.method.lto import AT_DESTINATION, AT_ORIGIN
from inventory.method.record import NONE
from inventory.method.substances import CRUISE, QUANTITIES

# The national inventory counts stages, and the airports' inventories count movements.
STAGE, PLACE = "stage", "place"
LTO = "lto"
OF_AIRCRAFT = ("fuel", "aircraft_class", "aircraft_type", "engine", "basis")
KEYS = (
    "month",
    "view",
    "airport",
    "to_state",
    "scope",
    "movement",
    "phase",
    "mode",
    *OF_AIRCRAFT,
    "cruise_basis",
    "assumed",
)
VALUES = ("count", "minutes", *QUANTITIES)
COLUMNS = (*KEYS, *VALUES)


def _of_aircraft(calculation: Calculation, numbers: pd.Series, *names: str) -> dict[str, pd.Categorical]:
    fleet = calculation.record.aircraft
    return {
        name: pd.Categorical([getattr(a, name) for a in fleet]).take(numbers.to_numpy()) for name in names
    }


def summed(calculation: Calculation) -> pd.DataFrame:
    """One row for each set of `KEYS`. `count` is the number of flights that passed through the mode."""
    legs, cruise, modes = calculation.legs, calculation.cruise, list(terms.LTO_MODES)
    count, circuit = legs["count"].to_numpy(), legs["is_circuit"].to_numpy()
    facts = legs[["scope", "aircraft", "count"]].assign(month=legs["date"].dt.month, circuit=circuit)
    states = {place.code: place.state for place in calculation.record.places.values()}
    to_state = pd.Categorical([*(states[code] for code in legs["destination"].cat.categories), ""]).take(
        np.where(legs["scope"] == terms.INTERNATIONAL, legs["destination"].cat.codes, -1)
    )
    in_lto = facts.assign(assumed=calculation.lto_assumed)
    in_lto[modes] = calculation.lto_minutes * count[:, None]

    def grouped(rows: pd.DataFrame, values: list[str], movement: str) -> pd.DataFrame:
        keys = ["month", "airport", "to_state", "scope", "circuit", "aircraft", "cruise_basis", "assumed"]
        sums = rows.groupby(keys, sort=False)[["count", *values]].sum().reset_index()
        return sums.assign(movement=np.where(sums.pop("circuit"), terms.CIRCUIT, movement))

    tables = []
    for view, movement, flag, end, own_modes in (
        (STAGE, terms.FLIGHT, "is_stage", "origin", modes),
        (PLACE, terms.DEPARTURE, "departs", "origin", modes[AT_ORIGIN]),
        (PLACE, terms.ARRIVAL, "arrives", "destination", modes[AT_DESTINATION]),
    ):
        of_stage = {"cruise_basis": cruise.basis, "to_state": to_state}
        rows = in_lto.assign(
            airport=legs[end], **(of_stage if view == STAGE else dict.fromkeys(of_stage, ""))
        )
        sums = grouped(rows[legs[flag]], own_modes, movement)
        for mode in own_modes:
            masses = (
                calculation.kg_per_min[sums["aircraft"].to_numpy(), modes.index(mode)]
                * sums[[mode]].to_numpy()
            )
            quantities = dict(zip(QUANTITIES, masses.T, strict=True), minutes=sums[mode])
            tables.append(sums.drop(columns=own_modes).assign(view=view, phase=LTO, mode=mode, **quantities))

    aloft = facts.assign(
        airport=legs["origin"],
        to_state=to_state,
        cruise_basis=cruise.basis,
        assumed=calculation.cruise_assumed,
        minutes=cruise.minutes * count,
    )
    aloft[list(QUANTITIES)] = cruise.masses_kg * count[:, None]
    sums = grouped(aloft[cruise.basis != NONE], ["minutes", *QUANTITIES], terms.FLIGHT)
    tables.append(sums.assign(view=STAGE, phase=CRUISE, mode=CRUISE))

    table = pd.concat(tables, ignore_index=True)
    table = table.assign(**_of_aircraft(calculation, table["aircraft"], *OF_AIRCRAFT))
    return table.groupby(list(KEYS), sort=False)[list(VALUES)].sum().reset_index()


def stages(calculation: Calculation) -> pd.DataFrame:
    """One row for each counted stage, with its masses times its count."""
    legs, cruise = calculation.legs, calculation.cruise
    count = legs["count"].to_numpy()[:, None]
    lto_kg, cruise_kg = calculation.lto_masses_kg() * count, cruise.masses_kg * count
    table = legs[
        ["log_id", "line", "date", "origin", "destination", "registration", "scope", "count"]
    ].assign(
        **_of_aircraft(calculation, legs["aircraft"], *OF_AIRCRAFT),
        engine_count=np.array([a.engine_count for a in calculation.record.aircraft])[
            legs["aircraft"].to_numpy()
        ],
        movement=pd.Categorical.from_codes(legs["is_circuit"].astype(int), [terms.FLIGHT, terms.CIRCUIT]),
        cruise_basis=cruise.basis,
        assumed=calculation.lto_assumed | np.where(cruise.basis == NONE, 0, calculation.cruise_assumed),
        lto_fuel_kg=lto_kg[:, 0],
        cruise_fuel_kg=cruise_kg[:, 0],
        **dict(zip(QUANTITIES, (lto_kg + cruise_kg).T, strict=True)),
    )
    return table[legs["is_stage"]]
