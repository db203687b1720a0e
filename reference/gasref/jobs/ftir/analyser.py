"""The part of a job file that `instrument`, `kfactor` and `certify` share."""

from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, StrictBool, model_validator

from gasref.errors import InputError, about
from gasref.formats.heading import HeadedJob
from gasref.formats.job_file import ExistingFile, Section, Text, read_job, typed
from gasref.formats.saved.ftir import LineShapeFile, Origin, line_shape_kind
from gasref.formats.spectra.reading import read_spectrum
from gasref.jobs.ftir.conditions import Conditions
from gasref.messages import Listed, Message
from gasref.procedures.certification.measuring import Analyser
from gasref.procedures.certification.setup import Setup
from gasref.quantities import Q, Quantity
from gasref.quantities.kind import Kind
from gasref.quantities.kinds import UP_TO_ONE, Length, Pressure, Temperature
from gasref.quantities.uncertain import is_uncertain
from gasref.records import Record
from gasref.records.record import Rows, typed_input
from gasref.spectroscopy import measurement
from gasref.spectroscopy.balance import Balance
from gasref.spectroscopy.fit_options import FitOptions
from gasref.spectroscopy.forward import gas_names
from gasref.spectroscopy.instrument import Instrument, apodizations
from gasref.spectroscopy.retrieval import Retrieval
from gasref.spectroscopy.spectrum import Spectrum

_READING = ("y", "background", "part", "x_unit", "encoding", "decimal")
_WIDTHS = ("max_opd", "resolution")
_DISTORTIONS = ("field_of_view", "shift", "stretch", "asymmetry", "reach")
_LINE_MODEL = ("profile", "intensity_law", "partition_sum")
# The job's key for each setting that a message may name, or None where the job has none.
JOB_KEYS: dict[str, str | None] = {
    **{name: name for name in ("window", "lines", *_READING)},
    **{name: f"conditions.{name}" for name in ("temperature", "pressure", "path")},
    **{name: f"instrument.{name}" for name in (*_WIDTHS, "apodization", "line_shape")},
    **{name: f"instrument.{name}" for name in _DISTORTIONS},
    **{name: f"fit.{name}" for name in ("method", "baseline", "fit_shift", "saturation", "stop")},
    **{name: f"fit.{name}" for name in _LINE_MODEL},
    **dict.fromkeys(("background_temperature", "radiance_unit")),
    **dict.fromkeys(("intensity_uncertainty", "intensity_errors", "fit")),
}


def _exact(text: str) -> str:
    if is_uncertain(Q(text).magnitude):
        raise InputError(Message("certify_job.exact"))
    return text


def _named(text: str) -> str:
    if not text.strip():
        raise InputError(Message("certify_job.empty_name"))
    return text


def _balance(text: str) -> str | None:
    return str(Balance.of(text)) if text.strip() else None


def _listed(value: Any) -> Any:
    if value == []:
        raise InputError(Message("certify_job.no_files"))
    return [value] if isinstance(value, str) else value


# On a certificate a bare 0.443 is more likely percent than a fraction, so it is refused.
_Amount = Annotated[Quantity, Kind("kinds.mole_fraction", "mol/mol", UP_TO_ONE, bare="refuse")]
Exact = AfterValidator(_exact)
Amount = Annotated[str, typed(_Amount), Exact]
Name = Annotated[Text, AfterValidator(_named)]
BalanceGas = Annotated[Text, AfterValidator(_balance)] | None
Files = Annotated[tuple[ExistingFile, ...], BeforeValidator(_listed)]


class Cell(Section):
    temperature: Annotated[str, typed(Temperature)]
    pressure: Annotated[str, typed(Pressure)]
    path: Annotated[str, typed(Length)]


class Spectrometer(Section):
    """`line_shape` is a file that `gasref instrument fit` saved, or a table."""

    name: Name
    max_opd: Annotated[str | None, typed(Length)] = None
    resolution: Text | None = None
    apodization: str | None = None
    line_shape: ExistingFile | None = None
    field_of_view: Text | None = None
    shift: Text | None = None
    stretch: Text | None = None
    asymmetry: Text | None = None
    reach: Text | None = None

    @model_validator(mode="after")
    def _one_width(self) -> Self:
        if self.max_opd and self.resolution:
            raise InputError(Message("certify_job.two_widths"))
        if not (self.max_opd or self.resolution or self.line_shape):
            raise InputError(Message("certify_job.no_width"))
        return self


class Fit(Section):
    method: Literal["scaling", "nonlinear"] = "scaling"
    baseline: Text = "none"
    fit_shift: StrictBool = True
    saturation: Text = "2 %"
    stop: Text | None = None
    profile: Literal["voigt", "lorentz", "gauss"] = "voigt"
    intensity_law: Literal["cheng2013", "konopelko2018"] = "cheng2013"
    partition_sum: Literal["tips", "cubic"] = "tips"

    def options(self) -> FitOptions:
        baseline: Any = int(self.baseline) if self.baseline.isdecimal() else self.baseline.lower()
        with about("fit"):
            degree = None if baseline == "none" else baseline
            return FitOptions(self.method, degree, self.fit_shift, self.saturation, self.stop)


class AnalyserJob(HeadedJob):
    gas: str
    lines: Files = ()
    window: Text
    y: Literal["absorbance", "transmittance", "percent", "single-beam"] | None = None
    background: ExistingFile | None = None
    part: Text | None = None
    x_unit: str | None = None
    encoding: str | None = None
    decimal: str | None = None
    conditions: Cell
    instrument: Spectrometer
    fit: Fit = Fit()

    @classmethod
    def load(cls, path: str | Path) -> Self:
        # The key `encoding` is that of the spectra, and cannot help the job itself.
        with about(keys={"encoding": None}):
            return read_job(path, cls)

    def analyser(self, shape: Instrument | None = None, balance: str | None = None) -> Analyser:
        """Build the analyser, with the job's own line shape unless `shape` replaces it."""
        given = self._given(balance=balance)
        with about("gas"):
            gas = gas_names([self.gas])[0]
        with about("lines"):
            lines = given.line_list([gas])
        assert lines is not None
        layer, window = given.layer({}, ()), given.window_ends()
        shape = shape or self._own_shape()
        options = self.fit.options()
        return Analyser(
            self.instrument.name, gas, lines, layer, window, shape, given.model(), options
        )

    def shape(self, apodization: str) -> Instrument:
        """One kind of line shape, with the job's width or table."""
        own = self.instrument
        table = apodization.lower() == "tabulated"
        keys = {*_DISTORTIONS, *(["line_shape"] if table else _WIDTHS)}
        if not (own.line_shape if table else own.max_opd or own.resolution):
            needed = "table" if table else "width"
            message = Message(f"certify_job.shape_needs.{needed}", shape=apodization)
            raise InputError(message.about("instrument"))
        settings = own.model_dump(include=keys, exclude_none=True)
        with about("instrument"):
            return self._given(apodization=apodization, **settings).instrument()  # type: ignore[return-value]

    def read(self, paths: Sequence[Path], setup: Setup) -> list[Spectrum]:
        reading = self.model_dump(include=set(_READING))
        spectra = [read_spectrum(path, **reading) for path in paths]
        for path, spectrum in zip(paths, spectra, strict=True):
            with about(path):
                measurement.transmittance(measurement.within(spectrum, *setup.window))
        return spectra

    def understood(self, analyser: Analyser) -> dict[str, Any]:
        """The `inputs` of the record."""
        inputs: dict[str, Any] = {
            name: typed_input(text, getattr(analyser.layer, name)) for name, text in self.conditions
        }
        inputs["window"] = typed_input(self.window, Q(list(analyser.window)))
        setup = analyser.setup
        shape = {name: x for name, x in asdict(setup.line_shape).items() if name != "table"}
        if setup.balance:
            inputs["balance"] = setup.balance
        return inputs | {
            "gas": setup.gas,
            "instrument": {"name": setup.instrument, **shape},
            "lines": {"digest": setup.lines_digest, "built_in": analyser.lines.built_in},
            "fit": setup.fit,
        }

    def _given(self, **further: Any) -> Conditions:
        model = self.fit.model_dump(include=set(_LINE_MODEL))
        cell = self.conditions.model_dump()
        return Conditions(window=self.window, lines=self.lines, **cell, **model, **further)

    def _own_shape(self) -> Instrument:
        own = self.instrument
        if not own.line_shape:
            if not own.apodization:
                message = Message("certify_job.no_apodization", names=Listed(apodizations()[:-1]))
                raise InputError(message.about("instrument.apodization"))
            return self.shape(own.apodization)
        saved = line_shape_kind(own.line_shape) == "saved"
        for key in (*_WIDTHS, "apodization", *(_DISTORTIONS if saved else ())):
            if getattr(own, key) not in (None, "tabulated"):
                raise InputError(Message("certify_job.set_by_file").about(f"instrument.{key}"))
        if not saved:
            return self.shape("tabulated")
        setup = LineShapeFile.read(own.line_shape).setup
        if setup.instrument != own.name:
            message = Message(
                "certify_job.other_instrument", name=own.name, fitted=setup.instrument
            )
            raise InputError(message.about("instrument.name"))
        return setup.line_shape.instrument()


def spectrum_rows(paths: Sequence[Path], fits: Sequence[Retrieval | None], gas: str) -> Rows:
    """One row for each spectrum, except those that repeat an earlier one."""
    return [
        {
            "file": path.name,
            "mole_fraction": fit.mole_fractions[gas].magnitude.n,
            "residual_rms": fit.residual_rms,
            "points": len(fit.used),
            "masked": int((~fit.used).sum()),
        }
        for path, fit in zip(paths, fits, strict=True)
        if fit
    ]


def origin_of(record: Record) -> Origin:
    return Origin(
        created=record.created,
        software=f"{record.software.name} {record.software.version}",
        software_digest=record.software.digest,
        record_digest=record.record_digest or "",
    )
