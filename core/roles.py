"""Who may do what. Services ask here, so the admin, the API and downloads agree."""

from enum import Enum
from typing import TYPE_CHECKING

from django.db import models

from core.errors import Forbidden

if TYPE_CHECKING:
    from django.contrib.auth.models import AnonymousUser, User


class Role(models.TextChoices):
    MANAGER = "manager"
    TECHNICIAN = "technician"
    VIEWER = "viewer"
    INTEGRATION = "integration"


class Permission(Enum):
    VIEW = "see records"
    SUBMIT = "submit checks, exposures and uses, or complete work orders"
    REGISTER = "change the register"
    MANAGE = "do what is reserved to managers"


PERMISSIONS = {
    Role.MANAGER: frozenset(Permission),
    Role.TECHNICIAN: frozenset({Permission.VIEW, Permission.SUBMIT}),
    Role.VIEWER: frozenset({Permission.VIEW}),
    Role.INTEGRATION: frozenset({Permission.VIEW, Permission.SUBMIT, Permission.REGISTER}),
}


def role_of(user: "User | AnonymousUser") -> Role | None:
    """The user's role. None for a visitor, a disabled user, or one who was never given a role."""
    if not user.is_active:
        return None
    if user.is_superuser:
        return Role.MANAGER
    membership = getattr(user, "membership", None)
    return Role(membership.role) if membership else None


def allowed(user: "User | AnonymousUser | None", permission: Permission) -> bool:
    """Whether the user has the permission. `None` stands for the system itself: a job or a command."""
    if user is None:
        return True
    role = role_of(user)
    return role is not None and permission in PERMISSIONS[role]


def require(user: "User | AnonymousUser | None", permission: Permission) -> None:
    if user is not None and not allowed(user, permission):
        role = role_of(user)
        who = f"The {role.value} role" if role else "A user without a role"
        raise Forbidden(f"{who} may not {permission.value}.")
