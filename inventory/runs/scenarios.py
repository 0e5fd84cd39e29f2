"""Computes a scenario beside its run."""

import msgspec
import pandas as pd

from inventory.method.fleet.aircraft_builder import AircraftBuilder
from inventory.method.national import scenario
from inventory.method.national.scenario import Assumptions
from inventory.method.totals.results import Results
from inventory.method.totals.summing import Summed
from inventory.method.totals.tables import OVERVIEWS
from inventory.models import Scenario
from inventory.runs.reference import load_reference
from inventory.runs.replaying import by_month, replay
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
    builder = AircraftBuilder(reference.resolver, record.settings, reference.models, list(record.curves))
    changed = scenario.changed_record(record, assumptions, builder)
    months = [
        Summed(scenario.changed_calculation(calculation, assumptions)).only(OVERVIEWS)
        for calculation in replay(changed, by_month(record, run.year, "Computing the scenario", progress))
    ]
    sides = {
        "run": scenario.by_airport(results_of(run), record, {}),
        "scenario": scenario.by_airport(Results.of(months), record, assumptions.biogenic_percent),
    }
    table = pd.DataFrame({name: sums.rename_axis(columns="quantity").stack() for name, sums in sides.items()})
    table = table.fillna(0.0)
    return table.assign(difference=table["scenario"] - table["run"]).reset_index()
