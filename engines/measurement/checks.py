"""Whether a ground test's readings make a data sheet (FOCA 2007, appendix 3, 6.3 and 6.4)."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import pandas as pd

from engines.measurement import ground_test
from engines.measurement.exhaust import DIESEL
from engines.measurement.ground_test import LEAN, LEAN_LAMBDAS, LEAST_READINGS, RICH, SETTINGS, Setup
from engines.sheets import MODES
from tabular.errors import plural

# FOCA's own sheet of the TAE-125 has 39% in approach and 5% in taxi, so these minima cannot bind a diesel.
FREE_FOR_DIESELS = ("AP", "TA")

# Assumed. They only point at a slip of the pen or of the unit, and fail no test.
ABOVE_MAXIMUM_PCT = 110
OFF_MEDIAN = 0.25
TAKEOFF_KG_PER_HP_H = (0.1, 0.5)


@dataclass(frozen=True)
class Finding:
    """One that `fails` the test stands in the way of approval. Any other is a remark."""

    message: str
    fails: bool = True
    mode: str = ""
    reading: int | None = None


def findings(evaluated: pd.DataFrame, setup: Setup) -> list[Finding]:
    valid, maximum_l_h = ground_test.counted(evaluated), ground_test.maximum_l_h(evaluated, setup)
    found = list(_too_few(evaluated, setup))
    medians = valid.groupby("mode")["fuel_flow_l_h"].median()
    for row in valid.to_dict("records"):
        line = f", {row['line_name']}" if "line_name" in row else ""
        faults = [*_of_fuel_flow(row, setup, medians[row["mode"]]), *_of_mixture(row, setup)]
        found += [
            Finding(
                f"Reading {row['number']} ({row['mode']}{line}): {text}.", fails, row["mode"], row["number"]
            )
            for text, fails in faults
        ]
    found += [Finding(text, fails=False) for text in _remarks(valid, setup, maximum_l_h)]
    return sorted(found, key=lambda finding: not finding.fails)


def passes(found: list[Finding]) -> bool:
    return not any(finding.fails for finding in found)


def whole_pct(share_pct: float) -> int:
    return math.floor(share_pct + 0.5 + 1e-9)


def _numbers(readings: pd.DataFrame) -> str:
    return f"reading{'s' * (len(readings) > 1)} {', '.join(map(str, readings['number']))}"


def _too_few(evaluated: pd.DataFrame, setup: Setup) -> Iterator[Finding]:
    measured = set(ground_test.counted(evaluated)["mode"])
    cruises = {RICH, LEAN} if setup.is_leaned else (measured & {RICH, LEAN} or {RICH})
    for mode, setting in SETTINGS.items():
        readings = evaluated[evaluated["mode"] == mode]
        valid = ground_test.counted(readings)
        if len(valid) >= LEAST_READINGS or mode in {RICH, LEAN} - cruises:
            continue
        has = f"only {_numbers(valid)}" if len(valid) else "no valid reading"
        excluded = readings.drop(valid.index)
        yield Finding(
            f"{MODES[setting.sheet_mode]} ({mode}) has {has}, and needs {LEAST_READINGS} readings."
            + f" Excluded: {_numbers(excluded)}." * bool(len(excluded)),
            mode=mode,
        )


def _of_fuel_flow(row: dict[str, Any], setup: Setup, median_l_h: float) -> Iterator[tuple[str, bool]]:
    if not math.isnan(row["share_of_max_pct"]):
        share, least = whole_pct(row["share_of_max_pct"]), SETTINGS[row["mode"]].least_pct
        text = f"its fuel flow is {share}% of the maximum"
        if share < least and setup.fuel == DIESEL and row["mode"] in FREE_FOR_DIESELS:
            yield f"{text}, under the {least}% that a gasoline engine needs", False
        elif share < least:
            yield f"{text}, and this power setting needs at least {least}%", True
        elif share > ABOVE_MAXIMUM_PCT:
            yield f"{text}, so this reading or the maximum may be mistyped", False
    if abs(off := row["fuel_flow_l_h"] / median_l_h - 1) > OFF_MEDIAN:
        yield f"its fuel flow is {abs(off):.0%} {'above' if off > 0 else 'below'} the mode's median", False


def _of_mixture(row: dict[str, Any], setup: Setup) -> Iterator[tuple[str, bool]]:
    lowest, highest = LEAN_LAMBDAS
    if row["mode"] == LEAN and setup.is_leaned:
        if math.isnan(row["lambda"]):
            yield "it has neither lambda nor O2, so its mixture cannot be checked", True
        elif not lowest <= round(row["lambda"], 3) <= highest:
            yield f"lambda is {row['lambda']:.3f}, and lean cruise needs {lowest:.2f} to {highest:.2f}", True
    if setup.correct_to_15_c and math.isnan(row["air_temp_c"]):
        yield "it has no air temperature, so it cannot be corrected to 15 °C", True
    if min(row["co_g_kg"], row["hc_g_kg"]) < 0:
        yield (
            "the correction to 15 °C makes an emission index negative, so it does not suit this engine",
            True,
        )


def _remarks(valid: pd.DataFrame, setup: Setup, maximum_l_h: float) -> Iterator[str]:
    if not setup.max_fuel_flow_l_h and not math.isnan(maximum_l_h):
        yield (
            f"No maximum fuel flow is given, so the highest take-off reading, {maximum_l_h:.4g} l/h, is "
            "assumed to be the maximum."
        )
    if by_ndir := int(valid["hc_fid_ppmc"].isna().sum()):
        yield (
            f"The HC of {plural(by_ndir, 'reading')} is estimated from the NDIR analyser, and is accurate "
            f"to about {setup.fuel.ndir_hc_error_pct}%."
        )
    lowest, highest = TAKEOFF_KG_PER_HP_H
    takeoff_kg_h = 3600 * valid.loc[valid["mode"] == "TO", "fuel_flow_kg_s"].mean()
    if setup.rated_power_hp and ((rate := takeoff_kg_h / setup.rated_power_hp) < lowest or rate > highest):
        yield (
            f"Take-off burns {rate:.2f} kg an hour for each of the engine's {setup.rated_power_hp:g} hp, "
            f"but {lowest} to {highest} kg is usual. Check the engine and the unit of fuel flow."
        )
