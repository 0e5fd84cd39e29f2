from collections.abc import Mapping
from typing import Any

from django.db import models

Differences = Mapping[str, tuple[Any, Any]]


class Edit(models.Model):
    """One change to reference data, by hand or by import. Edits are never changed or deleted."""

    ADDED, CHANGED, DELETED = "added", "changed", "deleted"

    at = models.DateTimeField(auto_now_add=True)
    by = models.CharField(max_length=500)
    action = models.CharField(max_length=10, choices={name: name for name in (ADDED, CHANGED, DELETED)})
    model = models.CharField(max_length=60)
    key = models.CharField(max_length=40)
    what = models.CharField(max_length=300)
    differences = models.JSONField(default=list)  # of [field, old, new]

    class Meta:
        ordering = ["-id"]
        indexes = [models.Index(fields=["model", "key"], name="edits_of_a_row")]

    def __str__(self) -> str:
        return f"{self.what} {self.action}"

    @classmethod
    def of(cls, row: models.Model, action: str, by: str, differences: Differences) -> "Edit":
        """An edit that is yet to be saved."""
        return cls(
            by=by[:500],
            action=action,
            model=row._meta.label_lower,
            key=str(row.pk),
            what=f"{row._meta.verbose_name} {row}"[:300],
            differences=[[name, _text(old), _text(new)] for name, (old, new) in differences.items()],
        )

    @property
    def in_words(self) -> str:
        if self.action == self.CHANGED:
            return "; ".join(
                f"{name}: {old or 'empty'} → {new or 'empty'}" for name, old, new in self.differences
            )
        return "; ".join(f"{name}: {old or new}" for name, old, new in self.differences if old or new)


class Event(models.Model):
    """Something that a person did, and of which no other table keeps the time and the name."""

    # The areas of the history. They are stored.
    ACCOUNTS, LOGS, REFERENCE = "accounts", "logs", "reference"

    at = models.DateTimeField(auto_now_add=True, db_index=True)
    by = models.CharField(max_length=200)
    area = models.CharField(max_length=20)
    what = models.TextField()

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.what

    @classmethod
    def note(cls, area: str, by: str, what: str) -> None:
        cls.objects.create(area=area, by=by[:200], what=what)


def _text(value: Any) -> str:
    return "" if value is None else str(value)


def values_of(row: models.Model) -> dict[str, Any]:
    return {
        field.name: field.value_from_object(row)
        for field in row._meta.fields
        if field.name not in ("id", "origin")
    }


def compared(old: Mapping[str, Any], new: Mapping[str, Any]) -> Differences:
    return {name: (old.get(name), new.get(name)) for name in {**old, **new} if old.get(name) != new.get(name)}
