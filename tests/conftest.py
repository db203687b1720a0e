import json
import os
import runpy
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
    outside = runpy.run_path(str(ROOT / "scripts" / "outside_files.py"))
    folder = outside["folder"]()
    if lacking := [name for names in outside["lacking"]().values() for name in names]:
        reason = (
            f"{len(lacking)} outside files, such as {lacking[0]}, are not in {folder} as "
            "tests/outside-files.toml lists them; GASREF_TEST_DATA names their folder"
        )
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
