"""Measured spectra, and the experiments of cheng2013 and gao2006. `pytest -s` prints them."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import constants

from gasref import GasrefWarning, Q
from gasref.formats import read_line_lists, read_spectrum
from gasref.spectroscopy import (
    FitOptions,
    Instrument,
    Layer,
    Reference,
    Retriever,
    Spectrum,
    simulate,
)

pytestmark = pytest.mark.filterwarnings("ignore::gasref.GasrefWarning")

FILES = {
    "CO": "CO_2020.par",
    "NO": "NO_1700-2000.par.gz",
    "N2O": "N2O_2100-2300.par.gz",
    "CH4": "CH4_2800-3200.par.gz",
    "CO2": "CO2_2200-2400.par.gz",
    "H2O": "H2O_400-4000.par.gz",
}
# Retrieved over stated amount, by a separate line-by-line fit in transmittance.
CO_BY_FIT = {
    19: 1.041,
    57: 1.044,
    95: 1.037,
    190: 1.042,
    495: 1.063,
    950: 1.054,
    1900: 1.075,
    4750: 1.099,
}
CO_BY_SCALING = dict(
    zip(CO_BY_FIT, [1.039, 1.046, 1.037, 1.039, 1.055, 1.034, 1.047, 1.090], strict=True)
)
CELSIUS = [20, 52, 103, 154, 205, 251]


def lines(data_dir, *gases):
    return read_line_lists([data_dir / "lines" / FILES[gas] for gas in gases])


def ppm(found, gas):
    return found.mole_fractions[gas].m_as("ppm").n


@pytest.mark.parametrize(
    ("gas", "window", "method", "factors"),
    [
        ("CO", (2115, 2255), "nonlinear", CO_BY_FIT),
        ("CO", (2115, 2255), "scaling", CO_BY_SCALING),
        ("CO", (2115, 2255), "cls", CO_BY_SCALING),
        ("NO", (1820, 1940), "nonlinear", {95.2: 1.067, 380: 1.077, 1356: 1.103}),
        ("N2O", (2160, 2260), "nonlinear", {51.758: 0.990}),
        ("CH4", (2920, 3140), "nonlinear", {194: 1.026}),
    ],
)
def test_hot_cell(data_dir, gas, window, method, factors):
    """cls works in absorbance, as scaling does, and is held against the same values."""
    fit = Retriever(
        [gas],
        Layer("191 degC", "1 atm", "5.11 m"),
        Q(window, "1/cm"),
        lines=lines(data_dir, gas),
        instrument=Instrument("norton-beer-medium", "2.07 cm"),
        options=FitOptions(method),
    )
    for stated, factor in factors.items():
        found = ppm(
            fit(read_spectrum(data_dir / "hot-cell" / f"{gas}_{stated}ppm.spc", y="absorbance")),
            gas,
        )
        print(
            f"\n{gas} {stated} {method}: {found / stated:.4f}, {found / stated / factor - 1:+.2%}",
            end="",
        )
        assert found / stated == pytest.approx(factor, rel=0.02)


def in_hot_cell(data_dir, file, gases, window, **settings):
    fit = Retriever(
        gases,
        Layer("191 degC", "1 atm", "5.11 m"),
        window,
        instrument=Instrument("norton-beer-medium", "2.07 cm"),
        **{"lines": lines(data_dir, *gases)} | settings,
    )
    return fit(read_spectrum(data_dir / file, y="absorbance"))


def test_two_bands_of_one_spectrum_agree(data_dir):
    strong, weak = (
        in_hot_cell(data_dir, "exhaust/CO_1pc.spc", ["CO"], window).mole_fractions["CO"].m_as("%")
        for window in ("2000:2255", "4150:4350")
    )
    print(f"\ntwo bands: {strong} and {weak} %")
    assert abs(strong.n - weak.n) < 2 * (strong - weak).s


def test_pure_water_shows_no_nitric_oxide(data_dir):
    found = in_hot_cell(data_dir, "exhaust/H2O_9.39pc.spc", ["H2O", "NO", "CO"], "1850:2200")
    for gas in ("NO", "CO"):
        assert abs(ppm(found, gas)) < 2 * found.mole_fractions[gas].m_as("ppm").s


def test_a_list_that_is_shorter_than_the_window_is_named(data_dir):
    short = read_line_lists([data_dir / "lines" / "CO_2150-2200.par.gz"])
    with pytest.warns(GasrefWarning, match="list does not cover the window"):
        in_hot_cell(data_dir, "hot-cell/CO_950ppm.spc", ["CO"], "2115:2255", lines=short)


def test_fitted_widths_and_line_shape_halve_the_residual(data_dir):
    plain, fitted = (
        in_hot_cell(data_dir, "hot-cell/CO_95ppm.spc", ["CO"], "2115:2255", fit=fit)
        for fit in ("", "width_scale,stretch,asymmetry,field_of_view")
    )
    assert fitted.residual_rms < plain.residual_rms / 2


@pytest.mark.parametrize("stated", [19, 57])
def test_the_misfit_of_a_lean_sample_is_an_error_that_fitting_the_shape_removes(data_dir, stated):
    plain, fitted = (
        in_hot_cell(data_dir, f"hot-cell/CO_{stated}ppm.spc", ["CO"], "2115:2255", fit=fit)
        for fit in ("", "width_scale,stretch,asymmetry,field_of_view")
    )
    before, after = (
        {row.name: 1e6 * row.contribution for row in each.budget("CO").rows}
        for each in (plain, fitted)
    )
    move = ppm(fitted, "CO") - ppm(plain, "CO")
    print(f"\n{stated} ppm: the fit moves it by {move / ppm(plain, 'CO'):.2%}", end="")
    assert before["misfit"] < abs(move) < 2 * np.hypot.reduce([*before.values()])
    old_rows = np.hypot(after["noise"], after["line_intensity"])
    assert np.hypot.reduce([*after.values()]) < 1.1 * old_rows


def test_white_cell(data_dir):
    gases = ["CO", "N2O", "CO2"]
    fit = Retriever(
        gases,
        Layer("313 K", "1 atm", "5.4 m"),
        Q([2140, 2235], "1/cm"),
        lines=lines(data_dir, *gases),
        instrument=Instrument("norton-beer-medium", "0.6 cm"),
    )
    for repeat in range(3):
        found = fit(read_spectrum(data_dir / "white-cell" / f"Test2.{repeat}.dpt", y="absorbance"))
        print("\nwhite cell:", *(f"{gas} {ppm(found, gas):.4g}" for gas in gases), end="")
        assert [ppm(found, "CO"), ppm(found, "N2O")] == pytest.approx([2.00, 1.05], rel=0.02)
        # The window holds only the faint edge of CO2, and its value is known only as "about 370".
        assert abs(ppm(found, "CO2") - 370) < 2 * found.mole_fractions["CO2"].m_as("ppm").s


@pytest.fixture(scope="module")
def hot_co(data_dir, hapi_cross_section):
    """51 ppm over 8.26 m at 1 cm-1, from HAPI's cross-sections and HAPI's convolution."""
    import hapi

    grid, spectra = np.arange(2100, 2270, 1 / 128), {}
    for celsius in CELSIUS:
        kelvins = celsius + 273.15
        section = hapi_cross_section(data_dir / "lines" / FILES["CO"], grid, kelvins, 1, 51e-6, 60)
        column = 51e-6 * constants.atm / (constants.k * kelvins) * 8.26 * 1e-4
        sharp = np.exp(-section * column)
        x, seen, *_ = hapi.convolveSpectrum(grid, sharp, 1.0, 5.0, hapi.SLIT_GAUSSIAN)
        spectra[celsius] = Spectrum(x[::32], seen[::32], "transmittance")
    return spectra


def hot_co_error(spectrum, celsius, **settings):
    layer = Layer(Q(celsius, "degC"), "1 atm", "8.26 m")
    return (
        ppm(Retriever(["CO"], layer, Q([2115, 2255], "1/cm"), **settings)(spectrum), "CO") / 51 - 1
    )


@pytest.mark.parametrize("celsius", CELSIUS)
def test_cheng2013_by_the_model_and_with_temperature_ignored(data_dir, hot_co, celsius):
    settings = {"lines": lines(data_dir, "CO"), "instrument": Instrument("gaussian", "1 cm")}
    corrected, ignored = (hot_co_error(hot_co[celsius], t, **settings) for t in (celsius, 20))
    print(f"\n{celsius} °C: model {corrected:+.3%}, temperature ignored {ignored:+.1%}", end="")
    assert abs(corrected) < 0.001
    # The gas is thinner by at least the ratio of the temperatures.
    assert ignored < 293.15 / (celsius + 273.15) - 1 + 0.001


@pytest.mark.parametrize("celsius", CELSIUS[1:-1])
def test_cheng2013_by_standard_gas_at_a_temperature_left_out(hot_co, celsius):
    references = [
        Reference("CO", each, "51 ppm", Q(t, "degC")) for t, each in hot_co.items() if t != celsius
    ]
    error = hot_co_error(hot_co[celsius], celsius, references=references)
    print(f"\n{celsius} °C: standard gas {error:+.2%}", end="")
    assert abs(error) < 0.10


@pytest.mark.parametrize(
    ("amounts", "path", "window", "ground", "field_of_view"),
    [
        ({"CH4": 2.31}, "33 m", (2920, 3140), None, "0 mrad"),
        ({"CO": 0.22073, "N2O": 0.29655}, "3000 m", (2140, 2220), "300 K", "28 mrad"),
    ],
    ids=["white-cell", "airborne"],
)
def test_gao2006_with_and_without_water(data_dir, amounts, path, window, ground, field_of_view):
    """The paper prints no temperature, humidity, apodization or noise; those here are made up."""
    settings = {
        "instrument": Instrument(
            "happ-genzel", "0.25 cm", field_of_view=field_of_view, reach="81 cm-1"
        ),
        "background_temperature": ground,
    }
    known = lines(data_dir, *amounts, "H2O")
    truth = {gas: Q(x, "ppm") for gas, x in (amounts | {"H2O": 10_000}).items()}
    grid = Q(np.arange(window[0], window[1] + 1.0), "1/cm")
    y = "radiance" if ground else "transmittance"
    clean = simulate(known, Layer("285 K", "1 atm", path, truth), grid, y=y, **settings)
    noise = np.random.default_rng(2006).normal(1, 1e-5, len(grid))
    sample = replace(clean, values=clean.values * noise)

    def errors(*more):
        layer, options = Layer("285 K", "1 atm", path), FitOptions("cls")
        found = Retriever(
            [*amounts, *more], layer, Q(window, "1/cm"), lines=known, options=options, **settings
        )(sample)
        return np.array([ppm(found, gas) / x - 1 for gas, x in amounts.items()])

    with_water, without = errors("H2O"), errors()
    print(f"\n{list(amounts)}: with water {100 * with_water} %, without {100 * without} %", end="")
    assert np.all(abs(with_water) < 0.005)
    assert np.max(abs(without)) > 0.05
