"""`taratura restore`."""

from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from core import commands
from core.backup.restoring import restore_backup


class Command(commands.Command):
    help = "Load a backup into an empty database, SQLite or PostgreSQL. It never overwrites a lab."
    # It migrates by itself, first only as far as the backup's release.
    needs_database = False

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)

    def run(self, **options: Any) -> None:
        path = Path(options["file"])
        tables = restore_backup(path)
        rows = sum(tables.values())
        if options["json"]:
            self.emit_json({"file": str(path), "rows": rows, "tables": tables})
        else:
            self.stdout.write(f"Restored {rows:,} rows from {path}. `taratura verify` checks the seals.")
