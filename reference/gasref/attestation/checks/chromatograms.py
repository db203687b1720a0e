"""Checks of noise and of peak areas on made-up chromatograms, whose truth is known."""

import numpy as np
from scipy import stats

from gasref.attestation.check import Outputs, check
from gasref.procedures.chromatogram.noise import measure_noise
from gasref.procedures.chromatogram.peaks import find_peaks, integrate, integrate_series
from gasref.procedures.chromatogram.trace import Chromatogram, Floats
from gasref.quantities import Q
from gasref.quantities.uncertain import nominal

_TIMES = np.linspace(0, 600, 3001, dtype=np.float64)


def _bell(time: float, deviation: float) -> Floats:
    """Of unit area."""
    return np.asarray(stats.norm.pdf(_TIMES, time, deviation))


@check
def oscillation(shape: str, period: str, swing: str, spike: str) -> Outputs:
    """Ten minutes of an oscillation on a drift that settles by 30 swings, with one spike."""
    phase = _TIMES / Q(period).m_as("s") + 0.01
    wave = {"sine": np.sin(2 * np.pi * phase) / 2, "pulses": 1.0 * (phase % 1 < 0.05)}[shape]
    signal = Q(swing).m_as("uV") * (wave + 30 * np.exp(-_TIMES / 200))
    signal[(_TIMES > 250) & (_TIMES < 252)] += Q(spike).m_as("uV")
    found = measure_noise(Chromatogram(_TIMES, signal, "uV"))
    return {"noise": Q(nominal(found.value.m), "uV"), "excursions": len(found.excursions)}


@check
def areas(area: str, separation: str) -> Outputs:
    """Two like Gaussian peaks, with a standard deviation of 3 s, on a sloping baseline."""
    bells = _bell(280, 3) + _bell(280 + Q(separation).m_as("s"), 3)
    trace = Chromatogram(_TIMES, Q(area).m_as("uV*s") * bells + 50 + _TIMES / 100, "uV")
    return {
        "areas": Q([nominal(each.area.m_as("uV*s")) for each in find_peaks(trace)], "uV*s"),
        "together": Q(nominal(integrate(trace, 250, 400).area.m_as("uV*s")), "uV*s"),
    }


@check
def troubled_area(area: str, trouble: str) -> Outputs:
    """A Gaussian peak, with a standard deviation of 3 s, in three injections a little apart."""
    size = Q(area).m_as("uV*s")
    height = abs(size) * _bell(280, 3).max()
    added = {
        "bow": -0.3 * ((_TIMES - 300) / 300) ** 2,
        "solvent tail": 20 * stats.exponnorm.pdf(_TIMES, 10, 200, 3) / _bell(280, 3).max(),
        "steep tail": 150 * stats.exponnorm.pdf(_TIMES, 7, 255, 3),
        "dip": -0.5 * _bell(262, 1) / _bell(262, 1).max(),
        "spike": 0.5 * (np.abs(_TIMES - 284) < 0.1),
    }[trouble]
    ripple = 1e-4 * np.sin(_TIMES * 7)
    traces = [
        Chromatogram(_TIMES, size * _bell(time, 3) + height * (added + ripple), "uV")
        for time in (280, 280.7, 281.5)
    ]
    found = [
        min(find_peaks(each, negative=True), key=lambda peak: abs(peak.time - 280))
        for each in traces
    ]
    series = integrate_series(traces, found)
    return {
        "areas": Q([nominal(each.area.m_as("uV*s")) for each in series], "uV*s"),
        "overloaded": sum(each.overloaded for each in series),
    }


@check
def crowded_areas(area: str) -> Outputs:
    """Forty like Gaussians, of 1 s and 9 s apart, on a plateau a third of their height."""
    bells = sum(_bell(time, 1) for time in range(120, 480, 9))
    plateau = stats.norm.cdf(_TIMES, 132, 3) - stats.norm.cdf(_TIMES, 456, 3)
    background = _bell(300, 1).max() / 3 * plateau
    signal = Q(area).m_as("uV*s") * (bells + background + 1e-4 * np.sin(_TIMES * 7))
    found = [nominal(each.area.m) for each in find_peaks(Chromatogram(_TIMES, signal, "uV"))]
    return {"peaks": len(found), "median": Q(float(np.median(found)), "uV*s")}


@check
def saturated_peak(ceiling: str) -> Outputs:
    """A Gaussian peak with a ripple, from a detector that saturates as a hyperbolic tangent."""
    level = Q(ceiling).m_as("") * _bell(280, 3).max()
    signal = level * (np.tanh(_bell(280, 3) / level) + 1e-3 * np.sin(_TIMES * 7))
    return {"overloaded": sum(each.overloaded for each in find_peaks(Chromatogram(_TIMES, signal)))}


@check
def printed_excursion_rule(duration: str) -> Outputs:
    """A sine of 2 µV, and one pulse of 10 µV that starts on a crest."""
    elapsed = _TIMES - 250.9
    pulse = (elapsed > 0) & (elapsed < Q(duration).m_as("s"))
    trace = Chromatogram(_TIMES, np.sin(2 * np.pi * (_TIMES - 250) / 4) + 10 * pulse, "uV")
    return {"noise": Q(nominal(measure_noise(trace, excursions="printed").value.m), "uV")}
