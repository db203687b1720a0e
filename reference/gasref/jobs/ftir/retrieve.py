"""`gasref retrieve`: mole fractions from a spectrum in a file, and their record."""

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any

from gasref.errors import InputError
from gasref.formats.files import read_bytes
from gasref.formats.spectra.reading import read_spectrum
from gasref.jobs.ftir.conditions import Conditions, Typed
from gasref.jobs.registry import job
from gasref.quantities import Q, Quantity
from gasref.records import Record, Result
from gasref.records.identification import digest
from gasref.records.record import Rows, typed_input
from gasref.records.recorder import plain_options, recording
from gasref.spectroscopy.fit_options import FitOptions
from gasref.spectroscopy.retrieval import Retrieval, Retriever
from gasref.spectroscopy.spectrum import Spectrum
from gasref.spectroscopy.standard_gas import Reference
from gasref.tracing import Remembered, trace


class _Reference(Typed):
    gas: str
    file: Path
    mole_fraction: str
    temperature: str
    pressure: str | None = None
    path: str | None = None


class _Options(Conditions):
    gases: tuple[str, ...]
    known: dict[str, str] = {}  # noqa: RUF012
    references: tuple[_Reference, ...] = ()
    intensity_uncertainty: dict[str, str] = {}  # noqa: RUF012
    width_uncertainty: dict[str, str] = {}  # noqa: RUF012
    background_temperature: str | None = None
    radiance_unit: str | None = None

    method: str = "nonlinear"
    baseline: str = "default"
    fit_shift: bool = True
    saturation: str = "2 %"
    stop: str | None = None
    fit: tuple[str, ...] = ()

    y: str | None = None
    background: Path | None = None
    part: str | None = None
    x_unit: str | None = None
    encoding: str | None = None
    decimal: str | None = None


@dataclass(frozen=True)
class Retrieved:
    retrieval: Retrieval
    record: Record


class RetrievalJob:
    """The options of `gasref retrieve`, made ready for any number of spectra."""

    def __init__(self, **options: Any) -> None:
        self._typed = _Options.of(options)
        self._prepared = Remembered(self._prepare)
        self.options = plain_options(self._typed.model_dump())
        self.gases = self._prepared.value[0].gases

    def would_repeat(self, record: Record) -> bool:
        """Whether a record has these options and this software, and its files are unchanged."""
        spectrum = record.options.get("spectrum")
        same = record.options == {"spectrum": spectrum, **self.options}
        if not (same and record.intact and record.software.digest == digest()):
            return False
        files = record.inputs["files"]
        return all(self._sha256(each["path"]) == each["sha256"] for each in files)

    def _sha256(self, path: str) -> str | None:
        if path in self._prepared.used.files:
            return self._prepared.used.files[path]
        with trace() as used, suppress(InputError):
            read_bytes(path)
        return used.files.get(path)

    def __call__(self, spectrum: str | Path) -> Retrieved:
        options = {"spectrum": Path(spectrum), **self.options}
        with recording("retrieve", options) as recorder:
            measured = self._read(Path(spectrum), self._typed.background)
            retriever, inputs = self._prepared.get()
            found = retriever(measured)
        results = {f"x_{gas}": Result.of(x) for gas, x in found.mole_fractions.items()}
        results |= {f"column_{gas}": Result.of(x, "ppm*m") for gas, x in found.columns.items()}
        results |= {f"fitted_{name}": Result.of(x) for name, x in found.shape.items()}
        results["shift"] = Result.of(found.shift)
        results["residual_rms"] = Result.of(Q(found.residual_rms))
        fit = {
            "method": self._typed.method,
            "y": measured.y,
            "points": len(found.used),
            "masked": int((~found.used).sum()),
            "grid_step": retriever.grid_step,
        }
        masked = [{"wavenumber": each} for each in found.wavenumbers[~found.used].tolist()]
        tables = {**_budget_tables(found), "fit": [fit], "masked": masked}
        return Retrieved(found, recorder.record(inputs=inputs, results=results, tables=tables))

    def _prepare(self) -> tuple[Retriever, dict[str, Any]]:
        typed = self._typed
        references = self._references()
        measured = {each.gas for each in references}
        calculated = [gas for gas in (*typed.gases, *typed.known) if gas not in measured]
        layer, instrument = typed.layer(typed.known, calculated), typed.instrument()
        retriever = Retriever(
            typed.gases,
            layer,
            typed.window_ends(),
            lines=typed.line_list(calculated),
            instrument=instrument,
            references=references,
            background_temperature=typed.background_temperature,
            intensity_uncertainty=typed.intensity_uncertainty,
            width_uncertainty=typed.width_uncertainty,
            model=typed.model(),
            options=FitOptions(
                typed.method,
                typed.baseline,
                typed.fit_shift,
                typed.saturation,
                typed.stop,
                typed.fit,
            ),
        )
        inputs = typed.understood(layer, instrument)
        amounts = zip(typed.known.values(), layer.mole_fractions.items(), strict=True)
        inputs |= {f"known.{gas}": typed_input(text, amount) for text, (gas, amount) in amounts}
        if text := typed.background_temperature:
            inputs["background_temperature"] = typed_input(text, Q(text))
        return retriever, inputs

    def _references(self) -> list[Reference]:
        # The same text for the same gas means the same cylinder or cell, and so the same error.
        @cache
        def shared(gas: str, name: str, text: str | None) -> Quantity:
            return text and Q(text)

        return [
            Reference(
                each.gas,
                self._read(each.file, None),
                shared(each.gas, "mole_fraction", each.mole_fraction),
                each.temperature,
                shared(each.gas, "pressure", each.pressure),
                shared(each.gas, "path", each.path),
            )
            for each in self._typed.references
        ]

    def _read(self, path: Path, background: Path | None) -> Spectrum:
        reading = self._typed.model_dump(include={"y", "part", "x_unit", "encoding", "decimal"})
        spectrum = read_spectrum(path, background=background, **reading)
        unit = self._typed.radiance_unit
        return replace(spectrum, y_label=unit) if unit and spectrum.y == "radiance" else spectrum


@job("retrieve", iterated=True)
def retrieve(spectrum: str | Path, **options: Any) -> Retrieved:
    """Do what `gasref retrieve` does for one spectrum. The arguments are its options, as text."""
    return RetrievalJob(**options)(spectrum)


def _budget_tables(found: Retrieval) -> dict[str, Rows]:
    budgets = {f"x_{gas}": found.budget(gas) for gas in found.mole_fractions}
    return {
        "budget": [{"result": key, **vars(row)} for key, b in budgets.items() for row in b.rows],
        "budget_total": [
            {
                "result": key,
                "u": each.u,
                "correlation_share": each.correlation_share,
                "coverage_factor": each.coverage_factor(),
            }
            for key, each in budgets.items()
        ],
    }
