"""A fleet's web process and workers, and what they use of the machine. It reads Linux's /proc."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from benchmarks.fleet.databases import Fleet
from benchmarks.harness import ROOT
from tests.support.clusters import Program, Redis
from tests.support.servers import Server, environment, running_server


@dataclass(frozen=True)
class Site:
    fleet: Fleet
    web: Server
    cookie: str

    def get(self, path: str) -> None:
        credential = {"Authorization": f"Bearer {self.web.bearer}"} if path.startswith("/api/") else {}
        answer = self.web.request("GET", path, headers=credential or {"Cookie": self.cookie})
        assert answer.status == 200 and b'name="password"' not in answer.content, (path, answer.status)

    def worker(self) -> Program:
        """It has one process that decides."""
        words = [sys.executable, "-m", "celery", "-A", "config", "worker", "--concurrency", 1]
        options = {"cwd": ROOT, "env": environment(self.web.data_dir, **self.web.settings)}
        return Program(words, self.web.data_dir / "workers.log", options)


@contextmanager
def served(fleet: Fleet) -> Iterator[Site]:
    """In cluster mode, with no worker yet."""
    folder = fleet.folder / fleet.name
    folder.mkdir(exist_ok=True)
    with Redis(folder) as broker, running_server(folder, BROKER_URL=broker.url, **fleet.settings) as web:
        credentials = fleet.call("access", "credentials")
        web.bearer = credentials["token"]
        yield Site(fleet, web, credentials["cookie"])


def with_children(pid: int) -> list[int]:
    everyone = [int(folder.name) for folder in Path("/proc").iterdir() if folder.name.isdecimal()]
    return [pid, *(one for one in everyone if _statistics(one)[1:2] == [str(pid)])]


def megabytes(pid: int, *, peak: bool = False) -> float:
    """Resident memory."""
    status = Path(f"/proc/{pid}/status").read_text()
    return int(status.split("VmHWM:" if peak else "VmRSS:")[1].split()[0]) * 1024 / 1e6


def busy_seconds() -> float:
    """The time that all cores together have not been idle."""
    user, nice, system, _, _, interrupts, soft_interrupts, stolen = map(
        int, Path("/proc/stat").read_text().split()[1:9]
    )
    return (user + nice + system + interrupts + soft_interrupts + stolen) / os.sysconf("SC_CLK_TCK")


def cpu_seconds(pid: int) -> float:
    return sum(map(int, _statistics(pid)[11:13])) / os.sysconf("SC_CLK_TCK")


def _statistics(pid: int) -> list[str]:
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    except OSError:
        return []
