"""A recorded flight's inventory: its samples' indices, integrated over time (FOCA 2007, appendix 2)."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from engines.measurement import exhaust
from engines.measurement.exhaust import INDICES, FuelKind
from engines.measurement.ground_test import masses
from engines.sheets import Figures

LTO_CEILING_FT = 3000
CRUISE = "cruise_lean"
MODES = ("taxi", "takeoff", "climbout", "approach", CRUISE)
MASSES = {"fuel_kg": "Fuel", "co_g": "CO", "hc_g": "HC", "nox_g": "NOx"}

# Assumed. They tell the LTO's modes apart, so they bear on the prediction and not on the measured totals.
GROUND_FT = 100
TAKEOFF_SHARE_OF_HIGHEST_FLOW = 0.75
CLIMB_FT_MIN, CLIMB_OVER_S = 200, 20


def steps(
    samples: pd.DataFrame, fuel: FuelKind, density_kg_l: float, departure_ft: float, arrival_ft: float
) -> pd.DataFrame:
    """The flight in steps of a second at most, each with its end, its mode and its masses.

    Everything runs in a straight line from sample to sample, and so across samples with no analysis.
    Heights count from the departure aerodrome up to the highest point, and then from the arrival's.
    """
    time_s, altitude_ft = samples["time_s"].to_numpy(), samples["altitude_ft"].to_numpy()
    edges = np.union1d(time_s, np.arange(time_s[0], time_s[-1]))
    middle, seconds = (edges[1:] + edges[:-1]) / 2, np.diff(edges)

    def altitude_at(moments: np.ndarray) -> np.ndarray:
        return np.interp(moments, time_s, altitude_ft)

    flow = np.interp(middle, time_s, exhaust.fuel_flow_kg_s(samples["fuel_flow_l_h"], density_kg_l))
    height_ft = altitude_at(middle) - np.where(
        middle < time_s[altitude_ft.argmax()], departure_ft, arrival_ft
    )
    gain_ft = altitude_at(middle + CLIMB_OVER_S / 2) - altitude_at(middle - CLIMB_OVER_S / 2)
    rules = {
        CRUISE: height_ft > LTO_CEILING_FT,
        "takeoff": (height_ft <= GROUND_FT) & (flow >= TAKEOFF_SHARE_OF_HIGHEST_FLOW * flow.max()),
        "taxi": height_ft <= GROUND_FT,
        "climbout": 60 * gain_ft / CLIMB_OVER_S > CLIMB_FT_MIN,
    }
    found = pd.DataFrame(
        {
            "end_min": (edges[1:] - edges[0]) / 60,
            "altitude_ft": altitude_at(edges[1:]),
            "mode": np.select(list(rules.values()), list(rules), "approach"),
            "minutes": np.where(flow > 0, seconds / 60, 0),  # a stopped engine is in no mode
            "fuel_kg": flow * seconds,
        }
    )
    indices = exhaust.indices(samples, fuel)[list(INDICES)].set_axis(time_s).dropna()
    for name in INDICES:
        found[name.removesuffix("_kg")] = found["fuel_kg"] * np.interp(middle, indices.index, indices[name])
    return found


def predicted(flown: pd.DataFrame, modes: Mapping[str, Figures]) -> pd.DataFrame:
    """The same steps, with the masses that a data sheet gives for their modes (appendix 3, table 4)."""
    per_minute = pd.DataFrame({mode: masses(modes[mode], 1) for mode in MODES})
    return flown.assign(
        **{name: flown["minutes"] * flown["mode"].map(per_minute.loc[name]) for name in MASSES}
    )


def by_mode(flown: pd.DataFrame) -> pd.DataFrame:
    return flown.groupby("mode")[["minutes", *MASSES]].sum().reindex(MODES, fill_value=0)


def by_phase(flown: pd.DataFrame) -> pd.DataFrame:
    modes = by_mode(flown)
    return pd.DataFrame(
        {"lto": modes.drop(CRUISE).sum(), "cruise": modes.loc[CRUISE], "flight": modes.sum()}
    ).T
