"""Which type an unknown airliner is taken to be. The known ones are turboprops, which need no table."""

import pytest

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
