"""Clubs' exports and unusual names give the same result in the portal, the API and the command."""

import pytest
from django.core.management import CommandError
from django.urls import reverse

from flights.models import HomeCountry, Movement
from tests.support.cases import case
from tests.support.pages import after_jobs, send_file, text_of
from tests.support.service import file_of, program, upload

pytestmark = [pytest.mark.slow, pytest.mark.once]

# The home country, the airport that sends the file, and what it counts as.
CASES = {
    "club-export.csv": ("DE", "EDKA", "4 arrivals, 4 departures"),
    "club-footer.csv": ("DE", "EDKA", "4 arrivals, 4 departures"),
    "club-no-origin.csv": ("DE", "EDKA", "2 arrivals, 2 departures"),
    "club-own-launches.csv": ("DE", "EDKA", "4 arrivals, 4 departures"),
    "club-coded-launches.csv": ("CH", "LSZJ", "5 arrivals, 5 departures"),
    "club-one-place.csv": ("FR", "LFHA", "2 arrivals, 2 departures"),
    "model-variants.csv": ("US", "KSFO", "9 LTO cycles"),
}


def portal_page(client, name):
    return text_of(
        after_jobs(client, client.post("/portal/", {"file": file_of(case(name).read_bytes(), name)}))
    )


@pytest.mark.parametrize("name", CASES)
def test_a_case_is_counted(name, skyledger, sign_in):
    country, airport, counts = CASES[name]
    HomeCountry.objects.update(code=country)
    assert upload(program(airport), case(name).read_bytes(), preview=True)["result"]["counts"] == counts
    assert f"Counts {counts}" in portal_page(sign_in(airport), name)
    assert f": {counts}" in skyledger("import_movements", case(name), "--airport", airport).out


def test_brazils_newer_codes_are_known(skyledger, sign_in):
    HomeCountry.objects.update(code="BR")
    path = case("brazil-codes.csv")
    result = upload(program("staff"), path.read_bytes(), preview=True)["result"]
    page = text_of(send_file(sign_in("staff"), reverse("staff:send_log"), path.read_text()))
    said = skyledger("import_movements", path)
    assert result["counts"] == "7 flights" and "Counts 7 flights" in page and ": 7 flights" in said.out
    assert "not known" not in f"{result['warnings']} {page} {said.err}"
    origins = Movement.objects.order_by("line").values_list("airport", flat=True)
    assert list(origins) == ["SWSI", "SWJI", "SSZW", "SSPB", "SWRD", "SBSO", "SWUY"]


def test_an_error_cell_is_a_bad_row(skyledger, sign_in):
    name = "error-cell-count.xlsx"
    assert "#REF!" in str(upload(program("LSZB"), case(name).read_bytes(), name)["error"])
    assert "#REF!" in portal_page(sign_in("LSZB"), name)
    with pytest.raises(CommandError, match="line 3, column count, value '#REF!'"):
        skyledger("import_movements", case(name))
