"""`taratura token`."""

from argparse import ArgumentParser
from datetime import timedelta
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone

from core import commands
from core.errors import Refusal
from core.roles import Role
from core.services.access import ensure_user, issue_token

MAX_DAYS = 36_500


class Command(commands.Command):
    help = "Create the user if needed, and print a new API token. It cannot be shown again."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("name", help="the user's name")
        parser.add_argument(
            "--role", choices=Role.values, help="needed for a new user; changes a known user's"
        )
        parser.add_argument("--days", type=int, help="let the token expire after this many days")

    def run(self, **options: Any) -> None:
        days = options["days"]
        if days is not None and not 1 <= days <= MAX_DAYS:
            raise Refusal(f"Give from 1 to {MAX_DAYS} days.", field="--days")
        expires_at = timezone.now() + timedelta(days=days) if days else None
        with transaction.atomic():
            issued = issue_token(user=_user(options["name"], options["role"]), expires_at=expires_at, by=None)
        if options["json"]:
            self.emit_json({"id": issued.token.pk, "token": issued.secret, "expires_at": expires_at})
        else:
            self.stdout.write(issued.secret)


def _user(name: str, role: str | None) -> User:
    if role:
        return ensure_user(name=name, role=Role(role))
    if user := User.objects.filter(username=name).first():
        return user
    raise Refusal(f"{name} is a new user, and needs one of {', '.join(Role.values)}.", field="--role")
