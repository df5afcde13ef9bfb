"""PostgreSQL, Redis and Celery in processes of a test's own, on free loopback ports."""

import os
import shutil
import signal
import subprocess
import sys
import tempfile
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import urlsplit

import psycopg
import redis

from tests.support.servers import ROOT, Server, environment, free_port, running_server, wait_for

POSTGRESQL = os.environ.get("TARATURA_TEST_DATABASE_URL")


@contextmanager
def new_database(purpose):
    name = f"taratura_{purpose}_{os.getpid()}"
    with psycopg.connect(POSTGRESQL, autocommit=True) as server:
        server.execute(f"CREATE DATABASE {name}")
        try:
            yield urlsplit(POSTGRESQL)._replace(path=f"/{name}").geturl()
        finally:
            server.execute(f"DROP DATABASE {name} WITH (FORCE)")


def postgresql_folder():
    """Debian keeps the server's programs off the path."""
    debian = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"))
    initdb = shutil.which("initdb") or (debian and debian[-1])
    return Path(initdb).resolve().parent if initdb else None


@dataclass
class Program:
    """A process with its children, which can be killed and started again."""

    words: list
    log: Path
    options: dict = field(default_factory=dict)
    process: subprocess.Popen | None = None

    def start(self):
        with self.log.open("ab") as log:
            self.process = subprocess.Popen(
                list(map(str, self.words)), stdout=log, stderr=log, start_new_session=True, **self.options
            )

    def kill(self):
        if self.process and self.process.returncode is None:
            with suppress(ProcessLookupError):
                os.killpg(self.process.pid, signal.SIGKILL)
            self.process.wait()

    def __enter__(self):
        try:
            self.start()
        except BaseException:
            self.kill()
            raise
        return self

    def __exit__(self, *_):
        self.kill()

    def wait_until_it_answers(self, ask, refusal):
        def answers():
            assert self.process.poll() is None, self.log.read_text()
            with suppress(refusal):
                ask()
                return True

        wait_for(answers)


class Redis(Program):
    """It keeps nothing on disk, so it starts again empty."""

    def __init__(self, folder):
        port = free_port()
        words = ["redis-server", "--bind", "127.0.0.1", "--port", port, "--save", ""]
        super().__init__(words, folder / "redis.log", {"cwd": folder})
        self.url = f"redis://127.0.0.1:{port}/0"
        self.client = redis.Redis.from_url(self.url, socket_timeout=10)

    def start(self):
        super().start()
        self.wait_until_it_answers(self.client.ping, redis.ConnectionError)


class PostgreSQL(Program):
    def __init__(self, data, log):
        programs, port = postgresql_folder(), free_port()
        options = {"cwd": data}
        if os.geteuid() == 0:  # PostgreSQL refuses to run as root.
            shutil.chown(data, "nobody")
            options["user"] = "nobody"
        initdb = [
            programs / "initdb",
            "--username=postgres",
            "--auth=trust",
            "--encoding=UTF8",
            "--no-locale",
        ]
        subprocess.run([*initdb, "--no-sync", data], check=True, capture_output=True, **options)
        super().__init__(
            [programs / "postgres", "-D", data, "-h", "127.0.0.1", "-p", port, "-k", ""], log, options
        )
        self.url = f"postgresql://postgres@127.0.0.1:{port}/postgres"

    def start(self):
        super().start()
        self.wait_until_it_answers(lambda: self.connect().close(), psycopg.OperationalError)

    def stop(self, how=signal.SIGINT):
        """SIGINT is an orderly stop. After SIGQUIT it must recover from its log, as after a crash."""
        self.process.send_signal(how)
        self.process.wait(60)

    def kill(self):
        """Its children are not in its process group, so it is left to end them."""
        if self.process:
            self.stop(signal.SIGQUIT)

    def connect(self, **options):
        return psycopg.connect(self.url, connect_timeout=10, **options)


@contextmanager
def running_postgresql(log):
    with tempfile.TemporaryDirectory(prefix="taratura-postgresql-") as data, PostgreSQL(data, log) as server:
        yield server


@dataclass
class Cluster:
    web: Server
    redis: Redis
    worker: Program
    beat: Program


@contextmanager
def running_cluster(folder, *, concurrency, **settings):
    """Each process has its own data folder, so they share only the database and the broker."""

    def celery(name, *words):
        options = {"cwd": ROOT, "env": environment(folder / name, **settings)}
        return Program(
            [sys.executable, "-m", "celery", "-A", "config", name, *words], folder / f"{name}.log", options
        )

    with ExitStack() as stack:
        start = stack.enter_context
        broker = start(Redis(folder))
        settings["BROKER_URL"] = broker.url
        web = start(running_server(folder / "web", **settings))
        yield Cluster(
            web, broker, start(celery("worker", "--concurrency", concurrency)), start(celery("beat"))
        )
