"""What a template writes between braces, and its conditions. Nothing in a file is ever run as code."""

import operator
import re
from collections.abc import Mapping
from fractions import Fraction
from functools import lru_cache
from typing import Any

from metrology.errors import InputError
from metrology.numbers import decimal_text, parse_number, quoted
from metrology.uncertainty.equations import NAME, Equations, parse_equations
from metrology.uncertainty.evaluation import step_values
from metrology.uncertainty.operations import Number
from metrology.units import Quantity, convertible

Scope = Mapping[str, Any]
"""What each name stands for: text, yes or no, a list, or a table. A number is its decimal text."""

MAX_TEXT_LENGTH = 20_000

_BRACES = re.compile(r"\{\{|\}\}|\{([^{}]*)\}|[{}]")
_COMPARISON = re.compile(r"(.+?) (<=|>=|!=|<|>|=) (.+)")
_UNLIKE = re.compile(r"(\w+) unlike '(.+)'")
_PREFERRED = re.compile(r" *preferred\((.*)\) *")
_RELATIONS = {
    "<=": operator.le,
    ">=": operator.ge,
    "!=": operator.ne,
    "<": operator.lt,
    ">": operator.gt,
    "=": operator.eq,
}


class _AnyName(frozenset[str]):
    """Lets an expression be parsed before its names are known."""

    def __contains__(self, name: object) -> bool:
        return name not in ("pi", "π")


def filled(text: str, scope: Scope) -> Any:
    """The text with each `{…}` worked out. Text that is only `{name}` gives that value, even a list.

    >>> filled("{size / 3 ~ 0.1} {unit}", {"size": "25", "unit": "mm"})
    '8.3 mm'
    """
    if text[:1] + text[-1:] == "{}" and NAME.fullmatch(text[1:-1]):
        return value_of(text[1:-1], scope)
    result, end = "", 0
    for found in _BRACES.finditer(text):
        result, end = result + text[end : found.start()] + _replacement(found, scope), found.end()
        if len(result) > MAX_TEXT_LENGTH:
            raise InputError(f"A text may have at most {MAX_TEXT_LENGTH:,} characters.", code="too_large")
    return result + text[end:]


def is_met(condition: str, scope: Scope) -> bool:
    """Whether a condition holds: `name`, `not name`, `name = 'text'`, `unit unlike 'g'`, or a comparison.

    >>> is_met("unit = 'mm'", {"unit": "mm"}), is_met("2 * size <= 10", {"size": "6"})
    (True, False)
    """
    if units := _UNLIKE.fullmatch(condition.strip()):
        return not convertible(str(value_of(units[1], scope)), units[2])
    found = _COMPARISON.fullmatch(condition.strip())
    if found is None:
        name = _tested_name(condition)
        return bool(value_of(name, scope)) != (name != condition.strip())
    left, relation, right = found.groups()
    if _is_quoted(right):
        return bool(_RELATIONS[relation](value_of(left, scope), right[1:-1]))
    return bool(_RELATIONS[relation](number(left, scope), number(right, scope)))


def number(expression: str, scope: Scope) -> Fraction:
    """Work out arithmetic on plain numbers. `x ~ step` is x rounded to a multiple of the step."""
    value, *steps = (_calculated(part, scope) for part in expression.split("~"))
    for step in steps:
        if step <= 0:
            raise InputError(f"{quoted(expression)} rounds to a step that is not above zero.")
        value = round(value / step) * step
    return value


def value_of(name: str, scope: Scope) -> Any:
    if name not in scope:
        raise InputError(f"Nothing is called {quoted(name)} here.", code="unknown_name")
    return scope[name]


def names_in_text(text: str) -> set[str]:
    """The names that a text uses. One that is badly written is refused."""
    inside = (_expression(found) for found in _BRACES.finditer(text))
    return {name for expression in inside if expression is not None for name in _names(expression)}


def names_in_condition(condition: str) -> set[str]:
    if units := _UNLIKE.fullmatch(condition.strip()):
        return {units[1]}
    found = _COMPARISON.fullmatch(condition.strip())
    if found is None:
        return {_tested_name(condition)}
    return _names(found[1]) | (set() if _is_quoted(found[3]) else _names(found[3]))


def _expression(found: re.Match[str]) -> str | None:
    """What stands between braces. None for a doubled brace, which stands for itself."""
    if len(found[0]) == 1:
        raise InputError("A brace has no partner. For a brace itself, write it twice.")
    return found[1]


def _replacement(found: re.Match[str], scope: Scope) -> str:
    expression = _expression(found)
    if expression is None:
        return found[0][0]
    if not NAME.fullmatch(expression):
        return decimal_text(number(expression, scope))
    value = value_of(expression, scope)
    if not isinstance(value, str | int) or isinstance(value, bool):
        raise InputError(f"{quoted(expression)} is neither text nor a number, so it cannot stand in a text.")
    return str(value)


def _tested_name(condition: str) -> str:
    name = condition.strip().removeprefix("not ")
    if not NAME.fullmatch(name):
        raise InputError(
            f"{quoted(condition)} is not a condition. Write one such as size <= 25, unit = 'mm' or not film."
        )
    return name


def _is_quoted(text: str) -> bool:
    return len(text) > 1 and text[0] == text[-1] == "'"


def _names(expression: str) -> set[str]:
    parts = (found[1] if (found := _PREFERRED.fullmatch(part)) else part for part in expression.split("~"))
    return {name for part in parts for name in _parsed(part).inputs}


def _preferred(value: Fraction) -> Fraction:
    """The greatest of 1, 2 and 5 times a power of ten that is not above the value.

    >>> [float(_preferred(Fraction(one))) for one in ("165", "0.05", "999", "1000")]
    [100.0, 0.05, 500.0, 1000.0]
    """
    if value <= 0:
        raise InputError(f"Only a value above zero has a preferred number, not {decimal_text(value)}.")
    decade = Fraction(10) ** (len(str(value.numerator)) - len(str(value.denominator)) - 1)
    return max(decade * step for step in (1, 2, 5, 10, 20, 50) if decade * step <= value)


@lru_cache(maxsize=1024)
def _parsed(expression: str) -> Equations:
    if not expression.strip() or set(expression) & set("=;[]"):
        raise InputError(f"{quoted(expression)} is not arithmetic on plain numbers.")
    return parse_equations([expression], _AnyName())


def _calculated(expression: str, scope: Scope) -> Fraction:
    found = _PREFERRED.fullmatch(expression)
    return _preferred(_worked_out(found[1], scope)) if found else _worked_out(expression, scope)


def _worked_out(expression: str, scope: Scope) -> Fraction:
    equations = _parsed(expression)
    leaves: dict[int, Number] = {
        index: step.value for index, step in enumerate(equations.steps) if isinstance(step, Quantity)
    }
    for name, index in equations.inputs.items():
        value = value_of(name, scope)
        try:
            leaves[index] = parse_number(value)
        except InputError as error:
            raise InputError(f"{name} is {quoted(value)}, which is not a number.") from error
    [output] = equations.outputs.values()
    return parse_number(step_values(equations.steps, leaves)[output])
