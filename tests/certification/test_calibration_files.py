import json
from pathlib import Path

import numpy as np
import pytest

from gasref.errors import InputError
from gasref.formats import read_factors, read_instrument
from gasref.formats.saved.ftir import FactorFile, HistoryFile, LineShapeFile
from gasref.procedures.certification import certify
from gasref.procedures.certification.setup import LineShape
from gasref.spectroscopy import Instrument, Spectrum

SAMPLES = Path(__file__).parents[1] / "samples"
every_kind = pytest.mark.parametrize("kind", [FactorFile, HistoryFile, LineShapeFile])


def sample(kind):
    return SAMPLES / f"{kind.KIND}-format-1.json"


def rewritten(kind, folder, encoding="utf-8", /, **changes):
    content = json.loads(sample(kind).read_bytes()) | changes
    path = folder / "changed.json"
    path.write_text(json.dumps(content, sort_keys=True), encoding)
    return path


@every_kind
def test_a_kept_sample_is_written_again_without_loss(kind):
    assert json.loads(kind.read(sample(kind)).to_bytes()) == json.loads(sample(kind).read_bytes())


@pytest.mark.parametrize("kind", [FactorFile, LineShapeFile])
def test_a_kept_sample_of_format_2_is_written_again_without_loss(kind):
    path = SAMPLES / f"{kind.KIND}-format-2.json"
    assert json.loads(kind.read(path).to_bytes()) == json.loads(path.read_bytes())


@every_kind
def test_layout_and_encoding_do_not_count(kind, tmp_path):
    assert kind.read(rewritten(kind, tmp_path, "utf-16")) == kind.read(sample(kind))


@every_kind
@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"format": 3}, "has format 3; this gasref reads up to format"),
        ({"format": "1"}, "format number in quotes"),
        ({"kind": "other"}, "is not a"),
        ({"note": "mine"}, "checksum"),
    ],
)
def test_refusals(kind, changes, message, tmp_path):
    with pytest.raises(InputError, match=message):
        kind.read(rewritten(kind, tmp_path, **changes))


def test_the_kept_factors_still_certify_their_own_standard():
    factors = read_factors(sample(FactorFile))
    with pytest.warns(UserWarning, match="not independent"):
        result = certify(factors.setup, factors.points[2].measured, factors)
    assert result.value == pytest.approx(0.00443, rel=1e-12)


def test_a_saved_shape_and_a_table_both_give_an_instrument(tmp_path):
    saved = read_instrument(sample(LineShapeFile))
    assert saved.apodization == "happ-genzel"
    assert saved.stretch.magnitude == pytest.approx(1.04, abs=1e-3)
    (tmp_path / "shape.csv").write_text("-1,0\n0,1\n1,0\n")
    assert read_instrument(tmp_path / "shape.csv").resolution == 1


@pytest.mark.parametrize(
    "text",
    [
        "response,offset\n0.1,-1\n1,0\n0,2\n",
        "No;Смещение, м-1;Отклик\n1;-100;0,1\n2;0;1\n3;200;0\n",
        "y,offset\n0.1,-1\n1,0\n0,2\n",
    ],
)
def test_the_columns_of_a_shape_are_found_by_name(text, tmp_path):
    (tmp_path / "shape.csv").write_text(text, "utf-8")
    table = read_instrument(tmp_path / "shape.csv").table
    assert table.wavenumbers.tolist() == pytest.approx([-1, 0, 2])
    assert table.values.tolist() == [0.1, 1, 0]


def test_a_tabulated_shape_keeps_every_setting():
    table = Spectrum([-1, 0, 2], [0.1, 1, 0], "other")
    given = {"field_of_view": "28 mrad", "shift": "0.1 cm-1", "reach": "3 cm-1", "stretch": 1.1}
    first = Instrument("tabulated", table=table, asymmetry=-0.2, **given)
    second = LineShape.of(first).instrument()
    assert np.array_equal(second.table.values, table.values)
    assert np.array_equal(second.table.wavenumbers, table.wavenumbers)
    assert all(getattr(second, name) == getattr(first, name) for name in [*given, "asymmetry"])
