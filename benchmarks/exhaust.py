"""Time a fit of four gases against RADIS, and follow the memory of a long series.

    python benchmarks/exhaust.py FOLDER [--spectra 2000]

FOLDER holds the spectra exhaust/diesel_*.spc and, in lines/, the lists that `LISTS` names. Times
are processor time on one thread, in units of one RADIS spectrum of the CO work.
"""

import argparse
import contextlib
import io
import math
import statistics
import subprocess
import sys
import tempfile
import warnings
from collections.abc import Callable, Sequence
from functools import partial
from itertools import cycle, islice
from pathlib import Path

from cross_section import WORKS, copy_lines, load_radis, seconds

from gasref.formats import read_line_lists, read_spectrum
from gasref.formats.spectra.delimited import spectrum_csv
from gasref.jobs import Series
from gasref.spectroscopy import Layer, Spectrum, simulate

LISTS = ("H2O_400-4000.par.gz", "CO2_1750-2500.par.gz", "CO_2020.par", "NO_1700-2000.par.gz")
CELL = {"temperature": "191.0(5) degC", "pressure": "101.3(2) kPa", "path": "5.11(1) m"}
SHAPE = {"max_opd": "2.07 cm", "apodization": "norton-beer-medium"}
OPTIONS = {"window": "1850:2230", "y": "absorbance", **CELL, **SHAPE}
# The ends of the simulated sweep. H2O and CO pass into ranges that need further cross-sections.
AMOUNTS = {"H2O": (0.015, 0.15), "CO2": (0.12, 0.012), "CO": (2e-4, 2e-3), "NO": (8e-4, 8e-5)}
SWEEP, NOISE = 12, 2e-4


def sweep(lists: Sequence[Path], like: Path, scratch: Path) -> list[Path]:
    """Simulate spectra in which H2O and CO rise tenfold, while CO2 and NO fall tenfold."""
    lines, x = read_line_lists(lists), read_spectrum(like, y="absorbance").wavenumbers
    grid = f"{x[x < 1849][-1]}:{x[x > 2231][0]}"
    paths = []
    for number in range(SWEEP):
        share = number / (SWEEP - 1)
        amounts = {gas: first * (last / first) ** share for gas, (first, last) in AMOUNTS.items()}
        gas = Layer(*CELL.values(), amounts)
        made = simulate(lines, gas, grid, step=x[1] - x[0], noise=NOISE, seed=number, **SHAPE)
        # Black points have no absorbance. The fit masks them anyway.
        absorbance = [-math.log10(max(each, NOISE)) for each in made.values]
        paths.append(scratch / f"sweep-{number}.csv")
        paths[-1].write_bytes(spectrum_csv(Spectrum(made.wavenumbers, absorbance, "absorbance")))
    return paths


def retrieve(spectra: Sequence[Path], lists: Sequence[Path], out: Path) -> subprocess.Popen[bytes]:
    words = [f"--{name.replace('_', '-')}={text}" for name, text in OPTIONS.items()]
    words += [*(f"--gas={gas}" for gas in AMOUNTS), *(f"--lines={each}" for each in lists)]
    command = [sys.executable, "-m", "gasref", "retrieve", *spectra, *words, "--out", out]
    return subprocess.Popen([*command, "--force"], stdout=subprocess.PIPE)


def start_up(spectra: Sequence[Path], lists: Sequence[Path]) -> float:
    """From starting Python to the second result."""
    options = {"gases": list(AMOUNTS), "lines": list(map(str, lists)), **OPTIONS}
    script = (
        f"from gasref.jobs import Series; series = Series(**{options!r}); "
        f"assert all(each.record for each in series.run({list(map(str, spectra[:2]))!r})); "
        "import time; print(time.process_time())"
    )
    return float(subprocess.check_output([sys.executable, "-c", script]))


def fit(series: Series, path: Path) -> None:
    [outcome] = series.run([path])
    assert outcome.record, outcome.error


def report(name: str, work: Sequence[Callable[[], float]], radis: Callable[[], float]) -> None:
    """Each piece of work takes turns with RADIS, so that a slow spell falls on both."""
    pairs = [(each(), radis()) for each in work]
    own, peer = (statistics.mean(column) for column in zip(*pairs, strict=True))
    ratios = [each / peer for each, _ in pairs]
    spread = " | ".join(f"{of(ratios):.2f}" for of in (statistics.mean, statistics.median, max))
    print(f"| {name} | {own:.3f} | {peer:.3f} | {spread} |", flush=True)


def memory(originals: Sequence[Path], lists: Sequence[Path], count: int, scratch: Path) -> None:
    """The command's resident memory as it goes, from /proc, so on Linux only."""
    spectra = []
    for number, original in enumerate(islice(cycle(originals), count)):
        spectra.append(scratch / f"{number}{original.suffix}")
        spectra[-1].write_bytes(original.read_bytes())
    with retrieve(spectra, lists, scratch / "out") as process:
        assert process.stdout
        for done, _ in enumerate(process.stdout, start=1):
            if done in (count // 20, count // 4, count // 2, count):
                status = Path(f"/proc/{process.pid}/status").read_text().split()
                now, most = (int(status[status.index(x) + 1]) >> 10 for x in ("VmRSS:", "VmHWM:"))
                print(f"after {done} spectra: {now} MB, and so far at most {most} MB", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--spectra", type=int, default=2000, help="for the memory; 0 skips it")
    given = parser.parse_args()
    warnings.simplefilter("ignore")
    lists = [given.folder / "lines" / name for name in LISTS]
    measured = sorted((given.folder / "exhaust").glob("diesel_*.spc"))
    with tempfile.TemporaryDirectory() as scratch:
        simulated = sweep(lists, measured[0], Path(scratch))
        with contextlib.redirect_stdout(io.StringIO()):
            peer = load_radis(WORKS[0], copy_lines(WORKS[0], given.folder / "lines", Path(scratch)))
            peer()

        def radis() -> float:
            with contextlib.redirect_stdout(io.StringIO()):
                return statistics.median(seconds(peer) for _ in range(5))

        print("| work | mean, s | RADIS, s | in RADIS spectra: mean | median | slowest |")
        report("start-up and two fits", [partial(start_up, measured, lists)] * 7, radis)
        series = Series(gases=list(AMOUNTS), lines=lists, **OPTIONS)
        for path in measured[:2]:
            fit(series, path)
        for name, paths in (("measured", measured[2:]), ("tenfold sweep", simulated)):
            fits = [partial(seconds, partial(fit, series, path)) for path in paths]
            report(f"one fit, {name}", fits, radis)
        if given.spectra:
            memory([*measured, *simulated], lists, given.spectra, Path(scratch))


if __name__ == "__main__":
    main()
