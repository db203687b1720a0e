"""Whether a mild saturation of the detector bears on the outcome of a verification."""

from collections.abc import Callable, Mapping

import numpy as np

from gasref.errors import warn
from gasref.jobs.gc.signals import Signals
from gasref.messages import Digits, Message
from gasref.procedures.chromatogram.peaks import series_saturation
from gasref.quantities import Quantity


def check_saturation(
    signals: Signals, outcome_with: Callable[[Mapping[str, Quantity]], str]
) -> bool:
    """Warn of a saturation that the peaks show, and return whether it would change the outcome.

    `outcome_with` verifies again, with other series of areas for this detector.
    """
    series = list(signals.injections.values())
    peaks = [(each.chromatogram, each.peak) for one in series for each in one if each.peak]
    counts = [len(each) for each in series]
    if not peaks or len(peaks) < sum(counts) or any(peak.overloaded for _, peak in peaks):
        return False
    if not (saturation := series_saturation(peaks, counts[0])):
        return False
    factors = np.array(saturation.factors)
    own = dict(zip(signals.injections, np.split(factors, np.cumsum(counts)[:-1]), strict=True))
    # A series that was typed or tabled came from the same detector.
    linear = {key: areas * own.get(key, factors.mean()) for key, areas in signals.areas.items()}
    loss = Digits(100 * (1 - 1 / factors.mean()), ".2g")
    if (outcome := outcome_with(linear)) != outcome_with({}):
        would_be = Message(f"gc_job.would_be.{outcome}")
        warn(Message("gc_job.saturation.decides", loss=loss, outcome=would_be))
        return True
    if saturation.confirmed:
        warn(Message("gc_job.saturation.shown", loss=loss))
    return False
