import argparse
import os
import tempfile
from pathlib import Path

from benchmarks.speed.bench import Bench
from benchmarks.speed.continent import continent
from benchmarks.speed.years import new_york, swiss_year

PARTS = {"year": swiss_year, "new_york": new_york, "continent": continent}

parser = argparse.ArgumentParser(
    prog="make bench ARGS=", description="PostgreSQL is used if DATABASE_URL is set."
)
parser.add_argument("parts", nargs="*", default=[], help=f"any of {', '.join(PARTS)}; all by default")
parser.add_argument("--rows", type=int, default=700_000, help="of the generated year")
parser.add_argument("--repeats", type=int, default=3, help="the median is given")
options = parser.parse_args()
if unknown := set(options.parts) - PARTS.keys():
    parser.error(f"there is no part {unknown.pop()}")
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed package has its bytecode
with tempfile.TemporaryDirectory() as folder:
    bench = Bench(Path(folder), options.rows, options.repeats)
    for name in options.parts or PARTS:
        PARTS[name](bench)
