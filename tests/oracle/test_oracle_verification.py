"""The oracle's verification, against Grubbs' table and the formulas worked out in floats."""

from dataclasses import replace
from math import hypot, sqrt

import pytest

from gasref_oracle import OutsideDomain
from gasref_oracle.procedures import verification as v

AREAS = [100, 100.2, 99.8, 100.1, 99.9]
FID = v.Detector("fid", "FID", "methane", (1, 0.01), 0.05, AREAS, [101, 101.2], mole_fraction=0.5)
TCD = replace(FID, name="tcd", type="TCD", substance="propane", carrier_flow=30)
READINGS = v.Readings([FID, TCD], 20, 101325, 50)
MOLES = 1e-6 * 101325 * 0.005 / (8.314 * 293)


def near(expected):
    return pytest.approx(expected, rel=1e-12, abs=0)


@pytest.mark.parametrize(
    ("n", "level", "tabulated"), [(5, 0.05, 1.715), (6, 0.01, 1.973), (10, 0.01, 2.482)]
)
def test_critical_values(n, level, tabulated):
    assert abs(v.grubbs_critical_value(n, level) - tabulated) < 0.001


def test_outliers():
    assert v.screen([*AREAS, 106])[1:3] == ([5], [])
    assert v.screen([101, *AREAS])[1:3] == ([], [0])
    with pytest.raises(OutsideDomain):
        v.screen([100, 100.01, 99.99, 100, 106])


def test_detection_limits_and_their_uncertainty():
    found = v.verify(READINGS).results["detection_limit"]
    assert float(found["fid"].value) == near(2 * 0.05 * MOLES * 16.04 / 100)
    assert float(found["tcd"].value) == near(2 * 0.05 * MOLES * 44.097 / 100 / 0.5)
    parts = [0.01, 0.5 / sqrt(3) / 293, 300 / sqrt(3) / 101325, sqrt(0.025 / 5) / 100]
    assert float(found["fid"].u / found["fid"].value) == near(hypot(*parts))


def test_masses_of_sulfur_and_phosphorus():
    sulfur = replace(FID, type="FPD", substance="hydrogen sulfide", split_flow=18, column_flow=2)
    assert float(v.mass(sulfur, READINGS).value) == near(MOLES * 32.065 / 10)
    solution = v.Solution(250, 2, 1, 1, 100, 0.2)
    liquid = v.Detector("p", "FPD", "methyl parathion", 0.001, 1, AREAS, solution=solution)
    found = v.mass(liquid, READINGS)
    assert float(found.value) == near(2.5e-6 * 0.001 * 0.118)
    assert float(found.u / found.value) == near(hypot(2, 1, 0.2) / 100 / sqrt(3))


def test_scatter_and_change():
    results = v.verify(READINGS).results
    assert float(results["rsd"]["fid"].value) == near(sqrt(0.025))
    change = results["change_24h"]["fid"]
    assert float(change.value) == near(110 / 101.1)
    assert float(change.u) == near(100 * hypot(sqrt(0.005) / 101.1, 100 * 0.1 / 101.1**2))


def first(**changes):
    return {"detectors": [replace(FID, **changes), TCD]}


@pytest.mark.parametrize(
    ("changes", "outcome"),
    [
        ({"software_version": "0.1.10", "temperature": 25}, ("fit", None)),
        ({"software_version": "0.1.8"}, ("unfit", "software")),
        ({"humidity": 81, "trial_run": False}, ("void", "conditions")),
        ({"standards_held": 23}, ("void", "standards_held")),
        ({"running_time": 23}, ("void", "running_time")),
        (first(noise=50), ("unfit", "detection_limit")),
        (first(areas=[98, 98, 100, 102, 102]), ("fit", None)),
        (first(areas=[97.99, 98, 100, 102, 102]), ("unfit", "rsd")),
        (first(areas_24h=[97.05, 97.05]), ("unfit", "change_24h")),
    ],
)
def test_outcomes(changes, outcome):
    assert v.verify(replace(READINGS, **changes))[:2] == outcome
