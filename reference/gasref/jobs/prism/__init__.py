"""The jobs of prism spectrometers: calibration and look-ups."""
