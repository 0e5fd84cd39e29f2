"""How many engines a flight gets."""

import pytest
from pytest import approx

from tests.support.logs import log_of

pytestmark = pytest.mark.once

IO_550_LTO_KG = 60 * (12 * 0.0038 + 0.3 * 0.0182 + 2.5 * 0.018 + 3 * 0.0098)  # FOCA 2007


def test_the_logs_number_of_engines_beats_the_registers_which_beats_the_types(skyledger, estimate, write):
    skyledger(
        "import_register", write("registration,aircraft_type,engine,engine_count\nHB-AAA,BE36,PF01,2\n")
    )
    rows = [{"registration": "HB-AAA", "engine_count": 3}, {"registration": "HB-AAA"}, {}]
    table = estimate(log_of(*rows, origin="LSZH", destination="LSGG", aircraft_type="BE36"))
    assert list(table["engine_count"]) == [3, 2, 1]
    assert list(table["lto_fuel_kg"]) == approx([3 * IO_550_LTO_KG, 2 * IO_550_LTO_KG, IO_550_LTO_KG])


@pytest.mark.parametrize(
    ("destination", "count", "like"),
    [("LSGG", 1, "C172"), ("LSGG", 2, "PA34"), ("LSGG", 4, "A343"), ("EGLL", 1, "PC12"), ("EGLL", 4, "A343")],
)
def test_an_unknown_aircraft_is_assumed_to_be_a_type_with_its_number_of_engines(
    estimate, destination, count, like
):
    rows = [{"aircraft_type": "ZZZZ", "engine_count": count, "service": "military"}, {"aircraft_type": like}]
    unknown, known = estimate(log_of(*rows, origin="LSZH", destination=destination)).to_dict("records")
    assert (unknown["engine"], unknown["engine_count"], unknown["basis"]) == (known["engine"], count, "class")
    assert unknown["lto_fuel_kg"] == approx(known["lto_fuel_kg"])
