"""What the certificates of wrenches, calipers, transmitters, sets and inspected gauges say."""

import pytest
from lxml import etree

from calibration.services.lab import save_lab_settings
from decisions.models.issued_certificates import IssuedCertificate
from decisions.services.seals.certificates import certificate_seal
from formats.dcc import embedded_dcc, read_dcc
from tests.support.certificate_samples import shared_file
from tests.support.labs import METER, METER_ROW, volts
from tests.support.pages import Visitor, open_page
from tests.support.pdfs import pages
from traceability.models import Certificate

NAMESPACES = {"dcc": "https://ptb.de/dcc", "si": "https://ptb.de/si"}
ACCREDITED = "Accredited, no. 1234"
CLICKS = {"nominal": "100", "readings": ["104.6", "102.6", "102.4", "102.3", "102.1"], "uncertainty": "0.5"}
BURRS = {"label": "Jaws free of burrs", "result": "fail", "note": "A burr on the fixed jaw"}
GOOD = volts("10", "10.00005")


def model(name, kind, function, unit, low, high, tolerance, **more):
    row = {"function": function, "unit": unit, "from": low, "to": high, "tolerance": tolerance}
    return {"name": name, "kind": kind, "interval": "12 months", "diagram": [row], **more}


def measure_set(name, function, unit, tolerance, members):
    rows = [
        {"member": member, "function": function, "unit": unit, "from": at, "to": at, "tolerance": tolerance}
        for member, at in members.items()
    ]
    return {"name": name, "kind": "material_measure", "interval": "12 months", "diagram": rows}


WRENCH = model("Wrench", "instrument", "Torque", "N·m", "20", "200", "4 %")
PINS = measure_set("Pins", "Length", "mm", "0.002 mm", {"A": "2", "B": "2", "C": "3", "D": "4"})


class Printed:
    """A check's certificate: the PDF's text, and its DCC, which must validate."""

    def __init__(self, lab, check):
        response = lab.api.get(f"/api/v1/checks/{check['id']}/certificate.pdf")
        assert response.status_code == 200, response.content
        self.pages, self.xml = pages(response.content), embedded_dcc(response.content)
        self.text, self.dcc, self.root = " ".join(self.pages), read_dcc(self.xml), etree.fromstring(self.xml)
        schema = etree.XMLSchema(etree.parse(shared_file("schema/v3.3.0/dcc.xsd")))
        assert schema.validate(self.root), schema.error_log
        assert f"Page 1 of {len(self.pages)}" in self.pages[0]

    def lacks(self, *phrases):
        return [phrase for phrase in phrases if phrase not in self.text]

    def under(self, ref_type, tag="si:valueXMLList"):
        return self.root.xpath(f"//*[@refType='{ref_type}']//{tag}/text()", namespaces=NAMESPACES)


def pin(member, nominal, reading):
    return {"member": member, "nominal": nominal, "readings": [reading], "uncertainty": "0.0003"}


def capability(lab, manager, low, high):
    save_lab_settings(accreditation=ACCREDITED, by=manager)
    lab.post("capabilities/", {"unit": "V", "lower": low, "upper": high, "uncertainty": "10 µV"})


def test_a_wrench_judged_on_each_click_shows_them_all_and_fails(lab):
    lab.add("W", WRENCH)
    scatter = {"label": "Scatter", "statistic": "standard_deviation", "upper": "1"}
    printed = Printed(lab, lab.check(CLICKS | {"judge": "each"}, tag="W", standards=[], criteria=[scatter]))
    # The clicks' mean is 102.8, and their squared deviations add to 4.18, so s = √1.045.
    assert not printed.lacks(
        "worst reading 100.00 104.60 +4.60",
        "102.80 Each reading 104.60 (outside) 102.60 102.40 102.30 102.10",
        "Scatter Standard deviation 1 1.022 N·m ≤ 1 N·m Fail",
    )
    assert printed.under("taratura_readings") == ["104.6 102.6 102.4 102.3 102.1"]
    assert printed.under("taratura_criterion", "dcc:conformity") == ["fail"]
    [point] = printed.dcc.points
    assert (printed.dcc.verdict, point.verdict, point.reading) == ("fail", "fail", "104.6")


def test_a_wrench_judged_on_its_mean_warns_of_the_click_outside(lab):
    lab.add("W", WRENCH)
    printed = Printed(lab, lab.check(CLICKS, tag="W", standards=[]))
    assert not printed.lacks("As found Pass", "1 of the 5 readings", "The mean 104.60 (outside)")
    assert b"1 of the 5 readings" in printed.xml


def test_a_caliper_shows_its_stacks_and_fails_by_its_inspection(lab):
    lab.add("BLOCKS", measure_set("Blocks", "Length", "mm", "0.0004 mm", {"": "40", "Thin": "1.3"}))
    measured = [("40", "40.0001"), ("1.3", "1.29995")]
    points = [{"nominal": at, "readings": [value], "uncertainty": "0.00005"} for at, value in measured]
    lab.certify("BLOCKS", points=points)
    caliper = model("Caliper", "instrument", "Outside", "mm", "0", "150", "0.03 mm", resolution="0.01 mm")
    caliper["diagram"].append(caliper["diagram"][0] | {"function": "Depth"})
    lab.add("C", caliper)
    points = [{"function": "Outside", "nominal": at, "readings": [at]} for at in ("0", "41.3")]
    printed = Printed(lab, lab.check(*points, tag="C", standards=["BLOCKS"], inspections=[BURRS]))
    assert not printed.lacks(
        "As found Fail 2 of 2 points, 0 of 1 inspection passed",
        "BLOCKS: 40 mm (40.0001 mm) + Thin (1.29995 mm)",
        "Jaws free of burrs A burr on the fixed jaw Fail",
        "Not calibrated Depth",
    )
    assert printed.under("taratura_stacks") == ["40.0001", "1.29995"]
    assert (printed.dcc.verdict, printed.under("taratura_inspection", "dcc:conformity")) == ("fail", ["fail"])


def test_a_transmitter_shows_its_output(lab):
    curve = {"function": "Pressure", "unit": "bar", "reading_unit": "mA", "kind": "table"}
    curves = [curve | {"points": [{"value": "0", "reading": "4"}, {"value": "10", "reading": "20"}]}]
    lab.add("PT", model("PT", "instrument", "Pressure", "bar", "0", "10", "0.25 % span", curves=curves))
    read = {"0": ["3.992"], "5": ["12.010", "12.014"], "10": ["20.016"]}
    points = [
        {"nominal": at, "readings": [f"{one} mA" for one in read[at]], "uncertainty": "0.002"} for at in read
    ]
    printed = Printed(lab, lab.check(*points, tag="PT", standards=[]))
    # Of a span of 16 mA, 0.012 mA is 0.075 % and 0.25 % is 0.04 mA.
    assert not printed.lacks("% of span", "12.0120 12.0000 +0.0120 +0.075 ±0.0400 12.010 12.014")
    assert printed.under("taratura_outputReading") == ["3.992 12.012 20.016"]
    assert printed.under("taratura_idealOutput") == ["4 12 20"]
    assert printed.under("taratura_errorOfSpan") == ["-0.05 0.075 0.1"]
    assert ([one.error for one in printed.dcc.points], printed.dcc.unmapped) == (
        ["-0.005", "0.0075", "0.01"],
        (),
    )


def test_a_pin_set_names_its_members_and_those_withdrawn_or_left_out(lab):
    pk = lab.add("PINS", PINS)["id"]
    lost = {"member": "C", "reason": "Lost", "since": "2025-08-01T00:00:00Z"}
    lab.post(f"instruments/{pk}/members/withdraw/", lost)
    check = lab.check(pin("A", "2", "2.0005"), pin("B", "2", "1.997"), tag="PINS", standards=[])
    printed = Printed(lab, check)
    assert not printed.lacks("Withdrawn C: Lost", "Not calibrated Length, member D", "2 B 2.00000 1.99700")
    assert printed.under("taratura_member", "dcc:content") == ["A", "B"]


def test_a_value_that_has_left_its_marked_tolerance_is_printed(lab):
    lab.add(
        "R", measure_set("Resistor", "Resistance", "Ω", "0.01 Ω", {"": "100"}) | {"limits_on": "assigned"}
    )
    point = {"nominal": "100", "readings": ["100.012"], "uncertainty": "0.001"}
    printed = Printed(lab, lab.check(point, tag="R", standards=[]))
    assert not printed.lacks("+0.012 Ω from its marked value")


def test_inspections_alone_have_no_uncertainty_rule_or_risk(lab):
    inspections = [{"label": "Go enters", "result": "pass"}, {"label": "Seal", "result": "not_applicable"}]
    printed = Printed(lab, lab.check(standards=[], inspections=inspections))
    assert not printed.lacks("Pass 1 of 1 inspection passed", "Go enters Pass", "Seal Not applicable")
    assert len(printed.lacks("TUR", "PFA", "Uncertainty", "Decision rule")) == 4
    assert (len(printed.pages), printed.dcc.verdict, printed.dcc.points) == (1, "pass", ())


def test_an_overload_is_printed_and_fails(lab):
    printed = Printed(lab, lab.check(volts("1", "1"), volts("10", "OL")))
    assert not printed.lacks("As found Fail 1 of 2 points", "10.00000 OL –")
    assert (printed.dcc.verdict, printed.under("basic_conformity", "dcc:conformityXMLList")) == (
        "fail",
        ["pass", "fail"],
    )


def test_values_only_states_no_conformity(lab):
    criteria = [{"label": "Spread", "statistic": "range", "upper": "1"}]
    printed = Printed(
        lab, lab.check(volts("10", "10.00005", "10.00045"), rule="values-only", criteria=criteria)
    )
    assert not printed.lacks(
        "Not judged No statement of conformity", "10.00005 10.00045", "Spread Range 1 0.0004 V"
    )
    assert [
        word for word in ("pass", "fail", "tolerance", "pfa", "outside") if word in printed.text.lower()
    ] == []
    assert b"<dcc:conformity" not in printed.xml and b"Limit" not in printed.xml
    assert (printed.dcc.verdict, printed.dcc.points[0].verdict) == (None, None)


def test_deviations_from_the_procedure_are_printed(lab):
    steps = [{"function": "DCV", "nominal": at} for at in ("1", "10")]
    lab.post("procedures/", {"name": "P-1", "model": METER["name"], "points": steps})
    printed = Printed(lab, lab.check(GOOD, procedure="P-1"))
    assert not printed.lacks("passed, with deviations", "Deviations These steps of P-1", "were left out: 1.")
    assert b"were left out: 1." in printed.xml and "Not calibrated" not in printed.text


def test_functions_and_ranges_that_were_left_out_are_named(lab):
    hundred = METER_ROW | {"from": "-120", "to": "120", "range": "100"}
    rows = [METER_ROW, hundred, hundred | {"within": "24 months"}, METER_ROW | {"function": "ACV"}]
    lab.add("M", METER | {"name": "Two ranges", "diagram": rows})
    assert not Printed(lab, lab.check(GOOD, tag="M")).lacks("Not calibrated DCV, range 100 V; ACV")


def test_results_outside_the_scope_are_marked(lab, manager):
    capability(lab, manager, "0", "5")
    printed = Printed(lab, lab.check(volts("1", "1"), GOOD))
    assert not printed.lacks(ACCREDITED, "marked † are outside the accreditation", "†2 10")
    assert "†1" not in printed.text
    assert printed.under("basic_isInCMC", "dcc:validXMLList") == ["true false"]


@pytest.mark.parametrize("results", [{"points": [GOOD]}, {"inspections": [BURRS]}])
def test_with_nothing_inside_the_scope_no_accreditation_is_claimed(lab, manager, results):
    capability(lab, manager, "0", "5")
    printed = Printed(lab, lab.check(**results))
    assert printed.lacks(ACCREDITED, "no accreditation is claimed") == [ACCREDITED]
    assert ACCREDITED.encode() not in printed.xml


def test_without_capabilities_nothing_is_marked(lab, manager):
    save_lab_settings(accreditation=ACCREDITED, by=manager)
    assert Printed(lab, lab.check(GOOD)).lacks(ACCREDITED, "†", "Not calibrated") == ["†", "Not calibrated"]


def test_facts_of_the_first_version_still_print_and_amend(lab):
    check = lab.check(GOOD)
    issue = IssuedCertificate.objects.get()
    for name in ("left_out", "withdrawn_members", "has_capabilities"):
        del issue.facts[name]
    issue.facts_version = 1
    first = {"facts": issue.facts, "facts_version": 1, "seal": certificate_seal(issue)}
    IssuedCertificate._base_manager.filter(pk=issue.pk).update(**first)
    assert Printed(lab, check).dcc.number == check["certificate"]
    lab.post(f"certificates/{issue.certificate_id}/amend/", {"reason": "A wrong serial number."})
    assert Printed(lab, check).dcc.replaces == check["certificate"]


def test_an_outside_certificates_page_shows_members_and_why_values_were_not_assigned(lab, manager):
    pk = lab.add("PINS", PINS)["id"]
    lab.certify("PINS", points=[pin("A", "2", "2.0005"), pin("B", "2", "2") | {"uncertainty": "0.004"}])
    lab.post(f"instruments/{pk}/members/withdraw/", {"member": "B", "reason": "Lost"})
    certificate = Certificate.objects.get(instrument=pk)
    page = open_page(Visitor(manager).client, f"traceability/certificate/{certificate.pk}/change/")
    for words in (
        "Values not assigned",
        "were not assigned",
        "Member",
        "2 mm Length A 2.0005",
    ):
        assert words in page.text
    rows = page.content.xpath(".//tr[contains(., 'Withdrawn')]/td[2]")
    assert [row.text_content().split()[0] for row in rows] == ["B"]
