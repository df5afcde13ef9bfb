"""Users, their roles and their tokens."""

import hashlib
import secrets
from dataclasses import dataclass
from datetime import datetime
from typing import TypedDict, Unpack

from django.contrib.auth import password_validation
from django.contrib.auth.hashers import make_password
from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Q
from django.utils import timezone

from core.errors import Conflict, Refusal
from core.models import Membership, Token
from core.roles import Permission, Role, require, role_of
from core.services.records import locked, store

TOKEN_PREFIX = "tar_"


@dataclass(frozen=True)
class IssuedToken:
    """A new token with its secret, which is kept nowhere else."""

    token: Token
    secret: str


class UserFields(TypedDict, total=False):
    """What can be set on a user. An empty `role` or `password` leaves the present one."""

    username: str
    first_name: str
    last_name: str
    email: str
    is_active: bool
    role: str | None
    password: str | None


@transaction.atomic
def save_user(*, record: User | None = None, by: User | None, **values: Unpack[UserFields]) -> User:
    """Add or change a user. One who is added with no password cannot sign in."""
    require(by, Permission.MANAGE)
    role, password = values.pop("role", None), values.pop("password", None)
    user = locked(record) if record else User()
    if record is None:
        user.set_unusable_password()
    store(user, by=by, values=values)
    if password:
        _set_password(user, password, field="password")
    membership = _membership(user)
    if role:
        _assign_role(user, membership, Role(role), by=by)
    if membership.role:
        _record_account(user, membership, by=by, new_password=bool(password))
    if user == by and role_of(user) is not Role.MANAGER:
        raise Conflict("You cannot disable yourself. Ask another manager.", field="is_active")
    return user


@transaction.atomic
def set_own_password(*, user: User, new_password: str) -> User:
    """Change a user's own password. The caller has made sure that it is the user who asks."""
    user = locked(User(pk=user.pk))
    _set_password(user, new_password, field="new_password")
    record_new_password(user, by=user)
    return user


def record_new_password(user: User, *, by: User | None) -> None:
    membership = _membership(user)
    if membership.role:
        _record_account(user, membership, by=by, new_password=True)


def _membership(user: User) -> Membership:
    """The user's membership, or a new one. A superuser that Django made has none yet, and is a manager."""
    role = Role.MANAGER if user.is_superuser else ""
    return Membership.objects.filter(user=user).first() or Membership(user=user, role=role)


def _assign_role(user: User, membership: Membership, role: Role, *, by: User | None) -> None:
    """Give the user a role.

    An integration has no use for the admin, so only the other roles may sign in to it.
    """
    if user == by and role != Role.MANAGER:
        raise Conflict("You cannot give up your own manager role. Ask another manager.", field="role")
    membership.role = role
    user.is_staff = role != Role.INTEGRATION
    user.is_superuser = user.is_superuser and role == Role.MANAGER
    user.save(update_fields=["is_staff", "is_superuser"])


@transaction.atomic
def ensure_user(*, name: str, role: Role, by: User | None = None) -> User:
    """The user of that name, created if need be, with that role."""
    return save_user(record=User.objects.filter(username=name).first(), username=name, role=role, by=by)


def issue_token(
    *, user: User, by: User | None, name: str = "", expires_at: datetime | None = None
) -> IssuedToken:
    require(by, Permission.MANAGE)
    if expires_at is not None and expires_at <= timezone.now():
        raise Refusal("The expiry must be in the future.", field="expires_at")
    if role_of(user) is None:
        raise Refusal(f"{user} is disabled or has no role.", field="user")
    secret = TOKEN_PREFIX + secrets.token_hex(24)
    token = Token(user=user, name=name, expires_at=expires_at, prefix=secret[:12], digest=_digest(secret))
    return IssuedToken(store(token, by=by), secret)


@transaction.atomic
def revoke_token(*, token: Token, by: User | None) -> Token:
    if by != token.user:
        require(by, Permission.MANAGE)
    token = locked(token)
    token.revoked_at = token.revoked_at or timezone.now()
    return store(token, by=by, reason="Revoked")


def find_token(secret: str) -> Token | None:
    """The token with that secret, if it may be used now."""
    in_date = Q(expires_at=None) | Q(expires_at__gt=timezone.now())
    usable = Token.objects.filter(in_date, revoked_at=None, user__is_active=True)
    return next(
        iter(usable.select_related("user__membership").filter(digest=_digest(secret)).order_by()), None
    )


def _record_account(user: User, membership: Membership, *, by: User | None, new_password: bool) -> None:
    """Store the role, and put any change of account into the audit trail."""
    membership.username, membership.full_name = user.username, user.get_full_name()
    membership.email, membership.active = user.email, user.is_active
    if new_password:
        membership.password_set_at = timezone.now()
    user.membership = store(membership, by=by)


def _digest(secret: str) -> str:
    """Hash a token's secret. A fast hash is enough: it is 192 random bits, not a password."""
    return hashlib.sha256(secret.encode()).hexdigest()


def _set_password(user: User, password: str, *, field: str) -> None:
    try:
        password_validation.validate_password(password, user)
    except ValidationError as error:
        raise Refusal(" ".join(error.messages), field=field) from error
    user.password = make_password(password)  # `set_password` would have it recorded again, as the system's.
    user.save(update_fields=["password"])
