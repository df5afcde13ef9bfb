"""A stack of a set's members, written on one line."""

import re
from collections.abc import Mapping, Sequence

from metrology.errors import InputError

NO_MEMBER = "none"

_NAME = r'\s*("(?:[^"]|"")*"|[^+;@"\s](?:[^+;@"]*[^+;@"\s])?)\s*'
_MEMBER = re.compile(rf"{_NAME}(?:@{_NAME})?(?:[+;]|\Z)")

Named = str | dict[str, str]
"""A member's name, or its `member` and the tag of its `standard`."""


def parse_stack(text: str) -> list[Named]:
    """Read members that are joined by `+` or `;`. `@` gives a member's standard.

    >>> parse_stack('40 mm + 1.3@GB-2; "2 g+"'), parse_stack("none")
    (['40 mm', {'standard': 'GB-2', 'member': '1.3'}, '2 g+'], [])
    """
    if text.strip().casefold() == NO_MEMBER:
        return []
    members: list[Named] = []
    at = 0
    while at < len(text):
        if not (found := _MEMBER.match(text, at)):
            raise InputError("Write a stack as 40 mm + 1.3 mm, or with its set as 40 mm @ TAG.")
        name, at = _unquoted(found[1]), found.end()
        members.append({"standard": _unquoted(found[2]), "member": name} if found[2] else name)
    return members


def stack_text(members: Sequence[object]) -> str:
    """The line from which `parse_stack` reads these members again.

    >>> stack_text(["2 g+", {"standard": "W-1"}, {"standard": "W-2", "member": "5 g"}])
    '"2 g+" + "" @ W-1 + 5 g @ W-2'
    """
    texts = (
        f"{_quoted(one.get('member') or '')} @ {_quoted(one.get('standard', ''))}"
        if isinstance(one, Mapping)
        else _quoted(one)
        for one in members
    )
    return " + ".join(texts) or NO_MEMBER


def _quoted(name: object) -> str:
    text = str(name)
    is_plain = text.strip() and text.casefold() != NO_MEMBER and not set(text) & set('+;@"')
    return text if is_plain else '"{}"'.format(text.replace('"', '""'))


def _unquoted(text: str) -> str:
    return text[1:-1].replace('""', '"') if text.startswith('"') else text
