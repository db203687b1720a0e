"""`gasref iso6143`: the calibration of any analyser against standards."""
