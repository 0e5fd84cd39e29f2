"""What one engine of a data sheet burns and emits in its standard LTO and in an hour of cruise."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from django.utils import timezone

from engines import sheets
from engines.measurement.exhaust import INDICES, co2_as_emitted
from engines.models import DataSheet, load_catalogue
from engines.sheets import Figures, Sheet
from engines.versions import present_sheet
from flights import terms
from inventory.method.columns import MASS_NAMES, PARTICLES
from inventory.method.fleet.engine_figures import with_figures
from inventory.method.fleet.engine_resolver import Resolution
from inventory.method.lto.masses_per_minute import RunningEngine, emission_indices, masses_per_minute
from inventory.method.record.aircraft import Aircraft, Cruise, Engine
from inventory.method.record.run_record import Cycle, FuelYear, Record
from inventory.method.record.vocabulary import BY_TIME, CRUISE, LOGGED, SHEET_MODES
from inventory.runs.reference import base_record
from reports.pages.masses import FUEL_NAMES, PAGE_LABELS
from web.figures import exact, figure
from web.parts import Cell, Chart, Table

UNITS = {name: "kg" if name in ("fuel_kg", "co2_kg", "h2o_kg") else "g" for name in MASS_NAMES}
EMITTED = "co2_as_emitted_kg"
TOTALS = {name: (PAGE_LABELS[name], unit) for name, unit in UNITS.items()} | {
    EMITTED: ("CO₂ as emitted", "kg")
}


@dataclass(frozen=True)
class AsFlown:
    """One engine as a run would fly it this year. The note says how figures that it lacks were found."""

    sheet: Sheet
    aircraft: Aircraft
    fuel: FuelYear
    record: Record
    note: str

    @property
    def cycle(self) -> Cycle:
        return self.record.cycles[self.aircraft.cycle]

    @property
    def engine(self) -> Engine:
        return self.aircraft.engines[0]

    @property
    def has_cruise(self) -> bool:
        return self.aircraft.aircraft_class in (terms.PISTON, terms.HELICOPTER)

    @property
    def modes(self) -> dict[str, Figures]:
        """With the rich cruise, which runs do not use."""
        known = self.sheet.modes | self.engine.modes
        return {mode: known[mode] for mode in sheets.MODES if mode in known}

    def mode_name(self, mode: str) -> str:
        is_only_cruise = mode == "cruise_lean" and "cruise_rich" not in self.modes
        return "Cruise" if is_only_cruise else sheets.MODES[mode]

    def minutes(self, mode: str) -> float:
        in_lto = zip(terms.LTO_MODES, self.cycle.minutes, strict=True)
        return 60 if mode.startswith("cruise") else sum(t for name, t in in_lto if SHEET_MODES[name] == mode)

    def soot(self, mode: str) -> Cell:
        if (own := self.modes[mode].soot_mg_kg) is None:
            return Cell(exact(self.fuel.soot_mg_kg[mode.replace("rich", "lean")]), note="the fuel's")
        return Cell(exact(float(f"{own:.4g}")), note="assumed" * self.engine.soot_assumed)

    def particles(self, mode: str) -> Cell:
        running = RunningEngine(self.engine, mode.replace("rich", "lean"), self.fuel)
        number = emission_indices([running], self.record, self.fuel.from_year)[PARTICLES].item()
        return Cell(figure(number), note="assumed" * self.engine.particles_assumed)

    def co2_as_emitted_g_kg(self, mode: str) -> float:
        return co2_as_emitted(1000 * self.fuel.co2_kg_kg, self.modes[mode].co_g_kg, self.modes[mode].hc_g_kg)

    def totals(self) -> dict[str, dict[str, float]]:
        """Of the LTO and of any cruise hour, in the units of `TOTALS`."""
        aircraft = replace(self.aircraft, cruise=Cruise(BY_TIME)) if self.has_cruise else self.aircraft
        rates = masses_per_minute({0: aircraft}, 1, self.record, self.fuel.from_year)
        minutes = {"LTO": dict(zip(terms.LTO_MODES, self.cycle.minutes, strict=True))}
        if self.has_cruise:
            minutes["Cruise hour"] = {CRUISE: 60}

        def total(name: str, minutes_in_mode: dict[str, float]) -> float:
            kg = sum(each * rates[mode][name].item() for mode, each in minutes_in_mode.items())
            return kg if UNITS[name] == "kg" else 1000 * kg

        found = {phase: {name: total(name, each) for name in UNITS} for phase, each in minutes.items()}
        for row in found.values():
            row[EMITTED] = co2_as_emitted(row["co2_kg"], row["co_kg"] / 1000, row["hc_kg"] / 1000)
        return found

    def notes(self) -> list[str]:
        minutes, fuel = ", ".join(f"{value:g}" for value in self.cycle.minutes), self.fuel
        no_cruise = (
            "This engine's cruise depends on the airframe, so the data sheet has no figures for an hour of "
            "cruise."
        )
        return [
            f"Minutes from taxi-out to taxi-in: {minutes}{' (assumed)' * self.cycle.assumed}.",
            f"A kilogram of {FUEL_NAMES[fuel.fuel]} gives {fuel.lead_g_kg:g} g of lead and "
            f"{fuel.so2_g_kg:g} g of SO₂{' (assumed)' * fuel.so2_assumed}.",
            *[no_cruise] * (not self.has_cruise),
        ]


def as_flown(engines: Iterable[Sheet], fuel: str = "") -> list[AsFlown]:
    """Each on its own fuel, unless one is named."""
    record = base_record([], full_throttle_climb=False)
    catalogue = load_catalogue()
    found = []
    for sheet in engines:
        helicopter = sheet.kind in sheets.HELICOPTER_KINDS
        resolution = Resolution("", LOGGED, "", engines=((sheet, 1),), fuel=fuel or sheet.fuel)
        aircraft = with_figures(
            resolution, terms.HELICOPTER if helicopter else sheet.kind, catalogue, record.settings
        )
        factors, note = record.fuel_in(resolution.fuel, timezone.now().year), aircraft.reason.strip()
        if helicopter and not sheet.is_measured:
            note = (
                "These figures come from FOCA's formulas for a single-engined helicopter. They may be "
                "wrong by a factor of two."
            )
        found.append(AsFlown(sheet, aircraft, factors, record, note))
    return found


def parts_of(stored: DataSheet) -> list[Table | Chart]:
    (flown,) = as_flown([present_sheet(stored.uid)])
    rows = [[phase, *map(exact, masses.values())] for phase, masses in flown.totals().items()]
    header = ["", *(Cell(label, note=unit) for label, unit in TOTALS.values())]
    return [
        Table("Totals of one engine", header, rows, notes=flown.notes()),
        _chart(flown.engine),
        _figures(flown),
    ]


def _modes(engine: Engine) -> dict[str, Figures]:
    return {mode: engine.modes[mode] for mode in sheets.MODES if mode in engine.modes}


def _chart(engine: Engine) -> Chart:
    modes = _modes(engine)
    series = {
        name: [60 * figures.fuel_flow_kg_s * getattr(figures, index) for figures in modes.values()]
        for index, name in INDICES.items()
    }
    labels = [sheets.MODES[mode] for mode in modes]
    return Chart("Emissions in a minute of each mode", "g/min", labels, series, stacked=False)


def _figures(flown: AsFlown) -> Table:
    rows = [
        [
            Cell(sheets.MODES[mode], note="estimated" * figures.estimated),
            *(exact(getattr(figures, name)) for name in ("fuel_flow_kg_s", *INDICES)),
            flown.soot(mode),
            flown.particles(mode),
        ]
        for mode, figures in _modes(flown.engine).items()
    ]
    indices = [Cell(name, note="g/kg") for name in INDICES.values()]
    header = [
        "Mode",
        Cell("Fuel flow", note="kg/s"),
        *indices,
        Cell("Soot", note="mg/kg"),
        Cell("Particles", note="per kg"),
    ]
    return Table("Figures as runs use them", header, rows, notes=[flown.note] if flown.note else [])
