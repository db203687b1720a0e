"""Line widths and misfit in the budget, fitted shapes, and the warning: on simulated spectra."""

import warnings
from dataclasses import replace

import numpy as np
import pytest

from gasref import FitError, GasrefWarning, InputError, Q
from gasref.formats import read_lines
from gasref.spectroscopy import Instrument, Layer, LineList, Retriever, built_in_lines, simulate

pytestmark = pytest.mark.filterwarnings("ignore:no uncertainty is stated")

GRID = Q(np.arange(2135, 2205.01, 0.25), "1/cm")
INSTRUMENT = Instrument("norton-beer-medium", "2 cm", reach="8.125 cm-1")
CONDITIONS = {"temperature": "400 K", "pressure": "100 kPa", "path": "5 m"}
_ALL = replace(built_in_lines("CO"), built_in=False)
CO = _ALL.select(_ALL.intensity > 1e-23)
# A second gas that overlaps the first: the lines of CO, moved and filed under N2O.
OTHER = replace(
    CO, molecule=np.full(len(CO), 4), isotopologue=np.ones(len(CO), int), centre=CO.centre + 20.6
)
BOTH = LineList.join([CO, OTHER])


def spectrum(amounts, lines=BOTH, instrument=INSTRUMENT, noise=0.0005, seed=0, **conditions):
    layer = Layer(**CONDITIONS | conditions, mole_fractions=amounts)
    return simulate(lines, layer, GRID, instrument=instrument, noise=noise, seed=seed)


def retriever(gases=("CO",), layer=None, **settings):
    settings = {"lines": BOTH, "instrument": INSTRUMENT} | settings
    return Retriever(gases, Layer(**CONDITIONS | (layer or {})), "2140:2200", **settings)


def ppm(found, gas="CO"):
    return found.mole_fractions[gas].m_as("ppm")


def rows(found, gas="CO"):
    return {row.name: row for row in found.budget(gas).rows}


def warned(fit, sample):
    with warnings.catch_warnings(record=True, action="always") as caught:
        fit(sample)
    return " ".join(str(each.message) for each in caught)


@pytest.mark.filterwarnings("ignore:.*saturated")
@pytest.mark.parametrize(
    ("name", "column", "amount", "path"),
    [
        ("line_width", "air_width", "1000 ppm", "5 m"),
        ("width_exponent", "temperature_exponent", "1000 ppm", "5 m"),
        ("line_width", "air_width", "50 %", "1 cm"),
        ("self_width", "self_width", "50 %", "1 cm"),
    ],
)
def test_each_sensitivity_is_what_a_fit_with_another_list_shows(name, column, amount, path):
    sample, layer = spectrum({"CO": amount}, noise=0, path=path), {"path": path}
    listed = getattr(CO, column)
    changed = listed + 0.002 if name == "width_exponent" else listed * 1.002
    first = retriever(layer=layer)(sample)
    second = retriever(layer=layer, lines=replace(CO, **{column: changed}))(sample)
    row = rows(first)[name]
    expected = row.sensitivity * Q(0.002).m_as(row.unit) * 1e6
    assert ppm(second).n - ppm(first).n == pytest.approx(expected, rel=0.02)


@pytest.mark.parametrize(("code", "bound"), [("3", 50), ("4", 20)])
def test_code_3_is_worse_than_code_4(tmp_path, code, bound):
    record = " 51 2150.856000 1.900E-19 0.000E+00.07500.080    3.84500.76-.002000"
    (tmp_path / "one.par").write_text(f"{record:127}0{code}8888{'0' * 12}{'1.0':>8}{'1.0':>7}\n")
    lines = read_lines(tmp_path / "one.par")
    found = retriever(lines=lines)(spectrum({"CO": "20 ppm"}, lines))
    assert rows(found)["line_intensity"].contribution * 1e6 == pytest.approx(
        20 * bound / 100 / 3**0.5, rel=0.02
    )


def test_a_balance_with_no_widths_of_its_own_enters_the_budget():
    sample = spectrum({"CO": "1000 ppm"}, noise=0)
    with pytest.warns(GasrefWarning, match="nitrogen|N2"):
        found = rows(retriever(layer={"balance": "N2"})(sample))
    assert found["balance"].contribution == pytest.approx(found["line_width"].contribution / 2)


def test_the_bounds_come_from_the_list_or_the_user_or_the_default():
    sample, full = spectrum({"CO": "500 ppm"}), np.ones(len(CO))
    coded = replace(
        CO, temperature_exponent=0.7 * full, air_width_error=0.02 * full, exponent_error=0.05 * full
    )
    listed = rows(retriever(lines=coded)(sample))
    assert listed["line_width"].u == pytest.approx(2 / 3**0.5)
    assert listed["width_exponent"].u == pytest.approx(0.035 / 3**0.5)
    assert rows(retriever()(sample))["line_width"].u == pytest.approx(10 / 3**0.5)
    stated = rows(retriever(width_uncertainty={"co": "1 %"})(sample))
    assert stated["line_width"].u == 1
    assert "width_exponent" not in stated


def test_the_uncertainty_of_a_width_scale_enters_the_budget():
    sample = spectrum({"CO": "1000 ppm"}, replace(CO, air_width=0.7 * CO.air_width), noise=0)
    found = retriever(layer={"width_scales": {"CO": "0.700(3)"}})(sample)
    moved = retriever(layer={"width_scales": {"CO": "0.703"}})(sample)
    change = abs(ppm(moved).n - ppm(found).n)
    assert rows(found)["width_scale"].contribution * 1e6 == pytest.approx(change, rel=0.02)


def test_a_thin_sample_gains_little_and_noise_is_seldom_taken_for_misfit():
    fit, clean = retriever(), spectrum({"CO": "2 ppm"}, noise=0)
    generator, grown = np.random.default_rng(1), 0
    for _ in range(50):
        found = fit(replace(clean, values=clean.values + generator.normal(0, 2e-4, len(GRID))))
        before = np.hypot(*(rows(found)[name].contribution for name in ("noise", "line_intensity")))
        grown += found.budget("CO").u > 1.25 * before
    assert grown <= 1


@pytest.mark.parametrize("opd", [2, 0.5, 0.25])
def test_a_thin_line_depends_on_its_width_only_as_far_as_it_is_resolved(opd):
    """By Parseval's theorem the fit weighs the interferogram exp(−2πγt) by its own square."""
    width, t = 0.05, (np.arange(1000) + 0.5) / 1000 * opd
    weights = ((0.54 + 0.46 * np.cos(np.pi * t / opd)) * np.exp(-2 * np.pi * width * t)) ** 2
    expected = 2 * np.pi * width * np.average(t, weights=weights)

    line = CO.select([CO.intensity.argmax()])
    line = replace(line, air_width=np.array([width]))
    given = {"instrument": Instrument("happ-genzel", Q(opd, "cm")), "profile": "lorentz"}
    cell = "296 K", "1 atm", "1 m"
    sample = simulate(line, Layer(*cell, {"CO": "1 ppb"}), GRID, **given)
    found = Retriever(["CO"], Layer(*cell), "2140:2200", lines=line, baseline=None, **given)(sample)
    row = rows(found)["line_width"]
    assert row.sensitivity * Q(1).m_as(row.unit) / 1e-9 == pytest.approx(expected, rel=0.005)


def erring_width_coverage(seed, trials):
    """Each input of the budget is drawn from its own distribution, and so is the amount."""
    stated = {"temperature": "400(2) K", "pressure": "100.0(5) kPa"}
    fit, generator, hits = retriever(layer=stated), np.random.default_rng(seed), 0
    for _ in range(trials):
        width, exponent, strength = generator.uniform(-1, 1, 3) * [0.10, 0.20, 0.025]
        lines = replace(
            CO,
            air_width=CO.air_width * (1 + width),
            temperature_exponent=CO.temperature_exponent * (1 + exponent),
            intensity=CO.intensity * (1 + strength),
        )
        kelvins, kilopascals = generator.normal([400, 100], [2, 0.5])
        true = {"temperature": Q(kelvins, "K"), "pressure": Q(kilopascals, "kPa")}
        amount = 10 ** generator.uniform(1.3, 3)
        noise = {"noise": 0.002, "seed": int(generator.integers(2**31))}
        found = fit(spectrum({"CO": Q(amount, "ppm")}, lines, **noise, **true))
        hits += abs(ppm(found).n - amount) <= found.budget("CO").coverage_factor() * ppm(found).s
    return hits / trials


def test_the_95_percent_interval_covers_the_truth_when_the_widths_err():
    share = erring_width_coverage(2026, 300)
    print(f"\nerring widths: {share:.1%}")
    assert 0.92 <= share <= 0.98


@pytest.mark.filterwarnings("ignore:the residual has")
def test_the_misfit_of_a_strong_gas_enters_the_uncertainty_of_an_absent_one():
    """Each line of the strong gas errs on its own, which no common error describes."""
    strong = replace(OTHER, centre=CO.centre + 0.3)
    fit = retriever(
        ["CO", "N2O"],
        lines=LineList.join([CO, strong]),
        width_uncertainty="0 %",
        intensity_uncertainty="0 %",
    )
    generator, ratios = np.random.default_rng(1), []
    for seed in range(30):
        lines = replace(
            strong,
            intensity=strong.intensity * generator.normal(1, 0.05, len(strong)),
            centre=strong.centre + generator.normal(0, 0.01, len(strong)),
        )
        found = fit(spectrum({"N2O": "100 ppm"}, lines, noise=0.0001, seed=seed))
        ratios.append([ppm(found).n / ppm(found).s, rows(found)["misfit"].u > 0])
    errors, has_misfit = np.transpose(ratios)
    print("\nrms of error over u:", np.sqrt(np.mean(errors**2)), has_misfit.mean())
    assert has_misfit.mean() > 0.5
    assert 0.3 < np.sqrt(np.mean(errors**2)) < 1.3


@pytest.mark.parametrize(
    ("truth", "cause"),
    [
        ({"lines": replace(CO, air_width=0.65 * CO.air_width)}, "the widths"),
        ({"pressure": "200 kPa"}, "the widths"),
        ({"temperature": "480 K"}, "the temperature"),
        ({"instrument": replace(INSTRUMENT, stretch=1.4), "amounts": {"CO": "20 ppm"}}, "the line"),
    ],
)
def test_the_warning_names_the_cause(truth, cause):
    sample = spectrum(**{"amounts": {"CO": "300 ppm"}} | truth)
    assert f"likeliest cause is {cause}" in warned(retriever(), sample)


def test_a_misfit_that_the_budget_covers_gives_no_warning():
    lines = replace(CO, air_width=1.08 * CO.air_width)
    sample = spectrum({"CO": "500 ppm"}, lines, replace(INSTRUMENT, stretch=1.02))
    assert "residual" not in warned(retriever(), sample)


@pytest.mark.parametrize("kept", [CO.centre < 2180, CO.centre > 2160])
def test_a_list_that_ends_in_the_window_is_named_only_if_the_band_goes_on(kept):
    short = CO.select(kept)
    text = warned(retriever(lines=short), spectrum({"CO": "100 ppm"}))
    assert "does not cover the window" in text
    assert "missing" not in text
    assert "cover" not in warned(retriever(lines=short), spectrum({"CO": "100 ppm"}, short))


def test_the_widths_and_the_line_shape_are_fitted_together():
    truth = {"stretch": 1.06, "asymmetry": 0.03, "field_of_view": Q("20 mrad")}
    lines = replace(CO, air_width=0.7 * CO.air_width)
    sample = spectrum({"CO": "400 ppm"}, lines, replace(INSTRUMENT, **truth), noise=0.0001)
    found = retriever(fit="width-scale, stretch, asymmetry, field-of-view")(sample)
    for name, value in {**truth, "width_scale.CO": 0.7}.items():
        fitted, value = found.shape[name].magnitude, Q(value).magnitude
        assert abs(fitted.n - value) < 3 * fitted.s < 0.3 * value
    assert ppm(found).n == pytest.approx(400, rel=0.003)
    assert rows(found)["line_width"].contribution < 1e-3 * 400e-6


def test_a_width_that_runs_to_its_limit_is_an_error():
    sample = spectrum({"CO": "100 ppm"}, replace(CO, air_width=6 * CO.air_width))
    with pytest.raises(FitError, match="width scale of CO ran to its limit"):
        retriever(fit="width_scale")(sample)


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"fit": "strech"}, "stretch"),
        ({"fit": "width_scale.HCl"}, "names HCl"),
        ({"fit": "stretch", "method": "cls"}, "nonlinear"),
        ({"width_uncertainty": {"HCl": "1 %"}}, "HCl is not calculated"),
        ({"width_uncertainty": "1 %", "width_errors": {"CO": "0 %"}}, "either"),
    ],
)
def test_bad_settings_are_refused(settings, cause):
    with warnings.catch_warnings(action="ignore", category=GasrefWarning):  # noqa: SIM117
        with pytest.raises(InputError, match=cause):
            retriever(**settings)


@pytest.mark.parametrize("stretch", [1.2, 1.4])
def test_a_wrong_line_shape_over_few_lines_is_not_taken_for_noise(stretch):
    true, stated = (Instrument("gaussian", "1 cm", stretch=each) for each in (stretch, 1))
    sample = spectrum({"CO": "10 ppm"}, instrument=true, noise=1e-4)
    fit = Retriever(["CO"], Layer(**CONDITIONS), "2160:2169", lines=BOTH, instrument=stated)
    with pytest.warns(GasrefWarning, match="line shape"):
        found = fit(sample)
    assert found.budget("CO").rows[0].name == "misfit"
