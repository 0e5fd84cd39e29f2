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
