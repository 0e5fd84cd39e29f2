"""Every change to a data sheet makes a new version, and the earlier ones are kept."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import msgspec
from django.db import models
from django.utils import timezone

from engines.models import FACTS, FIGURES, DataSheet
from engines.sheets import Figures, Sheet, without_particles


class SheetVersion(models.Model):
    """It never changes. A sheet's first version is written only when a second replaces it."""

    sheet = models.ForeignKey(DataSheet, models.CASCADE, related_name="versions")
    number = models.PositiveIntegerField()
    content = models.JSONField()
    made_at = models.DateTimeField(null=True)
    made_by = models.CharField(max_length=500, blank=True)
    campaigns = models.ManyToManyField("engines.Campaign", related_name="versions")

    class Meta:
        ordering = ["-number"]
        constraints = [models.UniqueConstraint(fields=["sheet", "number"], name="each_version_once")]

    def __str__(self) -> str:
        return f"version {self.number} of {self.content['uid']}"

    def as_sheet(self) -> Sheet:
        return msgspec.convert(self.content, Sheet)


def present_sheet(uid: str) -> Sheet:
    stored = DataSheet.objects.get(uid=uid)
    modes = {mode: Figures(*figures) for mode, *figures in stored.modes.values_list("mode", *FIGURES)}
    return Sheet(**{name: stored.serializable_value(name) for name in FACTS}, modes=modes)


def add_version(earlier: Sheet, later: Sheet, by: str, campaigns: Iterable[Any] = ()) -> SheetVersion:
    """Once `later` is stored. It stays linked to the earlier campaigns while it has their figures."""
    stored = DataSheet.objects.get(uid=earlier.uid)
    before, _ = stored.versions.get_or_create(
        number=earlier.version, defaults={"content": msgspec.to_builtins(earlier)}
    )
    later = replace(later, version=earlier.version + 1)
    DataSheet.objects.filter(pk=stored.pk).update(version=later.version)
    version = stored.versions.create(
        number=later.version, content=msgspec.to_builtins(later), made_at=timezone.now(), made_by=by[:500]
    )
    version.campaigns.set(
        campaigns
        or (
            before.campaigns.all()
            if without_particles(earlier.modes) == without_particles(later.modes)
            else ()
        )
    )
    return version
