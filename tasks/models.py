from typing import Any

from django.db import models
from django.db.models.functions import Now

from access.roles import STAFF, Caller


class ForAudience(models.QuerySet):
    def seen_by(self, caller: Caller) -> Any:
        if caller.role == STAFF:
            return self
        return self.filter(audience=caller.airport) if caller.airport else self.none()


class Upload(models.Model):
    """A file on its way to a job. It may hold personal columns, so its content is soon dropped."""

    name = models.CharField(max_length=255)
    compressed = models.BinaryField(null=True)
    sample = models.JSONField(null=True)  # some values of each column, dropped with the content
    created_at = models.DateTimeField(db_default=Now())

    def __str__(self) -> str:
        return self.name


class Job(models.Model):
    """The row is the truth. A queue only carries its number, and may lose or repeat it."""

    class Status(models.TextChoices):
        QUEUED = "queued"
        RUNNING = "running"
        WAITING = "waiting", "Waiting for parts"
        DONE = "done"
        FAILED = "failed"
        CANCELLED = "cancelled"

    UNFINISHED = (Status.QUEUED, Status.RUNNING, Status.WAITING)

    kind = models.CharField(max_length=60)
    title = models.CharField(max_length=300)
    arguments = models.JSONField(default=dict)
    upload = models.ForeignKey(Upload, models.PROTECT, null=True, related_name="jobs")
    parent = models.ForeignKey("self", models.CASCADE, null=True, related_name="parts")
    started_by = models.CharField(max_length=200)
    audience = models.CharField(
        max_length=8, blank=True, help_text="The airport that may see it, beside staff."
    )
    status = models.CharField(max_length=10, choices=Status, default=Status.QUEUED, db_index=True)
    attempt = models.PositiveSmallIntegerField(default=0)
    worker = models.CharField(max_length=200, blank=True)
    step = models.CharField(max_length=300, blank=True)
    percent = models.PositiveSmallIntegerField(default=0)
    result = models.JSONField(default=dict)
    error = models.JSONField(null=True)  # code, message and problems, as the API gives them
    created_at = models.DateTimeField(db_default=Now())
    sent_at = models.DateTimeField(null=True)
    heartbeat_at = models.DateTimeField(null=True)
    finished_at = models.DateTimeField(null=True)

    objects = ForAudience.as_manager()

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.title

    @property
    def is_finished(self) -> bool:
        return self.status not in self.UNFINISHED


class Worker(models.Model):
    """A process that takes jobs, and when it last said so."""

    name = models.CharField(primary_key=True, max_length=200)
    seen_at = models.DateTimeField()

    def __str__(self) -> str:
        return self.name
