"""Annex I's LTO rows in the cells of the EMEP grid, along the runways."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import fields

import pandas as pd

from flights import models, terms
from inventory.method.airport.inventory import as_stages, official_sources
from inventory.method.calculation import Calculation
from inventory.method.columns import estimated_in
from inventory.method.geography.landing_places import KEYS, lto_by_place
from inventory.method.geography.runways import Runway, cells_of
from inventory.method.national.annex_layout import SUBSTANCES
from inventory.method.record.run_record import Record
from inventory.method.record.vocabulary import LTO, WEAR
from reports.official import nfr
from reports.sums import YearSums
from tabular.frames import joined, sums_by

SECTOR = "H_Aviation"
NAMES = [column.name for column in SUBSTANCES]
NOTE = (
    "It adds up to the two LTO rows of Annex I. Take-off lies along the runway, climb-out straight ahead to "
    "7 km (assumed), and approach on 17.4 km of the centre line. A landing abroad is booked at the airport "
    "of departure. Runway ends share equally, unless staff have given shares."
)


def stored_runways() -> dict[str, list[Runway]]:
    runways = defaultdict(list)
    for airport, *values in models.Runway.objects.values_list(
        "airport", *(each.name for each in fields(Runway))
    ):
        runways[airport].append(Runway(*values))
    return runways


def table(
    sums: YearSums, calculations: Iterable[Calculation], runways: dict[str, list[Runway]]
) -> pd.DataFrame:
    """Places that have no position share a row with no cell."""
    record = sums.record
    by_place = _by_place_and_mode(_civil_lto(calculations, record), sums)
    places = {place.code: place for place in record.places.values()}
    shares = []
    for code, mode in by_place.index:
        cells = {(float("nan"), float("nan")): 1.0}
        if places[code].latitude is not None:
            cells = cells_of(mode, places[code], runways.get(code, []), record.rules)
        shares += [(code, mode, *cell, share) for cell, share in cells.items()]
    spread = pd.DataFrame(shares, columns=["place", "mode", "longitude", "latitude", "share"])
    spread = (
        spread.join(by_place, on=["place", "mode"]) if shares else spread.reindex(columns=[*spread, *NAMES])
    )
    in_cells = spread[NAMES].mul(spread["share"], axis=0)
    grid = in_cells.groupby([spread["longitude"], spread["latitude"]], dropna=False).sum(min_count=1)
    keys = record.reporting.notation_keys
    unestimated = [name for name in NAMES if grid[name].isna().all()]
    grid = grid.fillna(0.0).assign(**{name: keys.get(name, nfr.NOT_ESTIMATED) for name in unestimated})
    return grid.assign(gnfr=SECTOR).reset_index()[["longitude", "latitude", "gnfr", *NAMES]]


def _by_place_and_mode(engines: pd.DataFrame, sums: YearSums) -> pd.DataFrame:
    """Starts and APUs are where the aircraft taxis out, and the dust of a landing lies along the runway."""
    record = sums.record

    def others(in_mode: str, sources: list[str], like_mode: str) -> pd.DataFrame:
        counts = engines.loc[engines["mode"] == in_mode, [*KEYS, "count"]]
        counts = counts.assign(airport=counts["place"], movement=terms.FLIGHT, assumed=0)
        return as_stages(counts, record, sums.year, sources).assign(like_mode=like_mode)

    rows = engines.assign(like_mode=engines["mode"])
    if sources := official_sources(record):
        rows = pd.concat([rows, others("taxi_out", sources, "taxi_out")], ignore_index=True)
    wear = others("approach", [WEAR], "takeoff")
    rows = sums.as_reported(rows)
    amounts = pd.concat([nfr.amounts(rows, record), nfr.dust_of(wear, record)], ignore_index=True)
    keys = pd.concat([rows, wear], ignore_index=True)
    return amounts.groupby([keys["place"], keys["like_mode"].rename("mode")]).sum(min_count=1)


def _civil_lto(calculations: Iterable[Calculation], record: Record) -> pd.DataFrame:
    covered = {place.code for place in record.places.values() if place.home} - record.outside_annex
    months = []
    for calculation in calculations:
        legs = calculation.legs
        is_wanted = legs["origin"].isin(covered) & (legs["scope"] != terms.MILITARY)
        months.append(lto_by_place(calculation, is_wanted, legs["destination"].isin(covered)))
    rows = joined(months)
    rows = sums_by(rows, [*KEYS, "mode"], ["count", *estimated_in(rows)]).astype(
        dict.fromkeys(["place", "scope", "mode"], "str")
    )
    facts = {
        name: pd.Series([getattr(record.aircraft[number], name) for number in rows["aircraft"]], dtype="str")
        for name in ("fuel", "aircraft_class", "engine")
    }
    return rows.assign(phase=LTO, **facts)
