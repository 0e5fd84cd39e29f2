import datetime as dt

from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import models

from access.models import Membership
from engines.models import between

LONGEST_COMMENT = 5000


def last_year() -> int:
    return dt.date.today().year - 1


class Duty(models.Model):
    """How often an airport sends its log, and by when."""

    class Rhythm(models.TextChoices):
        MONTHLY = "monthly"
        QUARTERLY = "quarterly"
        YEARLY = "yearly"
        NEVER = "never", "Not at all"

    airport = models.OneToOneField("flights.Airport", models.PROTECT, related_name="duty")
    reports = models.CharField(max_length=10, choices=Rhythm, default=Rhythm.YEARLY)
    deadline_days = models.PositiveSmallIntegerField(
        "deadline, days",
        default=30,
        validators=between(0, 366),
        help_text="Counted from the last day of the month, the quarter or the year.",
    )
    first_year = models.PositiveSmallIntegerField(
        default=last_year, validators=between(1990, 2100), help_text="No earlier year is asked for."
    )
    final_year = models.PositiveSmallIntegerField(
        null=True,
        blank=True,
        validators=between(1990, 2100),
        help_text="Only for an airport that has closed.",
    )

    class Meta:
        ordering = ["airport_id"]
        verbose_name = "reporting airport"

    def __str__(self) -> str:
        return str(self.airport)

    def clean(self) -> None:
        if self.final_year and self.first_year and self.final_year < self.first_year:
            raise ValidationError({"final_year": "It must not be before the first year."})


class Contact(models.Model):
    """A person who gets the airport's reminders and the comments on its logs. No account is needed."""

    duty = models.ForeignKey(Duty, models.CASCADE, related_name="contacts")
    name = models.CharField(max_length=200, blank=True)
    email = models.EmailField("e-mail address")
    language = models.CharField(max_length=5, choices=settings.LANGUAGES, default=settings.LANGUAGE_CODE)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["duty", "email"], name="each_contact_once")]

    def __str__(self) -> str:
        return self.email

    def clean(self) -> None:
        self.email = self.email.lower()


class Reminder(models.Model):
    """An airport is told once that a month's log is due, and once that it is late.

    It is kept by month, so that a change from monthly to quarterly reports brings no second reminder.
    """

    airport = models.CharField(max_length=8)
    month = models.DateField()  # its first day
    was_late = models.BooleanField()
    mails = models.ManyToManyField("outbox.Mail", related_name="+")
    sent_by = models.CharField(max_length=200)
    sent_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["airport", "month", "was_late"], name="each_reminder_once")
        ]

    def __str__(self) -> str:
        return f"reminder to {self.airport} for {self.month:%Y-%m}"


class Comment(models.Model):
    """It is never changed. The log's own airport sees it."""

    log = models.ForeignKey("flights.Log", models.PROTECT, related_name="comments")
    text = models.TextField(max_length=LONGEST_COMMENT)
    written_by = models.CharField(max_length=200)
    is_from_staff = models.BooleanField()
    written_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"comment on log {self.log_id}"


def expected_senders(year: int) -> set[str]:
    """The airports that must report that year, and those with a portal account but no stated duty."""
    with_account = Membership.objects.filter(airport__duty=None).exclude(airport=None)
    obliged = (
        Duty.objects.filter(first_year__lte=year)
        .exclude(reports=Duty.Rhythm.NEVER)
        .exclude(final_year__lt=year)
    )
    return {*with_account.values_list("airport", flat=True), *obliged.values_list("airport", flat=True)}
