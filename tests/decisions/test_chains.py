"""Chains up and down, withdrawals, outside certificates' links, and comparisons."""

import base64
import math

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from core.services.jobs import run_pending
from tests.support.labs import CALIBRATOR, METER, codes, volts

GOOD = volts("10", "10")
FIRST = "N-CAL-1-2025-06-01"


def chain(lab, tag="DMM-1", **query):
    return lab.get(f"instruments/{lab.instrument(tag)['id']}/chain/", **query)


def path(found):
    return [(link["depth"], link["instrument"]) for link in found["links"]]


def flagged(lab):
    run_pending()
    return sorted((flag["check"], flag["code"]) for flag in lab.get("flags/")["results"])


def certificate_id(lab, number=FIRST):
    return lab.get("certificates/", number=number)["results"][0]["id"]


def test_a_chain_stays_as_it_stood(lab):
    assert codes(chain(lab)["breaks"]) == ["no_certificate"]
    check = lab.check(GOOD)
    lab.certify("CAL-1", on="2025-10-01")
    found = chain(lab)
    assert (found["traceable"], path(found)) == (True, [(0, "DMM-1"), (1, "CAL-1")])
    own, above = found["links"]
    assert (own["uncertainty"], own["rests_on"]) == ("0.00011 V DCV", [above["certificate_id"]])
    assert (above["certificate"], above["reaches_si"]) == (FIRST, True)
    assert lab.get(f"checks/{check['id']}/chain/") == found
    assert not chain(lab, at="2025-08-31")["traceable"]
    assert chain(lab, "CAL-1", at="2025-09-30")["links"][0]["certificate"] == FIRST
    assert path(chain(lab, "CAL-1", direction="down")) == [(1, "DMM-1")]
    assert path(chain(lab, "CAL-1", direction="down", at="2025-10-02")) == []
    assert len(lab.get("certificates/", rests_on=certificate_id(lab))["results"]) == 1


def test_a_check_without_a_certificate_has_a_chain(lab):
    lapsed = lab.check(GOOD, on="2026-07-01")
    found = lab.get(f"checks/{lapsed['id']}/chain/")
    assert (codes(found["breaks"]), path(found)) == (["out_of_date"], [(0, "CAL-1")])


def test_queries_do_not_grow_with_breadth(lab):
    lab.check(GOOD)
    tags = [lab.add(f"CAL-{number}", CALIBRATOR)["tag"] for number in range(2, 6)]
    for tag in tags:
        lab.certify(tag)
    lab.add("DMM-2", METER)
    lab.check(GOOD, tag="DMM-2", standards=tags)
    with CaptureQueriesContext(connection) as narrow:
        chain(lab)
    with CaptureQueriesContext(connection) as wide:
        assert len(chain(lab, "DMM-2")["links"]) == 5
    assert len(wide) <= len(narrow)


def test_a_withdrawal_breaks_and_flags_all_below(lab):
    full, between = lab.check(GOOD), lab.check(GOOD, on="2025-09-10", intermediate=True)
    lab.certify("CAL-1", on="2025-10-01")
    lab.check(GOOD, on="2025-10-02", intermediate=True)
    withdraw = f"certificates/{certificate_id(lab)}/withdraw/"
    assert lab.post(withdraw, {"reason": "Forged"})["withdrawal_reason"] == "Forged"
    assert flagged(lab) == [(full["id"], "certificate_withdrawn"), (between["id"], "certificate_withdrawn")]
    [found] = chain(lab)["breaks"]
    assert (found["code"], found["instrument"]) == ("withdrawn", "CAL-1")
    assert codes(lab.get("fitness/", tag="DMM-1", at="2025-11-01")["results"][0]["reasons"]) == [
        "untraceable"
    ]
    assert lab.refused(withdraw, {"reason": "Again"}, 409)["code"] == "withdrawn"


def test_a_withdrawn_accreditation_flags_what_was_calibrated_from_then(lab):
    laboratory = lab.post("laboratories/", {"name": "Cal Ltd", "kind": "accredited"})
    checks = []
    for month in ("07", "09"):
        lab.certify("CAL-1", on=f"2025-{month}-01", laboratory="Cal Ltd")
        checks.append(lab.check(GOOD, on=f"2025-{month}-15")["id"])
    lab.patch(f"laboratories/{laboratory['id']}/", {"withdrawn_on": "2025-08-01"})
    assert flagged(lab) == [(checks[1], "accreditation_withdrawn")]
    assert (codes(chain(lab)["breaks"]), chain(lab, at="2025-08-15")["traceable"]) == (["not_anchored"], True)


def test_a_reissued_certificate_keeps_chains_whole_until_it_is_withdrawn(lab):
    check = lab.check(GOOD)
    new = lab.certify("CAL-1", number="N-A", replaces=FIRST)
    assert [one["number"] for one in lab.get("certificates/", withdrawn=True)["results"]] == [FIRST]
    assert (chain(lab)["traceable"], flagged(lab)) == (True, [(check["id"], "certificate_withdrawn")])
    lab.post(f"certificates/{new['id']}/withdraw/", {"reason": "Wrong after all"})
    assert not chain(lab)["traceable"]


def test_a_replacement_may_correct_the_date(lab):
    lab.certify("CAL-1", on="2025-05-01", replaces=FIRST)
    assert (lab.standing("CAL-1"), chain(lab, "CAL-1")["traceable"]) == (("in_service", "2026-05-01"), True)


@pytest.mark.parametrize("points", [[], [GOOD]])
@pytest.mark.parametrize(("uncertainty", "breaks"), [("20 µV", []), ("19 µV", ["uncertainty_shrinks"])])
def test_uncertainty_may_not_shrink_on_an_outside_link(lab, points, uncertainty, breaks):
    lab.certify("CAL-1", on="2025-07-01", number="UP", uncertainty="20 µV")
    lab.certify("DMM-1", on="2025-08-01", upstream=["UP"], uncertainty=uncertainty, points=points)
    assert codes(chain(lab)["breaks"]) == breaks


def test_bad_certificates_are_refused(lab):
    own = lab.check(GOOD)["certificate"]
    body = {
        "instrument": "CAL-1",
        "number": "X",
        "laboratory": "Example Institute",
        "calibrated_on": "2025-10-01",
    }
    for change, field in (
        ({"upstream": [own]}, "upstream"),
        ({"calibrated_on": "2999-01-01"}, "calibrated_on"),
        ({"number": FIRST}, "number"),
        ({"instrument": "DMM-1", "replaces": own}, "replaces"),
        ({"file": {"name": "a.pdf", "content": "not base 64!"}}, "file.content"),
    ):
        assert list(lab.refused("certificates/", body | change)["fields"]) == [field]


def test_the_original_file_comes_back(lab):
    file = {"name": "scan.pdf", "content": base64.b64encode(b"%PDF-\x00\xff").decode()}
    certificate = lab.certify("DMM-1", file=file)
    assert lab.api.get(f"/api/v1/files/{certificate['file']}/").content == b"%PDF-\x00\xff"


def weight(lab, tag, tolerance, reading, standard=None, on="2025-09-01"):
    """Its stability is √3 × 10 µg, so u = 10 µg. Its repeatability is 20 µg."""
    row = {"unit": "g", "from": "100", "to": "100", "tolerance": tolerance}
    model = {"name": tolerance, "kind": "material_measure", "diagram": [row]}
    lab.add(tag, model | {"stability": "0.0173205080757 mg", "repeatability": "0.02 mg"})
    point = {"nominal": "100", "readings": [reading]}
    if standard is None:
        return lab.certify(tag, points=[point], uncertainty="0.06 mg")
    return lab.check(point, tag=tag, standards=[standard], on=on)["id"]


def test_weights_calibrated_against_one_standard_are_correlated(lab):
    weight(lab, "REF", "0.5 mg", "100")
    first, second = weight(lab, "A", "1 mg", "100.0001", "REF"), weight(lab, "B", "1 mg", "100", "REF")
    [point] = lab.get("comparisons/", first=first, second=second)["points"]
    shared = 30**2 + 10**2  # µg²: the reference's certificate and stability. Only repeatability is left.
    assert point["correlation"] == pytest.approx(shared / (shared + 20**2))
    assert point["en"] == pytest.approx(100 / (2 * math.sqrt(2) * 20))
    assert (point["en_satisfactory"], point["compatible"], point["shared_standards"]) == (
        False,
        True,
        ["REF"],
    )

    below = [weight(lab, f"{tag}2", "2 mg", "100", tag, on="2025-10-01") for tag in "AB"]
    [point] = lab.get("comparisons/", first=below[0], second=below[1])["points"]
    assert float(point["covariance"]) == pytest.approx(shared * 1e-12, rel=1e-6, abs=0)
