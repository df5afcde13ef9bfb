"""Parses measurement equations into a flat list of arithmetic steps. Nothing typed is ever run as code."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from metrology.errors import InputError
from metrology.numbers import parse_number, quoted
from metrology.uncertainty.operations import FUNCTIONS, NEGATE, OPERATORS, Operation
from metrology.units import Quantity, unit_symbol
from metrology.units.spellings import PI

MAX_EQUATIONS_LENGTH = 4000
MAX_NESTING = 50
MAX_STEPS = 1000
MAX_OUTPUTS = 20
DEFAULT_OUTPUT = "y"

NAME = re.compile(r"[^\W\d²³][^\W²³]*")
_NUMBER = re.compile(r"(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?", re.ASCII)
_TOKEN = re.compile(rf"(?a:{_NUMBER.pattern})|{NAME.pattern}|\[[^\[\]]*\]|\*\*|\S")
_SYNONYMS = {"**": ["^"], "×": ["*"], "·": ["*"], "÷": ["/"], "−": ["-"], "²": ["^", "2"], "³": ["^", "3"]}
_CONSTANTS = {"pi": PI, "π": PI}


@dataclass(frozen=True)
class Apply:
    """An operation on the results of earlier steps."""

    operation: Operation
    arguments: tuple[int, ...]


# A step is the name of an input, a constant, or an operation.
Step = str | Quantity | Apply


@dataclass(frozen=True)
class Equations:
    """Parsed equations, as steps. `inputs` and `outputs` give, by name, the step that holds each."""

    steps: tuple[Step, ...]
    inputs: dict[str, int]
    outputs: dict[str, int]


def parse_equations(texts: Sequence[str], names: Collection[str]) -> Equations:
    """Parse equations such as "R = V/I" over the inputs `names`. Each may use the outputs before it.

    >>> list(parse_equations(["R = V/I; P = V^2/R"], {"V", "I"}).outputs)
    ['R', 'P']
    """
    if sum(map(len, texts)) > MAX_EQUATIONS_LENGTH:
        raise InputError(f"Equations may have at most {MAX_EQUATIONS_LENGTH:,} characters.", code="too_large")
    equations = [part for text in texts for part in text.split(";") if part.strip()]
    if not 1 <= len(equations) <= MAX_OUTPUTS:
        raise InputError(f"Give from 1 to {MAX_OUTPUTS} equations.")
    parser = _Parser(names)
    for equation in equations:
        parser.read(equation, named=len(equations) > 1)
    return Equations(tuple(parser.steps), parser.inputs, parser.outputs)


class _Parser:
    """A recursive-descent parser. Every method returns the index of the step that holds its result."""

    def __init__(self, names: Collection[str]) -> None:
        self.names = names
        self.steps: list[Step] = []
        self.inputs: dict[str, int] = {}
        self.outputs: dict[str, int] = {}
        self._tokens: list[str] = []
        self._depth = 0

    def read(self, equation: str, *, named: bool) -> None:
        tokens = [part for token in _TOKEN.findall(equation) for part in _SYNONYMS.get(token, [token])]
        name = DEFAULT_OUTPUT
        if tokens[1:2] == ["="] and NAME.fullmatch(tokens[0]):
            name, tokens = tokens[0], tokens[2:]
            if name in self.outputs or name in self.names:
                raise _invalid(f"The name {quoted(name)} is already taken.")
        elif named:
            raise _invalid("With several equations, name each, as in R = V/I.")
        self._tokens = ["", *reversed(tokens)]
        result = self._sum()
        self._expect("")
        self.outputs[name] = result

    def _sum(self) -> int:
        left = self._product()
        while self._tokens[-1] in ("+", "-"):
            left = self._apply(OPERATORS[self._tokens.pop()], left, self._product())
        return left

    def _product(self) -> int:
        left = self._signed()
        while self._tokens[-1] in ("*", "/"):
            left = self._apply(OPERATORS[self._tokens.pop()], left, self._signed())
        return left

    def _signed(self) -> int:
        self._depth += 1
        if self._depth > MAX_NESTING:
            raise InputError(f"An equation may nest at most {MAX_NESTING} deep.", code="too_large")
        if self._take("-"):
            result = self._apply(NEGATE, self._signed())
        elif self._take("+"):
            result = self._signed()
        else:
            result = self._power()
        self._depth -= 1
        return result

    def _power(self) -> int:
        base = self._operand()
        return self._apply(OPERATORS["^"], base, self._signed()) if self._take("^") else base

    def _operand(self) -> int:
        if self._take("("):
            inner = self._sum()
            self._expect(")")
            return inner
        token = self._tokens[-1]
        if _NUMBER.fullmatch(token):
            return self._constant(self._tokens.pop())
        if not NAME.fullmatch(token):
            raise _invalid(f"Expected a name or a number, but found {_described(token)}.")
        self._tokens.pop()
        return self._call(token) if self._take("(") else self._name(token)

    def _constant(self, digits: str) -> int:
        has_unit = self._tokens[-1].startswith("[") and self._tokens[-1].endswith("]")
        unit = unit_symbol(self._tokens.pop()[1:-1]) if has_unit else ""
        return self._add(Quantity(parse_number(digits), unit))

    def _call(self, name: str) -> int:
        if name not in FUNCTIONS:
            raise _invalid(
                f"Unknown function {quoted(name)}. Multiply with *, or use: {', '.join(FUNCTIONS)}."
            )
        arguments = [self._sum()]
        while self._take(","):
            arguments.append(self._sum())
        self._expect(")")
        wanted = len(FUNCTIONS[name].partials)
        if len(arguments) != wanted:
            raise _invalid(f"{name} takes {'one argument' if wanted == 1 else 'two arguments'}.")
        return self._apply(FUNCTIONS[name], *arguments)

    def _name(self, name: str) -> int:
        if name in self.outputs:
            return self.outputs[name]
        if name in self.names:
            if name not in self.inputs:
                self.inputs[name] = self._add(name)
            return self.inputs[name]
        if name in _CONSTANTS:
            return self._add(Quantity(_CONSTANTS[name]))
        raise InputError(f"The equation uses {quoted(name)}, which is not an input.", code="unknown_name")

    def _apply(self, operation: Operation, *arguments: int) -> int:
        return self._add(Apply(operation, arguments))

    def _add(self, step: Step) -> int:
        if len(self.steps) >= MAX_STEPS:
            raise InputError(f"Equations may have at most {MAX_STEPS:,} steps.", code="too_large")
        self.steps.append(step)
        return len(self.steps) - 1

    def _take(self, token: str) -> bool:
        found = self._tokens[-1] == token
        if found:
            self._tokens.pop()
        return found

    def _expect(self, token: str) -> None:
        if not self._take(token):
            wanted = f"an operator or {_described(token)}"
            raise _invalid(f"Expected {wanted}, but found {_described(self._tokens[-1])}.")


def _described(token: str) -> str:
    return quoted(token) if token else "the end of the equation"


def _invalid(message: str) -> InputError:
    return InputError(message, code="invalid_equation")
