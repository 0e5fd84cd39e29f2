"""What if: the same flights as a run's, on other assumptions. Only copies of the record are changed."""

from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from engines import sheets
from engines.catalogue import CRUISE_SHARE_OF_TAKEOFF_FLOW
from engines.sheets import Figures, Sheet
from flights import terms
from inventory.method.calculation import Calculation
from inventory.method.fleet.aircraft_builder import Fleet
from inventory.method.lto import times_in_mode as lto
from inventory.method.lto.masses_per_minute import QUANTITIES
from inventory.method.record.reporting import GASOLINE, JET, SOLD_AS
from inventory.method.record.run_record import NO_FIGURES, Aircraft, Clues, Engine, Record
from inventory.method.totals.results import PLACE, STAGE, Results

LEADED, UNLEADED = "avgas_100ll", "avgas_ul"
RICH_SHARE_OF_TAKEOFF_FLOW = 0.65  # FOCA 2007, appendix 3, 6.3.1
UNLEADED_UP_TO_HP = {"carburettor": 260, "injected": 180, "": 180}  # assumed
AT_AIRPORT = "airport_lto"
MASSES = ("fuel_kg", "co2_kg", "fossil_co2_kg", *QUANTITIES[2:])


@dataclass(frozen=True)
class Assumptions:
    """The defaults change nothing."""

    unleaded: list[str] = field(default_factory=list)  # UIDs
    replaced_engine: str = ""
    new_engine: str = ""
    rich_cruise_percent: float = 0
    taxi_out_min: float | None = None
    taxi_in_min: float | None = None
    taxi_airport: str = ""
    taxi_class: str = ""
    growth_percent: dict[str, float] = field(default_factory=dict)  # by class
    biogenic_percent: dict[str, float] = field(default_factory=dict)  # of jet and gasoline


def may_use_unleaded(sheet: Sheet) -> bool:
    """A first guess at low compression. Only the engine's type certificate settles it."""
    return sheet.fuel != LEADED or sheet.rating <= UNLEADED_UP_TO_HP.get(sheet.combustion, 0)


def changed_record(record: Record, assumptions: Assumptions, fleet: Fleet) -> Record:
    """`fleet` starts with the record's settings and curves, and has today's data sheets."""

    def changed(aircraft: Aircraft) -> Aircraft:
        if has_own_engine(aircraft, assumptions.replaced_engine):
            aircraft = _with_new_engine(aircraft, assumptions, fleet)
        if aircraft.fuel == LEADED and all(engine.uid in assumptions.unleaded for engine in aircraft.engines):
            aircraft = replace(aircraft, fuel=UNLEADED, engines=list(map(_with_fuels_soot, aircraft.engines)))
        if assumptions.rich_cruise_percent and aircraft.aircraft_class == terms.PISTON:
            known, share = fleet.ladder.catalogue.sheets, assumptions.rich_cruise_percent / 100
            aircraft = replace(
                aircraft, engines=[_richer(e, known.get(e.uid), share) for e in aircraft.engines]
            )
        return aircraft

    aircraft = list(map(changed, record.aircraft))
    return replace(record, aircraft=aircraft, curves=fleet.curves)


def has_own_engine(aircraft: Aircraft, uid: str) -> bool:
    """A sheet that only stands in for another engine is not that engine."""
    stands_in = any(doubt.cause == NO_FIGURES for doubt in aircraft.doubts)
    return not stands_in and any(engine.uid == uid for engine in aircraft.engines)


def _with_new_engine(old: Aircraft, assumptions: Assumptions, fleet: Fleet) -> Aircraft:
    names = (
        f"{round(e.count)} x {assumptions.new_engine if e.uid == assumptions.replaced_engine else e.uid}"
        for e in old.engines
    )
    new = fleet.aircraft(
        Clues(None, old.aircraft_type, old.aircraft_class, " + ".join(names), old.engine_count)
    )
    return replace(
        old, engines=new.engines, fuel=new.fuel, cruise=replace(old.cruise, curve=new.cruise.curve)
    )


def _with_fuels_soot(engine: Engine) -> Engine:
    return replace(
        engine, modes={mode: replace(each, soot_mg_kg=None) for mode, each in engine.modes.items()}
    )


def _richer(engine: Engine, sheet: Sheet | None, share: float) -> Engine:
    """Diesels and liquid-cooled engines set their own mixture. Where rich cruise was not measured, it is
    taken as climb-out's indices, at FOCA's ratio of rich to lean fuel flow.
    """
    lean, rich = engine.modes["cruise_lean"], engine.modes.get("cruise_rich")
    if not rich:
        if not sheet or sheet.fuel == sheets.JET_FUEL or sheet.cooling == "liquid":
            return engine
        flow = lean.fuel_flow_kg_s * RICH_SHARE_OF_TAKEOFF_FLOW / CRUISE_SHARE_OF_TAKEOFF_FLOW
        rich = replace(engine.modes["climbout"], fuel_flow_kg_s=flow)
    flows = np.array([lean.fuel_flow_kg_s * (1 - share), rich.fuel_flow_kg_s * share])
    hc, co, nox = flows @ [(each.hc_g_kg, each.co_g_kg, each.nox_g_kg) for each in (lean, rich)] / flows.sum()
    mixed = Figures(flows.sum(), hc, co, nox, lean.soot_mg_kg)
    return replace(engine, modes=engine.modes | {"cruise_lean": mixed})


def changed_calculation(calculation: Calculation, assumptions: Assumptions) -> Calculation:
    """Taxi times beat logged ones too. What does not taxi, such as a turbine's circuit, still does not."""
    legs, fleet, minutes = calculation.legs, calculation.record.aircraft, calculation.lto_minutes.copy()
    numbers = legs["aircraft"].to_numpy()
    of_class = np.array([assumptions.taxi_class in ("", a.aircraft_class) for a in fleet])[numbers]
    for mode, end, given in (
        (lto.TAXI_OUT, "origin", assumptions.taxi_out_min),
        (lto.TAXI_IN, "destination", assumptions.taxi_in_min),
    ):
        if given is not None:
            there = (legs[end] == assumptions.taxi_airport).to_numpy() | (not assumptions.taxi_airport)
            minutes[of_class & there & (minutes[:, mode] > 0), mode] = given
    growth = np.array([1 + assumptions.growth_percent.get(a.aircraft_class, 0) / 100 for a in fleet])
    return replace(calculation, legs=legs.assign(count=legs["count"] * growth[numbers]), lto_minutes=minutes)


def by_airport(results: Results, record: Record, biogenic_percent: dict[str, float]) -> pd.DataFrame:
    """Summed results by airport and part: the LTO flown there, and its stages' national LTO and cruise."""
    keys = ["airport", "phase", "scope", "fuel"]
    rows = pd.concat([results.by(view, keys).assign(view=view) for view in (STAGE, PLACE)], ignore_index=True)
    shares = {fuel: sale.biogenic_share for sale in record.reporting.sales for fuel in SOLD_AS[sale.fuel]}
    for sold_as in biogenic_percent.keys() & {JET, GASOLINE}:
        shares |= dict.fromkeys(SOLD_AS[sold_as], biogenic_percent[sold_as] / 100)
    biogenic = rows["fuel"].map(shares).astype(float).fillna(0) * (rows["scope"] != terms.MILITARY)
    part = ("national_" + rows["phase"]).where(rows["view"] != PLACE, AT_AIRPORT)
    rows = rows.assign(part=part, fossil_co2_kg=rows["co2_kg"] * (1 - biogenic))
    return rows.groupby(["airport", "part"])[list(MASSES)].sum()
