"""The procedure against known truths: simulated mixtures, and the stated amounts of real ones."""

from dataclasses import replace

import numpy as np
import pytest

from gasref import Q
from gasref.errors import InputError
from gasref.formats import read_lines, read_spectrum
from gasref.procedures import certification
from gasref.procedures.certification import Analyser, PrimaryMixture
from gasref.procedures.certification.misfit import Misfit
from gasref.spectroscopy import FitOptions, Instrument, Layer, Spectrum, built_in_lines, simulate

pytestmark = pytest.mark.filterwarnings("ignore::gasref.errors.GasrefWarning")

WINDOW = Q("2150 cm-1"), Q("2180 cm-1")
CELL = Layer("23 degC", "101.3 kPa", "10 cm")
SHAPE = Instrument("happ-genzel", "1 cm", reach="20.25 cm-1")


def spectrum(amount, shape, ratio=1.0, cell=CELL):
    lines = built_in_lines("CO")
    layer = replace(cell, mole_fractions={"CO": amount})
    grid = Q(np.arange(2150, 2180.1, 0.25), "1/cm")
    return simulate(
        replace(lines, intensity=ratio * lines.intensity), layer, grid, instrument=shape
    )


@pytest.fixture(scope="module")
def analyser():
    return Analyser("simulated", "CO", built_in_lines("CO"), CELL, WINDOW, SHAPE)


def test_table_1_mixtures_with_wrong_lines_and_a_distorted_shape(analyser):
    true_shape = replace(SHAPE, stretch=1.06, asymmetry=0.04)
    noise = np.random.default_rng(0)
    clean = {x: spectrum(Q(x, "%"), true_shape, 1.05) for x in (0.443, 4.87, 1.5)}

    def parallel(x):
        each = clean[x]
        return [replace(each, values=each.values + noise.normal(0, 1e-4, 121)) for _ in range(3)]

    fitted = certification.fit_line_shape(analyser, parallel(0.443)).analyser
    table_1 = (0.443, "0.3 %"), (4.87, "0.14 %")
    standards = [(PrimaryMixture(Q(x, "%"), e), fitted.measure(parallel(x))[0]) for x, e in table_1]
    factors = certification.calibrate(fitted.setup, standards)
    assert [each.factor for each in factors.points] == pytest.approx([1.05, 1.05], abs=0.002)
    for x in clean:
        result = certification.certify(fitted.setup, fitted.measure(parallel(x))[0], factors)
        assert result.value == pytest.approx(x / 100, rel=1e-3)


def test_the_stored_sensitivities_are_those_of_a_repeated_fit(analyser):
    sample = [spectrum("1 %", SHAPE)]
    measured = analyser.measure(sample)[0]
    moved = analyser.under(pressure=Q("101.3 kPa") * 1.002).measure(sample)[0]
    slope = (moved.mean / measured.mean - 1) / 0.002
    assert measured.sensitivities.pressure == pytest.approx(slope, rel=0.01)
    assert measured.sensitivities.line_intensity == pytest.approx(-1, abs=0.01)


def test_the_fit_of_the_shape_scales_as_the_retrieval_does(analyser):
    sample = spectrum("1 %", replace(SHAPE, stretch=1.1))
    fit = analyser.measure([sample])[1][0]
    start = np.array([1.0, 0.0])
    expected = np.sum(np.log10(fit.measured / fit.fitted) ** 2)
    assert Misfit(analyser, SHAPE, 20.25, sample, start).sum_of_squares(start) == pytest.approx(
        expected, rel=1e-5
    )


def test_a_tabulated_shape_is_chosen_where_it_is_the_true_one(analyser):
    table = Instrument("tabulated", table=Spectrum([-1.2, -0.3, 0.3, 1.2], [0, 1, 1, 0], "other"))
    cell = spectrum("0.2 %", replace(table, stretch=0.9))
    fit = certification.fit_line_shape(analyser, [cell], [Instrument("gaussian", "1 cm"), table])
    assert [each.apodization for each in fit.candidates] == ["tabulated", "gaussian"]
    assert (fit.stretch.value, fit.asymmetry.value) == pytest.approx((0.9, 0), abs=3e-4)


def test_a_window_and_a_shape_may_be_given_as_text(analyser):
    short = replace(SHAPE, reach="4.25 cm-1")
    typed = replace(analyser, window="2150:2180", instrument=short)
    assert typed.setup.window == (2150, 2180)
    cell = spectrum("0.2 %", replace(short, apodization="gaussian", stretch=1.1))
    fit = certification.fit_line_shape(typed, [cell], ["gaussian"])
    assert fit.analyser.instrument.apodization == "gaussian"
    assert fit.stretch.value == pytest.approx(1.1, abs=3e-4)
    assert max(len(repr(each)) for each in (typed, fit)) < 150


def test_the_scale_takes_its_references_and_its_limit_as_text():
    x = np.arange(1500, 1700, 0.25)
    film = Spectrum(x, 0.9 - 0.5 * np.exp(-(((x - 1601.9) / 4) ** 2)), "transmittance")
    found = certification.check_wavenumber_scale(film, ["1601.40(5) cm-1"])
    assert [found.meets(each) for each in ("1 cm-1", "50 m-1", "0.1")] == [True, None, False]
    assert "largest deviation 0.50 cm-1" in repr(found)


@pytest.mark.parametrize("method", ["scaling", "nonlinear"])
def test_each_inner_measured_standard_is_certified_from_the_others(data_dir, method):
    analyser = Analyser(
        "MKS MultiGas 2030",
        "CO",
        read_lines(data_dir / "lines" / "CO_2020.par"),
        Layer("191.0(5) degC", "101.3(2) kPa", "5.11 m"),
        (Q("2115 cm-1"), Q("2255 cm-1")),
        Instrument("norton-beer-medium", "2.07 cm"),
        options=FitOptions(method, baseline=None),
    )
    standards = []
    for ppm in (19, 57, 95, 190, 495, 950, 1900, 4750):
        own = read_spectrum(data_dir / "hot-cell" / f"CO_{ppm}ppm.spc", y="absorbance")
        standards.append((PrimaryMixture(Q(ppm, "ppm"), "1 %"), analyser.measure([own])[0]))
    rows = certification.leave_one_out(certification.calibrate(analyser.setup, standards))
    print(
        f"\n{method}: rms error", np.sqrt(np.mean([row.deviation.m_as("%") ** 2 for row in rows]))
    )
    assert len(rows) == 6
    assert max(abs(row.deviation.m_as("%")) for row in rows) < 2
    assert all(row.covered for row in rows)


def test_a_measured_film_agrees_with_the_built_in_bands_within_its_step(data_dir):
    film = read_spectrum(data_dir / "spectra" / "polystyrene.spc", y="percent")
    found = certification.check_wavenumber_scale(film)
    assert len(found.bands) == 11
    assert abs(found.worst.deviation.value) < 1
    assert found.worst.deviation.u == pytest.approx(1 / 3**0.5)


def test_a_spectrum_with_no_bands_is_no_film():
    x = np.arange(500.0, 4000)
    with pytest.raises(InputError, match="polystyrene"):
        certification.check_wavenumber_scale(Spectrum(x, np.ones_like(x), "transmittance"))
