"""`taratura demo` in a process of its own, with the real embedded worker."""

import json

import pytest

from core.errors import Conflict
from decisions.example_lab.loading import refuse_real_lab
from tests.support.servers import manage


def test_the_example_lab_shows_each_outcome_and_loads_once(tmp_path):
    first, second = (json.loads(manage("demo", "--json", data_dir=tmp_path).stdout) for _ in range(2))
    outcomes = {(row["instrument"], row["verdict"], row["action"]) for row in first["decisions"]}
    assert outcomes >= {
        ("EX-TH-1", "pass", "return_to_service"),
        ("EX-HY-1", "pass", "return_to_service"),
        ("EX-DMM-2", "fail", "adjust"),
        ("EX-DMM-2", "pass", "return_to_service"),
        ("EX-F1", "pass", "update_diagram"),
        ("EX-PG-1", "invalid", "none"),
    }
    assert second["decisions"] == first["decisions"]
    assert second["password"] != first["password"]


def test_examples_are_kept_out_of_a_real_lab(lab):
    with pytest.raises(Conflict, match="TARATURA_DATA_DIR"):
        refuse_real_lab()
