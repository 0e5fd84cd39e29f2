"""The figures of a run's own year, and what its reports need beside the modelled masses."""

from dataclasses import dataclass, field

from flights import terms
from inventory.method.record.aircraft import Aircraft
from inventory.method.record.apron import ApuClass, Practice, Turnaround

JET = "jet"
GASOLINE = "gasoline"
AVGAS = "avgas"
# What a figure of sales can be for, and the fuels that it covers.
SOLD_AS = {
    JET: (JET,),
    GASOLINE: ("avgas_100ll", "avgas_ul", "mogas"),
    AVGAS: ("avgas_100ll", "avgas_ul"),
    "avgas_100ll": ("avgas_100ll",),
    "avgas_ul": ("avgas_ul",),
    "mogas": ("mogas",),
}

# Which flights take the gap between the modelled fuel and the fuel sold.
INTERNATIONAL = "international"
INTERNATIONAL_CRUISE = "international_cruise"
CRUISE = "cruise"
PRO_RATA = "pro_rata"
GAP_TO = {
    INTERNATIONAL_CRUISE: "International cruise",
    INTERNATIONAL: "International flights",
    CRUISE: "Cruise",
    PRO_RATA: "All civil flights, pro rata",
}


@dataclass(frozen=True)
class Sale:
    fuel: str
    amount: float
    unit: str
    biogenic_share: float = 0  # of the mass
    gap_to: str = ""  # empty for the fuel's default


def blend_percent_of(sales: list[Sale]) -> float:
    return next((100 * sale.biogenic_share for sale in sales if sale.fuel == JET), 0)


@dataclass(frozen=True)
class Derivation:
    """The factors of the derived substances. `models.ReportingFactors` describes each."""

    ch4_lto_percent: float = 10
    ch4_cruise_percent: float = 0
    n2o_kg_tj: float = 2
    sulphate_mg_kg: float | None = 49  # None follows the sulphur
    organics_takeoff_mg_g: float = 115
    organics_climbout_mg_g: float = 76
    organics_approach_mg_g: float = 56.25
    organics_taxi_mg_g: float = 6.17
    piston_nox_factor: float = 1
    gwp_ch4: float = 28
    gwp_n2o: float = 265
    corsia_jet_kg_kg: float = 3.16
    corsia_gasoline_kg_kg: float = 3.10
    nmvoc_per_hc: float = 1


@dataclass(frozen=True)
class OwnFactor:
    """The authority's own factor for a column of Annex I."""

    column: str
    fuel: str  # jet or gasoline
    phase: str
    g_tj: float


@dataclass(frozen=True)
class Apu:
    """What an airliner's auxiliary power unit burns and emits for one LTO."""

    name: str
    from_mtom_kg: float
    minutes: float
    fuel_kg: float
    nox_g: float
    hc_g: float
    co_g: float
    pm_g: float


def apu_of(aircraft: Aircraft, apus: list[Apu]) -> Apu | None:
    """Only a jet airliner is taken to run one (ICAO Doc 9889's simple approach)."""
    fitting = [apu for apu in apus if apu.from_mtom_kg <= (aircraft.mtom_kg or 0)]
    if aircraft.aircraft_class != terms.JET or not fitting:
        return None
    return max(fitting, key=lambda apu: apu.from_mtom_kg)


@dataclass(frozen=True)
class Spread:
    """Half of a 95% interval."""

    source: str
    substance: str
    percent: float
    assumed: bool


@dataclass(frozen=True)
class Reporting:
    country: str = ""
    sales: list[Sale] = field(default_factory=list)
    derivation: Derivation = Derivation()
    notation_keys: dict[str, str] = field(default_factory=dict)
    apus: list[Apu] = field(default_factory=list)
    spreads: list[Spread] = field(default_factory=list)
    own_factors: list[OwnFactor] = field(default_factory=list)
    blend_percent: float = 0  # of the civil jet fuel
    practices: dict[str, Practice] = field(default_factory=dict)  # by airport
    apu_classes: list[ApuClass] = field(default_factory=list)
    turnarounds: list[Turnaround] = field(default_factory=list)
