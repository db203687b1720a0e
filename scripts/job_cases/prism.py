"""`gasref calibrate` and `gasref prism convert`."""

from collections.abc import Sequence
from typing import Any

from gasref_oracle.made_up.noise import normal
from gasref_oracle.precision import mp, real
from gasref_oracle.procedures import gum
from gasref_oracle.procedures import prism as oracle
from gasref_oracle.procedures.arithmetic import least_squares, number, root
from gasref_oracle.procedures.rounding import significant, to_place

from .writing import Entries, made, near, shown

Points = list[tuple[float, float]]
LINES = [
    668.0,
    720.5,
    775.0,
    828.0,
    892.2,
    948.6,
    1012.3,
    1103.8,
    1177.6,
    1300.0,
    1473.6,
    1636.6,
    1829.5,
]
ABOVE = [2100.0, 2349.3, 2700.0, 3100.0, 3450.0, 3740.0]
RESONANCE = 15625
TABLE = (1100, 1900, 200)
SCATTER = 0.05


def true_reading(nu: Any) -> Any:
    """A drum that follows (13) with the resonance of NaCl."""
    return 2200 - 5.5e8 / (number(nu) ** 2 - RESONANCE) + 4e-6 * number(nu) ** 2


def true_wavenumber(reading: Any) -> Any:
    return root(lambda nu: true_reading(nu) - reading, real(600), real(5000))


def _points(lines: Sequence[float], scatter: float = SCATTER) -> Points:
    errors = normal(len(lines), 3)
    return [
        (nu, round(float(true_reading(nu)) + scatter * e, 3))
        for nu, e in zip(lines, errors, strict=True)
    ]


def _file(points: Points) -> Entries:
    return {"points.csv": "wavenumber,reading\n" + "".join(f"{nu},{t}\n" for nu, t in points)}


def _table(
    curve: Any, readings: tuple[int, int, int] = TABLE, weighted: Points | None = None
) -> Entries:
    """`weighted` are the points of a fit whose weights depend on the slope of the curve."""
    rows = oracle.table(curve, *readings)
    allowed = (
        round(float(max(abs(curve(t) - nu) for nu, t in weighted)) / 4, 3) if weighted else 1e-4
    )
    return {
        "calibration.wavenumber": near([row.wavenumber for row in rows], tolerance=allowed),
        "calibration[2].difference": near(rows[1].difference, tolerance=2 * allowed),
    }


def _variant(
    name: str,
    curve: Any,
    points: Points | None = None,
    readings: tuple[int, int, int] = TABLE,
    **options: Any,
) -> Entries:
    options["table"] = ":".join(map(str, readings))
    files = _file(points) if points else {}
    exact = options.get("method") == "III" or "constants" in options
    # The lines beyond the table have large residuals in cm⁻¹, which must not widen its tolerance.
    weighted = None if exact else [each for each in points or _points(LINES) if each[0] < 1700]
    expected = _table(curve, readings, weighted)
    return {"name": name, "options": options, "files": files, "expected": expected}


def _methods() -> Entries:
    points, wide = _points(LINES), _points(LINES + ABOVE)
    sodium = _points([*LINES, 3740.0, 16969.0])
    lower = oracle.method_v(points, RESONANCE, 5)
    reversed_drum = [(nu, round(3000 - t, 3)) for nu, t in points]
    lif: Points = [(nu, round(3000 - 6e9 / (nu**2 + 150000), 2)) for nu in range(2100, 3900, 220)]
    in_ranges = oracle.method_iii_in_ranges(lif, [-49204, -287009], [3200])
    truth = [true_wavenumber(t) for t in range(1100, 1901, 200)]
    fixed: Entries = {"resonance_squared": str(RESONANCE)}
    return {
        "id": "aleksandrov1955.calibrate/method-II",
        "kind": "oracle",
        "title": "The calibration table by each method, from readings with scatter",
        "basis": "The oracle's fit of the same points. Methods II, IV and V weigh the points by "
        "the slope, which gasref takes from chords and the oracle from the curve. That is allowed "
        "a quarter of the largest residual, and the other fits 0.0001 cm⁻¹.",
        "command": "calibrate",
        "options": {"points": "points.csv", "method": "II", "degree": 8, "table": "1100:1900:200"},
        "files": _file(points),
        "status": 0,
        "expected": _table(oracle.method_ii(points, 8), weighted=points[:-1]),
        "variant": [
            _variant("reversed-drum", oracle.method_ii(reversed_drum, 8), reversed_drum),
            *(
                each | {"without": ["degree"]}
                for each in [
                    _variant(
                        "then-III", oracle.method_iii(points, RESONANCE), method="III", **fixed
                    ),
                    _variant(
                        "then-III-solved",
                        oracle.method_iii_solved(points),
                        method="III",
                        constants="solve",
                    ),
                    _variant(
                        "then-III-in-ranges",
                        in_ranges,
                        lif,
                        (1800, 2500, 100),
                        method="III",
                        prism="LiF",
                    ),
                    _variant(
                        "then-IV",
                        oracle.method_iv(wide, RESONANCE),
                        wide,
                        method="IV",
                        prism="NaCl",
                    ),
                    _variant(
                        "then-IV-graph",
                        oracle.method_iv_graph(sodium, RESONANCE, 2000),
                        sodium,
                        method="IV",
                        prism="NaCl",
                        constants="graph",
                    ),
                ]
            ),
            _variant("then-V", lower, method="V", prism="NaCl", degree=5),
            *(
                {
                    "name": name,
                    "kind": "simulated",
                    "basis": f"The true curve, within the {claim} % that the paper claims.",
                    "options": options,
                    "without": ["degree"] + ["method"] * (name == "then-the-best"),
                    "files": _file(own),
                    "expected": {"calibration.wavenumber": near(values, relative=claim / 100)},
                }
                for name, claim, options, own, values in [
                    ("then-I", 0.5, {"method": "I"}, points, truth),
                    (
                        "then-the-best",
                        0.1,
                        {"compare": True, "prism": "NaCl"},
                        points[::2] + points[-2:-1],
                        truth,
                    ),
                    (
                        "then-V-beyond-B",
                        0.1,
                        {"method": "V", "prism": "NaCl", "table": "2000:2200:50"},
                        wide,
                        [true_wavenumber(t) for t in range(2000, 2201, 50)],
                    ),
                ]
            ),
        ],
    }


def _uncertainty() -> Entries:
    """Readings that follow a series of two terms, so that its uncertainty is known."""
    lines, errors = LINES, normal(len(LINES), 5)
    points = [
        (nu, round(2200 - 5.5e8 / nu**2 + SCATTER * e, 3))
        for nu, e in zip(lines, errors, strict=True)
    ]
    curve, readings = oracle.method_iii(points, 0), range(1100, 1901, 200)
    options: Entries = {
        "points": "points.csv",
        "method": "III",
        "resonance_squared": "0",
        "table": "1100:1900:200",
    }
    powers = _with_two_more_terms(points, [-2, 0])
    series = [oracle.series_estimate(points, powers, t) for t in readings]
    common = [curve(t) * real("1e-4") / mp.sqrt(3) for t in readings]
    bias = [abs(curve(t) - each.value) for t, each in zip(readings, series, strict=True)]
    # An uncertainty in divisions becomes one in cm⁻¹ by the slope of the method's own curve.
    for at, t in enumerate(readings):
        above, below = (oracle.series_estimate(points, powers, t + d).value for d in (0.5, -0.5))
        ratio = (curve(t + 0.5) - curve(t - 0.5)) / (above - below)
        series[at] = series[at]._replace(u=series[at].u * ratio)
    total = [mp.norm([s.u, b, c]) for s, b, c in zip(series, bias, common, strict=True)]
    residuals = [curve(t) - nu for nu, t in points]
    factor = gum.student_factor(series[0].dof)
    controls = [(points[2][1] + 1.5, points[2][1]), (points[10][1] + 0.5, points[10][1])]
    later = {
        "command": "prism convert",
        "before": [{"command": "calibrate", "options": options, "shared": True}],
    }

    def steepness(t: Any) -> Any:
        return curve(t + 0.5) - curve(t - 0.5)

    refitted = [f"{lines[i]}={now:.3f}" for i, (now, _) in zip((2, 10), controls, strict=True)]

    def converted(
        name: str, expected: Entries, files: Entries | None = None, **given: Any
    ) -> Entries:
        given["calibration"] = "calibration.json"
        return {"name": name, **later, "options": given, "files": files or {}, "expected": expected}

    return {
        "id": "aleksandrov1955.calibrate/uncertainty",
        "kind": "oracle",
        "title": "The uncertainty of the table, and the use of the saved calibration",
        "basis": "The oracle's least-squares series in even powers of the wavenumber, with as many "
        "terms as the case requires of the reference fit, and Student's two-sided factor.",
        "command": "calibrate",
        "options": options,
        "files": _file(points),
        "expected": {
            **_table(curve),
            "fit[1].series_terms": len(powers),
            "calibration.u_points": near([each.u for each in series], relative=1e-4),
            "calibration.u_lines": near(common, relative=1e-4),
            "calibration.u": near(total, relative=1e-4),
            "coverage_factor": near(factor, relative=1e-6),
            "residual_rms": near(mp.norm(residuals) / mp.sqrt(len(points)), "1/cm", 1e-4),
            "line_error": near(sum(lines) / len(lines) * 1e-4, "1/cm", 1e-4),
        },
        "shown": [
            shown("summary", ["1500", "prism_summary.table.wavenumber"], to_place(curve(1500), -3)),
            shown("summary", ["1500", "u"], significant(total[2], 2)),
            shown("summary", ["prism_summary.table.heading"], to_place(factor, -2)),
            shown("report.pdf", ["1500"], to_place(curve(1500), -3)),
        ],
        "variant": [
            converted(
                "to-wavenumbers",
                {"wavenumber": near([curve(1234), curve(1750)], "1/cm", 1e-6)},
                readings=["1234", "1750"],
            ),
            converted(
                "to-readings",
                {"reading": near([1234], relative=1e-6)},
                wavenumbers=[mp.nstr(curve(1234), 12)],
            ),
            converted(
                "from-a-file",
                {"wavenumber": near([curve(1300), curve(1400)], "1/cm", 1e-6)},
                {"drum.csv": "reading\n1300\n1400\n"},
                file="drum.csv",
            ),
            converted(
                "after-refitting",
                {
                    "wavenumber": near(
                        [curve(oracle.corrected_reading(t, controls)) for t in (1100, 1600, 2100)],
                        "1/cm",
                        1e-6,
                    )
                },
                readings=["1100", "1600", "2100"],
                controls=refitted,
            ),
            converted(
                "back-after-refitting",
                {"reading": near([1100, 1600], relative=1e-6)},
                wavenumbers=[
                    mp.nstr(curve(oracle.corrected_reading(t, controls)), 12) for t in (1100, 1600)
                ],
                controls=refitted,
            ),
            converted(
                "control-between-points",
                {"wavenumber": near([curve(1298)], "1/cm", 1e-6)},
                readings=["1300"],
                controls=[f"{mp.nstr(curve(1500), 12)}=1502"],
            ),
            converted(
                "uncertain-reading",
                {"u(wavenumber)": near([mp.hypot(total[2], 0.1 * steepness(1500))], "1/cm", 1e-4)},
                readings=["1500.0(1)"],
            ),
            converted(
                "uncertain-wavenumber",
                {"u(reading)": near([mp.hypot(total[2], 0.1) / steepness(1500)], relative=1e-4)},
                wavenumbers=[f"{mp.nstr(curve(1500), 12)} ± 0.1"],
            ),
            converted(
                "lines-from-a-file",
                {"reading": near([1300, 1400], relative=1e-6)},
                {
                    "lines.csv": "wavenumber\n"
                    + "".join(f"{float(curve(t)):.8f}\n" for t in (1300, 1400))
                },
                file="lines.csv",
            ),
        ],
    }


def _with_two_more_terms(points: Points, powers: list[int]) -> list[int]:
    """Add the next lower or higher even power, whichever fits better, twice over."""

    def squares(tried: list[int]) -> Any:
        design = [[(number(nu) / 1000) ** power for power in tried] for nu, _ in points]
        b = least_squares(design, [number(t) for _, t in points])
        return sum((mp.fdot(b, row) - t) ** 2 for row, (_, t) in zip(design, points, strict=True))

    for _ in range(2):
        powers = min([powers[0] - 2, *powers], [*powers, powers[-1] + 2], key=squares)
    return powers


def _replicates() -> Entries:
    """Three readings of each line, from a Russian workbook; one line is misidentified."""
    rows = "".join(f"{nu},{t - 0.1:.2f},{t:.2f},{t + 0.1:.2f}\n" for nu, t in _points(LINES, 0.02))
    table = f"волновое число,отсчёт 1,отсчёт 2,отсчёт 3\n{rows}"
    truth = {
        "calibration.wavenumber": near(
            [true_wavenumber(t) for t in (1100, 1500, 1900)], relative=3e-4
        )
    }
    wrong = {"points.csv": [["948.6", "955.0"]]}
    return {
        "id": "aleksandrov1955.calibrate/replicates",
        "kind": "simulated",
        "title": "Repeated readings in a workbook, and a line that is misidentified",
        "basis": "The true curve, within 0.03 %, which is over three times what the scatter "
        "gives. Readings 0.1 either side of their mean have a standard deviation of 0.1.",
        "command": "calibrate",
        "options": {
            "points": "points.xlsx",
            "method": "IV",
            "prism": "NaCl",
            "table": "1100:1900:400",
        },
        "files": {"points.csv": table, "points.xlsx": made("tables.xlsx", "points.csv")},
        "language": "ru",
        "expected": truth | {"u_reading": near(0.1, relative=1e-6)},
        "variant": [
            {
                "name": "misidentified",
                "kind": "specified",
                "options": {"points": "points.csv"},
                "edits": wrong,
                "refused": "prism_calibration.outliers",
            },
            {
                "name": "excluded",
                "options": {"points": "points.csv", "exclude": [7]},
                "edits": wrong,
                "warns": ["prism_calibration.excluded"],
                "expected": truth,
            },
            {
                "name": "one-reading-blank",
                "options": {"points": "points.csv"},
                "edits": {"points.csv": [[f",{_points(LINES, 0.02)[3][1]:.2f},", ",,"]]},
                "expected": truth,
            },
            {"name": "own-step", "without": ["table"], "expected": {"fit[1].points": len(LINES)}},
        ],
    }


def cases() -> list[Entries]:
    return [_methods(), _uncertainty(), _replicates()]
