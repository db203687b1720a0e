"""Two columns of numbers as CSV, and a CSV table as a workbook."""

import csv as _csv
import io
import re
import zipfile
from collections.abc import Mapping, Sequence
from xml.sax.saxutils import escape, quoteattr

_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN = f"{_SCHEMAS}/spreadsheetml/2006/main"
_RELATIONS = f"{_SCHEMAS}/officeDocument/2006/relationships"
_TYPE = "application/vnd.openxmlformats-"


def text(content: str | bytes) -> str:
    """Return the text of a file in UTF-8."""
    return content if isinstance(content, str) else content.decode()


def csv(header: Sequence[str], xs: Sequence[float], ys: Sequence[float]) -> str:
    """Write one header line and the points, to 12 significant digits."""
    rows = [f"{x:.12g},{y:.12g}" for x, y in zip(xs, ys, strict=True)]
    return "\n".join([",".join(header), *rows, ""])


def columns(table: str | bytes) -> tuple[list[str], list[float], list[float]]:
    """Return the header, x and y of what ``csv`` wrote."""
    header, *rows = (line.split(",") for line in text(table).splitlines())
    return header, [float(x) for x, _ in rows], [float(y) for _, y in rows]


def resaved(
    table: str | bytes, separator: str = ";", decimal: str = ",", encoding: str = "utf-8-sig"
) -> bytes:
    """Write a CSV table as a spreadsheet in another locale saves it."""
    header, *rows = text(table).splitlines()
    lines = [separator.join(row.replace(".", "\0").split(",")) for row in rows]
    body = "".join(line.replace("\0", decimal) + "\r\n" for line in lines)
    return (header.replace(",", separator) + "\r\n" + body).encode(encoding)


def _cell(place: str, value: str) -> str:
    if re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", value):
        return f'<c r="{place}"><v>{value}</v></c>'
    return f'<c r="{place}" t="inlineStr"><is><t>{escape(value)}</t></is></c>' if value else ""


def _relation(kind: str, target: str) -> str:
    return (
        f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">'
        f'<Relationship Id="rId1" Type="{_RELATIONS}/{kind}" Target="{target}"/></Relationships>'
    )


def xlsx(table: str | bytes, sheet: str = "Sheet1") -> bytes:
    """Write a CSV table of up to 26 columns as a workbook with one sheet."""
    rows = ""
    for number, row in enumerate(_csv.reader(text(table).splitlines()), 1):
        cells = "".join(_cell(f"{chr(65 + i)}{number}", value) for i, value in enumerate(row))
        rows += f'<row r="{number}">{cells}</row>'
    parts = {
        "[Content_Types].xml": (
            f'<Types xmlns="{_SCHEMAS}/package/2006/content-types">'
            f'<Default Extension="rels" ContentType="{_TYPE}package.relationships+xml"/>'
            '<Override PartName="/xl/workbook.xml" '
            f'ContentType="{_TYPE}officedocument.spreadsheetml.sheet.main+xml"/>'
            '<Override PartName="/xl/worksheets/sheet1.xml" '
            f'ContentType="{_TYPE}officedocument.spreadsheetml.worksheet+xml"/></Types>'
        ),
        "_rels/.rels": _relation("officeDocument", "xl/workbook.xml"),
        "xl/workbook.xml": (
            f'<workbook xmlns="{_MAIN}" xmlns:r="{_RELATIONS}"><sheets>'
            f'<sheet name={quoteattr(sheet)} sheetId="1" r:id="rId1"/></sheets></workbook>'
        ),
        "xl/_rels/workbook.xml.rels": _relation("worksheet", "worksheets/sheet1.xml"),
        "xl/worksheets/sheet1.xml": (
            f'<worksheet xmlns="{_MAIN}"><sheetData>{rows}</sheetData></worksheet>'
        ),
    }
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, part in parts.items():
            # A bare ZipInfo has a fixed date, so the bytes are the same on every run.
            archive.writestr(zipfile.ZipInfo(name), '<?xml version="1.0" encoding="UTF-8"?>' + part)
    return content.getvalue()


def with_cells(book: bytes, cells: Mapping[str, str], sheet: int = 1) -> bytes:
    """Change cells that a workbook has, by their address. Text that starts with = is a formula."""
    content = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(book)) as old, zipfile.ZipFile(content, "w") as new:
        for name in old.namelist():
            part = old.read(name)
            for place, value in cells.items() if name.endswith(f"/sheet{sheet}.xml") else ():
                formula = f'<c r="{place}"><f>{escape(value[1:])}</f></c>'
                before, after = re.split(rf'<c r="{place}"[^>]*?(?:/>|>.*?</c>)', part.decode())
                cell = formula if value.startswith("=") else _cell(place, value)
                part = (before + cell + after).encode()
            new.writestr(zipfile.ZipInfo(name), part)
    return content.getvalue()
