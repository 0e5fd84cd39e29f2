"""Which type an unknown airliner is taken to be. The known ones are turboprops, which need no table."""

import json

import pytest

from flights.models import RegisterEntry
from inventory.models import RunRecord
from tests.support.equator import stage
from tests.support.logs import log_of

pytestmark = pytest.mark.once


@pytest.mark.parametrize(("unknown", "is_inferred"), [(95, True), (96, False)])
def test_at_least_5_percent_of_the_similar_flights_must_be_known(estimate, unknown, is_inferred):
    rows = [{"aircraft_type": "AT72", "count": 5}, {"aircraft_type": "ZZZZ", "count": unknown}]
    row = estimate(log_of(*rows, **stage(500))).iloc[1]
    assert row["aircraft_type"] == ("AT72" if is_inferred else "ZZZZ")
    assert ("inferred" in row["assumed"]) == is_inferred
    assert row["basis"] == "class"


def test_the_airlines_route_comes_first_then_its_length_then_anyones_route_then_anyones_length(estimate):
    route, other_route, third_route, longer = stage(500), stage(600), stage(790), stage(810)
    back = {"origin": route["destination"], "destination": route["origin"]}
    known = [
        route | {"airline": "AAA", "aircraft_type": "AT72", "count": 2},
        other_route | {"airline": "AAA", "aircraft_type": "AT43", "count": 3},
        other_route | {"airline": "BBB", "aircraft_type": "SF34", "count": 4},
        route | {"airline": "CCC", "aircraft_type": "DH8D", "count": 5},
        other_route | {"airline": "CCC", "aircraft_type": "F50", "count": 6},
        longer | {"airline": "DDD", "aircraft_type": "SB20", "count": 7},
    ]
    unknown = [
        route | {"airline": "AAA"},
        back | {"airline": "AAA"},
        route | {"airline": "BBB"},
        route | {"airline": "DDD"},
        third_route | {"airline": "DDD"},
    ]
    table = estimate(log_of(*known, *unknown, aircraft_type="ZZZZ")).tail(len(unknown))
    assert list(table["aircraft_type"]) == ["AT72", "AT72", "SF34", "DH8D", "F50"]
    assert set(table["cruise_basis"]) == {"similar"}
    assert all({"engine", "inferred"} <= set(words.split()) for words in table["assumed"])


def test_an_unknown_airliner_is_only_inferred_from_those_with_its_number_of_engines(estimate):
    known = [{"aircraft_type": "DHC7", "count": 5}, {"aircraft_type": "AT72", "count": 2}]
    unknown = [{}, {"engine_count": 2}, {"engine_count": 4}, {"engine_count": 3}]
    table = estimate(log_of(*known, *unknown, aircraft_type="ZZZZ", **stage(500))).tail(len(unknown))
    assert list(table["aircraft_type"]) == ["DHC7", "AT72", "DHC7", "ZZZZ"]
    assert list(table["engine_count"]) == [4, 2, 4, 3]


def test_the_registers_number_of_engines_is_evidence_too(estimate):
    RegisterEntry.objects.create(registration="HBAAA", engine_count=4)
    known = [{"aircraft_type": "AT72", "count": 5}, {"aircraft_type": "DHC7"}]
    row = estimate(log_of(*known, {"registration": "HB-AAA"}, **stage(500))).iloc[-1]
    assert (row["aircraft_type"], row["engine_count"]) == ("DHC7", 4)


def test_an_unknown_military_aircraft_keeps_its_four_engines_among_777s(estimate):
    military = {"aircraft_type": "ZZZZ", "engine_count": 4, "service": "military"}
    row = estimate(log_of({"aircraft_type": "B77W"}, military, origin="LSZH", destination="KJFK")).iloc[1]
    assert (row["aircraft_type"], row["engine_count"], row["scope"]) == ("ZZZZ", 4, "military")
    assert "engine" in row["assumed"].split()


AIRLINER_AND_MILITARY = [
    {"aircraft_type": "AT72"},
    {"aircraft_type": "C130", "service": "military", "count": 9},
    {"aircraft_type": "ZZZZ"},
    {"aircraft_type": "ZZZZ", "service": "military"},
]


def test_military_flights_take_no_part_in_inference(estimate):
    table = estimate(log_of(*AIRLINER_AND_MILITARY, **stage(500)))
    assert list(table["aircraft_type"]) == ["AT72", "C130", "AT72", "ZZZZ"]


def test_a_record_without_that_rule_still_infers_military_flights(skyledger, write):
    skyledger("import_movements", write(log_of(*AIRLINER_AND_MILITARY, **stage(500))))
    skyledger("compute", "--year", 2024)
    record = json.loads(RunRecord.objects.get().content)
    del record["rules"]["infers_military_flights"]
    RunRecord.objects.update(content=json.dumps(record))
    table = skyledger("report", "flights", "--year", 2024, "--format", "csv").table()
    assert list(table["aircraft_type"]) == ["AT72", "C130", "AT72", "AT72"]
