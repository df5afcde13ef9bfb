import mpmath
import pytest

from metrology.errors import InputError
from metrology.uncertainty import parse_budget
from metrology.uncertainty.operations import FUNCTIONS


def evaluate(equation, **values):
    inputs = {name: {"value": value, "u": 1e-6} for name, value in (values or {"x": 3}).items()}
    return parse_budget({"equation": equation, "inputs": inputs}).evaluate().output


@pytest.mark.parametrize(
    ("equation", "value"),
    [
        ("-x^2", -9),
        ("2^x^2", 512),
        ("x**-1", 1 / 3),
        ("x - 1 - 1", 1),
        ("18/x/2", 3),
        ("1 + 2*x^2", 19),
        ("(1 - x)^3", -8),
        ("2 × x² − 6 ÷ x", 16),
        ("area = pi*x^2", 28.274333882308138),
        ("1e-1*x + .5", 0.8),
    ],
)
def test_precedence(equation, value):
    assert float(evaluate(equation).value) == pytest.approx(value, rel=1e-15)


def test_any_name_may_be_an_input():
    assert (
        evaluate("pi + lambda*Δt + sin + E", **{"pi": 3, "lambda": 2, "Δt": 5, "sin": 1, "E": 1}).value == 15
    )


def test_sums_lose_no_digit_to_a_large_offset():
    assert str(evaluate("a - b", a="10000000.000000001", b="10000000").value) == "1/1000000000"


@pytest.mark.parametrize("name", [*FUNCTIONS, "power"])
def test_derivatives_agree_with_mpmath(name):
    special = {"abs": abs, "log2": lambda x: mpmath.log(x, 2)}
    function = special.get(name) or getattr(mpmath, name.replace("arc", "a"))
    at = (0.3, 1.7)[: 2 if name == "power" else len(FUNCTIONS[name].partials)]
    values = dict(zip("xy", at, strict=False))
    output = evaluate("x^y" if name == "power" else f"{name}({', '.join(values)})", **values)
    assert float(output.value) == pytest.approx(float(function(*at)), rel=1e-14)
    for index, line in enumerate(output.lines):
        orders = tuple(int(position == index) for position in range(len(at)))
        assert line.sensitivity == pytest.approx(float(mpmath.diff(function, at, orders)), rel=1e-13)


@pytest.mark.parametrize(
    ("equation", "cause"),
    [
        ("x.real", "Expected an operator"),
        ("open(x)", "Unknown function"),
        ("x if x else 1", "Expected an operator"),
        ("2x", "Expected an operator"),
        ("x +", "end of the equation"),
        ("(x", "end of the equation"),
        ("x + e", "not an input"),
        ("sqrt(x, x)", "one argument"),
        ("x = 2*x", "already taken"),
        ("x; 2*x", "name each"),
        ("", "from 1 to"),
        ("1/(x - 3)", "divides by zero"),
        ("(x - 3)^-1", "divides by zero"),
        ("ln(-x)", "not defined for -3"),
        ("(-x)^0.5", "not defined"),
        ("sqrt(x - 3)", "no derivative by x"),
        ("9^9^9^x", "too large"),
        ("((((x^16)^16)^16)^16)^16", "too large"),
        ("(" * 60 + "x" + ")" * 60, "nest"),
        ("x" + "+x" * 1500, "steps"),
        ("x" + " " * 5000, "characters"),
    ],
    ids=lambda text: text[:20],
)
def test_refusals_name_the_cause(equation, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        evaluate(equation)
    assert refusal.value.field == "equation"
