"""Starts `manage.py` by forking a process that has imported the libraries, which is most of a start.

The command still has a process, an environment and settings of its own, and loads Django's apps itself.
"""

import gc
import json
import os
import pkgutil
import runpy
import select
import signal
import subprocess
import sys
from contextlib import suppress
from importlib import import_module
from pathlib import Path

LIBRARIES = (
    "celery.app.base celery.beat celery.worker django.contrib.admin django.core.management.commands.migrate "
    "django.core.wsgi django.db.backends.sqlite3.base django.test environ icalendar jinja2 psycopg requests "
    "scipy.optimize waitress yaml"
)
WITHOUT_DJANGO = ("metrology", "formats")


class Forks:
    """Keeps the processes to fork from. Each has one child at a time."""

    def __init__(self):
        self._all, self._idle = [], []

    def start(self, arguments, *, environment, streams):
        """Run a script with its arguments. `streams` are the files of its input, output and errors."""
        try:
            parent = self._idle.pop()
        except IndexError:
            parent = subprocess.Popen(
                [sys.executable, "-m", __name__],
                cwd=Path(__file__).resolve().parents[2],
                env={name: value for name, value in environment.items() if not name.startswith("TARATURA_")},
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                bufsize=0,
            )
            self._all.append(parent)
        parent.stdin.write(json.dumps([arguments, environment, streams], default=str).encode() + b"\n")
        return Child(arguments, parent, on_exit=self._idle.append)

    def close(self):
        """Waiting for each parent also adds its children's CPU time to that of the test run."""
        for parent in self._all:
            if parent not in self._idle:
                parent.kill()
        for parent in self._all:
            parent.communicate()


class Child:
    """What the tests use of `subprocess.Popen`."""

    def __init__(self, arguments, parent, *, on_exit):
        self._arguments, self._parent, self._on_exit = arguments, parent, on_exit
        self.pid, self.returncode = int(parent.stdout.readline()), None

    def poll(self, seconds=0):
        if self.returncode is None and select.select([self._parent.stdout], [], [], seconds)[0]:
            self.returncode = int(self._parent.stdout.readline())
            self._on_exit(self._parent)
        return self.returncode

    def wait(self, timeout=None):
        if self.poll(timeout) is None:
            raise subprocess.TimeoutExpired(self._arguments, timeout)
        return self.returncode

    def send_signal(self, number):
        if self.poll() is None:
            with suppress(ProcessLookupError):
                os.kill(self.pid, number)

    def kill(self):
        self.send_signal(signal.SIGKILL)


def _import_libraries():
    """None of them may read Django's settings, which differ from one command to the next."""
    for name in LIBRARIES.split():
        import_module(name)
    for name in WITHOUT_DJANGO:
        for module in pkgutil.walk_packages(import_module(name).__path__, f"{name}."):
            import_module(module.name)
    # The first conversion loads the definitions of units.
    import_module("metrology.calculators").calculate("convert", {"value": "1", "from": "V", "to": "mV"})
    gc.freeze()


def _fork_for_each_request():
    """Report each child's id and exit status. This returns only in a child, with its request."""
    for line in sys.stdin:
        if not (pid := os.fork()):
            return json.loads(line)
        print(pid, flush=True)
        print(os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1]), flush=True)
    sys.exit()


def _run(arguments, environment, streams):
    for number, (path, mode) in enumerate(zip(streams, ("rb", "ab", "ab"), strict=True)):
        with Path(path).open(mode) as file:
            os.dup2(file.fileno(), number)
    os.environ.clear()
    os.environ.update(environment)
    sys.argv = arguments
    runpy.run_path(arguments[0], run_name="__main__")


if __name__ == "__main__":
    _import_libraries()
    _run(*_fork_for_each_request())
