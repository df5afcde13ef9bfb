from fractions import Fraction

import pytest
from lxml import etree

from formats.certificates import Condition, Item, Party, Standard
from formats.dcc import read_dcc, write_dcc
from metrology.errors import InputError
from metrology.units import unit_symbol
from metrology.units.spellings import PLAIN, PREFIXED, SELF_CONTAINED
from tests.support.certificate_samples import content, mixed_points, point, shared_file

NAMESPACES = {"dcc": "https://ptb.de/dcc", "si": "https://ptb.de/si"}
MARKUP = "</dcc:content> & <![CDATA[ Ωμέγα"
KEPT = "nominal reading error uncertainty lower upper acceptance_lower acceptance_upper verdict unit function"


def certificates():
    yield content()
    yield content(as_found=mixed_points(), as_left=(), verdict="fail", replaces="C-1", place="Hall 2")
    yield content(
        laboratory=Party(name=MARKUP + "\x00\ud800", country="Italy"),
        instrument=Item(tag=" 1 ", description=" "),
        standards=[Standard(tag="")],
        conditions=[Condition(name="", value=""), Condition(name="temperature", value="73", unit="F")],
        **dict.fromkeys(("customer", "signature", "due_on")),
        **dict.fromkeys(("performed_by", "seal", "method", "rule", "verdict"), ""),
    )


def test_certificates_validate_against_the_schema():
    schema = etree.XMLSchema(etree.parse(shared_file("schema/v3.3.0/dcc.xsd")))
    for certificate in certificates():
        assert schema.validate(etree.fromstring(write_dcc(certificate))), schema.error_log


def test_points_import_back_with_the_same_values():
    written = content(as_found=mixed_points())
    back = read_dcc(write_dcc(written))
    for ours, theirs in zip([*written.as_found, *written.as_left], back.as_found + back.points, strict=True):
        assert [getattr(theirs, name) for name in KEPT.split()] == [ours[name] for name in KEPT.split()]
        assert (float(theirs.k), theirs.range) == (ours["k"], ours.get("range"))
    assert [each.label for each in back.as_found[:3]] == ["rising", "rising", None]
    assert back.warnings == ()


def test_facts_import_back():
    written = content(replaces="C-1", customer=Party(name=MARKUP, address="Street 1\nTown"))
    back = read_dcc(write_dcc(written))
    for name in ("number", "calibrated_on", "issued_on", "due_on", "replaces", "verdict", "customer"):
        assert getattr(back, name) == getattr(written, name)
    assert back.conditions == tuple(written.conditions)
    assert (back.items[0].tag, back.items[0].serial) == ("DMM-1", "004512")
    assert [(each.tag, each.certificate, each.sha256) for each in back.standards] == [
        ("CAL-1", "N-1", "ab" * 32)
    ]


def test_as_found_points_alone_are_the_results():
    back = read_dcc(write_dcc(content(as_left=(), verdict="fail")))
    assert (back.points[2].error, back.as_found, back.verdict) == ("0.00061", (), "fail")


def test_a_unit_outside_the_si_follows_the_si_in_a_hybrid():
    boiling = point("212", "213.8", "210", "214", "0.9", unit="°F")
    root = etree.fromstring(write_dcc(content(as_found=(), as_left=[boiling], verdict="")))

    def texts(ref_type, tag):
        path = f"//dcc:quantity[@refType='basic_{ref_type}']/si:hybrid//si:{tag}XMLList/text()"
        return root.xpath(path, namespaces=NAMESPACES)

    assert texts("referenceValue", "unit") == [r"\kelvin", "|°F"]
    assert texts("referenceValue", "value") == ["373.15", "212"]
    assert texts("measurementError", "value") == ["1", "1.8"]
    assert texts("measurementError", "valueExpandedMU") == ["0.5", "0.9"]
    assert root.findtext(".//dcc:nonSIUnit", namespaces=NAMESPACES) == "|°F"


def test_every_unit_the_lab_can_use_imports_back():
    prefixed = [
        prefix + unit for unit, (_, prefixes, _) in PREFIXED.items() for prefix in ["", *prefixes.split()]
    ]
    compound = [
        "m/s²",
        "kg/m³",
        "mV/V",
        "µS/cm",
        "V DC",
        "mA AC",
        "bar gauge",
        "psia",
        "{drops}",
        "{a_b c}",
        "1/s",
    ]
    units = [*prefixed, *(atom.symbol for atom in PLAIN), *SELF_CONTAINED, *compound]
    sample = point("10", "10.1", "9", "11", "0.1")
    points = [sample | {"unit": unit_symbol(unit)} for unit in units]
    back = read_dcc(write_dcc(content(as_found=(), as_left=points))).points
    assert [(each.unit, Fraction(each.error)) for each in back] == [
        (each["unit"], Fraction("0.1")) for each in points
    ]


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"number": " "}, "number"),
        ({"as_found": (), "as_left": ()}, "as_left"),
        ({"verdict": "invalid"}, "verdict"),
        ({"as_left": (), "verdict": "pass"}, "verdict"),
        ({"as_left": [{"nominal": "x"}]}, "as_left.0.nominal"),
    ],
)
def test_an_unsound_certificate_is_refused(changes, field):
    with pytest.raises(InputError) as refusal:
        write_dcc(content(**changes))
    assert refusal.value.field == field
