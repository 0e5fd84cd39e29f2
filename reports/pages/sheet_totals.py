"""What one engine of a data sheet burns and emits in its standard LTO and in an hour of cruise."""

from dataclasses import replace

import numpy as np
from django.utils import timezone

from engines import sheets
from engines.models import DataSheet, load_catalogue
from flights import terms
from flights.type_names import load_type_matcher
from inventory.kept_tables import KeptTables
from inventory.method.fleet import Fleet
from inventory.method.ladder import Answer, Ladder
from inventory.method.record import BY_TIME, LOGGED, Aircraft, Cruise, Cycle, Engine, FuelYear
from inventory.method.substances import kg_per_min
from inventory.reference import base_record
from reports.pages.masses import FUEL_NAMES, PAGE_LABELS
from web.figures import exact
from web.parts import Cell, Chart, Table

UNITS = {name: "kg" if name in ("fuel_kg", "co2_kg", "h2o_kg") else "g" for name in PAGE_LABELS}
INDICES = {"HC": "hc_g_kg", "CO": "co_g_kg", "NOx": "nox_g_kg"}


def parts_of(stored: DataSheet) -> list[Table | Chart]:
    catalogue, record = load_catalogue(), base_record([], full_throttle_climb=False)
    sheet = catalogue.sheets[stored.uid]
    helicopter = sheet.kind in sheets.HELICOPTER_KINDS
    fleet = Fleet(Ladder(catalogue, {}, {}, load_type_matcher()), record.settings, KeptTables())
    answer = Answer("", LOGGED, "", engines=((sheet, 1),), fuel=sheet.fuel)
    aircraft = fleet.without_cruise_model(answer, terms.HELICOPTER if helicopter else sheet.kind)
    fuel, note = record.fuel_in(sheet.fuel, timezone.now().year), aircraft.reason.strip()
    if helicopter and not sheet.is_measured:
        note = "By FOCA's formulas, for a single-engined helicopter. They may be off by a factor of two."
    engine = aircraft.engines[0]
    return [
        _totals(aircraft, fuel, record.cycles[aircraft.cycle]),
        _chart(engine),
        _figures(engine, fuel, note),
    ]


def _totals(aircraft: Aircraft, fuel: FuelYear, cycle: Cycle) -> Table:
    minutes = ", ".join(f"{value:g}" for value in cycle.minutes)
    notes = [
        f"Minutes from taxi-out to taxi-in: {minutes}{' (assumed)' * cycle.assumed}.",
        f"A kilogram of {FUEL_NAMES[fuel.fuel]} gives {fuel.lead_g_kg:g} g of lead and "
        f"{fuel.so2_g_kg:g} g of SO₂{' (assumed)' * fuel.so2_assumed}.",
    ]
    if has_cruise := aircraft.aircraft_class in (terms.PISTON, terms.HELICOPTER):
        aircraft = replace(aircraft, cruise=Cruise(BY_TIME))
    else:
        notes.append("This engine's cruise depends on the airframe, so the sheet alone gives no cruise hour.")
    rates = kg_per_min(aircraft, fuel) * [1 if unit == "kg" else 1000 for unit in UNITS.values()]
    rows = [["LTO", *map(exact, np.array(cycle.minutes) @ rates[:-1])]]
    rows += [["Cruise hour", *map(exact, 60 * rates[-1])]] if has_cruise else []
    header = ["", *(Cell(PAGE_LABELS[name], note=unit) for name, unit in UNITS.items())]
    return Table("Totals of one engine", header, rows, notes=notes)


def _modes(engine: Engine) -> dict[str, sheets.Figures]:
    return {mode: engine.modes[mode] for mode in sheets.MODES if mode in engine.modes}


def _chart(engine: Engine) -> Chart:
    modes = _modes(engine)
    series = {
        name: [60 * figures.fuel_flow_kg_s * getattr(figures, index) for figures in modes.values()]
        for name, index in INDICES.items()
    }
    labels = [sheets.MODES[mode] for mode in modes]
    return Chart("Emissions in a minute of each mode", "g/min", labels, series, stacked=False)


def _figures(engine: Engine, fuel: FuelYear, note: str) -> Table:
    rows = [
        [
            Cell(sheets.MODES[mode], note="estimated" * figures.estimated),
            *(exact(getattr(figures, name)) for name in ("fuel_flow_kg_s", *INDICES.values())),
            Cell(exact(fuel.soot_mg_kg[mode]), note="the fuel's")
            if figures.soot_mg_kg is None
            else Cell(exact(figures.soot_mg_kg), note="assumed" * engine.soot_assumed),
        ]
        for mode, figures in _modes(engine).items()
    ]
    indices = [Cell(name, note="g/kg") for name in INDICES]
    header = ["Mode", Cell("Fuel flow", note="kg/s"), *indices, Cell("Soot", note="mg/kg")]
    return Table("Figures as runs use them", header, rows, notes=[note] if note else [])
