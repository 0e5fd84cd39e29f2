"""`verify` compares to nine digits."""

import json

import pytest
from django.core.management.base import CommandError

from flights.models import Movement, MovementCopy
from inventory.models import PublishedReport, Result
from tests.support.logs import flight, log_of
from tests.support.years import PF01

pytestmark = pytest.mark.once


@pytest.fixture
def run(skyledger, write):
    skyledger("import_movements", write(flight(airborne_min=60, **PF01)))
    skyledger("compute", "--year", 2024)


def test_verify_sees_the_eighth_digit_of_a_row_and_then_of_a_stored_sum(run, skyledger):
    Movement.objects.update(airborne_min=60 * (1 + 1e-8))
    with pytest.raises(
        CommandError, match=r"line 2 of log \d+, column airborne_min, holds 60\.0000005.*copy holds 60\.0\."
    ):
        skyledger("verify", "--year", 2024)
    skyledger("init", "--renew-copies")
    with pytest.raises(CommandError, match=r"stored sums.*minutes"):
        skyledger("verify", "--year", 2024)


@pytest.mark.parametrize("change", [{"engine": "PF02"}, {"taxi_out_min": 5}, {"date": "2023-01-01"}])
def test_verify_sees_any_difference_between_a_row_and_its_copy(run, skyledger, change):
    Movement.objects.update(**change)
    with pytest.raises(CommandError, match="columnar copy"):
        skyledger("verify", "--year", 2024)


def test_a_damaged_copy_is_named_and_can_be_made_again(run, skyledger):
    copy = MovementCopy.objects.get()
    copy.content = bytes(copy.content).replace(b"PF01", b"PF02")
    copy.save()
    with pytest.raises(CommandError, match=r"damaged\. Make it again with: skyledger init --renew-copies"):
        skyledger("compute", "--year", 2024)
    skyledger("init", "--renew-copies")
    assert "agree" in skyledger("verify", "--year", 2024).out


def test_a_log_of_an_earlier_release_gets_its_copy_when_first_needed(run, skyledger):
    made_on_import = bytes(MovementCopy.objects.get().content)
    MovementCopy.objects.all().delete()
    assert "agree" in skyledger("verify", "--year", 2024).out
    assert bytes(MovementCopy.objects.get().content) == made_on_import


@pytest.mark.parametrize("lost", [{"name": "cruises"}, {}])
def test_verify_misses_lost_sums(run, skyledger, lost):
    Result.objects.filter(**lost).delete()
    with pytest.raises(CommandError, match="stored sums of month"):
        skyledger("verify", "--year", 2024)


def test_verify_sees_the_eighth_digit_of_a_tiny_published_figure_but_not_the_eleventh(run, skyledger):
    """The flight's black carbon is about 2e-9 kt, so an absolute tolerance would hide any change."""
    skyledger("publish", "--year", 2024, "--note", "A note")
    report = PublishedReport.objects.get(name="nfr")
    content = json.loads(report.content)
    domestic_cruise = content["rows"][3]
    published_kt = domestic_cruise["bc_kt"]

    def verify_with_error(share):
        domestic_cruise["bc_kt"] = published_kt * (1 + share)
        report.content = json.dumps(content)
        report.save()
        return skyledger("verify", "--year", 2024)

    assert "agree" in verify_with_error(1e-11).out
    with pytest.raises(CommandError, match="bc_kt"):
        verify_with_error(1e-8)


def test_a_number_whose_last_bit_sqlite_loses_still_agrees(skyledger, write):
    skyledger("import_movements", write(flight(airborne_min=8.872611464968159, **PF01)))
    skyledger("compute", "--year", 2024)
    assert "agree" in skyledger("verify", "--year", 2024).out


def test_no_run_is_made_from_a_copy_that_has_lost_a_piece(skyledger, write):
    rows = [{"date": "2024-05-01"}, {"date": "2024-06-01"}]
    skyledger("import_movements", write(log_of(*rows, airport="LSZB", movement="lto", aircraft_type="C172")))
    MovementCopy.objects.first().delete()
    with pytest.raises(CommandError, match="damaged"):
        skyledger("compute", "--year", 2024)
