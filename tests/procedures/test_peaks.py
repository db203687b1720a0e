"""Peak areas on made-up signals of known truth, and against two data systems."""

from contextlib import suppress

import numpy as np
import pytest
from scipy import signal as filters
from scipy import stats

from gasref import Q
from gasref.errors import GasrefWarning, InputError
from gasref.formats.chromatograms.reading import read_chromatogram
from gasref.procedures.chromatogram.noise import measure_noise
from gasref.procedures.chromatogram.peaks import find_peaks, integrate, integrate_series
from gasref.procedures.chromatogram.trace import Chromatogram
from gasref.quantities.uncertain import nominal

T = np.arange(6000) * 0.05
GAUSS = stats.norm.pdf(T, 150, 2)
TAILING = stats.exponnorm.pdf(T, 3, 150, 1.5)
quietly = pytest.mark.filterwarnings("ignore::gasref.errors.GasrefWarning")


def area(peak):
    return nominal(peak.area.m)


def noise(seed, deviation, memory=0.0):
    white = np.random.default_rng(seed).normal(0, deviation, len(T))
    return filters.lfilter([(1 - memory**2) ** 0.5], [1, -memory], white)


@pytest.mark.parametrize("slope", [0, 1e-3, -1e-3])
@pytest.mark.parametrize("shape", [GAUSS, TAILING, stats.norm.pdf(T, 150, 0.15)])
def test_one_peak_on_a_slope(shape, slope):
    trace = Chromatogram(T, shape + 3 + slope * T + noise(1, shape.max() / 2000), "pA")
    (peak,) = find_peaks(trace)
    assert nominal(peak.area.m_as("pA*s")) == pytest.approx(1, rel=0.005)
    assert nominal(peak.height.m_as("pA")) == pytest.approx(shape.max(), rel=0.005)
    assert peak.time == pytest.approx(T[np.argmax(shape)], abs=0.3)


@quietly
def test_ranges_and_heights_are_taken_as_the_command_line_takes_them():
    trace = Chromatogram(T, GAUSS + noise(1, 1e-5), "pA")
    for limits in (("2.25 min", "165"), (Q("135 s"), Q("2.75 min"))):
        peak = integrate(trace, *limits)
        assert (peak.start, peak.end, area(peak)) == pytest.approx((135, 165, 1), rel=0.001)
    # The height is 1/(2·√(2π)) = 0.1995 pA.
    assert [len(find_peaks(trace, min_height=x)) for x in ("190 fA", Q("210 fA"))] == [1, 0]
    for span in ("0.5:2 min", "30:120", (30, "2 min"), Q([0.5, 2], "min")):
        assert measure_noise(trace, span=span).times[[0, -1]] == pytest.approx([30, 120])
    with pytest.raises(InputError, match="min_height"):
        find_peaks(trace, min_height="1 mV")


def test_fused_peaks_share_a_baseline_and_a_drop_line():
    signal = GAUSS + 0.5 * stats.norm.pdf(T, 158, 2)
    first, second = find_peaks(Chromatogram(T, signal + noise(2, 1e-5)))
    valley = T[(T > 150) & (T < 158)][np.argmin(signal[(T > 150) & (T < 158)])]
    assert first.end == second.start == pytest.approx(valley, abs=0.06)
    assert (first.fused, second.fused) == ((False, True), (True, False))
    left = stats.norm.cdf(first.end, 150, 2) + 0.5 * stats.norm.cdf(first.end, 158, 2)
    assert [area(first), area(second)] == pytest.approx([left, 1.5 - left], rel=0.001)


@pytest.mark.parametrize("memory", [0, 0.8])
def test_the_uncertainty_is_the_scatter_of_repeats(memory):
    traces = [Chromatogram(T, GAUSS + noise(seed, 1e-3, memory)) for seed in range(60)]
    for areas in (
        [integrate(each, 138, 162).area.m for each in traces],
        [find_peaks(each)[0].area.m for each in traces],
    ):
        errors = np.array([(each.n - 1) / each.s for each in areas])
        assert 0.7 < np.sqrt(np.mean(errors**2)) < 1.4


@pytest.mark.parametrize(
    "signal", [0 * T, 2 + T, noise(3, 1), noise(4, 1, 0.9) + T, np.round(noise(5, 0.2))]
)
def test_a_baseline_has_no_peaks(signal):
    assert find_peaks(Chromatogram(T, signal)) == []


def test_the_baseline_between_two_dips_is_no_peak():
    dips = stats.norm.pdf(T, 140, 1) + stats.norm.pdf(T, 155, 1)
    assert find_peaks(Chromatogram(T, noise(6, 1e-4) - dips)) == []


def test_a_rounded_top_is_one_peak():
    (peak,) = find_peaks(Chromatogram(T, np.round(500 * GAUSS + noise(7, 0.3))))
    assert area(peak) == pytest.approx(500, rel=0.01)


def test_uneven_sampling():
    times = np.cumsum(np.random.default_rng(8).uniform(0.02, 0.3, 2000))
    trace = Chromatogram(times, stats.norm.pdf(times, 150, 3) + noise(9, 1e-5)[:2000])
    assert [area(each) for each in find_peaks(trace)] == pytest.approx([1], rel=0.002)


def test_min_height_changes_no_area():
    trace = Chromatogram(T, GAUSS + 0.1 * stats.norm.pdf(T, 159, 2) + noise(10, 1e-5))
    tall, _ = find_peaks(trace)
    assert [area(each) for each in find_peaks(trace, min_height=0.1)] == [area(tall)]


def test_a_range_between_points_and_a_negative_peak():
    peak = integrate(Chromatogram(T, 5 + T / 3 - GAUSS), 130.013, 171.049)
    assert (peak.start, peak.end) == (130.013, 171.049)
    assert (area(peak), peak.time) == pytest.approx((-1, 150))
    assert peak.baseline == pytest.approx((5 + 130.013 / 3, 5 + 171.049 / 3))


def test_baseline_strips_beat_single_points():
    traces = [Chromatogram(T, GAUSS + noise(seed, 2e-3)) for seed in range(20)]
    inside = slice(2840, 3161)
    by_points = [
        np.trapezoid(each.signal[inside], T[inside]) - 8 * each.signal[[2840, 3160]].sum()
        for each in traces
    ]
    by_strips = [area(integrate(each, 142, 158)) for each in traces]
    assert np.abs(np.subtract(by_strips, 1)).mean() < np.abs(np.subtract(by_points, 1)).mean() / 2


def test_warnings():
    signal = GAUSS + noise(11, 1e-5)
    with pytest.warns(GasrefWarning, match="flank"):
        integrate(Chromatogram(T, signal), 145, 170)
    with pytest.warns(GasrefWarning, match="flat top"):
        find_peaks(Chromatogram(T, np.minimum(signal, 0.15)))
    with pytest.warns(GasrefWarning, match="cut short"):
        find_peaks(Chromatogram(T[:3080], signal[:3080]))


@pytest.mark.parametrize(
    ("start", "end", "message"),
    [(290, 310, "not within"), (9, 9, "earlier"), (np.nan, 9, "earlier"), (1, 1.06, "three")],
)
def test_bad_ranges(start, end, message):
    with pytest.raises(InputError, match=message):
        integrate(Chromatogram(T, GAUSS), start, end)


@quietly
@pytest.mark.parametrize("seed", range(60))
def test_odd_signals_give_finite_numbers_or_an_input_error(seed):
    random = np.random.default_rng(seed)
    count = random.choice([2, 3, 5, 9, 17, 40, 300])
    times = np.cumsum(random.uniform(random.choice([0.01, 0.99]), 1, count)) * random.choice([1, 4])
    rough = random.standard_cauchy(count) ** random.choice([1, 3])
    signal = [rough, np.round(rough / 9), np.cumsum(rough), 0 * rough][seed % 4]
    trace = Chromatogram(times, signal)
    values = [each.area for each in find_peaks(trace)]
    with suppress(InputError):
        values.append(integrate(trace, times[0], times[-1]).area)
    with suppress(InputError):
        values.append(measure_noise(trace).value)
    assert np.isfinite([nominal(each.m) for each in values]).all()


def nearest(peaks, time):
    return min(peaks, key=lambda each: abs(each.time - time))


@quietly
def test_the_separated_peaks_of_the_solvent_file(data_dir):
    trace = read_chromatogram(data_dir / "chromatograms/SOLV001.CDF")
    found = find_peaks(trace)
    # The five from 241.5 to 334.5 s are fused.
    separated = [each for each in trace.vendor_peaks if not 241.5 < each.time < 334.5]
    assert len(separated) == 8
    for row in separated:
        assert area(integrate(trace, row.start, row.end)) == pytest.approx(row.area, rel=0.005)
        assert area(nearest(found, row.time)) == pytest.approx(row.area, rel=0.02)
    fused = [
        sum(value(each) for each in peaks if 241.5 < each.time < 334.5)
        for peaks, value in ((found, area), (trace.vendor_peaks, lambda row: row.area))
    ]
    assert fused[0] == pytest.approx(fused[1], rel=0.005)


@quietly
def test_the_large_peaks_of_the_shimadzu_file(data_dir):
    trace = read_chromatogram(data_dir / "chromatograms/shimadzu_gc2014_fid_ladder.txt")
    found = find_peaks(trace)
    large = [each for each in trace.vendor_peaks if each.area > 2e5]
    assert len(large) == 10
    for row in large:
        assert area(nearest(found, row.time)) == pytest.approx(row.area, rel=0.02)


def test_four_like_injections_get_like_limits(data_dir):
    trace = read_chromatogram(data_dir / "chromatograms/chromeleon_tcd_compactgc.txt")
    peaks = find_peaks(trace, min_height=1)
    assert len(peaks) == 4
    assert np.ptp([each.end - each.start for each in peaks]) < 1


@pytest.mark.parametrize("sign", [1, -1])
def test_a_series_has_the_same_limits_about_each_apex(sign):
    traces = [
        Chromatogram(T, sign * np.roll(TAILING, 9 * seed) + noise(seed, 3e-5)) for seed in range(5)
    ]
    series = integrate_series(traces, [find_peaks(each, negative=True)[0] for each in traces])
    assert np.ptp([each.end - each.start for each in series]) < 0.01
    assert [area(each) for each in series] == pytest.approx([sign] * 5, rel=0.005)
