import hashlib
import secrets

from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import models
from django.utils import timezone

from access.roles import AIRPORT, APPROVER, RANKS, ROLES, STAFF


class Scoped(models.Model):
    role = models.CharField(max_length=10, choices=ROLES)
    airport = models.ForeignKey(
        "flights.Airport",
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        help_text="For the role Airport.",
    )

    class Meta:
        abstract = True
        constraints = [
            models.CheckConstraint(
                condition=models.Q(role=AIRPORT, airport__isnull=False)
                | ~models.Q(role=AIRPORT) & models.Q(airport__isnull=True),
                name="%(class)s_has_an_airport_for_that_role_alone",
            )
        ]

    def clean(self) -> None:
        if (self.role == AIRPORT) != bool(self.airport_id):
            raise ValidationError(
                {"airport": "The role Airport needs an airport. For any other role, leave the airport empty."}
            )


class Membership(Scoped):
    """The role of a user who is not staff, with a row for each airport."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="memberships")
    role = models.CharField(
        max_length=10, choices={code: name for code, name in ROLES.items() if code != STAFF}
    )

    class Meta(Scoped.Meta):
        verbose_name = verbose_name_plural = "role outside the authority"
        constraints = [
            *Scoped.Meta.constraints,
            models.UniqueConstraint(fields=["user", "airport"], name="each_airport_once_an_account"),
        ]

    def __str__(self) -> str:
        return f"{self.get_role_display()} {self.airport_id or ''}".strip()


class Profile(models.Model):
    """Staff without a profile are approvers, as all staff were before there were ranks."""

    user = models.OneToOneField(settings.AUTH_USER_MODEL, models.CASCADE, related_name="profile")
    rank = models.CharField(max_length=10, choices=RANKS, default=APPROVER)
    language = models.CharField(max_length=5, blank=True)

    def __str__(self) -> str:
        return f"profile of {self.user}"


class Authority(models.Model):
    """The one row that says who runs this installation, and by which rules."""

    name = models.CharField(max_length=200, blank=True, help_text="Mail and airports' reports carry it.")
    email = models.EmailField(
        "e-mail address", blank=True, help_text="Airports' replies and their comments on logs go there."
    )
    logo = models.BinaryField(null=True)
    logo_type = models.CharField(max_length=20, blank=True, editable=False)
    needs_second_factor = models.BooleanField(
        "staff need a second factor",
        default=False,
        help_text="Staff who have none must set up an authenticator app before they can open any page.",
    )
    needs_second_person = models.BooleanField(
        "a second person approves each publication",
        default=False,
        help_text="One person proposes a run, and another approves it. Commands can then no longer publish.",
    )
    reminds_after_days = models.PositiveSmallIntegerField(
        "remind late airports after, days",
        null=True,
        blank=True,
        help_text="Counted from the deadline. Leave it empty to send reminders only by hand.",
    )

    class Meta:
        verbose_name = verbose_name_plural = "authority"

    def __str__(self) -> str:
        return self.name or "Skyledger"

    @classmethod
    def current(cls) -> "Authority":
        return cls.objects.defer("logo").filter(pk=1).first() or cls(pk=1)


def digest_of(secret: str) -> str:
    """A secret has 256 random bits, so a slow hash would add nothing."""
    return hashlib.sha256(secret.encode()).hexdigest()


class Token(Scoped):
    """A program's key to the API. Only its hash is kept."""

    name = models.CharField(max_length=100, help_text="Who or what uses it.")
    rank = models.CharField(
        max_length=10, choices=RANKS, default=APPROVER, blank=True, help_text="For the role Authority staff."
    )
    owner = models.ForeignKey(
        settings.AUTH_USER_MODEL,
        models.CASCADE,
        null=True,
        editable=False,
        related_name="tokens",
        help_text="The token never has more rights than this person has.",
    )
    sha256 = models.CharField(max_length=64, unique=True, editable=False)
    starts_with = models.CharField(max_length=10, editable=False)
    created_at = models.DateTimeField(auto_now_add=True)
    expires_at = models.DateTimeField(null=True, blank=True, help_text="In UTC. Leave empty for never.")
    revoked_at = models.DateTimeField(null=True, editable=False)

    class Meta(Scoped.Meta):
        ordering = ["-id"]
        verbose_name = "API token"

    def __str__(self) -> str:
        return self.name

    def issue(self) -> str:
        """Saves the token with a new secret, which is returned this once."""
        secret = f"sky_{secrets.token_urlsafe(32)}"
        self.sha256, self.starts_with = digest_of(secret), secret[:10]
        self.save()
        return secret

    @property
    def state(self) -> str:
        if self.revoked_at:
            return "revoked"
        return "expired" if self.expires_at and self.expires_at <= timezone.now() else "valid"
