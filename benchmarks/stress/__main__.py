"""python -m benchmarks.stress [PART ...]"""

import argparse
import signal
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.stress import downloads, embedded, full_disk, limits, mail, storm, upgrade
from benchmarks.stress.bench import Bench

PARTS = {
    "storm": storm.run,
    "embedded": embedded.run,
    "limits": limits.run,
    "disk": full_disk.run,
    "downloads": downloads.run,
    "mail": mail.run,
    "upgrade": upgrade.run,
}
DEADLINE_S = 900
STOPS = (signal.SIGALRM, signal.SIGTERM, signal.SIGINT, signal.SIGHUP)


def stop(number: int, frame: object) -> None:
    for each in STOPS:  # a second signal must not cut the cleaning short
        signal.signal(each, signal.SIG_IGN)
    sys.exit(f"Stopped: not finished within {DEADLINE_S} s." if number == signal.SIGALRM else "Stopped.")


def main() -> int:
    parser = argparse.ArgumentParser(prog="make stress", description="Test Skyledger under load and faults.")
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"{', '.join(PARTS)}; by default all")
    options = parser.parse_args()
    if unknown := set(options.parts) - set(PARTS):
        parser.error(f"there is no part {', '.join(sorted(unknown))}")
    for each in STOPS:
        signal.signal(each, stop)
    signal.alarm(DEADLINE_S)
    start = time.monotonic()
    with tempfile.TemporaryDirectory(prefix="skyledger-stress-") as folder:
        Path(folder).chmod(0o711)  # PostgreSQL may run as another user
        bench = Bench(Path(folder))
        for name in options.parts or PARTS:
            print(f"\n{name} (at {time.monotonic() - start:.0f} s)", flush=True)
            PARTS[name](bench)
    print(f"\n{bench.held} checks held and {bench.broken} broke, in {time.monotonic() - start:.0f} s.")
    return 1 if bench.broken else 0


if __name__ == "__main__":
    sys.exit(main())
