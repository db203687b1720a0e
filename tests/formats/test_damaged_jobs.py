"""Seeded damage to job files, tables of readings, and the files that gasref saves."""

from pathlib import Path

import pytest

from gasref.crosscheck.jobs import score_file
from gasref.errors import GasrefError
from gasref.formats import read_calibration, read_instrument
from gasref.formats.saved.ftir import FactorFile, HistoryFile, LineShapeFile
from gasref.jobs.ftir import certify, instrument, kfactor
from gasref.jobs.gc.verify import verify_gc
from gasref.jobs.prism.calibrate import calibrate
from gasref.jobs.starters import starter
from gasref.records import read_record

pytestmark = pytest.mark.filterwarnings("ignore::gasref.errors.GasrefWarning")

SAMPLES = Path(__file__).parents[1] / "samples"
SAVED = {
    "k-factors": FactorFile.read,
    "check-history": HistoryFile.read,
    "line-shape": LineShapeFile.read,
    "prism-calibration": read_calibration,
}


@pytest.fixture
def started(tmp_path):
    """The files of `gasref init`, on the disk. Comments would take most of the damage."""

    def write(kind, wanted):
        for name, content in starter(kind).files().items():
            (tmp_path / name).write_bytes(content)
        (tmp_path / "k-co.json").write_bytes((SAMPLES / "k-factors-format-1.json").read_bytes())
        lines = (tmp_path / wanted).read_bytes().splitlines()
        return b"\n".join(filter(None, (line.partition(b"#")[0].strip() for line in lines)))

    return write


@pytest.mark.parametrize("kind", SAVED)
def test_a_saved_file_is_refused_or_unchanged(kind, check_damage):
    sample, read = SAMPLES / f"{kind}-format-1.json", SAVED[kind]
    whole = read(sample)

    def compare(path):
        assert read(path) == whole

    check_damage(sample.read_bytes(), compare)


def test_a_record_is_refused_or_shows_the_damage(check_damage):
    sample = SAMPLES / "record-format-1.json"
    whole = read_record(sample)

    def compare(path):
        record = read_record(path)
        assert record == whole or not record.intact

    check_damage(sample.read_bytes(), compare)


def test_a_verification_job(started, check_damage):
    check_damage(started("verify-gc", "verify-gc.toml"), verify_gc)


def test_a_table_of_areas(started, check_damage, tmp_path):
    areas, job = started("verify-gc", "areas.csv"), tmp_path / "verify-gc.toml"
    job.write_bytes(job.read_bytes().replace(b"areas.csv", b"file"))
    check_damage(areas, lambda _: verify_gc(job))


@pytest.mark.parametrize(
    ("kind", "model"),
    [
        ("certify", certify.CertificationJob),
        ("kfactor", kfactor.FactorJob),
        ("instrument", instrument._FitJob),
    ],
)
def test_a_certification_job(kind, model, started, check_damage):
    check_damage(started(kind, f"{kind}.toml"), model.load)


def test_calibration_points(started, check_damage):
    # Damaged readings may be read well, and then fail to fit.
    check_damage(started("calibrate", "points.csv"), calibrate, GasrefError)


def test_a_table_of_a_line_shape(check_damage):
    check_damage(b"offset,response\n-1,0\n-0.5,0.4\n0,1\n0.5,0.6\n1,0\n", read_instrument)


def test_answers_to_a_cross_check(check_damage):
    export = SAMPLES / "crosscheck-format-1"
    answers = (export / "reference.csv").read_bytes()
    check_damage(answers, lambda path: score_file(export / "tasks.json", path))
