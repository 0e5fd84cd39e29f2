"""The method's named sets of choices. Their values are stored in records and shown in reports."""

from flights import terms

SCOPES = (terms.DOMESTIC, terms.INTERNATIONAL, terms.MILITARY)

# The phases of a flight, and its modes.
LTO = "lto"
CRUISE = "cruise"
MODES = (*terms.LTO_MODES, CRUISE)
MODES_AT_ORIGIN = ("taxi_out", "takeoff", "climbout")
MODES_AT_DESTINATION = ("approach", "taxi_in")
AIRBORNE_MODES = ("takeoff", "climbout", "approach")
# The row of a data sheet for each mode.
SHEET_MODES = {
    "taxi_out": "taxi",
    "takeoff": "takeoff",
    "climbout": "climbout",
    "approach": "approach",
    "taxi_in": "taxi",
    CRUISE: "cruise_lean",
}

# The standard cycles that are not named after a class of aircraft.
PISTON_CIRCUIT = "piston_circuit"
PISTON_FULL = "piston_full"
HELICOPTER_PISTON = "helicopter_piston"

# What the choice of an engine is based on.
LOGGED = "logged"
REGISTER = "register"
TYPE = "type"
SIMILAR = "similar"
CLASS = "class"
ACCEPTED = "accepted"
ACCEPTED_FOR_CLASS = "accepted_class"
UNPOWERED = "unpowered"
BASES = {
    LOGGED: "The engine named in the log",
    REGISTER: "The engine in the register",
    TYPE: "The type's default engine",
    SIMILAR: "A stand-in for an engine with no figures",
    CLASS: "An assumed engine: that of similar flights, or of the class",
    ACCEPTED: "An accepted suggestion, where the type was known",
    ACCEPTED_FOR_CLASS: "An accepted suggestion, in place of an assumed engine",
    UNPOWERED: "Unpowered or electric",
}
# An accepted suggestion is still a guess. It is as uncertain as the basis whose place it takes.
ACCEPTED_FOR = {TYPE: ACCEPTED, CLASS: ACCEPTED_FOR_CLASS}
ASSUMED_BASES = (CLASS, ACCEPTED, ACCEPTED_FOR_CLASS)

# What a cruise is based on.
MODELLED = "modelled"
ASSUMED = "assumed"
NONE = "none"
CRUISE_BASES = {
    MODELLED: "The aircraft's own model",
    SIMILAR: "A stand-in's model",
    ASSUMED: "An assumed distance or time",
    NONE: "No cruise",
}

# The models of the cruise.
BY_TIME = "time"
TABLE = "table"
FEAT = "feat"
HOURLY = "hourly"
CRUISE_MODELS = {
    NONE: "no cruise",
    BY_TIME: "cruise time at the engine's cruise figures",
    TABLE: "the Poll-Schumann model",
    FEAT: "the FEAT model, less the default LTO",
    HOURLY: "hourly burn, less the default LTO",
}

# What emits at an airport.
ENGINES = "engines"
ENGINE_START = "engine_start"
APU = "apu"
GROUND_EQUIPMENT = "ground_equipment"
WEAR = "wear"
EMITTERS = {
    ENGINES: "Main engines",
    ENGINE_START: "Engine starts",
    APU: "APU",
    GROUND_EQUIPMENT: "Ground equipment",
    WEAR: "Tyres and brakes",
}

# What a data issue is about.
REGISTRATION = "registration"
AIRCRAFT_TYPE = "type"
ENGINE = "engine"
AIRPORT = "airport"

# The causes of a data issue.
UNKNOWN = "unknown"
GUESSED = "guessed"
NO_ENGINE = "no_engine"
NO_FIGURES = "no_figures"
IMPLAUSIBLE = "implausible"
