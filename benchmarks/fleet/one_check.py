"""Times the job that decides a long check, from its claim to its commit. It needs Django."""

import random
import time
from statistics import mean

from django.db import connection
from django.test.utils import CaptureQueriesContext

from benchmarks.fleet import equipment
from benchmarks.fleet.serving import cpu_seconds
from benchmarks.harness import answering_with_suncal
from calibration.models import Instrument
from core.worker.registry import warm_up
from core.worker.running import run_job
from decisions.models import Decision
from decisions.services.checks.statements import CheckStatement
from decisions.services.checks.submitting import submit_check
from decisions.services.points.decided import points_of

POINTS = 50
_COPIES = 60
"""As many as the smallest allowed fleet has of each template."""
_TURNS, _CHECKS_A_TURN = 25, 8

# Each point's limits are ±1 in its own tolerances, and 95 % of the population is within them.
_SUNCAL = """
import json, sys
from scipy import stats
from suncal import risk
from benchmarks.harness import best_time

population = stats.norm(0, 1 / 1.959964)
both = lambda error: (risk.PFA(population, error, -1, 1), risk.PFR(population, error, -1, 1))
both(stats.norm(0, 0.1))
for line in sys.stdin:
    errors = [stats.norm(0, 0.5 / tur) for tur in json.loads(line)]
    print(best_time(lambda: [both(error) for error in errors], repeat=1))
"""


def queued_check(chance: random.Random, copy: int) -> int:
    """The id of its job."""
    template = chance.randrange(6)
    values = {
        "instrument": Instrument.objects.get(tag=equipment.tag(template, copy)),
        "standards": [Instrument.objects.get(tag=equipment.standard_tag(template))],
        **equipment.check(template, POINTS, chance),
    }
    return submit_check(statement=CheckStatement(**values), by=None).job_id


def timings() -> dict[str, float | None]:
    """Seconds for a check. It takes turns with suncal, so that a machine's changing speed falls on both."""
    warm_up()
    chance = random.Random(1)
    first = queued_check(chance, 0)
    with CaptureQueriesContext(connection) as queries:
        run_job(first)
    turns = []
    with answering_with_suncal(_SUNCAL) as suncal:
        for _ in range(_TURNS):
            ours = _timed([queued_check(chance, chance.randrange(_COPIES)) for _ in range(_CHECKS_A_TURN)])
            decision = Decision.objects.latest("pk")
            assert decision.grant.released, decision.explanation
            turns.append(ours | {"suncal": suncal([one.result.tur for one in points_of(decision)])})
    means = {name: turns[0][name] and mean(turn[name] for turn in turns) for name in turns[0]}
    return means | {"queries": len(queries)}


def _timed(jobs: list[int]) -> dict[str, float]:
    backend = connection.connection.info.backend_pid

    def clocks() -> dict[str, float]:
        return {"wall": time.perf_counter(), "worker": time.process_time(), "database": cpu_seconds(backend)}

    before = clocks()
    for job in jobs:
        run_job(job)
    return {name: (now - before[name]) / len(jobs) for name, now in clocks().items()}
