"""Users' roles and API tokens."""

from django.conf import settings
from django.db import models
from django.utils import timezone

from core.models.bases import Record
from core.roles import Role


class Membership(Record):
    """A user's role in the lab, and a copy of their details. Django's users have no history, and this has."""

    user = models.OneToOneField(settings.AUTH_USER_MODEL, models.PROTECT, related_name="membership")
    role = models.CharField(max_length=20, choices=Role.choices)
    username = models.CharField(max_length=150, blank=True)
    full_name = models.CharField(max_length=301, blank=True)
    email = models.CharField(max_length=254, blank=True)
    active = models.BooleanField(default=True)
    password_set_at = models.DateTimeField(null=True, blank=True)

    def __str__(self) -> str:
        return f"{self.user} ({self.role})"


class Token(Record):
    """An API token. Only its hash is kept; the prefix lets people tell tokens apart."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="tokens")
    name = models.CharField(max_length=100, blank=True, help_text="What the token is used for.")
    prefix = models.CharField(max_length=12, editable=False)
    digest = models.CharField(max_length=64, unique=True, editable=False)
    expires_at = models.DateTimeField(null=True, blank=True)
    revoked_at = models.DateTimeField(null=True, blank=True, editable=False)

    def __str__(self) -> str:
        return f"{self.prefix}…"

    @property
    def active(self) -> bool:
        return self.revoked_at is None and (self.expires_at is None or self.expires_at > timezone.now())
