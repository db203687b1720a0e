"""Rows of a prism's calibration table by method III. It grows harder as the lines draw together."""

from random import Random

import numpy as np

from gasref.crosscheck.null_space import (
    NullSpaceSubject,
    abscissae,
    chosen,
    residuals,
)
from gasref.crosscheck.numbers import Values, pick, rounded
from gasref.crosscheck.subject import Subject
from gasref.errors import InputError
from gasref.messages import Message
from gasref.procedures.prism.curves import Scale
from gasref.procedures.prism.points import Points
from gasref.procedures.prism.reciprocal import method_iii
from gasref.quantities import Q
from gasref_oracle.precision import mp


class _PrismTable(NullSpaceSubject):
    id = "prism-table"
    title = "Calibration of a prism by the reciprocal formula"
    statement = (
        "With Z = 1/(wavenumbers^2 - resonance_squared), minimise the sum of "
        "(readings - offset - constant Z)^2. wavenumber is where that line gives reading."
    )
    publication = "aleksandrov1955"
    equations = ("aleksandrov1955.9",)

    def __init__(self) -> None:
        self.inputs = {
            "wavenumbers": "cm-1",
            "readings": "1",
            "resonance_squared": "cm-2",
            "reading": "1",
        }
        self.outputs = {"offset": "1", "constant": "cm-2", "wavenumber": "cm-1"}

    def solve(self, point: Values) -> Values:
        resonance = point["resonance_squared"]
        z = [1 / (nu**2 - resonance) for nu in point["wavenumbers"]]
        z_mean, t_mean = (mp.fsum(each) / len(z) for each in (z, point["readings"]))
        dz, dt = [x - z_mean for x in z], [t - t_mean for t in point["readings"]]
        constant = mp.fdot(dz, dt) / mp.fdot(dz, dz)
        offset = t_mean - constant * z_mean
        if (squared := resonance + constant / (point["reading"] - offset)) <= 0:
            raise InputError(Message("crosscheck_errors.task.no_wavenumber"))
        return {"offset": offset, "constant": constant, "wavenumber": mp.sqrt(squared)}

    def construct(self, random: Random, difficulty: float) -> tuple[Values, Values]:
        start, narrowing = chosen(random, 1400, 2000), 10 ** (-5 * difficulty)
        lines = abscissae(random, start, start * narrowing / 3, pick(random, range(5, 11)))
        offset, constant = chosen(random, 1900, 2200), -chosen(random, 5e8, 9e8)
        resonance = -chosen(random, 2e4, 6e4)
        z = [1 / (nu**2 - resonance) for nu in lines]
        noise = residuals(random, [[mp.one] * len(z), z], 0.2 * narrowing)
        readings = [offset + constant * x + r for x, r in zip(z, noise, strict=True)]
        inputs = {
            "wavenumbers": rounded(lines),
            "readings": rounded(readings),
            "resonance_squared": rounded(resonance),
            "reading": rounded((readings[1] + readings[2]) / 2),
        }
        return inputs, {"offset": offset, "constant": constant}

    def in_double(self, inputs: Values) -> Values:
        points = Points.from_columns(Q(inputs["wavenumbers"], "1/cm"), Q(inputs["readings"]))
        curve = method_iii(points, inputs["resonance_squared"])
        found = Scale.of(curve, points).at_readings(np.array([inputs["reading"]]))
        return {
            "offset": curve.branches[0].offset,
            "constant": curve.branches[0].constant,
            "wavenumber": float(found.wavenumbers[0]),
        }


def subjects() -> list[Subject]:
    return [_PrismTable()]
