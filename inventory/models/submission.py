"""What the whole submission needs beside the runs, and the submission itself."""

from django.conf import settings
from django.db import models

from engines.models import between
from inventory.method.national.annex_layout import ROWS
from inventory.models.runs import Run


class EnteredRow(models.Model):
    """One row of Annex I, of a year that has no published run."""

    year = models.PositiveSmallIntegerField(validators=between(1950, 2100))
    nfr_code = models.CharField(
        "row", max_length=12, choices={row.code: f"{row.code} {row.name}" for row in ROWS}
    )
    cells = models.JSONField(default=dict, editable=False)  # a number or a notation key, by column
    source = models.CharField(max_length=255, blank=True)

    class Meta:
        ordering = ["-year", "nfr_code"]
        verbose_name = "entered row of the series"
        verbose_name_plural = "entered rows of the series"
        constraints = [models.UniqueConstraint(fields=["year", "nfr_code"], name="each_entered_row_once")]

    def __str__(self) -> str:
        return f"{self.nfr_code} in {self.year}"


class Outline(models.Model):
    """The newest one takes the place of the land border in the total by territory."""

    name = models.CharField(max_length=255)
    wkb = models.BinaryField()
    uploaded_by = models.CharField(max_length=200)
    uploaded_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.name


class MadeReport(models.Model):
    """A report that takes long, kept for as long as what it was made from stays the same."""

    run = models.ForeignKey(Run, models.CASCADE, related_name="+")
    name = models.CharField(max_length=20)
    made_from = models.CharField(max_length=64)  # a hash of all that is not in the run's record
    content = models.BinaryField()
    notes = models.JSONField(default=list)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["run", "name"], name="each_made_report_once")]

    def __str__(self) -> str:
        return f"{self.name} of run {self.run_id}"


class Submission(models.Model):
    """The series up to a year, with that year's grid and territory.

    Its tables are frozen when it is proposed.
    """

    year = models.PositiveSmallIntegerField()
    note = models.TextField()
    tables = models.JSONField()  # by name: the columns, the rows and the notes
    runs = models.JSONField()  # their numbers, by year
    proposer = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    proposed_by = models.CharField(max_length=200)
    proposed_at = models.DateTimeField(auto_now_add=True)
    published_by = models.CharField(max_length=200, blank=True)
    published_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"submission {self.pk} (up to {self.year})"

    @classmethod
    def published(cls) -> models.QuerySet["Submission"]:
        return cls.objects.exclude(published_at=None)
