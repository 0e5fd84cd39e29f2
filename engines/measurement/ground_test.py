"""FOCA's ground test: its six power settings, the indices of its readings, and their statistics."""

from dataclasses import dataclass

import pandas as pd

from engines.measurement import exhaust
from engines.measurement.exhaust import INDICES, FuelKind
from engines.sheets import Figures

LEAST_READINGS = 3
LEAN_LAMBDA, LEAN_LAMBDAS = 0.93, (0.90, 0.96)
RICH, LEAN = "CR R", "CR L"


@dataclass(frozen=True)
class Setting:
    """In per cent of the maximum fuel flow (appendix 3, table 6 and figure 19). Taxi is set by speed."""

    sheet_mode: str
    target_pct: int | None
    least_pct: int


SETTINGS = {
    "TO": Setting("takeoff", 100, 95),
    "CL": Setting("climbout", 85, 77),
    RICH: Setting("cruise_rich", 65, 51),
    LEAN: Setting("cruise_lean", None, 45),
    "AP": Setting("approach", 45, 44),
    "TA": Setting("taxi", None, 9),
}


@dataclass(frozen=True)
class Setup:
    """What holds for all readings of a test. A reading's own air temperature beats this one."""

    fuel: FuelKind
    density_kg_l: float | None = None
    max_fuel_flow_l_h: float | None = None
    manual_mixture: bool = True
    correct_to_15_c: bool = False
    air_temp_c: float | None = None
    rated_power_hp: float | None = None

    @property
    def is_leaned(self) -> bool:
        return self.manual_mixture and self.fuel != exhaust.DIESEL


def counted(readings: pd.DataFrame) -> pd.DataFrame:
    return readings[readings["excluded_because"] == ""]


def maximum_l_h(readings: pd.DataFrame, setup: Setup) -> float:
    """Where none is given, the highest take-off reading stands in. NaN if there is none of either."""
    valid = counted(readings)
    return setup.max_fuel_flow_l_h or float(valid.loc[valid["mode"] == "TO", "fuel_flow_l_h"].max())


def plan(readings: pd.DataFrame, setup: Setup) -> pd.DataFrame:
    """The modes to measure, with their fuel flows in per cent and in l/h."""
    table = pd.DataFrame(
        [
            (mode, s.target_pct, s.least_pct)
            for mode, s in SETTINGS.items()
            if mode != LEAN or setup.is_leaned
        ],
        columns=["mode", "target_pct", "least_pct"],
    )
    one_pct_l_h = maximum_l_h(readings, setup) / 100
    return table.assign(
        target_l_h=one_pct_l_h * table["target_pct"], least_l_h=one_pct_l_h * table["least_pct"]
    )


def evaluate(readings: pd.DataFrame, setup: Setup) -> pd.DataFrame:
    """The readings with their indices, fuel flow in kg/s, share of the maximum, and lambda."""
    found = exhaust.indices(readings, setup.fuel)
    air_temp_c = readings["air_temp_c"]
    if setup.air_temp_c is not None:
        air_temp_c = air_temp_c.fillna(setup.air_temp_c)
    if setup.correct_to_15_c:  # a reading with no temperature stays as it is, and fails a check
        found = exhaust.at_15_c(found, air_temp_c.fillna(15))
    flow = readings["fuel_flow_l_h"]
    return readings.join(found).assign(
        nox_as_no2_g_kg=exhaust.NO2_PER_NOX * found["nox_g_kg"],
        fuel_flow_kg_s=exhaust.fuel_flow_kg_s(flow, setup.density_kg_l or setup.fuel.density_kg_l),
        share_of_max_pct=100 * flow / maximum_l_h(readings, setup),
        air_temp_c=air_temp_c,
        lambda_is_computed=readings["lambda"].isna(),
        **{"lambda": readings["lambda"].fillna(exhaust.brettschneider_lambda(readings))},
    )


def spread_column(index: str, statistic: str) -> str:
    return index.replace("_g_kg", f"_{statistic}_g_kg")


def statistics(evaluated: pd.DataFrame) -> pd.DataFrame:
    """A row for each mode that has readings: the means, and each index's `sd`, `se` and `ci90`.

    `ci90` is half of the 90% confidence interval of the mean, by Student's t (appendix 5 g).
    """
    from scipy.special import stdtrit  # slow to import, and every command would wait for it

    modes = counted(evaluated).groupby("mode")
    table = modes[["fuel_flow_kg_s", *INDICES, "nox_as_no2_g_kg", "lambda"]].mean()
    table["readings"] = count = modes.size()
    for index in INDICES:
        error = modes[index].sem()
        spread = {"sd": modes[index].std(), "se": error, "ci90": stdtrit(count - 1.0, 0.95) * error}
        table = table.assign(**{spread_column(index, name): values for name, values in spread.items()})
    return table.loc[[mode for mode in SETTINGS if mode in table.index]].reset_index()


def sheet_modes(table: pd.DataFrame) -> dict[str, Figures]:
    """From `statistics`. An engine that cannot be leaned has one cruise, which is the one that runs use."""
    modes = {
        SETTINGS[row["mode"]].sheet_mode: Figures(row["fuel_flow_kg_s"], *(row[name] for name in INDICES))
        for row in table.to_dict("records")
    }
    if "cruise_rich" in modes and "cruise_lean" not in modes:
        modes["cruise_lean"] = modes.pop("cruise_rich")
    return modes


def masses(figures: Figures, minutes: float) -> dict[str, float]:
    """What one engine burns and emits in that time."""
    fuel_kg = 60 * minutes * figures.fuel_flow_kg_s
    return {"fuel_kg": fuel_kg} | {n.removesuffix("_kg"): fuel_kg * getattr(figures, n) for n in INDICES}
