import hashlib
import secrets

from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import models
from django.http import HttpRequest
from django.utils import timezone

from access.roles import AIRPORT, ROLES, STAFF, Caller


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
    """The role of a user who is not staff. A user with neither can reach nothing."""

    user = models.OneToOneField(settings.AUTH_USER_MODEL, models.CASCADE, related_name="membership")
    role = models.CharField(
        max_length=10, choices={code: name for code, name in ROLES.items() if code != STAFF}
    )

    class Meta(Scoped.Meta):
        verbose_name = verbose_name_plural = "role outside the authority"

    def __str__(self) -> str:
        return f"{self.get_role_display()} {self.airport_id or ''}".strip()


def caller_of(request: HttpRequest) -> Caller | None:
    """Who is signed in, if they have a role."""
    user = request.user
    if not user.is_authenticated:
        return None
    if user.is_staff:
        return Caller(user.get_username(), STAFF)
    membership = getattr(user, "membership", None)
    return membership and Caller(user.get_username(), membership.role, membership.airport_id or "")


def _digest(secret: str) -> str:
    """A secret has 256 random bits, so a slow hash would add nothing."""
    return hashlib.sha256(secret.encode()).hexdigest()


class Token(Scoped):
    """A program's key to the API. Only its hash is kept."""

    name = models.CharField(max_length=100, help_text="Who or what uses it.")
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
        self.sha256, self.starts_with = _digest(secret), secret[:10]
        self.save()
        return secret

    @property
    def state(self) -> str:
        if self.revoked_at:
            return "revoked"
        return "expired" if self.expires_at and self.expires_at <= timezone.now() else "valid"

    @classmethod
    def caller_with(cls, secret: str) -> Caller | None:
        token = cls.objects.filter(sha256=_digest(secret)).first()
        if token is None or token.state != "valid":
            return None
        return Caller(f"token {token.name}", token.role, token.airport_id or "")
