"""Django's SQLite backend, which also makes its folder, turns on WAL, and lets writers take turns."""

import sqlite3
import time
from pathlib import Path
from typing import Any

from django.db import OperationalError
from django.db.backends.sqlite3 import base

from config.sqlite.turns import Turns

# SQLite's own waiting is sleep and retry, in which a busy thread can keep another out for seconds on end.
_writers = Turns()


class DatabaseWrapper(base.DatabaseWrapper):
    def get_new_connection(self, conn_params: dict[str, Any]) -> sqlite3.Connection:
        if not self.is_in_memory_db():
            _make_folder(Path(self.settings_dict["NAME"]).parent)
        connection: sqlite3.Connection = super().get_new_connection(conn_params)
        _use_write_ahead_log(connection)
        # An accepted check must survive a power cut, not only a crash.
        connection.execute("PRAGMA synchronous = FULL")
        return connection

    def _start_transaction_under_autocommit(self) -> None:
        if not _writers.take(self, self.settings_dict["OPTIONS"]["timeout"]):
            raise OperationalError("database is locked")
        try:
            super()._start_transaction_under_autocommit()  # type: ignore[misc]
        except BaseException:
            _writers.leave(self)
            raise

    def _set_autocommit(self, autocommit: bool) -> None:
        """Leave the queue of writers. Django calls this when a transaction has ended, whichever way."""
        if autocommit:
            _writers.leave(self)
        super()._set_autocommit(autocommit)  # type: ignore[misc]

    def _close(self) -> None:
        try:
            super()._close()  # type: ignore[misc]
        finally:
            _writers.leave(self)


def _make_folder(folder: Path) -> None:
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise sqlite3.OperationalError(f"cannot make the folder {folder}: {error.strerror}") from error


def _use_write_ahead_log(connection: sqlite3.Connection) -> None:
    """Switch the database to WAL mode.

    SQLite ignores its busy timeout while it changes the journal mode, so wait here.
    """
    deadline = time.monotonic() + 10
    while True:
        try:
            connection.execute("PRAGMA journal_mode = WAL")
            return
        except sqlite3.OperationalError as error:
            if "locked" not in str(error) or time.monotonic() > deadline:
                raise
            time.sleep(0.02)
