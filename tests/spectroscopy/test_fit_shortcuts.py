"""What makes a fit quick, held against the line-by-line model that has none of it."""

from dataclasses import replace

import numpy as np
import pytest

from gasref import Q
from gasref.spectroscopy import (
    Instrument,
    Layer,
    LineList,
    LineModel,
    Retriever,
    built_in_lines,
    cross_section,
    simulate,
)
from gasref.spectroscopy.absorber import Absorber, State, Widths
from gasref.spectroscopy.convolution import Observer
from gasref.spectroscopy.forward import absorption_coefficient
from gasref.spectroscopy.thinning import Thinned, quickest

pytestmark = pytest.mark.filterwarnings("ignore::gasref.errors.GasrefWarning")
USUAL = State(464.0, 101325.0, Widths(1.0, 1.0, 0.0))
GRID = np.arange(2000, 2040, 2.0**-7)


def like_water(count, low, high):
    """Intensities over ten decades, and a self width of three to eight times that in air."""
    draw = np.random.default_rng(1).uniform
    air, ones = draw(0.02, 0.1, count), np.ones(count)
    return LineList(
        *np.ones((2, count), dtype=int),
        centre=draw(low, high, count),
        intensity=10 ** (-31 + 10 * draw(0, 1, count) ** 4),
        intensity_error=0.05 * ones,
        air_width=air,
        self_width=air * draw(3, 8, count),
        lower_energy=draw(0, 1000, count),
        temperature_exponent=0.7 * ones,
        # The sensitivity to pressure leaves the shift out.
        shift=0 * ones,
    )


LINES = like_water(12_000, 1000, 3000)


def line_by_line(state, x):
    layer = Layer(Q(state.temperature, "K"), Q(state.pressure, "Pa"), "1 cm")
    return absorption_coefficient(LINES, Q(GRID, "1/cm"), layer, Q(x), LineModel()).magnitude


@pytest.fixture(scope="module")
def absorber():
    return Absorber(LINES, GRID, LineModel(), USUAL, 500.0, None)


@pytest.mark.parametrize("x", [4e-4, 0.004, 0.04, 0.1, 0.6])
def test_the_polynomial_follows_self_broadening_and_a_small_change(absorber, x):
    exact, found = line_by_line(USUAL, x), absorber.coefficient(USUAL, {"H2O": x})
    assert abs(found - exact).max() < 2e-5 * exact.max()
    for moved in (USUAL._replace(pressure=101426.0), USUAL._replace(temperature=464.4)):
        change = line_by_line(moved, x) - exact
        error = absorber.coefficient(moved, {"H2O": x}) - found - change
        assert abs(error).max() < 0.01 * abs(change).max()


@pytest.mark.parametrize("apodization", ["boxcar", "norton-beer-medium", "happ-genzel"])
def test_a_thinned_grid_shows_the_same_spectrum(apodization):
    shape = Instrument(apodization, "2.07 cm", field_of_view="1 deg", shift=0.1, asymmetry=0.05)
    observer, at = Observer(shape, 2000, 2250, 2.0**-8), np.arange(2000, 2250, 0.37)
    gas = Layer("296 K", "0.3 atm", "1 m", {"CO": "0.1 %"})
    sharp, thinned = simulate(None, gas, Q(observer.grid, "1/cm")).values, quickest(observer)
    assert isinstance(thinned, Thinned)
    found, exact = (each.sample(each.convolve(sharp), at) for each in (thinned, observer))
    assert abs(found - exact).max() < 1e-5


def test_a_long_fit_recovers_the_truth_in_any_order():
    water = like_water(300, 1900, 2250)
    # As in real water, some weak lines are very narrow.
    narrow = np.where(water.intensity < 2e-3 * water.intensity.max(), 0.003, water.air_width)
    lines = LineList.join([replace(water, air_width=narrow), built_in_lines("CO")])
    cell, shape = ("464 K", "1 atm", "5 m"), Instrument("norton-beer-medium", "2.07 cm")
    mixtures = [{"H2O": 0.004, "CO": 3e-4}, {"H2O": 0.04, "CO": 3e-5}]
    spectra = [simulate(lines, Layer(*cell, x), "1950:2200", instrument=shape) for x in mixtures]

    def fitted(order):
        fit = Retriever(["H2O", "CO"], Layer(*cell), "1950:2200", lines=lines, instrument=shape)
        assert fit.grid_step == 2.0**-8
        found = {at: fit(spectra[at]).mole_fractions for at in order}
        return {at: {gas: (x.m.n, x.m.s) for gas, x in each.items()} for at, each in found.items()}

    forwards = fitted([0, 1])
    assert forwards == fitted([1, 0])
    for at, truth in enumerate(mixtures):
        assert {gas: x for gas, (x, _) in forwards[at].items()} == pytest.approx(truth, rel=2e-5)


def test_a_step_that_is_a_power_of_two_gives_the_plain_sum():
    given = {"temperature": "464 K", "pressure": "0.5 atm", "step": 2.0**-8}
    fast = cross_section("CO", "2140.25:2150", **given).magnitude
    plain = cross_section("CO", "2140.25:2150", summation="plain", **given).magnitude
    np.testing.assert_allclose(fast, plain, rtol=1e-5)
