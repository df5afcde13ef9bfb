"""`taratura demo`."""

import secrets
import time
from argparse import ArgumentParser
from typing import Any

from django.contrib.auth.models import User
from django.utils import timezone

from calibration.services.due_dates import local_day
from core import commands
from core.embedded import address_of, embedded_worker, listen, run_server
from core.errors import Refusal
from core.models import Job
from core.roles import Role
from core.services.access import save_user
from core.services.jobs import run_periodic
from decisions.models import Decision
from decisions.services.points.decided import points_of
from metrology.verdicts import Verdict
from overview.services.example_lab.loading import load_example_lab, refuse_real_lab

USERNAME = "demo"
_PATIENCE_SECONDS = 180
_HEADINGS = ("Instrument", "Date", "Phase", "Least TUR", "Most PFA", "Most PFR", "Verdict", "Action")


class Command(commands.Command):
    help = "Load the example lab, and have the worker decide its checks."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--serve", action="store_true", help="keep serving on loopback afterwards")
        parser.add_argument("--port", type=int, default=8000, help="for --serve; 8000 by default")

    def run(self, **options: Any) -> None:
        refuse_real_lab()
        server = listen(options["port"], host="127.0.0.1") if options["serve"] else None
        password = secrets.token_urlsafe(12)
        known = User.objects.filter(username=USERNAME).first()
        user = save_user(record=known, username=USERNAME, role=Role.MANAGER, password=password, by=None)
        with embedded_worker():
            load_example_lab(by=user, wait_for_jobs=_wait_for_jobs)
            run_periodic(force=True)
            _wait_for_jobs()
            decisions = Decision.objects.select_related("instrument", "calibration_check")
            rows = [_row(decision) for decision in decisions.order_by("performed_at", "pk")]
            address = f"{address_of(server)}admin/" if server else None
            if options["json"]:
                self.emit_json(
                    {"decisions": rows, "address": address, "user": USERNAME, "password": password}
                )
            else:
                self._print(rows, address, password)
            if server:
                run_server(server)

    def _print(self, rows: list[dict[str, Any]], address: str | None, password: str) -> None:
        table = [_HEADINGS, *map(_cells, rows)]
        widths = [max(map(len, column)) for column in zip(*table, strict=True)]
        for cells in table:
            self.stdout.write("  ".join(map(str.ljust, cells, widths)).rstrip())
        self.stdout.write(
            "\nEX-TH-1 and EX-HY-1 carry PTB's example figures. All other readings are simulated.\n\n"
        )
        self.stdout.write(f"Address:  {address or 'run `taratura serve`, and open the one it prints'}")
        self.stdout.write(f"User:     {USERNAME}\nPassword: {password}")
        if address:
            self.stdout.write("Ctrl-C stops the server.")


def _wait_for_jobs() -> None:
    deadline = time.monotonic() + _PATIENCE_SECONDS
    unfinished = Job.objects.filter(status__in=(Job.Status.QUEUED, Job.Status.RUNNING))
    while unfinished.filter(run_at__lte=timezone.now()).exists():
        if time.monotonic() > deadline:
            raise Refusal(
                "No worker has finished the jobs. With a broker set, start `celery -A config worker`."
            )
        time.sleep(0.05)


def _row(decision: Decision) -> dict[str, Any]:
    points = [] if decision.verdict == Verdict.INVALID else points_of(decision)

    def most(name: str) -> float | None:
        risks = [getattr(one.result, name) for one in points]
        return max((risk for risk in risks if risk is not None), default=None)

    return {
        "instrument": decision.instrument.tag,
        "date": local_day(decision.performed_at).isoformat(),
        "phase": decision.calibration_check.phase,
        "least_tur": decision.least_tur,
        "pfa": most("pfa"),
        "pfr": most("pfr"),
        "verdict": decision.verdict,
        "action": decision.action,
        "explanation": decision.explanation,
    }


def _cells(row: dict[str, Any]) -> tuple[str, ...]:
    forms = {"least_tur": ".1f", "pfa": ".2%", "pfr": ".2%"}
    figures = ("-" if row[name] is None else format(row[name], form) for name, form in forms.items())
    return (row["instrument"], row["date"], row["phase"], *figures, row["verdict"], row["action"])
