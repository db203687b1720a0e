"""The documents of prism spectrometers."""
