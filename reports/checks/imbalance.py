"""Airports at which far more aircraft land than take off, or the reverse. Circuits are left aside."""

import calendar
from collections.abc import Iterator

import pandas as pd

from flights import terms
from inventory.method.totals.tables import PLACE
from reports.checks import links
from reports.checks.checked_run import CheckedRun
from reports.checks.finding import Finding, serious_if
from reports.checks.traffic import FEW_FLIGHTS, Traffic
from tabular.errors import plural

TOLERATED_SHARE = 0.1  # of the busier direction in a month
COUNTED_IN_MODE = {terms.DEPARTURE: "takeoff", terms.ARRIVAL: "approach"}
OPPOSITES = {terms.DEPARTURE: terms.ARRIVAL, terms.ARRIVAL: terms.DEPARTURE}


def findings(checked: CheckedRun) -> Iterator[Finding]:
    rows = checked.sums.results.by(PLACE, ["airport", "month", "movement", "mode"])
    counts = _counts(rows)
    landed = _arrivals_by_airport(rows)
    for lacking, other in OPPOSITES.items():
        shortfall = counts[other] - counts[lacking]
        is_unbalanced = (shortfall > TOLERATED_SHARE * counts[other]) & (shortfall >= FEW_FLIGHTS)
        for airport, months in counts[is_unbalanced].groupby("airport"):
            yield _finding(checked, str(airport), lacking, months, landed.get(str(airport), Traffic()))


def _counts(rows: pd.DataFrame) -> pd.DataFrame:
    """By airport and month, with a column for each direction."""
    counted = {
        direction: rows["count"].where((rows["movement"] == direction) & (rows["mode"] == mode), 0)
        for direction, mode in COUNTED_IN_MODE.items()
    }
    return rows.assign(**counted).groupby(["airport", "month"], as_index=False)[list(counted)].sum()


def _finding(
    checked: CheckedRun, airport: str, lacking: str, months: pd.DataFrame, landed: Traffic
) -> Finding:
    departures, arrivals = int(months[terms.DEPARTURE].sum()), int(months[terms.ARRIVAL].sum())
    if lacking == terms.DEPARTURE:
        model, can_be_serious = checked.stages.of_year(airport), True
        effect = "Departures may be missing from the national inventory."
    else:
        model, can_be_serious = landed, _logs_arrivals(checked, airport)
        effect = "Arrivals may be missing from the airport's inventory. The national one does not need them."
    at_stake = model.scaled_to(abs(departures - arrivals))
    estimate = "" if at_stake.fuel_kg is None else " The fuel is estimated from the airport's other flights."
    numbers = months["month"].tolist()
    when = "the whole year" if len(numbers) == 12 else ", ".join(calendar.month_name[n] for n in numbers)
    return Finding(
        "imbalance",
        serious_if(can_be_serious and at_stake.is_material_in(checked.stages.total)),
        f"{airport} has {plural(departures, 'departure')} and {plural(arrivals, 'arrival')} in {when}. "
        f"{effect} Ask the airport for a log with both directions.{estimate}",
        airport=airport,
        month=numbers[0] if len(numbers) == 1 else None,
        flights=abs(departures - arrivals),
        fuel_kg=at_stake.fuel_kg,
        link=links.logs_at(airport, checked.run.year),
        link_text=f"Logs of {airport}",
    )


def _arrivals_by_airport(rows: pd.DataFrame) -> dict[str, Traffic]:
    arrivals = rows[rows["movement"] == terms.ARRIVAL]
    flights = arrivals["count"].where(arrivals["mode"] == COUNTED_IN_MODE[terms.ARRIVAL], 0)
    sums = arrivals.assign(flights=flights).groupby("airport")[["flights", "fuel_kg"]].sum()
    return {airport: Traffic(count, fuel_kg) for airport, count, fuel_kg in sums.itertuples()}


def _logs_arrivals(checked: CheckedRun, airport: str) -> bool:
    """A source of departures alone is complete as it is."""
    own_logs = (period for period in checked.sums.record.spans if not period.whole_flights)
    return any(period.airport == airport and period.has_arrivals for period in own_logs)
