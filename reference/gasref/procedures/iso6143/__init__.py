"""Calibration of any analyser against standards, by ISO 6143 as it is known second-hand."""
