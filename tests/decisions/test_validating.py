import json
from dataclasses import replace
from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from decisions.services.validation.worked_examples import SUBJECTS, examples_of, run_example
from metrology.calculators import KINDS, risk
from tests.support.servers import manage

EXAMPLES = [example for kind in SUBJECTS for example in examples_of(kind)]
ZENER = examples_of("risk")[0]


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: f"{example.kind}: {example.name}")
def test_worked_example(example):
    outcome = run_example(example)
    assert example.source and outcome.figures
    assert (outcome.error, [figure for figure in outcome.figures if not figure.agrees]) == (None, [])


def test_every_calculator_has_examples():
    assert {example.kind for example in EXAMPLES} == {*KINDS, "evaluate"}


@pytest.mark.parametrize(
    "changes",
    [
        {"expect": {"conformance_probability": [0.9193, 1e-5]}},
        {"expect": {"verdict": "fail"}},
        {"expect": {"tur": [1, 1e9]}},
        {"expect": {"no.such.figure": None}},
        {"request": {"upper": 1}},
    ],
)
def test_a_wrong_or_missing_figure_does_not_pass(changes):
    assert not run_example(replace(ZENER, **changes)).passed


def test_the_command_reports_with_no_database_and_writes_over_no_report(tmp_path):
    report = tmp_path / "report.pdf"
    run = manage("validate", report, "--json", data_dir=tmp_path / "lab")
    answer = json.loads(run.stdout)
    assert (run.returncode, answer["passed"], len(answer["examples"])) == (0, True, len(EXAMPLES))
    assert {"taratura", "engine", "scipy"} <= answer["versions"].keys()
    assert report.read_bytes().startswith(b"%PDF") and not (tmp_path / "lab").exists()
    with pytest.raises(CommandError, match="--overwrite"):
        call_command("validate", report)


def test_a_faulty_installation_is_named_and_still_gets_its_report(tmp_path, monkeypatch):
    sound, output = risk.calculate, StringIO()
    monkeypatch.setattr(risk, "calculate", lambda request: sound(request) | {"verdict": "fail"})
    monkeypatch.chdir(tmp_path)
    with pytest.raises(SystemExit, match="1"):
        call_command("validate", stdout=output)
    assert "(JCGM 106:2012 7.3.3): verdict is fail, not pass" in output.getvalue()
    [report] = tmp_path.glob("validation-20*.pdf")
    assert report.read_bytes().startswith(b"%PDF")
