from dataclasses import replace

import numpy as np
import pytest

from gasref import InputError
from gasref.jobs.ftir.simulate import simulate as simulate_job
from gasref.spectroscopy import Layer, LineModel, built_in_lines, retrieve, simulate

LINES = replace(built_in_lines("CO"), built_in=False)
SHAPE = {"resolution": 0.5, "apodization": "norton-beer-strong", "reach": 5}
HOT = ("450 K", "1 atm", "10 cm")


def spectrum(lines=LINES, scales=None, **settings):
    layer = Layer(*HOT, {"CO": "2 %"}, scales or {})
    return simulate(lines, layer, "2160:2175", **SHAPE, **settings)


def test_a_width_scale_acts_as_a_list_with_other_air_widths():
    narrow = replace(LINES, air_width=0.7 * LINES.air_width)
    np.testing.assert_allclose(spectrum(scales={"co": 0.7}).values, spectrum(narrow).values)


def test_an_exponent_offset_acts_as_a_list_with_other_exponents():
    other = replace(LINES, temperature_exponent=LINES.temperature_exponent - 0.2)
    moved = spectrum(model=LineModel(exponent_offset=-0.2))
    np.testing.assert_allclose(moved.values, spectrum(other).values)


@pytest.mark.filterwarnings("ignore")
def test_a_retrieval_uses_the_width_scale():
    measured = spectrum(replace(LINES, air_width=0.7 * LINES.air_width))
    layer = Layer(*HOT, width_scales={"CO": 0.7})
    found = retrieve(measured, ["CO"], layer, "2160:2175", lines=LINES, **SHAPE)
    assert found.mole_fractions["CO"].m.n == pytest.approx(0.02, rel=1e-5)


@pytest.mark.parametrize("scale", [{"HCl": "0.7"}, {"": "0"}, {"CO": "-1"}, {"": "1 K"}])
def test_a_bad_width_scale_is_refused(scale):
    conditions = dict(zip(("temperature", "pressure", "path"), HOT, strict=True))
    with pytest.raises(InputError, match="width_scale"):
        simulate_job(
            gases={"CO": "1 %"}, window="2160:2161", step="0.1", width_scale=scale, **conditions
        )
