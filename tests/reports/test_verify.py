"""`verify` compares to nine digits."""

import json

import pytest
from django.core.management.base import CommandError

from flights.models import Movement
from inventory.models import PublishedReport
from tests.support.logs import flight
from tests.support.years import PF01

pytestmark = pytest.mark.once


@pytest.fixture
def run(skyledger, write):
    skyledger("import_movements", write(flight(airborne_min=60, **PF01)))
    skyledger("compute", "--year", 2024)


def test_verify_sees_the_eighth_digit_of_a_stored_sum(run, skyledger):
    Movement.objects.update(airborne_min=60 * (1 + 1e-8))
    with pytest.raises(CommandError, match="minutes"):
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
