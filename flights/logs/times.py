"""When each row of a log happened, in local time, and the durations between its times."""

import datetime as dt
import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from flights import terms
from flights.logs.claims import Clock
from flights.logs.layouts import DetectedLayout
from flights.logs.zones import elapsed_min, is_zone, offsets_of, zones_of
from flights.models import Airport
from flights.moments import DAY_MIN
from tabular.errors import Refusal, plural
from tabular.moments import month_of, short_year_first
from tabular.table import Moment, Table

# The first of these that a file has is named when a row's date is wrong.
_BLAMED_FIELDS = (
    "date",
    "day",
    "month",
    "scheduled_date",
    "scheduled_time",
    "reference_date",
    "year_month",
    "year",
)
FIELDS_THAT_SHOW_THE_ORDER = (
    "date",
    "time",
    "scheduled_date",
    "scheduled_time",
    "reference_date",
    "block_date",
)
FAR_ZONES_FROM_MIN = 180  # between such zones, a landing may show any earlier time of day (assumed)
_WINTER_TIME = re.compile(r"(?<![a-z])(cet|mez)(?![a-z])", re.I)
_SUMMER_TIME = re.compile(r"cest|mesz", re.I)


def _first_given(one: NDArray, other: NDArray | float) -> NDArray:
    """It may be one of the two itself, so do not write into it."""
    is_missing = pd.isna(one)
    if is_missing.all() and isinstance(other, np.ndarray) and other.dtype == one.dtype:
        return other
    return np.where(is_missing, other, one) if is_missing.any() else one


class _DateRules(NamedTuple):
    earliest: dt.date
    latest: dt.date
    order: str


@dataclass(frozen=True)
class Times:
    table: Table
    detected: DetectedLayout

    @property
    def is_monthly(self) -> bool:
        has_days = any(name in self.table for name in ("date", "day", "scheduled_date"))
        return "year_month" in self.table or not has_days

    @property
    def date_field(self) -> str:
        return next(name for name in _BLAMED_FIELDS if name in self.table)

    @cached_property
    def _date_rules(self) -> _DateRules:
        """Next year's schedule may be estimated. A later date is taken for a mistake."""
        latest = dt.date(dt.date.today().year + 1, 12, 31)
        usual_order = self.detected.mapping.date_order or self.detected.layout.date_order
        order = self.table.date_order(FIELDS_THAT_SHOW_THE_ORDER, usual_order)
        if order == "dmy" and not self.table.conventions.date_order:
            self._refuse_short_year_first(latest.year)
        return _DateRules(terms.EARLIEST_DAY, latest, order)

    def _refuse_short_year_first(self, latest_year: int) -> None:
        dates = (text for name in ("date", "scheduled_date") for text in self.table.distinct(name))
        if example := short_year_first(dates, latest_year):
            raise Refusal(
                f"The dates of {self.table.name}, such as {example}, seem to start with their year. Write "
                "the year with four digits. If the year does come last, confirm that with --date-order."
            )

    def _moment(self, field: str, clock: bool = False) -> Moment:
        rules = self._date_rules
        return self.table.moment(field, rules.earliest, rules.latest, rules.order, clock=clock)

    def read(self, date: str, time: str) -> Moment:
        """From a field of dates and a field of times. Where both give a date or a time, the second wins."""
        dates = self._moment(date)
        times = self._moment(time, clock=True)
        offset = np.where(np.isnan(times.minute), dates.minutes_ahead_of_utc, times.minutes_ahead_of_utc)
        return Moment(
            day=_first_given(times.day, dates.day),
            minute=_first_given(times.minute, dates.minute),
            minutes_ahead_of_utc=offset,
        )

    @cached_property
    def actual(self) -> Moment:
        return self.read("date", "time")

    @cached_property
    def _scheduled(self) -> Moment:
        return self.read("scheduled_date", "scheduled_time")

    def local(self, airports: NDArray) -> tuple[NDArray, NDArray]:
        """Each row's day and minute at its airport: the actual ones, else the scheduled ones."""
        day = self.days_as_written.copy()
        minute = self.minutes_as_written.copy()
        utc_minute = minute - self._minutes_ahead_of_utc()
        rows = np.flatnonzero(~np.isnan(utc_minute) & ~np.isnat(day))
        if rows.size:
            utc = day[rows] + (60 * utc_minute[rows]).round().astype("timedelta64[s]")
            local = self._in_zones_of(airports[rows], utc, rows)
            day[rows] = local.astype("datetime64[D]")
            minute[rows] = (local - day[rows]) / np.timedelta64(1, "m")
        return day, np.floor(minute)

    @cached_property
    def minutes_as_written(self) -> NDArray[np.float64]:
        return _first_given(self.actual.minute, self._scheduled.minute)

    def clock_of(self, airports: Iterable[str]) -> Clock:
        """UTC or another fixed offset, if all the file's times have it. Else the file is in local time."""
        offsets = np.unique(self._minutes_ahead_of_utc()[~np.isnan(self.minutes_as_written)])
        if not len(self.table):
            offsets = np.array([self.detected.minutes_ahead_of_utc("time", "date")])
        if len(offsets) != 1 or np.isnan(offsets[0]):
            return Clock()
        zones = Airport.objects.filter(code__in=list(airports)).values_list("code", "time_zone")
        return Clock(float(offsets[0]), {code: zone for code, zone in zones if is_zone(zone)})

    @cached_property
    def days_as_written(self) -> NDArray:
        days = self._days_in_cells()
        self._note_winter_time_in_summer(days)
        return days + self._is_after_midnight() if "time_before" in self.table else days

    def _is_after_midnight(self) -> NDArray[np.bool_]:
        """A turnaround's departure has no date of its own, and its time is before that of the arrival."""
        arrival = self._moment("time_before", clock=True)
        has_own_date = ~np.isnat(self._moment("time", clock=True).day)
        is_later = (self.actual.minute < arrival.minute) & ~has_own_date & ("time" in self.table)
        if is_later.any():
            self.table.notes.append(
                f"In {plural(int(is_later.sum()), 'row')}, first on "
                f"{self.table.line_name(self.table.lines[is_later][0])}, "
                "the departure has an earlier time than the arrival. It is assumed to be on the next day."
            )
        return is_later

    def _note_winter_time_in_summer(self, days: NDArray) -> None:
        if not (self._minutes_ahead_of_utc() == 60).any():
            return
        fields = [name for name in FIELDS_THAT_SHOW_THE_ORDER if name in self.table]
        texts = " ".join(
            text for name in fields for text in (self.detected.headers[name], *self.table.distinct(name))
        )
        in_summer = pd.DatetimeIndex(days).month.isin(range(4, 10)).any()
        if in_summer and _WINTER_TIME.search(texts) and not _SUMMER_TIME.search(texts):
            self.table.notes.append(
                "CET is read as UTC+1, in summer too. If the times follow summer time, remove the zone from "
                "the file, or write CEST."
            )

    def _days_in_cells(self) -> NDArray:
        table = self.table
        day = _first_given(self.actual.day, self._scheduled.day)
        day = _first_given(day, self._moment("reference_date").day)
        if "date" not in table and any(name in table for name in ("year", "month", "year_month")):
            return _first_given(day, self._days_from_numbers())
        is_filled = table.filled("date") | table.filled("scheduled_date") | table.filled("reference_date")
        table.reject(np.isnat(day) & ~is_filled, self.date_field, "must not be empty")
        return day

    def _minutes_ahead_of_utc(self) -> NDArray[np.float64]:
        """The offset of each row's time as it is written. It is NaN for a time that is already local."""
        has_actual = ~np.isnan(self.actual.minute)
        in_cell = np.where(has_actual, self.actual.minutes_ahead_of_utc, self._scheduled.minutes_ahead_of_utc)
        of_actual = self.detected.minutes_ahead_of_utc("time", "date")
        of_scheduled = self.detected.minutes_ahead_of_utc("scheduled_time", "scheduled_date")
        return _first_given(in_cell, np.where(has_actual, of_actual, of_scheduled))

    def _in_zones_of(self, airports: NDArray, utc: NDArray, rows: NDArray) -> NDArray:
        """A place that is not known has no zone, and stays in UTC. `rows` are the positions in the table."""
        codes = pd.Series(airports)
        known = Airport.objects.filter(code__in=list(codes.unique()))
        zones = codes.map(dict(known.values_list("code", "time_zone"))).fillna("UTC")
        local = utc.copy()
        for zone, in_zone in codes.groupby(zones).indices.items():
            if is_zone(zone):
                moments = pd.DatetimeIndex(utc[in_zone], tz="UTC").tz_convert(ZoneInfo(zone))
                local[in_zone] = moments.tz_localize(None).to_numpy()
            else:
                affected = np.isin(np.arange(len(self.table)), rows[in_zone])
                reason = (
                    "the time cannot be converted to local time, because the airport has no time zone; "
                    "staff can enter one in the admin"
                )
                self.table.reject(affected, self.date_field, reason)
        return local

    def _days_from_numbers(self) -> NDArray:
        numbers = self._year_month_and_day()
        day = pd.to_datetime(numbers, errors="coerce").to_numpy().astype("datetime64[D]")
        is_complete = numbers.notna().all(axis=1).to_numpy()
        self.table.reject(np.isnat(day) & is_complete, self.date_field, "no such day in the calendar")
        return day

    def _year_month_and_day(self) -> pd.DataFrame:
        def number(field: str, lowest: int, highest: int) -> NDArray[np.float64] | int:
            if field not in self.table:
                return 1
            return self.table.number(field, lowest, highest, whole=True, required=True)

        first_year = self._date_rules.earliest.year
        last_year = self._date_rules.latest.year
        if "year_month" in self.table:
            year_month = number("year_month", first_year * 100, last_year * 100 + 12)
            return pd.DataFrame({"year": year_month // 100, "month": year_month % 100, "day": 1})
        year_in_month = self._years_in_months(first_year, last_year)
        has_own_years = "year" in self.table and np.isnan(year_in_month).any()
        return pd.DataFrame(
            {
                "year": _first_given(year_in_month, number("year", first_year, last_year))
                if has_own_years
                else year_in_month,
                "month": self._months(),
                "day": number("day", 1, 31),
            }
        )

    def _months(self) -> NDArray[np.float64] | int:
        def by_name(text: str) -> int | None:
            found = month_of(text)
            return found[1] if found else None

        if "month" not in self.table:
            return 1
        return self.table.number("month", 1, 12, whole=True, required=True, also=by_name)

    def _years_in_months(self, first_year: int, last_year: int) -> NDArray[np.float64]:
        """As in `2024-06` or `June 2024`."""

        def year_in(text: str) -> str:
            year, _ = month_of(text) or (None, None)
            if year is None and "year" not in self.table:
                raise ValueError("this month has no year; write it as 2024-06")
            if year and not first_year <= year <= last_year:
                raise ValueError(f"must be between {first_year} and {last_year}")
            return str(year or "")

        years = self.table.text("month", year_in)
        return np.array([float(year or "nan") for year in years.categories])[years.codes]

    def minutes_until(self, date: str, time: str, here: NDArray, there: NDArray) -> NDArray[np.float64]:
        """From the row's actual time at the airport `here` to the time in these fields, which is `there`.

        A time with no date that is over 12 hours earlier is the next day's.
        """
        start = self.actual
        end = self.read(date, time)
        start_day = _first_given(start.day, self.days_as_written)
        written_start = _first_given(
            start.minutes_ahead_of_utc, self.detected.minutes_ahead_of_utc("time", "date")
        )
        written_end = _first_given(end.minutes_ahead_of_utc, self.detected.minutes_ahead_of_utc(time, date))
        if not self.detected.says_local(time):  # a time without a zone is on the clock of the one before it
            written_end = _first_given(written_end, written_start)
        at_start = _offsets(written_start, here, start_day, start.minute)
        on_the_clocks = end.minute - start.minute

        zones_apart = np.nan_to_num(_offsets(written_end, there, start_day, end.minute)[0] - at_start[0])
        on_one_clock = on_the_clocks - zones_apart
        is_far = np.abs(zones_apart) >= FAR_ZONES_FROM_MIN
        assumed_days = np.where(is_far, -np.floor(on_one_clock / DAY_MIN), on_one_clock < -DAY_MIN / 2)
        logged_days = (end.day - start.day) / np.timedelta64(1, "D")
        days = np.nan_to_num(_first_given(logged_days, assumed_days))

        at_end = _offsets(written_end, there, start_day + days.astype("timedelta64[D]"), end.minute)
        return elapsed_min(on_the_clocks + DAY_MIN * days, at_start, at_end)


def _offsets(written: NDArray, airports: NDArray, days: NDArray, minutes: NDArray) -> NDArray[np.float64]:
    """As `offsets_of`, where the file does not give the offset itself."""
    is_local = np.isnan(written)
    if not is_local.any():
        return np.array([written, written])
    return np.where(is_local, offsets_of(zones_of(airports), days, minutes), written)
