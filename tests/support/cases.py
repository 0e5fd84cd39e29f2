"""Small invented files, each of which shows one kind of slip."""

from pathlib import Path


def case(name):
    return Path(__file__).parents[1] / "cases" / name
