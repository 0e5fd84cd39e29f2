"""Why two runs differ, flight by flight.

Flights are alike if their logs say the same of them, the day of the month aside. Those that both runs have
owe their difference to the fleet if they got other engines, and else to the factors. The rest is movements.
"""

from dataclasses import replace

import numpy as np
import pandas as pd

from inventory.method.calculation import Calculation
from inventory.method.lto.masses_per_minute import CRUISE, MODES, QUANTITIES
from inventory.method.national.derived import REPORTED, with_derived
from inventory.method.record.run_record import Record, stage_kind
from inventory.method.totals.results import LTO

MOVEMENTS, FLEET, FACTORS, FUEL_SALES = "movements", "fleet", "factors", "fuel_sales"
LOGGED = [
    *(
        "scope",
        "origin",
        "destination",
        "is_circuit",
        "airline",
        "registration",
        "aircraft_type",
        "aircraft_class",
    ),
    *("engine", "engine_count", "landings", "airborne_min", "taxi_out_min", "taxi_in_min", "taxi_cycle_min"),
]
MASSES = pd.MultiIndex.from_product([[LTO, CRUISE], REPORTED], names=["phase", "quantity"])


def with_factors_of(record: Record, other: Record, other_year: int) -> Record:
    """The same flights and aircraft, on the other's factors, times and settings."""
    own, others = ({place.code for place in each.places.values()} for each in (record, other))
    times = {code: times for code, times in record.airport_times.items() if code not in others}
    return replace(
        record,
        settings=replace(  # these two choose aircraft
            other.settings,
            jet_from_km=record.settings.jet_from_km,
            light_range_km=record.settings.light_range_km,
        ),
        fuels=[other.fuel_in(fuel, other_year) for fuel in sorted({row.fuel for row in other.fuels})],
        cycles=other.cycles,
        classes=other.classes,
        airport_times=times | {code: times for code, times in other.airport_times.items() if code in own},
        calibration=(record.calibration if other.settings.calibrated else {}) | other.calibration,
        reporting=other.reporting,
    )


def flights_of(calculation: Calculation) -> pd.DataFrame:
    """For each stage: `scope`, `count`, what was `logged`, what was `assigned`, and the `MASSES`."""
    legs, record, year = calculation.legs, calculation.record, calculation.year
    fleet, numbers = record.aircraft, legs["aircraft"].to_numpy()

    def derived(masses: np.ndarray, mode: str, of: np.ndarray) -> np.ndarray:
        facts = {name: np.array([getattr(a, name) for a in fleet])[of] for name in ("fuel", "aircraft_class")}
        rows = pd.DataFrame(masses, columns=QUANTITIES).assign(mode=mode, **facts)
        return with_derived(rows, record, year)[list(REPORTED)].to_numpy()

    lto_kg = sum(
        minutes[:, None]
        * derived(calculation.kg_per_min[:, place], MODES[place], np.arange(len(fleet)))[numbers]
        for place, minutes in enumerate(calculation.lto_minutes.T)
    )
    masses = np.hstack([lto_kg, derived(calculation.cruise.masses_kg, CRUISE, numbers)])
    # A stage to an unknown place is as long as the year's other stages, so it changes with the movements.
    scopes = legs["scope"].cat
    usual_km = np.array(
        [[record.mean_distances_km.get(stage_kind(a, s), 0) for s in scopes.categories] for a in fleet]
    )
    unknown = legs["distance_km"].isna() & legs["airborne_min"].isna()
    assigned = [
        repr((a.aircraft_type, a.fuel, a.cruise.of_type, [(e.uid, e.count) for e in a.engines]))
        for a in fleet
    ]
    facts = {
        "scope": legs["scope"].astype(str),
        "count": legs["count"],
        "logged": pd.util.hash_pandas_object(legs[LOGGED], index=False),
        "assigned": np.array(assigned, dtype=object)[numbers],
        "usual_km": usual_km[numbers, scopes.codes] * unknown,
    }
    return pd.DataFrame(masses * legs[["count"]].to_numpy()).assign(**facts)[legs["is_stage"]]


def explained(previous: pd.DataFrame | None, latest: pd.DataFrame | None) -> pd.DataFrame:
    """The latest flights' masses less the previous ones', by cause and scope. `None` is no flights."""
    sides = [(sign, rows) for sign, rows in ((-1, previous), (1, latest)) if rows is not None]
    rows = pd.concat([each.assign(sign=sign) for sign, each in sides], ignore_index=True)
    masses, count = rows[list(range(len(MASSES)))].mul(rows["sign"], axis=0), rows["count"].astype(float)
    parts = {}
    for name, keys in (
        (FACTORS, ["logged", "assigned", "usual_km"]),
        ("other mean stage", ["logged", "assigned"]),
        (FLEET, ["logged"]),
    ):
        group, side = rows.groupby(keys).ngroup().to_numpy(), (rows["sign"] > 0).to_numpy(dtype=int)
        counts = np.bincount(2 * group + side, count, 2 * len(rows)).reshape(-1, 2)
        own = counts[group, side]
        in_both = np.divide(counts.min(axis=1)[group], own, out=np.zeros(len(rows)), where=own > 0)
        parts[name] = masses.mul(in_both, axis=0).groupby(rows["scope"]).sum()
        masses, count = masses.mul(1 - in_both, axis=0), count * (1 - in_both)
    parts[MOVEMENTS] = parts.pop("other mean stage") + masses.groupby(rows["scope"]).sum()
    return pd.concat(parts, names=["cause"]).set_axis(MASSES, axis=1)
