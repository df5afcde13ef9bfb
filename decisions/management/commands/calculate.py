"""Run a calculator on JSON, with no database."""

from typing import Any

from django.core.management.base import CommandParser

from core import commands
from decisions.management.input_files import read_json
from metrology.calculators import KINDS, calculate


class Command(commands.Command):
    help = "Run a calculator on a JSON request, or a list of them, and print the answer as JSON."
    needs_database = False

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("kind", metavar="KIND", help=", ".join(KINDS))
        parser.add_argument("file", metavar="FILE", help="the request; - is standard input")

    def run(self, **options: Any) -> int:
        answer = calculate(options["kind"], read_json(options["file"]))
        self.emit_json(answer)
        refused = isinstance(answer, list) and any(isinstance(entry.get("error"), dict) for entry in answer)
        return commands.FINDINGS if refused else commands.DONE
