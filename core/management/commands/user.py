"""`taratura user`."""

import secrets
import sys
from argparse import ArgumentParser
from typing import Any

from axes.utils import reset as unlock
from django.contrib.auth.models import User

from core import commands
from core.errors import Refusal
from core.roles import Role
from core.services.access import save_user


class Command(commands.Command):
    help = "Create a user of the admin, or let one in again: set a new password, print it, and end a lockout."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("name", help="the user's name")
        parser.add_argument(
            "--role", choices=Role.values, help="needed for a new user; changes a known user's"
        )
        parser.add_argument(
            "--password-stdin", action="store_true", help="read the password; do not make one"
        )

    def run(self, **options: Any) -> None:
        name, role, chosen = options["name"], options["role"], options["password_stdin"]
        known = User.objects.filter(username=name).first()
        if not known and not role:
            raise Refusal(f"{name} is a new user, and needs one of {', '.join(Role.values)}.", field="--role")
        password = _read_password() if chosen else secrets.token_urlsafe(12)
        if not password:
            raise Refusal("Standard input held no password.")
        save_user(record=known, username=name, role=role, password=password, is_active=True, by=None)
        unlock(username=name)
        if options["json"]:
            self.emit_json({"user": name, "password": None if chosen else password})
        else:
            self.stdout.write(f"{name} can sign in" + ("." if chosen else f" with the password {password}"))


def _read_password() -> str:
    """Read a password as UTF-8, as a browser sends it, whatever the system's code page."""
    try:
        return sys.stdin.buffer.readline().decode("utf-8-sig").rstrip("\r\n")
    except UnicodeDecodeError as error:
        raise Refusal("The password on standard input must be UTF-8.") from error
