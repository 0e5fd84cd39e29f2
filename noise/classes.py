"""Each aircraft's noise class from day to day, and movements counted by it."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator

import numpy as np
import pandas as pd
from django.db.models import Q

from flights import terms
from flights.models import RegisterEntry
from flights.moments import DAY
from noise.models import Certificate, NoiseSettings, PublishedClasses, RegisterNoise

NO_CLASS = "No class known"
TIMES = ["day", "night", "time_unknown"]


def classes_now(run: int) -> PublishedClasses:
    """Not yet stored."""
    listed, issued, entries = defaultdict(list), defaultdict(list), defaultdict(list)
    for row in RegisterNoise.objects.order_by("as_of"):
        listed[row.registration].append(row)
    for certificate in Certificate.objects.filter(is_issued=True):
        issued[certificate.registration].append(certificate)
    marks = [Q(registration__in=m.objects.values("registration")) for m in (RegisterNoise, Certificate)]
    for entry in RegisterEntry.objects.filter(marks[0] | marks[1]):
        entries[entry.registration].append(entry)
    changes = [
        [mark, day.isoformat(), name]
        for mark in sorted(entries)
        for day, name in _changes(entries[mark], listed[mark], _in_order(issued[mark]))
    ]
    settings = NoiseSettings.current()
    return PublishedClasses(run, settings.night_from_hour, settings.night_until_hour, changes)


def _in_order(issued: list[Certificate]) -> list[Certificate]:
    """Each supersedes the one before it."""
    following = {each.supersedes_id: each for each in issued}
    chain: list[Certificate] = []
    while found := following.get(chain[-1].pk if chain else None):
        chain.append(found)
    return chain


def _changes(
    entries: list[RegisterEntry], listed: list[RegisterNoise], issued: list[Certificate]
) -> Iterator[tuple[dt.date, str]]:
    """A certificate's class beats the register's. Neither passes to another aircraft with the same mark."""

    def holder(day: dt.date) -> tuple[dt.date | None, str] | None:
        return next(
            ((e.registered_on, e.aircraft_type) for e in entries if e.first_day <= day <= e.last_day), None
        )

    def class_on(day: dt.date) -> str:
        if not (aircraft := holder(day)):
            return ""
        own = [each for each in issued if each.issued_on <= day and holder(each.issued_on) == aircraft]
        if own and own[-1].noise_class:
            return own[-1].noise_class.upper()
        rows = [row for row in listed if aircraft[0] in (None, row.registered_on)]
        rows = [row for row in rows if (row.registered_on or day) <= day]
        nearest = [row for row in rows if row.as_of <= day][-1:] or rows[:1]
        return nearest[0].noise_class if nearest else ""

    days = {entry.first_day for entry in entries} | {each.issued_on for each in issued}
    days |= {entry.valid_to + DAY for entry in entries if entry.last_day < dt.date.max and entry.valid_to}
    days |= {day for row in listed for day in (row.as_of, row.registered_on) if day}
    before = ""
    for day in sorted({max(day, terms.EARLIEST_DAY) for day in days}):
        if (name := class_on(day)) != before:
            yield day, (before := name)


def by_class(movements: pd.DataFrame, classes: PublishedClasses) -> pd.DataFrame:
    """From `registration`, `date`, `minute_of_day` and `count`: a row for each class, with the `TIMES`."""
    types = {"registration": "str", "date": "datetime64[s]"}
    changes = pd.DataFrame(classes.changes, columns=[*types, "noise_class"]).astype(types)
    rows = pd.merge_asof(
        movements.astype(types).sort_values("date"), changes.sort_values("date"), on="date", by="registration"
    )
    hour = rows["minute_of_day"].astype(float) / 60
    at_night = (hour >= classes.night_from_hour) | (hour < classes.night_until_hour)
    when = np.where(hour.isna(), 2, at_night)
    counts = pd.DataFrame({name: rows["count"] * (when == n) for n, name in enumerate(TIMES)})
    table = counts.groupby(rows["noise_class"].fillna("").astype("str")).sum()
    table = table.loc[sorted(table.index, key=lambda name: (not name, name))].rename(index={"": NO_CLASS})
    return table.assign(movements=table.sum(axis=1)).reset_index()
