"""When each row of a log happened, in local time, and the durations between its times."""

import datetime as dt
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from flights import terms
from flights.logs.claims import Clock
from flights.logs.layouts import DetectedLayout
from flights.models import Airport
from flights.moments import DAY_MIN
from tabular.errors import Refusal
from tabular.moments import short_year_first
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
_FIELDS_THAT_SHOW_THE_ORDER = (
    "date",
    "time",
    "scheduled_date",
    "scheduled_time",
    "reference_date",
    "block_date",
)


def _first_given(one: NDArray, other: NDArray) -> NDArray:
    return np.where(pd.isna(one), other, one)


def _is_zone(name: str) -> bool:
    try:
        ZoneInfo(name)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        return False
    return True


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
        order = self.table.date_order(_FIELDS_THAT_SHOW_THE_ORDER, usual_order)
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
        if not len(self.table) and self.detected.is_utc("time", "date"):
            offsets = np.zeros(1)
        if len(offsets) != 1 or np.isnan(offsets[0]):
            return Clock()
        zones = Airport.objects.filter(code__in=list(airports)).values_list("code", "time_zone")
        return Clock(float(offsets[0]), {code: zone for code, zone in zones if _is_zone(zone)})

    @cached_property
    def days_as_written(self) -> NDArray:
        table = self.table
        day = _first_given(self.actual.day, self._scheduled.day)
        day = _first_given(day, self._moment("reference_date").day)
        if "date" not in table and ("year" in table or "year_month" in table):
            return _first_given(day, self._days_from_numbers())
        is_filled = table.filled("date") | table.filled("scheduled_date") | table.filled("reference_date")
        table.reject(np.isnat(day) & ~is_filled, self.date_field, "must not be empty")
        return day

    def _minutes_ahead_of_utc(self) -> NDArray[np.float64]:
        """The offset of each row's time as it is written. It is NaN for a time that is already local."""
        has_actual = ~np.isnan(self.actual.minute)
        in_cell = np.where(has_actual, self.actual.minutes_ahead_of_utc, self._scheduled.minutes_ahead_of_utc)
        actual_is_utc = self.detected.is_utc("time", "date")
        scheduled_is_utc = self.detected.is_utc("scheduled_time", "scheduled_date")
        is_utc = np.where(has_actual, actual_is_utc, scheduled_is_utc)
        return np.where(is_utc, np.nan_to_num(in_cell), in_cell)

    def _in_zones_of(self, airports: NDArray, utc: NDArray, rows: NDArray) -> NDArray:
        """A place that is not known has no zone, and stays in UTC. `rows` are the positions in the table."""
        codes = pd.Series(airports)
        known = Airport.objects.filter(code__in=list(codes.unique()))
        zones = codes.map(dict(known.values_list("code", "time_zone"))).fillna("UTC")
        local = utc.copy()
        for zone, in_zone in codes.groupby(zones).indices.items():
            if _is_zone(zone):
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
        return pd.DataFrame(
            {
                "year": number("year", first_year, last_year),
                "month": number("month", 1, 12),
                "day": number("day", 1, 31),
            }
        )

    def minutes_until(self, later: Moment) -> NDArray[np.float64]:
        """From the row's actual time. A time with no date that is over 12 hours earlier is the next day's."""
        zone_difference = np.nan_to_num(later.minutes_ahead_of_utc - self.actual.minutes_ahead_of_utc)
        minutes = later.minute - self.actual.minute - zone_difference
        logged_days = (later.day - self.actual.day) / np.timedelta64(1, "D")
        assumed_days = np.where(minutes < -DAY_MIN / 2, 1, 0)
        days = np.where(np.isnan(logged_days), assumed_days, logged_days)
        return minutes + DAY_MIN * days
