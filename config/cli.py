"""The `taratura` command."""

import gc
import io
import os
import sys
from difflib import get_close_matches
from importlib.metadata import version

import django
from django.core import management
from django.core.exceptions import ImproperlyConfigured

from core.commands import REFUSED, Command

# These only calculate, so they run without loading Django's apps, which takes longer than they do.
CALCULATING_COMMANDS = {"calculate": "decisions", "evaluate": "decisions", "validate": "decisions"}
# Django's own, which would otherwise fail on a new lab.
USER_COMMANDS = ("createsuperuser", "changepassword")


def main() -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = "config.settings"
    for stream in (sys.stdout, sys.stderr):
        # Units need µ and Ω, which the code page of a Windows pipe may not have.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace", line_buffering=True)
    try:
        _run(sys.argv[1] if len(sys.argv) > 1 else "--help")
    except ImproperlyConfigured as error:
        print(error, file=sys.stderr)
        sys.exit(REFUSED)
    except KeyboardInterrupt:
        sys.exit(130)


def _run(name: str) -> None:
    if name in CALCULATING_COMMANDS:
        _calculate(name)
        return
    if name in ("version", "--version"):
        print(version("taratura"))
        return
    django.setup()
    if name in ("-h", "--help"):
        print(_overview())
    elif name == "help" or name in management.get_commands():
        if name in USER_COMMANDS:
            from core.database import ensure_migrated  # Calculating commands start faster without it.

            ensure_migrated()
        management.execute_from_command_line(sys.argv)
    else:
        near = get_close_matches(name, management.get_commands(), n=1)
        hint = f"Did you mean {near[0]}?" if near else "`taratura --help` lists them."
        print(f"There is no command {name!r}. {hint}", file=sys.stderr)
        sys.exit(REFUSED)


def _calculate(name: str) -> None:
    # The matrices are small, so further threads would only spin.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Calculating makes many objects and few cycles, so search them rarely, and not again at exit.
    gc.set_threshold(1_000_000)
    management.load_command_class(CALCULATING_COMMANDS[name], name).run_from_argv(sys.argv)
    gc.freeze()


def _overview() -> str:
    lines = ["usage: taratura COMMAND [--help] [--json] ...", ""]
    for name, app in sorted(management.get_commands().items()):
        if not app.startswith("django"):
            command = management.load_command_class(app, name)
            if isinstance(command, Command):
                lines.append(f"  {name:<20}{command.help.split('. ')[0].rstrip('.')}")
    return "\n".join([*lines, "", "`taratura help` lists Django's own commands too."])
