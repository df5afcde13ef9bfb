"""Who is calling, whether they may, and how often."""

import threading
import time
from typing import TYPE_CHECKING

from django.conf import settings
from django.contrib.auth.models import User
from django.http import HttpRequest
from rest_framework.authentication import BaseAuthentication
from rest_framework.exceptions import AuthenticationFailed
from rest_framework.permissions import SAFE_METHODS, BasePermission
from rest_framework.request import Request
from rest_framework.throttling import BaseThrottle

from core.errors import Forbidden
from core.models import Token
from core.roles import Permission, require
from core.services.access import find_token

if TYPE_CHECKING:
    from rest_framework.views import APIView


def caller(request: Request) -> User:
    """The signed-in user, as the `by` of a service."""
    if not isinstance(request.user, User):
        raise Forbidden("Sign in first.")
    return request.user


def bearer_secret(request: HttpRequest) -> str:
    scheme, _, secret = request.headers.get("Authorization", "").partition(" ")
    return secret.strip() if scheme.lower() == "bearer" else ""


class BearerAuthentication(BaseAuthentication):
    def authenticate(self, request: Request) -> tuple[User, Token] | None:
        secret = bearer_secret(request)
        if not secret:
            return None
        token = find_token(secret)
        if token is None:
            raise AuthenticationFailed("This token is unknown, expired or revoked.", code="invalid_token")
        return token.user, token

    def authenticate_header(self, request: Request) -> str:
        return "Bearer"


class RolePermission(BasePermission):
    """Checks the caller's role against a view's `read_permission` and `write_permission`.

    This only refuses early: the service has the last word.
    """

    def has_permission(self, request: Request, view: "APIView") -> bool:
        if not request.user.is_authenticated:
            return False
        require(request.user, getattr(view, "read_permission", Permission.VIEW))
        if request.method not in SAFE_METHODS:
            require(request.user, getattr(view, "write_permission", Permission.VIEW))
        return True


class RateLimit(BaseThrottle):
    """Limits each user's requests by a token bucket.

    It holds a minute's requests and refills evenly. Each process has its own.
    """

    _lock = threading.Lock()
    buckets: dict[int, tuple[float, float]] = {}

    def allow_request(self, request: Request, view: "APIView") -> bool:
        limit, user_id = settings.RATE_LIMIT, request.user.pk
        if not limit or user_id is None:
            return True
        with self._lock:
            now = time.monotonic()
            left, counted_at = self.buckets.get(user_id, (limit, now))
            left = min(limit, left + (now - counted_at) * limit / 60)
            self.buckets[user_id] = (left - 1 if left >= 1 else left, now)
        self._wait: float = (1 - left) * 60 / limit
        return bool(left >= 1)

    def wait(self) -> float:
        return max(1.0, self._wait)
