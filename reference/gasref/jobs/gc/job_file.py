"""The job file of `gasref verify-gc`, format 1. Quantities stay as they were typed."""

import re
from typing import Annotated, Any, Literal, Self

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    ModelWrapValidatorHandler,
    PrivateAttr,
    model_validator,
)

from gasref.errors import InputError
from gasref.formats.heading import HeadedJob
from gasref.formats.job_file import (
    Date,
    ExistingFile,
    ExistingPath,
    Label,
    RequiredLabel,
    Section,
    Text,
    YesOrNo,
    typed,
)
from gasref.messages import Message
from gasref.procedures.verification.readings import Duration, Humidity, RelativeLimit, Seconds
from gasref.procedures.verification.sample import SplitFlow, VolumeError
from gasref.quantities.kinds import (
    CelsiusTemperature,
    Flow,
    Length,
    MassConcentration,
    PositiveMoleFraction,
    PositiveSignal,
    Pressure,
    Relative,
    Volume,
)

_LONGEST_NAME = 40
_WORDS = {
    "primary": "initial", "первичная": "initial", "периодическая": "periodic",
    "насадочная": "packed", "капиллярная": "capillary", "прибор": "vendor",
}  # fmt: skip


def _word(value: Any) -> Any:
    word = value.strip().casefold() if isinstance(value, str) else value
    return _WORDS.get(word, word) if isinstance(word, str) else word


def _procedure(name: str) -> str:
    if re.sub(r"\W", "", name.upper()) not in ("MP8532025", "МП8532025", "MP853", "МП853"):
        raise InputError(Message("gc_job.file.procedure", name=repr(name)))
    return name


def _name(name: str) -> str:
    if not re.fullmatch(r"\w[\w ()-]*", name) or len(name) > _LONGEST_NAME:
        raise InputError(Message("gc_job.file.name", longest=_LONGEST_NAME))
    return name


Year = Annotated[int, Field(ge=1900, le=2999)]
Temperature = Annotated[str | None, typed(CelsiusTemperature)]
Size = Annotated[str | None, typed(Length)]
Time = Annotated[str | None, typed(Seconds)]
Hours = Annotated[str | None, typed(Duration)]
GasFlow = Annotated[str | None, typed(Flow)]
Signal = Annotated[str | None, typed(PositiveSignal)]
Percent = Annotated[str | None, typed(RelativeLimit)]
Ends = Field(min_length=2, max_length=2)


class Instrument(Section):
    type: RequiredLabel
    serial: RequiredLabel
    software: Label = None
    software_version: Label = None
    detectors: list[str] | None = None
    modification: Label = None
    registry_number: Label = None
    year: Year | None = None
    owner: Label = None


class Ambient(Section):
    temperature: Annotated[str, typed(CelsiusTemperature)]
    pressure: Annotated[str, typed(Pressure)]
    humidity: Annotated[str, typed(Humidity)]


class Checks(Section):
    inspection: YesOrNo
    trial_run: YesOrNo | None = None
    standards_held: Hours = None
    running_time: Hours = None
    remarks: Label = None


class _FromFile(Section):
    part: Label = None
    encoding: str | None = None
    decimal: str | None = None
    time_unit: str | None = None
    signal_unit: str | None = None
    range: str | None = None


class NoiseSource(_FromFile):
    chromatogram: ExistingPath


class AreaSource(_FromFile):
    table: ExistingFile | None = None
    column: Label = None
    chromatograms: Annotated[list[ExistingPath], Field(min_length=1)] | None = None
    retention_time: Time = None
    peak_times: Annotated[list[Annotated[str, typed(Seconds)]], Field(min_length=1)] | None = None
    window: Time = None
    integrated_by: Annotated[Literal["vendor", "gasref"] | None, BeforeValidator(_word)] = None

    @model_validator(mode="after")
    def _one_way(self) -> Self:
        if (self.table is None) == (self.chromatograms is None):
            raise InputError(Message("gc_job.file.either", first="table", second="chromatograms"))
        of_peaks = ("retention_time", "peak_times", "window", "range", "time_unit", "signal_unit")
        for key in (*of_peaks, "integrated_by") if self.table else ("column",):
            if getattr(self, key):
                other = "chromatograms" if self.table else "table"
                raise InputError(Message(f"gc_job.file.goes_with.{other}", key=key))
        if sum(map(bool, (self.range, self.retention_time, self.peak_times))) > 1:
            raise InputError(Message("gc_job.file.one_way"))
        if self.window and not (self.retention_time or self.peak_times):
            raise InputError(Message("gc_job.file.window"))
        if self.peak_times and len(self.chromatograms or ()) > 1:
            raise InputError(Message("gc_job.file.peak_times"))
        return self


class ControlSolution(Section):
    stock_concentration: Annotated[str, typed(MassConcentration)]
    stock_error: Annotated[str, typed(Relative)]
    aliquot_volume: Annotated[str, typed(Volume)]
    pipette_error: Annotated[str, typed(Relative)]
    flask_volume: Annotated[str, typed(Volume)]
    flask_error: Annotated[str, typed(VolumeError)]


class Standard(Section):
    number: Label = None
    serial: Label = None
    year: Year | None = None
    valid_until: Date | None = None


class Regime(Section):
    column: Annotated[Literal["packed", "capillary"] | None, BeforeValidator(_word)] = None
    phase: Label = None
    length: Size = None
    diameter: Size = None
    film: Size = None
    oven_temperature: Temperature = None
    injector_temperature: Temperature = None
    detector_temperature: Temperature = None
    carrier_gas: Label = None
    retention_time: Time = None


class DetectorLimits(Section):
    detection_limit: Signal = None
    rsd: Percent = None
    change_24h: Percent = None


class DetectorSection(Section):
    name: Annotated[RequiredLabel, AfterValidator(_name)]
    type: str
    substance: str
    mole_fraction: Annotated[str | None, typed(PositiveMoleFraction)] = None
    concentration: Annotated[str | None, typed(MassConcentration)] = None
    solution: ControlSolution | None = None
    sample_volume: Annotated[str | None, typed(Volume)] = None
    carrier_flow: GasFlow = None
    column_flow: GasFlow = None
    split_flow: Annotated[str | None, typed(SplitFlow)] = None
    noise: Signal = None
    noise_from: NoiseSource | None = None
    area_unit: str | None = None
    areas: list[Text] | None = None
    areas_from: AreaSource | None = None
    areas_24h: list[Text] | None = None
    areas_24h_from: AreaSource | None = None
    standard: Standard = Standard()
    settings: Regime = Regime()
    limits: DetectorLimits = DetectorLimits()
    _as_typed: dict[str, list[str]] = PrivateAttr(default_factory=dict)

    @model_validator(mode="wrap")
    @classmethod
    def _keep_digits(cls, content: Any, validate: ModelWrapValidatorHandler[Self]) -> Self:
        section = validate(content)
        for key in ("areas", "areas_24h") if isinstance(content, dict) else ():
            section._as_typed[key] = [getattr(x, "text", str(x)) for x in content.get(key) or ()]
        return section

    def as_typed(self, key: str) -> list[str]:
        """Return the areas under `key` with all their digits, also those typed without quotes."""
        return self._as_typed.get(key, [])

    @model_validator(mode="after")
    def _one_source_each(self) -> Self:
        for key in ("noise", "areas", "areas_24h"):
            if getattr(self, key) is not None and getattr(self, f"{key}_from"):
                raise InputError(Message("gc_job.file.either", first=key, second=f"{key}_from"))
        return self


class CommonLimits(Section):
    source: Label = None
    rsd: Percent = None
    change_24h: Percent = None
    software: Label = None
    software_version: Label = None
    temperature: Annotated[list[Annotated[str, typed(CelsiusTemperature)]], Ends] | None = None
    pressure: Annotated[list[Annotated[str, typed(Pressure)]], Ends] | None = None
    humidity: Annotated[list[Annotated[str, typed(Humidity)]], Ends] | None = None


class Means(Section):
    name: RequiredLabel
    registry_number: Label = None
    serial: Label = None


class Verifier(Section):
    organisation: Label = None
    accreditation: Label = None
    name: Label = None
    sign_cipher: Label = None


class Papers(Section):
    protocol_number: Label = None
    number: Label = None
    owner_request: Label = None
    valid_until: Date | None = None
    sticker: Label = None
    fund_number: Label = None
    sign_in_passport: YesOrNo | None = None
    sign_on_instrument: YesOrNo | None = None


class VerificationJob(HeadedJob):
    procedure: Annotated[str, AfterValidator(_procedure)]
    kind: Annotated[Literal["initial", "periodic"], BeforeValidator(_word)]
    date: Date
    instrument: Instrument
    conditions: Ambient | None = None
    checks: Checks
    detector: list[DetectorSection] = Field(default_factory=list)
    limits: CommonLimits = CommonLimits()
    means: list[Means] = Field(default_factory=list)
    verifier: Verifier = Verifier()
    documents: Papers = Papers()

    @model_validator(mode="after")
    def _dates_in_order(self) -> Self:
        if self.documents.valid_until and self.documents.valid_until <= self.date:
            raise InputError(Message("gc_job.file.valid_until").about("documents.valid_until"))
        return self
