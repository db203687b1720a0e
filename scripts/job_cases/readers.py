"""Each reader of spectra, line lists and chromatograms, on a file with a known content."""

import math
from collections.abc import Callable
from typing import Any

from gasref_oracle.made_up import chromatograms, lines, spectra

from .retrieval import AMOUNTS, OPTIONS, spectrum
from .writing import Entries, made, near, shown

_CONTENT = "The numbers that were written, within the last digit that the format stores."


def _spectra() -> Entries:
    settings: Entries = {"amounts": {"CO": 2e-3}, "window": [2161, 2167], "step": 0.25}
    x, y = spectra.spectrum(lines.par(), y="absorbance", **settings)
    expected = {"wavenumbers": near(x, tolerance=1e-4), "values": near(y, tolerance=2e-7)}
    passed = {"values": near([10**-each for each in y], tolerance=1e-6), "y": "transmittance"}

    def written(name: str, function: str, **arguments: Any) -> Entries:
        files = {"file": made(function, "a.csv", **arguments)}
        return {
            "name": name,
            "files": files,
            "expected": expected | {"y": "absorbance"},
            "never_warns": True,
        }

    def typed(
        name: str,
        header: str,
        row: Callable[[float, float], str],
        expected: Entries = expected,
        **options: Any,
    ) -> Entries:
        text = header + "".join(row(*pair) + "\n" for pair in zip(x, y, strict=True))
        return {"name": name, "files": {"file": text}, "options": options, "expected": expected}

    pairs = "".join(f"{a}, {b:.9f}\n" for a, b in zip(x, y, strict=True))
    points = "##TITLE=made up\n##JCAMP-DX=4.24\n##DATA TYPE=INFRARED SPECTRUM\n##XUNITS=1/CM\n"
    points += f"##YUNITS=ABSORBANCE\n##NPOINTS={len(x)}\n##XYPOINTS=(XY..XY)\n{pairs}##END=\n"
    compound = "##TITLE=two\n##JCAMP-DX=4.24\n##DATA TYPE=LINK\n##BLOCKS=2\n"
    compound += points.replace(", 0.", ", 1.") + points + "##END=\n"
    background = "wavenumber,single beam\n" + "".join(
        f"{2160 + i},{2 + i / 10}\n" for i in range(9)
    )
    ratio = typed(
        "over-background", "wavenumber,single beam\n",
        lambda a, b: f"{a},{(2 + (a - 2160) / 10) * 10**-b:.9f}", passed, background="empty.csv",
    )  # fmt: skip
    ratio["files"]["empty.csv"] = background
    return {
        "id": "spectra.read/file",
        "kind": "simulated",
        "title": "One spectrum in each format",
        "basis": _CONTENT,
        "command": "convert",
        "options": {"file": "file"},
        "files": {
            "lines.par": made("lines.par"),
            "a.csv": made("spectra.csv", "lines.par", y="absorbance", **settings),
            "file": made("tables.resaved", "a.csv"),
        },
        "expected": expected,
        "shown": [shown("summary", ["convert.spectrum.x"], says="2167")],
        "never_warns": True,
        "variant": [
            written("utf-16", "tables.resaved", separator="\t", encoding="utf-16"),
            written("workbook", "tables.xlsx"),
            written("jcamp", "spectrum_files.jcamp"),
            written("jcamp-differences", "spectrum_files.jcamp", form="DIFDUP", descending=True),
            written("spc", "spectrum_files.spc"),
            written("spc-floats", "spectrum_files.spc", floats=True, descending=True),
            written("spc-old", "spectrum_files.spc", layout="old"),
            written("opus", "spectrum_files.opus", scale=2.0),
            written("opus-with-beams", "spectrum_files.opus", beams=True),
            written("opus-own-background", "spectrum_files.opus", beams=True)
            | {"options": {"background": "file"}, "expected": passed},
            {"name": "jcamp-points", "files": {"file": points}, "expected": expected},
            {
                "name": "jcamp-second-block",
                "files": {"file": compound},
                "options": {"part": "2"},
                "expected": expected,
            },
            typed(
                "micrometres",
                "Sample 7\n# a comment\nwavelength;absorbance\num;\n",
                lambda a, b: f"{1e4 / a:.10f};{b:.9f};",
            ),
            typed(
                "no-header",
                "",
                lambda a, b: f"{1e7 / a:.7f}   {b:.9E}",
                x_unit="nm",
                y="absorbance",
            ),
            typed(
                "grouped-digits",
                "sep=|\nволновое число|проба 1|проба 2\n",
                lambda a, b: f"{a:,.2f}|1,5|{b:.9f}".replace(",1", " 1").replace(".", ","),
                part="проба 2",
                y="absorbance",
            ),
            typed(
                "quoted", '"Wavenumber (cm-1)","Absorbance"\n', lambda a, b: f'"{a:,.2f}","{b:.9f}"'
            ),
            ratio,
        ],
    }


def _line_lists() -> Entries:
    source = made("lines.par", error_codes="488880")
    found = {f"x_{gas}": near(x, "mol/mol", 2e-4) for gas, x in AMOUNTS.items()}
    hapi = {"own.data": source, "own.header": made("lines.hapi_header", "lines.par", name="own")}
    parts = {f"{gas}.par": made("lines.par", gases=[gas]) for gas in AMOUNTS}
    own = [each for each in lines.LINES if each.gas == "CO"]
    return {
        "id": "lines.read/geisa",
        "kind": "simulated",
        "title": "The same lines in each format give the same amounts in a hot cell",
        "basis": "The amounts behind the spectrum, within 0.02 % for the grids of the two models.",
        "command": "retrieve",
        "options": OPTIONS | {"spectrum": "sample.csv", "gases": list(AMOUNTS), "lines": ["geisa"]},
        "files": {
            "lines.par": source,
            "sample.csv": spectrum(),
            "geisa": made("lines.geisa", "lines.par"),
        },
        "expected": found,
        "variant": [
            {
                "name": "then-hapi",
                "options": {"lines": ["own.data"]},
                "files": hapi,
                "expected": found,
            },
            {
                "name": "then-several-files",
                "options": {"lines": list(parts)},
                "files": parts,
                "expected": found,
            },
            {
                "name": "then-contents",
                "basis": _CONTENT,
                "command": "lines info",
                "options": {"file": "lines.par"},
                "expected": {
                    "lines": len(lines.LINES),
                    "low": near(2162.1),
                    "high": near(2177.9),
                    "isotopologues[gas=CO].intensity_sum": near(
                        sum(each.intensity for each in own)
                    ),
                },
                "shown": [shown("summary", ["CO", "lines_summary.column.high"], "2174.5000")],
            },
        ],
    }


def _peaks() -> Entries:
    # The last two meet on a sample, where the drop line can stand.
    peaks: list[list[float]] = [[20, 300, 1], [45, 4796.5, 1.5], [70, 800, 2], [79.2, 800, 2]]
    settings: Entries = {
        "peaks": peaks,
        "duration": 110,
        "step": 0.2,
        "level": 10,
        "drift": 0.02,
        "noise": 0.01,
    }
    times, areas, _ = zip(*peaks, strict=True)
    expected = {
        "peaks.time": near(times, tolerance=0.02),
        "peaks.area": near(areas, relative=2e-3),
        "peaks.height": near(
            [a / (s * math.sqrt(2 * math.pi)) for _, a, s in peaks], relative=2e-3
        ),
    }
    first: Entries = settings | {"peaks": peaks[:1], "duration": 35}
    header = "time (min);signal (pA)\n"
    minutes = header + "".join(
        f"{t / 60:.7f};{y:.2f}\n"
        for t, y in zip(
            *chromatograms.chromatogram(**first),
            strict=True,
        )
    )

    def written(name: str, function: str, **arguments: Any) -> Entries:
        return {
            "name": name,
            "files": {"file": made(function, "a.csv", **arguments)},
            "expected": expected,
            "never_warns": True,
        }

    return {
        "id": "mp853.peaks/four",
        "kind": "simulated",
        "title": "Four Gaussian peaks on a drifting baseline, from each format",
        "basis": "The true times, areas and heights. A tail that sinks into the noise is allowed "
        "0.2 %, and a time a tenth of a step.",
        "command": "peaks",
        "options": {"chromatogram": "file"},
        "files": {
            "a.csv": made("chromatograms.csv", **settings),
            "file": made("tables.resaved", "a.csv"),
        },
        "expected": expected,
        "shown": [shown("summary", ["gc_summary.column.time"], "45.00")],
        "never_warns": True,
        "variant": [
            written("aia", "chromatograms.aia"),
            written("aia-in-minutes", "chromatograms.aia", minutes=True),
            written("chromeleon", "chromatograms.chromeleon", decimal=","),
            written("shimadzu", "chromatograms.shimadzu"),
            {
                "name": "text-in-minutes",
                "files": {"file": minutes},
                "expected": {"peaks.area": near([300], relative=2e-3)},
            },
            {
                "name": "range",
                "options": {"span": "35:55"},
                "expected": {"peaks.area": near([4796.5], relative=2e-3)},
            },
            {
                "name": "lowest-height",
                "options": {"min_height": "0.14 nA"},
                "expected": {"peaks.time": near(times[1:], tolerance=0.02)},
            },
            {
                "name": "converted",
                "command": "convert",
                "options": {"file": "a.csv"},
                "expected": {"times[-1]": near(110), "unit": "pA"},
            },
        ],
    }


def _noise() -> Entries:
    settings: Entries = {
        "duration": 700,
        "step": 0.25,
        "level": 10,
        "drift": 0.002,
        "ripple": [0.4, 5],
    }
    swing = {"noise": near(0.4, "pA", 0.05)}
    spikes = [[time, 20, 1] for time in (60, 150, 290, 370, 520, 630)]

    def sampled(name: str, outcome: str, key: str, **changes: Any) -> Entries:
        key = f"gc_chromatogram.noise.{key}"
        return {
            "name": name,
            "kind": "specified",
            "basis": "The limits that docs/chromatograms.md gives for a baseline.",
            "files": {"a.csv": made("chromatograms.csv", **settings | changes)},
            outcome: key if outcome == "refused" else [key],
        }

    return {
        "id": "mp853.noise/ripple",
        "kind": "simulated",
        "title": "The swing of a drifting baseline, without a single excursion",
        "basis": "The true swing. Removing the drift from a few periods is allowed 5 %.",
        "command": "noise",
        "options": {"chromatogram": "a.csv"},
        "files": {"a.csv": made("chromatograms.csv", **settings)},
        "expected": swing | {"count(excursions)": 0},
        "never_warns": True,
        "variant": [
            {
                "name": "excursion",
                "options": {"span": "1:11.5 min"},
                "files": {"a.csv": made("chromatograms.csv", peaks=[[300, 20, 1]], **settings)},
                "expected": swing
                | {
                    "excursions.time": near([300], tolerance=0.5),
                    "baseline[1].duration": near(630),
                },
                "shown": [shown("summary", [], "1", says="gc_summary.noise.excursions")],
            },
            sampled("sparse", "warns", "sparse", step=2.1, ripple=[0.4, 11]),
            sampled("not-sparse", "never_warns", "sparse", step=2.0, ripple=[0.4, 11]),
            sampled("five-excursions", "never_warns", "many_excursions", peaks=spikes[:5]),
            sampled("six-excursions", "warns", "many_excursions", peaks=spikes),
            sampled("too-sparse", "refused", "too_sparse", step=5.1),
        ],
    }


def cases() -> list[Entries]:
    return [_spectra(), _line_lists(), _peaks(), _noise()]
