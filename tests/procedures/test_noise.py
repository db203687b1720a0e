"""Noise on made-up baselines of known truth, and on a measured one."""

import numpy as np
import pytest
from numpy.lib.stride_tricks import sliding_window_view

from gasref.errors import GasrefWarning, InputError
from gasref.formats.chromatograms.reading import read_chromatogram
from gasref.procedures.chromatogram.noise import measure_noise
from gasref.procedures.chromatogram.trace import Chromatogram
from gasref.quantities.uncertain import nominal

T = np.arange(6001) * 0.1
# Each has a swing of one.
SHAPES = {
    "sine": lambda phase: np.sin(2 * np.pi * phase) / 2,
    "square": lambda phase: 1.0 * (phase % 1 < 0.5),
    "pulses": lambda phase: 1.0 * (phase % 1 < 0.06),
}
DRIFTS = {
    "steep": T / 3,
    "settling": 30 * np.exp(-T / 150),
    "wandering": 3 * np.sin(2 * np.pi * T / 300),
}


def bump(time, deviation):
    return np.exp(-(((T - time) / deviation) ** 2) / 2)


def swing(noise):
    return nominal(noise.value.m)


@pytest.mark.parametrize("period", [3, 13, 20])
@pytest.mark.parametrize("drift", DRIFTS)
@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.filterwarnings("ignore:the baseline wanders")
def test_an_oscillation_keeps_its_swing_under_drift_and_a_spike(shape, drift, period):
    signal = SHAPES[shape](T / period + 0.21) + DRIFTS[drift] + 12 * bump(377, 0.7)
    noise = measure_noise(Chromatogram(T, signal, "pA"))
    assert nominal(noise.value.m_as("pA")) == pytest.approx(1, rel=0.05)
    (spike,) = noise.excursions
    assert spike.start < 377 < spike.end
    assert spike.height == pytest.approx(12, abs=1.1)


@pytest.mark.parametrize(
    ("time", "deviation", "height"),
    [(0, 0.5, 9), (600, 0.5, -9), (30, 0.03, 5), (300, 5, 10), (140, 2, 1e5), (455, 1, -2)],
)
def test_an_excursion_of_any_length_and_place_is_left_out(time, deviation, height):
    signal = SHAPES["sine"](T / 11) + T / 50 + height * bump(time, deviation)
    noise = measure_noise(Chromatogram(T, signal))
    assert swing(noise) == pytest.approx(1, rel=0.05)
    assert [each.start <= time <= each.end for each in noise.excursions] == [True]


def test_a_step_is_an_excursion():
    noise = measure_noise(Chromatogram(T, SHAPES["sine"](T / 9) + 10 * (T > 333)))
    assert swing(noise) == pytest.approx(1, rel=0.05)
    assert [each.start < 333 < each.end for each in noise.excursions] == [True]


@pytest.mark.parametrize("shape", SHAPES)
def test_an_oscillation_in_a_part_of_the_record_is_noise(shape):
    burst = 8 * SHAPES[shape](T / 15) * ((T >= 210) & (T < 300))
    with pytest.warns(GasrefWarning, match="times the usual one"):
        noise = measure_noise(Chromatogram(T, burst + 0.01 * SHAPES["sine"](T / 3)))
    assert not noise.excursions
    assert swing(noise) >= 0.95 * 8


def test_random_noise_is_neither_trimmed_nor_given_too_small_an_uncertainty():
    times, random = T[::2], np.random.default_rng(1)
    records = random.normal(size=(20, len(times)))
    found = [measure_noise(Chromatogram(times, each + times / 20)) for each in records]
    truth = [np.ptp(sliding_window_view(each, 101), axis=1).max() for each in records]
    assert np.mean([swing(each) for each in found]) == pytest.approx(np.mean(truth), rel=0.02)
    assert 1 < np.mean([each.value.m.s for each in found]) / np.std(truth, ddof=1) < 2.5


@pytest.mark.parametrize("signal", [0 * T, 7.3 + 0 * T, 5 + T / 7, 100.0 * (T == 300)])
def test_a_straight_baseline_has_no_noise_and_a_warning(signal):
    with pytest.warns(GasrefWarning, match="too coarse"):
        assert swing(measure_noise(Chromatogram(T, signal))) == 0


def test_rare_steps_of_the_last_digit_are_noise():
    signal = np.round(np.random.default_rng(2).normal(0, 0.15, len(T)) + 0.0)
    signal[2000] = 40
    with pytest.warns(GasrefWarning, match="too coarse"):
        noise = measure_noise(Chromatogram(T, signal))
    assert [each.time for each in noise.excursions] == [200]
    assert 0.95 < swing(noise) < 2.05
    assert noise.value.m.s >= 1 / 6**0.5


def test_uneven_sampling():
    times = np.cumsum(np.random.default_rng(3).uniform(0.05, 0.4, 2800))
    noise = measure_noise(Chromatogram(times, SHAPES["sine"](times / 17) + times / 9))
    assert swing(noise) == pytest.approx(1, rel=0.02)


def test_scale_offset_and_sign_change_nothing():
    signal = np.random.default_rng(4).normal(size=len(T)) + 30 * bump(90, 1)
    plain, other = (measure_noise(Chromatogram(T, y)) for y in (signal, 1e-9 - 1e-12 * signal))
    assert swing(other) * 1e12 == pytest.approx(swing(plain), rel=1e-6)


def test_ten_minutes_may_be_one_point_short():
    signal = SHAPES["sine"](T / 5)
    assert measure_noise(Chromatogram(T[:-1], signal[:-1])).duration == pytest.approx(599.9)
    with pytest.warns(GasrefWarning, match="less than the 10 minutes") as caught:
        measure_noise(Chromatogram(T[:-2], signal[:-2]))
    assert "599,8 с" in caught[0].message.ru


@pytest.mark.parametrize("end", [145, 160, 200, 230])
def test_a_short_span_keeps_a_slow_oscillation(end):
    signal = SHAPES["sine"](T / 20) + T / 5 + 50 * bump(400, 3)
    with pytest.warns(GasrefWarning, match="10 minutes"):
        noise = measure_noise(Chromatogram(T, signal), span=(100, end))
    assert swing(noise) == pytest.approx(1, rel=0.05)


@pytest.mark.parametrize(
    ("times", "span", "message"),
    [
        (T / 60, None, "needs at least 20 s"),
        (T * 60, None, "check the unit of time"),
        (T + 50 * (T > 100), None, "no points for"),
        (T, (500, 700), "not within"),
        (T, (90, 20), "earlier to later"),
    ],
)
def test_refusals(times, span, message):
    with pytest.raises(InputError, match=message):
        measure_noise(Chromatogram(times, np.sin(T)), span=span)


def test_the_measured_baseline_loses_its_spike(data_dir):
    trace = read_chromatogram(data_dir / "chromatograms/chromeleon_fid_trace1300.txt")
    noise = measure_noise(trace)
    spike, hump = noise.excursions
    assert spike.time == trace.times[np.argmin(trace.signal)]
    assert hump.time == trace.times[np.argmax(trace.signal)]
    # Drift is negligible within a window here, so the raw swings are a check.
    swings = np.ptp(sliding_window_view(trace.signal, 501), axis=1)
    starts = trace.times[: len(swings)]
    clean = swings[(starts < 85) | (starts > 155)].max()
    assert swing(noise) == pytest.approx(clean, rel=0.05)
    assert swing(noise) < 0.6 * swings.max()


@pytest.mark.filterwarnings("ignore:the baseline wanders")
def test_a_record_full_of_peaks_draws_a_warning(data_dir):
    trace = read_chromatogram(data_dir / "chromatograms/SOLV001.CDF")
    with pytest.warns(GasrefWarning, match="peaks"):
        measure_noise(trace)


SLOW_TIMES = np.arange(3000) * 0.2
WHITE = np.random.default_rng(0).normal(0, 1, 3000)


@pytest.mark.parametrize("period", [30, 60, 200])
def test_slow_wander_draws_a_warning(period):
    trace = Chromatogram(SLOW_TIMES, WHITE + 10 * np.sin(2 * np.pi * SLOW_TIMES / period), "uV")
    with pytest.warns(GasrefWarning) as caught:
        measure_noise(trace)
    assert any("wanders" in str(each.message) for each in caught)


@pytest.mark.parametrize(
    "slow", [300 * np.exp(-SLOW_TIMES / 100), 50 * (SLOW_TIMES > 300), 10 * np.sin(SLOW_TIMES / 3)]
)
def test_drift_a_step_and_fast_oscillations_are_no_wander(slow, recwarn):
    measure_noise(Chromatogram(SLOW_TIMES, WHITE + slow, "uV"))
    assert not any("wanders" in str(each.message) for each in recwarn)


@pytest.mark.filterwarnings("ignore::gasref.errors.GasrefWarning")
@pytest.mark.parametrize(("points", "counted"), [(1, True), (5, True), (6, False)])
def test_the_printed_rule_counts_excursions_of_up_to_a_second(points, counted):
    signal = WHITE.copy()
    signal[1000 : 1000 + points] += 50
    trace = Chromatogram(SLOW_TIMES, signal)
    assert measure_noise(trace).value.m.nominal_value < 9
    printed = measure_noise(trace, excursions="printed")
    assert (printed.value.m.nominal_value > 48, not printed.excursions) == (counted, counted)
    with pytest.raises(InputError, match="all or printed"):
        measure_noise(trace, excursions="none")
