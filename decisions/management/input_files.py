"""The files that commands are given. The name `-` stands for standard input."""

import json
import sys
from decimal import Decimal
from pathlib import Path
from typing import Any

from core.errors import Refusal
from formats.limits import MAX_FILE_BYTES, check_file_size


def read_bytes(name: str) -> bytes:
    if name == "-":
        data = sys.stdin.buffer.read(MAX_FILE_BYTES + 1)
    else:
        with Path(name).open("rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    check_file_size(len(data))
    return data


def read_json(name: str) -> Any:
    """Read a JSON file. Numbers keep the digits they were written with."""
    try:
        return json.loads(read_bytes(name), parse_float=Decimal, object_pairs_hook=_object_without_repeats)
    except (ValueError, ArithmeticError, RecursionError) as error:
        source = "Standard input" if name == "-" else name
        raise Refusal(f"{source} cannot be read as JSON: {error}", code="malformed") from error


def _object_without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    entries: dict[str, Any] = {}
    for key, value in pairs:
        if key in entries:
            raise ValueError(f"the key {key!r} is given twice")
        entries[key] = value
    return entries
