"""HAPI's tables: a .data file of records, and a .header in JSON that gives their layout."""

import re
from itertools import pairwise
from typing import Literal

import numpy as np
from pydantic import BaseModel, Field, ValidationError

from gasref.errors import InputError
from gasref.formats.line_lists import hitran
from gasref.formats.line_lists.records import Cells, Records
from gasref.invalid import first_problem
from gasref.messages import Message
from gasref.spectroscopy.lines import LineList

_PARAMETERS = {
    "molecule": "molec_id",
    "isotopologue": "local_iso_id",
    "centre": "nu",
    "intensity": "sw",
    "air_width": "gamma_air",
    "self_width": "gamma_self",
    "lower_energy": "elower",
    "temperature_exponent": "n_air",
    "shift": "delta_air",
    "codes": "ierr",
}
_OPTIONAL = ("self_width", "lower_energy", "shift", "codes")
_FORMAT = re.compile(r"%([1-9]\d{0,2})(?:\.\d+)?[dfes]", re.IGNORECASE)
_WIDEST_RECORD = 2000
_WIDEST_CELL = 40


class Header(BaseModel):
    """`order` names the fields in fixed columns. Those of `extra` follow, with separators."""

    table_type: Literal["column-fixed"] = "column-fixed"
    number_of_rows: int = -1
    order: list[str]
    format: dict[str, str]
    position: dict[str, int] = Field(default_factory=dict)
    extra: list[str] = Field(default_factory=list)
    extra_separator: str = Field(",", min_length=1)


def is_header(text: bytes) -> bool:
    return text[:1000].lstrip().startswith(b"{")


def read(records: Records, header_text: bytes, header_name: str) -> LineList:
    try:
        header = Header.model_validate_json(header_text)
    except ValidationError as error:
        raise InputError(
            Message(
                "line_lists.hapi.not_a_header", header=header_name, problem=first_problem(error)
            )
        ) from None
    if header.number_of_rows not in (-1, len(records)):
        raise InputError(
            Message(
                "line_lists.hapi.count",
                file=records.source,
                count=len(records),
                header=header_name,
                stated=header.number_of_rows,
            )
        )
    columns = _columns(header, header_name)
    width = max((end for _, end in columns.values()), default=0)
    found = {}
    if header.extra:
        found = _separated(records, header, width)
    else:
        records.check_lengths(Message("line_lists.record.hapi"), _whole_lengths(columns))
    if wanted := {name: columns[name] for name in columns.keys() & _PARAMETERS.values()}:
        found |= records.cut(wanted)
    blank = np.full(len(records), b"")
    cells = {name: found.get(parameter, blank) for name, parameter in _PARAMETERS.items()}
    for name, parameter in _PARAMETERS.items():
        if parameter not in found and name not in _OPTIONAL:
            raise InputError(
                Message("line_lists.hapi.no_column", name=parameter).about(header_name)
            )
    return hitran.from_cells(records, cells)


def _columns(header: Header, header_name: str) -> dict[str, tuple[int, int]]:
    columns, end = {}, 0
    for name in header.order:
        match = _FORMAT.fullmatch(header.format.get(name, ""))
        if not match:
            raise InputError(Message("line_lists.hapi.no_width", name=name).about(header_name))
        start = header.position.get(name, end)
        end = start + int(match[1])
        if start < 0 or end > _WIDEST_RECORD:
            raise InputError(
                Message("line_lists.hapi.outside", name=name, last=_WIDEST_RECORD).about(
                    header_name
                )
            )
        columns[name.lower()] = (start, end)
    spans = sorted(columns.values())
    if any(before[1] > after[0] for before, after in pairwise(spans)):
        raise InputError(Message("line_lists.hapi.overlap").about(header_name))
    if not (columns or header.extra):
        raise InputError(Message("line_lists.hapi.no_columns", header=header_name))
    return columns


def _whole_lengths(columns: dict[str, tuple[int, int]]) -> set[int]:
    """Fields after the last one that is read may be blank, and quanta may end in blanks."""
    last = max((columns[name][1] for name in columns.keys() & _PARAMETERS.values()), default=0)
    lengths = {end for _, end in columns.values() if end >= last}
    for name, (start, end) in columns.items():
        if name.endswith("quanta") and start >= last:
            lengths.update(range(start, end))
    return lengths


def _separated(records: Records, header: Header, width: int) -> dict[str, Cells]:
    if not records.ends_with_line_break:
        raise records.error(len(records) - 1, Message("line_lists.hapi.no_line_break"))
    separator = header.extra_separator.encode()
    # After fixed columns, a separator comes before the first extra field too.
    names = ([""] if width else []) + [name.lower() for name in header.extra]
    wanted = {name: names.index(name) for name in _PARAMETERS.values() if name in names}
    cells: dict[str, list[bytes]] = {name: [] for name in wanted}
    for position, text in enumerate(records.texts):
        fields = text[width:].split(separator)
        if len(fields) != len(names) or (width and fields[0]):
            problem = Message("line_lists.hapi.fields", count=len(header.extra))
            raise records.error(position, problem)
        for name, index in wanted.items():
            if len(fields[index]) > _WIDEST_CELL:
                raise records.error(position, Message("line_lists.hapi.not_a_number", name=name))
            cells[name].append(fields[index])
    return {name: np.array(column, dtype="S") for name, column in cells.items()}
