"""Made-up spectra and noise, against scipy, the oracle's equations and identities."""

import numpy as np
import pytest
from scipy import integrate, special, stats

from gasref_oracle import cheng2013, konopelko2018
from gasref_oracle.made_up import chromatograms, lines, noise, shapes, spectra

ONE_LINE = lines.par([("CO", 2170, 4e-19, 0.06, 0.09, 500, 0.7, -0.004)])


def test_noise_is_normal_and_seeded():
    assert stats.kstest(noise.normal(5000, 1), "norm").pvalue > 0.01
    assert noise.normal(3, 1) == noise.normal(5, 1)[:3] != noise.normal(3, 2)


@pytest.mark.parametrize("lorentz", [1e-4, 0.003, 0.06])
def test_voigt_profile(lorentz):
    offsets = np.geomspace(1e-4, 100, 200)
    expected = special.voigt_profile(offsets, 0.0025 / np.sqrt(2 * np.log(2)), lorentz)
    np.testing.assert_allclose(shapes.voigt(offsets.tolist(), lorentz, 0.0025), expected, 1e-9)


@pytest.mark.parametrize(
    ("name", "window"),
    [
        ("boxcar", lambda x: 1),
        ("triangular", lambda x: 1 - x),
        ("happ-genzel", lambda x: 0.54 + 0.46 * np.cos(np.pi * x)),
        (
            "norton-beer-strong",
            lambda x: 0.045335 + 0.554883 * (1 - x * x) ** 2 + 0.399782 * (1 - x * x) ** 4,
        ),
    ],
)
def test_a_line_shape_is_the_transform_of_its_window(name, window):
    for offset in (0, 0.1, 0.31, 0.33, 2.6):
        area = integrate.quad(window, 0, 1, weight="cos", wvar=4 * np.pi * offset)[0]
        assert shapes.line_shape(offset, name, 2) == pytest.approx(4 * area, abs=1e-12)


def test_a_hot_lorentz_line_follows_the_equations():
    cell = {"amounts": {"CO": 0.2}, "temperature": 450, "pressure": 80000, "path": 0.1}
    xs, ys = spectra.spectrum(ONE_LINE, profile="lorentz", partition={"CO": lambda t: t}, **cell)
    intensity = cheng2013.line_intensity(4e-19, 2170, 500, 450, 296, 450)
    width = konopelko2018.line_half_width(0.06, 0.09, 0.2, 0.7, 450, 80000)
    centre = konopelko2018.shifted_centre(2170, -0.004, 80000)
    for x, y in zip(xs, ys, strict=True):
        section = konopelko2018.lorentz_cross_section(x, centre, intensity, width)
        k = konopelko2018.spectral_absorption_coefficient([section], 80000, 450)
        assert abs(y - konopelko2018.monochromatic_transmittance(k, 0.2, 0.1)) < 1e-10


def test_a_weak_lorentz_line_under_a_gaussian_shape_is_a_voigt_line():
    settings = {"amounts": {"CO": 1e-8}, "profile": "lorentz", "apodization": "gaussian"}
    xs, ys = spectra.spectrum(ONE_LINE, shift=0.1, stretch=1.2, **settings)
    area = 4e-19 * 1e-8 * 10 * 101325e-6 / (1.380649e-23 * 296)
    profile = special.voigt_profile(np.array(xs) - 2170.096, 1.2 / np.sqrt(8 * np.log(2)), 0.06)
    np.testing.assert_allclose(1 - np.array(ys), area * profile, 1e-4)


def test_positive_asymmetry_widens_the_upper_side():
    ys = spectra.spectrum(ONE_LINE, amounts={"CO": 1e-3}, apodization="gaussian", asymmetry=0.2)[1]
    assert ys[42] < ys[38] - 0.01


def test_radiance_obeys_stefan_and_kirchhoff():
    total = integrate.quad(spectra.black_body, 1e-6, 9000, args=(296,))[0]
    assert np.pi * total == pytest.approx(5.670374419e-8 * 296**4)
    xs, ys = spectra.spectrum(
        ONE_LINE, amounts={"CO": 0.1}, y="radiance", background_temperature=296
    )
    assert ys == pytest.approx([spectra.black_body(x, 296) for x in xs])


def test_a_peak_has_its_area_above_the_drift():
    times, signal = chromatograms.chromatogram([(50, 700, 2)], level=3, drift=0.01)
    assert integrate.trapezoid(signal, times) == pytest.approx(700 + 3 * 120 + 0.005 * 120**2)
