"""Whatever numbers and text a stored file holds, it reads back the same."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from gasref import InputError
from gasref.formats.saved.envelope import _checksum
from gasref.formats.saved.ftir import FactorFile
from gasref.formats.saved.prism import calibration_json, read_calibration
from gasref.procedures.prism.calibration import calibrate
from gasref.procedures.prism.points import Points
from gasref.records import Result, read_record

SAMPLES = Path(__file__).parents[1] / "samples"
NUMBERS = st.floats(allow_nan=False, allow_infinity=False)
seeded = settings(derandomize=True, deadline=None, max_examples=60)


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    path = tmp_path_factory.mktemp("saved") / "file.json"

    def write(content):
        path.write_bytes(content)
        return path

    return write


@seeded
@given(text=st.text(), values=st.lists(NUMBERS, min_size=1), one=NUMBERS | st.integers())
def test_a_record(saved, text, values, one):
    changes = {
        "results": {text: Result(value=values, u=values[::-1], unit=text)},
        "tables": {"rows": [{"number": one, "text": text, "none": None}]},
        "warnings": [text],
    }
    record = read_record(SAMPLES / "record-format-1.json").model_copy(update=changes).sealed()
    again = read_record(saved(record.to_json().encode()))
    assert again == record
    assert again.intact


@seeded
@given(text=st.text(), factor=st.floats(0.5, 2), error=st.floats(1e-6, 10))
@example(text="a\x85\u2028\ufeff\r\n\x1a", factor=1.0, error=1.0)
def test_a_file_of_factors(saved, text, factor, error):
    sample = FactorFile.read(SAMPLES / "k-factors-format-1.json")
    first, *others = sample.factors.points
    first = replace(first, cylinder=text, factor=factor, relative_error=error)
    factors = replace(sample.factors, points=(first, *others))
    file = sample.model_copy(update={"factors": factors, "warnings": ((text, text[::-1]),)})
    assert FactorFile.read(saved(file.to_bytes())) == file


@pytest.mark.filterwarnings("ignore::gasref.errors.GasrefWarning")
@pytest.mark.parametrize("seed", range(10))
def test_a_calibration(saved, seed):
    sample = read_calibration(SAMPLES / "prism-calibration-format-1.json")
    chance = np.random.default_rng(seed)
    scale, zero = chance.uniform(0.01, 100), chance.uniform(-1e4, 1e4)
    moved = [replace(each, reading=each.reading * scale + zero) for each in sample.points.each]
    calibration = calibrate(Points.of(moved), sample.method)
    assert read_calibration(saved(calibration_json(calibration))) == calibration


def test_a_calibration_with_text_for_a_number_is_refused(saved):
    content = json.loads((SAMPLES / "prism-calibration-format-1.json").read_bytes())
    del content["checksum"]
    content["calibration"]["points"]["each"][0]["reading"] = "1656.8"
    content["checksum"] = _checksum(content)
    with pytest.raises(InputError, match=r"reading: must be a number"):
        read_calibration(saved(json.dumps(content).encode()))
