"""Queries that are built and compiled once, for paths that run them all day.

Turning a queryset into SQL, and that into a plan, takes many times longer than answering it by index.
"""

import re
from collections.abc import Callable, Hashable, Iterable
from contextlib import AbstractContextManager, nullcontext
from datetime import date, datetime, time
from functools import wraps
from typing import Any, ParamSpec, TypeVar

from django.core.exceptions import ImproperlyConfigured
from django.db import DEFAULT_DB_ALIAS, connections
from django.db.models import DateTimeField, Expression, Field, IntegerField, QuerySet

P = ParamSpec("P")
Row = TypeVar("Row")

MAX_LIST_LENGTH = 8
"""Each length of a list needs SQL of its own. A query on a longer one is built afresh."""

_ID, _MOMENT = "id", "moment"
_IDS = range(2**63)
_DATE_OR_TIME = re.compile(r"\d{4}-\d\d-\d\d|\d\d:\d\d:\d\d")


def compiled_once(build: Callable[P, QuerySet[Any, Row]]) -> Callable[P, list[Row]]:
    """Make a function that returns a queryset return its rows, keeping the SQL for the next call.

    Its arguments are ids, lists of ids and moments. It is called with stand-ins for them, so it may only put
    them into lookups, and must depend on nothing else that changes. Other arguments are passed as they are,
    and nothing is kept.

    A function that puts a date or time of its own into the query is refused at its first call, since a
    reading of the clock would stay in the kept SQL.
    """
    kept: dict[Hashable, _Compiled] = {}

    @wraps(build)
    def rows(*values: P.args, **named: P.kwargs) -> list[Row]:
        shapes = tuple(map(_shape, values))
        if named or None in shapes:
            given: Any = [_Ids(value) if _is_long_list(value) else value for value in values]
            return list(build(*given, **named))
        connection = connections[DEFAULT_DB_ALIAS]
        # Django refuses a lock outside a transaction as it compiles, so the two cases are compiled apart.
        key = (connection.vendor, connection.in_atomic_block, shapes)
        if key not in kept:
            slots: Any = [_Slot(place, shape) for place, shape in enumerate(shapes)]
            compiled = _Compiled(build(*slots, **named))
            _refuse_frozen_time(build, compiled.parameters)
            kept[key] = compiled
        return kept[key].rows(connection, values)

    return rows


def _refuse_frozen_time(build: Callable[..., object], parameters: Iterable[object]) -> None:
    """Refuse a date or time among the fixed parameters. For SQLite, Django has made them text by now."""
    for value in parameters:
        if isinstance(value, date | time) or (isinstance(value, str) and _DATE_OR_TIME.search(value)):
            raise ImproperlyConfigured(
                f"{build.__module__}.{build.__qualname__} puts the date or time {value} into a query that is "
                "compiled once, where it would never change. Read the clock in the caller, and pass the "
                "moment as an argument."
            )


def _shape(value: object) -> str | int | None:
    if isinstance(value, datetime):
        return _MOMENT
    if isinstance(value, list):
        return len(value) if 0 < len(value) <= MAX_LIST_LENGTH and all(map(_is_id, value)) else None
    return _ID if _is_id(value) else None


def _is_id(value: object) -> bool:
    return type(value) is int and value in _IDS


def _is_long_list(value: object) -> bool:
    return isinstance(value, list) and len(value) > MAX_LIST_LENGTH and all(map(_is_id, value))


class _Ids(Expression):
    """Stands in a queryset for many ids, which Django would otherwise check and convert one by one."""

    def __init__(self, ids: Any) -> None:
        super().__init__(output_field=IntegerField())
        self.ids = tuple(ids)

    def as_sql(self, compiler: Any, connection: Any) -> tuple[str, tuple[Any, ...]]:
        return f"({', '.join(['%s'] * len(self.ids))})", self.ids


class _Parameter:
    """Stands among the SQL's parameters for an argument, or for one item of it."""

    def __init__(self, place: int, item: int | None = None) -> None:
        self.place, self.item = place, item

    def value(self, connection: Any, values: tuple[Any, ...]) -> object:
        value = values[self.place] if self.item is None else values[self.place][self.item]
        return connection.ops.adapt_datetimefield_value(value) if isinstance(value, datetime) else value


class _Slot(Expression):
    """Stands in a queryset for an argument."""

    def __init__(self, place: int, shape: str | int | None) -> None:
        field: Field[Any, Any] = DateTimeField() if shape == _MOMENT else IntegerField()
        super().__init__(output_field=field)
        self.place, self.shape = place, shape

    def as_sql(self, compiler: Any, connection: Any) -> tuple[str, tuple[Any, ...]]:
        if not isinstance(self.shape, int):
            return "%s", (_Parameter(self.place),)
        items = tuple(_Parameter(self.place, item) for item in range(self.shape))
        return f"({', '.join('%s' for _ in items)})", items


class _Compiled:
    """A queryset's kept SQL. Threads share it, so each run copies the compiler, on its own connection."""

    def __init__(self, queryset: QuerySet[Any, Any]) -> None:
        self._queryset = queryset
        self._compiler = queryset.query.get_compiler(DEFAULT_DB_ALIAS)
        self._sql, self.parameters = self._compiler.as_sql()
        compiler: Any = self._compiler
        converters = compiler.get_converters([column[0] for column in compiler.select[: compiler.col_count]])
        compiler.get_converters = lambda _: converters

    def rows(self, connection: Any, values: tuple[Any, ...]) -> list[Any]:
        parameters = [
            one.value(connection, values) if isinstance(one, _Parameter) else one for one in self.parameters
        ]
        compiler = _shallow_copy(
            self._compiler, connection=connection, as_sql=lambda: (self._sql, parameters)
        )
        query = _shallow_copy(self._queryset.query, get_compiler=lambda *_, **__: compiler)
        queryset = _shallow_copy(self._queryset, _query=query)
        # A plan that counts on stopping early suits some values only, so it is never kept.
        with nullcontext() if queryset.query.is_sliced else prepared_statements("SELECT", "(SELECT"):
            return list(queryset)


def _shallow_copy(original: object, **attributes: object) -> Any:
    """A shallow copy. `copy` would run a queryset, as it does for pickling."""
    twin = object.__new__(type(original))
    vars(twin).update(vars(original), **attributes)
    return twin


def prepared_statements(*beginnings: str) -> AbstractContextManager[None]:
    """Make PostgreSQL prepare the statements that begin so: each is planned once for a connection."""
    connection: Any = connections[DEFAULT_DB_ALIAS]
    # While Django logs queries, it cannot tell the text of a prepared one.
    if connection.vendor != "postgresql" or connection.queries_logged:
        return nullcontext()

    def prepare(execute: Callable[..., object], sql: str, params: Any, many: bool, context: Any) -> object:
        if sql.startswith(beginnings):
            connection.connection.prepare_threshold = 1
            # Django's own cursor writes the values into the text, and so never prepares.
            context["cursor"].cursor = connection.Database.Cursor(connection.connection)
        return execute(sql, params, many, context)

    return connection.execute_wrapper(prepare)  # type: ignore[no-any-return]
