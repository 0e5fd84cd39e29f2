"""The total by territory, as a table."""

import pandas as pd

from inventory.method.columns import MASS_NAMES
from inventory.method.geography.territory import LTO, OVERFLYING, PARTS
from inventory.method.totals.results import Results
from inventory.method.totals.tables import PLACE
from reports.sums import assumed_in
from tabular.errors import plural

NOTE = (
    "Modelled, with military flights, and never reconciled with the fuel sold. It must not be added to the "
    "total by fuel sold. The flights of the LTO are the take-offs at home airports."
)
NO_OVERFLIGHTS = (
    "It has no overflights, so it is too low for most countries. Import a list of flights that holds them."
)


def table(results: Results, cruises: list[pd.DataFrame], outline: str) -> tuple[pd.DataFrame, list[str]]:
    """With its notes. `cruises` are as `territory.inside` gives them."""
    lto = results.by(PLACE, ["mode", "assumed"])
    lto = lto.assign(
        part=LTO, count=lto["count"] * (lto["mode"] == "takeoff"), is_inside=True, is_placed=True
    )
    rows = pd.concat([lto, *cruises], ignore_index=True).reindex(
        columns=["part", "count", "distance_km", "assumed", "is_inside", "is_placed", *MASS_NAMES]
    )
    lines = []
    for part in PARTS:
        own = rows[(rows["part"] == part) & rows["is_inside"]]
        assumed = assumed_in(own)
        assumed += " path" * (part != LTO and len(own) > 0)
        masses = own[list(MASS_NAMES)].sum().where([name in lto for name in MASS_NAMES])
        lines.append(
            [part, int(own["count"].sum()), float(own["distance_km"].sum()), assumed.strip(), *masses]
        )
    found = pd.DataFrame(lines, columns=["part", "flights", "distance_km", "assumed", *MASS_NAMES])

    notes = [f"The territory is {outline}."]
    unplaced = rows[~rows["is_placed"].astype(bool)].groupby(rows["part"] == OVERFLYING)["count"].sum()
    if flights := int(unplaced.get(False, 0)):
        notes.append(
            f"With an unknown end, and so with an assumed share and no distance: {plural(flights, 'flight')}."
        )
    if flights := int(unplaced.get(True, 0)):
        notes.append(f"Left out, as foreign and with an unknown end: {plural(flights, 'flight')}.")
    if found["flights"].iloc[-1]:
        return found, [
            *notes,
            "Overflights have their engines from the reference data of the day of this report.",
        ]
    return found, [*notes, NO_OVERFLIGHTS]
