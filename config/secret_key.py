"""The generated secret key, kept in the data folder."""

import os
import secrets
import time
from pathlib import Path

from django.core.exceptions import ImproperlyConfigured

KEY_BYTES = 48
KEY_LENGTH = 64


def stored_secret_key(folder: Path) -> str:
    """Read the secret key from its file, creating it on first use.

    Processes that start together all get the key of the one that created the file.
    """
    path = folder / "secret_key"
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    try:
        descriptor = os.open(path, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600)
    except FileExistsError:
        return _read_when_written(path)
    key = secrets.token_urlsafe(KEY_BYTES)
    with os.fdopen(descriptor, "w", encoding="ascii") as file:
        file.write(key)
        file.flush()
        os.fsync(descriptor)
    return key


def _read_when_written(path: Path) -> str:
    for _ in range(100):
        key = path.read_text(encoding="utf-8").strip()
        if len(key) >= KEY_LENGTH:
            return key
        time.sleep(0.02)
    raise ImproperlyConfigured(f"{path} is damaged. Delete it, and a new key is made.")
