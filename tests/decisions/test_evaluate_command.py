"""`evaluate` and `calculate`. No test here may touch the database: neither command needs one."""

import json
from io import StringIO

import pytest
from django.core.management import CommandError, call_command

HEADINGS = "nominal,reading,unit,tolerance,uncertainty,k\n"
# The first and fourth points of PTB's good-practice example certificate for a hygrometer.
HYGROMETER = HEADINGS + "20.1,19.7,%RH,2.2,0.6,2\n90.1,91.2,%RH,2.2,1.1,2\n"


@pytest.fixture
def run(tmp_path):
    def run(*words, text, flags=()):
        path = tmp_path / "input"
        path.write_text(text, encoding="utf-8")
        run.output = StringIO()
        call_command(*words, str(path), *flags, stdout=run.output)
        return run.output.getvalue()

    return run


@pytest.fixture
def evaluate(run):
    return lambda text, *flags: json.loads(run("evaluate", text=text, flags=["--json", *flags]))


def test_ptb_hygrometer_under_the_default_rule(evaluate):
    answer = evaluate(HYGROMETER)
    first = answer["points"][0]
    assert (answer["verdict"], answer["rule"]["name"], answer["counts"]) == ("pass", "z540.3", {"pass": 2})
    assert (first["row"], first["error"], first["unit"], first["prior_source"]) == (
        2,
        "-0.4",
        "%RH",
        "assumed",
    )
    assert (first["pfa"], first["pfr"]) == pytest.approx((0.00744400261, 0.0218304459))


def test_nist_line_width_builds_its_uncertainty_from_the_sheet(evaluate):
    text = (
        "nominal,reading 1,reading 2,reading 3,reading 4,unit,tolerance,resolution,reference uncertainty,k\n"
        "1.99,2.21,2.19,2.22,2.20,µm,0.2,0.01,0.02,2\n"
    )
    [point] = evaluate(text)["points"]
    assert (point["tur"], point["conformance_probability"]) == pytest.approx((7.896625355, 0.118108824))
    assert point["tur_standard"] == pytest.approx(0.2 / 3**0.5 / 0.01)
    assert [line["name"] for line in point["budget"]] == ["Standard", "Repeatability", "Resolution"]


def test_the_rule_and_the_prior_can_be_chosen(evaluate, tmp_path):
    assert evaluate(HYGROMETER, "--rule", "ilac-g8")["points"][1]["acceptance_upper"] == "91.2"
    assert evaluate(HYGROMETER, "--itp", "0.8")["points"][0]["itp"] == pytest.approx(0.8)
    rule = tmp_path / "rule.json"
    rule.write_text('{"steps": [{"from_tur": 3, "method": "fraction", "fraction": 0.5}]}')
    first, second = evaluate(HYGROMETER, "--rule-file", str(rule))["points"]
    assert (first["acceptance_upper"], second["refused"]) == ("21.2", True)


def test_the_table_shows_how_the_tolerance_was_understood_and_what_was_assumed(run):
    text = HEADINGS + "10,10.013,V,0.1% + 2mV,0.0030001,2\n0,0.001,V,≤ 5 mV,0.001,2\n"
    lines = run("evaluate", text=text, flags=["--rule", "simple"]).splitlines()
    assert lines[3].split()[:9] == ["2", "10", "10.013", "V", "+0.013", "±0.012", "±0.012", "0.0031", "3.99"]
    assert "≤ +0.005" in lines[4]
    assert any("“0.1% + 2mV” was understood as" in line and "of reading" in line for line in lines)
    assert "Row 2: An in-tolerance probability of 95 % was assumed." in lines
    assert "Row 2: The TUR is below the rule's least of 4." in lines
    assert lines[-1] == "Verdict: FAIL (1 pass, 1 fail)"


def test_each_phase_gets_its_own_verdict(evaluate):
    answer = evaluate("nominal,as found,as left,unit,tolerance,uncertainty\n10,10.5,10.0,V,0.1,0.01\n")
    assert (answer["verdict"], answer["phases"]) == ("fail", {"as_found": "fail", "as_left": "pass"})


WRENCH = "nominal,reading,unit,tolerance,uncertainty,judge\n100,104.6;102.6;102.4;102.3;102.1,N·m,4 %,0.3,"


def test_a_single_reading_outside_warns_under_the_mean_and_fails_under_each(run, evaluate):
    [point] = evaluate(WRENCH)["points"]
    assert (point["verdict"], point["reading"]) == ("pass", "102.8")
    assert [one["code"] for one in point["warnings"]] == ["reading_outside_tolerance"]
    assert "1 of the 5 readings, such as 104.6" in run("evaluate", text=WRENCH)
    for answer in (evaluate(WRENCH + "each"), evaluate(WRENCH, "--judge", "each")):
        [point] = answer["points"]
        assert (point["verdict"], point["reading"], point["warnings"]) == ("fail", "104.6", [])
    assert evaluate(WRENCH + "mean", "--judge", "each")["verdict"] == "pass"


@pytest.mark.parametrize("rule", ["z540.3", "values-only"])
def test_an_overload_fails_its_point(run, evaluate, rule):
    text = HEADINGS + "10,OL,V,0.1,0.01,2\n"
    [point] = evaluate(text, "--rule", rule)["points"]
    assert (point["reading"], point["error"], point["verdict"]) == ("OL", None, "fail")
    assert run("evaluate", text=text, flags=["--rule", rule]).endswith("Verdict: FAIL (1 fail)\n")


def test_values_only_needs_no_tolerance_and_states_no_conformity(run, evaluate):
    text = HEADINGS + "10,10.2,V,,0.01,2\n10,10.2,V,0.1,0.01,2\n"
    answer = evaluate(text, "--rule", "values-only")
    assert (answer["verdict"], answer["points"][0]["error"]) == ("not_judged", "0.2")
    lines = run("evaluate", text=text, flags=["--rule", "values-only"]).splitlines()
    assert lines[3].split() == ["2", "10", "10.2", "V", "+0.2", "0.010", "not", "judged"]
    assert "Row 3: The reading is outside the tolerance." in lines and "PFA" not in "".join(lines)


def test_an_inspection_counts_in_the_verdict_and_is_never_passed_unmade(run, evaluate):
    inspections = "Inspection,Result\nDisplay legible,"
    assert evaluate(f"{HYGROMETER}{inspections}fail")["verdict"] == "fail"
    assert run("evaluate", text=f"{inspections}pass").endswith("Verdict: PASS (1 pass)\n")
    with pytest.raises(CommandError, match="Row 5: Give the inspection's result"):
        evaluate(HYGROMETER + inspections)


def test_a_column_can_be_mapped(evaluate):
    text = "nominal,Blorp,unit,tolerance,uncertainty\n10,10.05,V,0.1,0.01\n"
    assert evaluate(text, "--column", "Blorp=reading")["points"][0]["error"] == "0.05"


def test_a_sheet_without_the_standards_uncertainty_says_so(evaluate):
    [point] = evaluate("nominal,reading,unit,tolerance,resolution\n10,10.05,V,0.1,0.01\n")["points"]
    assert "no uncertainty for the standard" in point["notes"][0]


@pytest.mark.parametrize("flags", [[], ["--json"]])
@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("20,2O.002,V,0.02,0.002,2", "Row 4, column “reading”"),
        ("20,20,V,2 mA,0.002,2", "Row 4, tolerance"),
        ("20,20,V,,0.002,2", "Row 4, tolerance"),
        ("20,20,V,0.02,,", "Row 4, uncertainty"),
        ("20,20,V,0.02,0.002,0", "Row 4, k"),
    ],
)
def test_one_bad_row_refuses_the_sheet_and_prints_no_verdict(run, row, message, flags):
    with pytest.raises(CommandError, match=message) as refusal:
        run("evaluate", text=f"{HYGROMETER}{row}\n", flags=flags)
    assert (refusal.value.returncode, run.output.getvalue()) == (2, "")


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--rule", "lenient"], "Unknown rule"),
        (["--itp", "95"], "between 0 and 1"),
        (["--column", "x"], "HEADING=FIELD"),
    ],
)
def test_a_bad_option_is_refused(run, flags, message):
    with pytest.raises(CommandError, match=message):
        run("evaluate", text=HYGROMETER, flags=flags)


def test_calculate_keeps_digits_that_a_float_would_lose(run):
    text = '{"upper": 5.2, "u": 0.01, "reading": 5.2000000000000000001}'
    assert json.loads(run("calculate", "risk", text=text))["verdict"] == "fail"


def test_calculate_answers_a_list_and_exits_with_1_if_it_refused_a_request(run):
    with pytest.raises(SystemExit) as exit_:
        run("calculate", "risk", text='[{"upper": 1, "u": NaN}, {"upper": 1, "u": 0.1, "reading": 0}]')
    refused, answered = json.loads(run.output.getvalue())
    assert (exit_.value.code, refused["error"]["code"], answered["verdict"]) == (1, "invalid_number", "pass")


@pytest.mark.parametrize(
    "text", ["", "{", '{"u": 1, "u": 2}', "[" * 100_000, "1e99999999999999999999"], ids=len
)
def test_calculate_refuses_what_is_not_json(run, text):
    with pytest.raises(CommandError, match="cannot be read as JSON"):
        run("calculate", "risk", text=text)
