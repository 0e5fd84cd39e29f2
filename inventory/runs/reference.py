"""Reads the reference data out of the database, as the method's plain values."""

import datetime as dt
from dataclasses import fields, replace
from typing import Any

from engines.models import FuelFactors, load_catalogue
from engines.sheets import CERTIFIED_MODES
from flights import models, terms
from flights.coverage import Span
from flights.models.airports import airport_codes
from flights.names.type_names import load_type_matcher
from inventory.method.fleet.aircraft_types import Type
from inventory.method.fleet.engine_resolver import Ladder
from inventory.method.record.reporting import Apu, Derivation, Reporting, Sale, Spread
from inventory.method.record.run_record import (
    ClassDefaults,
    Cycle,
    FuelYear,
    Place,
    Record,
    Registered,
    RegisterSpan,
)
from inventory.method.recording import Reference
from inventory.models import ApuFigures, FuelSale, MethodSettings, NotationKey, ReportingFactors, Uncertainty
from inventory.runs.cached_tables import KeptTables

MINUTES = [f"{mode}_min" for mode in terms.LTO_MODES]


def _names(of: type) -> list[str]:
    return [field.name for field in fields(of)]


def load_reference(spans: list[Span], **options: bool) -> Reference:
    """`options` override the stored method settings."""
    base = base_record(spans, **options)
    types = {row[0]: Type(*row) for row in models.AircraftType.objects.values_list(*_names(Type))}
    codes = airport_codes()
    airports: Any = models.Airport.objects.with_home().order_by()
    positions = {
        row[0]: row
        for row in airports.values_list("code", "latitude", "longitude", "is_home", "name", "country")
    }
    country = _country()

    listed_origins = {span.airport for span in spans if span.whole_flights} - {""}

    def place(code: str) -> Place:
        if code in codes:
            known = Place(*positions[codes[code]])
            return replace(known, state=country) if known.home else known
        home = code in listed_origins and _looks_like_home(code, positions)
        return Place(code or terms.UNKNOWN_PLACES[0], home=home, state=country * home)

    return Reference(
        base,
        Ladder(load_catalogue(), types, base.classes, load_type_matcher()),
        KeptTables(),
        place,
        _register(),
    )


def _looks_like_home(code: str, airports: dict[str, Any]) -> bool:
    """Of an unknown origin. An ICAO code starts with its country's letters; any other is taken as local."""
    if not (len(code) == 4 and code.isalpha()):
        return True
    alike = [
        is_home for other, _, _, is_home, *_ in airports.values() if len(other) == 4 and other[:2] == code[:2]
    ]
    return 2 * sum(alike) > len(alike)


def base_record(spans: list[Span], **options: bool) -> Record:
    """The settings and factors, with no place and no aircraft yet."""
    classes = models.AircraftClass.objects.values_list("code", *_names(ClassDefaults))
    cycles = models.Cycle.objects.values_list("code", "assumed", *MINUTES)
    times: dict[str, dict[str, list[float | None]]] = {}
    for airport, kind, *minutes in models.AirportTimes.objects.values_list(
        "airport", "aircraft_class", *MINUTES
    ):
        times.setdefault(airport, {})[kind] = minutes
    return Record(
        settings=replace(MethodSettings.current(), **options),
        fuels=_fuel_years(),
        cycles={code: Cycle(minutes, assumed) for code, assumed, *minutes in cycles},
        classes={code: ClassDefaults(*values) for code, *values in classes},
        airport_times=times,
        spans=spans,
        places={},
        register=[],
    )


def _country() -> str:
    return models.HomeCountry.objects.get(is_main=True).code


def load_reporting(year: int) -> Reporting:
    def copied(of: Any, rows: Any) -> list[Any]:
        return [of(*row) for row in rows.values_list(*_names(of))]

    return Reporting(
        _country(),
        copied(Sale, FuelSale.objects.filter(year=year)),
        copied(Derivation, ReportingFactors.objects.filter(from_year__lte=year))[-1],
        dict(NotationKey.objects.order_by("pk").values_list("substance", "key")),
        copied(Apu, ApuFigures.objects.all()),
        copied(Spread, Uncertainty.objects.all()),
    )


def _fuel_years() -> list[FuelYear]:
    return [
        FuelYear(
            **{name: row.serializable_value(name) for name in _names(FuelYear) if name != "soot_mg_kg"},
            soot_mg_kg={mode: getattr(row, f"soot_{mode}_mg_kg") for mode in CERTIFIED_MODES}
            | {"cruise_lean": row.soot_cruise_mg_kg},
        )
        for row in FuelFactors.objects.all()
    ]


def _register() -> dict[str, list[RegisterSpan]]:
    register: dict[str, list[RegisterSpan]] = {}
    rows = models.RegisterEntry.objects.values_list(
        "registration", "valid_from", "valid_to", *_names(Registered)
    )
    for mark, first_day, last_day, *entry in rows:
        span = RegisterSpan(mark, first_day or dt.date.min, last_day or dt.date.max, Registered(*entry))
        register.setdefault(mark, []).append(span)
    return register
