"""Findings are stored as a code with parameters, from which the sentence can be made again."""

import json
import re
from string import Formatter

import pytest

from metrology.findings import Finding, finding
from metrology.wordings import WORDINGS
from tests.support.servers import ROOT


def test_a_clause_keeps_the_case_of_a_tag_and_a_sentence_starts_with_a_capital():
    reason = finding("out_of_service", tag="The pH-1", reason="Dropped. See Dr. A.")
    assert reason.message == "The pH-1 is out of service: Dropped. See Dr. A."
    whole = finding("invalid", tag="x", reason=finding("overdue", tag="A 1", due_on="2026-01-31"))
    assert whole.message == (
        "The check of x is invalid and changes nothing, because A 1 was due for calibration on 2026-01-31."
    )


def test_what_is_stored_words_the_sentence_again():
    blockers = [finding("review_open", order=4), finding("points_not_rechecked", points=["1 V", "{2} V"])]
    stored = json.loads(json.dumps(finding("outcome.blocked", blockers=blockers).to_mapping()))
    assert stored["params"]["blockers"][0] == {
        "code": "review_open",
        "wording": "review_open",
        "params": {"order": 4},
    }
    assert (
        Finding.from_mapping(stored).message
        == stored["message"]
        == (
            "It is not released, because the review order 4 is still open and "
            "the earlier failure at 1 V, {2} V has not been checked again."
        )
    )


def test_a_finding_of_the_first_release_keeps_its_code_and_sentence():
    read = Finding.from_mapping({"code": "overdue", "message": "x was {due}."})
    assert (read.code, read.message) == ("overdue", "x was {due}.")


@pytest.mark.parametrize("key", WORDINGS)
def test_every_wording_is_a_clause(key):
    clause = WORDINGS[key] if isinstance(WORDINGS[key], str) else WORDINGS[key][0]
    assert not clause[0].isupper() and not clause.endswith(".")
    assert all(name is None or name.isidentifier() for _, name, _, _ in Formatter().parse(clause))


def test_every_wording_that_the_source_names_exists():
    sources = [path for path in ROOT.glob("[a-z]*/**/*.py") if "tests" not in path.relative_to(ROOT).parts]
    named = {
        key for path in sources for key in re.findall(r'\bfinding\(\s*"([\w.]+)"', path.read_text("utf-8"))
    }
    assert len(named) > 40 and named <= WORDINGS.keys()
