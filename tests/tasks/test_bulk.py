"""Whole tables to the database and back."""

import zlib

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

from flights.models import Airport, BadCell, Log
from inventory.method.packing import pack, unpack
from tabular.errors import Refusal
from tasks.bulk import CELL_END, insert_frame, read_frame

FLOATS = [0.1, 1 / 3, 0.1 + 0.2, -47.123456789012345, 1e-7, 8.0]


def read_back(names, latitudes):
    Airport.objects.bulk_create(
        Airport(code=f"X-{number}", name=name, country="ZZ", latitude=latitude, longitude=0)
        for number, (name, latitude) in enumerate(zip(names, latitudes, strict=True))
    )
    dtypes = {"code": "str", "name": "category", "latitude": "float64"}
    return read_frame(Airport.objects.filter(country="ZZ"), dtypes).sort_values("code")


@pytest.mark.django_db
def test_floats_come_back_to_the_last_bit():
    found = read_back("x" * len(FLOATS), FLOATS)["latitude"]
    np.testing.assert_array_equal(found, np.array(FLOATS, dtype=float))


@pytest.mark.django_db
@pytest.mark.parametrize(
    "names",
    [
        ["09", "1e3"],
        ["NA", "NULL", "nan", ""],
        ["True"],
        ['"', " a ", "a\rb", "Zürich"],
        ["a\nb"],
        [CELL_END],
        [],
    ],
)
def test_texts_come_back_as_they_are(names):
    assert list(read_back(names, [1] * len(names))["name"]) == names


@pytest.mark.django_db
@pytest.mark.parametrize("rows", [1, 7, 700])
def test_rows_are_stored_as_they_are_and_in_their_order(rows):
    """Of 700, some fill whole statements and some are left over."""
    awkward = ["", '"', "a,b", "a\nb", "\\.", "NULL", "%s"]
    frame = pd.DataFrame(
        {"line": range(rows), "value": np.resize(awkward, rows), "column": "same", "reason": "", "sheet": ""}
    )
    log = Log.objects.create(
        whole_flights=False,
        first_day="2024-01-01",
        last_day="2024-01-01",
        rows=0,
        cancelled=0,
        after_movement=0,
        last_movement=0,
    )
    insert_frame(BadCell, frame.assign(log_id=log.pk))
    assert list(BadCell.objects.order_by("pk").values(*frame)) == frame.to_dict("records")


def test_a_stored_table_of_results_is_read():
    """Written out by hand, after the MessagePack specification, so that a change of format shows."""
    stored = (
        b"\x82"
        b"\xa4fuel\x83\xa5dtype\xa3|i1\xa6values\xc4\x02\x01\x00\xa5texts\x92\xa3jet\xa5mogas"
        b"\xa2kg\x83\xa5dtype\xa3<f8\xa6values\xc4\x10\0\0\0\0\0\0\xf8\x3f\0\0\0\0\0\0\0\x40\xa5texts\xc0"
    )
    expected = {"fuel": ["mogas", "jet"], "kg": [1.5, 2.0]}
    assert unpack(zlib.compress(stored)).to_dict("list") == expected
    packed = pack(pd.DataFrame(expected))
    assert pa.input_stream(pa.py_buffer(packed[:-4]), "zstd").read() == stored
    with pytest.raises(Refusal, match="damaged"):
        unpack(packed.replace(b"mogas", b"avgas"))
