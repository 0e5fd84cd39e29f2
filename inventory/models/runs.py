"""Runs, their sums, and their publication."""

from django.conf import settings
from django.db import models

from access.roles import READER, Caller
from engines.models import between
from flights.models import Log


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
    findings = models.JSONField(null=True)  # of the checks, with their notes; release 0.1.0 recorded none

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"publication of run {self.run_id}"

    @classmethod
    def in_force(cls) -> models.QuerySet["Publication"]:
        return cls.objects.filter(superseded_by=None).select_related("run").order_by("run__year")


class Proposal(models.Model):
    """A request that an approver publish a run, with the proposer's notes."""

    class Outcome(models.TextChoices):
        OPEN = "", "Waits for approval"
        APPROVED = "approved"
        SENT_BACK = "sent_back", "Sent back"
        OVERTAKEN = "overtaken", "Overtaken by another proposal or publication"

    run = models.ForeignKey(Run, models.PROTECT, related_name="proposals")
    note = models.TextField()
    findings = models.JSONField()  # as `Publication.findings`
    proposer = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    proposed_by = models.CharField(max_length=200)
    proposed_at = models.DateTimeField(auto_now_add=True)
    outcome = models.CharField(max_length=10, choices=Outcome, blank=True)
    decided_by = models.CharField(max_length=200, blank=True)
    decided_at = models.DateTimeField(null=True)
    reason = models.TextField(blank=True)  # why it was sent back

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"proposal of run {self.run_id}"

    @classmethod
    def waiting(cls) -> models.QuerySet["Proposal"]:
        return cls.objects.filter(outcome=cls.Outcome.OPEN)


class HandOver(models.Model):
    """Staff have said that a publication's tables went to their recipient."""

    publication = models.ForeignKey(Publication, models.PROTECT, related_name="hand_overs")
    recipient = models.CharField(max_length=200)
    day = models.DateField()
    noted_by = models.CharField(max_length=200)
    noted_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return f"to {self.recipient} on {self.day}"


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
    """One table of the sums of a month, or of a part of a large one, as `method.packing` writes it.

    A varied year has two sums for each movement, which as rows would take longer to store than to compute.
    """

    run = models.ForeignKey(Run, models.CASCADE, db_index=False, related_name="results")
    month = models.SmallIntegerField()
    part = models.SmallIntegerField(default=0)
    name = models.CharField("table", max_length=20)
    rows = models.IntegerField()
    content = models.BinaryField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["run", "name", "month", "part"], name="each_part_once")
        ]

    def __str__(self) -> str:
        return f"{self.name} of month {self.month}, run {self.run_id}"
