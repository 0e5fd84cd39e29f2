"""Reads a movement log into a checked frame. Nothing is stored here."""

import datetime as dt
import re
from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from engines.models import load_catalogue
from flights import terms
from flights.log_layouts import KNOWN_COLUMNS, Layout, Places, recognise
from flights.models import AircraftType
from flights.models.airports import airport_codes
from flights.spans import Span
from tabular.errors import Refusal, some_of
from tabular.files import File
from tabular.reading import read_table
from tabular.table import Conventions, Table
from tabular.writing import to_csv

# A frame of movements, whether read from a file or from the database.
DTYPES = {
    "log_id": "int64",
    "line": "int64",
    "date": "datetime64[s]",
    "minute_of_day": "float64",
    "airport": "category",
    "movement": "category",
    "other_airport": "category",
    "airline": "category",
    "registration": "category",
    "aircraft_type": "category",
    "aircraft_class": "category",
    "engine": "category",
    "engine_count": "float64",
    "count": "int64",
    "landings": "float64",
    "airborne_min": "float64",
    "taxi_out_min": "float64",
    "taxi_in_min": "float64",
    "taxi_cycle_min": "float64",
    "service": "category",
    "scope": "category",
}
_WHERE_NOT_GIVEN = {"log_id": 0, "count": 1}

Period = tuple[dt.date, dt.date]


@dataclass(frozen=True)
class LogOptions:
    airport: str = ""
    period: Period | None = None
    conventions: Conventions = field(default_factory=Conventions)


@dataclass(frozen=True)
class ReadLog:
    file: File
    table: Table
    layout: Layout
    movements: pd.DataFrame
    period: Period
    cancelled: int
    warnings: list[str]

    @property
    def whole_flights(self) -> bool:
        return bool(self.movements["movement"].iloc[0] == terms.FLIGHT)

    def spans(self) -> list[Span]:
        kinds = self.movements[["airport", "movement"]].drop_duplicates().groupby("airport")["movement"]
        return [
            Span(
                0,
                str(airport),
                *self.period,
                whole_flights=self.whole_flights,
                has_departures=bool(kind.isin([terms.DEPARTURE, terms.LTO, terms.FLIGHT]).any()),
                has_arrivals=bool(kind.isin([terms.ARRIVAL, terms.LTO]).any()),
            )
            for airport, kind in kinds
        ]

    def file_to_keep(self) -> File:
        """A column, title or sheet that was not read may hold people's names, so it is not kept either."""
        if self.table.is_whole_file and not self.table.other_columns(self.layout.columns):
            return self.file
        return File(f"{self.file.name[:240]}.kept.csv", to_csv(self.table.only(self.layout.columns)))


def parse_period(text: str) -> Period:
    """`2024-01-01..2024-03-31`, `2024-01..2024-03`, `2024-06` or `2024`."""
    first, last = text.split("..", 1) if ".." in text else (text, text)
    try:
        if not all(re.fullmatch(r"[12]\d{3}(-\d\d){0,2}", end) for end in (first, last)):
            raise ValueError
        period = pd.Period(first).start_time.date(), pd.Period(last).end_time.date()
    except ValueError:
        raise Refusal(f"{text!r} is not a period. Write it as 2024-01-01..2024-03-31.") from None
    if period[0] > period[1]:
        raise Refusal(f"The period {text} ends before it starts.")
    return period


def read_log(file: File, options: LogOptions) -> ReadLog:
    codes = airport_codes()
    if options.airport and options.airport.upper() not in codes:
        raise Refusal(f"No airport has the code {options.airport}. Staff can add one in the admin.")
    places = Places(codes, codes.get(options.airport.upper(), ""))
    table = read_table(file, KNOWN_COLUMNS, options.conventions)
    layout = recognise(table)
    columns = layout.read(table, places)
    flown = ~columns.pop("cancelled", np.zeros(len(table), dtype=bool))
    empty = {name: "" if dtype == "category" else np.nan for name, dtype in DTYPES.items()}
    frame = pd.DataFrame(empty | _WHERE_NOT_GIVEN | columns | {"line": table.lines}).astype(DTYPES)

    if options.period:
        first, last = options.period
        outside = (frame["date"] < pd.Timestamp(first)) | (frame["date"] > pd.Timestamp(last))
        table.reject(outside.to_numpy(), layout.date_column, f"outside the period {first}..{last}")
    listed = places.own_airport and (frame["movement"] == terms.FLIGHT).all()
    if listed:
        away = (frame["airport"] != places.own_airport) & (frame["other_airport"] != places.own_airport)
        reason = f"this is the log of {places.own_airport}, where this flight neither starts nor ends"
        table.reject(away.to_numpy(), layout.airport_column, reason)
    table.check()
    if not flown.any():
        raise Refusal(f"Every flight in {file.name} was cancelled, so there is nothing to count.")

    period = options.period or (frame["date"].min().date(), frame["date"].max().date())
    frame = frame[flown].reset_index(drop=True)
    if listed:
        frame = _as_own_log(frame, places.own_airport)
    warnings = table.unread_warning(layout.columns) + unknown_names(
        airports=set(frame["other_airport"].unique()) - codes.keys(),
        types=frame["aircraft_type"].unique(),
        engines=frame["engine"].unique(),
    )
    return ReadLog(file, table, layout, frame, period, int((~flown).sum()), warnings)


def _as_own_log(flights: pd.DataFrame, airport: str) -> pd.DataFrame:
    """One airport's list of flights speaks for that airport alone."""
    departures = flights[flights["airport"] == airport].assign(movement=terms.DEPARTURE)
    arrivals = flights[flights["other_airport"] == airport]
    arrivals = arrivals.assign(movement=terms.ARRIVAL, airport=airport, other_airport=arrivals["airport"])
    return (
        pd.concat([departures, arrivals]).sort_values("line", kind="stable", ignore_index=True).astype(DTYPES)
    )


def unknown_names(airports: Iterable[str], types: Iterable[str], engines: Iterable[str]) -> list[str]:
    """Warnings for what is stored as written, but means nothing yet."""
    types, engines = set(types) - {"", terms.UNKNOWN_TYPE}, set(engines) - {""}
    if types:
        types -= set(AircraftType.objects.values_list("designator", flat=True))
    if engines:
        catalogue = load_catalogue()
        engines = {name for name in engines if not catalogue.installed(name)}
    unknown = {
        "These airports are not known, and count as unknown places": set(airports) - {""},
        "These aircraft types are not known, so their engines must come from elsewhere": types,
        "These engines have no data sheet, so a default applies": engines,
    }
    return [f"{text}: {some_of(sorted(names))}." for text, names in unknown.items() if names]
