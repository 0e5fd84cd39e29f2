"""Holds each type's default engine against the engines that really flew, and finds the nearest to their mean.

    python benchmarks/default_engines.py FILE [--write]

FILE has the columns aircraft_type, engine_uid and movements. `--write` puts the nearest engines into the
bundled table of types.
"""

import argparse
import csv
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from scratch import scratch_installation

if TYPE_CHECKING:
    from engines.catalogue import Catalogue
    from engines.sheets import Sheet

REFERENCE_MINUTES = {"takeoff": 0.7, "climbout": 2.2, "approach": 4, "taxi": 26}  # ICAO Annex 16, volume II
WITH_OTHER_TYPES_ENGINES = {"CL60", "E35L"}  # the file gives them engines of their airliner relatives


def lto_fuel_and_nox(sheet: "Sheet") -> np.ndarray:
    fuel_kg = {
        mode: 60 * minutes * sheet.modes[mode].fuel_flow_kg_s for mode, minutes in REFERENCE_MINUTES.items()
    }
    return np.array(
        [sum(fuel_kg.values()), sum(kg * sheet.modes[mode].nox_g_kg for mode, kg in fuel_kg.items())]
    )


def latest_sheet(uid: str, catalogue: "Catalogue") -> "Sheet | None":
    sheet = catalogue.sheets.get(uid)
    while sheet and sheet.superseded_by in catalogue.sheets:
        sheet = catalogue.sheets[sheet.superseded_by]
    return sheet if sheet and sheet.is_measured else None


def nearest_engines(fleet: pd.DataFrame) -> dict[str, str]:
    """Only for a type whose default is in the databank. For the others, the file names stand-ins."""
    from engines.models import load_catalogue
    from flights.models import AircraftType

    catalogue = load_catalogue()
    defaults = dict(AircraftType.objects.values_list("designator", "engine"))
    chosen = {}
    print("Type: the default's, and the nearest engine's, LTO fuel and NOx as shares of the fleet's")
    for designator, rows in fleet.groupby("aircraft_type"):
        default = catalogue.sheets.get(defaults.get(designator, ""))
        flown = [(latest_sheet(row.engine_uid, catalogue), row.movements) for row in rows.itertuples()]
        sheets = [sheet for sheet, _ in flown if sheet]
        if not default or not default.is_measured or not sheets or designator in WITH_OTHER_TYPES_ENGINES:
            continue
        movements = [count for sheet, count in flown if sheet]
        mean = np.average([lto_fuel_and_nox(sheet) for sheet in sheets], axis=0, weights=movements)
        shares = {sheet.uid: lto_fuel_and_nox(sheet) / mean for sheet in (default, *sheets)}
        # The default stays unless another engine is nearer by a whole per cent.
        percent_off = {uid: 100 * float(np.linalg.norm(np.log(each))) for uid, each in shares.items()}
        nearest = min(sheets, key=lambda sheet: percent_off[sheet.uid])
        if percent_off[nearest.uid] < percent_off[default.uid] - 1:
            chosen[str(designator)] = nearest.uid
        both = (f"{sheet.name} ({sheet.uid}) {shares[sheet.uid].round(2)}" for sheet in (default, nearest))
        print(f"{designator}: {'; '.join(both)}")
    return chosen


def write(chosen: dict[str, str]) -> None:
    from engines.origins import csv_rows, own_file

    path = own_file("flights", "aircraft_types.csv")
    rows = [row | {"engine": chosen.get(row["designator"], row["engine"])} for row in csv_rows(path)]
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]), lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file")
    parser.add_argument("--write", action="store_true")
    arguments = parser.parse_args()
    with scratch_installation():
        nearest = nearest_engines(pd.read_csv(arguments.file))
    print(f"{len(nearest)} types have a nearer engine than their default.")
    if arguments.write:
        write(nearest)
