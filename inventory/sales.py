"""Reads fuel sales as statistical offices write them."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from engines.row_importing import RowTable
from inventory.method.record.reporting import SOLD_AS
from inventory.models.reporting import UNITS, FuelSale
from tabular.errors import some_of
from tabular.filling import fill_down
from tabular.numbers import parse_number
from tabular.table import Table

HIGHEST_USUAL_SHARE = 0.2
WORDS = {
    "fuel": {code: code for code in SOLD_AS}
    | dict.fromkeys(["jet fuel", "Jet A-1", "Jet A", "kerosene", "jet kerosene"], "jet")
    | {"aviation gasoline": "gasoline"},
    "unit": {unit: unit for unit in UNITS}
    | dict.fromkeys(["tonne", "tonnes"], "t")
    | dict.fromkeys(["litre", "litres", "liter", "liters"], "l"),
}


def _percentage(text: str) -> float | None:
    return parse_number(text[:-1].strip(), "," if "," in text else ".") / 100 if text.endswith("%") else None


def _signed_percentage(text: str) -> float | None:
    """Under a header with a % sign, 0.2 may be 0.2%, or the 20% of a spreadsheet's cell."""
    if text.strip("0.,") and not text.endswith("%"):
        raise ValueError(
            "under a header with %, this may be a share or a percentage; write 2% with its sign, "
            "or take the % out of the header and write 0.02"
        )
    return _percentage(text)


def _note_high_shares(table: Table, shares: NDArray[np.float64]) -> None:
    """Someone who means 0.7% may write 0.7, which would take most of the CO2 out of the national total."""
    is_high = shares > HIGHEST_USUAL_SHARE
    rows = zip(shares[is_high], table.lines[is_high].tolist(), strict=True)
    if listed := some_of(f"{share * 100:g}% on {table.line_name(line)}" for share, line in rows):
        table.notes.append(
            f"A biogenic share above {HIGHEST_USUAL_SHARE:.0%} is unusual: {listed}. Without a % sign, "
            "0.7 means 70%. If you mean 0.7%, write it with the sign and import the file again."
        )


class SalesTable(RowTable):
    def column(self, table: Table, field: Any) -> list[Any]:
        table.require("amount", "unit")
        if field.name in WORDS:
            return list(table.choice(field.name, WORDS[field.name], required=True))
        if field.name == "amount":
            return table.number("amount", 0, 10**12, required=True).tolist()
        if field.name == "biogenic_share":
            also = _signed_percentage if "%" in table.only([field.name]).columns[0] else _percentage
            shares = np.nan_to_num(table.number(field.name, 0, 1, also=also))
            _note_high_shares(table, shares)
            return shares.tolist()
        if field.name == "year":
            fill_down(table, "year", str.isdecimal)
        return super().column(table, field)


SALES = SalesTable(FuelSale, ["year", "fuel"])
