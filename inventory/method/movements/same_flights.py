"""Finds one flight in two sources, where their coverage alone would count it twice or not at all.

That happens where one source takes over from another while a flight is in the air, and for a stray row.
Only the legs near such a place are paired, so this is quick.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from flights import terms
from flights.moments import DAY_MIN
from inventory.method.arrays import Flags, Floats, Integers
from inventory.method.movements.legs import ROLES, JudgedLegs
from inventory.method.movements.sources import Sources
from inventory.method.record.rows import NO_ROLE, Role
from tabular.lookup import NOT_FOUND, find_interval

# All of these are assumed.
SAME_TAKEOFF_WITHIN_MIN = 30  # one source may give the time off blocks, and the other the take-off
LONGEST_FLIGHT_MIN = 20 * 60
SLOWEST_KMH = 120
ONE_ZONE_DEGREES = 5  # of longitude; further apart, the clocks may differ
ZONE_DOUBT_MIN = 90


class Sighting(NamedTuple):
    """One end of a flight, as one row gives it. Without a time, it spans its day."""

    row: int
    moment: int
    is_timed: bool
    registration: str
    likely_min: float
    longest_min: float
    clock_gain_min: float

    @property
    def day(self) -> int:
        return self.moment // DAY_MIN


@dataclass
class SameFlights:
    """`decide` fills `roles` and `same_flight`, by the legs' ids."""

    judged: JudgedLegs
    sources: Sources
    is_timed: Flags
    has_registration: Flags
    distance_km: Floats
    roles: dict[int, Role] = field(default_factory=dict)
    same_flight: dict[int, int] = field(default_factory=dict)

    def __post_init__(self) -> None:
        legs = self.judged.legs
        self._now = {name: legs[name].to_numpy().copy() for name in ROLES}
        self._ids = legs["id"].to_numpy()
        self._moments = legs["moment"].to_numpy()
        monthly = [each for each in self.sources.coverage if each.is_monthly]
        self._monthly_airports = [self.sources.airports.number_of(each.airport) for each in monthly]
        is_single = ~legs["is_repeat"] & ~legs["log_id"].isin({each.log_id for each in monthly})
        self._is_single = is_single.to_numpy()
        self._is_listed = (is_single & (legs["movement"] == terms.FLIGHT)).to_numpy().copy()
        self._is_own_departure = (is_single & (legs["movement"] == terms.DEPARTURE)).to_numpy()
        self._is_own_arrival = (is_single & (legs["movement"] == terms.ARRIVAL) & legs["arrives"]).to_numpy()

    def decide(self) -> None:
        self._count_each_takeoff_once()
        self._count_each_circuit_once()
        self._count_each_stage_once()
        self._count_each_landing_once()

    @property
    def rejudged(self) -> JudgedLegs:
        """With the roles that have been decided."""
        return JudgedLegs(self.judged.legs.assign(**self._now), self.judged.routes)

    def _count_each_takeoff_once(self) -> None:
        """A list and an airport's own log both count a take-off only at the edge of the own log's time."""
        own, listed = self._now["departs"] & self._is_own_departure, self._now["departs"] & self._is_listed
        for owns, lists in self._by_route(own, listed, self._is_near(listed, own, DAY_MIN)):
            for of_list in lists:
                if same := next((each for each in owns if _is_same_takeoff(each, of_list)), None):
                    owns.remove(same)
                    self._change(of_list.row, same.row, is_stage=False, departs=False)
                    self._leave_out_circuits_of(of_list.row, same.row)

    def _count_each_circuit_once(self) -> None:
        """A list has no word for circuits, so it gives those of an airport's own log as local flights."""
        legs, routes = self.judged.legs, self.judged.routes
        listed = self._is_listed & (routes.origin == routes.destination)
        listed &= self._now["departs"] | self._now["arrives"]
        if not listed.any():
            return
        is_own_circuit = legs["is_circuit"] & legs["departs"] & ~legs["is_from_list"] & self._is_single
        own = (is_own_circuit & ~legs.duplicated(["log_id", "line"])).to_numpy()  # not a flight's landings
        doubtful = self._is_near(listed, own, DAY_MIN)
        for owns, lists in self._by_route(own, listed, doubtful, by_count=False):
            for of_list in lists:
                if same := next((each for each in owns if _may_be_same_takeoff(each, of_list)), None):
                    owns.remove(same)
                    self._is_listed[of_list.row] = False
                    self._change(of_list.row, same.row, **NO_ROLE._asdict())
                    self._leave_out_circuits_of(of_list.row, same.row)

    def _leave_out_circuits_of(self, listed_row: int, own_row: int) -> None:
        if listed_row in self._circuits_of_line:
            self._change(self._circuits_of_line[listed_row], own_row, **NO_ROLE._asdict())

    @cached_property
    def _circuits_of_line(self) -> dict[int, int]:
        """For a listed flight with further landings, the row of their circuits."""
        legs = self.judged.legs
        lines = legs[["log_id", "line"]].assign(row=np.arange(len(legs)))
        flights = lines[(legs["movement"] == terms.FLIGHT) & (legs["landings"] > 1)]
        both = flights.merge(lines[legs["is_circuit"]], on=["log_id", "line"], suffixes=("", "_of_circuits"))
        return dict(zip(both["row"].tolist(), both["row_of_circuits"].tolist(), strict=True))

    def _count_each_stage_once(self) -> None:
        """An arrival is the stage if no log has its departure."""
        routes = self.judged.routes
        takeoffs = self._now["departs"] & (self._is_own_departure | self._is_listed)
        landings = self._is_own_arrival & routes.starts_at_home
        is_stage = landings & self._now["is_stage"]
        left_at = self._moments - (self._likely_min + self._clock_gain_min).astype(np.int64)
        may_be_missed = landings & ~is_stage & self._can_guess(routes.origin)
        may_be_missed &= ~self.sources.any_log_has_departures(routes.origin, left_at)
        doubtful = may_be_missed | (is_stage & self._is_near(is_stage, takeoffs, 2 * DAY_MIN))
        takeoff_of = {landing: takeoff for takeoff, landing in self._pairs(takeoffs, landings, doubtful)}
        for row in np.flatnonzero(doubtful).tolist():
            if is_stage[row] and row in takeoff_of:
                self._change(row, takeoff_of[row], is_stage=False)
            elif may_be_missed[row] and row not in takeoff_of:
                self._change(row, None, is_stage=True)

    def _count_each_landing_once(self) -> None:
        """A listed flight is the arrival if its destination's own log does not have it."""
        routes = self.judged.routes
        listed = self._is_listed & routes.ends_at_home
        arrives = listed & self._now["arrives"]
        landed_at = self._moments + (self._likely_min + self._clock_gain_min).astype(np.int64)
        may_be_missed = listed & ~arrives & self._can_guess(routes.destination)
        may_be_missed &= ~self.sources.own_log_has_arrivals(routes.destination, landed_at)
        doubtful = may_be_missed | (arrives & self._is_near(arrives, self._is_own_arrival, 2 * DAY_MIN))
        landing_of = dict(self._pairs(listed, self._is_own_arrival, doubtful))
        for row in np.flatnonzero(doubtful).tolist():
            if arrives[row] and row in landing_of:
                self._change(row, landing_of[row], arrives=False)
            elif may_be_missed[row] and row not in landing_of:
                self._change(row, None, arrives=True)

    def _can_guess(self, other_end: Integers) -> Flags:
        """When the flight was at its other end. A monthly count there may hold it at any time."""
        return self.is_timed & ~np.isnan(self.distance_km) & ~np.isin(other_end, self._monthly_airports)

    def _change(self, row: int, other_row: int | None, **roles: bool) -> None:
        for name, value in roles.items():
            self._now[name][row] = value
        movement = int(self._ids[row])
        self.roles[movement] = Role(*(bool(self._now[name][row]) for name in ROLES))
        if other_row is not None:
            self.same_flight[movement] = int(self._ids[other_row])

    def _pairs(self, takeoffs: Flags, landings: Flags, doubtful: Flags) -> Iterator[tuple[int, int]]:
        """Rows of take-offs and landings. Those with the same registration are paired first."""
        for unpaired, of_landings in self._by_route(takeoffs, landings, doubtful):
            for by_registration in (True, False):
                for landing in list(of_landings):
                    fitting = [each for each in unpaired if _fits(each, landing, by_registration)]
                    if fitting:
                        best = min(fitting, key=lambda each: _misfit_min(each, landing, by_registration))
                        unpaired.remove(best)
                        of_landings.remove(landing)
                        yield best.row, landing.row

    def _by_route(
        self, one: Flags, other: Flags, doubtful: Flags, by_count: bool = True
    ) -> list[tuple[list[Sighting], list[Sighting]]]:
        """Both sides' legs around the doubtful ones, in the order of time."""
        if not doubtful.any():
            return []
        is_around = self._is_near(one | other, doubtful, 2 * DAY_MIN)
        rows = np.flatnonzero(is_around)
        rows = rows[np.argsort(self._moments[rows], kind="stable")]
        legs = self.judged.legs
        marks = np.where(
            self.has_registration[rows], legs["registration"].array.take(rows).astype(object), ""
        )
        routes: dict[tuple[int, int], tuple[list[Sighting], list[Sighting]]] = defaultdict(lambda: ([], []))
        for row, mark, count in zip(rows.tolist(), marks, legs["count"].to_numpy()[rows], strict=True):
            sighting = Sighting(
                row,
                int(self._moments[row]),
                bool(self.is_timed[row]),
                mark,
                self._likely_min[row],
                self._longest_min[row],
                self._clock_gain_min[row],
            )
            ones, others = routes[self._route[row], count if by_count else 1]
            (ones if one[row] else others).append(sighting)
        return list(routes.values())

    def _is_near(self, legs: Flags, others: Flags, minutes: int) -> Flags:
        """Those of the legs that have one of the others on their route within so many minutes."""
        is_near = np.zeros(len(legs), dtype=bool)
        if legs.any() and others.any():
            around = np.column_stack(
                [self._route[others], self._moments[others] - minutes, self._moments[others] + minutes]
            )
            is_near[legs] = find_interval(self._route[legs], self._moments[legs], around) != NOT_FOUND
        return is_near

    @cached_property
    def _route(self) -> Integers:
        routes = self.judged.routes
        return routes.origin * len(routes.airports.codes) + routes.destination

    @cached_property
    def _likely_min(self) -> Floats:
        """The logged time, or a generous one. Short stages are slow, and jets fly the long ones."""
        distance_km = np.nan_to_num(self.distance_km)
        hours = np.minimum(distance_km / 250, 1 + distance_km / 800)
        logged = self.judged.legs["airborne_min"].to_numpy()
        return np.where(np.isnan(logged), 20 + 60 * hours, logged)

    @cached_property
    def _longest_min(self) -> Floats:
        slowest_min = 120 + 60 * np.nan_to_num(self.distance_km) / SLOWEST_KMH
        return np.maximum(np.minimum(slowest_min, LONGEST_FLIGHT_MIN), self._likely_min + 60)

    @cached_property
    def _clock_gain_min(self) -> Floats:
        """About how far the destination's clock is ahead. The sun takes 4 minutes a degree."""
        routes = self.judged.routes
        longitude = routes.airports.longitude
        eastward = np.nan_to_num(longitude[routes.destination] - longitude[routes.origin])
        return np.where(np.abs(eastward) < ONE_ZONE_DEGREES, 0, 4 * eastward)


def _is_same_takeoff(one: Sighting, other: Sighting) -> bool:
    """Without both registrations, only the very minute shows it."""
    if one.registration and other.registration:
        return _may_be_same_takeoff(one, other)
    return one.is_timed and other.is_timed and one.moment == other.moment


def _may_be_same_takeoff(one: Sighting, other: Sighting) -> bool:
    if one.registration and other.registration and one.registration != other.registration:
        return False
    if one.is_timed and other.is_timed:
        return abs(one.moment - other.moment) <= SAME_TAKEOFF_WITHIN_MIN
    return one.day == other.day


def _fits(takeoff: Sighting, landing: Sighting, by_registration: bool) -> bool:
    is_named_twice = bool(takeoff.registration and landing.registration)
    if is_named_twice != by_registration or (is_named_twice and takeoff.registration != landing.registration):
        return False
    if not (takeoff.is_timed and landing.is_timed):
        return _fits_by_day(takeoff, landing)
    if takeoff.moment == landing.moment:  # an airport's list of flights dates an arrival by its take-off
        return True
    doubt_min = ZONE_DOUBT_MIN if landing.clock_gain_min else 0
    likely_min = max(takeoff.likely_min, landing.likely_min)
    longest_min = max(takeoff.longest_min, landing.longest_min) if by_registration else likely_min + 15
    return -doubt_min <= _elapsed_min(takeoff, landing) <= longest_min + doubt_min


def _fits_by_day(takeoff: Sighting, landing: Sighting) -> bool:
    on_the_clock_min = landing.likely_min + landing.clock_gain_min
    if landing.is_timed and (landing.moment - on_the_clock_min) // DAY_MIN == takeoff.day:
        return True
    if takeoff.is_timed and (takeoff.moment + on_the_clock_min) // DAY_MIN == landing.day:
        return True
    return takeoff.day == landing.day


def _elapsed_min(takeoff: Sighting, landing: Sighting) -> float:
    return landing.moment - takeoff.moment - landing.clock_gain_min


def _misfit_min(takeoff: Sighting, landing: Sighting, by_registration: bool) -> float:
    """An aircraft lands from its latest take-off. Unnamed flights land in the order of take-off."""
    if takeoff.moment == landing.moment:
        return -np.inf
    elapsed_min = _elapsed_min(takeoff, landing)
    return abs(elapsed_min) if by_registration else -elapsed_min
