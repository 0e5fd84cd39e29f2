"""Noise data about the register. It stands beside the entries, so that it never makes a run stale."""

from django.db import models


class RegisterNoise(models.Model):
    """What one snapshot of FOCA's register says of one aircraft."""

    registration = models.CharField(max_length=20, db_index=True)
    registered_on = models.DateField(null=True)
    as_of = models.DateField("in the snapshot of")
    standard = models.CharField(max_length=200, blank=True)
    level_db = models.FloatField("level, dB", null=True)
    noise_class = models.CharField(max_length=20, blank=True)

    class Meta:
        ordering = ["registration", "-as_of"]
        verbose_name = "registered noise level"

    def __str__(self) -> str:
        return f"{self.registration} as of {self.as_of}"


class PublishedClasses(models.Model):
    """The noise classes and the night as they stood when a run was published."""

    run = models.BigIntegerField(primary_key=True)
    night_from_hour = models.IntegerField()
    night_until_hour = models.IntegerField()
    changes = models.JSONField()  # of [registration, first day, class]

    def __str__(self) -> str:
        return f"noise classes of run {self.run}"
