import shutil
from pathlib import Path

import pytest
from pypdf import PdfReader

SAMPLES = Path(__file__).parents[1] / "samples"


@pytest.fixture
def laboratory(tmp_path):
    """The kept sample as lab.toml, with its logo."""
    shutil.copy(SAMPLES / "laboratory-logo.png", tmp_path)
    return Path(shutil.copy(SAMPLES / "laboratory-format-1.toml", tmp_path / "lab.toml"))


@pytest.fixture
def pages():
    """The text of each page of a PDF, with single spaces."""
    return lambda pdf: [" ".join(page.extract_text().split()) for page in PdfReader(pdf).pages]
