"""A log that replaces or outranks far more flights than it holds."""

import calendar
from collections.abc import Hashable, Iterator
from typing import Any

import pandas as pd
from django.urls import reverse

from inventory.runs.displacements import displacements_of
from reports.checks.checked_run import CheckedRun
from reports.checks.finding import Finding, serious_if
from reports.checks.traffic import Traffic, total_of
from tabular.errors import plural

TIMES_AS_MANY = 2


def findings(checked: CheckedRun) -> Iterator[Finding]:
    """A log's months at an airport are weighed together."""
    whole = checked.stages.total
    rows = displacements_of(checked.run)
    lopsided = rows[rows["displaced"] > TIMES_AS_MANY * rows["held"]]
    for _, of_log in lopsided.groupby(["log", "airport"], observed=True):
        months = of_log.to_dict("records")
        losses = [_lost(row) for row in months]
        in_all = total_of(losses)
        if not in_all.is_noticeable_in(whole):
            continue
        for row, lost in zip(months, losses, strict=True):
            estimate = "" if lost.fuel_kg is None else " The fuel is estimated from the airport's mean stage."
            yield Finding(
                "displacement",
                serious_if(in_all.is_material_in(whole)),
                f"Log {row['log']} holds {plural(row['held'], 'take-off')} at {row['airport']} in "
                f"{calendar.month_name[row['month']]}, and displaces {row['displaced']:,} of other logs. "
                f"If it is incomplete, withdraw it or upload the rest.{estimate}",
                airport=row["airport"],
                month=row["month"],
                flights=round(lost.flights),
                fuel_kg=lost.fuel_kg,
                link=reverse("admin:flights_log_change", args=[row["log"]]),
                link_text=f"Open log {row['log']}",
            )


def _lost(row: dict[Hashable, Any]) -> Traffic:
    """The fuel is not known if the airport has no stage left in the run."""
    fuel_kg = None if pd.isna(row["displaced_fuel_kg"]) else row["displaced_fuel_kg"]
    return Traffic(row["displaced"], fuel_kg).scaled_to(row["displaced"] - row["held"])
