"""A study, such as a flight test, has rows. They are checked alike, whether typed, imported or posted."""

import dataclasses
import math
from collections.abc import Iterator, Sequence
from typing import Any, ClassVar, Self, TypeVar

from django.core.exceptions import ValidationError
from django.db import models
from django.urls import reverse

from engines.models import between

T = TypeVar("T")
Faults = Iterator[tuple[str, str]]  # a field, and what is wrong with it


def finite(value: float) -> None:
    if not math.isfinite(value):
        raise ValidationError("Enter a number.")


def number(label: str, lowest: float, highest: float, help_text: str = "", **options: Any) -> Any:
    validators = [*between(lowest, highest), finite]
    return models.FloatField(label, validators=validators, help_text=help_text, **options)


def optional(label: str, lowest: float, highest: float, help_text: str = "") -> Any:
    return number(label, lowest, highest, help_text, null=True, blank=True)


def sentence(text: str) -> str:
    return f"{text[0].upper()}{text[1:]}."


def refuse(faults: Faults) -> None:
    if found := {name: sentence(text) for name, text in faults}:
        raise ValidationError(found)


def plain(kind: type[T], row: models.Model, **instead: Any) -> T:
    """The acoustics' dataclass, from the fields of the same names that are filled in."""
    values = {f.name: getattr(row, f.name) for f in dataclasses.fields(kind)} | instead  # type: ignore[arg-type]
    return kind(**{name: value for name, value in values.items() if value is not None})


class Study(models.Model):
    route: ClassVar[str]

    class Meta:
        abstract = True

    @property
    def page_url(self) -> str:
        return reverse(f"staff:{self.route}", args=[self.pk])

    @property
    def fixed_because(self) -> str:
        """Why it can no longer change, if so."""
        return ""

    def faults(self) -> Faults:
        yield from ()

    def clean(self) -> None:
        refuse(self.faults())


class Row(models.Model):
    """A subclass links to its study in the field `study`."""

    most: ClassVar[int] = 40  # as many as one form can post
    study: Any

    class Meta:
        abstract = True

    @classmethod
    def columns(cls, study: Any) -> list[str]:
        """The fields that a row of this study may fill."""
        return [field.name for field in cls._meta.fields if field.name not in ("id", "study")]

    @classmethod
    def needed(cls, study: Any) -> list[str]:
        """Those that it must."""
        fields = cls._meta.fields
        return [f.name for f in fields if f.name in cls.columns(study) and not (f.blank or f.has_default())]

    def faults(self, study: Any) -> Faults:
        yield from ()

    @classmethod
    def faults_among(cls, study: Any, rows: Sequence[Self]) -> Iterator[tuple[int, str, str]]:
        """Each with the place of its row."""
        names, needed = set(), cls.needed(study)
        for place, row in enumerate(rows):
            empty = [(name, "must not be empty") for name in needed if getattr(row, name) in (None, "")]
            yield from ((place, *fault) for fault in empty or row.faults(study))
            if (name := getattr(row, "name", "").casefold()) and name in names:
                yield place, "name", f"another {cls._meta.verbose_name} has this name"
            names.add(name)
