"""`gasref kfactor`, `certify`, `instrument` and `wavenumber-scale`."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from gasref_oracle.procedures import certification as oracle
from gasref_oracle.procedures import iso6143
from gasref_oracle.procedures.arithmetic import number
from gasref_oracle.procedures.rounding import significant, stated, to_place

from ._fits import EXPONENTS, Scene
from .writing import Entries, made, near, shown

SPECTRA = {"apodization": "gaussian", "max_opd": 1.0, "window": [2160, 2176], "step": 0.25}
SPECTRA |= {"intensity_law": "konopelko2018", "partition": {"CO": EXPONENTS["CO"]}}
SPECTRA |= {"temperature": 300.0, "path": 1.0}
LINES = {"lines.par": made("lines.par", gases=["CO"], error_codes="488880")}
COMMON = """format = 1
gas = "CO"
window = "2160:2176"
lines = ["lines.par"]
[conditions]
temperature = "300.0(3) K"
pressure = "101.325(100) kPa"
path = "1.000(5) cm"
[instrument]
name = "Made up"
apodization = "gaussian"
max_opd = "1 cm"
[fit]
intensity_law = "konopelko2018"
"""
CONDITIONS = {
    "line_intensity": 10 / 3**0.5,
    "path": 0.5,
    "temperature": 0.1,
    "pressure": 10 / 101.325,
}
CONDITIONS |= {f"calibration_{name}": CONDITIONS[name] for name in ("temperature", "pressure")}
# The certified value in mol/mol, the bound of its error in %, and a K that varies.
STANDARDS = [
    (0.001, 0.3, 1.031),
    (0.002, 0.5, 1.04),
    (0.005, 0.4, 1.056),
    (0.01, 0.3, 1.061),
    (0.02, 1.6, 1.074),
]
SAMPLE = [0.003107, 0.003118, 0.003099]
_BASIS = (
    "Each spectrum is made without noise at the amount that the analyser is to measure. The "
    "oracle goes on from these amounts, with sensitivities from the separate model. An amount is "
    "allowed 0.005 % for the two grids, and an uncertainty 1 %."
)


def _spectra(prefix: str, amounts: Sequence[float], **changes: Any) -> Entries:
    return {
        f"{prefix}{n}.csv": made("spectra.csv", "lines.par", amounts={"CO": x}, **SPECTRA | changes)
        for n, x in enumerate(amounts, 1)
    }


def _listed(files: Entries) -> str:
    return "spectra = [" + ", ".join(f'"{name}"' for name in files) + "]\n"


def _measured(amounts: Sequence[float]) -> oracle.Measured:
    scene = Scene(amounts={"CO": sum(amounts) / len(amounts)}, y="absorbance", **SPECTRA)
    slopes = {name: scene.scaling_sensitivity(name) for name in ("path", "temperature", "pressure")}
    return oracle.Measured(amounts, slopes | {"line_intensity": slopes["path"]})


def _amounts(n: int) -> list[float]:
    """What the analyser is to measure in the two spectra of a standard."""
    x, _, factor = STANDARDS[n - 1]
    return [round(x * factor * (1 + side * 0.0004 * n), 9) for side in (-1, 1)]


def _calibration() -> tuple[list[oracle.Standard], Entries]:
    standards, files, text = [], dict(LINES), COMMON
    for n, (x, error, _) in enumerate(STANDARDS, 1):
        amounts = _amounts(n)
        standards.append(oracle.Standard(x, error, _measured(amounts)))
        files |= (own := _spectra(f"standard-{n}-", amounts))
        text += f'[[standard]]\nmole_fraction = "{100 * x:g} %"\nrelative_error = "{error} %"\n'
        text += f'balance = "air"\n{_listed(own)}'
    return standards, files | {"kfactor.toml": text}


def _factor_variants(standards: list[oracle.Standard]) -> Iterator[Entries]:
    absolute = ['relative_error = "0.5 %"', 'absolute_error = "10 ppm"']
    expected = {"u_K": near(oracle.single_factor(standards).u, "%", 0.01)}
    yield {"name": "absolute-error", "edits": {"kfactor.toml": [absolute]}, "expected": expected}
    # As standards of ISO 6143: a bound is rectangular, and two spectra give half their difference.
    pairs = [_amounts(n) for n in range(1, len(STANDARDS) + 1)]
    points = [
        (1e6 * x, 1e4 * x * error / 3**0.5, 5e5 * (low + high), 5e5 * (high - low))
        for (x, error, _), (low, high) in zip(STANDARDS, pairs, strict=True)
    ]
    line = iso6143.fit("linear", [tuple(map(number, each)) for each in points])
    yield {
        "name": "for-iso6143",
        "command": "iso6143",
        "before": [{"command": "kfactor", "options": {"job": "kfactor.toml"}, "shared": True}],
        "options": {"source": "k-factors.json", "function": "linear", "unit": "ppm"},
        "expected": {
            "b1": near(line.b[1], relative=5e-5),
            "S": near(line.sum_of_squares, relative=0.02),
        },
    }
    rule = {"kind": "specified", "basis": "docs/certify.md: what a calibration needs."}
    for name, old, new, key in [
        ("other-balance", '"air"', '"He"', "balance.calibration.mixed"),
        ("too-close", '"0.2 %"', '"0.1049 %"', "certification.too_close"),
    ]:
        yield {"name": name, **rule, "edits": {"kfactor.toml": [[old, new]]}, "refused": key}


def _factors(standards: list[oracle.Standard], files: Entries) -> Entries:
    single, factors = oracle.single_factor(standards), [each.factor for each in standards]
    return {
        "id": "konopelko2018.certify/factors",
        "kind": "oracle",
        "title": "A K that varies over five primary mixtures",
        "basis": _BASIS,
        "command": "kfactor",
        "options": {"job": "kfactor.toml"},
        "files": files,
        "status": 0,
        "never_warns": True,
        "variant": list(_factor_variants(standards)),
        "expected": {
            "factors.factor": near(factors, relative=5e-5),
            "K": near(single.factor, relative=5e-5),
            "S_K": near(single.spread, "%", 0.01),
            "u_K": near(single.u, "%", 0.01),
            "largest_departure": near(single.largest_departure, "%", 0.01),
            "interpolation_error": near(oracle.interpolation_error(standards), "%", 0.01),
            "leave_one_out.deviation": near(oracle.leave_one_out(standards), tolerance=0.005),
        },
        "shown": [
            shown("report.pdf", ["ftir_report.factors.K"], to_place(single.factor, -4)),
            shown("report.pdf", ["ftir_report.factors.S_K"], to_place(single.spread, -1)),
            shown("report.pdf", ["ftir_report.standards.factor", "0.5"], to_place(factors[2], -4)),
            shown("summary", ["certify_summary.column.factor"], to_place(factors[0], -4)),
            shown("report.pdf", ["ftir_report.factors.range"], "0.1", "2"),
            shown("report.pdf", ["ftir_report.standards.error", "2"], "1.6"),
            shown("report.pdf", ["ftir_report.factors.u_K"], significant(single.u, 2)),
            shown(
                "report.pdf",
                ["ftir_report.left_out.deviation"],
                to_place(oracle.leave_one_out(standards)[0], -2),
            ),
        ],
    }


def _certified(found: Any, nominal: Any = None) -> Entries:
    percent = {
        "U": found.expanded,
        "U_method": found.expanded_by_method,
        "U_budget": found.expanded_by_budget,
        "u_mean": found.u_mean,
        "u_K": found.u_factor,
        "u_combined": found.u_combined,
    }
    expected = {
        "x_CO": near(found.value, "mol/mol", 5e-5),
        "u(x_CO)": near(found.value * found.expanded / 200, "mol/mol", 0.01),
        "measured": near(found.measured, "mol/mol", 5e-5),
        "K": near(found.factor, relative=5e-5),
        **{name: near(value, "%", 0.01) for name, value in percent.items()},
    }
    for name, part in found.budget.contributions.items():
        if abs(part) > 0.02 * found.budget.u:
            expected[f"budget[name={name}].contribution"] = near(abs(part), relative=0.01)
    figures = stated(100 * found.value, found.value * found.expanded)
    places = [
        shown("summary", ["certify_summary.mixture.title"], *figures, unit="%"),
        shown("report.pdf", ["ftir_report.mixture.value"], *figures, unit="%"),
        shown("report.pdf", ["ftir_report.mixture.U"], significant(found.expanded, 2)),
        shown("report.pdf", ["ftir_report.uncertainty.u_K"], significant(found.u_factor, 2)),
        shown("report.pdf", ["ftir_report.chain.comparison"], to_place(found.factor, -4)),
    ]
    if nominal is None:
        return {"verdict": "none", "status": 0, "expected": expected, "shown": places}
    deviation, within = oracle.deviation(found.value, nominal / 100)
    verdict = "pass" if within else "fail"
    return {
        "edits": {"certify.toml": [["", f'nominal = "{nominal} %"\n']]},
        "verdict": verdict,
        "status": int(not within),
        "expected": {"deviation": near(deviation, "%", tolerance=0.005)},
        "shown": [*places, shown("report.pdf", [], says=f"ftir_report.mixture.{verdict}")],
    }


def _drawn_interval(found: Any) -> list[float]:
    generator, count = np.random.RandomState(1), 10**6
    # Three spectra of the sample, two of each standard, and three inner standards.
    freedoms = {"repeatability": 2, "standard": 1, "interpolation": 3}
    drawn = np.full(count, float(found.value))
    for name, part in found.budget.contributions.items():
        if freedom := freedoms.get(name.partition("_")[0]):
            errors = generator.standard_t(freedom, count)
        elif name in ("primary_mixtures", "line_intensity"):
            errors = generator.uniform(-(3**0.5), 3**0.5, count)
        else:
            errors = generator.standard_normal(count)
        drawn += float(part) * errors
    return [round(float(each), 7) for each in np.quantile(drawn, [0.025, 0.975])]


def _mixture(standards: list[oracle.Standard], files: Entries) -> Entries:
    own, sample = _spectra("sample-", SAMPLE), _measured(SAMPLE)
    job = COMMON.replace("gas =", 'k_factors = "k-factors.json"\ngas =')
    job += f'[mixture]\ncylinder = "No. 7"\nbalance = "air"\n{_listed(own)}'
    found = oracle.certify(standards, sample, conditions=CONDITIONS)
    single = oracle.certify(standards, sample, "single", "sqrt-m", conditions=CONDITIONS)
    # With one K for all, (8) takes the largest bound of any standard, and outgrows the budget.
    loose = [*standards[:-1], replace(standards[-1], relative_error=5)]
    by_method = oracle.certify(loose, sample, "single", conditions=CONDITIONS)
    assert found.expanded_by_budget > 1.02 * found.expanded_by_method
    assert by_method.expanded_by_method > 1.02 * by_method.expanded_by_budget
    one_factor = ["gas =", 'factor = "single"\ngas =']
    rooted = ["gas =", 'divisor = "sqrt-m"\ngas =']
    departures = {"just-above": 0.47, "too-high": 0.53, "just-below": -0.47, "too-low": -0.53}
    nominals = {
        k: round(float(100 * found.value / (1 + d / 100)), 5) for k, d in departures.items()
    }
    assert [_certified(found, x)["verdict"] for x in nominals.values()] == ["pass", "fail"] * 2
    interval = _drawn_interval(found)
    return {
        "id": "konopelko2018.certify/mixture",
        "kind": "oracle",
        "title": "A cylinder between two primary mixtures, from spectra to the stated value",
        "basis": _BASIS,
        "command": "certify",
        "before": [{"command": "kfactor", "options": {"job": "kfactor.toml"}, "shared": True}],
        "options": {"job": "certify.toml"},
        "files": files | own | {"certify.toml": job},
        **_certified(found),
        "never_warns": True,
        "variant": [
            *({"name": name, **_certified(found, x)} for name, x in nominals.items()),
            {
                "name": "single-factor",
                "edits": {"kfactor.toml": [one_factor, rooted]},
                **_certified(single),
            },
            {
                "name": "method-gives-the-larger",
                "edits": {"kfactor.toml": [one_factor, ['"1.6 %"', '"5 %"']]},
                **_certified(by_method),
            },
            {
                "name": "monte-carlo",
                "basis": "A million draws of the oracle's contributions. Student's tails at one "
                "degree of freedom make 20 000 draws scatter by 3 % of the half width; "
                "15 % is allowed.",
                "options": {"monte_carlo": True, "draws": 20000},
                "expected": {
                    "monte_carlo[1].interval": near(
                        interval, tolerance=round(0.075 * (interval[1] - interval[0]), 7)
                    )
                },
            },
            *_refused(),
            *_doubts(),
        ],
    }


def _doubts() -> Iterator[Entries]:
    def edited(name: str, *edits: Sequence[str], **more: Any) -> Entries:
        return {"name": name, "edits": {"certify.toml": edits}, **more}

    rule = {"kind": "specified", "basis": "docs/certify.md: when the factors may be used."}
    third = ', "sample-3.csv"'
    yield edited("two-spectra", [third, ""], **rule, warns=["certification.few_spectra"])
    yield edited(
        "a-little-warm",
        ["300.0(3) K", "301.9(3) K"],
        **rule,
        warns=["certification.other_conditions"],
    )
    yield edited(
        "a-little-low",
        ["101.325(100)", "99.4(1)"],
        **rule,
        warns=["certification.other_conditions"],
    )
    yield edited(
        "a-standard-again",
        ['"sample-3.csv"', '"standard-2-1.csv"'],
        **rule,
        warns=["certification.not_independent"],
    )
    # Table 3 has K = 1.050 for CO, and the whole correction is the bound of its error.
    yield edited(
        "published-factor",
        ["k-factors.json", "konopelko2018.table-3"],
        warns=["certification.published_factor"],
        expected={
            "x_CO": near(sum(SAMPLE) / 3 / 1.05, "mol/mol", 5e-5),
            "u_K": near(5 / 3**0.5, "%", 1e-6),
        },
    )


def _refused() -> Iterator[Entries]:
    def refused(
        name: str,
        old: str,
        new: str,
        file: str = "certify.toml",
        key: str = "certification.changed",
    ) -> Entries:
        return {"name": name, **rule, "edits": {file: [[old, new]]}, "refused": key, "status": 2}

    rule = {"kind": "specified", "basis": "docs/certify.md: when the factors may be used."}
    yield refused("other-window", "2160:2176", "2160:2175")
    yield refused("other-line-shape", 'max_opd = "1 cm"', 'max_opd = "1.1 cm"')
    yield refused("other-path", "1.000(5) cm", "1.100(5) cm")
    yield refused("too-warm", "300.0(3) K", "302.5(3) K", key="certification.too_far.temperature")
    yield refused("other-pressure", "101.325(100)", "98.0(1)", key="certification.too_far.pressure")
    yield refused(
        "edited-factors", '"Made up"', '"Edited"', "k-factors.json", "files.saved.checksum"
    )
    yield {
        "name": "outside-the-standards",
        **rule,
        "files": _spectra("sample-", [9e-4, 9.01e-4, 9.02e-4]),
        "refused": "certification.outside_range",
    }
    yield {
        "name": "above-the-standards",
        **rule,
        "files": _spectra("sample-", [0.024, 0.02401, 0.02402]),
        "refused": "certification.outside_range",
    }


def _line_shape() -> Entries:
    shape = {"stretch": 1.08, "asymmetry": 0.04}
    cell = _spectra("cell-", [0.005], **shape)
    files = LINES | cell | {"job.toml": f"{COMMON}[cell]\n{_listed(cell)}"}
    fit = {"command": "instrument fit", "options": {"job": "job.toml"}}

    def check(name: str, control: float, date: str = "2026-02-01", **more: Any) -> Entries:
        drift, outcome = oracle.stability(control, 0.005)
        return {
            "name": name,
            "command": "instrument check",
            "before": [fit | {"shared": True}],
            "options": {
                "job": "job.toml",
                "spectra": ["later-1.csv"],
                "line_shape": "line-shape.json",
                "date": date,
            },
            "files": _spectra("later-", [control], **shape),
            "verdict": "pass" if outcome == "stable" else "fail",
            "status": int(outcome != "stable"),
            "expected": {
                "deviation": near(drift, "%", tolerance=0.005),
                "check[1].outcome": outcome,
            },
            "shown": [shown("report.pdf", [], says=f"ftir_report.outcome.{outcome}")],
        }

    first, second = check("", 0.005005), check("history", 0.00499, "2026-03-01")
    second["files"] |= _spectra("earlier-", [0.005005], **shape)
    second["options"]["history"] = "history.json"
    earlier = first["options"] | {"spectra": ["earlier-1.csv"], "history": "history.json"}
    second["before"].append({"command": "instrument check", "options": earlier})
    second["expected"]["history.drift"] = near([0.1, -0.2], tolerance=0.005)
    cell_conditions = {"temperature": "300 K", "pressure": "101.325 kPa", "path": "1 cm"}
    reused = {
        "name": "then-retrieved",
        "command": "retrieve",
        "before": [fit | {"shared": True}],
        "options": {
            "spectrum": "cell-1.csv",
            "gases": ["CO"],
            "lines": ["lines.par"],
            "window": "2160:2176",
            "intensity_law": "konopelko2018",
            **cell_conditions,
            "line_shape": "line-shape.json",
        },
        "expected": {"x_CO": near(0.005, "mol/mol", 3e-4)},
    }
    controls = {
        "stable": 0.005014,
        "refit": 0.005016,
        "refit-below": 0.004976,
        "diagnose": 0.004974,
    }
    return {
        "id": "konopelko2018.instrument/fit",
        "kind": "simulated",
        "title": "A distorted line shape is fitted, and then checked for drift",
        "basis": "The stretch, asymmetry and amounts behind the spectra. The shape is allowed the "
        "0.0003 to which the two searches must agree, and a drift 0.005 %.",
        **fit,
        "files": files,
        "status": 0,
        "expected": {
            **{name: near(value, tolerance=3e-4) for name, value in shape.items()},
            "initial": near(0.005, "mol/mol", 3e-4),
        },
        "variant": [*(check(name, x) for name, x in controls.items()), second, reused],
    }


def _scale() -> Entries:
    # The centroids of NIST SRM 1921b that gasref stores.
    bands = [
        906.82,
        1028.42,
        1069.27,
        1154.62,
        1583.04,
        1601.38,
        2850.2,
        3001.4,
        3026.44,
        3060.14,
        3082.22,
    ]
    film = made("film.csv", centres=[round(each + 0.6, 2) for each in bands])
    u = 0.25 / 3**0.5

    def limited(name: str, limit: str, verdict: str) -> Entries:
        status = int(verdict != "pass")
        return {"name": name, "options": {"limit": limit}, "verdict": verdict, "status": status}

    return {
        "id": "konopelko2018.wavenumber-scale/shifted",
        "kind": "simulated",
        "title": "Bands that all lie 0.6 cm⁻¹ too high",
        "basis": "The true shift, within 0.01 cm⁻¹ for the spline. Half a step of 0.5 cm⁻¹ is a "
        "rectangular bound, so U = 0.29 cm⁻¹, and limits from 0.31 to 0.89 decide nothing.",
        "command": "wavenumber-scale",
        "options": {"spectrum": "film.csv"},
        "files": {"film.csv": film},
        "status": 0,
        "expected": {
            "bands.deviation": near([0.6] * len(bands), tolerance=0.01),
            "bands.u": near([u] * len(bands), relative=0.01),
        },
        "shown": [shown("report.pdf", ["ftir_report.scale.largest"], *stated(0.6, u, 2))],
        "variant": [
            limited("within", "0.92", "pass"),
            limited("undecided-above", "0.86", "none"),
            limited("undecided-below", "0.34", "none"),
            limited("beyond", "0.28", "fail"),
            {
                "name": "own-certificate",
                "options": {"certificate": "certificate.csv", "method": "minimum"},
                "files": {"certificate.csv": "wavenumber,U\n907.92,0.4\n3082.52,0.2\n"},
                "expected": {
                    "bands.deviation": near([-0.5, 0.3], tolerance=0.01),
                    "bands.u": near([(u**2 + x**2) ** 0.5 for x in (0.2, 0.1)], relative=0.01),
                },
                "shown": [shown("report.pdf", ["ftir_report.scale.largest"], "-0.50")],
            },
            {
                "name": "bands-missing",
                "options": {"certificate": "certificate.csv", "method": "minimum"},
                "files": {"certificate.csv": "wavenumber\n500\n907.92\n2000\n3001.9\n3082.52\n"},
                "expected": {"bands.deviation": near([-0.5, 0.1, 0.3], tolerance=0.01)},
                "warns": [
                    "certification.scale.missing",
                    "certification.scale.outside",
                    "certify_job.scale.no_uncertainty",
                ],
            },
        ],
    }


def cases() -> list[Entries]:
    standards, files = _calibration()
    return [_factors(standards, files), _mixture(standards, files), _line_shape(), _scale()]
