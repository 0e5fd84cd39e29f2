"""The `skyledger` command."""

import gc
import io
import os
import sys
from contextlib import suppress
from importlib.metadata import version

from django.core.exceptions import ImproperlyConfigured
from django.core.management import execute_from_command_line
from django.db import connections

from skyledger.allocator import keep_freed_memory
from skyledger.home import home_folder
from tasks.side_by_side import use_all_cores

COLLECT_AFTER = 50_000  # new objects. Python's 700 has commands look for cycles far too often.
CALCULATIONS = ("estimate", "import_movements", "compute", "report", "compare", "verify")
USAGE = """\
Skyledger, the open emissions inventory for civil aviation.

  skyledger demo                    compute New York's 2013 and serve it
  skyledger init --country CH       create the database and load the reference data
  skyledger import_engines FILE     read the ICAO databank workbook, or data sheets as CSV
  skyledger import_register FILE    read an aircraft register
  skyledger import_movements FILE   read a movement log
  skyledger import_fuel_sales FILE  read the civil fuel sold
  skyledger import_fuel_burn FILE   read the fuel that operators report, for --calibrated
  skyledger import_series FILE      read the years that have no run, also from Annex I
  skyledger import_outline FILE     read a GeoJSON outline, for the total by territory
  skyledger withdraw_log ID         take back a movement log; needs --reason
  skyledger withdraw_register ID    take back an import of the register; needs --reason
  skyledger compute --year Y        make a run from the stored movements
  skyledger report NAME --year Y    national, airports, flights, nfr, crt and more
  skyledger estimate FILE           the same reports straight from a log, storing nothing
  skyledger compare RUN RUN         explain the difference between two runs
  skyledger publish --year Y        publish a run permanently; needs --note
  skyledger verify --year Y         recompute a published run from its record
  skyledger measurement FILE        a data sheet from exhaust readings; needs --fuel
  skyledger noise_site FILE FILE    rating levels from files of noise sources and receivers
  skyledger createsuperuser         make an account for the admin
  skyledger remove_second_factor NAME  for a person who has lost the phone and the codes
  skyledger serve                   serve the admin, the portal and the API
  skyledger worker                  run imports and runs from Redis
  skyledger backup FILE             copy the embedded database, also while it is in use

Add --help to a command for its options. `skyledger help` also lists Django's own commands."""


def main() -> None:
    arguments = sys.argv[1:]
    if arguments in ([], ["-h"], ["--help"]):
        print(USAGE)
        return
    if arguments == ["--version"]:
        print(version("skyledger"))
        return
    if isinstance(sys.stdout, io.TextIOWrapper):  # a name that the locale cannot spell must not end a report
        encoding = "utf-8" if sys.stdout.encoding == "ascii" else None
        sys.stdout.reconfigure(encoding=encoding, errors="backslashreplace")
    if arguments[0] == "demo":
        # The demo's invented flights must never reach a real database.
        os.environ["SKYLEDGER_HOME"] = str(home_folder() / "demo")
        for name in ("DATABASE_URL", "REDIS_URL", "SKYLEDGER_URL"):
            os.environ.pop(name, None)
    if arguments[0] in CALCULATIONS:
        keep_freed_memory()
        use_all_cores()
    gc.set_threshold(COLLECT_AFTER * (20 if arguments[0] in CALCULATIONS else 1))
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # no matrix here is large enough to gain from more
    os.environ.setdefault("ARROW_DEFAULT_MEMORY_POOL", "system")  # so that NumPy reuses what Arrow frees
    os.environ["DJANGO_SETTINGS_MODULE"] = "skyledger.settings"
    try:
        import skyledger.settings  # noqa: F401  (Django would put off a fault in them until later)

        execute_from_command_line(["skyledger", *arguments])
    except ImproperlyConfigured as error:
        sys.exit(str(error))
    except KeyboardInterrupt:
        sys.exit(130)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(141)
    gc.freeze()  # or Python would look for cycles once more, just before it ends
    if arguments[0] in CALCULATIONS:
        _end_at_once()


def _end_at_once() -> None:
    """All is stored and written, so there is no need to free each object one by one."""
    connections.close_all()
    for stream in filter(None, (sys.stdout, sys.stderr)):
        with suppress(BrokenPipeError):
            stream.flush()
    os._exit(0)
