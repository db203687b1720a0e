"""The look-ups of `gasref prism`: materials, temperature, resolution, vacuum and stray light."""

from collections.abc import Mapping
from typing import Any

from gasref.equations import aleksandrov1955 as paper
from gasref.equations.aleksandrov1955.kinds import Dispersion
from gasref.equations.aleksandrov1955.resolution import ApexAngle, SlitWidth
from gasref.equations.aleksandrov1955.scattering import Deflection
from gasref.errors import InputError, about, unknown_name, warn
from gasref.jobs.registry import job
from gasref.messages import Digits, Listed, Message
from gasref.procedures.prism import air, resolution
from gasref.procedures.prism.materials import material, prism_name
from gasref.quantities import Q, Quantity, kinds
from gasref.quantities.arguments import single
from gasref.quantities.uncertain import nominal
from gasref.quantities.units import ONE
from gasref.records import Record, Result
from gasref.records.record import typed_input
from gasref.records.recorder import Recorder, recording
from gasref.standards import table

_FIGURES = "aleksandrov1955.text-figures"
_AIR_CUTOFF = 50_000  # cm⁻¹
_FILTERS = ("glass", "quartz", "mica")
_GEOMETRY = {
    "apex_angle": ApexAngle,
    "base_length": kinds.Length,
    "passes": kinds.Count,
    "focal_length": kinds.Length,
}


class _Options:
    """Reads the options of a job, and remembers each as it was typed and understood."""

    def __init__(self, recorder: Recorder) -> None:
        self._recorder = recorder
        self._inputs: dict[str, Any] = {}

    def get(self, name: str, kind: Any, bare_unit: str | None = None) -> Quantity:
        """The value, or None for an option that is not given."""
        if (text := self._recorder.options[name]) is None:
            return None
        value = single(name, kind, text, bare_unit)
        self._inputs[name] = typed_input(text, value)
        return value

    def position(self) -> Quantity:
        """The wavenumber, from either a wavenumber or a wavelength."""
        if _typed_unit("position", self._recorder.options["position"]).is_compatible_with("um"):
            return paper.wavenumber(self.get("position", kinds.Wavelength))
        return self.get("position", kinds.Wavenumber, "1/cm")

    def record(self, results: Mapping[str, Quantity]) -> Record:
        shown = {name: Result.of(value) for name, value in results.items()}
        return self._recorder.record(inputs=self._inputs, results=shown)


@job("prism material")
def prism_material(position: str, *, prism: str) -> Record:
    """Do what `gasref prism material` does. A derivative that the table lacks draws a warning."""
    with recording("prism material", dict(locals())) as recorder:
        typed, made_of = _Options(recorder), material(prism)
        nu = typed.position()
        wavelength = _wavelength(nu)
        results = {"wavenumber": nu, "wavelength": wavelength, "index": made_of.index(wavelength)}
        for name in ("dispersion", "temperature_coefficient"):
            try:
                results[name] = getattr(made_of, name)(wavelength)
            except InputError as error:
                warn(error.message)
        if "temperature" in made_of.rows.values:
            results["table_temperature"] = made_of.rows.value("temperature")
        _warn_of_tables()
    return typed.record(results)


@job("prism temperature")
def prism_temperature(
    position: str, *, prism: str, change: str | None = None, error: str | None = None
) -> Record:
    """Do what `gasref prism temperature` does. `error` is in cm⁻¹, a length or a percentage."""
    with recording("prism temperature", dict(locals())) as recorder:
        typed, made_of = _Options(recorder), material(prism)
        nu = typed.position()
        wavelength = _wavelength(nu)
        slopes = made_of.temperature_coefficient(wavelength), made_of.dispersion(wavelength)
        step = Q(1, "K")
        results = {"shift_per_kelvin": paper.temperature_shift(*slopes, step) / step}
        if change is not None:
            shift = paper.temperature_shift(*slopes, typed.get("change", kinds.TemperatureChange))
            results["wavelength_shift"] = shift
            results["wavenumber_shift"] = paper.wavenumber(wavelength + shift) - nu
        if error is not None:
            unit = _typed_unit("error", error)
            if unit.is_compatible_with("um"):
                allowed = typed.get("error", kinds.Wavelength)
            elif unit.dimensionless and unit != ONE:
                allowed = typed.get("error", kinds.Relative) * wavelength
            else:
                in_wavenumber = typed.get("error", kinds.Wavenumber, "1/cm")
                allowed = paper.relative_error(in_wavenumber, nu) * wavelength
            results["tolerance"] = paper.temperature_tolerance(allowed.to("um"), *slopes)
        _warn_of_tables()
    return typed.record(results)


@job("prism resolution")
def prism_resolution(
    position: str,
    *,
    prism: str | None = None,
    preset: str | None = None,
    slit: str | None = None,
    exit_slit: str | None = None,
    needed: str | None = None,
    apex_angle: str | None = None,
    base_length: str | None = None,
    passes: str | None = None,
    focal_length: str | None = None,
    index: str | None = None,
    dispersion: str | None = None,
) -> Record:
    """Do what `gasref prism resolution` does. What is typed replaces the preset and the tables."""
    with recording("prism resolution", dict(locals())) as recorder:
        typed = _Options(recorder)
        nu, geometry = typed.position(), _geometry(typed, preset, prism)
        optics = typed.get("index", kinds.RefractiveIndex), typed.get("dispersion", Dispersion)
        if index is None or dispersion is None:
            if not prism:
                raise InputError(Message("prism_lookups.needs_optics"))
            made_of, wavelength = material(prism), _wavelength(nu)
            optics = (
                made_of.index(wavelength) if index is None else optics[0],
                made_of.dispersion(wavelength) if dispersion is None else optics[1],
            )
            _warn_of_tables()
        found = resolution.resolving(nu, *optics, geometry)
        results = dict(vars(found))
        width = typed.get("slit", SlitWidth)
        if exit_slit is not None:
            if slit is None:
                raise InputError(Message("prism_lookups.needs_slit").about("exit_slit"))
            width = paper.mean_slit_width(width, typed.get("exit_slit", SlitWidth))
        if slit is not None:
            results["slit_term"] = paper.slit_term(found.inverse_dispersion, width)
            results["resolution"] = resolution.resolution(nu, width, *optics, geometry)
        if needed is not None:
            results["slit_width"] = found.slit_for(typed.get("needed", kinds.Wavenumber, "1/cm"))
            if nominal(results["slit_width"].magnitude) <= 0:
                limit = nominal(found.diffraction_limit.magnitude)
                raise InputError(
                    Message("prism_lookups.diffraction", limit=Digits(limit, ".3g")).about("needed")
                )
    return typed.record(results)


@job("prism vacuum")
def prism_vacuum(
    position: str,
    *,
    temperature: str | None = None,
    pressure: str | None = None,
    humidity: str | None = None,
    vapour_pressure: str | None = None,
) -> Record:
    """Do what `gasref prism vacuum` does. What is not given is as §1 assumes, and dry."""
    with recording("prism vacuum", dict(locals())) as recorder:
        typed, figures = _Options(recorder), table(_FIGURES)
        nu = typed.position()
        t, p = figures.value("air_temperature"), figures.value("air_pressure")
        if temperature is not None:
            t = typed.get("temperature", kinds.CelsiusTemperature)
        if pressure is not None:
            p = typed.get("pressure", kinds.PressureOrZero)
        vapour = typed.get("vapour_pressure", kinds.PressureOrZero)
        if humidity is not None:
            if vapour_pressure is not None:
                raise InputError(Message("prism_lookups.humidity_twice"))
            vapour = air.vapour_pressure_at(typed.get("humidity", kinds.Relative), t)
        found = air.to_vacuum(nu, t, p, vapour)
        if nominal(nu.magnitude) > _AIR_CUTOFF:
            raise InputError(
                Message("prism_lookups.opaque_air", limit=_AIR_CUTOFF).about("position")
            )
    conditions = {"temperature": t, "pressure": p.to("Pa")}
    conditions["vapour_pressure"] = Q(0.0, "Pa") if vapour is None else vapour
    wavelength = (1 / found.wavenumber).to("um")
    return typed.record({**vars(found), "wavelength": wavelength, **conditions})


@job("prism stray-light")
def prism_stray_light(
    *,
    signal: str,
    background: str,
    stray: str,
    position: str | None = None,
    filter_material: str | None = None,
) -> Record:
    """Do what `gasref prism stray-light` does. A filter is checked against the `position`."""
    with recording("prism stray-light", dict(locals())) as recorder:
        typed = _Options(recorder)
        if (position is None) != (filter_material is None):
            raise InputError(Message("prism_lookups.filter_and_position"))
        if filter_material is not None:
            _check_filter(filter_material, _wavelength(typed.position()))
        through, full, scattered = (
            typed.get(name, Deflection) for name in ("signal", "background", "stray")
        )
        corrected = paper.stray_light_transmittance(through, full, scattered)
        if nominal(corrected.magnitude) < 0:
            warn(Message("prism_lookups.below_stray_light"))
    return typed.record(
        {
            "transmittance": corrected,
            "uncorrected": (through / full).to(""),
            "stray_share": (scattered / full).to("%"),
        }
    )


def _typed_unit(name: str, text: str) -> Any:
    with about(name):
        return Q(text).units


def _wavelength(wavenumber: Quantity) -> Quantity:
    return (1 / wavenumber).to("um")


def _geometry(typed: _Options, preset: str | None, prism: str | None) -> resolution.Geometry:
    sizes: dict[str, Quantity] = {}
    if preset is not None:
        if preset.casefold().replace("-", "") not in ("iks11", "икс11"):
            raise unknown_name("prism_lookups.unknown.preset", preset, ["IKS-11"])
        if not prism:
            raise InputError(Message("prism_lookups.preset_needs_prism"))
        sizes = dict(vars(resolution.iks_11(prism_name(prism))))
        resolution.warn_of_inferred_geometry()
    for name, kind in _GEOMETRY.items():
        if (size := typed.get(name, kind)) is not None:
            sizes[name] = size
    if missing := [name for name in _GEOMETRY if name not in sizes]:
        settings = Listed(Message(f"prism_lookups.size.{name}") for name in missing)
        raise InputError(Message("prism_lookups.needs_geometry", missing=settings))
    return resolution.Geometry(**sizes)


def _check_filter(name: str, wavelength: Quantity) -> None:
    if name not in _FILTERS:
        raise unknown_name("prism_lookups.unknown.filter", name, _FILTERS)
    if wavelength <= (limit := table(_FIGURES).value(f"{name}_filter_limit")):
        raise InputError(
            Message(
                "prism_lookups.filter_transmits",
                material=Message(f"prism_lookups.filter.{name}"),
                limit=Digits(limit.m_as("um")),
            ).about("filter")
        )


def _warn_of_tables() -> None:
    warn(Message("prism_lookups.tables_exact"))
