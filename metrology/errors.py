"""The one exception that the arithmetic raises for input it cannot use."""

from collections.abc import Iterator
from contextlib import contextmanager


class InputError(ValueError):
    """Input was refused. `message` names the cause, and `field` is a dotted path to it, if known."""

    def __init__(self, message: str, *, code: str = "invalid", field: str = "") -> None:
        super().__init__(message)
        self.message = message
        self.code = code
        self.field = field


@contextmanager
def in_field(*path: str | int) -> Iterator[None]:
    """Put `path` in front of the field of any refusal raised inside.

    >>> try:
    ...     with in_field("points", 2):
    ...         raise InputError("Unknown unit.", field="unit")
    ... except InputError as error:
    ...     error.field
    'points.2.unit'
    """
    try:
        yield
    except InputError as error:
        error.field = ".".join(str(step) for step in (*path, error.field) if step != "")
        raise
