"""Django's `createsuperuser`, made to work on a new lab too."""

from typing import Any

from django.contrib.auth.management.commands import createsuperuser

from core.database import ensure_migrated


class Command(createsuperuser.Command):
    requires_migrations_checks = False

    def handle(self, *args: Any, **options: Any) -> None:
        ensure_migrated()
        super().handle(*args, **options)
