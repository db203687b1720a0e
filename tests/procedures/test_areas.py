"""Areas on troubled baselines, series of injections, and flattened tops."""

import runpy
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

from gasref.errors import GasrefWarning, InputError
from gasref.formats import read_chromatogram
from gasref.procedures.chromatogram import Chromatogram, find_peaks, integrate, integrate_series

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
