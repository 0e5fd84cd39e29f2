"""The names under which a run's sums are stored. Old runs are read by them, so none may change."""

import msgspec
import pyarrow as pa

from inventory.models import Result
from tests.support.logs import flight
from tests.support.years import PF01

MASSES = {"fuel_kg", "co2_kg", "h2o_kg", "so2_kg", "nox_kg", "co_kg", "hc_kg", "soot_kg", "lead_kg"}
MASSES |= {"particles"}
LTO_MODES = {"taxi_out", "takeoff", "climbout", "approach", "taxi_in"}
OF_DETAILS = {
    *("month", "airport", "to_state", "scope", "movement", "cruise_basis", "assumed"),
    *("aircraft", "count"),
}
OF_OVERVIEWS = {"month", "scope", "phase", "mode", "movement", "fuel", "assumed", "count", "minutes", *MASSES}
COLUMNS = {
    "fleet": {
        *("fuel", "aircraft_class", "aircraft_type", "engine", "basis"),
        *(f"{mode} {mass}" for mode in LTO_MODES for mass in MASSES),
    },
    "stage_lto": OF_DETAILS | LTO_MODES,
    "place_lto": OF_DETAILS | LTO_MODES,
    "cruises": OF_DETAILS | {"minutes"} | MASSES,
    "national": OF_OVERVIEWS | {"aircraft_class", "basis", "cruise_basis"},
    "departures": OF_OVERVIEWS | {"airport"},
    "airports": OF_OVERVIEWS | {"airport"},
    "doubts": {"kind", "name", "cause", "aircraft_type", "engine", "airline", "count", "fuel_kg"},
}


def test_the_stored_tables_keep_their_names_and_columns(skyledger, write):
    skyledger("import_movements", write(flight(**PF01)))
    skyledger("compute", "--year", 2024)
    stored = {
        result.name: set(
            msgspec.msgpack.decode(pa.input_stream(pa.py_buffer(result.content[:-4]), "zstd").read())
        )
        for result in Result.objects.all()
    }
    assert stored == COLUMNS
