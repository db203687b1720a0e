"""Areas on troubled baselines, series of injections, and flattened tops."""

import runpy
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

from gasref.errors import GasrefWarning, InputError
from gasref.formats import read_chromatogram
from gasref.procedures.chromatogram import Chromatogram, find_peaks, integrate, integrate_series
from gasref.procedures.chromatogram.peaks import series_saturation

SCRIPTS = Path(__file__).parents[2] / "scripts"
SIMULATION = runpy.run_path(str(SCRIPTS / "simulate_areas.py"))
T = np.arange(3000) * 0.1
PEAK = stats.exponnorm.pdf(T, 1, 120, 1.5)
HEIGHT = PEAK.max()
BOW = -HEIGHT * ((T - 150) / 150) ** 2
quietly = pytest.mark.filterwarnings("ignore::gasref.errors.GasrefWarning")


def noisy(signal, seed=0, ratio=2000):
    return Chromatogram(T, signal + np.random.default_rng(seed).normal(0, HEIGHT / ratio, len(T)))


def areas(peaks):
    return [each.area.m.nominal_value for each in peaks]


@pytest.mark.parametrize("family", SIMULATION["FAMILIES"])
def test_generated_areas_are_within_one_per_cent_and_covered(family):
    errors, u = np.abs([SIMULATION["trial"](family, seed) for seed in range(1000, 1030)]).T
    assert errors.max() < 0.01
    assert np.count_nonzero(errors <= 1.96 * u) >= 27
    # An interval must not cover by being vague.
    assert np.median(u) < 0.002


def test_a_crest_on_a_tail_has_its_area_or_an_uncertainty_to_match():
    errors, u = np.abs([SIMULATION["trial"](SIMULATION["CREST"], at) for at in range(1000, 1030)]).T
    assert np.median(errors) < 0.002
    assert np.count_nonzero(errors <= 1.96 * u) >= 27
    assert (errors < np.maximum(0.05, 2 * u)).all()


def test_a_crest_whose_front_is_under_the_solvent_says_so():
    trace = noisy(stats.norm.pdf(T, 120, 3) + 20 * stats.exponnorm.pdf(T, 7, 100, 3), ratio=20000)
    area = find_peaks(trace)[1].area.m
    assert abs(area.nominal_value - 1) < 2 * area.std_dev < 0.2


def test_a_deep_valley_in_a_cluster_hides_no_peak():
    sizes = [0.9, 0.55, 1.15, 1, 0.52, 0.7, 0.62]
    cluster = sum(size * stats.norm.pdf(T, 97 + 6.4 * at, 1.5) for at, size in enumerate(sizes))
    assert areas(find_peaks(noisy(cluster + 0.1 * BOW))) == pytest.approx(sizes, rel=0.03)


def test_a_small_peak_gets_nothing_from_under_its_large_neighbour():
    small, large = (stats.exponnorm.pdf(T, 0.6, time, 1.3) for time in (124, 134.5))
    assert areas(find_peaks(noisy(small + 50 * large))) == pytest.approx([1, 50], rel=0.03)


def test_a_background_that_no_valley_reveals_is_in_the_uncertainty():
    crowd = sum(stats.norm.pdf(T, time, 1) for time in range(50, 250, 7))
    hump = 0.13 * np.sin(np.pi * np.clip((T - 40) / 220, 0, 1))
    middle = [each.area.m for each in find_peaks(noisy(crowd + hump)) if 100 < each.time < 200]
    assert len(middle) == 14
    assert all(abs(each.nominal_value - 1) < 2 * each.std_dev for each in middle)


@pytest.mark.parametrize("bow", [0.04, -0.04, 0.5])
def test_a_bow_is_no_peak_and_no_part_of_one(bow):
    trace = noisy(PEAK + bow * BOW)
    assert areas(find_peaks(trace, negative=True)) == pytest.approx([1], rel=0.005)
    assert areas([integrate(trace, 105, 150)]) == pytest.approx([1], rel=0.005)


def test_a_rider_is_skimmed_and_the_solvent_keeps_its_tail():
    solvent, rider = find_peaks(noisy(PEAK + 100 * stats.exponnorm.pdf(T, 8, 70, 2)))
    assert (solvent.skimmed, rider.skimmed) == (False, True)
    assert areas([solvent, rider]) == pytest.approx([100, 1], rel=0.01)


def test_a_low_neighbour_is_not_skimmed_off_a_gaussian():
    pair = 8 * stats.norm.pdf(T, 120, 2) + stats.norm.pdf(T, 128.5, 2)
    first, second = find_peaks(noisy(pair))
    assert first.fused[1]
    assert second.fused[0]
    assert sum(areas([first, second])) == pytest.approx(9, rel=0.002)
    assert abs(second.area.m.nominal_value - 1) < 2 * second.area.m.std_dev


def test_dips_are_listed_on_request_and_change_no_area():
    trace = noisy(PEAK - 0.25 * stats.norm.pdf(T, 108, 1))
    both = areas(find_peaks(trace, negative=True))
    assert both == pytest.approx([-0.25, 1], rel=0.01)
    assert areas(find_peaks(trace)) == both[1:]


@pytest.mark.parametrize("at", [1209, 1250, 1400])
@pytest.mark.parametrize(("size", "points"), [(0.1, 1), (-0.5, 2), (3, 5)])
def test_a_spike_is_bridged_and_named(at, size, points):
    signal = PEAK.copy()
    signal[at : at + points] += size * HEIGHT
    with pytest.warns(GasrefWarning, match=f"spikes .* {T[at]:.1f} s"):
        assert areas(find_peaks(noisy(signal), negative=True)) == pytest.approx([1], rel=0.005)


def test_a_peak_of_four_points_is_no_spike():
    found = find_peaks(noisy(PEAK + 0.1 * stats.norm.pdf(T, 50, 0.17)))
    assert areas(found) == pytest.approx([0.1, 1], rel=0.01)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(
    "detector",
    [
        lambda x: np.minimum(x, 0.4),
        lambda x: np.minimum(x, 0.9),
        lambda x: 0.5 * np.tanh(x / 0.5),
        lambda x: x / (1 + (x / 0.6) ** 4) ** 0.25,
    ],
)
def test_a_flattened_top_is_found_under_noise(detector, sign):
    trace = noisy(sign * HEIGHT * detector(PEAK / HEIGHT), ratio=1000)
    with pytest.warns(GasrefWarning, match="flat top"):
        (peak,) = find_peaks(trace, negative=True)
    with pytest.warns(GasrefWarning, match="flat top"):
        assert integrate(trace, 105, 145).overloaded
    assert peak.overloaded


@pytest.mark.parametrize("ratio", [20, 50, 200, 5000])
def test_a_sound_top_is_not_overloaded(ratio):
    peaks = [each for seed in range(15) for each in find_peaks(noisy(PEAK, seed, ratio))]
    assert len(peaks) >= 15
    assert not any(each.overloaded for each in peaks)


AMOUNTS = np.array([1, 1.02, 0.97, 1.04, 0.99, 0.96])
SHAPES = {
    "Gaussian": stats.norm.pdf(T, 120, 2),
    "tailing": stats.exponnorm.pdf(T, 3, 120, 1.5),
    "fronting": stats.exponnorm.pdf(-T, 2, -120, 1.5),
    "skewed": stats.skewnorm.pdf(T, 3, 120, 3),
}


def saturation(shape, response, ratio=2000):
    """Return what is found in six injections, and the areas that were measured."""
    peak = SHAPES[shape] / SHAPES[shape].max()
    traces = [
        noisy(HEIGHT * response(amount * np.roll(peak, 4 * at)), at, ratio)
        for at, amount in enumerate(AMOUNTS)
    ]
    peaks = integrate_series(traces, [find_peaks(each, negative=True)[0] for each in traces])
    return series_saturation(list(zip(traces, peaks, strict=True)), 6), np.abs(areas(peaks))


@quietly
@pytest.mark.parametrize("shape", ["Gaussian", "tailing", "fronting"])
@pytest.mark.parametrize("load", [0.7, 1, -1])
def test_mild_saturation_is_found_and_its_loss_estimated(shape, load):
    found, measured = saturation(shape, lambda x: np.tanh(load * x) / abs(load))
    assert found.confirmed
    truth = AMOUNTS * HEIGHT / SHAPES[shape].max()
    assert measured * found.factors == pytest.approx(truth, rel=0.01)


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("ratio", [200, 1000, 20000])
def test_a_linear_detector_is_not_taken_for_saturated(shape, ratio):
    assert saturation(shape, lambda x: x, ratio)[0] is None


def test_a_round_peak_that_grows_in_proportion_is_sound():
    traces = [noisy(size * np.tanh(PEAK / HEIGHT), at) for at, size in enumerate(AMOUNTS)]
    assert series_saturation([(each, find_peaks(each)[0]) for each in traces], 6) is None


def test_a_series_on_changing_bows_repeats():
    traces = [noisy(np.roll(PEAK, 3 * at) + (at - 3) / 50 * BOW, at, 10000) for at in range(7)]
    series = integrate_series(traces, [find_peaks(each)[0] for each in traces])
    assert np.ptp([each.end - each.start for each in series]) < 1e-9
    assert areas(series) == pytest.approx([1] * 7, rel=0.001)


def test_a_series_survives_a_dip_in_one_injection():
    dips = [0, 0, 0.3 * stats.norm.pdf(T, 107, 1), 0, 0]
    traces = [noisy(PEAK - dip, seed) for seed, dip in enumerate(dips)]
    peaks = [find_peaks(each)[0] for each in traces]
    assert areas(integrate_series(traces, peaks)) == pytest.approx([1] * 5, rel=0.005)
    with pytest.raises(InputError, match="not among"):
        integrate_series([noisy(np.roll(PEAK, 500))], peaks[:1])


@quietly
def test_ethylene_on_a_tail_agrees_with_the_vendor_in_neighbouring_runs(data_dir):
    for run in ("1522", "1528", "1534"):
        path = data_dir / f"chromatograms/fusion/run-{run}.fusion-data"
        trace = read_chromatogram(path, part="B")
        (row,) = (each for each in trace.vendor_peaks if each.name == "C2H4")
        own = [each for each in find_peaks(trace) if row.start < each.time < row.end]
        assert areas(own) == pytest.approx([row.area], rel=0.05)
