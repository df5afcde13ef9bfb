"""The shape of the source that import-linter cannot see."""

import re

from tests.support.servers import ROOT

PACKAGES = [
    path.parent for path in ROOT.glob("*/__init__.py") if path.parent.name not in ("tests", "benchmarks")
]


def sources(package):
    return {path: path.read_text("utf-8") for path in package.rglob("*.py") if "migrations" not in path.parts}


def test_no_package_has_over_a_quarter_of_the_source():
    lines = {one.name: sum(text.count("\n") for text in sources(one).values()) for one in PACKAGES}
    assert max(lines.values()) <= sum(lines.values()) / 4, lines


def test_only_the_accessor_reads_the_stored_points_of_a_decision():
    readers = {
        path.relative_to(ROOT).as_posix()
        for package in PACKAGES
        for path, text in sources(package).items()
        if re.search(r"(decision|failure|reviewed)\.(inputs|results)\b", text)
    }
    assert readers == {"decisions/services/points/decided.py"}
