"""Reads the reference data out of the database, as the method's plain values."""

import datetime as dt
from collections.abc import Callable
from dataclasses import fields, replace
from functools import cache
from typing import Any, NamedTuple

from engines.models import FuelFactors, load_catalogue
from engines.sheets import CERTIFIED_MODES
from flights import models, terms
from flights.coverage import CoveragePeriod
from flights.models.airports import airport_codes, airports_outside_annex
from flights.names.regions import Regions
from flights.names.type_names import load_type_matcher, type_guesser
from inventory.method.fleet.aircraft_types import TypeFacts
from inventory.method.fleet.engine_resolver import EngineResolver
from inventory.method.fleet.name_guesses import NameGuesses
from inventory.method.record import vocabulary
from inventory.method.record.aircraft import Guessed, Registered
from inventory.method.record.apron import ApuClass, ApuRates, Practice, Turnaround
from inventory.method.record.reporting import (
    Apu,
    Derivation,
    OwnFactor,
    Reporting,
    Sale,
    Spread,
    blend_percent_of,
)
from inventory.method.record.rules import TODAYS_RULES
from inventory.method.record.run_record import (
    TODAYS_SETTINGS,
    ClassDefaults,
    Cycle,
    FuelYear,
    Place,
    Record,
    RegistrationPeriod,
)
from inventory.method.recording import Reference
from inventory.models import (
    AirportFigures,
    AnnexFactor,
    ApuFigures,
    ApuGroup,
    FuelSale,
    GroundEquipment,
    Guess,
    MethodSettings,
    NotationKey,
    ReportingFactors,
    Uncertainty,
)
from inventory.runs.cached_tables import CachedTables
from tasks.bulk import raw_rows

MINUTES = [f"{mode}_min" for mode in terms.LTO_MODES]


def _field_names(of: type) -> list[str]:
    return [field.name for field in fields(of)]


def _copies(of: Any, rows: Any) -> list[Any]:
    """The rows of a query, as this dataclass."""
    return [of(*row) for row in rows.values_list(*_field_names(of))]


def load_reference(coverage: list[CoveragePeriod], **options: bool) -> Reference:
    """`options` override the stored method settings."""
    base = base_record(coverage, **options)
    return Reference(
        base=base,
        resolver=load_resolver(base.classes),
        models=CachedTables(),
        place=AirportDirectory().placer_for(coverage),
        register=load_register(),
        guesses=load_guesses(),
    )


def load_resolver(classes: dict[str, ClassDefaults]) -> EngineResolver:
    types = {each.designator: each for each in _copies(TypeFacts, models.AircraftType.objects)}
    matcher = load_type_matcher()
    guesses = NameGuesses(
        types=dict(Guess.accepted(vocabulary.AIRCRAFT_TYPE).values_list("name", "aircraft_type")),
        engines=dict(Guess.accepted(vocabulary.ENGINE).values_list("name", "engine")),
        default_engines=dict(
            Guess.accepted(vocabulary.AIRCRAFT_TYPE, vocabulary.NO_ENGINE).values_list("name", "engine")
        ),
    )
    return EngineResolver(load_catalogue(), types, classes, matcher, type_guesser(matcher), guesses)


def load_guesses() -> dict[int, dict[str, Guessed]]:
    """Of registrations, by year."""
    guesses: dict[int, dict[str, Guessed]] = {}
    rows: Any = Guess.accepted(vocabulary.REGISTRATION).values_list("year", "name", "aircraft_type", "engine")
    for year, mark, *guess in rows:
        guesses.setdefault(year, {})[mark] = Guessed(*guess)
    return guesses


class _Airport(NamedTuple):
    code: str
    latitude: float
    longitude: float
    name: str
    city: str
    country: str
    is_home: bool  # SQLite gives 0 or 1


class AirportDirectory:
    """Turns the codes in logs into places."""

    def __init__(self) -> None:
        airports: Any = models.Airport.objects.with_home().order_by()
        self._airports = {
            row[0]: _Airport._make(row) for row in raw_rows(airports.values_list(*_Airport._fields))
        }
        self._regions = Regions(self._airports.values())
        self._codes = airport_codes()
        self._guessed = dict(Guess.accepted(vocabulary.AIRPORT).values_list("name", "airport"))
        self._outside_annex = airports_outside_annex()
        self._country = _country()

    def placer_for(self, coverage: list[CoveragePeriod]) -> Callable[[str], Place]:
        """An unknown place is at home only if a list of flights has departures from it."""
        listed_origins = {period.airport for period in coverage if period.whole_flights} - {""}

        def place(code: str) -> Place:
            if code in self._codes:
                airport = self._airports[self._codes[code]]
                state = self._country if airport.is_home else airport.country
                return Place(
                    airport.code,
                    airport.latitude,
                    airport.longitude,
                    bool(airport.is_home),
                    airport.name,
                    state,
                    is_outside_annex=airport.code in self._outside_annex,
                )
            if self._guessed.get(code) in self._codes:
                return replace(place(self._guessed[code]), is_guess=True)
            if not code:
                return Place(terms.UNKNOWN_PLACES[0])
            if code in listed_origins and self._looks_like_home(code):
                return Place(code, home=True, state=self._country)
            region = self._regions.of(code)
            return Place(code, state=region.state, has_foreign_code=region.is_abroad)

        return place

    def _looks_like_home(self, code: str) -> bool:
        """An ICAO code starts with its country's letters. Any other code is taken as a local one."""
        if not (len(code) == 4 and code.isalpha()):
            return True
        alike = [row for row in self._airports.values() if len(row.code) == 4 and row.code[:2] == code[:2]]
        return 2 * sum(row.is_home for row in alike) > len(alike)


def base_record(coverage: list[CoveragePeriod], **options: bool) -> Record:
    """The rules, settings and factors, with no place and no aircraft yet."""
    classes = models.AircraftClass.objects.values_list("code", *_field_names(ClassDefaults))
    cycles = models.Cycle.objects.values_list("code", "assumed", *MINUTES)
    return Record(
        rules=TODAYS_RULES,
        default_settings=TODAYS_SETTINGS,
        settings=replace(MethodSettings.current(), **options),
        fuels=_fuel_years(),
        cycles={code: Cycle(minutes, assumed) for code, assumed, *minutes in cycles},
        classes={code: ClassDefaults(*values) for code, *values in classes},
        airport_times=_airport_times(),
        spans=coverage,
        places={},
        register=[],
    )


def load_reporting(year: int) -> Reporting:
    in_order = _copies(OwnFactor, AnnexFactor.objects.filter(from_year__lte=year))
    sales = _copies(Sale, FuelSale.objects.filter(year=year))
    figures: Any = AirportFigures.objects.filter(from_year__lte=year).values_list(
        "airport", *_field_names(Practice)
    )
    return Reporting(
        own_factors=list({(each.column, each.fuel, each.phase): each for each in in_order}.values()),
        country=_country(),
        sales=sales,
        derivation=_copies(Derivation, ReportingFactors.objects.filter(from_year__lte=year))[-1],
        notation_keys=dict(NotationKey.objects.order_by("pk").values_list("substance", "key")),
        apus=load_apus(),
        spreads=_copies(Spread, Uncertainty.objects.all()),
        blend_percent=blend_percent_of(sales),
        practices={airport: Practice(*values) for airport, *values in figures},  # the latest comes last
        apu_classes=[_apu_class(group) for group in ApuGroup.objects.prefetch_related("rates")],
        turnarounds=_copies(Turnaround, GroundEquipment.objects.all()),
    )


def _apu_class(group: ApuGroup) -> ApuClass:
    rates = {
        row.load: ApuRates(*(getattr(row, name) for name in _field_names(ApuRates)))
        for row in group.rates.all()
    }
    return ApuClass(group.name, group.from_mtom_kg, group.types.upper().replace(",", " ").split(), rates)


def load_apus() -> list[Apu]:
    return _copies(Apu, ApuFigures.objects.all())


def load_register() -> dict[str, list[RegistrationPeriod]]:
    register: dict[str, list[RegistrationPeriod]] = {}
    rows = models.RegisterEntry.objects.values_list(
        "registration", "valid_from", "valid_to", *_field_names(Registered)
    )
    registered = cache(Registered)  # many aircraft are alike
    for mark, first_day, last_day, *entry in rows:
        period = RegistrationPeriod(
            mark, first_day or dt.date.min, last_day or dt.date.max, registered(*entry)
        )
        register.setdefault(mark, []).append(period)
    return register


def _country() -> str:
    return models.HomeCountry.objects.get(is_main=True).code


def _airport_times() -> dict[str, dict[str, list[float | None]]]:
    times: dict[str, dict[str, list[float | None]]] = {}
    rows = models.AirportTimes.objects.values_list("airport", "aircraft_class", *MINUTES)
    for airport, aircraft_class, *minutes in rows:
        times.setdefault(airport, {})[aircraft_class] = minutes
    return times


def _fuel_years() -> list[FuelYear]:
    def copied(row: FuelFactors) -> FuelYear:
        soot_mg_kg = {mode: getattr(row, f"soot_{mode}_mg_kg") for mode in CERTIFIED_MODES}
        soot_mg_kg["cruise_lean"] = row.soot_cruise_mg_kg
        factors = {
            name: row.serializable_value(name) for name in _field_names(FuelYear) if name != "soot_mg_kg"
        }
        return FuelYear(**factors, soot_mg_kg=soot_mg_kg)

    return [copied(row) for row in FuelFactors.objects.all()]
