from .noise import Noise, measure_noise
from .peaks import Peak, find_peaks, integrate, integrate_series
from .trace import Chromatogram

__all__ = [
    "Chromatogram",
    "Noise",
    "Peak",
    "find_peaks",
    "integrate",
    "integrate_series",
    "measure_noise",
]
