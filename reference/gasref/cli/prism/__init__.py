"""The commands of prism spectrometers."""
