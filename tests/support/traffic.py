"""Invented traffic that could really have flown, the logs that would hold it, and its true totals."""

from collections import Counter
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

DAILY = ("LSZB", "LSGG", "LSZH")
SPARSE = ("LSZG", "LSGS")
HOME = DAILY + SPARSE
ABROAD = ("EDNY", "LFLY", "EGMD")
ZONES = dict.fromkeys(HOME + ABROAD, "Europe/Zurich") | {"EGMD": "Europe/London"}
# Each has the end of a month. The first has the end of a year too, and the others a change of clocks.
SEASONS = (("2023-12-20", "2024-01-12"), ("2024-03-20", "2024-04-12"), ("2024-10-20", "2024-11-12"))
LAYOUTS = ("movements", "flights")


def fly(seed, season=None):
    """One row a flight. Each aircraft flies out and back, or circuits, and is in one place at a time."""
    random = np.random.default_rng(seed)
    days = pd.date_range(*(season or SEASONS[seed % len(SEASONS)]))
    flights = []
    for number, base in enumerate(DAILY * 3 + SPARSE):
        mark = f"HB-C{chr(65 + number)}X"
        is_night_owl = number < len(DAILY)
        for day in days:
            if base in SPARSE and random.random() > 0.2:
                continue
            minute = random.integers(21 * 60, 24 * 60) if is_night_owl else random.integers(6 * 60, 16 * 60)
            start = (day + pd.Timedelta(minutes=minute)).tz_localize(ZONES[base]).tz_convert("UTC")
            may_circle = number >= 2 * len(DAILY)
            flights += [each | {"registration": mark} for each in _outing(random, base, start, may_circle)]
    return pd.DataFrame(flights).sort_values("takeoff", ignore_index=True)


def _outing(random, base, start, may_circle):
    def flight(origin, destination, takeoff, landings=1, is_circuit=False):
        minutes = random.integers(130, 170) if "EGMD" in (origin, destination) else random.integers(30, 65)
        return {
            "origin": origin,
            "destination": destination,
            "takeoff": takeoff,
            "landing": takeoff + pd.Timedelta(minutes=minutes),
            "landings": landings,
            "is_circuit": is_circuit,
        }

    if may_circle and random.random() < 0.4:
        return [flight(base, base, start, random.integers(1, 6), is_circuit=random.random() < 0.5)]
    places = [place for place in HOME + ABROAD if place != base]
    weights = np.array([6 if place in DAILY else 1 if place in SPARSE else 2 for place in places])
    there = str(random.choice(places, p=weights / weights.sum()))
    out = flight(base, there, start, random.integers(2, 5) if there in HOME and random.random() < 0.1 else 1)
    return [out, flight(there, base, out["landing"] + pd.Timedelta(minutes=random.integers(10, 45)))]


@dataclass(frozen=True)
class Style:
    """How a sender writes its log."""

    layout: str = "movements"
    utc: bool = False
    times: bool = True
    registrations: bool = True


@dataclass(frozen=True)
class Sheet:
    """One file. An empty `airport` is a national list."""

    airport: str
    style: Style
    rows: pd.DataFrame

    @property
    def text(self):
        return self.rows.drop(columns=["flight", "direction"]).to_csv(index=False)

    @property
    def flags(self):
        return ["--airport", self.airport] * bool(self.airport) + ["--utc"] * self.style.utc

    def cut(self, by):
        keys = {"month": self.rows["date"].str[:7], "direction": self.rows["direction"]}[by]
        return [replace(self, rows=rows) for _, rows in self.rows.groupby(keys)]

    def with_date(self, position, date):
        rows = self.rows.copy()
        rows.iloc[position, rows.columns.get_loc("date")] = date
        return replace(self, rows=rows)


def sheet_of(flights, airport, style):
    """An airport's own log, or with no airport the national list."""
    if airport and style.layout == "movements":
        leaving = flights[flights["origin"] == airport]
        landing = flights[(flights["destination"] == airport) & ~flights["is_circuit"]]
        rows = pd.concat(
            [
                _rows(leaving, "takeoff", "origin", style).assign(
                    direction="out",
                    movement=np.where(leaving["is_circuit"], "circuit", "departure"),
                    other_airport=leaving["destination"].mask(leaving["is_circuit"], ""),
                ),
                _rows(landing, "landing", "destination", style).assign(
                    direction="in", movement="arrival", other_airport=landing["origin"]
                ),
            ]
        )
    else:
        if airport:
            flights = flights[(flights["origin"] == airport) | (flights["destination"] == airport)]
        rows = _rows(flights, "takeoff", "origin", style).assign(
            direction=np.where(flights["origin"] == airport, "out", "in"),  # a national list is all "in"
            origin=flights["origin"],
            destination=flights["destination"],
        )
    rows = rows.sort_values(["date", "time"], ignore_index=True)
    left_out = ["time"] * (not style.times) + ["registration"] * (not style.registrations)
    return Sheet(airport, style, rows.drop(columns=left_out))


def _rows(flights, when, where, style):
    moments = [
        moment if style.utc else moment.tz_convert(ZONES[place])
        for moment, place in zip(flights[when], flights[where], strict=True)
    ]
    return flights[["registration", "landings"]].assign(
        flight=flights.index,
        date=[f"{moment:%Y-%m-%d}" for moment in moments],
        time=[f"{moment:%H:%M}" for moment in moments],
        aircraft_type="C172",
    )


def true_totals(flights, styles):
    """Of what these senders have seen. `styles` is by airport, and the empty code is the national list.

    Further landings are circuits. A list has no word for circuits, so their first is a local flight there.
    """
    known = set(HOME if "" in styles else styles)
    totals = Counter()
    for flight in flights.itertuples():
        if not {flight.origin, flight.destination} & known:
            continue
        totals["stages"] += flight.landings * (flight.origin in HOME)
        totals["circuits"] += flight.landings - 1
        if flight.is_circuit and flight.origin in styles and styles[flight.origin].layout == "movements":
            totals["circuits"] += 1
            continue
        totals[flight.origin, "departures"] += flight.origin in known
        totals[flight.destination, "arrivals"] += flight.destination in known
    return +totals


def senders(seed, **style):
    """Some of the airports, and for every other seed a national list, each with a style of its own."""
    random = np.random.default_rng([seed, 1])
    airports = [DAILY[0], *(code for code in HOME[1:] if random.random() < 0.7), *[""] * (seed % 2)]
    return {
        code: replace(Style(str(random.choice(LAYOUTS)), utc=bool(random.random() < 0.3)), **style)
        for code in random.permutation(airports).tolist()
    }
