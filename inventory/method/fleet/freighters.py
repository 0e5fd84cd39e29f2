"""Whether an aircraft is a freighter: by the log, by the register, or by the name of its variant."""

import re

from inventory.method.record.aircraft import AircraftEvidence, Registered

# Such as 767-300F, 747-400BCF, 777F and A321P2F. An F after other digits may be a customer's code.
_VARIANT = re.compile(
    r"(00|747-?8|777|MD-?1[01]|DC-?10(-[13]0)?)(ER|LR|R)?[ (-]*(F|SF|BCF|BDSF|PCF|PF)\b|P2F|FREIGHTER",
    re.IGNORECASE,
)
_IATA_CODES = {
    *("31X", "31Y", "33X", "ABX", "ABY", "D1F", "M1F"),
    *("72F", "73F", "73P", "73X", "73Y", "74F", "74N", "74X", "74Y"),
    *("75F", "76F", "76X", "76Y", "77F", "77X"),
}


def freighter_because(evidence: AircraftEvidence, entry: Registered) -> str:
    """A sentence, or nothing if the aircraft is not known to be a freighter."""
    for source, is_freighter in (("log", evidence.freighter), ("register", entry.freighter)):
        if is_freighter is not None:
            return f"The {source} says that it is a freighter." if is_freighter else ""
    for name in (evidence.aircraft_type, entry.aircraft_type, entry.model):
        if name in _IATA_CODES or _VARIANT.search(name):
            return f"The name {name} is that of a freighter."
    return ""
