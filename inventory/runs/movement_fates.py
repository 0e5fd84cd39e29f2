"""Why one stored movement counts in a run, or does not."""

import calendar
from dataclasses import dataclass, field, replace

import pandas as pd

from flights import terms
from flights.coverage import KINDS, CoveragePeriod, kinds_of
from flights.logs.copies import read_rows
from flights.logs.covered import periods_of, stray_movements
from flights.models import Coverage, Log, Movement
from flights.models.logs import StoredCoverage
from flights.moments import DAY_MIN, day_number, moments_of
from inventory.method.movements.fates import fates_of_lines
from inventory.method.movements.legs import JudgedLegs, judge
from inventory.method.record.rows import COUNTED, DUPLICATE, NOT_HOME, OTHER_YEAR, REPLACED, WITHDRAWN
from inventory.models import Run
from inventory.runs.ledger import Ledger

LATER = "later"  # its log came after the run, so it is not in the ledger


@dataclass(frozen=True)
class MovementFate:
    movement: Movement
    run: Run
    fate: str
    fate_of_line: str  # in the ledger; a line may have given several movements
    others_of_line: dict[Movement, str] = field(default_factory=dict)  # with their fates
    is_stray: bool = False
    repeats: Movement | None = None
    same_flight: Movement | None = None
    replaced_by: list[Log] = field(default_factory=list)
    takeoff_from: list[Log] = field(default_factory=list)  # logs that are preferred for this end
    landing_from: list[Log] = field(default_factory=list)
    left_of_month: dict[str, int] = field(default_factory=dict)  # take-offs and landings of a monthly count

    @property
    def counts(self) -> bool:
        return self.fate == COUNTED


def fate_of(movement: Movement, ledger: Ledger) -> MovementFate:
    log, run = movement.log, ledger.run
    is_stray = bool(log.stray_rows) and movement in stray_movements(log)
    if not ledger.logs.filter(pk=log.pk).exists():
        return MovementFate(movement, run, LATER, LATER, is_stray=is_stray)
    if ledger.was_withdrawn(log):
        return MovementFate(movement, run, WITHDRAWN, WITHDRAWN, is_stray=is_stray)
    if movement.date.year != run.year:
        return MovementFate(movement, run, OTHER_YEAR, OTHER_YEAR, is_stray=is_stray)

    of_line = log.movements.filter(date=movement.date, line=movement.line)
    rows = read_rows(of_line)
    judged = {each: judge(rows[rows["id"] == each.pk], ledger.record) for each in of_line.order_by("pk")}
    fates = {each: next(iter(fates_of_lines(legs)["fate"]), REPLACED) for each, legs in judged.items()}
    fate = fates.pop(movement)
    causes = _Causes(movement, ledger, rows[rows["id"] == movement.pk], judged[movement], periods_of(log))
    in_month = log.movements.filter(
        date__year=movement.date.year, date__month=movement.date.month, line=movement.line
    )
    found = MovementFate(
        movement,
        run,
        fate,
        fate_of_line=ledger.fates_of(log, in_month)["fate"].item(),
        others_of_line=fates,
        is_stray=is_stray,
        replaced_by=causes.replacing_logs(is_wholly_replaced=fate == REPLACED),
    )
    decisions = ledger.record.decisions
    if fate == DUPLICATE:
        return replace(found, repeats=Movement.objects.get(pk=decisions.repeats[movement.pk]))
    if fate in (REPLACED, NOT_HOME):
        return found
    same_flight = decisions.same_flight.get(movement.pk)
    return replace(
        found,
        same_flight=Movement.objects.get(pk=same_flight) if same_flight else None,
        takeoff_from=causes.preferred_for_takeoff(),
        landing_from=causes.preferred_for_landing(),
        left_of_month=causes.left_of_month(),
    )


@dataclass(frozen=True)
class _Causes:
    movement: Movement
    ledger: Ledger
    row: pd.DataFrame
    judged: JudgedLegs
    stored: list[CoveragePeriod]  # of its log

    @property
    def is_monthly(self) -> bool:
        return any(period.is_monthly for period in self.stored)

    @property
    def moments(self) -> tuple[int, int]:
        """The start and the end of its minute, or of its month."""
        date = self.movement.date
        if self.is_monthly:
            _, days = calendar.monthrange(date.year, date.month)
            start = day_number(date.replace(day=1)) * DAY_MIN
            return start, start + days * DAY_MIN
        start = int(moments_of(self.row)[0])
        return start, start + 1

    def replacing_logs(self, is_wholly_replaced: bool) -> list[Log]:
        """Those that took any part of it. A stray row goes with the last claim of its log."""
        later = self.ledger.logs_of_everyone.filter(
            pk__gt=self.movement.log_id, on_overlap=Log.Overlap.REPLACE
        )
        logs = {log.pk: log for log in later if not self.ledger.was_withdrawn(log)}
        airports = {period.airport for period in self.stored}
        claims = StoredCoverage.of(Coverage.objects.filter(log__in=later, airport__in=airports)).replacing
        claims = {number: claims[number] for number in logs if number in claims}

        start, end = self.moments
        own = [
            period.cut(max(start, period.start), min(end, period.end), period.kinds)
            for period in self.stored
            if period.airport == self.movement.airport and period.start < end and start < period.end
        ]
        kinds = {KINDS[kinds_of(self.row, cycles_as)[0]] for cycles_as in (terms.DEPARTURE, terms.ARRIVAL)}
        takers = _takers(own, kinds, claims)
        if is_wholly_replaced and not takers:
            takers = _takers([period for period in self.stored if period.is_claim], set(KINDS), claims)[-1:]
        return [logs[number] for number in takers]

    def preferred_for_takeoff(self) -> list[Log]:
        legs = self.judged.legs
        if self.movement.movement == terms.ARRIVAL:
            if legs["is_stage"].all():
                return []
            return self._logs_of(
                [each for each in self._claims_at(self.movement.other_airport) if each.has_departures]
            )
        if not legs["is_from_list"].any() or legs["departs"].all():
            return []
        claims = self._claims_at(self.movement.airport)
        return self._logs_of([each for each in claims if each.has_departures and not each.whole_flights])

    def preferred_for_landing(self) -> list[Log]:
        if self.movement.movement != terms.FLIGHT or self.judged.legs["arrives"].all():
            return []
        claims = self._claims_at(self.movement.other_airport)
        return self._logs_of([each for each in claims if each.has_arrivals and not each.whole_flights])

    def left_of_month(self) -> dict[str, int]:
        """At the ends that are at a home airport."""
        if not self.is_monthly:
            return {}
        legs, routes, kind = self.judged.legs, self.judged.routes, self.movement.movement
        legs = legs[legs["is_circuit"] == (kind == terms.CIRCUIT)]
        left = {}
        if kind == terms.LTO or (kind != terms.ARRIVAL and routes.starts_at_home.any()):
            left["take-offs"] = int(legs["count"][legs["departs"]].sum())
        if kind == terms.LTO or (kind != terms.DEPARTURE and routes.ends_at_home.any()):
            left["landings"] = int(legs["count"][legs["arrives"]].sum())
        return left

    def _claims_at(self, logged_code: str) -> list[CoveragePeriod]:
        """Those of the run that hold the movement's time, if this is a home airport."""
        record = self.ledger.record
        place = record.places[logged_code]
        codes = {code for code, other in record.places.items() if other.code == place.code and place.home}
        start, end = self.moments
        return [
            period
            for period in record.spans
            if period.is_claim and period.airport in codes and period.start < end and start < period.end
        ]

    def _logs_of(self, periods: list[CoveragePeriod]) -> list[Log]:
        return list(Log.objects.filter(pk__in={period.log_id for period in periods}).order_by("pk"))


def _takers(
    left: list[CoveragePeriod], kinds: set[str], claims: dict[int, list[CoveragePeriod]]
) -> list[int]:
    """The logs that in turn take some of these kinds from what is left of the periods."""

    def minutes(periods: list[CoveragePeriod]) -> int:
        return sum((period.end - period.start) * len(period.kinds & kinds) for period in periods)

    takers = []
    for log_id, own in claims.items():
        before = minutes(left)
        for claim in own:
            left = [rest for period in left for rest in period.without(claim)]
        if minutes(left) < before:
            takers.append(log_id)
    return takers
