"""Runs one command, and prints its seconds without the start of the process, its memory and its profile."""

import cProfile
import gc
import io
import json
import os
import pstats
import re
import resource
import sys
import time
from pathlib import Path

import django
from django.core.management import call_command, get_commands, load_command_class

from skyledger.console import COLLECT_AFTER

TOP = 5


def main(is_profiled: bool, name: str, *arguments: str) -> None:
    gc.set_threshold(COLLECT_AFTER)
    os.environ["DJANGO_SETTINGS_MODULE"] = "skyledger.settings"
    django.setup()
    command, profile = load_command_class(get_commands()[name], name), cProfile.Profile()
    start = time.perf_counter()
    if is_profiled:
        profile.enable()
    call_command(command, *arguments, stdout=io.StringIO(), stderr=io.StringIO())
    profile.disable()
    seconds, top = time.perf_counter() - start, []
    if is_profiled:
        stats = pstats.Stats(profile).stats  # type: ignore[attr-defined]
        for (file, _, function), (_, _, own, *_) in sorted(stats.items(), key=lambda pair: -pair[1][2])[:TOP]:
            name = re.sub(r" at 0x\w+", "", function)
            top.append(f"{Path(file).stem.strip('~')} {name} {own / seconds:.0%}".strip())
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(json.dumps({"seconds": seconds, "megabytes": megabytes, "top": top}))


if __name__ == "__main__":
    main(sys.argv[1] == "profiled", *sys.argv[2:])
