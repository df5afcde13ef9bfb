"""The base of every command: `--json`, exit statuses, and refusals without a traceback."""

import json
import os
import sys
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.db import OperationalError

from core.encoding import JSONEncoder
from core.errors import REFUSALS, as_refusal

DONE = 0
FINDINGS = 1
REFUSED = 2


class Command(BaseCommand):
    """The base of Taratura's management commands.

    Subclasses write `run`. It returns nothing, or `FINDINGS`; a refusal raised in it exits with 2.
    """

    needs_database = True
    requires_system_checks: Any = []
    suppressed_base_arguments = {
        "--version",
        "--verbosity",
        "--settings",
        "--pythonpath",
        "--traceback",
        "--no-color",
        "--force-color",
    }
    _called_from_command_line = False

    def create_parser(self, prog_name: str, subcommand: str, **kwargs: Any) -> CommandParser:
        parser = super().create_parser(prog_name, subcommand, **kwargs)
        parser.add_argument("--json", action="store_true", help="print JSON for programs")
        return parser

    def run_from_argv(self, argv: list[str]) -> None:
        """Run from the command line.

        Unlike Django's, this leaves the settings unread for a command that has no use for them.
        """
        self._called_from_command_line = True
        options = vars(self.create_parser(argv[0], argv[1]).parse_args(argv[2:]))
        try:
            self.execute(**options)
        except CommandError as error:
            self._refuse(str(error), error)

    def run(self, **options: Any) -> int | None:
        raise NotImplementedError

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            if self.needs_database:
                from core.database import ensure_migrated  # Commands without a database start faster so.

                ensure_migrated()
            status = self.run(**options)
        except REFUSALS as error:
            self._refuse(as_refusal(error).describe(), error)
        except BrokenPipeError:
            # The reader, such as `head`, has seen enough. Python would complain again when it flushes.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        except OSError as error:
            self._refuse(f"{error.filename}: {error.strerror}" if error.filename else str(error), error)
        except OperationalError as error:
            self._refuse(f"The database cannot be used: {error}", error)
        else:
            if status:
                sys.exit(status)

    def emit_json(self, value: object) -> None:
        self.stdout.write(json.dumps(value, cls=JSONEncoder, ensure_ascii=False, allow_nan=False, indent=2))

    def _refuse(self, message: str, cause: Exception) -> None:
        if not self._called_from_command_line:
            raise CommandError(message, returncode=REFUSED) from cause
        self.stderr.write(message)
        sys.exit(REFUSED)
