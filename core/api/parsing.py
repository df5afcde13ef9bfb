"""Reads JSON bodies: numbers keep their digits, and what no database can hold is refused."""

import json
import math
import re
from collections.abc import Iterable, Mapping
from typing import IO, Any, NoReturn

from rest_framework.exceptions import NotAcceptable
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.parsers import BaseParser
from rest_framework.renderers import BaseRenderer
from rest_framework.request import Request

from core.errors import Refusal

MAX_DEPTH = 32
MAX_INTEGER = 10**100
UNSTORABLE = re.compile("[\0\ud800-\udfff]")


class WrittenFloat(float):
    """A JSON number that remembers how it was written, so that 10.00 and 0.1 stay exact."""

    text: str

    def __new__(cls, text: str | float) -> "WrittenFloat":
        number = super().__new__(cls, text)
        number.text = str(text)
        return number

    def __repr__(self) -> str:
        return self.text


class ExactJSONParser(BaseParser):
    media_type = "application/json"

    def parse(
        self, stream: IO[Any], media_type: str | None = None, parser_context: Mapping[str, Any] | None = None
    ) -> Any:
        try:
            body = json.loads(stream.read().decode("utf-8-sig"), parse_float=WrittenFloat)
        except (ValueError, RecursionError) as error:
            raise Refusal(f"The body is not valid JSON in UTF-8: {error}", code="malformed") from error
        if not isinstance(body, dict | list):
            raise Refusal("The body must be a JSON object or list.", code="malformed")
        _check(body, ())
        return body


def _check(value: object, path: tuple[object, ...]) -> None:
    if isinstance(value, str):
        if UNSTORABLE.search(value):
            _refuse("Text may not contain NUL characters or lone surrogates.", path)
    elif isinstance(value, float):
        if not math.isfinite(value):
            _refuse("A number must be finite.", path)
    elif isinstance(value, int):
        if abs(value) > MAX_INTEGER:
            _refuse("This number is too large.", path)
    elif len(path) > MAX_DEPTH:
        _refuse("The body is nested too deeply.", path[:1])
    elif isinstance(value, dict):
        for key, item in value.items():
            _check(key, path)
            _check(item, (*path, key))
    elif isinstance(value, list):
        for index, item in enumerate(value):
            _check(item, (*path, index))


def _refuse(message: str, path: tuple[object, ...]) -> NoReturn:
    raise Refusal(message, field=".".join(map(str, path)))


class LenientNegotiation(DefaultContentNegotiation):
    """Content negotiation that never refuses an `Accept` header.

    A caller that accepts only PDF must still reach a download, and get its errors as JSON.
    """

    def select_renderer(
        self, request: Request, renderers: Iterable[BaseRenderer], format_suffix: str | None = None
    ) -> tuple[BaseRenderer, str]:
        renderers = list(renderers)
        try:
            return super().select_renderer(request, renderers, format_suffix)
        except NotAcceptable:
            return renderers[0], renderers[0].media_type
