"""Build a small and a large fleet on PostgreSQL, and measure them. Exits with 1 if a target is missed."""

import argparse
import os
import signal
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path

from benchmarks.__main__ import line
from benchmarks.fleet import pages, workers
from benchmarks.fleet.databases import SERVER_SETTING, Fleet, database_server, ready
from benchmarks.fleet.equipment import TEMPLATES
from benchmarks.fleet.serving import served
from benchmarks.harness import Result

PARTS = ("pages", "check", "workers", "memory")


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="python -m benchmarks.fleet",
        description=__doc__,
        epilog=f"It starts a PostgreSQL of its own, unless {SERVER_SETTING} names one.",
    )
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"of: {', '.join(PARTS)} (default: all)")
    parser.add_argument("--small", type=int, default=10_000, help="instruments in the small fleet")
    parser.add_argument("--large", type=int, default=100_000, help="instruments in the large fleet")
    parser.add_argument("--rounds", type=int, default=60, help="requests for each page")
    parser.add_argument("--checks", type=int, default=10_000, help="checks over which memory is watched")
    parser.add_argument("--keep", action="store_true", help="leave the fleets on a named server, for reuse")
    options = parser.parse_args()
    if unknown := set(options.parts) - set(PARTS):
        parser.error(f"no part is named {', '.join(sorted(unknown))}")
    if options.small % TEMPLATES or options.large % TEMPLATES or not 0 < options.small < options.large:
        parser.error(f"give sizes in steps of {TEMPLATES}, and a large fleet above the small one")
    if options.large < 6000 or options.rounds < 2 or not 20 <= options.checks <= 20 * options.large:
        parser.error("give --large from 6000, --rounds from 2, and --checks from 20 to 20 an instrument")
    return options


def results(small: Fleet, large: Fleet, options: argparse.Namespace) -> Iterator[Result]:
    parts = options.parts or PARTS
    ready(large)
    with served(large) as site:
        if "pages" in parts:
            ready(small)
            with served(small) as small_site:
                yield from pages.run(small_site, site, rounds=options.rounds)
        if "check" in parts:
            yield from workers.long_check(site)
        if "workers" in parts:
            yield from workers.throughput(site)
        if "memory" in parts:
            yield from workers.memory(site, checks=options.checks)


def main() -> int:
    options, missed = arguments(), 0
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # So that its servers are stopped too.
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="taratura-fleet-")))
        server = stack.enter_context(database_server(folder))
        fleets = [Fleet(server, size, folder) for size in (0, options.small, options.large)]
        for fleet in [] if options.keep else fleets:
            stack.callback(fleet.drop)
        print(f"{os.cpu_count()} cores, with a load of {os.getloadavg()[0]:.1f} at the start", flush=True)
        for result in results(*fleets[1:], options):
            print(line(result), flush=True)
            missed += result.holds is False
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
