"""Runs the product as its users do: in processes of its own, on loopback."""

import hashlib
import json
import os
import shutil
import socket
import sqlite3
import subprocess
import sys
import tempfile
import time
import urllib.error
import urllib.request
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
MANAGE = [sys.executable, str(ROOT / "manage.py")]
KEPT = ROOT / ".pytest_cache" / "d" / "databases"
DATABASE = "taratura.sqlite3"
APPLY_MIGRATIONS = """
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
executor = MigrationExecutor(connection)
executor.migrate(executor.loader.graph.leaf_nodes())
"""
FIRST_START = """
from django.core.management import call_command
call_command("migrate", skip_checks=True)
call_command("schedule")
"""

forks = None
"""In a test run, the `Forks` that start `manage.py`. Benchmarks start it anew each time."""

_direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def environment(data_dir, **settings):
    """The environment of a lab in `data_dir`. Settings are named without `TARATURA_`."""
    inherited = {k: v for k, v in os.environ.items() if not k.startswith(("TARATURA_", "DJANGO_", "CELERY_"))}
    own = {f"TARATURA_{name}": str(value) for name, value in {"DATA_DIR": data_dir, **settings}.items()}
    return inherited | own


def start_process(command, *, variables, streams, fresh=False):
    """`streams` are the files of input, output and errors. With `fresh`, nothing is imported beforehand."""
    if forks and not fresh and list(command[:2]) == MANAGE:
        return forks.start(command[1:], environment=variables, streams=streams)
    given, output, errors = streams
    with Path(given).open("rb") as stdin, output.open("ab") as stdout, errors.open("ab") as stderr:
        return subprocess.Popen(command, env=variables, cwd=ROOT, stdin=stdin, stdout=stdout, stderr=stderr)


def manage(*words, data_dir, stdin=None, fresh=False, **settings):
    command, variables = [*MANAGE, *map(str, words)], environment(data_dir, **settings)
    with tempfile.TemporaryDirectory(prefix="taratura-test-") as folder:
        given, *written = streams = [Path(folder) / name for name in ("input", "output", "errors")]
        given.write_text(stdin or "", encoding="utf-8")
        process = start_process(command, variables=variables, streams=streams, fresh=fresh)
        try:
            status = process.wait(300)
        finally:
            process.kill()
        return subprocess.CompletedProcess(command, status, *(path.read_text("utf-8") for path in written))


def migrated_lab(data_dir):
    """Make `data_dir` a lab that was started but never used. Copying one is far quicker than migrating."""
    return shutil.copytree(_first_lab().name, data_dir, dirs_exist_ok=True)


@cache
def _first_lab():
    folder = tempfile.TemporaryDirectory(prefix="taratura-test-")
    shutil.copy(empty_tables(), Path(folder.name) / DATABASE)
    _run_python(FIRST_START, data_dir=folder.name)
    return folder


@cache
def empty_tables():
    """A SQLite file with every migration applied, which is kept until a migration changes.

    It lacks the rows that `migrate` installs afterwards, since those change with the code.
    """
    digest = hashlib.sha256()
    for path in [ROOT / "requirements.txt", *sorted(ROOT.glob("*/migrations/*.py"))]:
        digest.update(path.relative_to(ROOT).as_posix().encode() + path.read_bytes())
    KEPT.mkdir(parents=True, exist_ok=True)
    kept = KEPT / f"{digest.hexdigest()[:16]}.sqlite3"
    with closing(sqlite3.connect(KEPT / "lock", timeout=600, isolation_level=None)) as lock:
        lock.execute("BEGIN IMMEDIATE")  # One process migrates, and the others wait for it.
        if not kept.exists():
            with tempfile.TemporaryDirectory(dir=KEPT) as folder:
                _run_python(APPLY_MIGRATIONS, data_dir=folder)
                (Path(folder) / DATABASE).rename(kept)
    return kept


def _run_python(code, *, data_dir):
    run = manage("shell", "--no-imports", "--command", code, data_dir=data_dir)
    assert run.returncode == 0, run.stdout + run.stderr


def wait_for(condition, seconds=60):
    """The condition's first true value. One that is costly to ask is asked less often."""
    deadline = time.monotonic() + seconds
    while True:
        asked = time.monotonic()
        if value := condition():
            return value
        assert asked < deadline, f"still not so after {seconds} s"
        time.sleep(min(0.25, max(0.05, 5 * (time.monotonic() - asked))))


@dataclass
class Answer:
    status: int
    headers: object
    content: bytes

    def json(self):
        return json.loads(self.content)


@dataclass
class Server:
    """`taratura serve`, or another `command` that takes `--port`."""

    data_dir: Path
    settings: dict = field(default_factory=dict)
    command: tuple = (*MANAGE, "serve")
    port: int = field(default_factory=free_port)
    process: subprocess.Popen | None = None
    bearer: str = ""
    fresh: bool = False

    @property
    def url(self):
        return f"http://127.0.0.1:{self.port}"

    @property
    def log(self):
        return Path(self.data_dir) / f"server-{self.port}.log"

    def start(self):
        self.log.parent.mkdir(parents=True, exist_ok=True)
        self.process = start_process(
            [*self.command, "--port", str(self.port)],
            variables=environment(self.data_dir, **self.settings),
            streams=(os.devnull, self.log, self.log),
            fresh=self.fresh,
        )
        wait_for(self._answers, 180)

    def kill(self):
        if self.process:
            self.process.kill()
            self.process.wait()

    def manage(self, *words, stdin=None):
        return manage(*words, data_dir=self.data_dir, stdin=stdin, fresh=self.fresh, **self.settings)

    def token(self, role="manager"):
        run = self.manage("token", role, "--role", role)
        assert run.returncode == 0, run.stderr
        return run.stdout.strip()

    def api(self, method, path, body=None, headers=None):
        """Call `/api/v1/<path>` as a manager."""
        self.bearer = self.bearer or self.token()
        headers = {"Authorization": f"Bearer {self.bearer}", **(headers or {})}
        return self.request(method, f"/api/v1/{path}", body, headers)

    def request(self, method, path, body=None, headers=None):
        data = body if body is None or isinstance(body, bytes) else json.dumps(body).encode()
        headers = {"Content-Type": "application/json", **(headers or {})}
        try:
            response = _direct.open(
                urllib.request.Request(self.url + path, data, headers, method=method), timeout=60
            )
        except urllib.error.HTTPError as error:
            response = error
        with response:
            return Answer(response.status, response.headers, response.read())

    def _answers(self):
        assert self.process.poll() is None, self.log.read_text(encoding="utf-8")
        try:
            return self.request("GET", "/healthz").status == 200
        except OSError:
            return False


@contextmanager
def running_server(data_dir, **settings):
    server = Server(Path(data_dir), settings)
    try:
        server.start()
        yield server
    finally:
        server.kill()
