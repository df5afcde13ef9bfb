"""Each example reads the same in every form, and damaged files are only ever refused."""

import json
import random
import re
from decimal import Decimal

import pytest

from formats.histories import read_history
from formats.logs import read_log
from formats.registers import read_register
from formats.sheets import read_sheet
from metrology.errors import InputError
from tests.support.table_forms import EXAMPLES, FORMS, example_rows, text

READERS = {
    "hygrometer.csv": read_sheet,
    "line-width.csv": read_sheet,
    "thermometer.csv": read_sheet,
    "thermometer-european.csv": read_sheet,
    "sheet-with-a-typo.csv": read_sheet,
    "register.csv": read_register,
    "history.csv": read_history,
    "logger-fahrenheit.csv": read_log,
    "logger-tabs.xls": read_log,
}
ODD_CELLS = (
    *(
        "",
        "-",
        "NaN",
        "inf",
        "1e999",
        "9" * 400,
        "1,2.3",
        "1.234",
        "²",
        "٣",
        "①",
        "½",
        "0",
        "-0",
        ":",
        ";",
        '"',
    ),
    *("#DIV/0!", "=1+1", "±", "%", "1;;2", "0 to 1e999", "99999", "31/12/9999", "0000-00-00", "25:61", "1 K"),
    *(
        "As left",
        "Unit: mV",
        "Date: 1/2/25",
        "k = x",
        "nominal",
        "reading",
        "error",
        "range",
        "level",
        "Tol -",
    ),
    *("Tol +", "time", "unit", "value", "interval", "tag", "status", "phase", "(", "\0", "😀", "\n", "12 °F"),
)


def meaning(result):
    """What was read, without where it stood or how its numbers were spelt."""

    def plain(value):
        if isinstance(value, dict):
            return {key: plain(item) for key, item in value.items() if key not in ("row", "rows")}
        if isinstance(value, list):
            return [plain(item) for item in value]
        is_measured = isinstance(value, str) and re.fullmatch(r"-?(0|[1-9]\d*)(\.\d+(E[-+]\d+)?)?", value)
        return Decimal(value) if is_measured else value

    mapping = result.to_mapping()
    records = next(mapping[key] for key in ("points", "rows", "calibrations", "channels") if key in mapping)
    return plain(records), plain(mapping["rejected"])


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("name", READERS)
def test_an_example_reads_the_same_in_every_form(name, form):
    rows = example_rows(name)
    if name == "thermometer-european.csv":
        rows = [[cell.replace(",", ".") for cell in row] for row in rows]
    expected = meaning(READERS[name]((EXAMPLES / name).read_bytes()))
    assert expected[0]
    assert meaning(READERS[name](FORMS[form](rows))) == expected


def read_or_refuse(reader, data):
    """Whether the file was read. Anything but a result that is valid JSON, or a refusal, fails the test."""
    try:
        json.dumps(reader(data).to_mapping(), allow_nan=False, ensure_ascii=False).encode()
    except InputError as error:
        assert error.message.endswith(".")
        return False
    return True


def with_odd_cells(rows, chance):
    rows = [list(row) for row in rows]
    for _ in range(chance.randint(1, 6)):
        row = chance.choice(rows)
        place = chance.randrange(len(row) + 1)
        row[place : place + chance.randint(0, 1)] = [chance.choice(ODD_CELLS)]
    return text(rows, chance.choice(",;\t"))


def with_damaged_bytes(data, chance):
    data = bytearray(data)
    for _ in range(chance.randint(1, 5)):
        place = chance.randrange(len(data))
        data[place : place + chance.randint(0, 2)] = chance.randbytes(chance.randint(0, 2))
    return bytes(data)


@pytest.mark.parametrize("name", READERS)
def test_damaged_text_is_read_or_refused(name):
    chance = random.Random(name)
    rows, data = example_rows(name), (EXAMPLES / name).read_bytes()
    files = [with_odd_cells(rows, chance) for _ in range(120)]
    files += [with_damaged_bytes(data, chance) for _ in range(60)]
    files += [data[:length] for length in range(0, len(data), 17)]
    assert {read_or_refuse(READERS[name], file) for file in files} == {True, False}


@pytest.mark.parametrize("form", ["xlsx", "ods", "xls"])
def test_a_damaged_workbook_is_read_or_refused(form):
    chance = random.Random(form)
    data = FORMS[form](example_rows("thermometer.csv"))
    files = [data[:600], *(with_damaged_bytes(data, chance) for _ in range(10))]
    assert False in [read_or_refuse(read_sheet, file) for file in files]
