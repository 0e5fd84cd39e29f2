"""Gives an airport's annual report its movements by noise class."""

from collections.abc import Iterator

import pandas as pd
from django.db.models import Q

from flights import terms
from inventory.method.movements.legs import count
from inventory.models import Publication
from inventory.runs.computing import months_of, movements_of
from noise.classes import by_class, classes_now
from noise.models import PublishedClasses
from reports.annual import AnnualReport, Section


def _movements(report: AnnualReport) -> Iterator[pd.DataFrame]:
    """The take-offs and landings that the run counted at the airport."""
    record, year, here = report.record, report.run.year, report.place.code
    codes = [code for code, place in record.places.items() if place.code == here]
    for month in months_of(record.spans, year):
        rows = movements_of(record.spans, year, month, Q(airport__in=codes) | Q(other_airport__in=codes))
        if rows.empty:
            continue
        legs = count(rows, record.spans, record.places)
        kept = legs[["registration", "date", "minute_of_day", "count"]]
        yield kept[legs["departs"] & (legs["origin"] == here)]
        # A whole flight's time is that of its departure.
        landing = kept["minute_of_day"].where(legs["movement"] != terms.FLIGHT)
        yield kept.assign(minute_of_day=landing)[legs["arrives"] & (legs["destination"] == here)]


def sections(report: AnnualReport) -> list[Section]:
    published = PublishedClasses.objects.filter(run=report.run.pk).first()
    if not published and Publication.objects.filter(run=report.run).exists():
        return []  # it was published without noise, and stays so
    classes = published or classes_now(report.run.pk)
    notes = [
        "A circuit or an LTO cycle is two movements at its logged time. An arrival from a list of flights "
        f"has no time. Assumed: the night is from {classes.night_from_hour}:00 to "
        f"{classes.night_until_hour}:00, local time.",
        "Classes are those of the noise certificates, else of the register, as they "
        f"{'stood at publication' if published else 'stand now'}. These counts say nothing of noise levels "
        "on the ground.",
    ]
    table = by_class(pd.concat(_movements(report)), classes)
    return [Section("Noise", "Movements by noise class", table, notes)]
