"""The commented jobs that `gasref init` writes, one module for each kind.

A module is named after its kind. It has `files(language)`, which gives each file's name and
content, and `COMMANDS`, the command lines that then run in that folder.
"""

from importlib import import_module
from pkgutil import iter_modules
from types import ModuleType

from gasref.errors import unknown_name


def kinds() -> list[str]:
    names = (module.name for module in iter_modules(__path__))
    return [name.replace("_", "-") for name in names if not name.startswith("_")]


def starter(kind: str) -> ModuleType:
    if kind not in kinds():
        raise unknown_name("cli.init.unknown", kind, kinds())
    return import_module(f"{__name__}.{kind.replace('-', '_')}")
