"""Stores a campaign's readings, and says what they come to."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import pandas as pd
from django.db import transaction

from engines.campaigns.models import FIELD_OF, MOST_READINGS, Campaign, Reading, frame_of
from engines.measurement import checks, ground_test
from engines.measurement.files import READING_NUMBERS, read_readings
from tabular.errors import Refusal, plural
from tabular.files import File
from tabular.table import Conventions
from tasks.bulk import take_turn


@dataclass(frozen=True)
class Evaluation:
    readings: pd.DataFrame
    findings: list[checks.Finding]

    @property
    def passes(self) -> bool:
        return checks.passes(self.findings)


def evaluation_of(campaign: Campaign) -> Evaluation:
    evaluated = ground_test.evaluate(frame_of(campaign.readings.all()), campaign.setup)
    return Evaluation(evaluated, checks.findings(evaluated, campaign.setup))


def pooled_statistics(campaigns: Iterable[Campaign]) -> pd.DataFrame:
    """Every valid reading counts once, whichever campaign it is from."""
    return ground_test.statistics(pd.concat([evaluation_of(each).readings for each in campaigns]))


def records(frame: pd.DataFrame) -> list[dict[str, Any]]:
    """The rows, with None for what is missing."""
    return frame.astype(object).where(frame.notna(), None).to_dict("records")


def reading_from(campaign: Campaign, row: dict[str, Any]) -> Reading:
    """One that is yet to be saved, from a row with the columns of a file."""
    values = {FIELD_OF.get(name, name): row.get(name) for name in ("mode", *READING_NUMBERS)}
    values["fuel_flow"] = round(row["fuel_flow_l_h"] / campaign.unit_l_h, 9)
    return Reading(campaign=campaign, excluded_because=row.get("excluded_because", ""), **values)


@contextmanager
def changing(campaign: Campaign) -> Iterator[None]:
    with transaction.atomic():
        take_turn("data sheets")
        campaign.refuse_if_approved()
        yield


def add_readings(campaign: Campaign, rows: Sequence[dict[str, Any]]) -> None:
    with changing(campaign):
        if (total := Reading.objects.filter(campaign=campaign).count() + len(rows)) > MOST_READINGS:
            raise Refusal(
                f"A campaign can hold {MOST_READINGS} readings, and this one would have {total:,}. Enter "
                "the other readings as a second campaign, and pool the two when you approve them."
            )
        for row in rows:
            reading_from(campaign, row).save()


def exclude_reading(campaign: Campaign, number: int, reason: str) -> None:
    """With no reason, it counts again."""
    with changing(campaign):
        if not campaign.readings.filter(number=number).update(excluded_because=reason):
            raise Refusal(f"Campaign {campaign.pk} has no reading {number}.")


def import_readings(
    campaign: Campaign, file: File, conventions: Conventions | None = None, replace: bool = False
) -> tuple[str, list[str]]:
    """What was done, and warnings. A reading that is there already is passed over: it would count twice."""
    table, warnings = read_readings(file, conventions)
    with changing(campaign):
        if replace:
            campaign.readings.all().delete()
        present, new = Counter(each.values for each in Reading.objects.filter(campaign=campaign)), []
        for row in records(table):
            present[same := reading_from(campaign, row).values] -= 1
            if present[same] < 0:
                new.append(row)
        add_readings(campaign, new)
    known = f" Skipped because the campaign already has them: {len(table) - len(new)}." * (
        len(new) < len(table)
    )
    return f"Added {plural(len(new), 'reading')}.{known}", warnings
