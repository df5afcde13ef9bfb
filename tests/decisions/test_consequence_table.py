"""The table of consequences as a plain function: no database, and one case for each row and its edges."""

from datetime import UTC, datetime, timedelta
from fractions import Fraction

import pytest

from calibration.models import DecisionRule, DeviceModel, Instrument, LabSettings
from decisions.models import Check
from decisions.services.consequences.actions import judge
from decisions.services.evidence.device import read_point
from decisions.services.evidence.gathering import Evidence
from decisions.services.evidence.methods import Reduction
from decisions.services.evidence.points import prepare_point
from metrology.diagrams.diagram import Diagram
from metrology.findings import finding

NOW = datetime(2025, 9, 1, tzinfo=UTC)
RULES = {
    "simple": {"method": "simple"},
    "banded": {"method": "multiple", "parameters": {"factor": 1}},
    "four_state": {"method": "multiple", "parameters": {"factor": 1}, "statement": "four_state"},
}
MEASURE = {"kind": "material_measure", "adjustable": False}


def outcome(*errors, u="0.1", rule="simple", model=(), instrument=(), check=(), reasons=(), traceable=True):
    """Points at 10 ± 1 V, so the TUR is 1 / u."""
    device = Instrument(tag="X", model=DeviceModel(**dict(model)), **dict(instrument))
    stated = {"unit": "V", "nominal": "10", "tolerance": "1", "uncertainty": u}
    read = [read_point(stated | {"readings": [10 + Fraction(one)]}, device, Diagram(), {}) for one in errors]
    evidence = Evidence(
        check=Check(instrument=device, performed_at=NOW, **dict(check)),
        lab=LabSettings(),
        rule=DecisionRule(name=rule, **RULES[rule]),
        version=None,
        standards=[],
        points=[prepare_point(one, device, [], [], Reduction()) for one in read],
        reasons=list(reasons),
        warnings=[],
        traceable=traceable,
    )
    judgement = judge(evidence)
    return judgement.verdict, judgement.action


@pytest.mark.parametrize(
    ("errors", "given", "expected"),
    [
        (["5"], {"reasons": [finding("no_diagram", tag="S")]}, ("invalid", "none")),
        (["0"], {"instrument": {"status": "retired"}}, ("pass", "none")),
        (["5"], {"instrument": {"last_result_at": NOW + timedelta(seconds=1)}}, ("fail", "none")),
        (["5"], {"instrument": {"last_result_at": NOW}}, ("fail", "adjust")),
        (["0"], {"check": {"historic": True}}, ("pass", "none")),
        (["5"], {"check": {"intermediate": True}}, ("fail", "none")),
        # Below the least TUR of 4.
        (["0"], {"u": "0.25"}, ("pass", "return_to_service")),
        (["0"], {"u": "0.26"}, ("pass", "repeat_check")),
        (["0"], {"u": "0.5", "rule": "banded"}, ("pass", "return_to_service")),
        (["0.6"], {"u": "0.5", "rule": "banded"}, ("fail", "repeat_check")),
        # With u = 0.25, conformance falls under 5 % at 1 + 1.645 × 0.25 = 1.411.
        (["1.40"], {"u": "0.5"}, ("fail", "repeat_check")),
        (["1.42"], {"u": "0.5"}, ("fail", "adjust")),
        (["0", "1.42"], {"u": "0.5"}, ("fail", "adjust")),
        # A material measure.
        (["0"], {"model": MEASURE}, ("pass", "update_diagram")),
        (["2"], {"model": MEASURE}, ("fail", "update_diagram")),
        (["2.01"], {"model": MEASURE}, ("fail", "review")),
        (["1.5"], {"model": MEASURE | {"accuracy_class": "F1"}}, ("fail", "review")),
        (["0"], {"model": MEASURE, "traceable": False}, ("pass", "return_to_service")),
        (["1.5"], {"model": MEASURE, "traceable": False}, ("fail", "review")),
        # Any other device.
        (["1"], {}, ("pass", "return_to_service")),
        (["0.95"], {"rule": "four_state"}, ("conditional_pass", "review")),
        (["1.05"], {"rule": "four_state"}, ("conditional_fail", "adjust")),
        (["0", "1.01"], {}, ("fail", "adjust")),
        (["1.01"], {"check": {"phase": "as_left"}}, ("fail", "review")),
        (["1.01"], {"model": {"adjustable": False}}, ("fail", "review")),
    ],
)
def test_the_first_row_that_fits_gives_the_action(errors, given, expected):
    assert outcome(*errors, **given) == expected
