"""Runs the worked examples in `examples/`, whose expected values never come from Taratura itself."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal, InvalidOperation
from importlib.resources import files
from typing import Any

from decisions.services.sheets.evaluation import evaluate_sheet
from decisions.services.sheets.reports import json_lines
from formats.options import ReadOptions
from formats.sheets import read_sheet
from metrology.calculators import calculate
from metrology.rules import shipped_rule

SUBJECTS = {
    "evaluate": "Deciding a data sheet",
    "risk": "Risk and guard bands",
    "budget": "Uncertainty budgets",
    "curve": "Calibration curves",
    "interval": "Calibration intervals",
    "limits": "Tolerances",
    "convert": "Units",
    "format": "Rounding of results",
    "compatibility": "Compatibility of results",
    "dynamics": "Dynamic response",
    "balance": "Balances",
    "pipette": "Piston pipettes",
    "sensor": "Temperature sensors",
}
"""By the name of the file, which is that of the command or calculator."""

MISSING = "missing"


@dataclass(frozen=True)
class Example:
    kind: str
    name: str
    source: str
    request: Mapping[str, Any]
    expect: Mapping[str, Any]
    """By path into the answer, such as `points.0.pfa`: a value, or a number and its absolute tolerance."""
    printed: Mapping[str, str] = field(default_factory=dict)
    """Figures as the publication rounds them."""


@dataclass(frozen=True)
class Figure:
    name: str
    printed: str | None
    expected: object
    tolerance: float | None
    obtained: object
    agrees: bool


@dataclass(frozen=True)
class Outcome:
    example: Example
    figures: list[Figure]
    error: str | None

    @property
    def passed(self) -> bool:
        return self.error is None and all(figure.agrees for figure in self.figures)


def examples_of(kind: str) -> list[Example]:
    text = files(__package__).joinpath("examples", f"{kind}.json").read_text(encoding="utf-8")
    return [Example(kind, **entry) for entry in json.loads(text)]


def run_example(example: Example) -> Outcome:
    answer, message = None, None
    try:
        answer = _answer(example)
    except Exception as error:  # A broken installation is the very thing to report.
        message = f"{type(error).__name__}: {error}"
    return Outcome(example, [_figure(example, name, answer) for name in example.expect], message)


def _answer(example: Example) -> Any:
    if example.kind != "evaluate":
        return calculate(example.kind, example.request)
    sheet = read_sheet("\n".join(example.request["sheet"]).encode(), ReadOptions())
    rule = shipped_rule(example.request["rule"])
    return json.loads(
        "".join(json_lines(sheet=sheet, rule=rule, rows=evaluate_sheet(sheet=sheet, rule=rule)))
    )


def _figure(example: Example, name: str, answer: Any) -> Figure:
    wanted, obtained = example.expect[name], _look_up(answer, name)
    expected, tolerance = wanted if isinstance(wanted, list) else (wanted, None)
    agrees = obtained == expected if tolerance is None else _within(obtained, expected, tolerance)
    return Figure(name, example.printed.get(name), expected, tolerance, obtained, bool(agrees))


def _look_up(value: Any, path: str) -> object:
    try:
        for step in path.split("."):
            value = value[int(step) if isinstance(value, list) else step]
    except (LookupError, TypeError):
        return MISSING
    return value


def _within(obtained: object, expected: object, tolerance: float) -> bool:
    try:
        return abs(Decimal(str(obtained)) - Decimal(str(expected))) <= Decimal(str(tolerance))
    except InvalidOperation:
        return False
