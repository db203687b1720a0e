import csv
import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from python_calamine import CalamineWorkbook
from xlsxwriter.utility import xl_col_to_name

from gasref.reports import pdf
from gasref_oracle.made_up.tables import with_cells


@pytest.fixture
def quick(gasref, monkeypatch):
    """The command line without the typesetting, which has tests of its own."""
    monkeypatch.setattr(pdf, "render", lambda *_: b"%PDF-")
    return gasref


@pytest.fixture
def python():
    return shlex.quote(sys.executable)


@pytest.fixture
def rows_of():
    return lambda path: list(csv.DictReader(Path(path).read_text("utf-8").splitlines()))


class Book:
    """The exported workbook, filled in as a user would: by the headers that it shows."""

    def __init__(self, path, sheet=1):
        self.path, self.sheet = Path(path), sheet
        rows = CalamineWorkbook.from_path(path).get_sheet_by_index(sheet - 1).to_python()
        top = next(at for at, row in enumerate(rows) if row[0] in ("Task", "Задание"))
        self.remarks, self.headers = [row[0] for row in rows[:top]], rows[top]
        self.header_row, self.rows = top + 1, dict(enumerate(rows[top + 1 :], start=top + 2))
        self.names = [each.split(": ")[-1].split(",")[0] for each in self.headers]

    def letter(self, name):
        return xl_col_to_name(self.names.index(name))

    def change(self, cells):
        self.path.write_bytes(with_cells(self.path.read_bytes(), cells, self.sheet))

    def type_in(self, program):
        """Give `program` each row's inputs, and type what it shows."""
        cells = {}
        for number, row in self.rows.items():
            given = {}
            for header, name, cell in list(zip(self.headers, self.names, row, strict=True))[1:]:
                if cell != "" and ": " not in header:
                    key, is_list, _ = name.partition("[")
                    given[key] = [*given.get(key, []), cell] if is_list else cell
            cells |= {f"{self.letter(k)}{number}": x for k, x in program(**given).items()}
        self.change(cells)

    def fill_down(self, **formulas):
        """In a formula, {p} is the row's cell of p, and {x} the range of the list x."""
        cells = {}
        for number in self.rows:
            places = {}
            for name in self.names:
                key, place = name.partition("[")[0], f"{self.letter(name)}{number}"
                places[key] = f"{places[key].split(':')[0]}:{place}" if key in places else place
            cells |= {places[name]: text.format_map(places) for name, text in formulas.items()}
        self.change(cells)


@pytest.fixture
def book():
    return Book


@pytest.fixture(scope="session")
def recalculated(tmp_path_factory):
    """Open a workbook in LibreOffice, which computes its formulas, and save it again."""
    if not shutil.which("soffice"):
        reason = "recalculating a workbook needs LibreOffice, and soffice is not on the PATH"
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
    profile = f"-env:UserInstallation={tmp_path_factory.mktemp('office').as_uri()}"

    def save(path, kind="xlsx"):
        command = ["soffice", profile, "--headless", "--convert-to", kind, "--outdir", "saved"]
        subprocess.run([*command, str(path)], check=True, capture_output=True, timeout=300)
        return f"saved/{Path(path).stem}.{kind.partition(':')[0]}"

    return save
