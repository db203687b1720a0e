"""The jobs of FTIR analysis: simulation, retrieval, calibration and certification."""
