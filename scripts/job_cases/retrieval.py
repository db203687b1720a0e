"""`gasref retrieve` and `gasref simulate`, on spectra from a separate line-by-line model."""

import math
from typing import Any

import numpy as np

from gasref_oracle.made_up import lines, spectra
from gasref_oracle.procedures.rounding import significant

from ._fits import EXPONENTS, Scene
from .writing import Entries, made, near, shown

AMOUNTS = {"CO": 5e-5, "N2O": 3e-5, "H2O": 0.02}
LAW: Entries = {"intensity_law": "konopelko2018", "partition": EXPONENTS}
HOT: Entries = {"temperature": 350.0, "pressure": 95000.0, "path": 100.0, **LAW}
OPTICS: Entries = {"apodization": "gaussian", "max_opd": 2.0, "step": 0.125}
LINES = {"lines.par": made("lines.par", error_codes="488880")}
OPTIONS: Entries = {
    "lines": ["lines.par"],
    "window": "2160:2180",
    "temperature": "350 K",
    "pressure": "95 kPa",
    "path": "1 m",
    "intensity_law": "konopelko2018",
    "apodization": "gaussian",
    "max_opd": "2 cm",
}
NOISE = 1e-3
_CONDITIONS = {"temperature": 1 / 350, "pressure": 0.3 / 95, "path": 0.005}
_EXACT = "The amounts behind a spectrum without noise. The two models sample on other grids, "
_EXACT += "which is allowed 0.02 % of an amount."


def spectrum(amounts: dict[str, float] = AMOUNTS, **changes: Any) -> Entries:
    return made("spectra.csv", "lines.par", amounts=amounts, **HOT | OPTICS | changes)


def _found(amounts: dict[str, float] = AMOUNTS, relative: float = 0.0002) -> Entries:
    return {f"x_{gas}": near(x, "mol/mol", relative) for gas, x in amounts.items()}


def _noisy() -> Entries:
    """The fit of these very errors to first order, and the budget of each gas."""
    distorted: Entries = {"shift": 0.04, "baseline": [0.97, 0.01]}
    scene = Scene(amounts=AMOUNTS, **HOT, **OPTICS, **distorted)
    errors = scene.values(noise=NOISE) - scene.values()
    slopes = {name: scene.slope(name) for name in _CONDITIONS}
    expected = {"shift": near(0.04, "1/cm", tolerance=0.003), "residual_rms": near(NOISE, "", 0.15)}
    places = []
    for gas, gain in scene.gains().items():
        x = AMOUNTS[gas] * (1 + gain @ errors)
        parts = {name: abs(gain @ slopes[name]) * u * x for name, u in _CONDITIONS.items()}
        noise = float(np.linalg.norm(gain)) * NOISE * x
        row = f"budget[result=x_{gas}, name={{}}].contribution".format
        expected |= {row(name): near(part, "", 0.03) for name, part in parts.items()}
        expected[row("noise")] = near(noise, "", 0.25)
        expected[row("line_intensity")] = near(0.03 * x, "", 0.03)
        u = math.hypot(noise, 0.03 * x, *parts.values())
        expected[f"x_{gas}"] = near(x, "mol/mol", 3e-4)
        expected[f"u(x_{gas})"] = near(u, "mol/mol", 0.03)
        if gas == "CO":
            figures = significant(1e6 * x, 3), significant(1e6 * u, 2)
            places.append(shown("summary", [gas], *figures, unit="ppm"))
    return {
        "id": "cheng2013.retrieve/three-gases-with-noise",
        "kind": "simulated",
        "title": "Three overlapping gases under noise, a shift and a sloping baseline",
        "basis": "A linearised fit of the same noise to the separate model. A contribution is "
        "allowed 3 %, for the linearisation and for self-broadening. That of the noise is allowed "
        "25 %, since gasref estimates its size and its correlation from 161 points.",
        "command": "retrieve",
        "options": OPTIONS | {
            "spectrum": "sample.csv",
            "gases": list(AMOUNTS),
            "temperature": "350(1) K",
            "pressure": "95.0(3) kPa",
            "path": "1.000(5) m",
            "intensity_uncertainty": dict.fromkeys(AMOUNTS, "3 %"),
        },
        "files": LINES | {"sample.csv": spectrum(noise=NOISE, **distorted)},
        "status": 0,
        "expected": expected,
        "shown": places,
    }  # fmt: skip


def _exact() -> Entries:
    def variant(
        name: str,
        options: Entries | None = None,
        amounts: dict[str, float] = AMOUNTS,
        **changes: Any,
    ) -> Entries:
        files = {"sample.csv": spectrum(amounts, **changes)} if changes else {}
        return {"name": name, "options": options or {}, "files": files, "expected": _found(amounts)}

    strong = {"CO": 4e-3}
    known = variant("known-water", {"gases": ["CO", "N2O"], "known": {"H2O": "2.0(1) %"}})
    del known["expected"]["x_H2O"]
    saturated = variant("saturated", {"gases": ["CO"], "saturation": "5 %"}, strong, seed=1)
    saturated["expected"]["fit[1].masked"] = int(
        np.sum(Scene(amounts=strong, **HOT, **OPTICS).values() < 0.05)
    )
    cls = variant("cls", {"method": "cls"}, baseline=[0.98])
    cls["expected"] = _found(relative=2e-3)
    cls["basis"] = "The true amounts. Classical least squares takes absorbance as linear within "
    cls["basis"] += "1 % of its estimate, which is allowed 0.2 %."
    stretched: Entries = {"stretch": 1.1, "asymmetry": 0.05, "shift": 0.03}
    cold: Entries = {"temperature": 296.0, "intensity_law": "cheng2013"}
    return {
        "id": "cheng2013.retrieve/three-gases",
        "kind": "simulated",
        "title": "Three overlapping gases, by each method and from each kind of spectrum",
        "basis": _EXACT,
        "command": "retrieve",
        "options": OPTIONS | {"spectrum": "sample.csv", "gases": list(AMOUNTS)},
        "files": LINES | {"sample.csv": spectrum()},
        "expected": _found(),
        "variant": [
            variant("scaling", {"method": "scaling"}, shift=0.02),
            cls,
            variant("absorbance", y="absorbance"),
            variant("percent", y="percent"),
            variant("curved-baseline", {"baseline": "2"}, baseline=[0.9, 0.02, -0.03]),
            variant("lorentz", {"profile": "lorentz", "fit_shift": False}, profile="lorentz"),
            variant("distorted-shape", {k: str(v) for k, v in stretched.items()}, **stretched),
            variant("at-296-K", {"temperature": "296 K", "intensity_law": "cheng2013"}, **cold),
            known,
            saturated,
            {
                "name": "passive",
                "options": {"background_temperature": "400 K"},
                "files": {"sample.csv": spectrum(y="radiance", background_temperature=400)},
                "expected": _found() | {"column_CO": near(50, "ppm*m", 2e-4)},
            },
            {
                "name": "no-gas",
                "basis": "The spectrum holds no N2O, and noise of 0.001 is worth about 0.1 ppm.",
                "options": {"gases": ["CO", "N2O"]},
                "files": {"sample.csv": spectrum({"CO": 5e-5}, noise=NOISE)},
                "expected": {"x_N2O": near(0, "ppm", tolerance=0.4)},
            },
        ],
    }


def _standard_gas() -> Entries:
    """In the paper's way: references at other temperatures, and no line list."""
    weak = {"CO": 2e-6}
    files = {f"{t}.csv": spectrum(weak, temperature=t) for t in (330, 360, 390)}
    references = [
        {"gas": "CO", "file": name, "mole_fraction": "2.00(2) ppm", "temperature": f"{name[:3]} K"}
        for name in files
    ]
    scene = Scene(amounts=weak, **HOT, **OPTICS, y="absorbance")
    between = (scene.values(temperature=330) + 2 * scene.values(temperature=360)) / 3
    sample = scene.values(amounts={"CO": 2.2e-6})
    x = 2e-6 * float(sample @ between / (between @ between))
    return {
        "id": "cheng2013.retrieve/standard-gas",
        "kind": "simulated",
        "title": "The standard-gas method, between two of three references",
        "basis": "The projection of the sample's absorbance on the references interpolated to "
        "350 K. The fit is in transmittance, which for lines 1 % deep is allowed 0.02 %.",
        "command": "retrieve",
        "options": {
            **{key: OPTIONS[key] for key in ("window", "temperature", "pressure", "path")},
            "spectrum": "sample.csv",
            "gases": ["CO"],
            "baseline": "none",
            "references": references,
        },
        "files": LINES | files | {"sample.csv": spectrum({"CO": 2.2e-6})},
        "expected": {
            "x_CO": near(x, "mol/mol", 2e-4),
            "budget[name=reference].contribution": near(0.01 * x, "", 1e-3),
        },
    }


def _series() -> Entries:
    amounts = [4e-5, 5e-5, 6e-5]
    files = {f"{n}.csv": spectrum({"CO": x}) for n, x in enumerate(amounts, 1)}
    options: Entries = OPTIONS | {"gases": ["CO"], "spectra": list(files)}
    options["intensity_uncertainty"] = {"CO": "3 %"}
    expected = {f"records[{n}].results.x_CO": near(x, "", 2e-4) for n, x in enumerate(amounts, 1)}
    return {
        "id": "cheng2013.series/three-spectra",
        "kind": "simulated",
        "title": "A series keeps each result with its own spectrum",
        "basis": _EXACT + " The line intensity's 3 % is all of the stated uncertainty.",
        "command": "series",
        "options": options,
        "files": LINES | files,
        "status": 0,
        "expected": expected,
        "shown": [
            shown("summary", [name], significant(1e6 * x, 3), significant(3e4 * x, 2), unit="ppm")
            for name, x in zip(files, amounts, strict=True)
        ],
        "variant": [
            {
                "name": "one-bad-file",
                "files": {"2.csv": "no spectrum\n"},
                "status": 2,
                "expected": {"count(records)": 2, "records[2].results.x_CO": near(6e-5, "", 2e-4)},
                "shown": [shown("summary.csv", ["2.csv", "status"], says="failed")],
            },
            {
                "name": "resumed",
                "before": [{"command": "series", "options": options | {"spectra": ["2.csv"]}}],
                "options": {"resume": True},
                "expected": expected | {"resumed": 1},
            },
        ],
    }


def _simulated() -> Entries:
    def variant(
        name: str,
        options: Entries,
        y: str = "transmittance",
        tolerance: float = 2e-05,
        **changes: Any,
    ) -> Entries:
        settings: Entries = HOT | OPTICS | {"step": 0.5, "amounts": AMOUNTS} | changes
        _, values = spectra.spectrum(lines.par(), y=y, **settings)
        simulate = OPTIONS | {"step": "0.5", "y": y} | options
        simulate["gases"] = {gas: f"{100 * x:g} %" for gas, x in AMOUNTS.items()}
        return {
            "name": name,
            "before": [{"command": "simulate", "options": simulate}],
            "expected": {"y": y, "values": near(values, tolerance=tolerance * max(values))},
        }

    first = variant("", {})
    del first["name"]
    shapes = ["boxcar", "triangular", "happ-genzel", "blackman-harris", "norton-beer-medium"]
    return {
        "id": "konopelko2018.simulate/three-gases",
        "kind": "simulated",
        "title": "The file that `simulate` writes, read back and held against a separate model",
        "basis": "The separate line-by-line model. The two sample the line shape and its cut "
        "ends on other grids, which is allowed 2e-5 of the largest value, and 2e-4 for a shape "
        "that still rings where it is cut.",
        "command": "convert",
        "options": {"file": "spectrum.csv"},
        "files": LINES,
        **first,
        "variant": [
            variant("absorbance", {}, "absorbance"),
            variant("emission", {}, "radiance"),
            *(
                variant(
                    name,
                    {"apodization": name, "reach": "5"},
                    "percent",
                    2e-4,
                    apodization=name,
                    reach=5,
                )
                for name in shapes
            ),
        ],
    }


def cases() -> list[Entries]:
    return [_exact(), _noisy(), _standard_gas(), _series(), _simulated()]
