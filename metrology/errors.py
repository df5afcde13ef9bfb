"""The one exception that the arithmetic raises for input it cannot use."""


class InputError(ValueError):
    """Input was refused. `message` names the cause, and `field` is a dotted path to it, if known."""

    def __init__(self, message: str, *, code: str = "invalid", field: str = "") -> None:
        super().__init__(message)
        self.message = message
        self.code = code
        self.field = field


class in_field:
    """Put `path` in front of the field of any refusal raised inside.

    It wraps every value that is read, and as a generator it would cost several times as much.

    >>> try:
    ...     with in_field("points", 2):
    ...         raise InputError("Unknown unit.", field="unit")
    ... except InputError as error:
    ...     error.field
    'points.2.unit'
    """

    __slots__ = ("path",)

    def __init__(self, *path: str | int) -> None:
        self.path = path

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        if isinstance(error, InputError):
            error.field = ".".join(str(step) for step in (*self.path, error.field) if step != "")
