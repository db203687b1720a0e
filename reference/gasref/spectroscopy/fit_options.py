"""The choices that a retrieval leaves to its user."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated

from gasref.errors import InputError, unknown_name
from gasref.messages import Message
from gasref.quantities import Quantity
from gasref.quantities.arguments import setting
from gasref.quantities.kind import Domain
from gasref.quantities.kinds import Relative, Transmittance
from gasref.spectroscopy.forward import gas_names
from gasref.spectroscopy.methods import METHODS

_HIGHEST_DEGREE = 10
_FITTABLE = ("width_scale", "stretch", "asymmetry", "field_of_view")


@dataclass(frozen=True, eq=False)
class FitOptions:
    """The method and the settings of a retrieval's fit.

    Attributes:
        method: "nonlinear", "cls" or "scaling".
        baseline: The degree of the baseline's polynomial, or None or "none". The default is 1,
            except for scaling, which konopelko2018 prints with no baseline.
        fit_shift: Whether a shift of the wavenumber scale is fitted.
        saturation: Points with a lower transmittance than this, such as "2 %", are masked.
        stop: The relative change at which scaling ends; the paper has "0.5 %". With None it
            runs until it converges.
        fit: What "nonlinear" fits as well: any of "width_scale", "stretch", "asymmetry" and
            "field_of_view". "width_scale.CO" fits the widths of that gas alone.
    """

    method: str = "nonlinear"
    baseline: int | str | None = "default"
    fit_shift: bool = True
    saturation: Quantity = "2 %"
    stop: Quantity | None = None
    fit: Sequence[str] = ()

    def __post_init__(self) -> None:
        if self.method not in METHODS:
            raise unknown_name("retrieval.unknown_method", self.method, METHODS)
        if isinstance(text := self.baseline, str) and text != "default":
            degree = int(text) if text.isdecimal() else {"none": None}.get(text.lower(), text)
            object.__setattr__(self, "baseline", degree)
        if self.baseline not in ("default", None, *range(_HIGHEST_DEGREE + 1)):
            raise InputError(Message("retrieval.bad_baseline", highest=_HIGHEST_DEGREE))
        threshold = Annotated[Transmittance, Domain(above=0, below=1)]
        object.__setattr__(self, "saturation", setting("saturation", threshold, self.saturation))
        if self.stop is not None:
            if self.method != "scaling":
                raise InputError(Message("retrieval.stop_needs_scaling"))
            object.__setattr__(self, "stop", setting("stop", Relative, self.stop))
        words = ",".join([self.fit] if isinstance(self.fit, str) else self.fit).replace(",", " ")
        object.__setattr__(self, "fit", tuple(dict.fromkeys(map(_fitted_name, words.split()))))
        if self.fit and self.method != "nonlinear":
            raise InputError(Message("retrieval.fit_needs_nonlinear"))

    @property
    def baseline_terms(self) -> int:
        """The number of the baseline's coefficients."""
        if self.baseline == "default":
            return 0 if self.method == "scaling" else 2
        return 0 if self.baseline is None else int(self.baseline) + 1


def _fitted_name(word: str) -> str:
    name, dot, gas = word.partition(".")
    name = name.lower().replace("-", "_")
    if name not in _FITTABLE or (dot and name != "width_scale"):
        raise unknown_name("retrieval.unknown_fit", word, _FITTABLE)
    return f"{name}.{gas_names([gas])[0]}" if dot else name
