"""Pins a release: its own code makes an installation, whose data, answers and interface are then stored."""

import argparse
import subprocess
import sys
import tempfile
import tomllib
from importlib.metadata import version
from pathlib import Path

from tests.released.upgrading import REPOSITORY, run_step


def export(commit, source):
    """Without its tests, so that today's scripts drive it."""
    git = ["git", "-C", REPOSITORY, "archive", commit, "--", ".", ":(exclude)tests"]
    archive = subprocess.run(git, check=True, stdout=subprocess.PIPE).stdout
    source.mkdir()
    subprocess.run(["tar", "-x", "-C", source], input=archive, check=True)


def pin(release, commit):
    folder = Path(__file__).with_name(release)
    with tempfile.TemporaryDirectory() as scratch:
        source, home = Path(scratch) / "source", Path(scratch) / "home"
        export(commit, source)
        declared = tomllib.loads((source / "pyproject.toml").read_text())["project"]["version"]
        number, _, _ = release.partition("+")
        if not number == declared == version("skyledger"):  # a run records the installed version
            sys.exit(
                f"To pin {release}, the commit and the installed package must both have that version. "
                f"They have {declared} and {version('skyledger')}."
            )
        for step in ("build", "record"):
            run_step(step, folder, home=home, source=source)
    print(f"Pinned {commit} in {folder.relative_to(REPOSITORY)}.")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("release", help="its version, such as 0.1.0, or 0.1.0+1 for a later state of main")
    parser.add_argument("commit", help="its commit or tag")
    pin(**vars(parser.parse_args()))
