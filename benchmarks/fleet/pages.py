"""How long requests take on the large fleet, against the small one."""

import random
import statistics
import time
from collections import defaultdict
from collections.abc import Iterator

from benchmarks.fleet import equipment
from benchmarks.fleet.serving import Site, megabytes
from benchmarks.harness import Result, duration

_WARM_UP = 3
_ADMIN_LIST, _API_LIST = "Admin: instruments", "API: instruments"
_INSTRUMENTS = "/admin/calibration/instrument/"

FLAT = {
    _API_LIST: "/api/v1/instruments/",
    "API: instruments by due date": "/api/v1/instruments/?status=in_service&ordering=due_on",
    "API: latest checks": "/api/v1/checks/?ordering=-performed_at&limit=20",
    "API: an instrument's checks": "/api/v1/checks/?instrument={tag}",
    "API: certificates": "/api/v1/certificates/",
    "API: open work orders": "/api/v1/work-orders/?status=open",
    "API: events": "/api/v1/events/",
    "API: lookup by tag": "/api/v1/instruments/?tag={tag}",
    "API: fitness": "/api/v1/fitness/?tag={tag}",
    _ADMIN_LIST: _INSTRUMENTS,
    "Admin: overdue instruments": _INSTRUMENTS + "?needs=overdue",
    "Admin: checks": "/admin/decisions/check/",
    "Admin: certificates": "/admin/traceability/certificate/",
    "Admin: work orders": "/admin/calibration/workorder/",
    "Admin: models": "/admin/calibration/devicemodel/",
    "Admin: audit trail": "/admin/audit-trail/",
    "Admin: the instrument page": _INSTRUMENTS + "{id}/change/",
    "Admin: a scanned tag, and its page": "/admin/find/?q={tag}",
}
"""These may take twice as long on the large fleet."""

SWEEPING = {
    "Dashboard": ("/admin/", _ADMIN_LIST),
    "Search for part of a serial number": ("/admin/find/?q={part}", _ADMIN_LIST),
    "Search that finds nothing": ("/admin/find/?q=absent{id}", _ADMIN_LIST),
    "Search in the list of instruments": (_INSTRUMENTS + "?q={part}", _ADMIN_LIST),
    "Search in the list of checks": ("/admin/decisions/check/?q={tag}", _ADMIN_LIST),
    "Search in the API": ("/api/v1/instruments/?search={part}", _API_LIST),
}
"""These may take five times as long as their list page."""


def run(small: Site, large: Site, *, rounds: int) -> Iterator[Result]:
    """Fleets and pages take turns, so that a machine's changing speed falls on all alike."""
    chance = random.Random(1)
    timings = defaultdict(list)
    for _ in range(_WARM_UP + rounds):
        wanted = {site.fleet: _any_instrument(site, chance) for site in (small, large)}
        turns = [(name, path, site) for name, path in FLAT.items() for site in (small, large)]
        for name, path, site in turns + [(name, path, large) for name, (path, _) in SWEEPING.items()]:
            started = time.perf_counter()
            site.get(path.format(**wanted[site.fleet]))
            timings[name, site.fleet].append(time.perf_counter() - started)
    taken = {key: seconds[_WARM_UP:] for key, seconds in timings.items()}
    for name in FLAT:
        yield _compared(f"{name}, large / small", taken[name, large.fleet], taken[name, small.fleet], 2)
    for name, (_, page) in SWEEPING.items():
        yield _compared(f"{name} / list", taken[name, large.fleet], taken[page, large.fleet], 5)
    yield Result(
        "Peak memory, web, after all pages", megabytes(large.web.process.pid, peak=True), 300, True, "MB"
    )


def _any_instrument(site: Site, chance: random.Random) -> dict[str, object]:
    place = chance.randrange(equipment.TEMPLATES), chance.randrange(site.fleet.size // equipment.TEMPLATES)
    tag = equipment.tag(*place)
    [number] = site.fleet.ask("SELECT id FROM calibration_instrument WHERE tag = %s", tag)
    return {"tag": tag, "id": number, "part": equipment.serial(*place)[2:]}


def _compared(name: str, ours: list[float], yardstick: list[float], target: float) -> Result:
    slow, base = (statistics.quantiles(one, n=20, method="inclusive")[-1] for one in (ours, yardstick))
    medians = statistics.median(ours) / statistics.median(yardstick)
    detail = f"95th percentiles {duration(slow)} / {duration(base)}; medians {medians:.2g} ×"
    return Result(name, slow / base, target, at_most=True, detail=detail)
