"""Stages that are domestic only because nothing says otherwise."""

from collections import defaultdict
from collections.abc import Iterator

import pandas as pd
from django.urls import reverse

from flights import terms
from inventory.method.columns import FUEL_KG
from inventory.method.record.run_record import Record
from inventory.runs.replaying import Batch, in_parts, replay
from reports.checks.checked_run import CheckedRun
from reports.checks.finding import Finding, serious_if
from reports.checks.traffic import Traffic, total_of
from tabular.errors import plural


def findings(checked: CheckedRun) -> Iterator[Finding]:
    """Only their fuel can make them serious, because it is the fuel that the scope divides."""
    year, whole = checked.run.year, checked.stages.total
    by_airport = _assumed_by_origin(checked.sums.record, year)
    minor = []
    for airport, stages in sorted(by_airport.items()):
        is_serious = stages.is_material_by_fuel_in(whole)
        if is_serious or stages.is_noticeable_in(whole) or len(by_airport) == 1:
            yield _finding(stages, is_serious, airport, airport, year)
        else:
            minor.append(stages)
    if minor:
        stages = total_of(minor)
        origins = f"{plural(len(minor), 'airport')} with few such stages"
        yield _finding(stages, stages.is_material_by_fuel_in(whole), "", origins, year)


def _assumed_by_origin(record: Record, year: int) -> dict[str, Traffic]:
    """The stored sums have no destinations, so the rows without a scope and a known end are replayed."""
    unknown = {code: place.code for code, place in record.places.items() if place.latitude is None}

    def is_doubtful(rows: pd.DataFrame) -> pd.Series:
        return (
            (rows["scope"] == "") & rows["other_airport"].isin(unknown) & (rows["movement"] != terms.CIRCUIT)
        )

    batches = (Batch(part.rows, choice=is_doubtful) for part in in_parts(record, year))
    months: dict[str, list[Traffic]] = defaultdict(list)
    for calculation in replay(record, batches):
        legs = calculation.legs
        each_kg = calculation.lto_masses_kg(only=FUEL_KG)[FUEL_KG] + calculation.cruise.masses_kg[FUEL_KG]
        is_assumed = (
            legs["is_stage"]
            & (legs["scope"] == terms.DOMESTIC)
            & legs["destination"].isin(set(unknown.values()))
            & (legs["origin"] != legs["destination"])
        )
        assumed = legs[["origin", "count"]].assign(fuel_kg=each_kg * legs["count"])[is_assumed]
        for origin, flights, fuel_kg in assumed.groupby("origin", observed=True).sum().itertuples():
            months[origin].append(Traffic(flights, fuel_kg))
    return {origin: total_of(parts) for origin, parts in months.items()}


def _finding(stages: Traffic, is_serious: bool, airport: str, origins: str, year: int) -> Finding:
    return Finding(
        "assumed_domestic",
        serious_if(is_serious),
        f"The destination and the scope of {plural(round(stages.flights), 'stage')} from {origins} are not "
        "known, so they are assumed to be domestic. Identify unknown airports in the work queue, or ask for "
        "a log with the column other_airport or scope.",
        airport=airport,
        flights=round(stages.flights),
        fuel_kg=stages.fuel_kg,
        link=f"{reverse('staff:work_queue')}?year={year}",
        link_text="Work queue",
    )
