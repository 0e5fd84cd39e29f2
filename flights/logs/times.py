"""When each row of a log happened, in local time, and the durations between its times."""

import datetime as dt
from dataclasses import dataclass
from functools import cached_property
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from flights import terms
from flights.logs.layouts import DATE_FIELDS, Fit
from flights.models import Airport
from tabular.errors import Refusal
from tabular.moments import short_year_first
from tabular.table import Moment, Table

DAY_MIN = 1440


def _first(one: NDArray, other: NDArray) -> NDArray:
    return np.where(pd.isna(one), other, one)


@dataclass(frozen=True)
class Times:
    table: Table
    fit: Fit

    @property
    def is_monthly(self) -> bool:
        return "year_month" in self.table or not any(
            name in self.table for name in ("date", "day", "scheduled_date")
        )

    @property
    def date_field(self) -> str:
        return next(name for name in ("date", "day", "month", *DATE_FIELDS[2:]) if name in self.table)

    @cached_property
    def _limits(self) -> tuple[dt.date, dt.date, str]:
        """Next year's schedule may be estimated; anything later is taken for a slip."""
        usual = self.fit.mapping.date_order or self.fit.layout.date_order
        order = self.table.date_order([*DATE_FIELDS[:5], "block_date"], usual)
        latest = dt.date(dt.date.today().year + 1, 12, 31)
        is_guessed = order == "dmy" and not self.table.conventions.date_order
        dates = (text for name in ("date", "scheduled_date") for text in self.table.distinct(name))
        if is_guessed and (example := short_year_first(dates, latest.year)):
            raise Refusal(
                f"The dates of {self.table.name}, such as {example}, seem to start with their year. Write "
                "the year with four digits, or use --date-order if it does come last."
            )
        return terms.EARLIEST_DAY, latest, order

    def read(self, date: str, time: str) -> Moment:
        """A date in the column of times beats the column of dates, and the reverse for a time."""
        dated, timed = (
            self.table.moment(date, *self._limits),
            self.table.moment(time, *self._limits, clock=True),
        )
        offset = np.where(np.isnan(timed.minute), dated.minutes_ahead_of_utc, timed.minutes_ahead_of_utc)
        return Moment(_first(timed.day, dated.day), _first(timed.minute, dated.minute), offset)

    @cached_property
    def actual(self) -> Moment:
        return self.read("date", "time")

    def local(self, airports: NDArray) -> tuple[NDArray, NDArray]:
        """Each row's day and minute: the actual ones, else the scheduled ones."""
        table, actual, planned = self.table, self.actual, self.read("scheduled_date", "scheduled_time")
        day = _first(_first(actual.day, planned.day), table.moment("reference_date", *self._limits).day)
        if "date" not in table and ("year" in table or "year_month" in table):
            day = _first(day, self._from_numbers())
        else:
            given = np.any(
                [table.filled(name) for name in ("date", "scheduled_date", "reference_date")], axis=0
            )
            table.reject(np.isnat(day) & ~given, self.date_field, "must not be empty")
        minute = _first(actual.minute, planned.minute)
        offset = np.where(np.isnan(actual.minute), planned.minutes_ahead_of_utc, actual.minutes_ahead_of_utc)
        is_utc = np.where(
            np.isnan(actual.minute),
            self.fit.is_utc("scheduled_time", "scheduled_date"),
            self.fit.is_utc("time", "date"),
        )
        offset = np.where(is_utc, np.nan_to_num(offset), offset)
        rows = np.flatnonzero(~np.isnan(offset + minute) & ~np.isnat(day))
        if rows.size:
            utc = day[rows] + (60 * (minute - offset)[rows]).round().astype("timedelta64[s]")
            there = self._at(airports[rows], utc, rows)
            day[rows] = there.astype("datetime64[D]")
            minute[rows] = (there - day[rows]) / np.timedelta64(1, "m")
        return day, np.floor(minute)

    def _at(self, airports: NDArray, utc: NDArray, rows: NDArray) -> NDArray:
        """A place that is not known has no zone, and stays in UTC."""
        codes = pd.Series(airports)
        zones = dict(Airport.objects.filter(code__in=list(codes.unique())).values_list("code", "time_zone"))
        local = utc.copy()
        for zone, among in codes.groupby(codes.map(zones).fillna("UTC")).indices.items():
            try:
                moments = pd.DatetimeIndex(utc[among], tz="UTC").tz_convert(ZoneInfo(zone))
                local[among] = moments.tz_localize(None).to_numpy()
            except (ZoneInfoNotFoundError, ValueError, OSError):
                reason = "the time is not local, and the airport has no time zone; staff can give it one"
                self.table.reject(np.isin(np.arange(len(self.table)), rows[among]), self.date_field, reason)
        return local

    def _from_numbers(self) -> NDArray:
        table, (earliest, latest, _) = self.table, self._limits
        if "year_month" in table:
            number = table.number(
                "year_month", earliest.year * 100, latest.year * 100 + 12, whole=True, required=True
            )
            parts = pd.DataFrame({"year": number // 100, "month": number % 100, "day": 1})
        else:
            limits = {"year": (earliest.year, latest.year), "month": (1, 12), "day": (1, 31)}
            parts = pd.DataFrame(
                {
                    n: table.number(n, *limits[n], whole=True, required=True) if n in table else 1
                    for n in limits
                }
            )
        day = pd.to_datetime(parts, errors="coerce").to_numpy().astype("datetime64[D]")
        table.reject(
            np.isnat(day) & parts.notna().all(axis=1).to_numpy(),
            self.date_field,
            "no such day in the calendar",
        )
        return day

    def minutes_until(self, later: Moment) -> NDArray[np.float64]:
        """From the row's actual time. A time with no date that is over 12 hours earlier is the next day's."""
        minutes = (
            later.minute
            - self.actual.minute
            - np.nan_to_num(later.minutes_ahead_of_utc - self.actual.minutes_ahead_of_utc)
        )
        days = (later.day - self.actual.day) / np.timedelta64(1, "D")
        return np.where(
            np.isnan(days),
            np.where(minutes < -DAY_MIN / 2, minutes + DAY_MIN, minutes),
            minutes + DAY_MIN * days,
        )
