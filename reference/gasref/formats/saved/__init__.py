"""The files in which gasref keeps a calibration between jobs."""
