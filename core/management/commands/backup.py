"""`taratura backup`."""

from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from core import commands
from core.backup.saving import save_backup


class Command(commands.Command):
    help = "Save the whole lab, with its history and files, to one file. The server may keep running."
    # A backup taken before an upgrade must not be what migrates the database.
    needs_database = False

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)
        parser.add_argument("--overwrite", action="store_true", help="replace the file if it exists")

    def run(self, **options: Any) -> None:
        path = Path(options["file"])
        tables = save_backup(path, overwrite=options["overwrite"])
        rows = sum(tables.values())
        if options["json"]:
            self.emit_json({"file": str(path), "rows": rows, "tables": tables})
        else:
            self.stdout.write(f"Saved {rows:,} rows to {path}.")
