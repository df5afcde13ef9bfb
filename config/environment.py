"""Reads `TARATURA_*` variables, and names the one that is wrong."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar
from urllib.parse import urlsplit
from zoneinfo import ZoneInfo

import environ
from django.core.exceptions import ImproperlyConfigured

T = TypeVar("T")

_variables = environ.FileAwareEnv()


def read(name: str, parse: Callable[[str], T], default: T) -> T:
    """The variable's value, or the content of the file that `TARATURA_<name>_FILE` points at."""
    try:
        text = str(_variables.ENVIRON.get(f"TARATURA_{name}", "")).strip()
        return parse(text) if text else default
    except (ValueError, KeyError, OSError) as error:
        raise ImproperlyConfigured(f"TARATURA_{name} cannot be used: {error}") from error


def flag(text: str) -> bool:
    if text.lower() in ("1", "true", "yes", "on"):
        return True
    if text.lower() in ("0", "false", "no", "off"):
        return False
    raise ValueError("write true or false.")


def count(text: str) -> int:
    if not text.isdecimal():
        raise ValueError("write a whole number.")
    return int(text)


def words(text: str) -> list[str]:
    return text.replace(",", " ").split()


def one_of(*choices: str) -> Callable[[str], str]:
    def parse(text: str) -> str:
        if text.lower() not in choices:
            raise ValueError(f"write one of {', '.join(choices)}.")
        return text.lower()

    return parse


def time_zone(text: str) -> str:
    return ZoneInfo(text).key


def sqlite_database(path: Path) -> dict[str, Any]:
    """The settings of the SQLite database.

    Without IMMEDIATE, a transaction that reads and then writes fails instead of waiting its turn.
    """
    return {
        "ENGINE": "config.sqlite",
        "NAME": str(path),
        "CONN_MAX_AGE": None,
        "OPTIONS": {"transaction_mode": "IMMEDIATE", "timeout": 30},
    }


def database(url: str) -> dict[str, Any]:
    scheme = urlsplit(url).scheme
    if scheme not in ("sqlite", "postgres", "postgresql"):
        raise ValueError("it must start with postgresql:// or sqlite://.")
    parsed = dict(environ.Env.db_url_config(url))
    if scheme == "sqlite":
        return sqlite_database(Path(parsed["NAME"]).resolve())
    options = {"connect_timeout": 5, **parsed.get("OPTIONS", {})}
    return {"CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True, **parsed, "OPTIONS": options}


def broker(url: str) -> str:
    if urlsplit(url).scheme not in ("redis", "rediss", "redis+socket"):
        raise ValueError("it must start with redis:// or rediss://.")
    return url


def email(url: str) -> dict[str, Any]:
    return dict(environ.Env.email_url_config(url))
