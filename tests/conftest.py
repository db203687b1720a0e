import json
import os
import shlex
from pathlib import Path
from types import SimpleNamespace

import pytest

from gasref.cli import main

# Tests read English, whatever the language of the machine.
os.environ["GASREF_LANG"] = "en"

ROOT = Path(__file__).resolve().parents[1]


@pytest.fixture(scope="session")
def data_dir():
    """Real line lists and spectra. They belong to others, so they live outside the project."""
    folder = Path(os.environ.get("GASREF_TEST_DATA", ROOT.parent / "shared" / "data"))
    if not folder.is_dir():
        reason = f"no test data in {folder}; set GASREF_TEST_DATA to their folder"
        if os.environ.get("CI"):
            pytest.fail(reason)
        pytest.skip(reason)
    return folder


@pytest.fixture
def gasref(capsys, tmp_path, monkeypatch):
    """Run a command line in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def run(line):
        with pytest.raises(SystemExit) as stop:
            main(shlex.split(line))
        out, err = capsys.readouterr()
        return SimpleNamespace(
            status=stop.value.code, out=out, err=err, json=lambda: json.loads(out)
        )

    return run
