"""Bad input is refused whole, and jobs decide each accepted check once, in the order of performance."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from core.errors import Conflict
from core.models import Job
from core.services.jobs import run_pending
from core.worker.running import run_job
from decisions.models import Check, Decision
from decisions.services.checks.deciding import decide_check
from decisions.services.seals.sealing import seal_of
from tests.support.labs import METER, METER_ROW, codes, volts

GOOD, BAD = volts("10", "10.00002"), volts("10", "10.00061")


@pytest.mark.parametrize(
    ("point", "field", "cause"),
    [
        (volts("10", "10", unit="Vlot"), "points.1.unit", "Vlot"),
        (volts("10", "10", unit="A"), "points.1.unit", "does not convert"),
        (volts("10", "10", lower="10.1", upper="9.9"), "points.1.lower", "below the upper"),
        (volts("13", "13"), "points.1.nominal", "outside every measuring range"),
        (volts("10", "NaN"), "points.1.readings.0", "NaN"),
        (volts("10"), "points.1.readings", "at least one reading"),
        (volts("10", "10", uncertainty="-1"), "points.1.uncertainty", "above zero"),
        (volts("10", "10", tolerance="OEM"), "points.1.tolerance", "OEM"),
        (volts("10", "10", range="100"), "points.1.range", "no range 100"),
        (volts("10", "10", function="Ohms"), "points.1.function", "It has: DCV"),
        (volts("10", "10", standard="CAL-9"), "points.1.standard", "CAL-9"),
        (volts("10", "10", tolernce="1"), "points.1.tolernce", "Unknown field"),
        (volts("10", "10", k="3"), "points.1.k", "uncertainty"),
    ],
)
def test_a_bad_point_is_refused_with_its_field(lab, point, field, cause):
    jobs = Job.objects.count()
    error = lab.refused("checks/", lab.check_body(GOOD, point))
    assert cause in error["fields"][field][0]
    assert (Check.objects.count(), Job.objects.count()) == (0, jobs)


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"on": str(timezone.now().year + 1) + "-06-01"}, "performed_at"),
        ({"standards": ["DMM-1"]}, "standards"),
        ({"standards": []}, "points.0.uncertainty"),
        ({"conditions": {"temperature": "23 V"}}, "conditions.temperature"),
        ({"rule": "lenient"}, "rule"),
        ({"tag": "NOBODY"}, "instrument"),
        ({"points": []}, "points"),
    ],
)
def test_a_bad_check_is_refused_with_its_field(lab, change, field):
    assert field in lab.refused("checks/", lab.check_body(GOOD, **change))["fields"]
    assert Check.objects.count() == 0


def test_a_standard_cannot_be_calibrated_against_what_rests_on_it(lab):
    lab.check(GOOD)
    body = lab.check_body(GOOD, tag="CAL-1", standards=["DMM-1"], on="2025-09-02")
    assert lab.refused("checks/", body)["code"] == "cycle"
    assert lab.post("checks/", body | {"intermediate": True})["status"] == "queued"


def test_deciding_takes_as_many_queries_for_500_points_as_for_5(lab):
    counts = []
    for tag, size in [("FEW", 5), ("MANY", 500)]:
        lab.add(tag, METER)
        points = [volts(f"{5 + index / 100:.2f}", f"{5 + index / 100:.2f}") for index in range(size)]
        job_id = lab.post("checks/", lab.check_body(*points, tag=tag))["job"]
        with CaptureQueriesContext(connection) as queries:
            run_job(job_id)
        counts.append(len(queries))
        assert lab.standing(tag)[0] == "in_service"
    assert counts[0] == counts[1]


def test_the_outcome_does_not_depend_on_the_order_of_jobs(lab):
    lab.add("DMM-2", METER)
    bodies = [
        lab.check_body(GOOD, tag="DMM-2", standards=["DMM-1"], on="2025-09-04"),
        lab.check_body(GOOD, on="2025-09-03"),
        lab.check_body(BAD, on="2025-09-02"),
    ]
    checks = [lab.post("checks/", body) for body in bodies]
    run_job(checks[0]["job"])
    below, passed, failed = (lab.get(f"checks/{check['id']}/") for check in checks)
    assert (failed["action"], passed["released"]) == ("adjust", False)
    assert "out_of_service" in codes(below["reasons"])
    run_pending()
    assert Decision.objects.count() == 3


def test_a_check_is_decided_once_and_sealed_in_a_chain(lab):
    first, second = (Check.objects.get(pk=lab.check(GOOD, at=at)["id"]) for at in ("09:00", "10:00"))
    assert decide_check(first) is None
    assert second.decision.previous_seal == first.decision.seal == seal_of(first.decision)
    first.points[0]["readings"] = ["10.00003"]
    assert seal_of(first.decision) != first.decision.seal
    with pytest.raises(Conflict):
        first.decision.save()


def test_a_failed_job_says_why_and_can_be_retried(lab):
    [model] = lab.get("models/", name=METER["name"])["results"]
    check = lab.post("checks/", lab.check_body(GOOD))
    lab.patch(f"models/{model['id']}/", {"diagram": [METER_ROW | {"to": "5"}]})
    run_pending()
    failed = lab.get(f"checks/{check['id']}/")
    assert (failed["status"], failed["verdict"]) == ("failed", None)
    assert "outside every measuring range" in failed["failure"]

    lab.patch(f"models/{model['id']}/", {"diagram": [METER_ROW]})
    lab.post(f"checks/{check['id']}/retry/")
    run_pending()
    assert lab.get(f"checks/{check['id']}/")["verdict"] == "pass"


def test_with_approval_a_failure_acts_at_once_and_a_release_waits(lab, api_as, password):
    lab.patch("lab/", {"require_approval": True})
    manager, lab.api = lab.api, api_as("technician")
    passed = lab.check(GOOD)
    assert (passed["released"], passed["certificate"], lab.standing()[0]) == (False, None, "uncalibrated")
    lab.refused(f"checks/{passed['id']}/sign/", {"password": password}, status=403)

    technician, lab.api = lab.api, manager
    assert "password" in lab.refused(f"checks/{passed['id']}/sign/", {"password": "guess"})["fields"]
    signed = lab.post(f"checks/{passed['id']}/sign/", {"password": password})
    assert (signed["signed_by"], lab.standing()) == ("manager", ("in_service", "2026-09-01"))
    own = lab.check(GOOD, on="2025-10-01")
    assert lab.refused(f"checks/{own['id']}/sign/", {"password": password}, status=403)["code"] == "own_check"

    lab.api = technician
    overtaken = lab.check(GOOD, on="2025-11-01")
    lab.check(BAD, on="2025-11-02")
    lab.api = manager
    assert not lab.post(f"checks/{overtaken['id']}/sign/", {"password": password})["released"]
    assert lab.standing() == ("out_of_service", "2026-09-01")
