"""Calculators: a JSON request in, a JSON answer out, and no stored data."""

from collections.abc import Mapping
from importlib import import_module
from typing import Any

from metrology.errors import InputError

KINDS = (
    "risk",
    "budget",
    "curve",
    "interval",
    "limits",
    "format",
    "convert",
    "compatibility",
    "dynamics",
    "balance",
    "pipette",
    "sensor",
)


def calculate(kind: str, request: object) -> dict[str, Any] | list[dict[str, Any]]:
    """Answer one request, or a list of them. In a list, a refusal takes its request's place.

    >>> [list(answer)[0] for answer in calculate("risk", [{"upper": 1, "u": 0.1}, {"upper": 1}])]
    ['tur', 'error']
    """
    if kind not in KINDS:
        raise InputError(f"Unknown calculator {kind!r}. Use one of: {', '.join(KINDS)}.", code="unknown_kind")
    if isinstance(request, list):
        return [_answer_or_refusal(kind, entry) for entry in request]
    return _answer(kind, request)


def _answer(kind: str, request: object) -> dict[str, Any]:
    if not isinstance(request, Mapping):
        raise InputError("A request is a JSON object, or a list of objects.")
    # Imported on demand, so that no calculator pays for another's libraries.
    answer: dict[str, Any] = import_module(f"{__name__}.{kind}").calculate(request)
    return answer


def _answer_or_refusal(kind: str, request: object) -> dict[str, Any]:
    try:
        return _answer(kind, request)
    except InputError as error:
        fields = {error.field: [error.message]} if error.field else {}
        return {"error": {"code": error.code, "message": error.message, "fields": fields}}
