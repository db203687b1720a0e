"""What the text exports of data systems share: settings by name, and tables within the text."""

import re
from collections.abc import Sequence

from gasref.errors import InputError, warn
from gasref.formats.tables.cells import split_text
from gasref.formats.tables.reading import Table, from_grid
from gasref.formats.text import quoted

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
        warn(
            f"{source} stops without a line end, so its last number may be cut short",
            ru=f"файл {source} обрывается без конца строки; последнее число может быть неполным",
        )
    text = "\n" * first + "\n".join(lines[first:after])
    return from_grid(split_text(text, mark, 2), source, mark)


def check_count(claimed: str | None, table: Table) -> None:
    """A file that was cut at the end of a line shows it in no other way."""
    if claimed is not None and re.sub(r"[\s,.']", "", claimed) != str(len(table)):
        raise InputError(
            f"it is cut short or altered: it states {quoted(claimed)} rows and holds {len(table)}"
        )
