"""What staff have decided in the work queue."""

from django.db import models

from inventory.method.record import vocabulary

KINDS = {
    vocabulary.REGISTRATION: "Registration",
    vocabulary.AIRCRAFT_TYPE: "Aircraft type",
    vocabulary.ENGINE: "Engine",
    vocabulary.AIRPORT: "Airport",
}
CAUSES = {
    vocabulary.UNKNOWN: "Not known",
    vocabulary.GUESSED: "Its type is a guess",
    vocabulary.NO_ENGINE: "Its engine is not known",
    vocabulary.NO_FIGURES: "Has no measured figures",
    vocabulary.IMPLAUSIBLE: "Does not fit its flights",
}
Question = tuple[str, str, str, int | None]  # the first four fields of a guess


class Guess(models.Model):
    """An accepted suggestion is no register entry and no alias. Any of those takes its place."""

    class Decision(models.TextChoices):
        ACCEPTED = "accepted"
        DISMISSED = "dismissed"

    kind = models.CharField(max_length=15, choices=KINDS)
    name = models.CharField(max_length=300)
    cause = models.CharField("why", max_length=15, choices=CAUSES)
    year = models.PositiveSmallIntegerField(null=True)  # only of a registration, since marks are given anew
    decision = models.CharField(max_length=10, choices=Decision)
    aircraft_type = models.CharField(max_length=40, blank=True)
    engine = models.CharField(max_length=200, blank=True)
    airport = models.CharField(max_length=8, blank=True)

    class Meta:
        ordering = ["-id"]
        verbose_name = "decision of the work queue"
        verbose_name_plural = "decisions of the work queue"

    def __str__(self) -> str:
        return f"on {self.name} in {self.year}" if self.year else f"on {self.name}"

    @property
    def question(self) -> Question:
        return self.kind, self.name, self.cause, self.year

    @classmethod
    def accepted(cls, kind: str, cause: str = vocabulary.UNKNOWN) -> models.QuerySet["Guess"]:
        return cls.objects.filter(kind=kind, cause=cause, decision=cls.Decision.ACCEPTED).order_by("pk")
