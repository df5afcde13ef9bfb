"""Each released engine still gives the results that it gave. The files are never made again."""

import gzip
import hashlib
import json
from pathlib import Path

import pytest

from decisions.services.seals.recomputing import point_differences
from metrology.engines import ENGINE_VERSION, ENGINES, engine_of
from metrology.points import Point
from metrology.rules import METHODS, Rule

PINNED = {"1": "033127747558fe8f3941ef64cdcf21748f9cf3b43b3b877c557859f961b08f6f"}


def cases_of(version):
    content = (Path(__file__).parent / f"engine-{version}.json.gz").read_bytes()
    assert hashlib.sha256(content).hexdigest() == PINNED[version]
    return json.loads(gzip.decompress(content))


def test_every_engine_before_the_present_one_is_pinned():
    assert ENGINES.keys() - {ENGINE_VERSION} <= PINNED.keys() <= ENGINES.keys()


def test_the_first_engine_is_pinned_under_every_method():
    assert {case["rule"]["method"] for case in cases_of("1")} == set(METHODS)


@pytest.mark.parametrize("version", PINNED)
def test_an_engine_gives_what_it_gave(version):
    for case in cases_of(version):
        results = engine_of(version)(map(Point.from_mapping, case["points"]), Rule.from_mapping(case["rule"]))
        for stored, result in zip(case["results"], results, strict=True):
            assert list(point_differences(stored, result)) == [], case["rule"]
