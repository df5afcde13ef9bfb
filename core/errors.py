"""Refusals: how a service says no, alike to the API, the admin, commands and jobs."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError

from metrology.errors import InputError


class Refusal(Exception):
    """Input was refused. `fields` maps dotted paths, such as `points.0.unit`, to their messages."""

    status = 400
    default_code = "invalid"

    def __init__(
        self,
        message: str,
        *,
        code: str = "",
        field: str = "",
        fields: Mapping[str, Sequence[str]] | None = None,
    ) -> None:
        super().__init__(message)
        self.message = message
        self.code = code or self.default_code
        self.fields = {name: list(messages) for name, messages in (fields or {}).items()}
        if field:
            self.fields.setdefault(field, []).append(message)

    @property
    def field(self) -> str:
        """The first field at fault, if any is known."""
        return next(iter(self.fields), "")

    def describe(self) -> str:
        """The message with its fields named, for places that show only text.

        >>> Refusal("Unknown unit.", field="points.0.unit").describe()
        'points.0.unit: Unknown unit.'
        """
        lines = [f"{name}: {text}" for name, texts in self.fields.items() for text in texts]
        if not any(line.endswith(self.message) or self.message.startswith(line) for line in lines):
            lines.insert(0, self.message)
        return "\n".join(lines)


class Conflict(Refusal):
    """The request is well formed, but the record's present state does not allow it."""

    status = 409
    default_code = "conflict"


class StaleRecord(Conflict):
    """The record changed after it was read."""

    default_code = "stale"


class Forbidden(Refusal):
    """The user's role does not allow it."""

    status = 403
    default_code = "forbidden"


REFUSALS = (Refusal, InputError, ValidationError)


def refusal_of_fields(fields: Mapping[str, Sequence[str]], *, code: str = "invalid") -> Refusal:
    """A refusal whose message is the first fault. Faults of no one field are under the empty name."""
    faults = [f"{name}: {text}" if name else text for name, texts in fields.items() for text in texts]
    more = f" (and {len(faults) - 1} more)" if len(faults) > 1 else ""
    named = {name: texts for name, texts in fields.items() if name}
    return Refusal(f"{faults[0]}{more}" if faults else "The input is not valid.", code=code, fields=named)


def as_refusal(error: Refusal | InputError | ValidationError) -> Refusal:
    """Any of `REFUSALS`, as a `Refusal`."""
    if isinstance(error, Refusal):
        return error
    if isinstance(error, InputError):
        return Refusal(error.message, code=error.code, field=error.field)
    if not hasattr(error, "error_dict"):
        return Refusal(" ".join(error.messages))
    faults = error.message_dict.items()
    return refusal_of_fields({"" if name == NON_FIELD_ERRORS else name: texts for name, texts in faults})


@contextmanager
def refusals_in(*path: str | int) -> Iterator[None]:
    """Put `path` in front of the fields of any refusal raised inside, as for one row of a bulk request."""
    prefix = ".".join(str(step) for step in path)
    try:
        yield
    except REFUSALS as error:
        refusal = as_refusal(error)
        fields = {f"{prefix}.{name}": texts for name, texts in refusal.fields.items()}
        raise type(refusal)(
            refusal.message, code=refusal.code, fields=fields or {prefix: [refusal.message]}
        ) from error
