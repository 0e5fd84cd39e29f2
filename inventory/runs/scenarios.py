"""Computes a scenario beside its run."""

import msgspec
import pandas as pd

from inventory.method.airport.inventory import all_sources
from inventory.method.columns import PARTICLES
from inventory.method.fleet.aircraft_builder import AircraftBuilder
from inventory.method.national import scenario
from inventory.method.national.scenario import Assumptions
from inventory.method.record.run_record import Record
from inventory.method.record.vocabulary import ENGINES
from inventory.method.totals.results import Results
from inventory.method.totals.summing import Summed
from inventory.method.totals.tables import DETAILS, OVERVIEWS, PLACE
from inventory.models import Scenario
from inventory.runs.reference import load_reference
from inventory.runs.replaying import in_parts, replay
from inventory.runs.storing import record_of, results_of
from tasks.progress import Progress, silent


def assumptions_of(row: Scenario) -> Assumptions:
    return msgspec.convert(row.assumptions, Assumptions)


def differences(row: Scenario, progress: Progress = silent) -> pd.DataFrame:
    """A row for each airport, part and quantity: the run's modelled mass, the scenario's, the change."""
    run = row.run
    record = record_of(run)
    assumptions = assumptions_of(row)
    reference = load_reference([])
    builder = AircraftBuilder(
        reference.resolver,
        record.settings,
        reference.models,
        list(record.curves),
        by_meem=PARTICLES in record.rules.quantities,
    )
    changed = scenario.changed_record(record, assumptions, builder)
    months = [
        Summed(scenario.changed_calculation(calculation, assumptions)).only([*OVERVIEWS, *DETAILS[PLACE]])
        for calculation in replay(changed, in_parts(record, run.year, "Computing the scenario", progress))
    ]
    sides = {
        "run": _parts(results_of(run), record, run.year, {}),
        "scenario": _parts(Results.of(months), changed, run.year, assumptions.biogenic_percent),
    }
    table = pd.DataFrame(
        {name: sums.rename_axis(columns="quantity").stack().dropna() for name, sums in sides.items()}
    )
    table = table.fillna(0.0)
    return table.assign(difference=table["scenario"] - table["run"]).reset_index()


def _parts(results: Results, record: Record, year: int, biogenic_percent: dict[str, float]) -> pd.DataFrame:
    """The main engines' parts, and one for each other source of an airport, such as airport_apu."""
    parts = scenario.by_airport(results, record, biogenic_percent)
    sources = all_sources(results, record, year)
    part = ("airport_" + sources["source"]).mask(sources["source"] == ENGINES, scenario.AT_AIRPORT)
    names = [name for name in scenario.MASSES if name in sources and name in (*parts, "pm10_kg")]
    at_airports = sources.assign(part=part).groupby(["airport", "part"])[names].sum(min_count=1)
    return parts.combine_first(at_airports)[[*parts, "pm10_kg"]]
