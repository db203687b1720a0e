"""Reads the standards, the samples and the covariances of a calibration by ISO 6143."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from gasref.errors import InputError, about, warn
from gasref.formats.tables.reading import Table, name_and_unit
from gasref.messages import Message
from gasref.procedures.iso6143.standards import Array, Pairs, Response, Standard
from gasref.quantities import Q

_X = ("x", "content", "mole fraction", "содержание", "молярная доля", "х")
_Y = ("y", "response", "signal", "отклик", "сигнал", "у")
_U_X = ("u_x", "ux", "u(x)", "неопределённость содержания")
_U_Y = ("u_y", "uy", "u(y)", "неопределённость отклика")
_NAME = ("name", "cylinder", "sample", "standard", "id", "баллон", "проба", "смесь", "название")
_NUMBER = ("number", "no", "n", "№", "номер")
NAMES = (*_X, *_Y, *_U_X, *_U_Y, *_NAME)
PAIR_NAMES = ("i", "j", "cov_x", "cov_y", "covariance")
_REPLICATE = re.compile(rf"(?:{'|'.join(_Y)})[\s_-]*\d+", re.IGNORECASE)
_RELATIVE = re.compile(r"% ?\(?(rel|отн)\.?\)?|(rel|отн)\.? ?%")


def with_plain_names(table: Table) -> Table:
    """Respell u(x) as u_x, so that its x is not taken for a unit."""
    names = (re.sub(r"^([uU]) ?\(([xyXY])\)", r"\1_\2", name) for name in table.names)
    return replace(table, names=tuple(names))


def content_unit(table: Table) -> str:
    """The unit that the header gives the contents, if any."""
    return table.unit(table.require(*_X)) if table.names else ""


def response_unit(table: Table) -> str:
    """The unit that the header gives the responses, if any."""
    return table.unit(_response_columns(table)[0]) if table.names else ""


def standards_in(table: Table, unit: str) -> list[Standard]:
    """Read contents in `unit`. With no header the columns are x, u_x, y and u_y, as in B LEAST."""
    _check_width(table, 4, "iso6143.four_columns")
    at_x, at_u = (table.require(*_X), table.require(*_U_X)) if table.names else (0, 1)
    x = _converted(table, at_x, unit)
    u_x = _uncertainties(table, at_u, x, table.unit(at_x) or unit, unit)
    whole = Q(Q(1, "mol/mol"), unit).magnitude
    if (outside := (x < 0) | (x > whole)).any():
        raise table.error(int(outside.argmax()), Message("iso6143.not_a_fraction"), at_x)
    responses = _responses(table, response_unit(table), list(zip(x, u_x, strict=True)), at_x, at_u)
    with about(table.source):
        return [
            Standard(number, float(x[at]), float(u_x[at]), response)
            for number, (at, response) in enumerate(responses.items(), start=1)
        ]


def samples_in(table: Table, unit: str) -> list[Response]:
    """Read responses in `unit`, which may be empty. With no header the columns are y and u_y."""
    _check_width(table, 2, "iso6143.two_columns")
    return list(_responses(table, unit or response_unit(table), [None] * len(table)).values())


def covariances_in(table: Table, standards: Sequence[Standard]) -> tuple[Pairs, Pairs]:
    """Read those of the contents and of the responses: as pairs, or the contents' whole matrix."""
    if table.find("i") is not None:
        numbers = table.require("i"), table.require("j")
        of_y = table.find("cov_y")
        of_x = (table.require if of_y is None else table.find)("cov_x", "covariance")
        return _pairs(table, numbers, of_x, standards), _pairs(table, numbers, of_y, standards)
    if table.width == 3 and all(cell.isdigit() for at in (0, 1) for cell in table.text(at)):
        return _pairs(table, (0, 1), 2, standards), {}
    return _matrix(table, standards), {}


def _check_width(table: Table, width: int, key: str) -> None:
    if not table.names and table.width != width:
        raise InputError(Message(key, count=table.width).about(table.source))


def _response_columns(table: Table) -> list[int]:
    names = (name_and_unit(name)[0] for name in table.names)
    replicates = [at for at, name in enumerate(names) if _REPLICATE.fullmatch(name)]
    if replicates and (table.find(*_Y) is not None or table.find(*_U_Y) is not None):
        raise InputError(Message("iso6143.mean_and_replicates").about(table.source))
    return replicates or [table.require(*_Y)]


def _responses(table: Table, unit: str, keys: Sequence[Any], *used: int) -> dict[int, Response]:
    """Each mixture's response, by the index of its first row.

    Without a column u_y, the rows that have one name and one of `keys` are replicates.
    """
    columns = _response_columns(table) if table.names else [table.width - 2]
    at_u = table.find(*_U_Y) if table.names else table.width - 1
    at_name = table.find(*_NAME)
    _warn_of_unused(table, {*used, *columns, at_u, at_name, table.find(*_NUMBER)})
    names = [""] * len(table) if at_name is None else table.text(at_name)
    places = [Message("tables.row", row=row) for row in table.rows]
    y = np.transpose([_converted(table, at, unit, blanks=len(columns) > 1) for at in columns])
    if at_u is not None:
        u = _uncertainties(table, at_u, y[:, 0], table.unit(columns[0]) or unit, unit)
        with about(table.source):
            return {
                at: Response(float(y[at, 0]), float(u[at]), places[at], names[at])
                for at in range(len(table))
            }
    groups: dict[Any, list[int]] = {}
    for at, key in enumerate(zip(names, keys, strict=True)):
        alone = len(columns) > 1 or key == ("", None)
        groups.setdefault(at if alone else key, []).append(at)
    with about(table.source):
        return {
            rows[0]: Response.of_replicates(
                y[rows][~np.isnan(y[rows])].tolist(), places[rows[0]], names[rows[0]]
            )
            for rows in groups.values()
        }


def _converted(table: Table, column: int, unit: str, *, blanks: bool = False) -> Array:
    return table.numbers(column, blanks=blanks) * _factor(table, column, table.unit(column), unit)


def _factor(table: Table, column: int, own: str, unit: str) -> float:
    if not own or not unit or own == unit:
        return 1.0
    try:
        return float(Q(Q(1, own), unit).magnitude)
    except InputError:
        problem = Message("iso6143.column_unit", name=repr(table.names[column]), unit=unit)
        raise InputError(problem.about(table.source)) from None


def _uncertainties(table: Table, column: int, values: Array, values_in: str, unit: str) -> Array:
    """In `unit`. A column that names no unit is in `values_in`, as its values were."""
    own, name = table.unit(column), table.names[column] if table.names else ""
    if name.startswith("U") and not all(each[:1].isupper() for each in table.names):
        warn(Message("iso6143.capital_u", name=repr(name)).about(table.source))
    if _RELATIVE.fullmatch(own):
        return table.numbers(column) / 100 * abs(values)
    if own == "%" != values_in:
        raise InputError(Message("iso6143.percent", name=repr(name)).about(table.source))
    return table.numbers(column) * _factor(table, column, own or values_in, unit)


def _warn_of_unused(table: Table, used: Collection[int | None]) -> None:
    for at, name in enumerate(table.names):
        if at not in used and table.is_numeric(at):
            warn(Message("iso6143.unused_column", name=repr(name)).about(table.source))


def _pairs(
    table: Table, numbers: tuple[int, int], column: int | None, standards: Sequence[Standard]
) -> Pairs:
    pairs: dict[tuple[int, int], float] = {}
    if column is None:
        return pairs
    known = {each.number for each in standards}
    for at, (i, j, value) in enumerate(zip(*map(table.numbers, (*numbers, column)), strict=True)):
        if i == j or not {i, j} <= known:
            raise table.error(at, Message("iso6143.pair", count=len(standards)))
        if pairs.setdefault((int(min(i, j)), int(max(i, j))), float(value)) != value:
            raise table.error(at, Message("iso6143.pair_twice"))
    return pairs


def _matrix(table: Table, standards: Sequence[Standard]) -> Pairs:
    size = len(standards)
    if (len(table), table.width) != (size, size):
        raise InputError(Message("iso6143.covariance_layout", count=size).about(table.source))
    matrix = np.transpose([table.numbers(at) for at in range(size)])
    for at, standard in enumerate(standards):
        if not np.allclose(matrix[at], matrix[:, at], rtol=1e-9, atol=0):
            raise table.error(at, Message("iso6143.not_symmetric"))
        # The diagonal is not used. It shows a matrix in another unit or order, or of correlations.
        if not np.isclose(matrix[at, at], standard.u_x**2, rtol=0.05, atol=0):
            raise table.error(at, Message("iso6143.diagonal"))
    return {(i + 1, j + 1): float(matrix[i, j]) for j in range(size) for i in range(j)}
