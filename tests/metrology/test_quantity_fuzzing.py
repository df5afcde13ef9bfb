"""Seeded nonsense. Whatever is typed, the outcome is a sound answer or a refusal with a message."""

import copy
import json
import os
import random
from fractions import Fraction

import pytest

from metrology.calculators import calculate
from metrology.errors import InputError
from metrology.tolerances import parse_tolerance
from metrology.units import convert, unit_symbol

pytestmark = pytest.mark.filterwarnings("error")

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "3000"))
NUMBERS = ["0", "1", "2", "0.5", "0,25", "1,000", "1e-3", "1e149", "1e-149", "1e999", "½", "10⁻⁶", "٣"]
UNITS = [
    "V",
    "mV",
    "µV",
    "Ω",
    "k",
    "M",
    "m",
    "s",
    "min",
    "in",
    "lb",
    "°C",
    "F",
    "%",
    "RH",
    "ppm",
    "dB",
    "dBm",
    "DC",
    "g",
    "psi",
    "Hz",
    "rpm",
    "°",
    "/",
    "·",
    "^",
    "-1",
    "²",
    "(",
    ")",
    "{",
    "}",
    '"',
    ".",
    "1",
]
TOLERANCE_WORDS = [
    *[
        "±",
        "+",
        "-",
        "+/-",
        "/",
        ",",
        "(",
        ")",
        "≤",
        "≥",
        "%",
        "ppm",
        "rdg",
        "of",
        "FS",
        "span",
        "digits",
        "LSD",
        "class",
        "to",
        "or",
        "max",
        "min",
        "L",
        "|t|",
        "dB",
        "V",
        "mV",
        "µm",
        "V/V",
    ],
    *(", whichever is greater", ", L in mm", "and", "…", "\x00"),
]
EQUATION_WORDS = [
    "x",
    "y",
    "x",
    "y",
    "+",
    "-",
    "*",
    "/",
    "^",
    "+",
    "-",
    "*",
    "/",
    "(",
    ")",
    ",",
    "=",
    ";",
    "sqrt(",
    "ln(",
    "abs(",
    "exp(",
    "atan2(",
    "asin(",
    "pi",
    "[V]",
    "[°C]",
    ".",
    "²",
]
ODD_VALUES = [
    *(None, True, [], {}, [[]], "", "x", "nan", "1 V", "5 %", "point", "readings", "°C", float("inf")),
    *(0, 1, -1, 2, 0.5, 1e-16, 1 - 1e-16, 1e150, -1e150, 1e-150, 10**400),
]
REQUESTS = [
    ("limits", {"tolerance": "1 % FS + 1 dB + 2 d", "nominal": 1, "unit": "V", "range": 2, "resolution": 1}),
    ("convert", {"value": 1, "from": "°C", "to": "K", "difference": False}),
    ("format", {"value": 1, "uncertainty": 0.1, "digits": 2, "unit": "V", "k": 2, "coverage": 0.95}),
    ("dynamics", {"order": 1, "time_constant": 1, "band": 0.1, "gain_limit": 0.1, "phase_limit": 9, "at": 1}),
    (
        "dynamics",
        {"order": 2, "natural_frequency": 1, "damping": 0.3, "band": 0.1, "phase_limit": 9, "at": 1},
    ),
    ("curve", {"x": [0, 1, 2, 3], "y": [0, 1, 3, 5], "degree": 2, "at": {"x": 1, "u": 1}, "inverse": 2}),
    ("curve", {"x": [0, 1, 2], "y": [0, 1, 3], "u_x": 0.1, "u_y": [1, 1, 1], "inverse": {"y": 1, "u": 1}}),
    (
        "compatibility",
        {
            "measurements": [{"value": 1, "U": 1, "k": 2, "shared": {"a": 0}}, {"value": 2, "u": 1}],
            "correlations": [[0, 1, 0.5]],
        },
    ),
    *(
        (
            "budget",
            {
                "equation": ["p = a*b/c", "q = p^2/d"],
                "inputs": {
                    "a": {"value": 1, "U": 0.1, "k": 2, "dof": 4, "unit": "V"},
                    "b": {"value": 2, "half_width": "1 %", "reliability": 0.1},
                    "c": {"value": 3, "U": 0.1, "level": 0.95},
                    "d": {"readings": [1, 1.1, 1.2, 1.1, 1]} if method != "worst_case" else 2,
                },
                "correlations": [["a", "b", 0.5]],
                "method": method,
                **options,
            },
        )
        for method, options in (
            ("gum", {"plan": {"required": 0.5}, "k": 2}),
            ("gum", {"coverage": 0.9, "point": {"nominal": 1, "unit": "V^2", "readings": [1]}}),
            ("worst_case", {"conventional_value": 1}),
            ("monte_carlo", {"trials": 1000, "coverage": 0.9}),
        )
    ),
]


def texts(words):
    generator = random.Random(1)
    for _ in range(ROUNDS):
        pieces = (
            generator.choice(generator.choice((NUMBERS, words, words)))
            for _ in range(generator.randint(1, 6))
        )
        yield generator.choice(("", " ")).join(pieces)


def count_accepted(attempt, cases):
    accepted = 0
    for case in cases:
        try:
            attempt(case)
            accepted += 1
        except InputError as refusal:
            assert refusal.message
        except Exception as error:
            error.add_note(f"The input was {case!r}")
            raise
    return accepted


def test_tolerances():
    def attempt(text):
        sizes = dict.fromkeys(("range", "span", "resolution"), Fraction(2))
        tolerance = parse_tolerance(text)
        lower, upper = tolerance.limits(nominal=Fraction(1), unit="V", **sizes)
        assert tolerance.understood_as
        assert None in (lower, upper) or lower <= upper

    assert count_accepted(attempt, texts(TOLERANCE_WORDS)) > ROUNDS / 50


def test_a_symbol_means_what_its_spelling_did():
    def attempt(text):
        symbol = unit_symbol(text)
        try:
            assert convert(3, text, symbol) == 3
        except InputError as error:
            raise AssertionError(symbol) from error

    assert count_accepted(attempt, texts(UNITS)) > ROUNDS / 50


def test_equations():
    def attempt(text):
        inputs = {"x": {"value": 0, "u": 1}, "y": {"value": -2, "u": 0.1}}
        json.dumps(calculate("budget", {"equation": text, "inputs": inputs}), allow_nan=False)

    assert count_accepted(attempt, texts(EQUATION_WORDS)) > ROUNDS / 50


def places(container):
    for key in container if isinstance(container, dict) else range(len(container)):
        yield container, key
        if isinstance(container[key], dict | list):
            yield from places(container[key])


@pytest.mark.parametrize(("kind", "sound"), REQUESTS)
def test_requests_with_odd_values(kind, sound):
    generator = random.Random(1)

    def spoiled():
        request = copy.deepcopy(sound)
        for container, key in generator.sample(list(places(request)), generator.randint(1, 3)):
            container[key] = generator.choice(ODD_VALUES[generator.choice((0, -11)) :])
        return request

    def attempt(request):
        json.dumps(calculate(kind, request), allow_nan=False)

    attempt(sound)
    assert count_accepted(attempt, (spoiled() for _ in range(ROUNDS // 10))) > 0
