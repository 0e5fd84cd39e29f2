"""Which of the edits since a run would change it.

The history says which tables were edited. For those, today's data is held against the run's record. So an
edit does not count if it is for another year, for something that did not fly, or has been taken back.
"""

import datetime as dt
import math
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import asdict, dataclass, replace
from functools import cached_property

from django.db.models import Count, Q, QuerySet

from flights.models import Movement
from inventory.method.columns import PARTICLES
from inventory.method.fleet.aircraft_builder import AircraftBuilder
from inventory.method.fleet.engine_resolver import EngineResolver, Resolution
from inventory.method.lto.times_in_mode import standard_cycle
from inventory.method.record.aircraft import Aircraft, AircraftEvidence, Engine
from inventory.method.record.reporting import SOLD_AS, Reporting
from inventory.method.record.run_record import Place, Record, RegistrationPeriod
from inventory.method.record.vocabulary import TABLE
from inventory.models import Run
from inventory.runs import reference
from inventory.runs.cached_tables import CachedTables
from inventory.runs.calibration import calibrated
from inventory.runs.replaying import logs_of, months_of
from inventory.runs.storing import record_of
from tabular.errors import Refusal
from tasks.progress import silent
from web.models import Edit

MARKS_A_QUERY = 5000
OTHER = "other"


class TodaysReference:
    """Each part is loaded when it is first needed, and then serves all runs."""

    def __init__(self) -> None:
        self.models = CachedTables()
        self._resolutions: dict[AircraftEvidence, Resolution] = {}

    @cached_property
    def base(self) -> Record:
        return reference.base_record([])

    @cached_property
    def airports(self) -> reference.AirportDirectory:
        return reference.AirportDirectory()

    @cached_property
    def register(self) -> dict[str, list[RegistrationPeriod]]:
        return reference.load_register()

    @cached_property
    def resolver(self) -> EngineResolver:
        return reference.load_resolver(self.base.classes)

    def resolve(self, evidence: AircraftEvidence) -> Resolution:
        if evidence not in self._resolutions:
            self._resolutions[evidence] = self.resolver.resolve(evidence)
        return self._resolutions[evidence]


@dataclass(frozen=True)
class Comparison:
    """Each of its public methods says whether a new run would find that part of the data different."""

    run: Run
    today: TodaysReference
    edits: QuerySet[Edit]

    @cached_property
    def _record(self) -> Record:
        return record_of(self.run)

    @cached_property
    def _reporting(self) -> Reporting:
        return reference.load_reporting(self.run.year)

    def settings(self) -> bool:
        """A run may have been started with other options than the stored ones, so only edited ones count."""
        edited = self._edited_fields("inventory.methodsettings")
        before, now = asdict(self._record.settings), asdict(self.today.base.settings)
        return any(before[name] != now[name] for name in edited & now.keys())

    def fuel_factors(self) -> bool:
        record = self._record
        burnt = {aircraft.fuel for aircraft in record.aircraft if aircraft.engines}
        sold = {fuel for sale in record.reporting.sales for fuel in SOLD_AS[sale.fuel]}

        def factors(of: Record) -> list[object]:
            return [replace(of.fuel_in(fuel, self.run.year), from_year=0) for fuel in sorted(burnt | sold)]

        return factors(record) != factors(self.today.base)

    def fuel_sales(self) -> bool:
        """An airport's provisional inventory is never reconciled, and takes only the blend."""
        before = self._record.reporting
        if self.run.airport:
            return before.blend_percent != self._reporting.blend_percent
        return set(before.sales) != set(self._reporting.sales)

    def reporting_factors(self) -> bool:
        before = self._record.reporting
        of_other_parts = ("sales", "country", "blend_percent", "practices", "apu_classes", "turnarounds")
        return before != replace(self._reporting, **{name: getattr(before, name) for name in of_other_parts})

    def other_sources(self) -> bool:
        before, now = self._record.reporting, self._reporting
        differs = (before.apu_classes, before.turnarounds) != (now.apu_classes, now.turnarounds)
        return differs and self._record.rules.has_other_sources

    def practices(self) -> bool:
        before, now = self._record.reporting.practices, self._reporting.practices
        airports = (
            {self.run.airport} if self.run.airport else {each.code for each in self._record.places.values()}
        )
        return any(before.get(code) != now.get(code) for code in airports)

    def cycles(self) -> bool:
        record = self._record
        used = {
            standard_cycle(aircraft, record, is_circuit)
            for aircraft in record.aircraft
            for is_circuit in (False, True)
        }
        used |= {aircraft.cycle for aircraft in record.aircraft}
        differs = any(record.cycles.get(name) != self.today.base.cycles.get(name) for name in used)
        return differs or self.calibration()

    def airport_times(self) -> bool:
        airports = {place.code for place in self._record.places.values()}

        def times(of: Record) -> dict[tuple[str, str], object]:
            return {
                (airport, aircraft_class): minutes
                for airport in airports & of.airport_times.keys()
                for aircraft_class, minutes in of.airport_times[airport].items()
                if aircraft_class in self._classes_flown
            }

        return times(self._record) != times(self.today.base)

    def airports(self) -> bool:
        place_of = self.today.airports.placer_for(self._record.spans)
        return self._record.reporting.country != self._reporting.country or any(
            _as_recorded(place_of(code), place) != place for code, place in self._record.places.items()
        )

    def register(self) -> bool:
        year = self.run.year
        before = _in_year(self._record.register, year)
        now = _in_year((period for periods in self.today.register.values() for period in periods), year)
        changed = {period.registration for period in before ^ now}
        known_to_have_flown = {period.registration for period in self._record.register}
        return bool(changed & known_to_have_flown) or self._did_any_fly(sorted(changed))

    def guesses(self) -> bool:
        year = self.run.year
        before, now = self._record.guesses.get(year, {}), reference.load_guesses().get(year, {})
        changed = sorted({mark for mark, _ in before.items() ^ now.items()})
        return self._did_any_fly(changed) or self._aircraft_differ() or self.airports()

    def engines_and_types(self) -> bool:
        return (
            self._classes_differ() or self._aircraft_differ() or self._tables_differ() or self.calibration()
        )

    def calibration(self) -> bool:
        return self._record.settings.calibrated and self._calibration_differs

    @cached_property
    def _calibration_differs(self) -> bool:
        """On the run's own options and rules, so that only the reference data can differ."""
        record = self._record
        today = reference.load_reference([])
        today = replace(today, base=replace(today.base, settings=record.settings, rules=record.rules))
        before = _factors(record)
        now = _factors(calibrated(record, today, self.run.year, silent))
        return before.keys() != now.keys() or not all(math.isclose(before[name], now[name]) for name in now)

    def _edited_fields(self, model: str) -> set[str]:
        changes = self.edits.filter(model=model).values_list("differences", flat=True)
        return {name for differences in changes for name, _, _ in differences}

    @cached_property
    def _builder(self) -> AircraftBuilder:
        return AircraftBuilder(self.today.resolver, self._record.settings, self.today.models)

    @cached_property
    def _classes_flown(self) -> set[str]:
        return {aircraft.aircraft_class for aircraft in self._record.aircraft if aircraft.engines}

    def _classes_differ(self) -> bool:
        """A class's default type shows in the aircraft."""

        def figures(of: Record) -> list[object]:
            return [replace(of.classes[name], default_type="") for name in sorted(self._classes_flown)]

        return figures(self._record) != figures(self.today.base)

    def _aircraft_differ(self) -> bool:
        record = self._record
        builder = self._builder
        figures = _figures if PARTICLES in record.rules.quantities else _figures_without_particles
        return any(
            figures(builder.without_curve(self.today.resolve(evidence))) != figures(record.aircraft[number])
            for evidence, number in record.assignments
        )

    def _tables_differ(self) -> bool:
        """A jet may borrow its cruise table by its thrust. The table is known by its curve's minutes."""
        if "rated_thrust_kn" not in self._edited_fields("engines.datasheet"):
            return False
        record = self._record
        for evidence, number in record.assignments:
            aircraft = record.aircraft[number]
            if aircraft.cruise.curve is None or aircraft.cruise.model == TABLE:
                continue
            table = self.today.models.table(self._builder.table_for(aircraft, self.today.resolve(evidence)))
            _, *minutes = record.curves[aircraft.cruise.curve].minutes  # the first is at no distance
            if not all(map(math.isclose, minutes, (cruise.minutes for cruise in table.cruises))):
                return True
        return False

    def _did_any_fly(self, marks: list[str]) -> bool:
        coverage, year = self._record.spans, self.run.year
        was_read = Q()
        for month in months_of(coverage, year):
            was_read |= Q(log_id__in=logs_of(coverage, year, month), date__month=month)
        movements = Movement.objects.filter(was_read, date__year=year)
        return any(
            movements.filter(registration__in=marks[start : start + MARKS_A_QUERY]).exists()
            for start in range(0, len(marks), MARKS_A_QUERY)
        )


def _factors(record: Record) -> dict[tuple[str, str], float]:
    """Of the calibration, by type and airline."""
    factors = {(name, ""): factor for name, factor in record.calibration.items()}
    for name, of_airlines in record.airline_calibration.items():
        factors |= {(name, airline): factor for airline, factor in of_airlines.items()}
    return factors


def _as_recorded(today: Place, recorded: Place) -> Place:
    """Without its name, which moves no number, and without a region if the run recorded none."""
    if recorded.has_foreign_code is None and today.has_foreign_code is not None:
        today = replace(today, has_foreign_code=None, state="")
    return replace(today, name=recorded.name)


def _in_year(periods: Iterable[RegistrationPeriod], year: int) -> set[RegistrationPeriod]:
    """Only their days of that year."""
    first, last = dt.date(year, 1, 1), dt.date(year, 12, 31)
    return {
        replace(period, first_day=max(period.first_day, first), last_day=min(period.last_day, last))
        for period in periods
        if period.first_day <= last and first <= period.last_day
    }


def _figures(aircraft: Aircraft) -> Aircraft:
    """Without what only explains it, or what earlier runs did not record."""
    return replace(
        aircraft,
        reason="",
        doubts=(),
        has_given_engine_count=False,
        engines=[replace(engine, name="", version=0, stands_in_for=None) for engine in aircraft.engines],
        cruise=replace(aircraft.cruise, curve=None),
    )


def _figures_without_particles(aircraft: Aircraft) -> Aircraft:
    """As runs recorded them before the particle number and the engine starts."""

    def earlier(engine: Engine) -> Engine:
        modes = {mode: replace(each, particles_per_kg=None) for mode, each in engine.modes.items()}
        return Engine(
            engine.uid, "", engine.count, modes, engine.soot_assumed, engine.climbs_at_full_throttle
        )

    return replace(_figures(aircraft), engines=list(map(earlier, aircraft.engines)))


@dataclass(frozen=True)
class Part:
    models: tuple[str, ...]
    differs: Callable[[Comparison], bool]


# The parts of the reference data, by their names for people.
PARTS = {
    "method settings": Part(("inventory.methodsettings",), Comparison.settings),
    "fuel factors": Part(("engines.fuel", "engines.fuelfactors"), Comparison.fuel_factors),
    "fuel sales": Part(("inventory.fuelsale",), Comparison.fuel_sales),
    "reporting factors": Part(
        (
            "inventory.reportingfactors",
            "inventory.notationkey",
            "inventory.apufigures",
            "inventory.uncertainty",
            "inventory.annexfactor",
        ),
        Comparison.reporting_factors,
    ),
    "other sources": Part(
        ("inventory.apugroup", "inventory.apurate", "inventory.groundequipment"), Comparison.other_sources
    ),
    "airports' figures": Part(("inventory.airportfigures",), Comparison.practices),
    "standard cycles": Part(("flights.cycle",), Comparison.cycles),
    "times in mode": Part(("flights.airporttimes",), Comparison.airport_times),
    "airports": Part(("flights.airport", "flights.airportalias", "flights.homecountry"), Comparison.airports),
    "register": Part(
        ("flights.registerentry", "flights.registersnapshot", "flights.registerimport"), Comparison.register
    ),
    "engines or aircraft types": Part(
        (
            *("engines.datasheet", "engines.enginealias"),
            *("flights.aircrafttype", "flights.typealias", "flights.aircraftclass"),
        ),
        Comparison.engines_and_types,
    ),
    "accepted suggestions": Part(("inventory.guess",), Comparison.guesses),
    # A run does not hold these.
    "": Part(("flights.runway", "inventory.outline", "inventory.enteredrow"), lambda comparison: False),
    "reported fuel": Part(("inventory.fuelburn",), Comparison.calibration),
}


def edits_that_touch(run: Run, today: TodaysReference) -> Counter[str]:
    """The number of edits since the run, in each part that now differs from its record."""
    first_unseen = Edit.objects.order_by("pk").values_list("pk", flat=True)[run.edits_seen :].first()
    if first_unseen is None:
        return Counter()
    edits = Edit.objects.filter(pk__gte=first_unseen).order_by()
    by_model = Counter(dict(edits.values_list("model").annotate(Count("pk"))))
    comparison = Comparison(run, today, edits)
    found: Counter[str] = Counter()
    for name, part in PARTS.items():
        count = sum(by_model.pop(model, 0) for model in part.models)
        if count and _differs(part, comparison):
            found[name] = count
    if by_model:  # of a table that no part knows, which may touch anything
        found[OTHER] = by_model.total()
    return found


def _differs(part: Part, comparison: Comparison) -> bool:
    try:
        return part.differs(comparison)
    except Refusal:  # a new run would now be refused
        return True
