import io
import json

import pandas as pd
import pytest
from python_calamine import CalamineWorkbook

from tabular.errors import Refusal
from tabular.writing import csv_in_parts, from_plain_rows, parquet_in_parts, to_csv, to_json, to_xlsx

FRAME = pd.DataFrame(
    {"name": ["Zürich, ZH", "=1+1", "-"], "flights": [1, -2, 3], "fuel_kg": [0.1 + 0.2, -1.5, float("nan")]}
)


def test_csv_keeps_numbers_exact_and_disarms_formulas():
    assert to_csv(FRAME).decode() == (
        'name,flights,fuel_kg\n"Zürich, ZH",1,0.30000000000000004\n\'=1+1,-2,-1.5\n-,3,\n'
    )


def test_json_keeps_numbers_exact_and_writes_null():
    assert json.loads(to_json(FRAME)) == [
        {"name": "Zürich, ZH", "flights": 1, "fuel_kg": 0.30000000000000004},
        {"name": "=1+1", "flights": -2, "fuel_kg": -1.5},
        {"name": "-", "flights": 3, "fuel_kg": None},
    ]


def test_a_workbook_holds_numbers_as_numbers_and_formulas_as_text():
    assert CalamineWorkbook.from_filelike(io.BytesIO(to_xlsx(FRAME))).get_sheet_by_index(0).to_python() == [
        ["name", "flights", "fuel_kg"],
        ["Zürich, ZH", 1, pytest.approx(0.3)],
        ["=1+1", -2, -1.5],
        ["-", 3, ""],
    ]


def test_a_table_with_no_rows():
    assert to_csv(FRAME[:0]) == b"name,flights,fuel_kg\n"
    assert json.loads(to_json(FRAME[:0])) == []


def test_a_table_too_long_for_a_workbook_is_refused():
    with pytest.raises(Refusal, match="Use CSV"):
        to_xlsx(pd.DataFrame({"line": range(1_048_576)}))


def test_a_table_in_parts_reads_as_the_whole_table_does():
    frame = pd.DataFrame(
        {
            "text": pd.Categorical(["=1+1", 'a "b", c', "d\ne", None]),
            "kg": [0.1 + 0.2, 2.0, None, 1.5e17],
            "whole_kg": [0.0, 1.0, -2.0, 3.0],
            "log": pd.array([1, None, 3, 4], dtype="Int64"),
        }
    )
    parts = [frame[:0], frame[:1], frame[1:]]
    assert b"".join(csv_in_parts(parts)) == (
        b"text,kg,whole_kg,log\n'=1+1,0.30000000000000004,0.0,1\n"
        b'"a ""b"", c",2.0,1.0,\n"d\ne",,-2.0,3\n,1.5e+17,3.0,4\n'
    )
    read = pd.read_parquet(io.BytesIO(b"".join(parquet_in_parts(parts))))
    pd.testing.assert_frame_equal(read, frame.astype({"text": "str"}), check_dtype=False)


def test_a_text_that_no_cell_holds_keeps_the_rest_of_its_row():
    workbook = to_xlsx(pd.DataFrame({"airports": ["x" * 40_000], "fuel_kg": [7]}))
    ((text, fuel_kg),) = pd.read_excel(io.BytesIO(workbook), engine="calamine").to_numpy()
    assert fuel_kg == 7 and len(text) == 32_767 and text.endswith("the CSV has the whole text.")


def test_a_number_that_postgresql_gives_back_as_a_huge_integer_is_a_float_again():
    table = from_plain_rows([{"flights": 2, "particles": 3 * 10**22}, {"flights": 1, "particles": 0.0}])
    assert table.dtypes.tolist() == ["int64", "float64"] and table["particles"].tolist() == [3e22, 0]
