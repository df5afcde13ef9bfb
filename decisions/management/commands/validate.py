"""Run the worked examples on this installation, with no database."""

import json
from datetime import datetime
from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser
from django.utils import timezone

from core import commands
from core.errors import Refusal
from decisions.services.validation.reports import Validation


class Command(commands.Command):
    help = "Run published worked examples on this installation, and write a dated report."
    needs_database = False

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "file",
            metavar="FILE",
            nargs="?",
            type=Path,
            help="the report: a PDF, or JSON if it ends in .json (default validation-DATE-TIME.pdf)",
        )
        parser.add_argument("--overwrite", action="store_true", help="replace the file if it exists")

    def run(self, **options: Any) -> int:
        now = timezone.localtime()
        path = _report_path(options, now)
        validation = Validation.run(now)
        if path:
            path.write_bytes(_content(validation, path))
        if options["json"]:
            self.emit_json({"file": path and str(path), **validation.to_mapping()})
        else:
            self._print_failures(validation)
            self.stdout.write(f"{validation.summary()} The report is {path}.")
        return commands.FINDINGS if validation.failures else commands.DONE

    def _print_failures(self, validation: Validation) -> None:
        for outcome in validation.failures:
            differing = [
                f"{figure.name} is {figure.obtained}, not {figure.expected}"
                for figure in outcome.figures
                if not figure.agrees
            ]
            example = outcome.example
            self.stdout.write(f"{example.name} ({example.source}): {outcome.error or '; '.join(differing)}")


def _report_path(options: dict[str, Any], now: datetime) -> Path | None:
    """Where to write the report. None with `--json` and no file, when what is printed is the report."""
    if options["json"] and not options["file"]:
        return None
    path = Path(options["file"] or f"validation-{now:%Y-%m-%d-%H%M%S}.pdf")
    if path.is_dir() or not path.parent.is_dir():
        raise Refusal(f"{path} must name a file in a folder that exists.")
    if path.exists() and path.stat().st_size and not options["overwrite"]:
        raise Refusal(f"{path} exists. Choose another name, or add --overwrite.", code="exists")
    return path


def _content(validation: Validation, path: Path) -> bytes:
    if path.suffix.lower() == ".json":
        return json.dumps(validation.to_mapping(), ensure_ascii=False, indent=2).encode()
    return validation.to_pdf()
