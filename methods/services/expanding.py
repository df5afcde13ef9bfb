"""Turns a part of a template into plain data: its choices (`by`), conditions (`when`) and loops (`for`)."""

import re
from collections import ChainMap
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from methods.services.expressions import Scope, filled, is_met, names_in_condition, names_in_text, value_of
from metrology.calculators.fields import list_of, text
from metrology.errors import InputError, in_field
from metrology.numbers import quoted

MAX_PARTS = 200_000
MAX_DEPTH = 20

_LOOP = re.compile(r"(\w+) in (\w+)")
_LEFT_OUT = object()


class Values(Mapping[str, Any]):
    """The answers, and a template's own `values`, each of which is worked out when it is first needed."""

    def __init__(self, answers: Mapping[str, Any], defined: Mapping[str, Any]) -> None:
        self._answers, self._defined = answers, defined
        self._known: dict[str, Any] = {}
        self._open: list[str] = []

    def __getitem__(self, name: str) -> Any:
        if name in self._answers:
            return self._answers[name]
        if name not in self._known:
            if name in self._open or len(self._open) > MAX_DEPTH:
                raise InputError(f"The value {quoted(name)} depends on itself, or on too long a chain.")
            self._open.append(name)
            try:
                self._known[name] = expanded(self._defined[name], self)
            finally:
                self._open.pop()
        return self._known[name]

    def __contains__(self, name: object) -> bool:
        return name in self._answers or name in self._defined

    def __iter__(self) -> Iterator[str]:
        return iter({**self._defined, **self._answers})

    def __len__(self) -> int:
        return len({**self._defined, **self._answers})


def expanded(part: Any, scope: Scope) -> Any:
    """The part as plain data. One whose own condition is not met gives empty text.

    >>> expanded([{"for": "x in sizes", "when": "x < 3", "at": "{2 * x}"}], {"sizes": ["1", "2", "3"]})
    [{'at': '2'}, {'at': '4'}]
    """
    result = _Expansion().part(part, scope)
    return "" if result is _LEFT_OUT else result


def conditions_met(conditions: object, scope: Scope) -> bool:
    return all(is_met(one, scope) for one in one_or_many(conditions))


def one_or_many(given: object) -> list[str]:
    return [given] if isinstance(given, str) else list_of(text, most=MAX_DEPTH)(given)


def check_names(part: Any, known: Collection[str], *, loops: tuple[str, ...] = (), depth: int = 0) -> None:
    """Refuse a part that is badly written or uses an unknown name, whatever the answers would be."""
    if depth > MAX_DEPTH:
        raise InputError(f"A template may nest at most {MAX_DEPTH} deep.", code="too_large")
    if isinstance(part, str):
        if "\0" in part:
            raise InputError("Text may not contain NUL characters.")
        _require(names_in_text(part), known, loops)
    elif isinstance(part, list):
        for index, entry in enumerate(part):
            with in_field(index):
                check_names(entry, known, loops=loops, depth=depth + 1)
    elif isinstance(part, dict):
        loops = _check_directions(part, known, loops)
        for key, entry in part.items():
            if key not in ("for", "when", "by"):
                with in_field(key):
                    check_names(entry, known, loops=loops, depth=depth + 1)
    elif not isinstance(part, int):
        raise InputError(f"Put {quoted(part)} in quotes.")


def _check_directions(
    part: Mapping[str, Any], known: Collection[str], loops: tuple[str, ...]
) -> tuple[str, ...]:
    """Check a table's `for`, `when` and `by`, and give the loops that are open inside it."""
    with in_field("for"):
        for variable, source in map(_loop, one_or_many(part.get("for", []))):
            _require({source}, known, loops)
            loops = (*loops, variable)
    with in_field("when"):
        for condition in one_or_many(part.get("when", [])):
            _require(names_in_condition(condition), known, loops)
    if "by" in part:
        with in_field("by"):
            _require({text(part["by"])}, known, loops)
    return loops


def _require(names: set[str], known: Collection[str], loops: tuple[str, ...]) -> None:
    for name in sorted(names):
        if name not in known and not any(name == one or name.startswith(f"{one}_") for one in loops):
            raise InputError(f"No question, value or loop is called {quoted(name)}.", code="unknown_name")


def _loop(written: str) -> tuple[str, str]:
    found = _LOOP.fullmatch(written)
    if found is None:
        raise InputError(f"{quoted(written)} is not a loop. Write one such as size in sizes.")
    return found[1], found[2]


@dataclass
class _Expansion:
    """One walk through a part. It counts its work, so that no file can keep a server busy."""

    parts: int = 0

    def part(self, part: Any, scope: Scope) -> Any:
        self._count()
        if isinstance(part, str):
            return self._counted(filled(part, scope))
        if isinstance(part, list):
            return [one for entry in part for one in self._entries(entry, scope)]
        if not isinstance(part, dict):
            return part
        if "for" in part:
            raise InputError("Only an entry of a list can be repeated.", field="for")
        if not conditions_met(part.get("when", []), scope):
            return _LEFT_OUT
        if "by" in part:
            return self.part(_chosen(part, scope), scope)
        table = {}
        for key in (key for key in part if key != "when"):
            with in_field(key):
                table[key] = self.part(part[key], scope)
        if list(table) == ["value"] and "when" in part:
            return table["value"]
        return {key: value for key, value in table.items() if value is not _LEFT_OUT and value != ""}

    def _entries(self, entry: Any, scope: Scope) -> Iterator[Any]:
        """What one entry of a list gives: nothing, itself, or a run of entries."""
        loops = one_or_many(entry.get("for", [])) if isinstance(entry, dict) else []
        body = {key: value for key, value in entry.items() if key != "for"} if loops else entry
        for inner in self._scopes(loops, scope):
            result = self.part(body, inner)
            if isinstance(result, dict) and list(result) == ["entries"]:
                yield from list_of(lambda one: one)(result["entries"])
            elif result is not _LEFT_OUT and result != "":
                yield result

    def _scopes(self, loops: list[str], scope: Scope) -> Iterator[Scope]:
        if not loops:
            yield scope
            return
        variable, source = _loop(loops[0])
        items = value_of(source, scope) or []
        if not isinstance(items, list):
            raise InputError(f"{quoted(source)} is not a list, so nothing can be repeated for it.")
        for item in items:
            self._count()
            columns = item.items() if isinstance(item, dict) else [("value", item)]
            own = {variable if key == "value" else f"{variable}_{key}": value for key, value in columns}
            yield from self._scopes(loops[1:], ChainMap(own, scope))  # type: ignore[arg-type]

    def _counted(self, value: Any) -> Any:
        """A list or table that a name stands for counts with all its parts, each time that it is used."""
        if isinstance(value, list | dict):
            for inner in value.values() if isinstance(value, dict) else value:
                self._count()
                self._counted(inner)
        return value

    def _count(self) -> None:
        self.parts += 1
        if self.parts > MAX_PARTS:
            raise InputError(f"A template may make at most {MAX_PARTS:,} values.", code="too_large")


def _chosen(part: Mapping[str, Any], scope: Scope) -> Any:
    value = value_of(part["by"], scope)
    key = ("yes" if value else "no") if isinstance(value, bool) else str(value)
    for option in (key, "otherwise"):
        if option in part and option not in ("by", "when"):
            return part[option]
    raise InputError(f"Nothing is given for {part['by']} = {quoted(key)}.")
