"""The hash that every seal uses. How it writes its content never changes, since stored seals depend on it."""

import hashlib
import json
from datetime import UTC, datetime

_AS_THEY_ARE = frozenset((str, bool, type(None)))


def digest(content: object) -> str:
    text = json.dumps(_canonical(content), sort_keys=True, separators=(",", ":"), check_circular=False)
    return hashlib.sha256(text.encode("ascii")).hexdigest()


def _canonical(value: object) -> object:
    """The value in a form that is the same whichever database held it.

    PostgreSQL returns 1e20 as an integer, and -0.0 as 0.0.
    """
    if isinstance(value, dict):
        # Most values need no change, and a call for each would cost more than the hash.
        return {
            key: item if type(item) in _AS_THEY_ARE or (type(item) is float and item) else _canonical(item)
            for key, item in value.items()
        }
    if isinstance(value, list | tuple):
        return [_canonical(item) for item in value]
    if isinstance(value, datetime):
        return value.astimezone(UTC).isoformat(timespec="microseconds")
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value) + 0.0
    return value
