"""The columns of the method's frames, each with its type, its unit and its meaning.

The frame of movements, with which the method starts, is declared in `flights.columns`.
"""

from collections.abc import Container
from dataclasses import dataclass

from flights import terms
from tabular.columns import Column, names_of

KG_PER_KG = {"kg/kg": 1.0, "g/kg": 1e-3, "mg/kg": 1e-6, "1/kg": 1.0}


@dataclass(frozen=True)
class Quantity:
    """A mass, or the number of particles, that the method computes as fuel times an emission index.

    `index` is a field of the engine's `Figures` if the mass `depends_on_engine`, and else of `FuelYear`.
    `on_curve` is the field of `Curve` that holds the mass of a jet's cruise.
    """

    name: str
    label: str
    index: str = ""
    index_unit: str = "kg/kg"
    depends_on_engine: bool = False
    on_curve: str = ""

    @property
    def kg_per_index_unit(self) -> float:
        return KG_PER_KG[self.index_unit]


FUEL_KG = "fuel_kg"
MASSES = (
    Quantity(FUEL_KG, "Fuel"),
    Quantity("co2_kg", "CO2", "co2_kg_kg"),  # of complete combustion (FOCA 2007, 2.2.3 c)
    Quantity("h2o_kg", "H2O", "h2o_kg_kg"),
    Quantity("so2_kg", "SO2", "so2_g_kg", "g/kg"),
    Quantity("nox_kg", "NOx", "nox_g_kg", "g/kg", depends_on_engine=True, on_curve="nox_g"),
    Quantity("co_kg", "CO", "co_g_kg", "g/kg", depends_on_engine=True, on_curve="co_g"),
    Quantity("hc_kg", "HC", "hc_g_kg", "g/kg", depends_on_engine=True, on_curve="hc_g"),
    Quantity("soot_kg", "Soot", "soot_mg_kg", "mg/kg", depends_on_engine=True, on_curve="soot_mg"),
    Quantity("lead_kg", "Lead", "lead_g_kg", "g/kg"),
)
PARTICLES = "particles"  # the non-volatile ones; the code carries their number along with the masses
COMPUTED = (
    *MASSES,
    Quantity(PARTICLES, "Particles", "particles_per_kg", "1/kg", depends_on_engine=True, on_curve=PARTICLES),
)
MASS_NAMES = tuple(quantity.name for quantity in MASSES)
QUANTITIES = tuple(quantity.name for quantity in COMPUTED)


def estimated_in(columns: Container[str]) -> list[str]:
    """The quantities that a frame has. A run lacks those that were added after it was made.

    Such a column is absent, and not NaN, because pandas would sum NaN to zero.
    """
    return [name for name in QUANTITIES if name in columns]


# A leg is a movement that counts. It has the movement's `id` and columns, and these.
LEGS = (
    Column("origin", "category", "The airport of the take-off; ZZZZ if it is not known"),
    Column("destination", "category", "The airport of the landing; ZZZZ if it is not known"),
    Column("distance_km", "float64", "The great circle; NaN if one end has no position", "km"),
    Column("scope", "category", "Domestic, international or military"),
    Column(
        "is_abroad_by_code", "bool", "Only the region of an unknown code shows that it crosses the border"
    ),
    Column("is_circuit", "bool", "It is a circuit, which has no cruise"),
    Column("is_stage", "bool", "Its whole LTO and its cruise are in the national inventory"),
    Column("departs", "bool", "Its taxi-out, take-off and climb-out are in the inventory of its origin"),
    Column("arrives", "bool", "Its approach and taxi-in are in the inventory of its destination"),
    Column("evidence", "int64", "An index into the list of `AircraftEvidence` that comes with the legs"),
    Column("aircraft", "int64", "An index into `Record.aircraft`; added by the calculation"),
)

# The keys of summed results. Runs store them under these names.
FLIGHT_KEYS = (
    Column("month", "int64", "From 1 to 12"),
    Column("airport", "str", "The origin of a stage, or the place of a movement"),
    Column("to_state", "str", "The State in which an international stage ends"),
    Column("scope", "str", "Domestic, international or military"),
    Column("movement", "str", "Flight, departure, arrival or circuit"),
    Column("cruise_basis", "str", "What the cruise of a stage is based on"),
    Column("assumed", "int64", "The bits of `Assumed`"),
)
MODE_KEYS = (
    Column("phase", "str", "LTO or cruise"),
    Column("mode", "str", "A mode of the LTO, or cruise"),
)
AIRCRAFT_KEYS = (
    Column("fuel", "str", "The fuel that the aircraft burns"),
    Column("aircraft_class", "str", "One of `terms.CLASSES`"),
    Column("aircraft_type", "str", "The ICAO designator, or the log's own text if that is not known"),
    Column("engine", "str", "The UIDs of the data sheets used, joined by +"),
    Column("basis", "str", "What the choice of the engine is based on"),
)
RESULT_KEYS = (*FLIGHT_KEYS, *MODE_KEYS, *AIRCRAFT_KEYS)
# The values of summed results, beside the quantities.
ACTIVITY = (
    Column("count", "int64", "The flights that passed through the mode"),
    Column("minutes", "float64", "The time that all of them spent in it", "min"),
)
OF_FLIGHTS = names_of(FLIGHT_KEYS)
OF_AIRCRAFT = names_of(AIRCRAFT_KEYS)

# The stored tables of the LTO hold minutes in each mode, and the table of the fleet holds masses a minute.
LTO_MINUTES = tuple(
    Column(mode, "float64", "The time of all these flights; NaN in a mode of the other airport", "min")
    for mode in terms.LTO_MODES
)


def rate_column(mode: str, quantity: str) -> str:
    """The column of the fleet's table with this quantity's kilograms in a minute of this mode."""
    return f"{mode} {quantity}"


# The keys of the table of data issues. Its values are `count` and `fuel_kg`.
DATA_ISSUE_KEYS = (
    Column("kind", "str", "What is in question: a registration, a type, an engine or an airport"),
    Column("name", "str", "Its name, as the log or the register writes it"),
    Column("cause", "str", "Why it is in question"),
    Column("aircraft_type", "str", "The type that was used in its place"),
    Column("engine", "str", "The data sheets that were used in its place"),
    Column("airline", "str", "Of a registration's flights; runs of earlier releases lack it"),
)
