"""What the text exports of data systems share: settings by name, and tables within the text."""

import re
from collections.abc import Sequence

from gasref.errors import InputError, warn
from gasref.formats.tables.cells import split_text
from gasref.formats.tables.reading import Table, from_grid
from gasref.formats.text import quoted
from gasref.messages import Message

_SETTING = re.compile(r'"?([^\t;,"]+)"?[\t;,](.*)')


def settings(lines: Sequence[str]) -> dict[str, str]:
    """The lines that are a name, a separator and a value. Names are in lower case."""
    found = (match for line in lines if (match := _SETTING.fullmatch(line.strip(" "))))
    return {match[1].strip().casefold(): match[2].strip('\t;," ') for match in found}


def table_within(
    lines: Sequence[str], first: int, after: int, source: str, mark: str | None
) -> Table:
    """The table of these lines. Its rows keep their numbers in the file."""
    if after == len(lines) and lines[-1].strip():
        warn(Message("gc_files.export.no_line_end", source=source))
    text = "\n" * first + "\n".join(lines[first:after])
    return from_grid(split_text(text, mark, 2), source, mark)


def check_count(claimed: str | None, table: Table) -> None:
    """A file that was cut at the end of a line shows it in no other way."""
    if claimed is not None and re.sub(r"[\s,.']", "", claimed) != str(len(table)):
        raise InputError(
            Message("gc_files.export.row_count", claimed=quoted(claimed), count=len(table))
        )
