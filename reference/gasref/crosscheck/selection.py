"""Finds the subjects that a user names."""

from collections.abc import Sequence
from functools import cache
from importlib import import_module
from pkgutil import iter_modules

from gasref.crosscheck import procedures as procedure_modules
from gasref.crosscheck.equation import EquationSubject
from gasref.crosscheck.subject import Subject
from gasref.equations import catalogue, find
from gasref.errors import unknown_name
from gasref.standards.publications import SOURCES


def select(
    equations: Sequence[str] = (), procedures: Sequence[str] = (), publications: Sequence[str] = ()
) -> list[Subject]:
    """Everything that is named, or everything there is if nothing is."""
    wanted = {find(identifier).id for identifier in equations}
    for name in procedures:
        wanted |= _procedure_ids(name)
    for name in publications:
        if name not in SOURCES:
            raise unknown_name("crosscheck_errors.unknown.publication", name, SOURCES)
    return [
        subject(identifier)
        for identifier, publication in _publications().items()
        if identifier in wanted or publication in publications or not (wanted or publications)
    ]


@cache
def subject(identifier: str) -> Subject:
    if identifier not in _publications():
        raise unknown_name("crosscheck_errors.unknown.subject", identifier, _publications())
    return _discovered().get(identifier) or EquationSubject(identifier)


def _procedure_ids(name: str) -> set[str]:
    """`detection-limit` stands for `detection-limit.fid` and its siblings."""
    equations = {each.id for each in catalogue()}
    names: dict[str, set[str]] = {}
    for identifier in _discovered():
        if identifier not in equations:
            for key in (identifier.partition(".")[0], identifier):
                names.setdefault(key, set()).add(identifier)
    if name not in names:
        raise unknown_name("crosscheck_errors.unknown.procedure", name, names)
    return names[name]


@cache
def _publications() -> dict[str, str | None]:
    registered: dict[str, str | None] = {each.id: each.publication for each in catalogue()}
    return registered | {each.id: each.publication for each in _discovered().values()}


@cache
def _discovered() -> dict[str, Subject]:
    """A subject that bears the id of an equation takes the place of the generic one."""
    modules = (
        import_module(f"{procedure_modules.__name__}.{module.name}")
        for module in iter_modules(procedure_modules.__path__)
    )
    return {each.id: each for module in modules for each in module.subjects()}
