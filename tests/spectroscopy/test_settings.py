"""Python takes the command line's text, and means by it what the typed objects mean."""

import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

from gasref import InputError, Q, spectroscopy
from gasref.spectroscopy import (
    FitOptions,
    Instrument,
    Layer,
    LineModel,
    Retriever,
    built_in_lines,
    cross_section,
    retrieve,
    simulate,
)

pytestmark = pytest.mark.filterwarnings("ignore::gasref.GasrefWarning")

CO = built_in_lines("CO")
EMPTY = Layer("400 K", "100 kPa", "5 m")
FILLED = replace(EMPTY, mole_fractions={"CO": "50 ppm"})
GRID = Q(2150 + np.arange(121) / 4, "1/cm")
INSTRUMENT = Instrument("happ-genzel", "1 cm", shift="0.1 cm-1", reach="20.25 cm-1")
SHAPE = {"apodization": "Happ-Genzel", "resolution": "1", "shift": 0.1, "reach": "20,25"}


@pytest.fixture(scope="module")
def spectrum():
    return simulate(CO, FILLED, GRID, instrument=INSTRUMENT, noise=1e-4)


def test_simulate_takes_a_range_and_keywords():
    model = LineModel(profile="lorentz", partition="cubic", wing=25)
    typed = simulate(CO, FILLED, GRID, instrument=INSTRUMENT, model=model)
    choices = {"profile": "lorentz", "partition_sum": "cubic", "wing": "25 cm-1"}
    plain = simulate(None, FILLED, "2150:2180", **SHAPE, **choices)
    assert np.array_equal(plain.wavenumbers, GRID.magnitude)
    assert np.array_equal(plain.values, typed.values)


@pytest.mark.parametrize("noise", [0.5, "0.5 %", Q("0.5 %")])
def test_noise_is_in_the_unit_of_the_spectrum(noise):
    clean, noisy = (
        simulate(CO, FILLED, GRID, y="percent", noise=each, seed=3) for each in (None, noise)
    )
    expected = np.random.default_rng(3).normal(0, 0.5, len(GRID))
    assert noisy.values - clean.values == pytest.approx(expected, abs=1e-12)


@pytest.mark.parametrize("window", ["2150:2180", "2150:2180 cm-1", (2150, 2180)])
def test_retrieve_takes_a_range_and_keywords(spectrum, window):
    typed = retrieve(
        spectrum,
        ["CO"],
        EMPTY,
        GRID[[0, -1]],
        lines=CO,
        instrument=INSTRUMENT,
        options=FitOptions("cls", baseline=2),
        intensity_errors={"CO": "0 ± 2 %"},
        width_errors={"CO": "0 %"},
    )
    fit = {"method": "cls", "baseline": "2", "intensity_uncertainty": "2 %"}
    plain = retrieve(spectrum, ["CO"], EMPTY, window, width_uncertainty="0 %", **fit, **SHAPE)
    a, b = (each.mole_fractions["CO"].m_as("ppm") for each in (plain, typed))
    assert (a.n, a.s) == (b.n, b.s)
    assert (a.n, a.s) == (pytest.approx(50, rel=0.01), pytest.approx(1, rel=0.02))


def test_cross_section_takes_a_gas_and_a_range():
    at = {"temperature": "400 K", "pressure": "1 atm"}
    plain = cross_section("CO", "2150:2180", step=0.25, profile="lorentz", **at)
    typed = cross_section(CO, GRID, model=LineModel(profile="lorentz"), **at)
    assert np.array_equal(plain.magnitude, typed.magnitude)


def test_a_keyword_overrides_one_field_of_an_object():
    finer = replace(INSTRUMENT, max_opd="2 cm")
    changed = simulate(CO, FILLED, GRID, instrument=INSTRUMENT, resolution=0.5)
    assert np.array_equal(changed.values, simulate(CO, FILLED, GRID, instrument=finer).values)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: Retriever(["CO"], EMPTY, "2150:2180", metod="cls"), "did you mean method"),
        (lambda: Retriever(["CO"], EMPTY, "2150:2180", resolution=1), "give the 'apodization'"),
        (lambda: Retriever(["CO"], EMPTY, "2150:2180"), "needs an instrument line shape"),
        (lambda: Retriever(["CO"], EMPTY, (2180, 2150), **SHAPE), "from a lower wavenumber"),
        (lambda: simulate(CO, FILLED, GRID, method="cls"), "unknown setting 'method'"),
        (lambda: simulate(CO, FILLED, GRID, step=0.1), "LOW:HIGH"),
        (lambda: simulate(CO, FILLED, "2150:2180"), "needs a 'step'"),
        (lambda: Instrument("boxcar", "1 cm", resolution=1), "give either"),
        (lambda: FitOptions(baseline="curved"), "none or a degree"),
    ],
)
def test_a_wrong_keyword_is_refused(call, cause):
    with pytest.raises(InputError, match=cause):
        call()


def test_large_objects_have_a_short_repr(spectrum):
    retriever = Retriever(["CO"], EMPTY, "2150:2180", **SHAPE)
    for each in (CO, CO.select([]), spectrum, retriever, retriever(spectrum)):
        assert len(repr(each)) < 100


def test_the_package_lists_its_public_names():
    assert dir(spectroscopy) == spectroscopy.__all__


def test_the_module_built_in_lines_does_not_hide_the_function():
    code = "import gasref.spectroscopy.built_in_lines, gasref.spectroscopy as s\n"
    subprocess.run([sys.executable, "-c", code + "s.built_in_lines('CO')"], check=True)
