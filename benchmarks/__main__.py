"""Run benchmarks, and print each figure with its target. Exits with 1 if a target is missed."""

import argparse
import pkgutil
import subprocess
import sys
from importlib import import_module
from pathlib import Path

from benchmarks.harness import Result


def module_names() -> list[str]:
    names = (module.name for module in pkgutil.iter_modules([str(Path(__file__).parent)]))
    return [name for name in names if name != "harness" and not name.startswith("_")]


def line(result: Result) -> str:
    value = "not measured" if result.value is None else f"{figure(result.value)} {result.unit}"
    sign = "≤" if result.at_most else "≥"
    target = "" if result.target is None else f"{sign} {figure(result.target)} {result.unit}"
    outcome = {True: "holds", False: "MISSED", None: ""}[result.holds]
    return f"  {result.name:<52} {value:>12}  {target:<12} {outcome:<6}  {result.detail}".rstrip()


def figure(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def main() -> int:
    known = module_names()
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"of: {', '.join(known)} (default: all)")
    names = parser.parse_args().names
    if unknown := set(names) - set(known):
        parser.error(f"no benchmark is named {', '.join(sorted(unknown))}")
    if len(names) != 1:
        # Each in a process of its own, since a child's peak memory starts from that of its parent.
        runs = [subprocess.run([sys.executable, "-m", "benchmarks", name]) for name in names or known]
        return int(any(run.returncode for run in runs))
    module, missed = import_module(f"benchmarks.{names[0]}"), 0
    if hasattr(module, "run"):
        print(names[0], flush=True)
        for result in module.run():
            print(line(result), flush=True)
            missed += result.holds is False
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
