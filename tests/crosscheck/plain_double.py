"""A correct program in double precision, for every subject, that runs none of gasref's equations.

The oracle's formulas are evaluated as they are written, with each operation rounded to 53 bits.
The fits and the Voigt profile are left to numpy and scipy.
"""

import json
import sys
from functools import partial

import numpy as np
from scipy.optimize import least_squares
from scipy.special import voigt_profile

from gasref.crosscheck.numbers import exactly, mapped
from gasref.crosscheck.selection import subject
from gasref_oracle.precision import mp


def by_qr(columns, observed):
    q, r = np.linalg.qr(np.transpose(columns))
    return np.linalg.solve(r, q.T @ observed)


def cls(absorbance, spectra):
    return {"mole_fractions": np.linalg.lstsq(np.transpose(spectra), absorbance)[0].tolist()}


def straight_line(x, y):
    x, y, n = np.array(x), np.array(y), len(x)
    intercept, slope = by_qr([np.ones(n), x], y)
    deviation = np.linalg.norm(y - intercept - slope * x) / np.sqrt(n - 2)
    u_slope = deviation / np.linalg.norm(x - x.mean())
    spreads = {"u_slope": u_slope, "u_intercept": u_slope * np.sqrt(np.mean(x * x))}
    return {"intercept": intercept, "slope": slope, "deviation": deviation, **spreads}


def power_term(wavenumbers, residuals):
    line = by_qr([np.ones(len(residuals)), np.log10(wavenumbers)], np.log10(residuals))
    return {"amplitude": 10 ** line[0], "exponent": line[1]}


def three_points(wavenumbers, readings):
    squares, readings = np.square(wavenumbers), np.array(readings)
    rows = np.column_stack([squares, readings, np.ones(3)])
    offset, resonance, w = np.linalg.solve(rows, squares * readings)
    return {"offset": offset, "constant": w + resonance * offset, "resonance_squared": resonance}


def line_fit(offsets, transmittance, start):
    def left(shares):
        area, centre, width = shares * start
        profile = width / np.pi / ((np.array(offsets) - centre) ** 2 + width**2)
        return np.exp(-area * profile) - transmittance

    limits = {"xtol": 1e-15, "ftol": 1e-15, "gtol": 1e-15}
    shares = least_squares(left, np.ones(3), jac="cs", method="lm", **limits).x
    return dict(zip(("area", "centre", "half_width"), shares * start, strict=True))


def voigt(wavenumber, centre, intensity, lorentz_width, gauss_width):
    profile = voigt_profile(wavenumber - centre, gauss_width / np.sqrt(2), lorentz_width)
    return {"result": intensity * profile}


def iso6143(function, x, u_x, y, u_y, response, u_response):
    """gasref's own procedure, which shares no code with the reference."""
    from gasref.attestation.checks.iso6143 import example

    found = example(function, list(zip(x, u_x, y, u_y, strict=True)), [[response, u_response]])
    (content,), (u,) = found["x"], found["u_x"]
    return {"b": found["b"], "S": found["S"], "content": content, "u_content": u}


OWN = {
    **{
        f"iso6143.{name}-fit": partial(iso6143, name)
        for name in ("linear", "quadratic", "cubic", "power", "exponential")
    },
    "gao2006.5": voigt,
    "cls": cls,
    "straight-line": straight_line,
    "aleksandrov1955.power-term-fit": power_term,
    "aleksandrov1955.12": three_points,
    "line-fit": line_fit,
}

if __name__ == "__main__":
    mp.prec = 53
    for line in sys.stdin:
        request = json.loads(line)
        name, inputs = request["subject"], request["inputs"]
        if name in OWN:
            outputs = OWN[name](**inputs)
        else:
            outputs = {k: mapped(float, y) for k, y in subject(name).solve(exactly(inputs)).items()}
        print(json.dumps({"id": request["id"], "outputs": outputs}), flush=True)
