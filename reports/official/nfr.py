"""The four aviation rows of Annex I to the CLRTAP reporting guidelines (NFR 2019-1)."""

import pandas as pd

from engines.sheets import JET_FUEL
from flights.terms import MILITARY
from inventory.method.national.annex_layout import (
    COLUMNS,
    KG_IN,
    NOT_APPLICABLE,
    NOT_ESTIMATED,
    NOT_OCCURRING,
    ROWS,
    SUBSTANCES,
    Column,
)
from inventory.method.record.reporting import GASOLINE, JET
from inventory.method.record.run_record import Record
from inventory.method.record.vocabulary import LTO
from reports.official.fuel_sold import figures_of
from reports.sums import YearSums, assumed_in

PAHS = ["benzo_a_pyrene_t", "benzo_b_fluoranthene_t", "benzo_k_fluoranthene_t", "indeno_123cd_pyrene_t"]
OF_THE_FUEL = ("so2_kg", "lead_kg")  # a zero of these says that the fuel cannot emit them


def table(sums: YearSums) -> pd.DataFrame:
    stages, lines = sums.reported, []
    has_own_factor = {(factor.fuel, factor.phase) for factor in sums.record.reporting.own_factors}
    for row in ROWS:
        own = stages[(stages["annex_scope"] == row.scope) & (stages["phase"] == row.phase)]
        is_flown = own["fuel_kg"].sum() > 0
        figures = figures_of(own if is_flown else stages[stages["scope"] != MILITARY])
        wear = sums.wear[(sums.wear["annex_scope"] == row.scope) & (row.phase == LTO)]
        cells = _cells(own, wear, sums.record, figures) if is_flown else [NOT_OCCURRING] * len(COLUMNS)
        uses_own = any((fuel, row.phase) in has_own_factor for fuel in sold_as(own[own["fuel_kg"] > 0]))
        lines.append(
            [
                row.code,
                row.name,
                *cells,
                figures,
                f"{assumed_in(pd.concat([own, wear]))}{' factors' * uses_own}".strip(),
            ]
        )
    return pd.DataFrame(lines, columns=["nfr_code", "name", *(c.name for c in COLUMNS), "figures", "assumed"])


def sold_as(rows: pd.DataFrame) -> pd.Series:
    return pd.Series(JET, rows.index).where(rows["fuel"] == JET_FUEL, GASOLINE)


def amounts(rows: pd.DataFrame, record: Record) -> pd.DataFrame:
    """Of these reported rows, in each substance's column and unit. NaN is not estimated."""
    found = pd.DataFrame(
        {column.name: rows[column.mass] / KG_IN[column.unit] for column in SUBSTANCES if column.mass in rows},
        index=rows.index,
    ).reindex(columns=[column.name for column in SUBSTANCES])
    kg_in_unit = {column.name: KG_IN[column.unit] for column in SUBSTANCES}
    for factor in record.reporting.own_factors:
        applies = (sold_as(rows) == factor.fuel) & (rows["phase"] == factor.phase)
        found.loc[applies, factor.column] = rows["energy_tj"] * factor.g_tj / 1000 / kg_in_unit[factor.column]
    return found.fillna({"pahs_total_t": found[PAHS].sum(axis=1, min_count=1)})


def dust_of(wear: pd.DataFrame, record: Record) -> pd.DataFrame:
    """In the columns and the unit of `amounts`."""
    tsp_kg = wear["pm10_kg"] * record.settings.wear_tsp_percent / 100
    in_kg = pd.DataFrame({"pm2_5_kt": wear["pm2_5_kg"], "pm10_kt": wear["pm10_kg"], "tsp_kt": tsp_kg})
    return in_kg.astype(float) / KG_IN["kt"]


def _cells(rows: pd.DataFrame, wear: pd.DataFrame, record: Record, figures: str) -> list[float | str]:
    totals = amounts(rows, record).sum(min_count=1).add(dust_of(wear, record).sum(), fill_value=0)

    def cell(column: Column) -> float | str:
        if pd.isna(total := totals[column.name]):
            return record.reporting.notation_keys.get(column.name, NOT_ESTIMATED)
        cannot_occur = record.rules.zero_is_not_applicable or column.mass in OF_THE_FUEL
        return NOT_APPLICABLE if cannot_occur and not total else float(total)

    biomass_tj = float((rows["energy_tj"] * rows["biogenic_share"]).sum())
    fossil_tj = float((rows["energy_tj"] * (1 - rows["biogenic_share"])).sum())
    return [
        *map(cell, SUBSTANCES),
        fossil_tj or NOT_OCCURRING,
        biomass_tj or (NOT_ESTIMATED if figures == "modelled" else NOT_OCCURRING),
    ]
