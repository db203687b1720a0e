"""Retrieval on simulated spectra of the built-in CO lines."""

import warnings
from dataclasses import replace

import numpy as np
import pytest
from scipy.ndimage import gaussian_filter1d

from gasref import FitError, GasrefWarning, InputError, Q
from gasref.quantities import correlation, type_b
from gasref.spectroscopy import (
    FitOptions,
    Instrument,
    Layer,
    LineList,
    Reference,
    Retriever,
    Spectrum,
    built_in_lines,
    methods,
    simulate,
)

pytestmark = [
    pytest.mark.filterwarnings("ignore:the built-in lines"),
    pytest.mark.filterwarnings("ignore:no uncertainty is stated"),
    pytest.mark.filterwarnings("ignore:no absorption is clear enough"),
]

METHODS = ["nonlinear", "cls", "scaling"]
WINDOW = ("2140 cm-1", "2200 cm-1")
GRID = Q(np.arange(2135, 2205.01, 0.25), "1/cm")
INSTRUMENT = Instrument("norton-beer-medium", "1 cm", reach="12.25 cm-1")
CONDITIONS = {"temperature": "400 K", "pressure": "100 kPa", "path": "5 m"}
CO = built_in_lines("CO")
# A second gas that overlaps the first: the lines of CO, moved and filed under N2O.
OTHER = replace(
    CO, molecule=np.full(len(CO), 4), isotopologue=np.ones(len(CO), int), centre=CO.centre + 20.6
)
LINES = LineList.join([CO, OTHER])


def spectrum(amounts, *, noise=0.0, seed=0, instrument=INSTRUMENT, **conditions):
    amounts = amounts if isinstance(amounts, dict) else {"CO": amounts}
    layer = Layer(**CONDITIONS | conditions, mole_fractions=amounts)
    clean = simulate(LINES, layer, GRID, instrument=instrument)
    return noisy(clean, np.random.default_rng(seed).normal(0, noise, len(GRID)))


def noisy(clean, errors):
    return replace(clean, values=clean.values + errors)


def retriever(gases=("CO",), *, known=None, conditions=None, **settings):
    layer = Layer(**CONDITIONS | (conditions or {}), mole_fractions=known or {})
    return Retriever(gases, layer, WINDOW, **{"lines": LINES, "instrument": INSTRUMENT} | settings)


def ppm(found, gas="CO"):
    return found.mole_fractions[gas].m_as("ppm")


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("amount", [0.05, 50, 3000])
def test_gases_shift_and_baseline_are_found_together(method, amount):
    shifted = replace(INSTRUMENT, shift="-0.41 cm-1")
    clean = spectrum({"CO": f"{amount} ppm", "N2O": "20 ppm"}, instrument=shifted)
    curved = replace(
        clean, values=clean.values * np.polyval([2e-5, 1e-3, 0.9], clean.wavenumbers - 2170)
    )
    found = retriever(["CO", "N2O"], options=FitOptions(method, baseline=2))(curved)
    assert [ppm(found).n, ppm(found, "N2O").n] == pytest.approx([amount, 20], rel=1e-4)
    assert found.shift.magnitude.n == pytest.approx(-0.41, abs=1e-5)


@pytest.mark.parametrize("method", METHODS)
def test_a_nearly_pure_gas_broadens_itself(method):
    found = retriever(conditions={"path": "1 mm"}, options=FitOptions(method))(
        spectrum("93 %", path="1 mm")
    )
    assert ppm(found).n == pytest.approx(930_000, rel=1e-5)


def test_unresolved_dark_lines_do_not_pass_for_a_baseline():
    """The weak-line limit gives a negative amount here, beside a false minimum."""
    instrument, cell = (
        Instrument("boxcar", "0.25 cm", reach="150 cm-1"),
        ("350 K", "500 kPa", "5 m"),
    )
    grid = Q(np.arange(2037, 2068, 2.0), "1/cm")
    sample = simulate(CO, Layer(*cell, {"CO": "550 ppm"}), grid, instrument=instrument)
    found = Retriever(["CO"], Layer(*cell), grid[[0, -1]], lines=CO, instrument=instrument)(sample)
    assert ppm(found).n == pytest.approx(550, rel=1e-5)


def test_a_blank_says_that_its_shift_was_held():
    with pytest.warns(GasrefWarning, match="it was held"):
        assert retriever()(spectrum("0 ppm", noise=0.001)).shift.magnitude == 0


def test_the_printed_stop_ends_scaling_early_and_low():
    sample = spectrum("3000 ppm")
    stopped = retriever(options=FitOptions("scaling", stop="0.5 %"))(sample)
    assert stopped.iterations < retriever(options=FitOptions("scaling"))(sample).iterations
    assert 0.99 * 3000 < ppm(stopped).n < 0.9999 * 3000


def test_saturated_points_and_gaps_are_masked_and_reported():
    sample = spectrum("2 %")
    dark = sample.values < 0.02
    values = np.where(dark, 0.015, sample.values)
    values[np.searchsorted(sample.wavenumbers, 2143)] = np.nan
    with (
        pytest.warns(GasrefWarning, match="saturated"),
        pytest.warns(GasrefWarning, match="no value"),
    ):
        found = retriever()(replace(sample, values=values))
    assert ppm(found).n == pytest.approx(20_000, rel=1e-5)
    assert np.count_nonzero(~found.used) == np.count_nonzero(~(found.measured >= 0.02)) > 1


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("name", "text"), [("temperature", "400.4 K"), ("pressure", "100.2 kPa"), ("path", "5.005 m")]
)
def test_each_sensitivity_is_what_a_second_fit_shows(method, name, text):
    sample, options = spectrum("500 ppm"), FitOptions(method)
    first = retriever(options=options)(sample)
    second = retriever(options=options, conditions={name: text})(sample)
    row = next(row for row in first.budget("CO").rows if row.name == name)
    step = Q(text).m_as(row.unit) - row.value
    assert row.sensitivity * step * 1e6 == pytest.approx(ppm(second).n - ppm(first).n, rel=0.01)


def test_a_known_gas_and_its_uncertainty_enter_the_result():
    sample = spectrum({"CO": "50 ppm", "N2O": "200 ppm"})
    found = retriever(known={"N2O": "200(2) ppm"})(sample)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", GasrefWarning)
        low, high = (ppm(retriever(known={"N2O": x})(sample)).n for x in ("198 ppm", "202 ppm"))
    row = next(row for row in found.budget("CO").rows if row.name == "known.N2O")
    assert ppm(found).n == pytest.approx(50, rel=1e-5)
    assert row.sensitivity == pytest.approx((high - low) / 4, rel=0.02)


def test_shared_inputs_cancel_between_two_retrievals():
    shared = {
        "conditions": {"path": Q("5.00(5) m")},
        "intensity_errors": {"CO": type_b("0 %", "5 %")},
        "width_uncertainty": "0 %",
    }
    first, second = (ppm(retriever(**shared)(spectrum(x))) for x in ("50 ppm", "80 ppm"))
    assert first.s / first.n == pytest.approx(np.hypot(0.01, 0.05 / 3**0.5), rel=1e-3)
    assert (first / second).s < 1e-5
    assert correlation(Q(first), Q(second)) == pytest.approx(1)


def covered(found, truth):
    return abs(ppm(found).n - truth) <= found.budget("CO").coverage_factor() * ppm(found).s


@pytest.mark.parametrize(
    ("method", "amount", "smoothing", "trials"),
    [
        ("nonlinear", 50, 0, 300),
        ("nonlinear", 0, 0, 300),
        ("cls", 50, 0, 300),
        ("scaling", 50, 0, 300),
        ("nonlinear", 50, 1.7, 1000),
    ],
)
def test_the_95_percent_interval_covers_the_truth_under_noise(method, amount, smoothing, trials):
    """Smoothing gives the noise the instrument's own width, as apodization does."""
    fit = retriever(
        options=FitOptions(method), intensity_errors={"CO": "0 %"}, width_uncertainty="0 %"
    )
    clean, generator = spectrum(f"{amount} ppm"), np.random.default_rng(2026)
    hits = 0
    for _ in range(trials):
        errors = generator.normal(0, 0.002, len(GRID))
        hits += covered(
            fit(noisy(clean, gaussian_filter1d(errors, smoothing) if smoothing else errors)), amount
        )
    print(f"\n{method}, {amount} ppm, smoothing {smoothing}: {hits / trials:.1%}")
    assert 0.92 <= hits / trials <= 0.98


@pytest.mark.filterwarnings("ignore:the residual has structure")
def test_the_95_percent_interval_covers_the_truth_when_every_input_errs():
    stated = {"temperature": "400(2) K", "pressure": "100.0(5) kPa", "path": "5.00(3) m"}
    fit = retriever(
        conditions=stated, intensity_errors={"CO": "0 ± 0.7 %"}, width_uncertainty="0 %"
    )
    generator, hits = np.random.default_rng(2026), 0
    for seed in range(300):
        kelvins, kilopascals, metres, strength = generator.normal(
            [400, 100, 5, 1], [2, 0.5, 0.03, 0.007]
        )
        true = {
            "temperature": Q(kelvins, "K"),
            "pressure": Q(kilopascals, "kPa"),
            "path": Q(metres * strength, "m"),
        }
        hits += covered(fit(spectrum("50 ppm", noise=0.003, seed=seed, **true)), 50)
    print(f"\nevery input: {hits / 3:.1f} %")
    assert 0.92 <= hits / 300 <= 0.98


def test_a_missing_gas_is_noticed():
    with pytest.warns(GasrefWarning) as caught:
        retriever()(spectrum({"CO": "50 ppm", "N2O": "20 ppm"}, noise=0.0005))
    assert any("a gas may be missing" in str(each.message) for each in caught)


def test_a_gas_with_no_lines_is_left_out_with_a_warning():
    with pytest.warns(GasrefWarning, match="HCl has no lines"):
        assert list(retriever(["CO", "HCl"])(spectrum("5 ppm")).mole_fractions) == ["CO"]
    with pytest.warns(GasrefWarning), pytest.raises(InputError, match="HCl has no lines"):
        retriever(["HCl"])


@pytest.mark.parametrize("method", METHODS)
def test_a_fit_that_does_not_converge_is_an_error(method, monkeypatch):
    monkeypatch.setattr(methods, "MOST_ITERATIONS", 2)
    with pytest.raises(FitError, match="did not converge"):
        retriever(options=FitOptions(method))(spectrum("3000 ppm"))


def test_results_that_cannot_be_right_are_errors():
    sample = spectrum("50 ppm", noise=0.001)
    with pytest.raises(FitError, match="wrong way"):
        retriever(options=FitOptions(fit_shift=False))(replace(sample, values=1 / sample.values))
    with pytest.raises(FitError, match="check the path"):
        retriever(conditions={"path": "0.1 mm"})(sample)
    with pytest.raises(FitError, match="shift ran to its limit"):
        retriever()(spectrum("50 ppm", instrument=replace(INSTRUMENT, shift="1.2 cm-1")))
    with pytest.raises(FitError, match="may be absent"):
        retriever(options=FitOptions("scaling"))(replace(sample, values=1 / sample.values))


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda s: replace(s, y=None), 'does not say what it holds; give y = "absorbance"'),
        (lambda s: replace(s, y="single-beam"), "'background'"),
        (lambda s: replace(s, y="radiance"), "'background_temperature'"),
        (lambda s: replace(s, y="percent"), "saturated"),
        (lambda s: Spectrum(s.wavenumbers[60:], s.values[60:], s.y), "does not cover the window"),
    ],
)
def test_an_unfit_spectrum_is_refused_with_the_cause(change, cause):
    with pytest.raises(InputError, match=cause):
        retriever()(change(spectrum("50 ppm")))


def standards(*kelvins, amount="50 ppm", **more):
    return [
        Reference("gas X", spectrum("50 ppm", temperature=f"{t} K"), amount, f"{t} K", **more)
        for t in kelvins
    ]


def test_a_gas_with_no_line_list_is_found_from_references_beside_one_that_has():
    sample = spectrum({"CO": "50 ppm", "N2O": "2 ppm"})
    fit = retriever(["gas X", "N2O"], lines=OTHER, references=standards(350, 380, 420))
    found = fit(sample)
    assert ppm(found, "gas X").n == pytest.approx(50, rel=0.01)
    assert ppm(found, "N2O").n == pytest.approx(2, rel=0.02)


@pytest.mark.filterwarnings("ignore:the residual has structure")
def test_the_budget_of_the_standard_gas_method():
    cylinder = Q("50.0(5) ppm")
    fit = retriever(
        ["gas X"],
        conditions={"path": "5.0(1) m"},
        references=standards(300, 350, 450, amount=cylinder),
    )
    found = fit(spectrum("50 ppm"))
    rows = {row.name: row.contribution * 1e6 for row in found.budget("gas X").rows}
    assert rows["reference"] == pytest.approx(0.5, rel=0.05)
    assert rows["path"] == 0
    assert rows["interpolation"] == pytest.approx(abs(ppm(found, "gas X").n - 50), rel=0.35)


def test_a_reference_in_another_cell_is_scaled_by_its_path():
    reference = Reference("CO", spectrum("25 ppm", path="10 m"), "25 ppm", "400 K", path="10 m")
    assert ppm(retriever(references=[reference])(spectrum("45 ppm"))).n == pytest.approx(
        45, rel=0.03
    )


def test_references_are_never_extrapolated():
    with pytest.raises(InputError, match="must enclose it"):
        retriever(["gas X"], references=standards(300, 350))
    with pytest.warns(GasrefWarning, match="fewer than three"):
        retriever(["gas X"], references=standards(350, 450))


def test_the_passive_budget_has_both_temperatures():
    layer = Layer(**CONDITIONS, mole_fractions={"CO": "50 ppm"})
    radiance = simulate(
        CO, layer, GRID, instrument=INSTRUMENT, y="radiance", background_temperature="450 K"
    )
    found = retriever(background_temperature="450.0(2) K")(radiance)
    moved = retriever(background_temperature="450.2 K")(radiance)
    row = next(row for row in found.budget("CO").rows if row.name == "background_temperature")
    assert row.sensitivity * 0.2e6 == pytest.approx(ppm(moved).n - ppm(found).n, rel=0.02)
    assert found.columns["CO"].m_as("ppm*m").n == pytest.approx(250, rel=1e-3)
