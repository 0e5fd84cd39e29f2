import datetime as dt
import secrets

from django.conf import settings
from django.db import models
from django.utils import timezone

from access.models import digest_of
from accounts.roles import ROLE_NAMES, in_words

LIFETIME = dt.timedelta(days=14)


class Invitation(models.Model):
    """A link that gives one account a role. Only the hash of its secret is kept."""

    email = models.EmailField("e-mail address", max_length=150)  # it becomes the account's name
    role = models.CharField(max_length=15, choices=ROLE_NAMES)
    airports = models.JSONField(default=list)
    language = models.CharField(max_length=5, choices=settings.LANGUAGES)
    sha256 = models.CharField(max_length=64, unique=True)
    invited_by = models.CharField(max_length=200)
    invited_at = models.DateTimeField(auto_now_add=True)
    expires_at = models.DateTimeField()
    accepted_at = models.DateTimeField(null=True)
    revoked_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"{self.email} as {in_words(self.role, self.airports)}"

    def issue(self) -> str:
        """Saves it with a new secret, which is returned this once. An earlier link stops working."""
        secret = secrets.token_urlsafe(32)
        self.sha256 = digest_of(secret)
        self.expires_at = timezone.now() + LIFETIME
        self.revoked_at = None
        self.save()
        return secret

    @property
    def state(self) -> str:
        if self.accepted_at:
            return "accepted"
        if self.revoked_at:
            return "revoked"
        return "expired" if self.expires_at <= timezone.now() else "open"

    @classmethod
    def still_open(cls) -> models.QuerySet["Invitation"]:
        return cls.objects.filter(accepted_at=None, revoked_at=None, expires_at__gt=timezone.now())
