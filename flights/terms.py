"""The words that logs, the register and the method share."""

import datetime as dt
import re

JET, BUSINESS_JET, TURBOPROP, PISTON = "jet", "business_jet", "turboprop", "piston"
HELICOPTER, UNPOWERED = "helicopter", "unpowered"
CLASSES = {
    JET: "Jet",
    BUSINESS_JET: "Business jet",
    TURBOPROP: "Turboprop",
    PISTON: "Piston",
    HELICOPTER: "Helicopter",
    UNPOWERED: "Unpowered or electric",
}

DEPARTURE, ARRIVAL, CIRCUIT, LTO, FLIGHT = "departure", "arrival", "circuit", "lto", "flight"
MOVEMENTS = {
    DEPARTURE: "Departure",
    ARRIVAL: "Arrival",
    CIRCUIT: "Circuit",
    LTO: "LTO cycle",
    FLIGHT: "Whole flight",
}

CIVIL, MILITARY = "civil", "military"
DOMESTIC, INTERNATIONAL = "domestic", "international"

# The parts of an LTO cycle, in the order flown.
LTO_MODES = ("taxi_out", "takeoff", "climbout", "approach", "taxi_in")

UNKNOWN_TYPE = "ZZZZ"
UNKNOWN_PLACES = ("ZZZZ", "LSZZ")
EARLIEST_DAY = dt.date(1950, 1, 1)


def registration_key(text: str) -> str:
    """HB-KOF, HBKOF and hb kof are one aircraft."""
    return re.sub(r"[\s\-\u2010-\u2015]", "", text.upper())
