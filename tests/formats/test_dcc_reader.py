"""Expected values are read from the files by eye, or worked by hand."""

import json
import random
import re
import zlib

import pytest

from formats.dcc import read_dcc, write_dcc
from formats.dcc.units import from_dsi
from metrology.errors import InputError
from tests.support.certificate_samples import content, mixed_points, shared_file


def example(name, **options):
    return read_dcc(shared_file(f"examples/{name}.xml").read_bytes(), **options)


def dcc(results, *, conditions="", version="3.2.1", laboratory="Lab"):
    return f"""<?xml version="1.0" encoding="utf-8"?>
    <digitalCalibrationCertificate xmlns="https://ptb.de/dcc" xmlns:s="https://ptb.de/si"
      schemaVersion="{version}"><administrativeData><coreData><uniqueIdentifier> N-1 </uniqueIdentifier>
    <endPerformanceDate>2026-03-04+01:00</endPerformanceDate></coreData>
    <calibrationLaboratory><contact><name><content>{laboratory}</content></name></contact>
    </calibrationLaboratory></administrativeData><measurementResults><measurementResult>
    <influenceConditions>{conditions}</influenceConditions><results>{results}</results>
    </measurementResult></measurementResults></digitalCalibrationCertificate>"""


def result(*parts, name="Result"):
    return f"<result><name><content>{name}</content></name><data>{''.join(parts)}</data></result>"


def quantity(ref_type, body):
    return f'<quantity refType="x_other basic_{ref_type}">{body}</quantity>'


def real(value, unit=r"\volt", more=""):
    return f"<s:real><s:value>{value}</s:value><s:unit>{unit}</s:unit>{more}</s:real>"


def listed(values, unit=r"\volt", more=""):
    inner = f"<s:valueXMLList>{values}</s:valueXMLList><s:unitXMLList>{unit}</s:unitXMLList>{more}"
    return f"<s:realListXMLList>{inner}</s:realListXMLList>"


def tags(outer, **inner):
    return f"<s:{outer}>{''.join(f'<s:{tag}>{text}</s:{tag}>' for tag, text in inner.items())}</s:{outer}>"


def pair(nominal="1", reading="1.1"):
    return quantity("referenceValue", listed(nominal)) + quantity("measuredValue", listed(reading))


def read(*parts, **options):
    return read_dcc(dcc(result(*parts)).encode(), **options)


def test_ptb_thermometer_keeps_acceptance_limits_apart_from_tolerances():
    certificate = example("dcc_gp_temperature_typical_v12")
    first = certificate.points[0]
    assert (first.nominal, first.reading, first.error, first.unit) == ("33.098", "33.17", "0.072", "°C")
    assert (first.acceptance_lower, first.acceptance_upper) == ("32.868", "33.328")
    assert first.to_request().keys() == {"nominal", "readings", "unit", "uncertainty", "k", "level", "label"}
    mapping = json.loads(json.dumps(certificate.to_mapping()))
    assert (mapping["calibrated_on"], mapping["due_on"]) == ("1957-08-13", "1959-10-22")
    assert mapping["laboratory"]["name"] == "Kalibrierfirma GmbH"
    assert mapping["items"][0]["serial"] == "string-manufacturer-item"
    assert (mapping["as_found"], mapping["warnings"]) == ([], [])


def test_ptb_adjustment_has_as_found_results_inside_a_condition():
    certificate = example("dcc_gp_temperature_typical_adjustment_v12")
    assert [point.error for point in certificate.as_found] == ["0.105", "0.323", "-0.199", "-0.271", "0.199"]
    assert [point.error for point in certificate.points] == ["0.072", "0.089", "0.107", "-0.009", "-0.084"]


def test_ptb_hygrometer_has_its_uncertainty_on_one_unit_of_a_hybrid():
    certificate = example("dcc_gp_humidity_v1.0")
    point = certificate.points[3]
    assert (point.unit, point.error, point.uncertainty) == ("%RH", "1.1", "1.1")
    assert (point.lower, point.acceptance_lower, point.upper) == ("87.9", "88.1", "92.3")
    assert [standard.certificate[-1] for standard in certificate.standards] == ["x", "y"]
    spans = [(each.name, each.value, each.maximum, each.unit) for each in certificate.conditions[:2]]
    assert spans == [("temperature", "22", "24", "°C"), ("humidity", "35", "55", "%RH")]


def test_ptb_weight_has_its_nominal_in_metadata_and_a_malformed_unit():
    [point] = example("singleweight_3.0.0").points
    assert (point.error, point.uncertainty, point.unit) == ("-0.000002809", "0.00000003", "kg")


def test_ptb_sphere_says_what_to_map_and_takes_the_mapping():
    certificate = example("siliziumkugel_3.1.0")
    assert [each.value for each in certificate.conditions] == ["20.775", "46.8", "1007.38"]
    unmapped = certificate.unmapped
    assert [(each.key, each.name) for each in unmapped[:2]] == [("#1", "nominal value"), ("#2", "mass")]
    for mapping in ({"#1": "nominal", "#2": "reading"}, {"Nominal value": "nominal", "Masse": "reading"}):
        [point] = example("siliziumkugel_3.1.0", mapping=mapping).points
        assert (point.error, point.uncertainty) == ("0.00007841", "0.00000005")


def test_ptb_resistance_thermometer_gives_no_error_between_kelvin_and_ohm():
    certificate = example("dcc_gp_temperatur_resistance_v12")
    assert certificate.points == ()
    assert "units differ in kind" in certificate.warnings[0]
    assert (certificate.unmapped[1].unit, certificate.unmapped[1].values[0]) == ("Ω", "100.0220")


@pytest.mark.parametrize(
    ("uncertainty", "expected"),
    [
        (tags("expandedUnc", uncertainty=4, coverageFactor=2), ("0.004", "2")),
        (tags("expandedMU", valueExpandedMU=6, coverageFactor=3), ("0.006", "3")),
        (tags("standardMU", valueStandardMU=2), ("0.002", "1")),
        (tags("coverageInterval", standardUnc=2, intervalMin=5, intervalMax=15), ("0.005", "2.5")),
        ("", (None, None)),
    ],
)
def test_each_form_of_uncertainty_converts_with_its_error(uncertainty, expected):
    error = quantity("measurementError", real(10, r"\milli\volt", uncertainty))
    [point] = read(quantity("referenceValue", real(5)), error).points
    assert (point.reading, point.uncertainty, point.k) == ("5.01", *expected)


def test_the_coverage_probability_tells_a_student_factor_from_a_normal_one():
    stated = tags("expandedUnc", uncertainty="0.2", coverageFactor="2.57", coverageProbability="0.95")
    [point] = read(
        quantity("referenceValue", real(5)), quantity("measuredValue", real(5, more=stated))
    ).points
    assert (point.to_request()["k"], point.to_request()["level"]) == ("2.57", "0.95")


def test_schema_2_lists_share_a_unit_and_an_uncertainty():
    shared = f"<s:listUnivariateUnc>{tags('expandedUnc', uncertainty='0.2')}</s:listUnivariateUnc>"
    values = tags("real", value="20.1") + tags("real", value="19.8")
    readings = (
        rf"<s:list><s:realList><s:listUnit>\degreeCelsius</s:listUnit>{shared}{values}</s:realList></s:list>"
    )
    body = result(quantity("referenceValue", real("293.15", r"\kelvin")), quantity("measuredValue", readings))
    points = read_dcc(dcc(body, version="2.4.0").encode()).points
    assert [(point.error, point.uncertainty) for point in points] == [("0.1", "0.2"), ("-0.2", "0.2")]


def test_a_limit_on_the_measured_value_is_not_added_to_the_nominal():
    limit = quantity("toleranceLimitUpper", real("5.2"))
    metadata = f"<measurementMetaData><metaData><data>{limit}</data></metaData></measurementMetaData>"
    [point] = read(
        quantity("nominalValue", real(5)), quantity("measuredValue", real("5.1") + metadata)
    ).points
    assert (point.lower, point.upper) == (None, "5.2")


def test_rows_may_repeat_or_stand_in_separate_results():
    assert [point.error for point in read(pair("1", "1.1"), pair("2", "2.2")).points] == ["0.1", "0.2"]
    apart = result(quantity("referenceValue", real(1))) + result(quantity("correction", real("0.3")))
    assert read_dcc(dcc(apart).encode()).points[0].reading == "0.7"


def test_two_rival_readings_are_left_to_the_user():
    parts = (pair(), quantity("measuredValue", real("1.2")))
    assert (read(*parts).points, len(read(*parts).unmapped)) == ((), 3)
    assert read(*parts, mapping={"#3": "reading"}).points[0].error == "0.2"


def test_results_named_or_marked_as_found_are_not_final():
    named = result(pair("1", "1.5"), name="As found") + result(pair(), name="As left")
    certificate = read_dcc(dcc(named).encode())
    assert (certificate.as_found[0].error, [point.error for point in certificate.points]) == ("0.5", ["0.1"])
    status = "<influenceCondition><status>beforeRepair</status></influenceCondition>"
    assert "as found" in read_dcc(dcc(result(pair()), conditions=status).encode()).warnings[-1]


def test_doubtful_values_are_reported():
    certificate = read(pair("1 2 3", "1.1 NaN 3.1"), quantity("measurementError", listed("0.1 NaN -0.1")))
    assert len(certificate.points) == 2
    assert any("value 2: a value is missing" in warning for warning in certificate.warnings)
    assert any("value 3: the stated error is not" in warning for warning in certificate.warnings)


def test_farad_is_never_fahrenheit():
    parts = quantity("referenceValue", real(300, r"\kelvin")), quantity("measuredValue", real(1, r"\farad"))
    assert read(*parts).points == ()


@pytest.mark.parametrize(
    ("expression", "symbol"),
    [
        (r"\kilogram\metre\tothe{2}\ampere\tothe{-2}\second\tothe{-3}", "Ω"),
        (r"\kilogram\metre\tothe{-1}\second\tothe{-2}", "Pa"),
        (r"\kilogram\metre\tothe{-3}\kilogram\tothe{-1}\metre\tothe{3}", "1"),
        (r"\metre\per\second\tothe{2}", "m/s²"),
        (r"\kilo\gram", "kg"),
        (r"\milli\bar", "mbar"),
        ("|psi", "psi"),
        (r"\furlong", r"\furlong"),
    ],
)
def test_units(expression, symbol):
    assert from_dsi(expression) == symbol


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_a_file_saved_again_reads_the_same(encoding):
    text = "\r\n" + dcc(result(pair()), laboratory="Müller")
    assert read_dcc(text.encode(encoding)).laboratory.name == "Müller"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        ("tag,serial", "not well-formed"),
        ("<html/>", "no Digital Calibration Certificate"),
        ('<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>', "DOCTYPE"),
        ("<a>" * 101 + "</a>" * 101, "nested"),
        ("<a>" + "<b/>" * 1_000_000 + "</a>", "tags"),
        (dcc("", version="4.0.0"), "version 4.0.0"),
        (dcc("").replace("2026-03-04", "2026-02-30"), "no date"),
        (dcc("").replace("N-1", ""), "no number"),
        (dcc(result(pair("1 2 3", "1 2"))), "2 values, but its table has 3"),
        (dcc(result(pair("1", "1,5"))), "Line 7.*decimal point"),
        (dcc(result(pair("1", "1e999"))), "in size"),
        (dcc(result(pair("1", "1 " * 20_001))), "20,000 values"),
        ("%PDF-1.7", "embeds no"),
    ],
    ids=lambda value: value[:20],
)
def test_refusals_name_their_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        read_dcc(text.encode())


def test_a_stray_byte_does_not_turn_utf_8_into_a_code_page():
    data = dcc(result(pair()), laboratory="Müller ?!").encode().replace(b"?!", b"\xe9")
    with pytest.raises(InputError, match="Line 5 has a byte that is not UTF-8"):
        read_dcc(data)


def test_an_attachment_is_not_unpacked_past_the_limit():
    pdf = b"%PDF-1.7 <</Type/EmbeddedFile>>stream\n" + zlib.compress(bytes(50_000_001), 1)
    with pytest.raises(InputError, match="unpacks to over 50 MB"):
        read_dcc(pdf)


@pytest.mark.parametrize(("mapping", "cause"), [({"#1": "mass"}, "Choose from"), ({"x": "error"}, "It has")])
def test_a_wrong_mapping_is_refused(mapping, cause):
    with pytest.raises(InputError, match=cause):
        read(pair(), mapping=mapping)


ODD_TEXTS = ["", "NaN", "INF", "-1", "0", "1e150", "1e-150", "1 2", "٣", "é", r"\kelvin", r"\one", "|", "°C"]
ODD_TEXTS += [r"\tothe{2}", r"\kilo", r"\metre\tothe{99}\tothe{99}\tothe{99}", r"\per", "<a:b/>", "&x;"]


def mutated(text, generator):
    for _ in range(generator.randint(1, 4)):
        pattern, replacements = generator.choice(
            [
                (r"(?<=>)[^<\s][^<]*", ODD_TEXTS),
                (r"(?<=XMLList>)[^<\s][^<]*", ODD_TEXTS),
                (r'(?<=refType=")[^"]*', ["", "basic_measuredValue", "basic_correction", "basic_adjustment"]),
                (r"(?s)<([\w:]+)[ >].*?</\1>", [""]),
            ]
        )
        found = re.compile(pattern).search(text, generator.randrange(len(text)))
        if found:
            text = (
                text[: found.start()] + generator.choice([*replacements, found[0] * 2]) + text[found.end() :]
            )
    data = bytearray(text.encode())
    if generator.random() < 0.1:
        data[generator.randrange(len(data))] = generator.randrange(256)
    return bytes(data)


@pytest.mark.parametrize("source", ["own", "dcc_gp_humidity_v1.0", "singleweight_3.0.0"])
def test_damaged_files_are_read_or_cleanly_refused(source):
    if source == "own":
        text = write_dcc(content(as_found=mixed_points()[3:8])).decode()
    else:
        text = shared_file(f"examples/{source}.xml").read_text(encoding="utf-8")
    generator = random.Random(source)
    outcomes = set()
    for _ in range(200):
        try:
            json.dumps(read_dcc(mutated(text, generator)).to_mapping(), allow_nan=False)
            outcomes.add("read")
        except InputError:
            outcomes.add("refused")
    assert outcomes == {"read", "refused"}
