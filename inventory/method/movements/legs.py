"""Decides what each logged row counts for, so that a flight counts once however many logs hold it."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from flights import terms
from flights.coverage import Span
from inventory.method.arrays import Flags, Floats, Integers, find_span, numbered
from inventory.method.record.run_record import Place

EARTH_RADIUS_KM = 6371.0088
SCOPES = (terms.DOMESTIC, terms.INTERNATIONAL, terms.MILITARY)


def great_circle_km(latitude: Floats, longitude: Floats, to_latitude: Floats, to_longitude: Floats) -> Floats:
    """The haversine formula, from degrees."""
    start, end, east = np.radians(latitude), np.radians(to_latitude), np.radians(to_longitude - longitude)
    haversine = np.sin((end - start) / 2) ** 2 + np.cos(start) * np.cos(end) * np.sin(east / 2) ** 2
    return 2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.minimum(haversine, 1)))


def count(movements: pd.DataFrame, spans: list[Span], places: dict[str, Place]) -> pd.DataFrame:
    """The legs that count: the movements' columns, and what each leg counts for.

    `is_stage` puts a whole LTO and its cruise into the national inventory. `departs` and `arrives`
    put half an LTO into the inventory of `origin` or `destination`. A circuit is all three.
    `distance_km` is NaN where one end is unknown.
    """
    span_of_row = _spans_in_force(movements, spans)
    rows = np.flatnonzero(span_of_row >= 0)
    landings_of_cycles = rows[(movements["movement"] == terms.LTO).to_numpy()[rows]]
    taken = np.concatenate([rows, landings_of_cycles])
    legs = movements.take(taken).reset_index(drop=True)
    kind = legs["movement"]
    landing = (kind == terms.ARRIVAL).to_numpy() | (np.arange(len(legs)) >= len(rows))
    circuit = (kind == terms.CIRCUIT).to_numpy()
    listed = np.array([span.whole_flights for span in spans], dtype=bool)[span_of_row[taken]]

    airports = sorted(set(places.values()), key=lambda place: place.code)
    numbers = {place.code: number for number, place in enumerate(airports)}

    def number(code: str) -> int:
        return numbers[places[code].code]

    def spoken_for(airport: Integers, speaks: Callable[[Span], bool]) -> Flags:
        days = [(number(span.airport), span.first_day, span.last_day) for span in spans if speaks(span)]
        return find_span(airport, legs["date"], days) >= 0

    here = numbered(legs["airport"], number)
    there = np.where(circuit, here, numbered(legs["other_airport"], number))
    origin, destination = np.where(landing, there, here), np.where(landing, here, there)
    home = np.array([place.home for place in airports])

    own_departures = spoken_for(origin, lambda span: span.has_departures and not span.whole_flights)
    own_arrivals = spoken_for(destination, lambda span: span.has_arrivals and not span.whole_flights)
    departs = home[origin] & ~landing & ~(listed & own_departures)
    arrives = home[destination] & np.where(circuit, departs, landing | (listed & ~own_arrivals))
    unlogged = ~own_departures & ~spoken_for(origin, lambda span: span.whole_flights)
    is_stage = departs | (landing & arrives & home[origin] & unlogged)

    latitude, longitude = np.array([(place.latitude, place.longitude) for place in airports], dtype=float).T
    distance_km = great_circle_km(
        latitude[origin], longitude[origin], latitude[destination], longitude[destination]
    )
    logged_abroad = (legs["scope"] == terms.INTERNATIONAL).to_numpy()
    placed = home | ~np.isnan(latitude)
    abroad = np.where(
        placed[origin] & placed[destination], ~(home[origin] & home[destination]), logged_abroad
    )
    scope = np.where((legs["service"] == terms.MILITARY).to_numpy(), 2, abroad)
    legs = legs.assign(
        origin=pd.Categorical.from_codes(origin, list(numbers)),
        destination=pd.Categorical.from_codes(destination, list(numbers)),
        distance_km=distance_km,
        scope=pd.Categorical.from_codes(scope, SCOPES),
        is_circuit=circuit,
        is_stage=is_stage,
        departs=departs,
        arrives=arrives,
    )
    return legs[is_stage | arrives].reset_index(drop=True)


def _spans_in_force(movements: pd.DataFrame, spans: list[Span]) -> Integers:
    """Rows of days that a later log has replaced are kept, but have no span."""
    airports = {code: number for number, code in enumerate({span.airport for span in spans}, start=1)}
    width = len(airports) + 1
    keys = movements["log_id"].to_numpy() * width + numbered(
        movements["airport"], lambda c: airports.get(c, 0)
    )
    days = [(span.log_id * width + airports[span.airport], span.first_day, span.last_day) for span in spans]
    return find_span(keys, movements["date"], days)
