"""Decodes a table's text, so that a remark in another encoding does not stop its numbers."""

import re

from gasref.errors import InputError, warn
from gasref.formats.tables.cells import MOST_CELLS, check_size, split_text
from gasref.formats.text import decode, decode_label
from gasref.formats.unread import refuse_unread_format
from gasref.messages import Message

_STARTS_WITH_A_NUMBER = re.compile(rb'[\s"]*[-+]?[.,]?[0-9][0-9.,eE+-]*(?:[\s;,|"]|$)')
_COMMENT = re.compile(rb"\s*(?:#|//|[%;] )")
_SAMPLE = 200_000
_PLAIN = re.compile(rb"[\t -~]*")


def decode_table(content: bytes, source: str, encoding: str | None) -> str:
    """Decode as `decode` does, but only the header and the rows of data have to be readable."""
    refuse_unread_format(content)
    if len(content) > MOST_CELLS:
        _check_size_by_a_sample(content)
    try:
        return decode(content, encoding)
    except InputError:
        lines = content.removeprefix(b"\xef\xbb\xbf").replace(b"\r\r\n", b"\n").splitlines()
        if b"\0\0" in content or not (remarks := _remarks(lines)):
            raise
    kept = b"\n".join(b"" if at in remarks else line for at, line in enumerate(lines))
    texts = decode(kept, encoding).split("\n")
    if len(texts) != len(lines):
        return decode(content, encoding)
    for at in remarks:
        texts[at] = decode_label(lines[at], encoding).replace("\n", " ")
    if lost := [at + 1 for at in sorted(remarks) if "\ufffd" in texts[at]]:
        warn(Message("tables.undecoded_remark", line=lost[0]).about(source))
    return "\n".join(texts)


def _check_size_by_a_sample(content: bytes) -> None:
    """Judge a long file by its middle, since even to decode it takes seconds."""
    start = len(content) // 2
    middle = content[start : start + _SAMPLE].replace(b"\0", b"")
    lines = decode_label(middle).split("\n")[1:-1]
    try:
        rows = split_text("\n".join(lines), None, fewest_columns=1).rows
    except InputError:
        return
    count = content.count(b"\n")
    check_size(count, count * sum(map(len, rows)) // max(1, len(lines)))


def _remarks(lines: list[bytes]) -> set[int]:
    """The comments, the titles above the header and the footer lines that are not plain ASCII."""
    data = [at for at, line in enumerate(lines) if _STARTS_WITH_A_NUMBER.match(line)]
    if len(data) < 2:
        return set()
    header = next((at for at in reversed(range(data[0])) if lines[at].strip()), 0)
    return {
        at
        for at, line in enumerate(lines)
        if (not header <= at <= data[-1] or _COMMENT.match(line)) and not _PLAIN.fullmatch(line)
    }
