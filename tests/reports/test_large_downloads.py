"""Parquet, and downloads that are too large to hold."""

import io
import threading

import pandas as pd
import pytest
from django.http import FileResponse

from inventory.models import Run
from reports import spooling
from reports.mapped import making
from tests.support.logs import flight


@pytest.fixture
def run(skyledger, write):
    skyledger("import_movements", write(flight(aircraft_type="A320")))
    skyledger("compute", "--year", 2024)
    return Run.objects.get()


@pytest.mark.once
@pytest.mark.parametrize("name", ["flights", "nfr", "crt", "sources", "hours", "ledger", "checks", "gridded"])
def test_parquet_has_what_the_csv_has(run, skyledger, tmp_path, name):
    skyledger("report", name, "--year", 2024, "--output", tmp_path / "table.parquet")
    as_csv = pd.read_parquet(tmp_path / "table.parquet").to_csv(index=False)
    own_csv = skyledger("report", name, "--year", 2024, "--format", "csv").out
    found, expected = (pd.read_csv(io.StringIO(each)) for each in (as_csv, own_csv))
    pd.testing.assert_frame_equal(found, expected, check_exact=True)


def test_a_large_download_is_a_file_that_is_written_once(run, sign_in, monkeypatch, settings, tmp_path):
    staff, address = sign_in("staff"), f"/admin/runs/{run.pk}/flights.csv"
    streamed = b"".join(staff.get(address).streaming_content)
    settings.SKYLEDGER_HOME = tmp_path
    monkeypatch.setattr(making, "AT_ONCE_UP_TO_ROWS", 0)
    with monkeypatch.context() as crowded:
        crowded.setattr(spooling, "_places", threading.Semaphore(0))
        with pytest.raises(spooling.TooManyDownloads):
            spooling.spooled("another", list)
    for _ in range(2):
        answer = staff.get(address)
        assert isinstance(answer, FileResponse) and b"".join(answer.streaming_content) == streamed
        monkeypatch.setattr(spooling, "_places", threading.Semaphore(0))
