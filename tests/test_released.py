"""What was released still works: its names, and the jobs that were written for it."""

import runpy
import shutil
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

from gasref import moved

ROOT = Path(__file__).parents[1]
SAMPLES = ROOT / "tests" / "samples"


def test_no_released_name_is_gone():
    today = runpy.run_path(str(ROOT / "scripts" / "list_interface.py"))["interface"]()
    released = set((SAMPLES / "interface.txt").read_text("utf-8").splitlines())
    assert released
    assert sorted(released - today) == []


def kept_job(kind):
    return Path(shutil.copy(SAMPLES / f"{kind}-format-1.toml", ".")).name


def test_certification_jobs_of_format_1_run(gasref):
    gasref("init certify --out .")
    assert gasref(f"kfactor {kept_job('kfactor')} --out k-co.json").status == 0
    found = gasref(f"certify {kept_job('certify')} --json").json()["results"]["x_CO"]
    # The spectra are simulated for 0.75 %.
    assert found["value"] == pytest.approx(0.0075, rel=1e-3)


def test_an_instrument_job_of_format_1_runs(gasref):
    gasref("init instrument --out .")
    found = gasref(f"instrument fit {kept_job('instrument')} --json").json()["results"]
    # The spectrum is simulated with this stretch.
    assert found["stretch"]["value"] == pytest.approx(1.04, abs=1e-3)


def test_an_iso6143_job_of_format_1_runs(gasref):
    gasref("init iso6143 --out .")
    record = gasref(f"iso6143 {kept_job('iso6143')} --json").json()
    first, second = record["tables"]["samples"]
    # The responses are simulated for 50.3 and 49.2 ppm.
    assert first["x"] == pytest.approx(50.3e-6, abs=2 * first["u"])
    assert second["x"] == pytest.approx(49.2e-6, abs=2 * second["u"])
    assert record["verdict"] == "pass"


@pytest.mark.parametrize(
    ("module", "name"),
    [
        ("gasref.records.reports.blocks", "budget"),
        ("gasref.records.reports.document", "Document"),
        ("gasref.records.reports.pdf", "render"),
        ("gasref.records.reports.plots", "plot"),
        ("gasref.records.reports.words", "Words"),
        ("gasref.records.reports.verify_gc", "protocol"),
        ("gasref.records.notation", "formula"),
        ("gasref.attestation.crosscheck.search", "SearchedSubject"),
        ("gasref.attestation.crosscheck.null_space", "NullSpaceSubject"),
        ("gasref.formats.chromatograms", "read_chromatogram"),
    ],
)
def test_a_path_in_the_released_manual_gives_the_very_same_object(module, name):
    found = getattr(import_module(module), name)
    assert found is getattr(import_module(found.__module__), name)


@pytest.mark.parametrize("module", sorted(moved._MOVED))
def test_each_forwarded_path_leads_somewhere(module):
    assert import_module(module).__doc__


def test_the_released_paths_work_in_a_new_process():
    program = """
import gasref.records.reports.pdf
from gasref.records.reports import blocks
from gasref.records import notation
gasref.records.reports.pdf.render, blocks.budget, notation.formula
gasref.errors.DomainError
"""
    subprocess.run([sys.executable, "-c", program], check=True)
