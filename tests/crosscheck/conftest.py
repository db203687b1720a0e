import csv
import shlex
import sys
from pathlib import Path

import pytest

from gasref.reports import pdf


@pytest.fixture
def quick(gasref, monkeypatch):
    """The command line without the typesetting, which has tests of its own."""
    monkeypatch.setattr(pdf, "render", lambda document: b"%PDF-")
    return gasref


@pytest.fixture
def python():
    return shlex.quote(sys.executable)


@pytest.fixture
def rows_of():
    return lambda path: list(csv.DictReader(Path(path).read_text("utf-8").splitlines()))
