"""Reads a template's file. docs/templates.md describes the format."""

import re
import tomllib
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import takewhile
from typing import Any, Final

from calibration.services.device_models import ModelFields
from decisions.services.procedures import ProcedureFields
from methods.services.expanding import check_names, one_or_many
from methods.services.questions import Question, parse_question, plain_name
from metrology.calculators.fields import Fields, Reader, choice, list_of, mapping, text, whole_number
from metrology.errors import InputError, in_field
from metrology.numbers import quoted

FORMAT: Final = 1
MAX_FILE_LENGTH: Final = 200_000
MAX_QUESTIONS: Final = 60
MODEL_KEYS: Final = tuple(key for key in ModelFields.__annotations__ if key not in ("name", "reason"))
PROCEDURE_KEYS: Final = tuple(
    key
    for key in ProcedureFields.__annotations__
    if key not in ("name", "model", "models", "retired", "reason")
)

_KEYS = (
    *("format", "key", "name", "version", "source", "group", "description", "guesses"),
    *("questions", "values", "refusals", "model", "procedure"),
)
_KEY = re.compile(r"[a-z][a-z0-9-]{0,59}")


@dataclass(frozen=True)
class Objection:
    """Answers that the template refuses: when, at which question, and in what words."""

    when: Sequence[str]
    question: str
    message: str
    loops: Sequence[str] = ()
    """With these, it is tried for each entry of a list."""


@dataclass(frozen=True)
class Template:
    """How one kind of gauge is described and calibrated, given the answers to a few questions."""

    key: str
    name: str
    version: int
    source: str
    group: str
    description: str
    guesses: Sequence[str]
    """What the author chose without a source, beside the questions' defaults."""
    questions: Sequence[Question]
    values: Mapping[str, Any]
    refusals: Sequence[Objection]
    model: Mapping[str, Any]
    procedure: Mapping[str, Any]
    text: str

    def __str__(self) -> str:
        return f"{self.name}, version {self.version}"

    @property
    def opening_questions(self) -> list[Question]:
        """The choices that it starts with, which decide the units and defaults of the rest."""
        kinds = ("choice", "yes_no", "unit")
        return list(takewhile(lambda one: one.kind in kinds and not one.when, self.questions))


@lru_cache(maxsize=256)
def parse_template(written: str) -> Template:
    """Read a template, and refuse one that is badly written with the place and the cause."""
    document = _document(written)
    fields = Fields(document, known=_KEYS)
    questions = fields.optional("questions", list_of(parse_question, most=MAX_QUESTIONS), list[Question]())
    names = [question.name for question in questions]
    template = Template(
        key=fields.required("key", _key),
        name=fields.required("name", _words(100)),
        version=fields.required("version", whole_number(1, 10**6)),
        source=fields.required("source", _words(300)),
        group=fields.optional("group", _words(60), "Others"),
        description=fields.optional("description", _words(500), ""),
        guesses=fields.optional("guesses", list_of(_words(500), most=50), ()),
        questions=questions,
        values=fields.optional("values", mapping, dict[str, Any]()),
        refusals=fields.optional("refusals", list_of(lambda one: _objection(one, names), most=50), ()),
        model=fields.required("model", lambda one: _table(one, MODEL_KEYS)),
        procedure=fields.required("procedure", lambda one: _table(one, PROCEDURE_KEYS)),
        text=written,
    )
    _check_names(template, document)
    return template


def _document(written: str) -> dict[str, Any]:
    if len(written) > MAX_FILE_LENGTH:
        raise InputError(f"A template has at most {MAX_FILE_LENGTH:,} characters.", code="too_large")
    try:
        # Decimals stay as the text that was written, so no digit is lost.
        document = tomllib.loads(written, parse_float=lambda digits: digits.replace("_", ""))
    except (ValueError, RecursionError) as error:
        raise InputError(f"This is not a TOML file: {error}.", code="invalid_file") from error
    if document.get("format") != FORMAT:
        stated = f"format {quoted(document['format'])}" if "format" in document else "no format"
        message = f"This release reads templates with format = {FORMAT}, and the file states {stated}."
        raise InputError(message, field="format")
    return document


def _check_names(template: Template, document: Mapping[str, Any]) -> None:
    """Each name is defined once, and a question uses only the answers before it."""
    known = set(template.values)
    for name in template.values:
        with in_field("values", name):
            plain_name(name)
    for index, question in enumerate(template.questions):
        with in_field("questions", index):
            if question.name in known:
                raise InputError("Another question or a value has this name.", field="name")
            depending = {key: getattr(question, key) or "" for key in ("unit", "default", "example")}
            check_names({**depending, "when": list(question.when)}, known)
        known.add(question.name)
    for part in ("values", "refusals", "model", "procedure"):
        with in_field(part):
            check_names(document.get(part, []), known)


def _key(given: object) -> str:
    if not _KEY.fullmatch(text(given)):
        raise InputError("A key is in small letters, digits and hyphens, such as depth-gauge.")
    return text(given)


def _words(most: int) -> Reader[str]:
    def read(given: object) -> str:
        if not (1 <= len(words := " ".join(text(given).split())) <= most and words.isprintable()):
            raise InputError(f"Expected from 1 to {most} printable characters.")
        return words

    return read


def _table(given: object, known: Collection[str]) -> Mapping[str, Any]:
    Fields(given, known=known)
    return mapping(given)


def _objection(given: object, questions: Collection[str]) -> Objection:
    fields = Fields(given, known=("for", "when", "question", "message"))
    return Objection(
        fields.required("when", one_or_many),
        fields.required("question", choice(questions)),
        fields.required("message", text),
        fields.optional("for", one_or_many, ()),
    )
