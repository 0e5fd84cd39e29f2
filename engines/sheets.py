"""A data sheet as plain values, for code that knows no database."""

from dataclasses import dataclass, field, replace

JET, TURBOPROP, PISTON = "jet", "turboprop", "piston"
TURBOSHAFT, HELICOPTER_PISTON = "turboshaft", "helicopter_piston"
KINDS = {
    JET: "Jet",
    TURBOPROP: "Turboprop",
    PISTON: "Piston",
    TURBOSHAFT: "Helicopter turboshaft",
    HELICOPTER_PISTON: "Helicopter piston",
}
ELECTRIC = "electric"  # a kind of engine that needs no data sheet
HELICOPTER_KINDS = (TURBOSHAFT, HELICOPTER_PISTON)
PISTON_KINDS = (PISTON, HELICOPTER_PISTON)

JET_FUEL, NO_FUEL = "jet", "none"
FUELS = (JET_FUEL, "avgas_100ll", "avgas_ul", "mogas")

COMBUSTIONS = {
    "carburettor": "Four-stroke, carburettor",
    "injected": "Four-stroke, injected",
    "turbocharged": "Four-stroke, turbocharged",
    "two_stroke": "Two-stroke",
    "diesel": "Diesel",
}
COOLINGS = {"air": "Air", "liquid": "Liquid"}

MODES = {
    "takeoff": "Take-off",
    "climbout": "Climb-out",
    "approach": "Approach",
    "taxi": "Taxi (idle)",
    "cruise_lean": "Cruise, lean",
    "cruise_rich": "Cruise, rich",
}
CERTIFIED_MODES = ("takeoff", "climbout", "approach", "taxi")
THRUST = dict(zip(CERTIFIED_MODES, (1.0, 0.85, 0.3, 0.07), strict=True))  # as a share of the rated one
OF_PARTICLES = ("soot_mg_kg", "particles_per_kg")  # the figures that a sheet may lack
MEASURED_SOOT = "measured nvPM"


@dataclass(frozen=True)
class Figures:
    """One engine in one mode. Without a soot index or a particle number, an assumed one applies."""

    fuel_flow_kg_s: float
    hc_g_kg: float
    co_g_kg: float
    nox_g_kg: float
    soot_mg_kg: float | None = None
    particles_per_kg: float | None = None
    estimated: bool = False


@dataclass(frozen=True)
class Sheet:
    """With no modes, a helicopter engine goes by formula and any other takes a stand-in."""

    uid: str
    name: str
    kind: str
    fuel: str = JET_FUEL
    manufacturer: str = ""
    other_names: str = ""
    rated_thrust_kn: float | None = None
    rated_power_hp: float | None = None
    combustion: str = ""
    cooling: str = ""
    design_year: int | None = None
    combustor: str = ""
    superseded_by: str = ""
    soot_source: str = ""
    source: str = ""
    modes: dict[str, Figures] = field(default_factory=dict)
    version: int = 1
    nox_as_no2: bool = True
    # Where the highest index lies between approach and climb-out.
    peak_soot_mg_kg: float | None = None
    peak_particles_per_kg: float | None = None

    @property
    def rating(self) -> float:
        """Thrust in kN for a jet, else power in hp."""
        return (self.rated_thrust_kn if self.kind == JET else self.rated_power_hp) or 0.0

    @property
    def is_measured(self) -> bool:
        return all(mode in self.modes for mode in CERTIFIED_MODES)


def without_particles(modes: dict[str, Figures]) -> dict[str, Figures]:
    return {mode: replace(each, soot_mg_kg=None, particles_per_kg=None) for mode, each in modes.items()}


def can_burn(engine_fuel: str, fuel: str) -> bool:
    """Gasoline grades may replace one another, but never jet fuel, nor the reverse."""
    return (engine_fuel == JET_FUEL) == (fuel == JET_FUEL)


def fact_faults(sheet: Sheet) -> dict[str, str]:
    """What is wrong with a sheet's facts, by field."""
    faults = {}
    if not sheet.rating:
        rating = "rated_thrust_kn" if sheet.kind == JET else "rated_power_hp"
        faults[rating] = f"a {KINDS[sheet.kind].lower()} engine needs this rating"
    if sheet.kind not in PISTON_KINDS and sheet.fuel != JET_FUEL:
        faults["fuel"] = "a turbine burns jet fuel"
    elif sheet.kind in PISTON_KINDS and (sheet.combustion == "diesel") != (sheet.fuel == JET_FUEL):
        faults["fuel"] = "a piston engine burns jet fuel if, and only if, its combustion is diesel"
    return faults


def mode_fault(kind: str, modes: dict[str, Figures]) -> str:
    """Why these modes do not make a usable sheet, if they do not."""
    if not modes:
        return ""
    needed = (*CERTIFIED_MODES, "cruise_lean") if kind in HELICOPTER_KINDS else CERTIFIED_MODES
    if missing := [mode for mode in needed if mode not in modes]:
        return f"the sheet lacks the mode {', '.join(missing)}"
    flows = [modes[mode].fuel_flow_kg_s for mode in CERTIFIED_MODES]
    if kind == JET and flows != sorted(set(flows), reverse=True):
        return "a jet's fuel flow must fall from take-off through climb-out and approach to taxi"
    return ""
