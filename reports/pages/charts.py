"""Charts of summed results."""

import calendar
from collections.abc import Callable

import pandas as pd

from flights import terms
from inventory.method.columns import estimated_in
from reports.pages.masses import PAGE_LABELS
from reports.units import chart_unit_for
from web.parts import Chart

CLASS_COLOURS = {name: place for place, name in enumerate(terms.CLASSES.values())}
LARGEST = 10


def by_month(rows: pd.DataFrame, quantity: str, split: str, link: Callable[..., str] | None = None) -> Chart:
    sums = (
        rows.groupby(["month", split])[quantity]
        .sum()
        .unstack(fill_value=0)
        .reindex(range(1, 13), fill_value=0)
    )
    unit, size = chart_unit_for(sums.sum(axis=1).max())
    series = {terms.CLASSES.get(name, str(name).capitalize()): (sums[name] / size).tolist() for name in sums}
    links = [link(month=month) for month in sums.index] if link else []
    title = f"{PAGE_LABELS[quantity]} by month"
    return Chart(title, unit, calendar.month_abbr[1:], series, links, colours=CLASS_COLOURS)


def ranked(
    rows: pd.DataFrame, quantity: str, key: str, noun: str, link: Callable[..., str] | None = None
) -> Chart:
    sums = rows.groupby(key)[quantity].sum().sort_values(ascending=False, kind="stable")
    title = f"{PAGE_LABELS[quantity]} by {noun}" + (
        f", the largest {LARGEST} of {len(sums)}" * (len(sums) > LARGEST)
    )
    sums = sums.head(LARGEST)
    unit, size = chart_unit_for(sums.max())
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
