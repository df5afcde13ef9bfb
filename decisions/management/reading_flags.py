"""The flags with which a command's user settles what a file leaves open."""

from collections.abc import Iterator
from contextlib import contextmanager

from core.errors import Refusal
from metrology.errors import InputError


def column_pair(text: str) -> tuple[str, str]:
    heading, _, field = text.rpartition("=")
    if not heading or not field:
        raise Refusal(f"--column takes HEADING=FIELD, such as Soll=nominal, not {text!r}.")
    return heading.strip(), field.strip()


@contextmanager
def naming_flags() -> Iterator[None]:
    """Add to a reader's question the flag that answers it."""
    try:
        yield
    except InputError as error:
        if error.code != "ambiguous":
            raise
        flag = "--column HEADING=FIELD" if error.field == "columns" else f"--{error.field.replace('_', '-')}"
        raise Refusal(f"{error.message} Settle it with {flag}.", code=error.code) from error
