import pandas as pd

from reports.sums import YearSums

COLUMNS = [
    "fuel",
    "modelled_kg",
    "sold_kg",
    "gap_kg",
    "gap_percent",
    "gap_to",
    "scale",
    "biogenic_share",
    "warning",
]


def table(sums: YearSums) -> pd.DataFrame:
    """`scale` multiplies the flights that take the gap."""
    rows = [
        [b.fuel, b.modelled_kg, None, None, None, "", None, None, "No sales are known."]
        if b.sold_kg is None
        else [
            *(
                b.fuel,
                b.modelled_kg,
                b.sold_kg,
                b.gap_kg,
                b.gap_percent,
                b.gap_to,
                None if b.fault else b.scale,
            ),
            *(b.biogenic_share, " ".join(b.warnings)),
        ]
        for b in sums.balances
    ]
    return pd.DataFrame(rows, columns=COLUMNS)


def figures_of(rows: pd.DataFrame) -> str:
    """Whether these reported rows are reconciled."""
    sold = rows["sold_as"][(rows["fuel_kg"] > 0) | (rows["sold_as"] != "")] != ""
    return "modelled" if not sold.any() else "reconciled" if sold.all() else "partly reconciled"
