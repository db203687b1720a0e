"""The measurement conditions that `simulate` and `retrieve` share, read from text."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, Self

from pydantic import BaseModel, ConfigDict, ValidationError

from gasref.errors import InputError
from gasref.formats.line_lists import read_line_lists
from gasref.formats.spectra.line_shape import read_line_shape
from gasref.invalid import first_problem
from gasref.jobs.assignments import assignments
from gasref.messages import Listed, Message
from gasref.quantities import Q, Quantity
from gasref.quantities.arguments import span
from gasref.quantities.kinds import Wavenumber
from gasref.records.record import typed_input
from gasref.spectroscopy.forward import Layer, built_in_list, gas_names
from gasref.spectroscopy.instrument import Instrument
from gasref.spectroscopy.line_parameters import DEFAULT_MODEL, LineModel
from gasref.spectroscopy.lines import LineList
from gasref.spectroscopy.settings import MODEL_SETTINGS, model_with, no_apodization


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
    balance: str | None = None
    width_scale: dict[str, str] = {}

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

    def layer(self, mole_fractions: Mapping[str, str], gases: Iterable[str]) -> Layer:
        """Return the layer. `gases` are all that are calculated from lines."""
        scales = self.width_scales(gases)
        return Layer(
            self.temperature, self.pressure, self.path, mole_fractions, scales, self.balance
        )

    def width_scales(self, gases: Iterable[str]) -> dict[str, str]:
        """Return the width scale by gas. The key "" stands for every gas that is not named."""
        if not self.width_scale:
            return {}
        present = [gas_names([each])[0] for each in gases]
        named = {gas: text for gas, text in self.width_scale.items() if gas}
        scales = dict(zip(gas_names(named), named.values(), strict=True))
        if others := [gas for gas in scales if gas not in present]:
            raise InputError(Message("simulation.width_scale_of_other", gas=others[0]))
        common = self.width_scale.get("")
        return (dict.fromkeys(present, common) if common else {}) | scales

    def window_ends(self) -> tuple[Quantity, Quantity]:
        return span("window", Wavenumber, self.window)

    def line_list(self, gases: Iterable[str]) -> LineList | None:
        if self.lines:
            return read_line_lists(self.lines)
        names = list(gases)
        return built_in_list(names) if names else None

    def model(self) -> LineModel:
        settings = self.model_dump(include=set(MODEL_SETTINGS))
        return model_with(DEFAULT_MODEL, settings | {"wing": self.wing or None})

    def instrument(self) -> Instrument | None:
        """Return the instrument, or None if no option describes one."""
        widths = [each for each in (self.max_opd, self.resolution, self.line_shape) if each]
        described = {"apodization", "field_of_view", "shift", "stretch", "asymmetry", "reach"}
        if not widths and not self.model_dump(include=described, exclude_defaults=True):
            return None
        if len(widths) != 1:
            raise InputError(Message("simulation.one_width_option"))
        if self.line_shape and (saved := self._saved_line_shape(self.line_shape, described)):
            return saved
        if not (self.apodization or self.line_shape):
            raise no_apodization()
        return Instrument(
            self.apodization or "tabulated",
            self.max_opd or None,
            resolution=self.resolution or None,
            table=read_line_shape(self.line_shape) if self.line_shape else None,
            field_of_view=self.field_of_view,
            shift=self.shift,
            stretch=self.stretch,
            asymmetry=self.asymmetry,
            reach=self.reach,
        )

    def _saved_line_shape(self, path: Path, described: set[str]) -> Instrument | None:
        from gasref.formats.saved.ftir import line_shape_kind, read_instrument

        if line_shape_kind(path) != "saved":
            return None
        if also := self.model_dump(include=described, exclude_defaults=True):
            raise InputError(
                Message("simulation.line_shape.saved", path=path, settings=Listed(also))
            )
        return read_instrument(path)

    def understood(self, layer: Layer, instrument: Instrument | None) -> dict[str, Any]:
        """Return the record's inputs. They state L, since makers define resolution differently."""
        inputs: dict[str, Any] = {
            name: typed_input(getattr(self, name), getattr(layer, name))
            for name in ("temperature", "pressure", "path")
        }
        inputs["window"] = typed_input(self.window, Q(list(self.window_ends())))
        if layer.balance:
            inputs["balance"] = layer.balance
        for gas, text in self.width_scales(layer.width_scales).items():
            inputs[f"width_scale.{gas}"] = typed_input(text, layer.width_scales[gas])
        if instrument and instrument.max_opd is not None:
            typed = f"1 / ({self.resolution})" if self.resolution else self.max_opd or ""
            inputs["max_opd"] = typed_input(typed, instrument.max_opd)
        if instrument:
            for name in ("field_of_view", "shift", "stretch", "asymmetry"):
                inputs[name] = typed_input(getattr(self, name), getattr(instrument, name))
            inputs["reach"] = typed_input(self.reach or "", Q(instrument.half_span, "1/cm"))
        return inputs


def by_gas(words: Iterable[str] | None) -> dict[str, str]:
    """Read [NAME=]VALUE words. The key "" stands for every gas that is not named."""
    pairs = (each.rpartition("=") for each in words or ())
    return {name.strip(): text for name, _, text in pairs}


def assignment_lists(texts: Iterable[str] | None) -> list[dict[str, str]]:
    """Read each text of the form "NAME=VALUE; NAME=VALUE"."""
    return [assignments(each.strip("; ").split(";")) for each in texts or ()]
