"""A freighter is known by the log, the register or its name, and flies with its own load."""

import pytest
from django.core.management.base import CommandError
from pytest import approx

from tests.support.equator import stage, stage_with_cruise_of
from tests.support.logs import log_of
from tests.support.method_settings import still_air
from tests.support.standard_flight import standard_cruise

pytestmark = pytest.mark.once


def are_freighters(table):
    return ["payload" in words for words in table["assumed"]]


@pytest.mark.parametrize(("distance_km", "load"), [(450, 0.46), (2000, 0.5), (3500, 0.54), (9500, 0.66)])
def test_a_freighter_carries_more_on_longer_stages(estimate, distance_km, load):
    still_air()
    log = log_of(aircraft_type="B77L", freighter="yes", **stage_with_cruise_of(distance_km))
    expected = standard_cruise("B77L", "07P27GE240", distance_km, freighter_load=load)
    assert estimate(log).loc[0, "cruise_fuel_kg"] == approx(expected.fuel_kg, rel=0.015)


def test_a_freighter_is_known_by_its_name_unless_the_log_says_otherwise(estimate):
    names = ["767-300F", "747-400BCF", "76Y", "B763", "767-300", "737-8F2"]
    rows = [{"aircraft_type": name} for name in names] + [{"aircraft_type": "767-300F", "freighter": "no"}]
    assert are_freighters(estimate(log_of(*rows, **stage(3000)))) == [True] * 3 + [False] * 4


def test_the_register_names_freighters_and_the_log_comes_first(estimate, skyledger, write):
    skyledger(
        "import_register", write("registration,aircraft_type,freighter\nHB-JAA,B763,yes\nHB-JAB,B763,\n")
    )
    rows = [
        {"registration": "HB-JAA"},
        {"registration": "HB-JAB"},
        {"registration": "HB-JAA", "freighter": "no"},
    ]
    assert are_freighters(estimate(log_of(*rows, **stage(3000)))) == [True, False, False]


def test_a_stored_log_keeps_its_freighters(skyledger, write, computed):
    log = log_of({"freighter": "yes"}, {}, aircraft_type="B763", **stage(3000))
    skyledger("import_movements", write(log))
    assert are_freighters(computed("flights")) == [True, False]


def test_a_word_that_is_neither_yes_nor_no_is_refused(estimate):
    with pytest.raises(CommandError, match="line 2, column freighter, value 'combi'"):
        estimate(log_of(aircraft_type="B763", freighter="combi", **stage(3000)))
