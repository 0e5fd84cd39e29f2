"""From the snapshots that list a mark to the days on which each aircraft carried it.

The result depends on what was seen on which day, never on the order of the imports.
"""

import bisect
import datetime as dt
from collections.abc import Iterable, Sequence
from typing import NamedTuple

DAY = dt.timedelta(days=1)


class Facts(NamedTuple):
    """What a register says of an aircraft, by the names of the entry's fields."""

    aircraft_type: str
    model: str
    engine: str
    engine_count: int | None
    aircraft_class: str
    engine_kind: str
    engine_rating: float | None
    mtom_kg: float | None
    registered_on: dt.date | None


class Listing(NamedTuple):
    """One row of one snapshot."""

    facts: Facts
    deregistered_on: dt.date | None = None


class Span(NamedTuple):
    """The same facts in every snapshot from `first_seen` to `last_seen`. An open end is None."""

    facts: Facts
    deregistered_on: dt.date | None
    first_seen: dt.date
    last_seen: dt.date
    valid_from: dt.date | None = None
    valid_to: dt.date | None = None

    def held_on(self, day: dt.date) -> dt.date:
        """The nearest day on which the register's own dates let the aircraft have the mark."""
        return min(max(day, self.facts.registered_on or day), self.deregistered_on or dt.date.max)


Sightings = list[tuple[dt.date, Listing]]


def sightings(spans: Iterable[Span], days: Sequence[dt.date]) -> Sightings:
    """What the snapshots of these days must have listed, to give these spans."""
    seen = []
    for span in spans:
        known_from = min(span.deregistered_on or dt.date.max, span.last_seen)
        seen += [
            (day, Listing(span.facts, span.deregistered_on if day >= known_from else None))
            for day in days
            if span.first_seen <= day <= span.last_seen
        ]
    return seen


def timeline(seen: Sightings, days: Sequence[dt.date]) -> list[Span]:
    """`days` are those of all the register's snapshots, in order."""
    runs = _runs(seen, days)
    starts = [_start(run, runs[number - 1] if number else None, days) for number, run in enumerate(runs)]
    spans = []
    for number, (run, start) in enumerate(zip(runs, starts, strict=True)):
        following = runs[number + 1] if number + 1 < len(runs) else None
        ends = [run.deregistered_on]
        if following:
            ends.append((starts[number + 1] or following.first_seen) - DAY)
        goes_on = following and run.facts.registered_on and _same_tenure(run, following)
        if not goes_on and not run.deregistered_on and run.last_seen < days[-1]:
            ends.append(days[bisect.bisect(days, run.last_seen)] - DAY)
        end = min(filter(None, ends), default=None)
        if not (start and end and start > end):
            spans.append(Span(*run[:4], start, end))
    return spans


def _runs(seen: Sightings, days: Sequence[dt.date]) -> list[Span]:
    """Sightings of the same facts are one run, unless a snapshot between them shows a break."""
    by_facts: dict[Facts, list[Span]] = {}
    for day, (facts, deregistered_on) in sorted(seen, key=lambda sighting: sighting[0]):
        runs = by_facts.setdefault(facts, [])
        if runs and _continues(runs[-1], day, deregistered_on, days):
            ended = max(filter(None, (runs[-1].deregistered_on, deregistered_on)), default=None)
            runs[-1] = Span(facts, ended, runs[-1].first_seen, day)
        else:
            runs.append(Span(facts, deregistered_on, day, day))
    found = [run for runs in by_facts.values() for run in runs]
    if len(found) > 1:
        found.sort(key=lambda r: (r.held_on(r.first_seen), r.facts.registered_on or dt.date.min, repr(r)))
    return found


def _continues(run: Span, day: dt.date, deregistered_on: dt.date | None, days: Sequence[dt.date]) -> bool:
    if run.deregistered_on:  # listed once more as struck off, or else back in use
        return bool(deregistered_on) or day <= max(run.deregistered_on, run.last_seen)
    held_on = min(day, deregistered_on or day)
    return not any(run.last_seen < between < held_on for between in days)


def _same_tenure(one: Span, other: Span) -> bool:
    return one.facts.registered_on == other.facts.registered_on


def _start(run: Span, before: Span | None, days: Sequence[dt.date]) -> dt.date | None:
    """The day of registration. A change that the register does not date counts from its first sighting."""
    registered_on = run.facts.registered_on
    if before is None:
        known_absent = run.first_seen > days[0] and not run.deregistered_on
        return registered_on or (run.first_seen if known_absent else None)
    if registered_on and not _same_tenure(before, run):
        return max(registered_on, before.held_on(before.last_seen) + DAY)
    if not registered_on and before.deregistered_on:
        return before.deregistered_on + DAY
    return run.held_on(run.first_seen)


def without_days(span: Span, taken: Iterable[tuple[dt.date, dt.date]]) -> list[Span]:
    """What is left of a span around days that other entries hold."""
    left = [span]
    for first, last in taken:
        pieces = []
        for piece in left:
            start, end = piece.valid_from or dt.date.min, piece.valid_to or dt.date.max
            if start < first:
                pieces.append(piece if end < first else piece._replace(valid_to=first - DAY))
            if end > last:
                pieces.append(piece if start > last else piece._replace(valid_from=last + DAY))
        left = pieces
    return left
