"""All sources of the airports together, and those of them that enter the official tables."""

import pandas as pd

from inventory.method.airport.other_sources import DUST, KEYS, VALUES, OtherSources
from inventory.method.columns import OF_AIRCRAFT, QUANTITIES
from inventory.method.national.derived import is_turbine, particulate_matter_kg
from inventory.method.record.run_record import Record
from inventory.method.record.vocabulary import APU, ENGINE_START, ENGINES, LTO, WEAR
from inventory.method.totals.results import Results
from inventory.method.totals.tables import PLACE, STAGE


def all_sources(results: Results, record: Record, year: int, **filters: object) -> pd.DataFrame:
    """Rows with `airport`, `source`, `assumed`, `is_turbine` and `VALUES`.

    The engines' have `fuel` and `mode`.
    """
    engines = results.by(PLACE, ["airport", "mode", "fuel", "aircraft_class", "assumed"], **filters)
    pm_kg = particulate_matter_kg(engines, record.reporting.derivation)
    engines = engines.assign(source=ENGINES, pm10_kg=pm_kg, pm2_5_kg=pm_kg, is_turbine=is_turbine(engines))
    others = OtherSources(results.movements(PLACE, KEYS, **filters), record, year).rows()
    others["is_turbine"] = others["source"].isin([ENGINE_START, APU])
    columns = ["airport", "source", "assumed", "is_turbine", "fuel", "mode", *VALUES]
    return pd.concat([engines, others], ignore_index=True).reindex(columns=columns)


def official_sources(record: Record) -> list[str]:
    """Those beside the main engines that are reconciled and reported like them."""
    wanted = {ENGINE_START: record.settings.starts_in_annex, APU: record.settings.apu_in_annex}
    return [source for source, is_wanted in wanted.items() if is_wanted and record.rules.has_other_sources]


def as_stages(counts: pd.DataFrame, record: Record, year: int, sources: list[str]) -> pd.DataFrame:
    """These sources as rows of the LTO, whose mode is the source. They count no flight."""
    rows = OtherSources(counts, record, year).rows(*sources)
    facts = {
        name: pd.Series([getattr(each, name) for each in record.aircraft], dtype="str").array.take(
            rows["aircraft"]
        )
        for name in OF_AIRCRAFT
    }
    rows = rows.assign(**facts, phase=LTO, mode=rows["source"], count=0, minutes=0.0)
    return rows.fillna(dict.fromkeys(QUANTITIES, 0.0))


def stages_with_other_sources(results: Results, record: Record, year: int, keys: list[str]) -> pd.DataFrame:
    """As `Results.by` gives the stages.

    An APU after the landing takes the origin's ground power (assumed).
    """
    rows = results.by(STAGE, keys)
    if not (sources := official_sources(record)):
        return rows
    counts = results.movements(STAGE, [*KEYS, "cruise_basis", "to_state"])
    others = as_stages(counts, record, year, sources)[list(rows)]
    return pd.concat([rows, others.groupby(keys, as_index=False).sum()], ignore_index=True)


def wear_of_stages(results: Results, record: Record, year: int) -> pd.DataFrame:
    """Each stage has one landing."""
    if not record.rules.has_other_sources:
        return pd.DataFrame(columns=[*KEYS, "to_state", *DUST])
    counts = results.movements(STAGE, [*KEYS, "to_state"] if record.outside_annex else KEYS)
    return OtherSources(counts, record, year).rows(WEAR)
