import re
from datetime import date
from pathlib import Path

import pytest
import segno
import typst

from formats.certificate_results import Details, Phase, ResultPoint
from formats.certificates import Party
from formats.dcc import embedded_dcc, read_dcc, write_dcc
from formats.pdf import Label, Section, Table, render_certificate, render_labels, render_report
from formats.pdf.detail_tables import phase_tables
from formats.pdf.error_plot import error_plot
from formats.pdf.result_tables import result_table
from metrology.criteria import CriterionResult
from metrology.errors import InputError
from tests.support.certificate_samples import content, many_points, mixed_points, point
from tests.support.pdfs import pages, poppler


def row(mapping, rounding="up"):
    table = result_table([(1, ResultPoint.from_mapping(mapping))], rounding=rounding)
    return dict(zip((column["name"] for column in table["columns"]), table["rows"][0], strict=True))


def test_the_certificate_says_what_an_assessor_looks_for():
    first, second = pages(render_certificate(content(replaces="C-1", replacement_reason="Wrong serial.")))
    for words in (
        "replaces certificate C-1. Reason: Wrong serial.",
        "As found Fail",
        "As left Pass",
        "Serial number 004512",
        "22.8 °C to 23.4 °C",
        "Due 2027-09-01",
        "CAL-1 Fluke 5520A, serial 1E5 N-1 Example Institute 2026-06-01 2027-06-01",
        "probability of 95 % was assumed",
        "Example Manager",
        "C-2026-0042 Page 1 of 2",
    ):
        assert words in first
    assert "10.00000 10.00061 +0.00061 0.00011 2.00 ±0.00040" in second
    assert "End of certificate" in second


def test_no_due_date_or_traceability_is_claimed_unless_given():
    first = pages(render_certificate(content(due_on=None, standards=(), traceability="")))[0]
    assert "Due" not in first
    assert "no metrological traceability is claimed" in first


def test_it_is_a_repeatable_pdf_a_3_that_embeds_its_dcc():
    certificate = content()
    pdf = render_certificate(certificate)
    assert re.search(rb"pdfaid:part>3<", pdf)
    assert embedded_dcc(pdf) == write_dcc(certificate)
    assert read_dcc(pdf).as_found[2].error == "0.00061"
    assert pdf == render_certificate(certificate)


def test_300_points_all_appear_and_every_page_says_what_it_holds():
    printed = pages(render_certificate(content(as_found=(), as_left=many_points(300), verdict="fail")))
    for number, page in enumerate(printed, start=1):
        assert f"C-2026-0042 Page {number} of {len(printed)}" in page
        assert ("Results as left · DCV" in page) == (number > 1)
    assert re.findall(r" (\d+) \1\.0000 ", " ".join(printed)) == [str(number) for number in range(1, 301)]


@pytest.mark.parametrize(("count", "lines"), [(1, 0), (9, 0), (30, 0), (1, 20), (1, 70)])
def test_pages_are_counted_wherever_the_first_part_ends(count, lines):
    short = {"standards": (), "conditions": (), "customer": None, "adjustment": "", "signature": None}
    results = {"as_found": (), "as_left": many_points(count), "verdict": "fail"}
    printed = pages(render_certificate(content(**short, **results, remarks="A remark.\n" * lines)))
    assert [re.findall(r"Page \d+ of \d+", page) for page in printed] == [
        [f"Page {number} of {len(printed)}"] for number in range(1, len(printed) + 1)
    ]
    assert "Results as left" not in printed[0]


def test_a_layout_that_never_settles_is_refused(tmp_path, monkeypatch):
    restless = '#let n = state("n", 1)\n#context n.update(n.final() + 1)\n#context n.get()'
    (tmp_path / "report.typ").write_text(restless, encoding="utf-8")
    monkeypatch.setattr("formats.pdf.typesetting._TEMPLATES", tmp_path)
    with pytest.raises(InputError, match="converge"):
        render_report("Recall", {})


def test_the_plot_tells_points_at_one_nominal_apart():
    two = point("2", "2", "1", "3", "0.1")
    weights = [two | {"member": "2 g"}, two | {"member": "2 g*"}, two, point("5", "5", "4", "6", "0.1")]
    plot = error_plot([(number, ResultPoint.from_mapping(each)) for number, each in enumerate(weights, 1)])
    assert [label for _, label in plot["x_ticks"]] == ["2\n2 g", "2\n2 g*", "2\nno. 3", "5"]


@pytest.mark.parametrize(
    ("value", "printed"), [("3.000004123", "3.000004"), ("2.71828", "2.718"), ("3", "3")]
)
def test_a_criterion_is_never_rounded_onto_its_limit(value, printed):
    criterion = CriterionResult("Scatter", "range", (1,), None, "3", value, "", None)
    [table] = phase_tables(
        Phase("", [ResultPoint.from_mapping(mixed_points()[0])], Details(criteria=[criterion])),
        applies_scope=False,
    )
    assert table["rows"] == [["Scatter", "Range", "1", printed, "≤ 3"]]


def test_names_in_any_european_script_and_markup_stay_text():
    names = ["Žďár Łódź", "Εργαστήριο", "Лаборатория", '#panic("x") *a* $b$ <c> @d \\ // e']
    certificate = content(
        laboratory=Party(name=names[1]),
        customer=Party(name=names[2], address=names[0]),
        remarks=names[3] + "\x00",
        as_found=mixed_points(),
    )
    first = pages(render_certificate(certificate))[0]
    assert [name for name in names if name not in first] == []


def test_a_missing_glyph_is_refused_by_name():
    with pytest.raises(InputError, match=r"U\+6821.*font folder") as refusal:
        render_certificate(content(remarks="校准"))
    assert refusal.value.code == "missing_glyph"


def test_a_font_folder_supplies_a_missing_glyph():
    fonts = [font for font in typst.Fonts(True, False).fonts() if font.family == "DejaVu Sans"]
    if not fonts:
        pytest.skip("DejaVu Sans is not installed")
    with pytest.raises(InputError, match="TIFINAGH"):
        render_report("ⵣ", {})
    assert "ⵣ" in pages(render_report("ⵣ", {}, font_folder=Path(fonts[0].path).parent))[0]


@pytest.mark.parametrize("logo", [b"words", b"\x89PNG\r\n\x1a\nbroken", b"<svg", b"%PDF-1.7"])
def test_a_broken_logo_is_refused(logo):
    with pytest.raises(InputError) as refusal:
        render_certificate(content(laboratory=Party(name="Lab", logo=logo)))
    assert refusal.value.field == "logo"


def test_values_are_rounded_to_two_digits_of_uncertainty():
    sample = point("7.5", "7.543624", "7.4", "7.6", "0.00254")
    assert [row(sample)[name] for name in ("Reading", "Error", "U")] == ["7.5436", "+0.0436", "0.0026"]
    assert row(sample, "nearest")["U"] == "0.0025"


def test_figures_of_merit_are_never_rounded_in_the_labs_favour():
    figures = {"tur": 3.99, "pfa": 0.020001, "conformance_probability": 0.94999}
    printed = row(point("1", "1", "0", "2", "0.1") | figures)
    assert (printed["TUR"], printed["PFA"], printed["Conf."]) == ("3.9", "2.01", "94.9")


@pytest.mark.parametrize(
    ("lower", "upper", "tolerance", "acceptance"),
    [
        ("7", "13", "±3.0", "±2.0"),
        ("8", "13.25", "−2.0 / +3.25", "−1.0 / +2.25"),
        ("5", None, "≥ −5.0", "≥ −4.0"),
        (None, "12", "≤ +2.0", "≤ +1.0"),
        ("9.5", "10.5", "±0.5", "none"),
    ],
)
def test_limits_are_printed_on_the_error(lower, upper, tolerance, acceptance):
    printed = row(point("10", "10", lower, upper, "1", rule="ilac-g8"))
    assert (printed["Tolerance"], printed["Acceptance"]) == (tolerance, acceptance)


def test_the_plot_shows_unlike_tolerances_in_per_cent():
    points = [point("1", "1.05", "0.9", "1.1", "0.01"), point("100", "105", "90", "110", "1")]
    plot = error_plot([(number, ResultPoint.from_mapping(each)) for number, each in enumerate(points)])
    assert plot["y_title"] == "Error in % of tolerance"
    for mark in plot["marks"]:
        assert mark["error"] == pytest.approx((plot["zero"] + mark["upper"]) / 2, abs=1e-4)


def test_labels_fill_sheets_after_the_skipped_places():
    labels = [Label(tag=f"T{number}", url="https://example.org/") for number in range(3)]
    assert pages(render_labels(labels, layout="a4", skip=19)) == ["T0 T1", "T2"]
    dated = Label(tag="#T", url="https://example.org/", due_on=date(2027, 1, 31))
    assert pages(render_labels([dated, labels[0]])) == ["#T Due 2027-01-31", "T0"]


def test_the_printed_code_has_the_modules_of_its_address():
    url = "https://example.org/instruments/7/"
    picture = poppler("pdftoppm", render_labels([Label(tag="T", url=url)]), "-r", "254", "-gray", "-")
    _, size, _, pixels = picture.split(b"\n", 3)
    matrix = segno.make_qr(url, error="m").matrix

    def middle(module):  # The code is 26 mm wide with its margin of four modules, at ten pixels a millimetre.
        return round((module + 4.5) * 260 / (len(matrix) + 8))

    width, modules = int(size.split()[0]), range(len(matrix))
    seen = [[pixels[(15 + middle(y)) * width + middle(x)] < 128 for x in modules] for y in modules]
    assert seen == [list(map(bool, line)) for line in matrix]


@pytest.mark.parametrize(("options", "field"), [({"layout": "a5"}, "layout"), ({"skip": 1}, "skip")])
def test_impossible_labels_are_refused(options, field):
    with pytest.raises(InputError) as refusal:
        render_labels([Label(tag="T", url="https://example.org/")], **options)
    assert refusal.value.field == field


def test_a_report_repeats_its_header_and_loses_no_text():
    rows = [[f"DMM-{number}", None, number] for number in range(80)] + [["Long", "word " * 3000, 0]]
    sections = [Section("Checks", table=Table(["Instrument", "Note", "Error"], rows))]
    printed = pages(render_report("Recall", {"Standard": "CAL-1", "Unknown": None}, sections))
    assert all("Instrument Note Error" in page for page in printed)
    assert "Standard CAL-1 Checks" in printed[0]
    assert (" ".join(printed).count("DMM-"), " ".join(printed).count("word")) == (80, 3000)


def test_a_ragged_table_is_refused():
    with pytest.raises(InputError, match="one cell for each"):
        render_report("Recall", {}, [Section("Checks", table=Table(["A", "B"], [["a"]]))])
