"""Reference data remembers where it came from, so that no load undoes a person's work."""

import csv
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from importlib import metadata, resources
from pathlib import Path
from typing import Any

from django.db import models

from tabular.errors import Refusal, plural, some_of
from web.models import Differences, Edit

INSTALLER, COMMAND_LINE = "skyledger init", "the command line"
LISTED_ROWS = 1000
EDITED = "edited by staff, whose version is kept"


class Origin(models.TextChoices):
    BUNDLED = "bundled", "Comes with Skyledger"
    IMPORTED = "imported", "Imported"
    STAFF = "staff", "Entered or edited by staff"


class Sourced(models.Model):
    origin = models.CharField(max_length=8, choices=Origin, default=Origin.STAFF, editable=False)

    class Meta:
        abstract = True


@dataclass
class Changes:
    """What a load did, by the name of each row."""

    noun: str
    nouns: str = ""
    title: str = ""
    added: list[str] = field(default_factory=list)
    changed: list[str] = field(default_factory=list)
    skipped: list[tuple[str, str]] = field(default_factory=list)
    unchanged: int = 0
    warnings: list[str] = field(default_factory=list)
    edits: list[tuple[models.Model, str, Differences]] = field(default_factory=list)

    def record(self, by: str, file_name: str = "") -> None:
        """Write the edits into the history, once the rows have their keys."""
        by += f", importing {file_name}" if file_name else ""
        edits = (Edit.of(row, action, by, differences) for row, action, differences in self.edits)
        Edit.objects.bulk_create(edits, batch_size=2000)

    def as_result(self) -> dict[str, Any]:
        return {"messages": self.details(), "warnings": self.warnings}

    def summary(self) -> str:
        total = len(self.added) + len(self.changed) + self.unchanged + len(self.skipped)
        return (
            f"{plural(total, self.noun, self.nouns)}: {len(self.added):,} added, "
            f"{len(self.changed):,} changed, {self.unchanged:,} unchanged, {len(self.skipped):,} skipped."
        )

    def details(self) -> list[str]:
        lines = [self.title, self.summary()] if self.title else [self.summary()]
        lines += [f"Added: {some_of(self.added, 20)}"] if self.added else []
        skipped = [f"{name}: {reason}" for name, reason in self.skipped]
        for verb, rows in (("Changed", self.changed), ("Skipped", skipped)):
            lines += [f"{verb}: {row}" for row in rows[:LISTED_ROWS]]
            lines += [f"{verb}: {len(rows) - LISTED_ROWS:,} more"] if len(rows) > LISTED_ROWS else []
        return lines

    def admit(self, name: str, differences: Iterable[str], stored: str, incoming: str) -> bool:
        """Whether a stored row of origin `stored` takes the incoming values."""
        if not (differences := list(differences)):
            self.unchanged += 1
        elif stored == Origin.STAFF:
            self.skipped.append((name, EDITED))
        elif stored == Origin.IMPORTED and incoming == Origin.BUNDLED:
            self.skipped.append((name, "the imported version is kept"))
        else:
            self.changed.append(f"{name} ({', '.join(differences)})")
            return True
        return False


def differing(stored: dict[str, Any], incoming: dict[str, Any]) -> Differences:
    """The incoming fields that differ by more than a float's last digits."""

    def same(old: Any, new: Any) -> bool:
        return old == new or (isinstance(old, float) and isinstance(new, float) and math.isclose(old, new))

    return {
        name: (stored.get(name), new) for name, new in incoming.items() if not same(stored.get(name), new)
    }


def load_bundled(model: type[Sourced], keys: Sequence[str], rows: Iterable[dict[str, Any]]) -> Changes:
    """Add missing rows, and bring up to date those that nobody has touched. Texts are converted."""
    manager = model._default_manager
    changes = Changes(str(model._meta.verbose_name), str(model._meta.verbose_name_plural))
    values: Iterable[Any] = manager.values()
    stored = {tuple(row[key] for key in keys): row for row in values}
    fields = {column.attname: column for column in model._meta.fields}
    new = []
    for texts in rows:
        row = {
            name: None if text == "" and fields[name].null else fields[name].to_python(text)
            for name, text in texts.items()
        }
        key = tuple(row[name] for name in keys)
        name = " ".join(map(str, key))
        if key not in stored:
            new.append(model(**row, origin=Origin.BUNDLED))
            changes.added.append(name)
        elif changes.admit(name, found := differing(stored[key], row), stored[key]["origin"], Origin.BUNDLED):
            manager.filter(**dict(zip(keys, key, strict=True))).update(**row)
            changes.edits.append((model(**stored[key] | row), Edit.CHANGED, found))
    manager.bulk_create(new, batch_size=2000)
    if stored:  # what an installation starts with is no edit
        changes.edits += [(row, Edit.ADDED, {}) for row in new]
        changes.record(INSTALLER)
    return changes


def own_file(app: str, name: str) -> Path:
    return Path(str(resources.files(app) / "data" / name))


def package_file(distribution: str, pattern: str) -> Path:
    """A data file of an installed package, found without importing the package."""
    found = sorted(Path(str(metadata.distribution(distribution).locate_file(""))).glob(pattern))
    if not found:
        raise Refusal(f"The package {distribution} lacks {pattern}. Install Skyledger again.")
    return found[-1]


def csv_rows(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8-sig", newline="") as lines:
        return list(csv.DictReader(lines))
