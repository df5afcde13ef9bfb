"""Records are altered with raw SQL, as someone with access to the database could."""

import json
from io import StringIO

import pytest
from django.core.management import call_command
from django.db import connection

from core.services.files import store_file
from decisions.models import Check, Decision
from decisions.services import verifying
from decisions.services.seals.certificates import certificate_seal
from decisions.services.seals.sealing import seal_of
from metrology.deciding import decide_points
from metrology.engines import ENGINES
from tests.support.labs import codes, volts


def verify(*flags):
    output, status = StringIO(), 0
    try:
        call_command("verify", *flags, stdout=output)
    except SystemExit as stop:
        status = stop.code
    return status, output.getvalue()


def findings():
    status, output = verify("--json")
    answer = json.loads(output)
    assert (status, answer["verified"]) == ((1, False) if answer["findings"] else (0, True))
    return {(finding["check"], finding["code"]) for finding in answer["findings"]}


def sql(statement, *values):
    with connection.cursor() as cursor:
        cursor.execute(statement, values)


def alter(check, column, value, *, reseal=False):
    value = json.dumps(value) if isinstance(value, list | dict) else value
    sql(f"UPDATE decisions_decision SET {column} = %s WHERE calibration_check_id = %s", value, check)
    if reseal:
        alter(check, "seal", seal_of(decision(check)))
        for issue in decision(check).issues.all():
            sql(
                "UPDATE decisions_issuedcertificate SET seal = %s WHERE id = %s",
                certificate_seal(issue),
                issue.pk,
            )


def decision(check):
    return Decision.objects.get(calibration_check=check)


def remove_decision(check):
    record = decision(check).pk
    for table in ("decisions_grant", "decisions_issuedcertificate"):
        sql(f"DELETE FROM {table} WHERE decision_id = %s", record)
    sql("DELETE FROM decisions_decision WHERE id = %s", record)


@pytest.fixture
def checks(lab, monkeypatch, once):
    """Three passed checks of one instrument, which are read in two batches."""
    monkeypatch.setattr(verifying, "_DECISIONS_AT_ONCE", 2)
    point = volts("10", "10.0001", "10.00012")
    return once(lambda: [lab.check(point, on=f"2025-09-0{day}")["id"] for day in (1, 2, 3)])


def test_a_sound_lab_with_every_kind_of_decision_verifies(lab):
    one_sided = volts("1", "0.9", upper="1.1", uncertainty="0.01")
    for day, rule in enumerate(("z540.3", "simple", "ilac-g8", "specific-2"), start=1):
        lab.check(volts("10", "10.0001", "10.0003", "10.0001"), one_sided, on=f"2025-09-0{day}", rule=rule)
    lab.check(volts("10", "10.0009"), on="2025-09-05", intermediate=True)
    assert lab.check(volts("10", "10"), conditions={"temperature": "40"})["verdict"] == "invalid"
    lab.certify("DMM-1", on="2025-10-01", points=[volts("10", "10.0001", uncertainty="0.00005")])
    lab.post("checks/", lab.check_body(volts("10", "10"), draft=True))
    lab.post("checks/", lab.check_body(volts("10", "10")))
    assert verify() == (0, "Nothing differs. Examined: decisions 7, recomputed 6, signatures 0, files 0.\n")


def test_a_changed_reading_is_named_by_the_command_and_the_route(lab, checks):
    points = json.dumps([volts("10", "10.0000")])
    sql("UPDATE decisions_check SET points = %s WHERE id = %s", points, checks[1])
    status, output = verify()
    assert (status, output.splitlines()[0].split(":")[0]) == (1, f"Check {checks[1]} of DMM-1")
    assert findings() == {(checks[1], "seal_broken")}
    assert codes(lab.get(f"checks/{checks[1]}/verify/")["findings"]) == ["seal_broken"]
    sound = {"verified": True, "seal": decision(checks[2]).seal, "recomputed": True, "findings": []}
    assert lab.get(f"checks/{checks[2]}/verify/") == sound


def test_the_route_refuses_a_check_that_has_no_decision_yet(lab):
    queued = lab.post("checks/", lab.check_body(volts("10", "10")))
    assert lab.api.get(f"/api/v1/checks/{queued['id']}/verify/").json()["error"]["code"] == "not_decided"


def test_a_verdict_sealed_anew_fails_recomputing_and_breaks_the_chain(checks):
    alter(checks[0], "verdict", "fail", reseal=True)
    assert findings() == {(checks[0], "result_differs"), (checks[1], "chain_broken")}
    assert "verdict is stored as fail and recomputes as pass" in verify()[1]


@pytest.mark.parametrize(("factor", "differs"), [(1 + 1e-13, False), (1 + 1e-6, True)])
@pytest.mark.parametrize("name", ["pfa", "tur", "guard_band"])
def test_only_the_last_digits_of_a_float_may_differ(checks, name, factor, differs):
    [result] = decision(checks[2]).results
    changed = type(result[name])(float(result[name]) * factor)
    assert changed != result[name]
    alter(checks[2], "results", [result | {name: changed}], reseal=True)
    assert findings() == ({(checks[2], "result_differs")} if differs else set())


def test_a_limit_is_compared_exactly(checks):
    [result] = decision(checks[2]).results
    alter(checks[2], "results", [result | {"upper": "10.00040000000000001"}], reseal=True)
    assert findings() == {(checks[2], "result_differs")}


def test_a_column_beside_the_seal_is_recomputed(checks):
    alter(checks[0], "in_tolerance", False)
    assert findings() == {(checks[0], "result_differs")}


@pytest.mark.parametrize("column", ["inputs", "results", "rule", "standards"])
@pytest.mark.parametrize("rubbish", [[1], {"point": None}, "7"])
def test_rubbish_is_a_finding_and_the_rest_is_still_examined(checks, column, rubbish):
    alter(checks[0], column, rubbish)
    alter(checks[2], "explanation", "All was well.")
    assert findings() >= {(checks[0], "seal_broken"), (checks[2], "seal_broken")}


def test_a_removed_decision_is_missed_by_its_check_and_by_the_next(lab, checks):
    remove_decision(checks[1])
    assert findings() == {(checks[1], "decision_missing"), (checks[2], "chain_broken")}
    assert codes(lab.get(f"checks/{checks[1]}/verify/")["findings"]) == ["decision_missing"]


def test_the_removed_end_of_a_chain_is_missed_by_the_audit_trail(checks):
    remove_decision(checks[2])
    sql("DELETE FROM decisions_checkstandard WHERE calibration_check_id = %s", checks[2])
    sql("DELETE FROM decisions_check WHERE id = %s", checks[2])
    assert findings() == {(checks[2], "check_missing")}


def test_what_hangs_on_a_decision_is_compared_with_it(checks):
    Check.objects.filter(pk=checks[0]).update(status="queued")
    sql("DELETE FROM decisions_checkstandard WHERE calibration_check_id = %s", checks[0])
    sql("DELETE FROM decisions_grant WHERE decision_id = %s", decision(checks[1]).pk)
    certificate = decision(checks[2]).grant.certificate_id
    sql("UPDATE traceability_certificate SET points = '[]' WHERE id = %s", certificate)
    assert findings() == {
        (checks[0], "status_differs"),
        (checks[0], "standards_differ"),
        (checks[1], "grant_missing"),
        (checks[2], "certificate_differs"),
    }


@pytest.mark.parametrize("change", ["signed_name = 'Another'", "meaning = 'Seen'", "signature = ''"])
def test_a_signature_is_bound_to_its_name_and_meaning(lab, password, change):
    lab.patch("lab/", {"require_approval": True})
    check = lab.check(volts("10", "10.0001"), performed_by="Bench 2")["id"]
    assert findings() == set()
    sql("UPDATE decisions_check SET submitted_by_id = NULL")
    lab.post(f"checks/{check}/sign/", {"password": password})
    assert "Nothing differs. Examined: decisions 1, recomputed 1, signatures 1" in verify()[1]
    sql(f"UPDATE decisions_grant SET {change}")
    assert findings() == {(check, "signature_broken")}


def test_an_altered_file_is_named(db):
    store_file(name="sound.txt", content=b"1")
    altered = store_file(name="scan.pdf", content=b"2")
    sql("UPDATE core_storedfile SET content = %s WHERE id = %s", b"3", altered.pk)
    status, output = verify()
    assert (status, output.splitlines()[:-1]) == (
        1,
        [f"File {altered.pk}: scan.pdf does not match its hash."],
    )


@pytest.mark.parametrize(
    "statement",
    [
        "UPDATE decisions_issuedcertificate SET facts = %s WHERE certificate_id = %s",
        "UPDATE traceability_certificate SET remarks = %s WHERE id = %s",
    ],
)
def test_a_certificate_changed_before_its_first_download_is_found_and_not_printed(lab, checks, statement):
    issue = decision(checks[0]).issues.get()
    issue.facts["instrument"]["serial"] = "Another"
    sql(statement, json.dumps(issue.facts), issue.certificate_id)
    assert findings() == {(checks[0], "certificate_altered")}
    answer = lab.api.get(f"/api/v1/checks/{checks[0]}/certificate.pdf")
    assert (answer.status_code, answer.json()["error"]["code"]) == (409, "seal_broken")


def test_a_decision_is_recomputed_by_the_engine_that_made_it(lab, checks, monkeypatch):
    def stricter(points, rule):
        return [result._replace(verdict="fail") for result in decide_points(points, rule)]

    monkeypatch.setitem(ENGINES, "99", stricter)
    assert findings() == set()
    alter(checks[2], "engine_version", "99", reseal=True)
    assert (checks[2], "result_differs") in findings()
    monkeypatch.delitem(ENGINES, "99")
    assert (checks[2], "unknown_engine") in findings()


def test_an_older_seal_version_cannot_be_claimed(checks):
    alter(checks[2], "seal_version", 1)
    assert findings() == {(checks[2], "seal_broken")}
