"""The typed conditions that `simulate` and `retrieve` share, and what they stand for."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, Self

from pydantic import BaseModel, ConfigDict, ValidationError

from gasref.errors import InputError
from gasref.formats.line_lists import read_line_lists
from gasref.formats.spectra.line_shape import read_line_shape
from gasref.invalid import first_problem
from gasref.quantities import Q, Quantity
from gasref.quantities.arguments import setting, span
from gasref.quantities.kinds import SignedWavenumber, Wavenumber
from gasref.records.record import typed_input
from gasref.spectroscopy.built_in_lines import built_in_lines
from gasref.spectroscopy.forward import Layer, gas_names
from gasref.spectroscopy.instrument import Instrument, apodizations
from gasref.spectroscopy.line_parameters import LineModel
from gasref.spectroscopy.lines import LineList


class Typed(BaseModel):
    """Options as they were typed."""

    model_config = ConfigDict(extra="forbid", frozen=True)

    @classmethod
    def of(cls, options: Mapping[str, Any]) -> Self:
        try:
            return cls.model_validate(options)
        except ValidationError as error:
            raise InputError(first_problem(error)) from None


class Conditions(Typed):
    temperature: str
    pressure: str
    path: str
    window: str
    lines: tuple[Path, ...] = ()

    max_opd: str | None = None
    resolution: str | None = None
    apodization: str | None = None
    line_shape: Path | None = None
    field_of_view: str = "0 deg"
    shift: str = "0"
    stretch: str = "1"
    asymmetry: str = "0"
    reach: str | None = None

    profile: str = "voigt"
    intensity_law: str = "cheng2013"
    partition_sum: str = "tips"
    summation: str = "fast"
    wing: str | None = None

    def layer(self, mole_fractions: Mapping[str, str]) -> Layer:
        return Layer(self.temperature, self.pressure, self.path, mole_fractions)

    def window_ends(self) -> tuple[Quantity, Quantity]:
        return span("window", Wavenumber, self.window)

    def line_list(self, gases: Iterable[str]) -> LineList | None:
        if self.lines:
            return read_line_lists(self.lines)
        names = gas_names(gases)
        return LineList.join([built_in_lines(gas) for gas in names]) if names else None

    def model(self) -> LineModel:
        wing = self.wing and setting("wing", Wavenumber, self.wing, "1/cm").magnitude
        choices: dict[str, Any] = {
            "profile": self.profile,
            "intensity_law": self.intensity_law,
            "partition": self.partition_sum,
            "summation": self.summation,
        }
        return LineModel(wing=float(wing) if wing else None, **choices)

    def instrument(self) -> Instrument | None:
        """None where nothing is said of one."""
        widths = [each for each in (self.max_opd, self.resolution, self.line_shape) if each]
        described = {"apodization", "field_of_view", "shift", "stretch", "asymmetry", "reach"}
        if not widths and not self.model_dump(include=described, exclude_defaults=True):
            return None
        if len(widths) != 1:
            raise InputError("give exactly one of --max-opd, --resolution and --line-shape")
        if self.line_shape and (saved := self._saved_line_shape(self.line_shape, described)):
            return saved
        if not (self.apodization or self.line_shape):
            raise InputError(f"give the --apodization: {', '.join(apodizations()[:-1])}")
        max_opd: Quantity = self.max_opd
        if self.resolution:
            max_opd = 1 / setting("resolution", Wavenumber, self.resolution, "1/cm")
        return Instrument(
            (self.apodization or "tabulated").lower(),
            max_opd,
            table=read_line_shape(self.line_shape) if self.line_shape else None,
            field_of_view=self.field_of_view,
            shift=setting("shift", SignedWavenumber, self.shift, "1/cm"),
            stretch=self.stretch,
            asymmetry=self.asymmetry,
            reach=self.reach and setting("reach", Wavenumber, self.reach, "1/cm"),
        )

    def _saved_line_shape(self, path: Path, described: set[str]) -> Instrument | None:
        from gasref.formats.saved.ftir import line_shape_kind, read_instrument

        if line_shape_kind(path) != "saved":
            return None
        if also := self.model_dump(include=described, exclude_defaults=True):
            raise InputError(f"{path} holds the whole line shape; leave out {', '.join(also)}")
        return read_instrument(path)

    def understood(self, layer: Layer, instrument: Instrument | None) -> dict[str, Any]:
        """For the record. It states L, since makers differ on what resolution means."""
        inputs = {
            name: typed_input(getattr(self, name), getattr(layer, name))
            for name in ("temperature", "pressure", "path")
        }
        inputs["window"] = typed_input(self.window, Q(list(self.window_ends())))
        if instrument and instrument.max_opd is not None:
            typed = f"1 / ({self.resolution})" if self.resolution else self.max_opd or ""
            inputs["max_opd"] = typed_input(typed, instrument.max_opd)
        if instrument:
            for name in ("field_of_view", "shift", "stretch", "asymmetry"):
                inputs[name] = typed_input(getattr(self, name), getattr(instrument, name))
            inputs["reach"] = typed_input(self.reach or "", Q(instrument.half_span, "1/cm"))
        return inputs
