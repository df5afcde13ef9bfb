"""The base of the import commands."""

import json
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any, ClassVar

from django.core.management.base import CommandParser

from core import commands
from core.encoding import JSONEncoder
from decisions.management.input_files import read_bytes
from decisions.management.reading_flags import column_pair, naming_flags
from exchange.services.imports.importer import Importer, Upload
from exchange.services.imports.mappings import keep_mapping, kept_columns
from exchange.services.imports.options import OPTIONS, OPTIONS_OF_KIND, ImportOptions
from exchange.services.imports.running import store_survey, survey_file
from exchange.services.imports.summaries import counts_in_words, what_was_read

_ALWAYS_TAKEN = ("dates", "timezone")
_BAR_WIDTH = 30
_MAX_LINES = 20


class ImportCommand(commands.Command):
    kind: ClassVar[str]

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", metavar="FILE", help="- is standard input")
        parser.add_argument("--dry-run", action="store_true", help="show what was read, and store nothing")
        for name in dict.fromkeys([*OPTIONS_OF_KIND[self.kind], *_ALWAYS_TAKEN]):
            option = OPTIONS[name]
            flag, text = f"--{name.replace('_', '-')}", option.metadata["help"]
            if option.default is False:
                parser.add_argument(flag, action="store_true", help=text)
            else:
                parser.add_argument(flag, choices=option.metadata["choices"] or None, help=text)
        parser.add_argument(
            "--column",
            metavar="HEADING=FIELD",
            action="append",
            default=[],
            help="what a column or quantity holds, such as Nr=tag or F=ignore; may be repeated",
        )
        parser.add_argument("--mapping", metavar="NAME", help="use the columns kept under this name")
        parser.add_argument("--keep-mapping", metavar="NAME", help="keep the mapped columns under this name")

    def run(self, **options: Any) -> int | None:
        importer = self._survey(options)
        if not options["dry_run"]:
            store_survey(importer)
        if options["keep_mapping"]:
            keep_mapping(
                name=options["keep_mapping"], kind=self.kind, columns=importer.options.columns, by=None
            )
        if options["json"]:
            self._print_json(importer.reading() | importer.outcome.to_mapping())
        else:
            self._print_text(importer, dry_run=options["dry_run"])
        return commands.FINDINGS if importer.outcome.rejected else None

    def _survey(self, options: dict[str, Any]) -> Importer:
        columns = kept_columns(options["mapping"], kind=self.kind) if options["mapping"] else {}
        columns |= dict(map(column_pair, options["column"]))
        answers = {name: options[name] for name in OPTIONS_OF_KIND[self.kind] if options[name]}
        upload = Upload(
            name="standard input" if options["file"] == "-" else _printable(Path(options["file"]).name),
            data=read_bytes(options["file"]),
            options=ImportOptions(**answers, columns=columns),
            progress=_draw_bar,
        )
        with naming_flags():
            importer = survey_file(kind=self.kind, upload=upload)
        _draw_bar("", 1, 1)
        return importer

    def _print_json(self, answer: dict[str, Any]) -> None:
        """Print what was read as JSON.

        A record a line, so that memory stays flat, and in ASCII, which every terminal can show.
        """
        encode = JSONEncoder(allow_nan=False).encode
        for index, (name, value) in enumerate(answer.items()):
            self.stdout.write(f"{',' if index else '{'}\n{json.dumps(name)}: ", ending="")
            if isinstance(value, list | Iterator):
                self.stdout.write("[", ending="")
                for count, entry in enumerate(value):
                    self.stdout.write(f"{',' if count else ''}\n  {encode(entry)}", ending="")
                self.stdout.write("]", ending="")
            else:
                self.stdout.write(encode(value), ending="")
        self.stdout.write("\n}")

    def _print_text(self, importer: Importer, *, dry_run: bool) -> None:
        report = importer.reading() | importer.outcome.to_mapping()
        changes = [
            f"{one['action'].capitalize()} {one['subject']}: {one['detail']}" for one in report["changes"]
        ]
        lines = [
            *(f"{name}: {text}" for name, text in what_was_read(report)),
            *_columns(report),
            *changes[:_MAX_LINES],
            *(["…"] if len(changes) > _MAX_LINES else []),
            *(f"Warning: {text}" for text in report["warnings"]),
            *(f"Rejected: {one}" for one in sorted(importer.outcome.rejected, key=lambda one: one.row)),
            *(f"Before it can be imported: {text}" for text in report["obstacles"]),
        ]
        if report["imported"]:
            lines.append(f"Imported: {counts_in_words(report)}.")
        elif dry_run:
            lines.append(f"Dry run, so nothing was stored: {counts_in_words(report)}.")
        else:
            lines.append("Nothing was imported. Correct the rejected rows, or use --skip-bad-rows.")
        encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
        for line in lines:
            self.stdout.write(_printable(line).encode(encoding, "replace").decode(encoding))


def _columns(report: dict[str, Any]) -> Iterator[str]:
    for one in report.get("columns", ()):
        yield f"Column {one['letter']} “{one['heading']}”: {one['field'] or 'not recognised'}"
    for one in report.get("unmapped", ()):
        yield f"Quantity {one['key']} “{one['name']}” is in no point: {' '.join(one['values'])} {one['unit']}"


def _printable(text: str) -> str:
    """Make text from a file safe to print, so that it cannot steer the terminal."""
    return "".join(character if character.isprintable() else " " for character in text)


def _draw_bar(stage: str, done: int, total: int) -> None:
    if not sys.stderr.isatty():
        return
    filled = _BAR_WIDTH * done // total if total else 0
    bar = f"{stage:<9}[{'#' * filled:<{_BAR_WIDTH}}] {f'{done:,} of {total:,}' if total else '':<26}"
    sys.stderr.write(f"{' ' * len(bar) if total and done == total else bar}\r")
    sys.stderr.flush()
