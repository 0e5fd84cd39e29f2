import pandas as pd

from inventory.method.national.reconciliation import Balance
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
    return pd.DataFrame([_cells(balance) for balance in sums.balances], columns=COLUMNS)


def _cells(balance: Balance) -> dict[str, object]:
    cells = dict.fromkeys(COLUMNS) | {"fuel": balance.fuel, "modelled_kg": balance.modelled_kg}
    if balance.sold_kg is None:
        return cells | {"gap_to": "", "warning": "No sales are known."}
    return cells | {
        "sold_kg": balance.sold_kg,
        "gap_kg": balance.gap_kg,
        "gap_percent": balance.gap_percent,
        "gap_to": balance.gap_to,
        "scale": None if balance.fault else balance.scale,
        "biogenic_share": balance.biogenic_share,
        "warning": " ".join(balance.warnings),
    }


def figures_of(rows: pd.DataFrame) -> str:
    """Whether these reported rows are reconciled."""
    is_sold = rows["sold_as"] != ""
    if not is_sold.any():
        return "modelled"
    is_burnt = rows["fuel_kg"] > 0
    return "partly reconciled" if (is_burnt & ~is_sold).any() else "reconciled"
