"""The look-ups of `gasref prism`."""

from collections.abc import Iterator, Sequence

from gasref_oracle.aleksandrov1955 import air, resolution
from gasref_oracle.precision import mp, real
from gasref_oracle.procedures import gum
from gasref_oracle.procedures.rounding import significant

from .writing import Entries, near, shown


def _look_up(
    name: str,
    title: str,
    options: Entries,
    expected: Entries,
    *places: Entries,
    variant: Sequence[Entries] = (),
) -> Entries:
    return {
        "id": f"aleksandrov1955.prism/{name}",
        "kind": "oracle",
        "title": title,
        "basis": "The oracle's formulas, with the constants of table XIV at 6.4825 µm.",
        "command": f"prism {name}",
        "options": options,
        "expected": expected,
        "shown": places,
        "variant": variant,
    }


def cases() -> Iterator[Entries]:
    wavelength, index, slope, warming = map(real, ("6.4825", "1.513573", "-0.0042", "-3.1e-5"))
    nu, row = 10**4 / wavelength, {"position": "6.4825 um", "prism": "NaCl"}
    expected = {
        "index": near(index),
        "dispersion": near(slope, "1/um"),
        "temperature_coefficient": near(warming, "1/K"),
    }
    between = {
        "index": {"at_least": "1.511009", "at_most": "1.513573"},
        "dispersion": {"at_least": "-0.0045", "at_most": "-0.0042", "unit": "1/um"},
    }
    yield _look_up(
        "material",
        "The optical constants of NaCl",
        row,
        expected,
        shown("summary", ["prism_summary.result.index"], "1.51357"),
        variant=[{"name": "between-rows", "options": {"position": "1480"}, "expected": between}],
    )
    shift = 3 * warming / slope
    expected = {
        "shift_per_kelvin": near(shift / 3, "um/K"),
        "wavelength_shift": near(shift, "um"),
        "wavenumber_shift": near(10**4 / (wavelength + shift) - nu, "1/cm"),
        "tolerance": near(wavelength / 1000 * slope / warming, "K"),
    }
    errors = {"in-micrometres": "0.0064825 um", "in-wavenumbers": mp.nstr(nu / 1000, 12)}
    yield _look_up(
        "temperature",
        "The shift of a line as the prism warms",
        row | {"change": "3 K", "error": "0.1 %"},
        expected,
        shown("summary", ["prism_summary.result.wavelength_shift"], significant(shift, 3)),
        variant=[
            {
                "name": name,
                "options": {"error": text},
                "expected": {"tolerance": expected["tolerance"]},
            }
            for name, text in errors.items()
        ],
    )
    geometry = {
        "apex_angle": "60 deg",
        "base_length": "7.5 cm",
        "passes": "2",
        "focal_length": "27 cm",
    }
    per_mm = resolution.prism_dispersion(nu, index, slope, real(60), 2, 270)
    limit = resolution.diffraction_term(nu, slope, real("7.5"), 2)
    expected = {
        "diffraction_limit": near(limit, "1/cm"),
        "resolution": near(per_mm * real("0.15") + limit, "1/cm"),
        "slit_width": near((20 - limit) / per_mm, "mm"),
    }
    yield _look_up(
        "resolution",
        "The spectral slit width by (21)",
        row | geometry | {"slit": "0.1 mm", "exit_slit": "0.2 mm", "needed": "20"},
        expected,
        variant=[
            {"name": "over-a-preset", "options": {"preset": "IKS-11"}, "expected": expected},
            {
                "name": "typed-optics",
                "options": {"index": "1.513573", "dispersion": "-0.0042 1/um"},
                "without": ["prism"],
                "expected": expected,
                "never_warns": True,
            },
        ],
    )
    dry = air.air_index(air.standard_air_index(real("0.58932")), 23, 750)
    humid, in_air = air.humid_air_index(dry, 10, 23), 10**4 / real("0.58932")
    yield _look_up(
        "vacuum",
        "The sodium line, reduced to vacuum from humid air",
        {
            "position": "0.58932 um",
            "temperature": "23 degC",
            "pressure": "750 mmHg",
            "vapour_pressure": "10 mmHg",
        },
        {
            "air_index": near(humid),
            "wavenumber": near(in_air / humid, "1/cm"),
            "correction": near(air.vacuum_correction(in_air, humid), "1/cm", 1e-6),
        },
        shown(
            "summary",
            ["prism_summary.result.wavenumber"],
            significant(in_air / humid, 7).rstrip("0"),
        ),
        variant=[
            {
                "name": "by-humidity",
                "kind": "simulated",
                "basis": "Water boils at 100 °C under one atmosphere, within 0.2 %.",
                "options": {"humidity": "50 %", "temperature": "100 degC"},
                "without": ["vapour_pressure"],
                "expected": {"vapour_pressure": near(101325 / 2, "Pa", 2e-3)},
            }
        ],
    )
    found = gum.propagate(
        lambda a, b, c: (a - c) / (b - c), {"a": (46, 1), "b": (100, 1), "c": (10, 1)}
    )
    yield _look_up(
        "stray-light",
        "Transmittance corrected for stray light",
        {
            "signal": "46(1)",
            "background": "100(1)",
            "stray": "10(1)",
            "filter_material": "glass",
            "position": "500",
        },
        {
            "transmittance": near(found.value),
            "u(transmittance)": near(found.u),
            "uncorrected": near(0.46),
            "stray_share": near(10, "%"),
        },
        shown("summary", ["prism_summary.result.transmittance"], "0.400", significant(found.u, 2)),
    )
