from datetime import date

import pytest

from formats.histories import read_history
from formats.options import ReadOptions
from formats.registers import read_register
from metrology.errors import InputError
from tests.support.table_forms import EXAMPLES


def register_of(*lines, **options):
    return read_register("\n".join(lines).encode(), ReadOptions(**options))


def history_of(*lines):
    return read_history("\n".join(lines).encode())


def test_a_factorys_list():
    register = read_register((EXAMPLES / "register.csv").read_bytes())
    assert [(row.tag, row.serial, row.interval, row.due_on, row.due_stated) for row in register.rows] == [
        ("QA/0007", "004512", "180 days", date(2025, 7, 31), True),
        ("TH-2", "0002", "365 days", date(2026, 3, 4), False),
        ("SCOPE.1", "1E5", "none", None, False),
    ]
    assert (register.rows[2].tolerance, register.rows[2].notes) == ("", "Accuracy: OEM")
    assert register.to_mapping()["rejected"] == [
        {"row": 7, "column": "Last Cal", "cause": "“2/31/2025” is not a date."}
    ]


@pytest.mark.parametrize(
    "header",
    [
        "Prüfmittel-Nr.;Hersteller;Typ;Serien-Nr.;Standort;Letzte Kalibrierung;Intervall (Monate)",
        "N° d'inventaire;Marque;Modèle;N° de série;Emplacement;Dernier étalonnage;Périodicité (mois)",
        "Codice;Costruttore;Modello;Matricola;Ubicazione;Data taratura;Intervallo mesi",
        "Código;Fabricante;Modelo;Nº de serie;Ubicación;Fecha de calibración;Frecuencia (meses)",
        "asset_id;make;model_number;serialNumber;LOCATION;last_cal_date;cal_interval_months",
        "Instrument;Hersteller / Manufacturer;Model #;Serial #;Room;Cal. Date;Cal. Freq. [mo]",
        "Equipment;;;;;Calibration;\nID;Maker;Model;S/N;Location;Date;Interval in months",
    ],
)
def test_headings_in_five_languages(header):
    (row,) = register_of(header, "A-1;Acme;M1;007;Lab;31.01.2025;1").rows
    assert (row.tag, row.manufacturer, row.model, row.serial, row.location) == (
        "A-1",
        "Acme",
        "M1",
        "007",
        "Lab",
    )
    assert (row.interval, row.due_on) == ("1 month", date(2025, 2, 28))


def test_the_better_named_column_wins_and_the_other_is_kept():
    register = register_of("ID,Asset tag,Type,Model,Cost", "1,A-1,Meter,M1,20")
    (row,) = register.rows
    assert (row.tag, row.model, row.extra) == ("A-1", "M1", {"ID": "1", "Type": "Meter", "Cost": "20"})
    assert len(register.warnings) == 2


def test_a_first_instrument_is_never_taken_for_a_heading():
    assert len(register_of("Tag,Description,Location", "Gauge,Device,Lab", "A-2,Meter,Lab").rows) == 2
    assert len(register_of("Tag,Model", "A,M", "B,T").rows) == 2


def test_a_bare_interval_needs_a_unit_from_somewhere():
    assert register_of("Tag,Interval,Interval unit", "A,2,Years").rows[0].interval == "2 years"
    assert (
        register_of("Tag,Last cal,Due,Interval", "A,2025-01-15,2025-07-20,6").rows[0].interval == "6 months"
    )
    assert (
        register_of("Tag,Interval", "A,6", columns={"Interval": "interval_weeks"}).rows[0].interval
        == "6 weeks"
    )
    with pytest.raises(InputError, match=r"Row 2, column “Interval”.*interval_months"):
        register_of("Tag,Interval", "A,6")


def test_intervals_and_due_dates_in_words():
    rows = register_of(
        "Tag,Interval,Due", "A,jährlich,03/2026", "B,,NCR", "C,n/a,-", "D,Annual,Scrapped"
    ).rows
    assert [(row.interval, row.due_on, row.status) for row in rows] == [
        ("1 year", date(2026, 3, 31), ""),
        ("none", None, ""),
        ("", None, ""),
        ("1 year", None, "retired"),
    ]


@pytest.mark.parametrize(
    ("remark", "status"),
    [
        ("SCRAPPED", "retired"),
        ("Dropped; scrapped on 3 May", "retired"),
        ("Gauge is damaged", "out_of_service"),
        ("Out for repair since March", "out_of_service"),
        ("außer Betrieb", "out_of_service"),
        ("Not damaged", ""),
        ("Replaces scrapped A-7", ""),
        ("Damaged 2023, repaired", ""),
        ("Missing case", ""),
    ],
)
def test_the_state_in_a_remark(remark, status):
    (row,) = register_of("Tag,Remarks", f'A-1,"{remark}"').rows
    assert (row.status, row.notes) == (status, remark)


def test_the_status_column_decides():
    register = register_of("Tag,Status,Notes", "A,Active,Lost", "B,Pending,", "C,In storage,", "D,Inactive,")
    assert [(row.status, row.stored, row.notes) for row in register.rows] == [
        ("in_service", None, "Lost"),
        ("", None, "Status: Pending"),
        ("", True, ""),
        ("out_of_service", None, ""),
    ]
    assert len(register.warnings) == 2


def test_every_row_is_accounted_for():
    register = register_of(
        *("Tag,Model,Serial", "Torque tools", "A-1,M,7", "A-2,M,7", "A-1,M,8", ",M,9"),
        *("Tag,Model,Serial", "A-3", "Total,3,22"),
    )
    assert [row.row for row in register.rows] == [3, 4, 8]
    assert [row.row for row in register.rejected] == [5, 6]
    assert [row.row for row in register.skipped] == [2, 7, 9]


def test_a_history_of_results():
    first, second, *_ = read_history((EXAMPLES / "history.csv").read_bytes()).calibrations
    assert (first.tag, first.calibrated_on, first.as_found) == ("QA/0007", date(2023, 8, 2), "pass")
    assert (second.as_found, second.as_left, second.certificate) == ("fail", "pass", "C-2024-017")


def test_lone_results():
    history = history_of("Tag,Date,Result", "A,2025-01-01,OOT", "B,2025-01-01,Adjusted", "C,2025-01-01,maybe")
    assert [(c.as_found, c.as_left, c.adjusted) for c in history.calibrations] == [
        ("fail", "", False),
        ("", "pass", True),
    ]
    assert history.rejected[0].row == 4


def test_rows_of_readings_make_one_calibration_whole_or_not_at_all():
    history = history_of(
        "Tag,Date,Nominal (V),As found,As left,Result",
        *("A,2024-01-01,1,1.2,1.0,fail", "A,2024-01-01,2,2.0,,pass"),
        *("A,2025-01-01,1,1.0,,pass", "A,2025-01-01,2,2.x,,fail"),
    )
    (calibration,) = history.calibrations
    assert (calibration.rows, calibration.as_found) == ((2, 3), "fail")
    assert [(point["phase"], *point["readings"]) for point in calibration.points] == [
        ("as_found", "1.2"),
        ("as_left", "1.0"),
        ("as_found", "2.0"),
    ]
    assert [row.row for row in history.rejected] == [4, 5]
