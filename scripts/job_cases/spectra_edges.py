"""The less usual options of `retrieve` and `simulate`, and the spectra that they warn of."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from gasref_oracle.made_up import lines, shapes, spectra, tables

from ._fits import EXPONENTS, Scene
from .writing import Entries, made, near, shown

X = 5e-4
CO = {"CO": X}
SCENE: Entries = {"window": [2160, 2169], "apodization": "gaussian", "max_opd": 1.0, "step": 0.25}
LINES = {"lines.par": made("lines.par", error_codes="488880")}
OPTIONS: Entries = {
    "lines": ["lines.par"],
    "window": "2160:2169",
    "temperature": "296.0(5) K",
    "pressure": "101.325(200) kPa",
    "path": "10.00(5) cm",
    "apodization": "gaussian",
    "max_opd": "1 cm",
}
LAW: Entries = {"intensity_law": "konopelko2018", "partition": EXPONENTS}
EXACT = {"temperature": "296 K", "pressure": "1 atm", "path": "10 cm"}


def _sample(amounts: dict[str, float] = CO, **changes: Any) -> Entries:
    return {"sample.csv": made("spectra.csv", "lines.par", amounts=amounts, **SCENE | changes)}


def _values(amounts: dict[str, float] = CO, **changes: Any) -> Any:
    return np.array(spectra.spectrum(lines.par(), amounts=amounts, **SCENE | changes)[1])


def _shape_table() -> Entries:
    offsets = [n / 40 for n in range(-120, 121)]
    response = [7 * shapes.line_shape(each, "gaussian", 1.0) for each in offsets]
    return {"shape.csv": tables.csv(["offset", "response"], offsets, response)}


def _found(
    name: str, options: Entries, files: Entries, relative: float = 2e-4, **more: Any
) -> Entries:
    expected = {"x_CO": near(X, "mol/mol", relative)} | more.pop("expected", {})
    return {"name": name, "options": options, "files": files, "expected": expected, **more}


def _budget(changes: Entries) -> Entries:
    """Each condition's contribution, by finite differences of the separate model."""
    scene = Scene(amounts=CO, **SCENE | changes)
    shares = {"temperature": 0.5 / scene.settings["temperature"], "path": 0.005}
    shares["pressure"] = 200 / scene.settings["pressure"]
    gain = scene.gains()["CO"]
    return {
        f"budget[name={name}].contribution": near(abs(gain @ scene.slope(name)) * u * X, "", 0.01)
        for name, u in shares.items()
    }


def _retrievals() -> Iterator[Entries]:
    thin: Entries = {"pressure": 20000.0, "temperature": 500.0, **LAW}
    typed = {"pressure": "20.0(2) kPa", "temperature": "500.0(5) K"}
    typed["intensity_law"] = "konopelko2018"
    yield _found("thin-and-hot", typed, _sample(**thin), expected=_budget(thin))
    # Narrow lines in a wide window need a long grid, which gasref thins before it convolves.
    long = _sample(pressure=2000.0, window=[2140, 2200], step=0.5, reach=2.5)
    yield _found("long-grid", {"pressure": "2 kPa", "window": "2140:2200"}, long)
    many = {"many.par": made("lines.with_faint_lines", "lines.par")}
    faint = {"lines": ["many.par"], "intensity_law": "konopelko2018"}
    yield _found("many-lines", faint, many, expected=_budget(LAW))
    tabulated = {"line_shape": "shape.csv"}
    yield _found(
        "tabulated-shape", tabulated, _shape_table(), 5e-4, without=["apodization", "max_opd"]
    )
    yield _found("by-resolution", {"resolution": "1"}, {}, without=["max_opd"])
    for name, shift in {"far-shift": 0.45, "far-shift-down": -0.45}.items():
        moved = {"shift": near(shift, "1/cm", tolerance=1e-4)}
        yield _found(name, {}, _sample(shift=shift), expected=moved)
    fitted = {
        "fitted_stretch": near(1.15, relative=1e-3),
        "fitted_asymmetry": near(0.06, tolerance=1e-3),
    }
    yield _found(
        "shape-fitted",
        {"fit": ["stretch", "asymmetry"]},
        _sample(stretch=1.15, asymmetry=0.06),
        expected=fitted,
    )
    wide = [each._replace(air_width=1.3 * each.air_width) for each in lines.LINES]
    wider = {
        "wide.par": made("lines.par", lines=[list(each) for each in wide if each.gas == "CO"]),
        "sample.csv": made("spectra.csv", "wide.par", amounts=CO, **SCENE),
    }
    yield _found("wider-lines", {"width_scale": {"CO": "1.3"}}, wider)
    yield _found("all-lines-wider", {"width_scale": {"": "1.30(1)"}}, wider)
    yield _found("no-baseline", {"baseline": "none", "fit_shift": False}, {})
    yield _found("scaling-with-a-stop", {"method": "scaling", "stop": "0.001 %"}, {})
    yield _found("plain-sum", {"summation": "plain"}, {})
    level = "retrieval.baseline_level"
    for factor, warned in {0.49: True, 0.51: False, 1.99: False, 2.01: True}.items():
        said = {"warns" if warned else "never_warns": [level]}
        files = _sample(baseline=[factor])
        yield _found(f"baseline-at-{factor}", {"y": "transmittance"}, files, 2e-4, **said)
    rule = {"kind": "specified", "basis": "The diagnoses that docs/retrieve.md describes."}
    yield {
        "name": "gas-missing",
        **rule,
        "files": _sample(CO | {"H2O": 0.5}, max_opd=4.0, step=0.0625),
        "options": {"max_opd": "4 cm"},
        "warns": ["retrieval.residual.peaks"],
    }
    for name, options, key in [
        ("width-of-another-gas", {"width_scale": {"NO": "1.1"}}, "simulation.width_scale_of_other"),
        ("fit-by-scaling", {"fit": ["stretch"], "method": "cls"}, "retrieval.fit_needs_nonlinear"),
        ("unknown-fit", {"fit": ["colour"]}, "retrieval.unknown_fit"),
        ("known-and-sought", {"known": {"CO": "1 ppm"}}, "simulation.named_twice"),
    ]:
        yield {"name": name, **rule, "options": options, "refused": key}


def _retrieve() -> Entries:
    return {
        "id": "cheng2013.retrieve-options/plain",
        "kind": "simulated",
        "title": "One gas, under each option that changes the model",
        "basis": "The amount and the line shape behind the spectrum. The grids of the two models "
        "are allowed 0.02 % of an amount, a tabulated shape 0.05 %, a fitted shape 0.001, and a "
        "contribution by finite differences 1 %.",
        "command": "retrieve",
        "options": OPTIONS | {"spectrum": "sample.csv", "gases": ["CO"]},
        "files": LINES | _sample(),
        "expected": {"x_CO": near(X, "mol/mol", 2e-4)},
        "shown": [shown("summary", [], "37", "37", says="retrieve_summary.fit")],
        "never_warns": True,
        "variant": [
            _found("budget", {"intensity_law": "konopelko2018"}, {}, expected=_budget(LAW)),
            *_retrievals(),
        ],
    }


def _simulate() -> Entries:
    def summary(values: Any, tolerance: float = 2e-5) -> Entries:
        found = {"lowest": values.min(), "mean": values.mean(), "highest": values.max()}
        expected = {name: near(each, tolerance=tolerance) for name, each in found.items()}
        return expected | {"points": near(len(values), tolerance=0), "u(mean)": near(0)}

    bare: Entries = {"apodization": None, "step": 0.05}
    near_layer = _values({"CO": X, "N2O": 1e-3}, pressure=50000.0, path=4.0, **bare)
    no_instrument = {"without": ["apodization", "max_opd"]}
    cut = lines.LINES[0]
    grid = 2160 + 0.05 * np.arange(181)
    alone = np.array(spectra.spectrum(lines.par(lines=[cut]), amounts=CO, **SCENE | bare)[1])
    return {
        "id": "konopelko2018.simulate-options/plain",
        "kind": "simulated",
        "title": "The extremes and the mean of a simulated spectrum, under each option",
        "basis": "The separate line-by-line model, within 2e-5 for the two grids. The mean of 37 "
        "errors of 0.01 is allowed three times its standard deviation.",
        "command": "simulate",
        "options": OPTIONS | EXACT | {"gases": {"CO": "500 ppm"}, "step": "0.25"},
        "files": LINES,
        "expected": summary(_values()),
        "never_warns": True,
        "variant": [
            {
                "name": "two-layers",
                "options": {
                    "step": "0.05",
                    "layers": [{"N2O": "0.1 %", "pressure": "50 kPa", "path": "4 cm"}],
                },
                **no_instrument,
                "expected": summary(_values(**bare) * near_layer),
            },
            {
                "name": "cut-wings",
                "options": {"step": "0.05", "wing": "0.53", "lines": ["one.par"]},
                "files": {"one.par": made("lines.par", lines=[list(cut)])},
                **no_instrument,
                "expected": summary(np.where(abs(grid - cut.centre) < 0.53, alone, 1)),
            },
            {
                "name": "noise",
                "options": {"noise": "1 %", "y": "percent"},
                "expected": {
                    "mean": near(100 * _values().mean(), "%", tolerance=0.5),
                    "highest": {"at_least": "100.5", "at_most": "104", "unit": "%"},
                },
            },
            {
                "name": "uncertain-conditions",
                "options": {"temperature": "296(1) K"},
                "expected": summary(_values()),
                "warns": ["simulation.no_uncertainty"],
            },
            *(
                {"name": name, "kind": "specified", "options": options, "refused": key}
                for name, options, key in [
                    (
                        "over-one",
                        {"gases": {"CO": "60 %", "N2O": "41 %"}},
                        "simulation.sum_above_one",
                    ),
                    ("no-gas", {"gases": {}}, "simulation.no_gas"),
                    ("negative-seed", {"noise": "0.1", "seed": -1}, "simulation.negative_seed"),
                    ("unknown-kind", {"y": "colour"}, "simulation.unknown_kind"),
                ]
            ),
        ],
    }


def cases() -> list[Entries]:
    return [_retrieve(), _simulate()]
