"""The words that logs, the register and the method share."""

import datetime as dt
import re

JET = "jet"
BUSINESS_JET = "business_jet"
TURBOPROP = "turboprop"
PISTON = "piston"
HELICOPTER = "helicopter"
UNPOWERED = "unpowered"
CLASSES = {
    JET: "Jet",
    BUSINESS_JET: "Business jet",
    TURBOPROP: "Turboprop",
    PISTON: "Piston",
    HELICOPTER: "Helicopter",
    UNPOWERED: "Unpowered or electric",
}
# What a log or a register may tell of an aircraft, short of its type.
AIRLINER = "airliner"
MOTOR_GLIDER = "motor_glider"
CATEGORIES = CLASSES | {AIRLINER: "Airliner", MOTOR_GLIDER: "Motor glider"}

DEPARTURE = "departure"
ARRIVAL = "arrival"
CIRCUIT = "circuit"
LTO = "lto"
FLIGHT = "flight"
MOVEMENTS = {
    DEPARTURE: "Departure",
    ARRIVAL: "Arrival",
    CIRCUIT: "Circuit",
    LTO: "LTO cycle",
    FLIGHT: "Whole flight",
}

CIVIL = "civil"
MILITARY = "military"
YES = "yes"
NO = "no"
DOMESTIC = "domestic"
INTERNATIONAL = "international"

# The parts of an LTO cycle, in the order flown.
LTO_MODES = ("taxi_out", "takeoff", "climbout", "approach", "taxi_in")

UNKNOWN_TYPE = "ZZZZ"
UNKNOWN_PLACES = ("ZZZZ", "LSZZ", "AFIL")
PLACE_LENGTH = 40
EARLIEST_DAY = dt.date(1950, 1, 1)


def registration_key(text: str) -> str:
    """HB-KOF, HBKOF and hb kof are one aircraft."""
    return re.sub(r"[\s\-\u2010-\u2015]", "", text.upper())


def type_key(text: str) -> str:
    """A type's code or name without case and punctuation."""
    return re.sub(r"[\W_]+", "", text.upper())
