import argparse
import os
import sys
import tempfile
from pathlib import Path

from benchmarks.speed.bench import Bench
from benchmarks.speed.continent import continent
from benchmarks.speed.world import world
from benchmarks.speed.years import new_york, swiss_year

PARTS = {"year": swiss_year, "new_york": new_york, "continent": continent, "world": world}
USUAL = ["year", "new_york", "continent"]

parser = argparse.ArgumentParser(
    prog="make bench ARGS=", description="PostgreSQL is used if DATABASE_URL is set."
)
parser.add_argument(
    "parts", nargs="*", default=[], help=f"any of {', '.join(PARTS)}; all but the last by default"
)
parser.add_argument("--rows", type=int, default=700_000, help="of the generated year")
parser.add_argument("--repeats", type=int, default=5, help="the median is given")
options = parser.parse_args()
if unknown := set(options.parts) - PARTS.keys():
    parser.error(f"there is no part {unknown.pop()}")
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed package has its bytecode
with tempfile.TemporaryDirectory() as folder:
    bench = Bench(Path(folder), options.rows, options.repeats)
    for name in options.parts or USUAL:
        PARTS[name](bench)
if bench.missed:
    sys.exit(f"These missed their target: {', '.join(bench.missed)}.")
print("Every target is met.")
