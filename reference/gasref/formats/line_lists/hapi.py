"""HAPI's tables: a .data file of records, and a .header in JSON that gives their layout."""

import json
import re
from collections.abc import Sequence
from itertools import pairwise
from typing import Literal

import numpy as np
from pydantic import BaseModel, Field, ValidationError

from gasref.errors import InputError
from gasref.formats.line_lists import broadeners, hitran
from gasref.formats.line_lists.records import Records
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
_HITRAN_FORMATS = """
    molec_id:%2d local_iso_id:%1d nu:%12.6f sw:%10.3E a:%10.3E gamma_air:%5.4f gamma_self:%5.3f
    elower:%10.4f n_air:%4.2f delta_air:%8.6f global_upper_quanta:%15s global_lower_quanta:%15s
    local_upper_quanta:%15s local_lower_quanta:%15s ierr:%6s iref:%12s line_mixing_flag:%1s
    gp:%7.1f gpp:%7.1f
"""


class Header(BaseModel):
    """`order` names the fields in fixed columns. Those of `extra` follow, with separators."""

    table_type: Literal["column-fixed"] = "column-fixed"
    number_of_rows: int = -1
    order: list[str]
    format: dict[str, str]
    position: dict[str, int] = Field(default_factory=dict)
    extra: list[str] = Field(default_factory=list)
    extra_separator: str = Field(default=",", min_length=1)


def is_header(text: bytes) -> bool:
    return text[:1000].lstrip().startswith(b"{")


def header_for(extra: Sequence[str]) -> bytes:
    """The header of HITRAN's records that are followed by the fields `extra`."""
    formats = dict(each.split(":") for each in _HITRAN_FORMATS.split())
    header = Header(order=list(formats), format=formats, extra=[name.lower() for name in extra])
    content = header.model_dump(exclude={"position"})
    content |= {"table_name": "", "default": {}, "description": {}}
    content["extra_format"] = dict.fromkeys(header.extra, "%9.6f")
    return json.dumps(content, indent=2).encode()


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
    extra = [name.lower() for name in header.extra]
    further = broadeners.wanted([*columns, *extra])
    names = {*_PARAMETERS.values(), *further}
    found = {}
    if extra:
        found = records.separated(width, header.extra_separator.encode(), extra, names)
    else:
        records.check_lengths(Message("line_lists.record.hapi"), _whole_lengths(columns))
    if wanted := {name: columns[name] for name in columns.keys() & names}:
        found |= records.cut(wanted)
    blank = np.full(len(records), b"")
    cells = {name: found.get(parameter, blank) for name, parameter in _PARAMETERS.items()}
    for name, parameter in _PARAMETERS.items():
        if parameter not in found and name not in _OPTIONAL:
            raise InputError(
                Message("line_lists.hapi.no_column", name=parameter).about(header_name)
            )
    return hitran.from_cells(records, cells | {name: found[name] for name in further})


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
