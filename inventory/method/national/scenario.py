"""What if: the same flights as a run's, on other assumptions. Only copies of the record are changed."""

from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from engines import sheets
from engines.catalogue import CRUISE_SHARE_OF_TAKEOFF_FLOW
from engines.sheets import Figures, Sheet
from flights import terms
from inventory.method.calculation import Calculation
from inventory.method.columns import QUANTITIES
from inventory.method.fleet.aircraft_builder import AircraftBuilder
from inventory.method.lto.masses_per_minute import LEADED
from inventory.method.lto.times_in_mode import TAXI_ENDS, shut_down_shares
from inventory.method.record.aircraft import Aircraft, AircraftEvidence, Engine
from inventory.method.record.apron import Practice
from inventory.method.record.reporting import GASOLINE, JET, SOLD_AS
from inventory.method.record.run_record import Record
from inventory.method.totals.results import Results
from inventory.method.totals.tables import PLACE, STAGE

UNLEADED = "avgas_ul"
RICH_SHARE_OF_TAKEOFF_FLOW = 0.65  # FOCA 2007, appendix 3, 6.3.1
UNLEADED_UP_TO_HP = {"carburettor": 260, "injected": 180, "": 180}  # assumed
AT_AIRPORT = "airport_lto"
MASSES = tuple(dict.fromkeys(["fuel_kg", "co2_kg", "fossil_co2_kg", *QUANTITIES, "pm10_kg"]))
MEASURES = ("ground_power_percent", "electric_percent", "fewer_engines_percent")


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
    ground_power_percent: float | None = None
    electric_percent: float | None = None
    fewer_engines_percent: float | None = None
    measures_airport: str = ""  # where these three apply; empty is every home airport


def may_use_unleaded(sheet: Sheet) -> bool:
    """A first guess at low compression. Only the engine's type certificate settles it."""
    return sheet.fuel != LEADED or sheet.rating <= UNLEADED_UP_TO_HP.get(sheet.combustion, 0)


def changed_record(record: Record, assumptions: Assumptions, builder: AircraftBuilder) -> Record:
    """`builder` starts with the record's settings and curves, and has today's data sheets."""

    def changed(aircraft: Aircraft) -> Aircraft:
        if has_own_engine(aircraft, assumptions.replaced_engine):
            aircraft = _with_new_engine(aircraft, assumptions, builder)
        if aircraft.fuel == LEADED and all(engine.uid in assumptions.unleaded for engine in aircraft.engines):
            engines = [replace(each, modes=sheets.without_particles(each.modes)) for each in aircraft.engines]
            aircraft = replace(aircraft, fuel=UNLEADED, engines=engines)
        if assumptions.rich_cruise_percent and aircraft.aircraft_class == terms.PISTON:
            known = builder.resolver.catalogue.sheets
            share = assumptions.rich_cruise_percent / 100
            engines = [_richer(each, known.get(each.uid), share) for each in aircraft.engines]
            aircraft = replace(aircraft, engines=engines)
        return aircraft

    aircraft = list(map(changed, record.aircraft))
    reporting = replace(record.reporting, practices=_with_measures(record, assumptions))
    if record.rules.has_other_sources and JET in assumptions.biogenic_percent:  # earlier runs know no blend
        reporting = replace(reporting, blend_percent=assumptions.biogenic_percent[JET])
    settings = record.settings
    if not settings.operational:  # and so no flight of the run taxis on fewer engines
        settings = replace(settings, fewer_engines_percent=0)
    return replace(record, aircraft=aircraft, curves=builder.curves, reporting=reporting, settings=settings)


def _with_measures(record: Record, assumptions: Assumptions) -> dict[str, Practice]:
    practices = dict(record.reporting.practices)
    if not record.settings.operational:
        practices = {code: replace(each, fewer_engines_percent=None) for code, each in practices.items()}
    measures = {name: value for name in MEASURES if (value := getattr(assumptions, name)) is not None}
    for code in {place.code for place in record.places.values() if place.home}:
        if measures and assumptions.measures_airport in ("", code):
            practices[code] = replace(practices.get(code, Practice()), **measures)
    return practices


def has_own_engine(aircraft: Aircraft, uid: str) -> bool:
    """A sheet that only stands in for another engine is not that engine."""
    return not aircraft.has_stand_in_engine and any(engine.uid == uid for engine in aircraft.engines)


def _with_new_engine(old: Aircraft, assumptions: Assumptions, builder: AircraftBuilder) -> Aircraft:
    def written(engine: Engine) -> str:
        uid = assumptions.new_engine if engine.uid == assumptions.replaced_engine else engine.uid
        return f"{round(engine.count)} x {uid}"

    evidence = AircraftEvidence(
        aircraft_type=old.aircraft_type,
        aircraft_class=old.aircraft_class,
        engine=" + ".join(map(written, old.engines)),
        engine_count=old.engine_count,
        freighter=old.is_freighter,
    )
    return builder.with_engines_of(old, evidence)


def _richer(engine: Engine, sheet: Sheet | None, rich_share: float) -> Engine:
    """Diesels and liquid-cooled engines set their own mixture, so they do not change.

    Where a rich cruise was not measured, it takes climb-out's indices, at FOCA's ratio of rich to lean flow.
    """
    lean = engine.modes["cruise_lean"]
    rich = engine.modes.get("cruise_rich")
    if not rich:
        if not sheet or sheet.fuel == sheets.JET_FUEL or sheet.cooling == "liquid":
            return engine
        flow = lean.fuel_flow_kg_s * RICH_SHARE_OF_TAKEOFF_FLOW / CRUISE_SHARE_OF_TAKEOFF_FLOW
        rich = replace(engine.modes["climbout"], fuel_flow_kg_s=flow)
    lean_flow = lean.fuel_flow_kg_s * (1 - rich_share)
    rich_flow = rich.fuel_flow_kg_s * rich_share
    flow = lean_flow + rich_flow
    indices = {
        index: (lean_flow * getattr(lean, index) + rich_flow * getattr(rich, index)) / flow
        for index in ("hc_g_kg", "co_g_kg", "nox_g_kg")
    }
    mixed = Figures(
        fuel_flow_kg_s=flow, soot_mg_kg=lean.soot_mg_kg, particles_per_kg=lean.particles_per_kg, **indices
    )
    return replace(engine, modes=engine.modes | {"cruise_lean": mixed})


def changed_calculation(calculation: Calculation, assumptions: Assumptions) -> Calculation:
    """Taxi times beat logged ones too. What does not taxi, such as a turbine's circuit, still does not."""
    legs = calculation.legs
    fleet = calculation.record.aircraft
    aircraft = legs["aircraft"].to_numpy()
    is_of_class = np.array([assumptions.taxi_class in ("", each.aircraft_class) for each in fleet])[aircraft]
    minutes = dict(calculation.times.minutes)
    for mode, end in TAXI_ENDS.items():
        if (given_min := getattr(assumptions, f"{mode}_min")) is not None:
            is_there = (legs[end] == assumptions.taxi_airport).to_numpy() | (not assumptions.taxi_airport)
            minutes[mode] = np.where(is_of_class & is_there & (minutes[mode] > 0), given_min, minutes[mode])
    growth = np.array([1 + assumptions.growth_percent.get(each.aircraft_class, 0) / 100 for each in fleet])
    return replace(
        calculation,
        legs=legs.assign(count=legs["count"] * growth[aircraft]),
        times=replace(
            calculation.times, minutes=minutes, shut_down=shut_down_shares(legs, calculation.record)
        ),
    )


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
    return rows.groupby(["airport", "part"])[[name for name in MASSES if name in rows]].sum()
