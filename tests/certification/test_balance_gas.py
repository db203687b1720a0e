"""K holds only in the balance gas of its standards."""

import re
import shutil
from pathlib import Path

import pytest

from gasref.formats import read_factors
from gasref.formats.saved.ftir import LineShapeFile
from gasref.jobs.ftir.instrument import instrument_fit
from gasref.jobs.ftir.kfactor import kfactor
from gasref.jobs.starters import starter


@pytest.fixture(scope="module")
def prepared(tmp_path_factory):
    folder = tmp_path_factory.mktemp("balances")
    for name, content in (starter("certify").files() | starter("instrument").files()).items():
        (folder / name).write_bytes(content)
    job = (folder / "kfactor.toml").read_text("utf-8")
    for name, line in {"N2": 'balance = "азот"', "He": 'balance = "He"', "none": ""}.items():
        (folder / "k.toml").write_text(job.replace('balance = "N2"', line), "utf-8")
        (folder / f"{name}.json").write_bytes(kfactor(folder / "k.toml").file.to_bytes())
    return folder


@pytest.fixture
def certify(prepared, gasref, tmp_path):
    shutil.copytree(prepared, tmp_path, dirs_exist_ok=True)

    def run(factors, balance, stated=""):
        job = Path("certify.toml").read_text("utf-8").replace('"N2"', f'"{balance}"')
        job = job.replace("k-co.json", factors).replace("format = 1", "")
        Path("job.toml").write_text(f'calibration_balance = "{stated}"\n{job}', "utf-8")
        return gasref("certify job.toml --json")

    return run


@pytest.mark.parametrize(
    ("case", "cause"),
    [
        (("N2.json", "helium"), "is He, and the calibration's is N2"),
        (("N2.json", "air"), "is air, and the calibration's is N2"),
        (("N2.json", ""), "state the mixture's"),
        (("N2.json", "He", "He"), "found in N2, not in He"),
        (("none.json", "гелий"), "calibration_balance"),
        (("none.json", "He=1%, N2"), "calibration_balance"),
        (("none.json", "He", "air"), "is He, and the calibration's is air"),
        (("konopelko2018.table-3", "Ar"), "nitrogen and air"),
        (("N2.json", "nitrogne"), "mixture.balance"),
    ],
)
def test_another_balance_is_refused(certify, case, cause):
    run = certify(*case)
    assert run.status == 2
    assert cause in run.err


@pytest.mark.parametrize(
    ("case", "warning"),
    [
        (("N2.json", "nitrogen"), None),
        (("none.json", "воздух"), "taken to be the mixture's, air"),
        (("none.json", ""), "taken to be the mixture's"),
        (("none.json", "He", "helium"), "K takes up the difference"),
        (("He.json", "He"), "K takes up the difference"),
    ],
)
def test_the_same_balance_is_certified(certify, case, warning):
    record = certify(*case).json()
    assert record["results"]["x_CO"]["value"] == pytest.approx(0.0075, rel=1e-3)
    others = [each for each in record["warnings"] if not re.search("built-in|over half", each)]
    assert [warning in each for each in others] == ([True] if warning else [])


def test_the_standards_share_one_balance_which_the_file_keeps(certify, gasref):
    assert read_factors("N2.json").setup.balance == "N2"
    job = Path("kfactor.toml").read_text("utf-8")
    Path("k.toml").write_text(job.replace('"N2"\ncylinder = "S-3"', '"Ar"'), "utf-8")
    assert "standard[3].balance" in gasref("kfactor k.toml").err


def test_the_spectrum_of_the_fit_is_no_check_of_stability(certify, gasref):
    job = Path("instrument.toml").read_text("utf-8")
    assert "\nshapes = " in job
    Path("i.toml").write_text(job.replace("\nshapes = ", '\nshapes = ["happ-genzel"] # '), "utf-8")
    fitted = instrument_fit("i.toml")
    shutil.copy(fitted.record.tables["spectra"][0]["file"], "today.csv")
    # Release 1.0.0 did not keep the digests.
    for file in (fitted.file, LineShapeFile(**dict(fitted.file) | {"spectra": ()})):
        Path("shape.json").write_bytes(file.to_bytes())
        run = gasref("instrument check i.toml today.csv --line-shape shape.json")
        assert run.status == 2
        assert "this very spectrum" in run.err
