"""Reads fuel sales as statistical offices write them."""

from typing import Any

import numpy as np

from engines.row_importing import RowTable
from inventory.method.record.reporting import SOLD_AS
from inventory.models.reporting import UNITS, FuelSale
from tabular.numbers import parse_number
from tabular.table import Table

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


class SalesTable(RowTable):
    def column(self, table: Table, field: Any) -> list[Any]:
        table.require("amount", "unit")
        if field.name in WORDS:
            return list(table.choice(field.name, WORDS[field.name], required=True))
        if field.name == "amount":
            return table.number("amount", 0, 10**12, required=True).tolist()
        if field.name == "biogenic_share":
            also = _signed_percentage if "%" in table.only([field.name]).columns[0] else _percentage
            return np.nan_to_num(table.number(field.name, 0, 1, also=also)).tolist()
        return super().column(table, field)


SALES = SalesTable(FuelSale, ["year", "fuel"])
