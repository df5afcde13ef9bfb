"""The templates for length: a good and a bad unit of each, from nothing to a certificate."""

from tests.support.templates import (
    Gauge,
    add_standard,
    digit,
    expanded,
    failed,
    rectangular,
    row,
    uncertainty,
)


def add_blocks(lab, *sizes, unit="mm", band="0.3 µm"):
    rows = (row("Length", unit, size, size, band) for size in sizes)
    add_standard(lab, "BLOCKS", "material_measure", *rows, wringing="0.02 µm")


def test_caliper(lab):
    add_blocks(lab, "1.3", "1.5", "1.9", "20", "50", "100")
    caliper = Gauge(lab, "caliper", "BLOCKS")
    assert caliper.nominals == [0, 21.3, 51.5, 101.9, 150]
    check = caliper.good(lambda length, step: [length, length, length + 0.01])
    stack = [2 * rectangular(0.0003), rectangular(0.00002)]
    own = [digit(0.01), rectangular(0.005), rectangular(150 * 11.5e-6)]
    # Of 0, 0 and 0.01 the standard deviation is 0.01/√3, and that of their mean 0.01/3.
    assert uncertainty(check, 4) == expanded(*stack, *own, scatter=0.01 / 3, dof=2)
    assert failed(caliper.bad(lambda length, step: length + (0.06 if length == 150 else 0))) == [4]
