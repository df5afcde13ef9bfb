"""Telling a repeated record from a new one."""

import hashlib
import json


def digest_of(*content: object) -> str:
    """A hash that is the same for the same content, whatever the order of its keys."""
    text = json.dumps(content, sort_keys=True)
    return hashlib.blake2b(text.encode(), digest_size=12).hexdigest()
