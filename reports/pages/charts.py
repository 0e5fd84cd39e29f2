"""Charts of summed results."""

import calendar
from collections.abc import Callable

import pandas as pd

from flights import terms
from inventory.method.columns import estimated_in
from inventory.method.record.vocabulary import EMITTERS
from reports.pages.masses import PAGE_LABELS
from reports.units import Units
from web.parts import Chart
from web.wording import translated

CLASS_COLOURS = {name: place for place, name in enumerate(terms.CLASSES.values())}
LARGEST = 10


def by_month(
    rows: pd.DataFrame, quantity: str, units: Units, split: str, link: Callable[..., str] | None = None
) -> Chart:
    sums = (
        rows.groupby(["month", split])[quantity]
        .sum()
        .unstack(fill_value=0)
        .reindex(range(1, 13), fill_value=0)
    )
    unit, size = units[quantity]
    series = {terms.CLASSES.get(name, str(name).capitalize()): (sums[name] / size).tolist() for name in sums}
    links = [link(month=month) for month in sums.index] if link else []
    title = f"{translated(PAGE_LABELS[quantity])} by month"
    return Chart(title, unit, calendar.month_abbr[1:], series, links, colours=CLASS_COLOURS)


def ranked(
    rows: pd.DataFrame,
    quantity: str,
    units: Units,
    key: str,
    noun: str,
    link: Callable[..., str] | None = None,
) -> Chart:
    sums = rows.groupby(key)[quantity].sum().sort_values(ascending=False, kind="stable")
    title = f"{translated(PAGE_LABELS[quantity])} by {noun}"
    if len(sums) > LARGEST:
        title = f"{title}, the largest {LARGEST} of {len(sums)}"
    sums = sums.head(LARGEST)
    unit, size = units[quantity]
    labels = [terms.CLASSES.get(name, name) for name in sums.index]
    links = [link(**{key: name}) for name in sums.index] if link else []
    return Chart(title, unit, labels, {PAGE_LABELS[quantity]: (sums / size).tolist()}, links, horizontal=True)


def shares_of_substances(rows: pd.DataFrame) -> Chart:
    sums = rows[rows["aircraft_class"] != terms.UNPOWERED].groupby("aircraft_class")[estimated_in(rows)].sum()
    shares = (100 * sums / sums.sum()).fillna(0)
    series = {name: shares.loc[code].tolist() for code, name in terms.CLASSES.items() if code in shares.index}
    title = "Each substance by engine class"
    return Chart(
        title, "%", [PAGE_LABELS[name] for name in shares], series, horizontal=True, colours=CLASS_COLOURS
    )


def shares_of_sources(rows: pd.DataFrame) -> Chart:
    """`rows` are as `all_sources` gives them."""
    sums = rows.groupby("source")[[*estimated_in(rows), "pm10_kg"]].sum()
    sums = sums.loc[:, sums.sum() > 0]
    shares = 100 * sums / sums.sum()
    series = {name: shares.loc[code].tolist() for code, name in EMITTERS.items() if code in shares.index}
    labels = [PAGE_LABELS.get(name, "PM10") for name in shares]
    colours = {name: place for place, name in enumerate(EMITTERS.values())}
    return Chart("Each substance by source", "%", labels, series, horizontal=True, colours=colours)


def by_hour(factors: pd.DataFrame, substance: str) -> Chart | None:
    hours = factors[(factors["period"] == "hour") & (factors["substance"] == substance)]
    if hours.empty:
        return None
    series = {PAGE_LABELS[f"{substance}_kg"]: hours["factor"].tolist()}
    return Chart("Profile by local hour, with a mean of 1", "", list(map(str, hours["number"])), series)
