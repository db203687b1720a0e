"""The jobs of gas chromatography: noise, peaks and the verification of a chromatograph."""
