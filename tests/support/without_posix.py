"""The `taratura` command, without what Windows lacks: POSIX calls, UTF-8 by default, and a fine clock."""

import os
import signal
import sys
import time
import warnings
from datetime import datetime
from importlib import import_module

from django.utils import timezone

HAVE_THEIR_OWN_WAY_ON_WINDOWS = ("billiard", "celery.platforms", "platformdirs", "waitress")
MODULES = ("fcntl", "grp", "pwd", "resource", "syslog", "termios")
ATTRIBUTES = {
    os: "chown fchmod fdatasync fork getegid geteuid getgid getloadavg getpgid getuid killpg mkfifo pread "
    "setsid statvfs sysconf O_CLOEXEC O_DIRECTORY O_NOFOLLOW O_NONBLOCK",
    signal: "alarm setitimer SIGALRM SIGCHLD SIGHUP SIGKILL SIGPIPE SIGQUIT SIGUSR1 SIGUSR2",
    time: "tzset",
}
TICK_MICROSECONDS = 15_625


class CoarseClock(datetime):
    """Before Python 3.13, the time on Windows moves 64 times a second."""

    @staticmethod
    def now(tz=None):
        moment = datetime.now(tz)
        return moment.replace(microsecond=moment.microsecond - moment.microsecond % TICK_MICROSECONDS)


def take_posix_away():
    for name in HAVE_THEIR_OWN_WAY_ON_WINDOWS:
        import_module(name)
    sys.modules.update(dict.fromkeys(MODULES))
    for module, names in ATTRIBUTES.items():
        for name in names.split():
            vars(module).pop(name, None)
    for stream in (sys.stdin, sys.stdout, sys.stderr):
        stream.reconfigure(encoding="cp1252")
    ours = r"(config|core|calibration|traceability|decisions|formats|metrology)\."
    warnings.filterwarnings("ignore", category=EncodingWarning)
    warnings.filterwarnings("error", category=EncodingWarning, module=ours)
    timezone.datetime = CoarseClock


if __name__ == "__main__":
    take_posix_away()
    from config.cli import main

    main()
