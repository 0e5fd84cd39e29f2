"""What can be taken back says when, by whom and why."""

from django.db import models
from django.utils import timezone

from tabular.errors import Refusal

LONGEST_REASON = 1000


class AlreadyWithdrawn(Refusal):
    code = "already_withdrawn"


class Withdrawable(models.Model):
    withdrawn_at = models.DateTimeField(null=True, blank=True)
    withdrawn_by = models.CharField(max_length=200, blank=True)
    withdrawal_reason = models.TextField(blank=True, default="", db_default="")

    class Meta:
        abstract = True

    def refuse_if_withdrawn(self) -> None:
        if self.withdrawn_at:
            raise AlreadyWithdrawn(
                f"Nothing was changed, because {self} was already withdrawn on "
                f"{self.withdrawn_at:%Y-%m-%d} by {self.withdrawn_by}."
            )

    def mark_withdrawn(self, reason: str, by: str) -> None:
        reason = reason.encode(errors="replace").decode().strip()  # a terminal can send any bytes
        if not reason:
            raise Refusal("A withdrawal needs a reason. Say in a few words what was wrong.")
        if len(reason) > LONGEST_REASON:
            raise Refusal(f"The reason is too long. Shorten it to {LONGEST_REASON:,} characters.")
        self.withdrawn_at = timezone.now()
        self.withdrawn_by = by[:200]
        self.withdrawal_reason = reason
        self.save(update_fields=["withdrawn_at", "withdrawn_by", "withdrawal_reason"])
