"""Other ways to store a made-up file: packed, as an OpenDocument sheet, or as several spectra."""

import bz2
import csv
import gzip
import io
import struct
import zipfile
from collections.abc import Mapping, Sequence
from xml.sax.saxutils import escape

from .tables import text

_OASIS = "urn:oasis:names:tc:opendocument:xmlns"


def _zip(members: Mapping[str, str | bytes]) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, member in members.items():
            archive.writestr(zipfile.ZipInfo(name), member)
    return content.getvalue()


def packed(content: bytes, way: str, copies: int = 1) -> bytes:
    """Pack a file as "gz", "bz2" or "zip". A zip archive holds so many ``copies``."""
    if way == "zip":
        return _zip({f"{number}.csv": content for number in range(copies)})
    return gzip.compress(content, mtime=0) if way == "gz" else bz2.compress(content)


def recoded(content: bytes, encoding: str) -> bytes:
    """Write a text in another encoding."""
    return content.decode().encode(encoding)


def _ods_cell(value: str) -> str:
    kind = f'"float" office:value="{value}"' if value[:1].isdigit() else '"string"'
    cell = f"<table:table-cell office:value-type={kind}>"
    return f"{cell}<text:p>{escape(value)}</text:p></table:table-cell>"


def ods(table: bytes) -> bytes:
    """Write a CSV table of texts and positive numbers as an OpenDocument spreadsheet."""
    rows = "".join(
        f"<table:table-row>{''.join(map(_ods_cell, row))}</table:table-row>"
        for row in csv.reader(text(table).splitlines())
    )
    spaces = " ".join(f'xmlns:{each}="{_OASIS}:{each}:1.0"' for each in ("office", "table", "text"))
    sheet = f'<office:spreadsheet><table:table table:name="A">{rows}</table:table>'
    return _zip(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": f'<manifest:manifest xmlns:manifest="{_OASIS}:manifest:1.0"/>',
            "content.xml": f"<office:document-content {spaces}><office:body>{sheet}"
            "</office:spreadsheet></office:body></office:document-content>",
        }
    )


def spc(
    xs: Sequence[float],
    counts: Sequence[Sequence[int]],
    exponents: Sequence[int],
    x_from: str = "ends",
    bits: int = 32,
    order: str = "<",
    types: Sequence[int] = (1, 2),
    technique: int = 0,
    log: str = "",
) -> bytes:
    """Write spectra in the new layout of SPC. A value is its count times 2^(exponent - bits).

    ``x_from`` is "ends", one "shared" array, each spectrum's "own", or its own with a "directory".
    ``types`` are the codes of x and y.
    """
    n, own = len(xs), x_from in ("own", "directory")
    flags = (bits == 16) | 4 * (len(counts) > 1) | 64 * own | 128 * (x_from != "ends")
    x_array = struct.pack(f"{order}{n}f", *xs)
    body, directory = x_array * (x_from == "shared"), b""
    for index, (row, exponent) in enumerate(zip(counts, exponents, strict=True)):
        part = struct.pack(f"{order}BbHf8xI12x", 0, exponent, index, index, n * own) + x_array * own
        part += struct.pack(f"{order}{n}{'h' if bits == 16 else 'i'}", *row)
        directory += struct.pack(f"{order}IIf", 512 + len(body), len(part), index)
        body += part
    points = {"own": 0, "directory": 512 + len(body)}.get(x_from, n)
    body += directory * (x_from == "directory")
    version, ends = 0x4B if order == "<" else 0x4C, (xs[0], xs[-1])
    first = flags, version, technique, exponents[0], points, *ends, len(counts), *types
    when = 2026 << 20 | 11 << 16 | 23 << 11 | 17 << 6 | 45
    header = struct.pack(f"{order}BBBbIddIBB2xI", *first, when).ljust(248, b"\0")
    header += struct.pack(f"{order}I", 512 + len(body) if log else 0)
    tail = struct.pack(f"{order}III52x", 64 + len(log), 4096, 64) + log.encode() if log else b""
    return header.ljust(512, b"\0") + body + tail
