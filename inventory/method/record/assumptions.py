"""Which assumed values a figure rests on, as bits that can be joined."""

import enum


class Assumed(enum.IntFlag):
    ENGINE = 1
    TIMES = 2
    ROUTE = 4
    SPEED = 8
    SO2 = 16
    SOOT = 32
    INFERRED = 64
    IMPLAUSIBLE = 128
    PROFILE = 256
    WIND = 512
    PAYLOAD = 1024
    WINGLETS = 2048
    WEAR = 4096
    DURATION = 8192
    FILLED = 16384
    PARTICLES = 2**15
    OPERATIONS = 2**16
    STARTS = 2**17
    APU = 2**18
    EQUIPMENT = 2**19
    DUST = 2**20


MEANINGS = {
    Assumed.ENGINE: "the engines, or their number, where neither the log nor the register tells",
    Assumed.TIMES: "the times in mode of a class that has no published cycle",
    Assumed.ROUTE: "the distance or time of a stage to an unknown place, or of an untimed local flight",
    Assumed.SPEED: "the speed of the type or class, where it turns a distance into a time or the reverse",
    Assumed.SO2: "the sulphur in the fuel",
    Assumed.SOOT: "the soot index of a turbine that has none",
    Assumed.INFERRED: "the type of an unknown airliner, taken from similar flights",
    Assumed.IMPLAUSIBLE: "what flew, where the aircraft or engine that is named does not fit the flight",
    Assumed.PROFILE: "the speed, the flight level and the load of a jet's standard flight",
    Assumed.WIND: "the usual wind of the route and the month, where no logged time tells the real one",
    Assumed.PAYLOAD: "the load and the empty mass of a freighter",
    Assumed.WINGLETS: "that the aircraft has winglets, and what they save",
    Assumed.WEAR: "the wear of the engines, which is added to FEAT's fuel",
    Assumed.DURATION: "the flight time, where the logged one does not fit the distance",
    Assumed.FILLED: "the flights of a missing month, which are copied from other months",
    Assumed.PARTICLES: "the particle number of an engine on which it was not measured",
    Assumed.OPERATIONS: "the thrust, the climb times and the taxi of the operational cycle",
    Assumed.STARTS: "the HC of a turboprop's start",
    Assumed.APU: "the group of each APU, and its time with ground power",
    Assumed.EQUIPMENT: "the size class of each aircraft for ground equipment, and that all its dust is fine",
    Assumed.DUST: "the sizes of the dust from tyres and brakes",
}
OF_REPORTS = {
    "uncertainty": "the sizes of some errors, which no publication gives",
    "factors": "the authority's own factors per TJ",
    "series": "the shares of fuel and the implied factors of other years",
    "path": "where along its route, and at which height, a flight burns its fuel",
    "bromide": "that bromide equals lead in mass",
}


def in_words(bits: int) -> str:
    return " ".join(str(flag.name).lower() for flag in Assumed(bits))


def explained(words: str) -> list[str]:
    named = words.upper().split()
    found = [f"{in_words(flag)}: {meaning}" for flag, meaning in MEANINGS.items() if flag.name in named]
    return found + [f"{word}: {meaning}" for word, meaning in OF_REPORTS.items() if word.upper() in named]
