"""How many take-offs each log of a run holds, and how many of other logs it puts out of the count."""

import numpy as np
import pandas as pd

from flights import terms
from flights.logs.daily_counts import daily_counts, is_held_by
from flights.models import Coverage
from inventory.method.totals.tables import STAGE
from inventory.models import Run
from inventory.runs.ledger import Ledger
from inventory.runs.storing import results_of

KEYS = ["log", "airport", "month"]


def displacements_of(run: Run) -> pd.DataFrame:
    """`KEYS`, `held`, `displaced` and `displaced_fuel_kg`, which is by the airport's mean stage."""
    ledger = Ledger(run)
    coverage = ledger.record.spans
    logs = {log.pk: log for log in ledger.logs if run.year in log.years and not ledger.was_withdrawn(log)}
    monthly = set(
        Coverage.objects.filter(log_id__in=logs, periods__0__is_monthly=True).values_list("log_id", flat=True)
    )
    counts = daily_counts(run.year, logs, monthly)
    counts = counts[counts["movement"] == terms.DEPARTURE]
    counts = counts.assign(
        is_held=is_held_by(counts, coverage),
        is_list=counts["log_id"].isin([number for number, log in logs.items() if log.whole_flights]),
        airport=counts["airport"].astype(str),
    )
    claims = [period for period in coverage if period.is_claim and period.has_departures]
    has_replaced_rows = set(counts["airport"][~counts["is_held"]])
    days = [
        pd.DataFrame({"date": pd.date_range(each.first_day, each.last_day).as_unit("s")}).assign(
            log=each.log_id, airport=each.airport, claims_as_list=each.whole_flights
        )
        for each in claims
        if not each.whole_flights or each.airport in has_replaced_rows
    ]
    table = (
        pd.DataFrame(columns=[*KEYS, "held", "displaced"]) if not days else _by_month(pd.concat(days), counts)
    )
    return table.assign(displaced_fuel_kg=table["displaced"] * table["airport"].map(_mean_stage_kg(run)))


def _by_month(claimed_days: pd.DataFrame, counts: pd.DataFrame) -> pd.DataFrame:
    """Several logs may hold the same flights, so a day counts what the largest of them has lost."""
    beside = claimed_days.merge(counts, on=["airport", "date"])
    is_replaced = (
        ~beside["is_held"]
        & (beside["is_list"] == beside["claims_as_list"])
        & (beside["log_id"] < beside["log"])
    )
    is_outranked = beside["is_held"] & beside["is_list"] & ~beside["claims_as_list"]
    # Logs that add to each other share a day, so each is measured with all that they hold together.
    is_ally = beside["is_held"] & (beside["is_list"] == beside["claims_as_list"])
    by_log = beside.assign(
        held=np.where(is_ally, beside["movements"], 0),
        displaced=np.where(is_replaced | is_outranked, beside["movements"], 0),
    )
    by_day = by_log.groupby(["log", "airport", "date"]).agg({"held": "sum", "displaced": "max"}).reset_index()
    by_month = by_day.assign(month=by_day["date"].dt.month).groupby(KEYS)[["held", "displaced"]].sum()
    return by_month.round().astype("int64").reset_index()


def _mean_stage_kg(run: Run) -> pd.Series:
    stages = results_of(run).by(STAGE, ["airport", "mode"], movement=terms.FLIGHT)
    flights = stages[stages["mode"] == "takeoff"].groupby("airport")["count"].sum()
    return stages.groupby("airport")["fuel_kg"].sum() / flights
