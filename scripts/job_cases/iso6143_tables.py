"""`gasref iso6143`: each layout of its tables, and each figure of its report."""

from gasref_oracle.precision import mp
from gasref_oracle.procedures import iso6143 as oracle
from gasref_oracle.procedures.arithmetic import number
from gasref_oracle.procedures.rounding import significant, stated, to_place

from .writing import Entries, near, shown

# x in ppm, u(x), y and u(y). Each u(x) is 0.2 % of its x.
POINTS = [
    (10.0, 0.02, 401.6, 1.5),
    (25.0, 0.05, 998.1, 1.5),
    (40.0, 0.08, 1603.0, 2.0),
    (55.0, 0.11, 2196.9, 2.0),
    (70.0, 0.14, 2803.4, 2.5),
]
SAMPLES = [(1977.3, 2.2), (1215.0, 2.1)]


def _table(header: str, x: float = 1, u_x: float | None = None) -> Entries:
    rows = "".join(f"{a * x:.6g},{u_x or b * x:.6g},{y},{u_y}\n" for a, b, y, u_y in POINTS)
    return {"standards.csv": f"{header}\n{rows}"}


def _matrix(diagonal: float = 1, below: float = 0.0005) -> Entries:
    rows = [[0.0] * len(POINTS) for _ in POINTS]
    for at, (_, u_x, _, _) in enumerate(POINTS):
        rows[at][at] = diagonal * u_x**2
    rows[1][2], rows[2][1] = 0.0005, below
    return {"covariances.csv": "".join(";".join(f"{x:.8f}" for x in row) + "\n" for row in rows)}


def cases() -> list[Entries]:
    fit = oracle.fit("linear", [tuple(map(number, each)) for each in POINTS])
    covariance = oracle.parameter_covariance(fit, "propagation")
    x, u, between = oracle.samples(fit, covariance, [tuple(map(number, each)) for each in SAMPLES])
    expected = {
        "S": near(fit.sum_of_squares, relative=1e-8),
        "samples.x": near([each / 10**6 for each in x], relative=1e-8),
        "samples.u": near([each / 10**6 for each in u], relative=1e-8),
    }
    gamma = max(map(abs, fit.deviations_x + fit.deviations_y))
    samples, standards, function = (
        f"iso6143_report.{each}.caption" for each in ("samples", "standards", "function")
    )
    figures = [
        ([], to_place(gamma, -3), "2", to_place(fit.sum_of_squares, -3), "3"),
        ([samples, "x ± U"], *stated(x[0], 2 * u[0])),
        ([samples, "u(x)"], significant(u[1], 3)),
        ([function, "b₁", "iso6143_report.function.value"], significant(fit.b[1], 8)),
        ([function, "b₀", "u(b)"], significant(mp.sqrt(covariance[0][0]), 5)),
        ([function, "b₀", "cov(b, b₁)"], significant(covariance[0][1], 4)),
        (["iso6143_report.functions.caption", "Γ"], to_place(gamma, -3)),
        ([standards, "2196.9", "x"], "55"),
        ([standards, "2196.9", "u(x)"], "0.11"),
        ([standards, "2196.9", "u(y)"], "2.00"),
        (["iso6143_report.covariance.value"], significant(between[0][1], 4)),
        (["iso6143_report.covariance.correlation"], to_place(between[0][1] / u[0] / u[1], -3)),
    ]
    places = [shown("report.pdf", *each) for each in figures]  # type: ignore[arg-type]
    paired = {
        "options": {"covariances": "covariances.csv"},
        "shown": [shown("report.pdf", ["cov(x2, x3)"], "5.000e-4")],
    }

    def refused(name: str, key: str, files: Entries | None = None, **options: object) -> Entries:
        own = {"files": files or {}, "options": options}
        return {"name": name, "kind": "specified", **own, "refused": f"iso6143.{key}"}

    matrix = {"covariances": "covariances.csv"}
    return [
        {
            "id": "iso6143.tables/plain",
            "kind": "oracle",
            "title": "The same standards in each layout, and the figures of the report",
            "basis": "The oracle's straight line, with room for an iterated fit in doubles.",
            "command": "iso6143",
            "options": {
                "source": "standards.csv",
                "samples": "samples.csv",
                "unit": "ppm",
                "function": "linear",
            },
            "files": _table("x,u_x,y,u_y")
            | {"samples.csv": "y,u_y\n" + "".join(f"{y},{u_y}\n" for y, u_y in SAMPLES)},
            "expected": expected,
            "never_warns": ["iso6143.capital_u", "iso6143.unused_column"],
            "shown": places,
            "variant": [
                {
                    "name": "in-percent",
                    "files": _table("x (%),u_x,y,u_y", 1e-4),
                    "expected": expected,
                },
                {
                    "name": "relative",
                    "files": _table("x,u_x (% rel),y,u_y", u_x=0.2),
                    "expected": expected,
                },
                {
                    "name": "capital-u",
                    "files": _table("x,U_x,y,u_y"),
                    "warns": ["iso6143.capital_u"],
                },
                {"name": "matrix", "files": _matrix(), **paired},
                {"name": "pairs", "files": {"covariances.csv": "3;2;0.0005\n1;4;0\n"}, **paired},
                refused("not-symmetric", "not_symmetric", _matrix(below=0.0004), **matrix),
                refused("other-diagonal", "diagonal", _matrix(1.055), **matrix),
                refused("own-pair", "pair", {"covariances.csv": "2;2;0.0005\n1;4;0\n"}, **matrix),
                refused("percent-of-what", "percent", _table("x,u_x (%),y,u_y")),
                refused("above-one", "not_a_fraction", _table("x,u_x,y,u_y", 2), unit="%"),
                refused("no-such-standard", "no_standard", exclude=[6]),
                refused("none-left", "none_left", exclude=[1, 2, 3, 4, 5]),
            ],
        }
    ]
