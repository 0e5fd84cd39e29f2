"""Runs, their sums, and their publication."""

from django.db import models

from access.roles import READER, Caller
from engines.models import between
from flights import terms
from flights.models import Log
from inventory.method.record import BASES, CRUISE_BASES


class RunQuerySet(models.QuerySet["Run"]):
    def seen_by(self, caller: Caller) -> "RunQuerySet":
        complete = self.filter(is_complete=True, airport__in={"", caller.airport})
        return complete.filter(publication__isnull=False) if caller.role == READER else complete


class NationalRuns(models.Manager["Run"]):
    def get_queryset(self) -> models.QuerySet["Run"]:
        return super().get_queryset().filter(is_complete=True, airport="")


class Run(models.Model):
    """A year's inventory, with the logs that it read. Once complete, it never changes.

    A run with an `airport` is that airport's provisional inventory, from its own logs alone.
    """

    year = models.PositiveSmallIntegerField(validators=between(1950, 2100))
    airport = models.CharField(max_length=8, blank=True)
    is_complete = models.BooleanField(default=False)
    created_at = models.DateTimeField(auto_now_add=True)
    started_by = models.CharField(max_length=200)
    edits_seen = models.BigIntegerField(help_text="How many edits the reference data had had by then.")
    logs = models.ManyToManyField(Log, related_name="runs")
    versions = models.JSONField(default=dict)
    warnings = models.JSONField(default=list)

    objects = NationalRuns()
    of_every_kind = RunQuerySet.as_manager()

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"run {self.pk} ({self.year})"


class Publication(models.Model):
    """A run as it was handed over. It is never changed or deleted; a later one may supersede it."""

    run = models.OneToOneField(Run, models.PROTECT, related_name="publication")
    note = models.TextField()
    published_at = models.DateTimeField(auto_now_add=True, db_index=True)
    published_by = models.CharField(max_length=200)
    supersedes = models.OneToOneField("self", models.PROTECT, null=True, related_name="superseded_by")
    year_before = models.ForeignKey(Run, models.PROTECT, null=True, related_name="+")  # for airports' reports
    record_sha256 = models.CharField(max_length=64)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"publication of run {self.run_id}"

    @classmethod
    def in_force(cls) -> models.QuerySet["Publication"]:
        return cls.objects.filter(superseded_by=None).select_related("run").order_by("run__year")


class PublishedReport(models.Model):
    """A report's cells as JSON, so that not even a later release changes them."""

    publication = models.ForeignKey(Publication, models.PROTECT, related_name="reports")
    name = models.CharField(max_length=20)
    content = models.TextField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["publication", "name"], name="each_report_once")]

    def __str__(self) -> str:
        return self.name


class RunRecord(models.Model):
    """A `method.record.Record` as JSON. It is large, so it has a table of its own."""

    run = models.OneToOneField(Run, models.CASCADE, primary_key=True, related_name="record")
    content = models.TextField()

    def __str__(self) -> str:
        return f"record of run {self.run_id}"


class Result(models.Model):
    """Sums of one run. The two views count the same flights in two ways, and must not be added."""

    run = models.ForeignKey(Run, models.CASCADE, db_index=False, related_name="results")
    month = models.SmallIntegerField()
    view = models.CharField(
        max_length=5, choices={"stage": "National, by stage", "place": "Airport, by place"}
    )
    airport = models.CharField(max_length=terms.PLACE_LENGTH)
    to_state = models.CharField(max_length=2)  # of an international stage
    scope = models.CharField(max_length=15)
    movement = models.CharField(max_length=10)
    phase = models.CharField(max_length=6)
    mode = models.CharField(max_length=10)
    fuel = models.CharField(max_length=12)
    aircraft_class = models.CharField(max_length=20)
    aircraft_type = models.CharField(max_length=40)
    engine = models.TextField()
    basis = models.CharField(max_length=10, choices={name: name for name in BASES})
    cruise_basis = models.CharField(max_length=10, choices={name: name for name in CRUISE_BASES})
    assumed = models.IntegerField()
    count = models.BigIntegerField()
    minutes = models.FloatField()  # of all its flights
    fuel_kg = models.FloatField("fuel, kg")
    co2_kg = models.FloatField("CO₂, kg")
    h2o_kg = models.FloatField("H₂O, kg")
    so2_kg = models.FloatField("SO₂, kg")
    nox_kg = models.FloatField("NOx, kg")
    co_kg = models.FloatField("CO, kg")
    hc_kg = models.FloatField("HC, kg")
    soot_kg = models.FloatField("soot, kg")
    lead_kg = models.FloatField("lead, kg")

    class Meta:
        indexes = [models.Index(fields=["run", "view", "airport"], name="results_of_a_run")]

    def __str__(self) -> str:
        return f"{self.aircraft_type} at {self.airport}, {self.mode}, month {self.month}"


class Doubt(models.Model):
    """A name that a run could not resolve or only guessed at, with one month's fuel that rests on it."""

    run = models.ForeignKey(Run, models.CASCADE, related_name="doubts")
    kind = models.CharField(max_length=12)
    name = models.CharField(max_length=200)
    cause = models.CharField(max_length=20)
    aircraft_type = models.CharField(max_length=40)
    engine = models.TextField()
    count = models.BigIntegerField()
    fuel_kg = models.FloatField()

    def __str__(self) -> str:
        return self.name
