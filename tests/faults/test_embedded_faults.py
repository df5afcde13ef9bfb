"""One process on SQLite takes 1,000 checks: half while it is killed, and half while its disk is full."""

import errno
import subprocess
from contextlib import contextmanager

import pytest

from tests.support.check_streams import CheckStream, register
from tests.support.servers import running_server, wait_for

resource = pytest.importorskip("resource")

CHECKS = 500

pytestmark = pytest.mark.faults


def test_killed_again_and_again(tmp_path):
    with running_server(tmp_path) as server:
        register(server)
        stream = CheckStream(server, "killed", CHECKS)
        with stream.flowing():
            for accepted in range(50, CHECKS, 100):
                stream.wait_until_accepted(accepted)
                server.kill()
                server.start()
        stream.audit()
        assert stream.setbacks


@contextmanager
def filled_disk(server):
    ballast = server.data_dir / "ballast"
    with ballast.open("wb", buffering=0) as file, pytest.raises(OSError) as full:
        for _ in range(1024):
            file.write(bytes(2**20))
    assert full.value.errno == errno.ENOSPC
    yield
    ballast.unlink()


@contextmanager
def limited_files(server):
    """Stands in for a full disk: every write beyond a file's first page fails."""
    limits = resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE)
    resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (4096, limits[1]))
    yield
    resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, limits)


@pytest.fixture
def full_disk(tmp_path):
    """A real small disk on `tmp_path` where mounting is allowed, else a limit on the size of files."""
    if not hasattr(resource, "prlimit"):
        pytest.skip("needs Linux, to fill a disk")
    mount = subprocess.run(["mount", "-t", "tmpfs", "-o", "size=64m", "tmpfs", tmp_path], capture_output=True)
    if mount.returncode:
        yield limited_files
        return
    yield filled_disk
    subprocess.run(["umount", "--lazy", tmp_path], check=True)


def test_disk_filled_and_freed_without_a_restart(tmp_path, full_disk):
    with running_server(tmp_path) as server:
        register(server)
        stream = CheckStream(server, "full", CHECKS)
        with stream.flowing():
            stream.wait_until_accepted(100)
            with full_disk(server):
                wait_for(lambda: len(stream.setbacks) >= 100, 120)
                assert server.api("GET", "instruments/?tag=CAL-1").status == 200
        stream.audit()
        assert set(stream.setbacks) == {503}
