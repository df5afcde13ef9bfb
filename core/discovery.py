"""Finding what the modules of a room declare, so that a new subject needs only its own file."""

import pkgutil
from importlib import import_module
from types import ModuleType
from typing import Any


def import_modules(package: str) -> list[ModuleType]:
    """Import every module of the package, in the order of their names."""
    names = sorted(module.name for module in pkgutil.iter_modules(import_module(package).__path__))
    return [import_module(f"{package}.{name}") for name in names]


def declared(package: str, name: str) -> list[Any]:
    """The lists called `name` in the package's modules, joined."""
    return [entry for module in import_modules(package) for entry in getattr(module, name, ())]
