"""The download of single flights is streamed, so a fault in it would come after its status 200."""

import io

import pandas as pd
import pytest

from inventory.models import Run
from tests.support.logs import log_of
from tests.support.service import API, program

BERN = {"airport": "LSZB", "movement": "departure", "aircraft_type": "C172"}


@pytest.mark.parametrize("ending", ["csv", "json", "parquet"])
def test_it_is_whole_if_only_replaced_rows_name_an_airport(skyledger, write, sign_in, ending):
    first = log_of(
        {"date": "2024-01-10", "other_airport": "LSGG"},
        {"date": "2024-02-10", "other_airport": "LSGS"},
        **BERN,
    )
    corrected = log_of(date="2024-02-10", other_airport="LSZG", **BERN)
    skyledger("import_movements", write(first), "--period", "2024-01..2024-02")
    skyledger("import_movements", write(corrected), "--period", "2024-02", "--replace")
    skyledger("compute", "--year", 2024)
    run = Run.objects.get().pk

    by_page = sign_in("staff").get(f"/admin/runs/{run}/flights.{ending}")
    by_api = program("staff").get(f"{API}/runs/{run}/reports/flights/", {"format": ending})
    for response in (by_page, by_api):
        assert response.status_code == 200
        read = getattr(pd, f"read_{ending}")
        assert list(read(io.BytesIO(response.getvalue()))["destination"]) == ["LSGG", "LSZG"]
