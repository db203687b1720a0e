"""The cross-section and the line parameters, on made-up lines."""

import math
from dataclasses import FrozenInstanceError, replace

import numpy as np
import pytest

from gasref import Q
from gasref.errors import GasrefWarning, InputError
from gasref.spectroscopy.cross_sections import cross_section
from gasref.spectroscopy.line_parameters import LineModel, line_parameters
from gasref.spectroscopy.lines import LineList
from gasref.tracing import trace

ROOM = {"temperature": Q("296 K"), "pressure": Q("1 atm")}
GRID = np.linspace(2140, 2160, 40_001)
PROFILES = ["voigt", "lorentz", "gauss"]
LAWS = ["cheng2013", "konopelko2018"]


def made_up(**changes):
    columns = {
        "molecule": 5,
        "isotopologue": 1,
        "centre": 2150.0,
        "intensity": 4e-19,
        "intensity_error": np.nan,
        "air_width": 0.05,
        "self_width": 0.25,
        "lower_energy": 500.0,
        "temperature_exponent": 0.5,
        "shift": -0.004,
    } | changes
    arrays = np.broadcast_arrays(*map(np.atleast_1d, columns.values()))
    return LineList(**dict(zip(columns, arrays, strict=True)))


def values(lines, grid=GRID, **options):
    return cross_section(lines, Q(grid, "1/cm"), **ROOM | options).m_as("cm^2")


@pytest.mark.parametrize("law", LAWS)
def test_self_broadening_and_shift(law):
    model = LineModel(profile="lorentz", intensity_law=law)
    computed = values(made_up(), pressure=Q("2 atm"), mole_fraction=Q("25 %"), model=model)
    width, centre = 2 * (0.75 * 0.05 + 0.25 * 0.25), 2150 - 2 * 0.004
    expected = 4e-19 * width / math.pi / (width**2 + (GRID - centre) ** 2)
    np.testing.assert_allclose(computed, expected, rtol=1e-6)


@pytest.mark.parametrize(("molecule", "exponent"), [(5, 1), (6, 1.5)])
def test_the_law_of_konopelko2018_follows_the_shape_of_the_molecule(molecule, exponent):
    model = LineModel(intensity_law="konopelko2018")
    found = line_parameters(
        made_up(molecule=molecule), temperature="592 K", pressure="1 atm", model=model
    )
    expected = 4e-19 * 0.5**exponent * math.exp(1.439 * 500 / 592)
    np.testing.assert_allclose(found.intensity, expected, rtol=1e-12)
    np.testing.assert_allclose(found.lorentz_width, 0.05 * math.sqrt(0.5), rtol=1e-12)


def test_each_isotopologue_has_its_own_mass_and_partition_sum():
    hot = ROOM | {"temperature": Q("900 K")}
    together = line_parameters(made_up(isotopologue=[5, 2, 5, 3]), **hot)
    for position, number in enumerate([5, 2, 5, 3]):
        alone = line_parameters(made_up(isotopologue=number), **hot)
        assert together.intensity[position] == pytest.approx(alone.intensity[0], rel=1e-14, abs=0)
        assert together.gauss_width[position] == pytest.approx(alone.gauss_width[0], rel=1e-14)
    assert len(set(together.intensity)) == len(set(together.gauss_width)) == 3


def test_the_cubic_partition_sum_is_close_to_tips():
    hot = ROOM | {"temperature": Q("524 K")}
    with trace() as used:
        cubic = line_parameters(made_up(), model=LineModel(partition="cubic"), **hot)
    assert "cheng2013.4" in used.equations
    np.testing.assert_allclose(cubic.intensity, line_parameters(made_up(), **hot).intensity, 2e-3)


def test_a_width_that_the_profile_does_not_use_is_zero():
    for profile, used in (("voigt", [1, 1]), ("lorentz", [1, 0]), ("gauss", [0, 1])):
        found = line_parameters(made_up(), model=LineModel(profile=profile), **ROOM)
        assert np.sign([found.lorentz_width[0], found.gauss_width[0]]).tolist() == used


def test_a_gauss_line_has_the_listed_area():
    area = np.trapezoid(values(made_up(), model=LineModel(profile="gauss")), GRID)
    assert area == pytest.approx(4e-19, rel=1e-9, abs=0)


@pytest.mark.parametrize("law", LAWS)
@pytest.mark.parametrize("profile", PROFILES)
def test_a_high_level_is_empty_in_the_cold(law, profile):
    options = {"temperature": Q("2 K"), "model": LineModel(profile=profile, intensity_law=law)}
    both = values(made_up(lower_energy=[0.0, 80_000.0]), **options)
    np.testing.assert_allclose(both, values(made_up(lower_energy=0.0), **options), rtol=1e-9)
    assert both.max() > 0
    assert not values(made_up(lower_energy=80_000.0), **options).any()


def test_the_grid_may_be_in_any_order_shape_and_unit():
    lines = made_up(centre=[2145.0, 2150.0])
    expected = values(lines)
    shuffled = np.random.default_rng(0).permutation(len(GRID))[:40_000].reshape(200, 200)
    np.testing.assert_allclose(values(lines, GRID[shuffled]), expected[shuffled], rtol=1e-9)
    np.testing.assert_allclose(values(lines, GRID[::-1]), expected[::-1], rtol=1e-9)
    in_metres = cross_section(lines, Q(100 * GRID, "1/m"), **ROOM)
    np.testing.assert_allclose(in_metres.m_as("cm^2"), expected, rtol=1e-9)
    single = cross_section(lines, "2150 cm-1", **ROOM).m_as("cm^2")
    assert np.ndim(single) == 0
    assert single == pytest.approx(expected[20_000], rel=1e-6, abs=0)


def test_no_lines_absorb_nothing():
    for model in (LineModel(), LineModel(wing=5), LineModel(summation="plain")):
        assert values(made_up().select([]), model=model).tolist() == [0] * len(GRID)


def test_a_wing_is_cut_about_the_listed_centre():
    lines = made_up(shift=-0.3)
    cut, whole = values(lines, model=LineModel(wing=2.0001)), values(lines)
    inside = np.abs(GRID - 2150) < 2.0001
    assert not cut[~inside].any()
    np.testing.assert_allclose(cut[inside], whole[inside], rtol=1e-6)


@pytest.mark.parametrize(
    ("profile", "equation", "form"),
    [
        ("voigt", "gao2006.5", "corrected"),
        ("lorentz", "konopelko2018.13", "printed"),
        ("gauss", "gao2006.2", "printed"),
    ],
)
def test_the_trace_says_which_sum_ran(profile, equation, form):
    def forms(grid, **options):
        with trace() as used:
            values(made_up(), grid, model=LineModel(profile=profile, **options))
        return used.forms[equation]

    assert "fast" in forms(GRID)
    assert forms(GRID, summation="plain") == forms(GRID[:3]) == forms(GRID, wing=5) == [form]


@pytest.mark.parametrize(
    ("law", "equations"),
    [
        ("cheng2013", {"cheng2013.3", "cheng2013.6"}),
        ("konopelko2018", {"konopelko2018.15", "konopelko2018.16"}),
    ],
)
def test_the_parameters_come_from_the_registered_equations(law, equations):
    with trace() as used:
        line_parameters(made_up(), model=LineModel(intensity_law=law), **ROOM)
    assert set(used.equations) == equations | {"konopelko2018.14", "gao2006.3"}


@pytest.mark.parametrize(
    ("name", "uncertain", "plain"),
    [
        ("temperature", "300(2) K", "300 K"),
        ("pressure", "99.8(3) kPa", "99.8 kPa"),
        ("mole_fraction", "5.0(1) %", "5 %"),
    ],
)
def test_an_uncertainty_is_not_dropped_silently(name, uncertain, plain):
    with pytest.warns(GasrefWarning, match=f"{name}: its uncertainty"):
        computed = values(made_up(), **{name: uncertain})
    np.testing.assert_allclose(computed, values(made_up(), **{name: plain}), rtol=1e-12)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"lines": made_up(molecule=[5, 4])}, "one gas, but these are of N2O, CO"),
        ({"lines": "CO.par"}, "lines: must be a LineList"),
        ({"lines": made_up(isotopologue=40)}, "unknown isotopologue 40"),
        ({"lines": made_up(intensity=np.nan)}, "not a finite number"),
        (
            {"lines": made_up(air_width=0.0), "model": LineModel(profile="lorentz")},
            "2150.0 cm-1 has no Lorentz width",
        ),
        ({"grid": GRID}, "grid: must be a wavenumber"),
        ({"grid": Q("4.6 um")}, "grid: must be a wavenumber"),
        ({"grid": Q(GRID - 2141, "1/cm")}, "grid: must be above 0 1/cm, but value 1 is -1"),
        ({"grid": Q(np.insert(GRID, 7, np.nan), "1/cm")}, "grid: value 8 is nan"),
        ({"grid": Q(np.append(GRID, np.inf), "1/cm")}, "grid: value 40002 is inf"),
        ({"grid": Q(GRID[:0], "1/cm")}, "grid: is empty"),
        ({"temperature": 296}, "temperature: must be a temperature"),
        ({"temperature": "[296; 300] K"}, "temperature: must be a single value"),
        ({"temperature": "20000 K"}, "not extrapolated"),
        ({"pressure": "0 Pa"}, "pressure: must be above 0"),
        ({"mole_fraction": 1.5}, "mole_fraction: must be at least 0"),
        ({"model": "voigt"}, "model: must be a LineModel"),
    ],
)
def test_bad_arguments_are_named(changes, message):
    with pytest.raises(InputError, match=message):
        cross_section(**{"lines": made_up(), "grid": Q(GRID, "1/cm"), **ROOM} | changes)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"profile": "voight"}, "did you mean voigt"),
        ({"intensity_law": "hitran"}, "unknown intensity law"),
        ({"partition": None}, "unknown partition"),
        ({"summation": "exact"}, "unknown summation"),
        *(({"wing": wing}, "wing: must be") for wing in (0, -1, math.nan, math.inf, "-25", True)),
        ({"wing": "25 K"}, "wing: "),
    ],
)
def test_a_bad_model_is_refused(options, message):
    with pytest.raises(InputError, match=message):
        LineModel(**options)


def test_a_model_can_be_a_key():
    assert {LineModel(wing=25): "kept"}[replace(LineModel(), wing=25.0)] == "kept"
    with pytest.raises(FrozenInstanceError):
        LineModel().wing = 25
