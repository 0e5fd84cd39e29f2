"""Computes a scenario beside its run."""

import msgspec
import pandas as pd

from inventory.method.calculation import calculate
from inventory.method.fleet.aircraft_builder import Fleet
from inventory.method.national import scenario
from inventory.method.national.scenario import Assumptions
from inventory.method.totals.results import OVERVIEWS, Results, Summed
from inventory.models import Scenario
from inventory.runs.computing import months_of, movements_of, record_of
from inventory.runs.reference import load_reference
from inventory.runs.storing import results_of
from tasks.progress import Progress, silent, track


def assumptions_of(row: Scenario) -> Assumptions:
    return msgspec.convert(row.assumptions, Assumptions)


def differences(row: Scenario, progress: Progress = silent) -> pd.DataFrame:
    """A row for each airport, part and quantity: the run's modelled mass, the scenario's, the change."""
    run, assumptions = row.run, assumptions_of(row)
    record, reference = record_of(run), load_reference([])
    fleet = Fleet(reference.ladder, record.settings, reference.models, list(record.curves))
    changed, months = scenario.changed_record(record, assumptions, fleet), []
    for month in track(months_of(record.spans, run.year), "Computing the scenario", progress):
        if calculation := calculate(movements_of(record.spans, run.year, month), changed):
            tables = Summed(scenario.changed_calculation(calculation, assumptions))
            months.append({name: tables(name) for name in OVERVIEWS}.__getitem__)
    sides = {
        "run": scenario.by_airport(results_of(run), record, {}),
        "scenario": scenario.by_airport(Results.of(months), record, assumptions.biogenic_percent),
    }
    table = pd.DataFrame({name: sums.rename_axis(columns="quantity").stack() for name, sums in sides.items()})
    table = table.fillna(0.0)
    return table.assign(difference=table["scenario"] - table["run"]).reset_index()
