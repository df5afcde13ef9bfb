"""A template's questions: how they are written, and how their answers are read."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from methods.services.expanding import Values, conditions_met, expanded, one_or_many
from methods.services.expressions import Scope
from methods.services.sizes import MAX_SIZES, listed_values, set_members
from metrology.calculators.fields import (
    Fields,
    choice,
    flag,
    known_unit,
    list_of,
    mapping_of,
    text,
    whole_number,
)
from metrology.diagrams.outputs import tolerance_in_words
from metrology.entries import value_in
from metrology.errors import InputError, in_field
from metrology.numbers import decimal_text, quoted
from metrology.stated_points import MAX_READINGS
from metrology.uncertainty.equations import NAME

MAX_ANSWER_LENGTH = 200
_BARE_NUMBER = re.compile(r"(?:±|\+/?-)? *([\d.,]+(?:[eE][+-]?\d+)?)")
_KEYS = (
    *("name", "label", "kind", "help", "unit", "choices", "columns", "default", "example"),
    *("guess", "optional", "advanced", "when"),
)


@dataclass(frozen=True)
class Question:
    """One thing that a template asks. `unit`, `default` and `when` may depend on earlier answers."""

    name: str
    label: str
    kind: str
    help: str = ""
    unit: Any = ""
    choices: Mapping[str, str] = field(default_factory=dict)
    columns: Mapping[str, str] = field(default_factory=dict)
    default: Any = None
    example: Any = None
    """An answer to try the template with, where there is no default."""
    guess: bool = False
    """The default is the author's own guess, and comes from no source."""
    optional: bool = False
    advanced: bool = False
    when: Sequence[str] = ()

    @property
    def is_required(self) -> bool:
        return self.default is None and not self.optional

    def read(self, given: object, scope: Scope) -> Any:
        """The answer in the form that a template uses: a number is decimal text in the question's unit."""
        return _READERS[self.kind](self, given, str(expanded(self.unit, scope)))


@dataclass(frozen=True)
class Answers:
    values: Mapping[str, Any]
    """Of every question. One that was not asked, or is optional and was left out, has empty text."""
    scope: Scope
    guessed: Sequence[Question]
    """The questions that were left at a default which is a guess."""


def parse_question(given: object) -> Question:
    fields = Fields(given, known=_KEYS)
    kind = fields.optional("kind", choice(tuple(_READERS)), "choice" if "choices" in fields else "number")
    for key, its_kind in (("choices", "choice"), ("columns", "table")):
        if kind != its_kind:
            fields.refuse(key, because=f"to a question of the kind {kind}")
    question = Question(
        name=fields.required("name", plain_name),
        label=fields.required("label", text),
        kind=kind,
        help=fields.optional("help", text, ""),
        unit=fields.optional("unit", _as_it_is, ""),
        choices=fields.required("choices", _labels) if kind == "choice" else {},
        columns=fields.required("columns", _labels) if kind == "table" else {},
        default=fields.optional("default", _as_it_is, None),
        example=fields.optional("example", _as_it_is, None),
        guess=fields.optional("guess", flag, False),
        optional=fields.optional("optional", flag, False),
        advanced=fields.optional("advanced", flag, False),
        when=fields.optional("when", one_or_many, ()),
    )
    if question.is_required and question.example is None:
        raise InputError("Give a default, or an example to try the template with.", field="default")
    if question.guess and question.default is None:
        raise InputError("Only a default can be a guess.", field="guess")
    return question


def plain_name(given: object) -> str:
    name = text(given)
    if not (NAME.fullmatch(name) and name.isascii()) or name == "pi":
        raise InputError(f"{quoted(name)} cannot be a name. Use letters, digits and _.")
    return name


def read_answers(
    questions: Sequence[Question], defined: Mapping[str, Any], given: object, *, examples: bool = False
) -> Answers:
    """Read the answers in order, with defaults for those left out. `defined` are the template's values."""
    fields = Fields(given, known=[question.name for question in questions])
    values: dict[str, Any] = {}
    scope, guessed = Values(values, defined), []
    for question in questions:
        answer = fields.optional(question.name, _as_it_is, "")
        is_given = answer not in ("", [])
        with in_field(question.name):
            if not conditions_met(question.when, scope):
                if is_given:
                    raise InputError(f"This is asked only when {' and '.join(question.when)}.")
                answer = ""
            elif not is_given:
                answer = _default(question, scope, examples=examples)
                guessed += [question] if question.guess and answer != "" else []
            values[question.name] = "" if answer == "" else question.read(answer, scope)
    return Answers(values, scope, guessed)


def _default(question: Question, scope: Scope, *, examples: bool) -> Any:
    stated = question.example if examples and question.default is None else question.default
    answer = "" if stated is None else expanded(stated, scope)
    if answer == "" and not question.optional:
        raise InputError("This field is required.", code="required")
    return answer


def _as_it_is(given: object) -> Any:
    return given


def _labels(given: object) -> dict[str, str]:
    """A list of values, or a table of each value's label."""
    labels = (
        {one: one for one in list_of(text)(given)} if isinstance(given, list) else mapping_of(text)(given)
    )
    if not labels:
        raise InputError("Give at least one.")
    return labels


def _line(given: object) -> str:
    if isinstance(given, bool | list | dict) or len(str(given)) > MAX_ANSWER_LENGTH:
        raise InputError(f"Expected a text of at most {MAX_ANSWER_LENGTH} characters, not {quoted(given)}.")
    return str(given).strip()


def _number(question: Question, given: object, unit: str) -> str:
    return decimal_text(value_in(_line(given), unit))


def _size(question: Question, given: object, unit: str) -> str:
    size = value_in(_line(given), unit, difference=True)
    if size < 0 or (size == 0 and question.kind == "size"):
        least = "above zero" if question.kind == "size" else "of zero or more"
        raise InputError(f"Expected a value {least}, not {quoted(given)}.")
    return decimal_text(size)


def _tolerance(question: Question, given: object, unit: str) -> str:
    written = _line(given)
    tolerance_in_words(written)
    if (bare := _BARE_NUMBER.fullmatch(written)) and bare[1].strip("0.,"):
        message = (
            f"A bare number could be a class or a value. Write {bare[1]} with a unit, or {bare[1]} % span."
        )
        raise InputError(message)
    return written


def _rows(question: Question, given: object, unit: str) -> list[dict[str, str]]:
    def row(entry: object) -> dict[str, str]:
        fields = Fields(entry, known=question.columns)
        return {key: fields.optional(key, _line, "") for key in question.columns}

    return list_of(row, least=1, most=MAX_SIZES)(given)


_READERS: dict[str, Callable[[Question, Any, str], Any]] = {
    "number": _number,
    "size": _size,
    "width": _size,
    "count": lambda question, given, unit: str(whole_number(1, MAX_READINGS)(given)),
    "text": lambda question, given, unit: _line(given),
    "unit": lambda question, given, unit: known_unit(_line(given)),
    "tolerance": _tolerance,
    "choice": lambda question, given, unit: choice(question.choices)(_line(given)),
    "yes_no": lambda question, given, unit: flag(given),
    "numbers": lambda question, given, unit: listed_values(given, unit),
    "members": lambda question, given, unit: set_members(given, unit),
    "table": _rows,
}
KINDS = tuple(_READERS)
