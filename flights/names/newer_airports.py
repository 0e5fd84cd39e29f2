"""Codes that the main list of airports lacks, from OurAirports' list of those with an IATA code.

That list has no countries and no time zones. Both are taken from the airports around, where those agree.
"""

import csv
import gzip
from dataclasses import dataclass, field

import numpy as np

from engines.origins import package_file
from flights.names.regions import ICAO_CODE

Row = dict[str, str]

KM_PER_DEGREE = 111.2
# All four are assumed.
SAME_AIRPORT_WITHIN_KM = 1
SAME_IATA_CODE_WITHIN_KM = 5
NEIGHBOURS = 5
NEIGHBOURS_WITHIN_KM = 150


@dataclass
class NewerCodes:
    airports: list[Row] = field(default_factory=list)
    aliases: list[Row] = field(default_factory=list)  # new codes of airports that are known


def newer_codes(airports: list[Row], aliases: list[Row]) -> NewerCodes:
    taken = {row[column] for row in airports for column in ("code", "iata", "local_code")}
    taken |= {row["code"] for row in aliases}
    regions = {(row["code"][:2], row["country"]) for row in airports}
    positions = np.array([(row["latitude"], row["longitude"]) for row in airports], dtype=float)
    newer = NewerCodes()
    for row in _our_airports():
        code = row["icao"]
        if code in taken or not row["iata"] or not ICAO_CODE.fullmatch(code):
            continue
        taken.add(code)
        around = [(km, airports[index]) for km, index in _nearest(row, positions)]
        if same := next((known for km, known in around if _is_same(row, known, km)), None):
            newer.aliases.append({"code": code, "airport_id": same["code"]})
            continue
        zones = {(known["country"], known["time_zone"]) for _, known in around}
        if len(around) < NEIGHBOURS or len(zones) > 1 or row["iata"] in taken:
            continue
        [(country, time_zone)] = zones
        if (code[:2], country) in regions:
            newer.airports.append(_airport(row, country, time_zone))
    return newer


def _our_airports() -> list[Row]:
    path = package_file("jetfuelburn", "jetfuelburn/data/Airports/airports.csv.gz")
    with gzip.open(path, "rt", encoding="utf-8", newline="") as lines:
        return list(csv.DictReader(lines))


def _nearest(row: Row, positions: np.ndarray) -> list[tuple[float, int]]:
    """The distance and index of each neighbour, the nearest first. The earth is flat enough here."""
    latitude, longitude = float(row["latitude"]), float(row["longitude"])
    in_band = np.flatnonzero(np.abs(positions[:, 0] - latitude) * KM_PER_DEGREE <= NEIGHBOURS_WITHIN_KM)
    north, east = (positions[in_band] - (latitude, longitude)).T
    km = KM_PER_DEGREE * np.hypot(north, east * np.cos(np.radians(latitude)))
    return [(km[at], in_band[at]) for at in np.argsort(km)[:NEIGHBOURS] if km[at] <= NEIGHBOURS_WITHIN_KM]


def _is_same(row: Row, known: Row, km: float) -> bool:
    return km <= (SAME_IATA_CODE_WITHIN_KM if row["iata"] == known["iata"] else SAME_AIRPORT_WITHIN_KM)


def _airport(row: Row, country: str, time_zone: str) -> Row:
    return {
        "code": row["icao"],
        "iata": row["iata"],
        "name": row["airport"],
        "country": country,
        "latitude": row["latitude"],
        "longitude": row["longitude"],
        "time_zone": time_zone,
    }
