"""Reasons, warnings and explanations: a code with parameters, and the sentence that they make."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any, Union

from metrology.errors import InputError
from metrology.wordings import WORDINGS

_SEPARATORS = {"": ", ", "and": " and ", "plus": " + "}

Parameter = Union[str, int, float, "Finding", Sequence[str], Sequence["Finding"]]


@dataclass(frozen=True)
class Finding:
    """Something to tell. Programs read its `code` and `params`, and people its `message`."""

    wording: str
    """A key of `WORDINGS`: the code, and after a dot which of that code's sentences it is."""
    params: Mapping[str, Parameter] = field(hash=False)

    @property
    def code(self) -> str:
        return self.wording.partition(".")[0]

    @property
    def clause(self) -> str:
        """The words as part of a longer sentence."""
        return self._filled(self._templates[0])

    @property
    def message(self) -> str:
        clause, *further = self._templates
        # The capital goes on the template, so a tag or a unit at the start keeps its own case.
        sentence = self._filled(f"{clause[0].upper()}{clause[1:]}")
        ended = sentence if sentence.endswith((".", "!", "?")) else f"{sentence}."
        return " ".join([ended, *map(self._filled, further)])

    def to_mapping(self) -> dict[str, Any]:
        """What is stored and sent: the sentence as issued, and all that is needed to word it again."""
        return {"message": self.message, **self._coded()}

    @classmethod
    def from_mapping(cls, stored: Mapping[str, Any]) -> "Finding":
        """Read what `to_mapping` gave. Release 0.1.0 stored only the sentence, which is then quoted."""
        if "wording" not in stored:
            return cls(f"{stored['code']}.quoted", {"text": stored["message"]})
        return cls(stored["wording"], {name: _read(value) for name, value in stored["params"].items()})

    @classmethod
    def of_refusal(cls, error: InputError) -> "Finding":
        return cls(f"{error.code}.quoted", {"text": error.message})

    @property
    def _templates(self) -> tuple[str, ...]:
        templates = "{text}" if self.wording.endswith(".quoted") else WORDINGS[self.wording]
        return (templates,) if isinstance(templates, str) else templates

    def _filled(self, template: str) -> str:
        return template.format_map({name: _Worded(value) for name, value in self.params.items()})

    def _coded(self) -> dict[str, Any]:
        params = {name: _written(value) for name, value in self.params.items()}
        return {"code": self.code, "wording": self.wording, "params": params}


def finding(wording: str, /, **params: Parameter | date) -> Finding:
    """Make a finding by one of the `WORDINGS`.

    >>> finding("overdue", tag="dmm-1", due_on=date(2026, 1, 31)).message
    'dmm-1 was due for calibration on 2026-01-31.'
    """
    if wording not in WORDINGS:
        raise KeyError(f"There is no wording {wording!r}.")
    return Finding(wording, {name: _plain(value) for name, value in params.items()})


@dataclass(frozen=True)
class _Worded:
    """A parameter in a template. A finding is a clause, or a sentence by `{name:sentence}`."""

    value: Parameter

    def __format__(self, spec: str) -> str:
        value = self.value
        if isinstance(value, Finding):
            return value.message if spec == "sentence" else value.clause
        if isinstance(value, str | int | float):
            return format(float(value), spec) if spec else str(value)
        return _SEPARATORS[spec].join(format(_Worded(one)) for one in value)


def _plain(value: Parameter | date) -> Parameter:
    return value.isoformat() if isinstance(value, date) else value


def _written(value: Parameter) -> Any:
    if isinstance(value, Finding):
        return value._coded()
    return value if isinstance(value, str | int | float) else [_written(one) for one in value]


def _read(value: Any) -> Any:
    if isinstance(value, Mapping):
        return Finding.from_mapping(value)
    return [_read(one) for one in value] if isinstance(value, list) else value
