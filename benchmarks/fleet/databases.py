"""The fleets' databases, and running code inside one."""

import json
import os
import secrets
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import psycopg

from benchmarks.harness import ROOT
from tests.support.clusters import running_postgresql
from tests.support.servers import environment

SERVER_SETTING = "TARATURA_BENCH_DATABASE_URL"
_SECRET_KEY = secrets.token_urlsafe(50)


@dataclass(frozen=True)
class Fleet:
    server: str
    size: int
    """Of instruments. The templates alone have the size 0."""
    folder: Path

    @property
    def name(self) -> str:
        return f"taratura_fleet_{self.size}"

    @property
    def url(self) -> str:
        return urlsplit(self.server)._replace(path=self.name).geturl()

    @property
    def settings(self) -> dict[str, object]:
        return {"DATABASE_URL": self.url, "SECRET_KEY": _SECRET_KEY, "RATE_LIMIT": 0}

    def call(self, module: str, function: str, *arguments: object) -> Any:
        """What a function of this package returns, in a process that has Django on this database."""
        script = (
            "import django, json, sys; django.setup(); "
            f"from benchmarks.fleet.{module} import {function}; print(json.dumps({function}(*sys.argv[1:])))"
        )
        variables = environment(self.folder, **self.settings) | {"DJANGO_SETTINGS_MODULE": "config.settings"}
        words = [sys.executable, "-c", script, *map(str, arguments)]
        return json.loads(subprocess.check_output(words, cwd=ROOT, env=variables))

    def ask(self, query: str, *values: object) -> Any:
        return _first_row(self.url, query, *values)

    def exists(self) -> bool:
        return bool(_first_row(self.server, "SELECT 1 FROM pg_database WHERE datname = %s", self.name))

    def create(self, *, like: str = "template0") -> None:
        _first_row(self.server, f"CREATE DATABASE {self.name} TEMPLATE {like}")

    def drop(self) -> None:
        _first_row(self.server, f"DROP DATABASE IF EXISTS {self.name} WITH (FORCE)")


def _first_row(url: str, query: Any, *values: object) -> Any:
    with psycopg.connect(url, autocommit=True) as connection:
        cursor = connection.execute(query, values or None)
        return cursor.fetchone() if cursor.description else None


@contextmanager
def database_server(folder: Path) -> Iterator[str]:
    if named := os.environ.get(SERVER_SETTING):
        yield named
    else:
        with running_postgresql(folder / "postgresql.log") as server:
            yield server.url


def ready(fleet: Fleet) -> None:
    """Build the fleet, unless an earlier run on a named server has left it."""
    if fleet.exists():
        return
    templates = Fleet(fleet.server, 0, fleet.folder)
    if fleet.size:
        ready(templates)
    started = time.monotonic()
    try:
        if fleet.size:
            fleet.create(like=templates.name)
            fleet.call("cloning", "grow", fleet.size)
            fleet.ask("VACUUM ANALYZE")
        else:
            fleet.create()
            fleet.call("templates", "build")
    except BaseException:
        fleet.drop()
        raise
    [size] = fleet.ask("SELECT pg_size_pretty(pg_database_size(current_database()))")
    print(f"Built {fleet.name} in {time.monotonic() - started:.0f} s: {size}", flush=True)
