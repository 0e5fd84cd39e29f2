"""Gives an airport's annual report its movements by noise class."""

from collections.abc import Iterator

import pandas as pd

from flights import terms
from inventory.models import Publication
from inventory.runs.replaying import in_parts, replay
from noise.classes import by_class, classes_now
from noise.models import PublishedClasses
from reports.airport.sections import Section
from reports.annual import AnnualReport


def _movements(report: AnnualReport) -> Iterator[pd.DataFrame]:
    """The take-offs and landings that the run counted at the airport."""
    record = report.record
    here = report.place.code
    batches = (batch.at(record, here) for batch in in_parts(record, report.run.year))
    for calculation in replay(record, batches):
        legs = calculation.legs
        timed = legs[["registration", "date", "minute_of_day", "count"]]
        yield timed[legs["departs"] & (legs["origin"] == here)]
        # A whole flight's time is that of its departure.
        landing = timed["minute_of_day"].where(legs["movement"] != terms.FLIGHT)
        yield timed.assign(minute_of_day=landing)[legs["arrives"] & (legs["destination"] == here)]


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
