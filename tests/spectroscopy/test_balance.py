"""The balance gas: its names, its widths against HAPI, and what stands in for them."""

import bz2
import contextlib
import gzip
import io
import shutil
import warnings
import zipfile
from dataclasses import replace

import numpy as np
import pytest

from gasref import InputError, Q
from gasref.errors import GasrefWarning
from gasref.formats import read_lines
from gasref.formats.line_lists.broadeners import UNNAMED
from gasref.formats.line_lists.hapi import header_for
from gasref.spectroscopy import (
    Layer,
    LineList,
    Spectrum,
    built_in_lines,
    cross_section,
    retrieve,
    simulate,
)
from gasref.spectroscopy.balance import Balance
from gasref.spectroscopy.lines import Broadener

RECORD = " 51 2150.000000 2.000E-19 1.000E+01.05000.060  100.00000.75-.002000{:60}476554{:>27}"
RECORD = RECORD.format("", "3.0    1.0")
SHAPE = {"max_opd": "2 cm", "apodization": "happ-genzel"}
ROOM = {"temperature": "296 K", "pressure": "1 atm"}


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        *((each, "He") for each in ("helium", "HE", "Гелий", "гелий марки А", "Не", "He 6.0")),
        *((each, "N2") for each in ("N₂", "азот ОСЧ", "nitrogen (N2)", "N2, 99,999 %", "в азоте")),
        *((each, "N2") for each in ("азот особой чистоты 1 сорт", "bal. N2", "азот — остальное")),
        *((each, "air") for each in ("ПНГ-воздух", "синт. воздух", "compressed air", "воздухом")),
        *((each, "air") for each in ("Synthetic air", "воздух", "N2 79,1 %; O2 20,9 %")),
        *((each, "CO2") for each in ("СО2", "углекислый газ", "carbon dioxide", "CO2=100%")),
        *(
            (each, "20 % H2 + 80 % He")
            for each in (
                "He=80%, H2=20%",
                "He:0.8,H2:0.2",
                "20 % H2 + 80 % He",
                "водород 20 %, гелий",
                "20% H2 in He",
                "20 % об. водорода в гелии",
                "He 80 mol%, H2 20 mol%",
            )
        ),
    ],
)
def test_a_balance_is_read_as_people_write_it(typed, meant):
    assert str(Balance.of(typed)) == meant


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("heluim", "helium"),
        ("He 80 %", "unknown"),
        ("", "unknown"),
        ("He+H2", "share"),
        ("He=50%, helium=50%", "once"),
        ("He=80%, H2=30%", "110 %"),
        ("H2 1, He", "none for He"),
        ("H2=-5%, He", "unknown"),
        ("H2 in He", "share"),
        ("оксид азота", "unknown"),
    ],
)
def test_a_doubtful_balance_is_refused(typed, cause):
    with pytest.raises(InputError, match=cause):
        Balance.of(typed)


def test_a_centre_may_have_nine_decimals(tmp_path):
    (tmp_path / "a.par").write_text(RECORD.replace(" 2150.000000", " 0.123456789") + "\n")
    assert read_lines(tmp_path / "a.par").centre.tolist() == [0.123456789]


@pytest.mark.parametrize("packing", ["zip", "bz2"])
def test_a_list_may_be_packed(tmp_path, packing):
    path = tmp_path / f"a.{packing}"
    if packing == "zip":
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("a.par", RECORD + "\n")
    else:
        path.write_bytes(bz2.compress(f"{RECORD}\n".encode()))
    assert read_lines(path).centre.tolist() == [2150]


def test_unnamed_columns_are_helium_hydrogen_and_carbon_dioxide(tmp_path):
    extra = ", 0.041, 5, 1, 0.51, 6, 1, 0.072, 7, 1, 0.62, 4, 1, 0.093, 8, 1, 0.73, 0, 1 \n"
    (tmp_path / "a.par").write_text(RECORD + extra)
    found = {gas: np.ravel(x) for gas, x in read_lines(tmp_path / "a.par").broadeners.items()}
    np.testing.assert_equal(
        found,
        {
            "He": [0.041, 0.51, np.nan, 0.1, 0.05],
            "H2": [0.072, 0.62, np.nan, 0.02, 0.2],
            "CO2": [0.093, 0.73, np.nan, 0.01, np.nan],
        },
    )
    (tmp_path / "a.par").write_text(RECORD + extra + RECORD + extra[:40] + "\n")
    with pytest.raises(InputError, match="line 2"):
        read_lines(tmp_path / "a.par")


def by_hapi(folder, grid, kelvin, diluent, wing):
    with contextlib.redirect_stdout(io.StringIO()), warnings.catch_warnings(action="ignore"):
        import hapi

        hapi.db_begin(str(folder))
        _, values = hapi.absorptionCoefficient_Voigt(
            SourceTables="CO",
            WavenumberGrid=grid,
            Environment={"T": kelvin, "p": 1},
            Diluent=diluent,
            WavenumberWing=wing,
            WavenumberWingHW=0,
        )
        hapi.dropTable("CO")
    return values


def table_of(folder, records, extra):
    (folder / "CO.data").write_bytes(b"".join(records))
    (folder / "CO.header").write_bytes(header_for(extra))
    return folder


@pytest.fixture(scope="module")
def tan(data_dir, tmp_path_factory):
    """The list with unnamed columns, and its fundamental as a table for HAPI."""
    path = data_dir / "lines/broadeners/CO_He_H2_CO2.par.gz"
    records = gzip.decompress(path.read_bytes()).splitlines(keepends=True)
    near = [each for each in records if 2120 < float(each[3:15]) < 2210]
    return read_lines(path), table_of(tmp_path_factory.mktemp("tan"), near, UNNAMED)


def assert_as_hapi(lines, folder, kelvin, balance, x, diluent):
    grid = np.arange(2140, 2180, 0.005)
    expected = by_hapi(folder, grid, kelvin, diluent | {"self": x}, wing=10)
    given = {"temperature": Q(kelvin, "K"), "pressure": "1 atm", "mole_fraction": x, "wing": 10}
    found = cross_section(lines, Q(grid, "1/cm"), balance=balance, **given).m_as("cm^2")
    error = abs(found - expected).max() / expected.max()
    print(f"\n{balance} at {kelvin} K: {error:.1e} of the peak", end="")
    assert error < 1e-4


@pytest.mark.parametrize("kelvin", [296, 524])
@pytest.mark.parametrize(
    ("balance", "x", "diluent"),
    [
        ("He", 0.1, {"He": 0.9}),
        ("H2", 0, {"H2": 1}),
        ("CO2", 0.01, {"CO2": 0.99}),
        ("He=50%, CO2=20%, air", 0, {"He": 0.5, "CO2": 0.2, "air": 0.3}),
    ],
)
def test_cross_sections_match_hapi(tan, kelvin, balance, x, diluent):
    assert_as_hapi(*tan, kelvin, balance, x, diluent)


def test_a_hapi_table_with_extra_columns_matches_hapi(data_dir, tmp_path):
    for name in ("CO.data", "CO.header"):
        shutil.copy(data_dir / "lines/broadeners" / name, tmp_path)
    lines = read_lines(tmp_path / "CO.data")
    assert_as_hapi(lines, tmp_path, 400, "H2=85%, He=15%", 0, {"H2": 0.85, "He": 0.15})


def test_a_listed_shift_and_a_missing_exponent_match_hapi(tmp_path):
    table_of(tmp_path, [f"{RECORD},0.04,0.007\n".encode()], ["gamma_He", "delta_He"])
    with pytest.warns(GasrefWarning, match="no temperature exponent in He"):
        assert_as_hapi(read_lines(tmp_path / "CO.data"), tmp_path, 450, "He", 0.1, {"He": 0.9})


@pytest.mark.filterwarnings("ignore::gasref.errors.GasrefWarning")
@pytest.mark.parametrize("balance", ["He", "H2", "CO2"])
def test_co_is_recovered_from_the_spectrum_that_hapi_gives(tan, balance):
    lines, folder = tan
    x, step, grid = 0.0075, 0.004, np.arange(2130, 2200, 0.004)
    sigma = by_hapi(folder, grid, 296, {balance: 1 - x, "self": x}, wing=100)
    sharp = np.exp(-sigma * x * 101325 / (1.380649e-23 * 296) * 1e-6 * 10)
    kernel = np.exp(-4 * np.log(2) * (step * np.arange(-500, 501) / 0.5) ** 2)
    seen = np.convolve(sharp, kernel / kernel.sum(), "same")
    spectrum = Spectrum(grid[::30], seen[::30], "transmittance")
    cell = Layer("296 K", "1 atm", "10 cm", balance=balance)
    shape = {"resolution": 0.5, "apodization": "gaussian"}
    found = retrieve(spectrum, ["CO"], cell, "2145:2185", lines=lines, **shape)
    error = found.mole_fractions["CO"].magnitude.n / x - 1
    print(f"\nCO in {balance}: {error:+.3%}", end="")
    assert abs(error) < 0.005


def with_widths_in(gas, ratio):
    lines = replace(built_in_lines("CO"), built_in=False)
    blank = np.full(len(lines), np.nan)
    own = Broadener(ratio * lines.air_width, lines.temperature_exponent, lines.shift, blank, blank)
    return replace(lines, broadeners={gas: own})


@pytest.mark.filterwarnings("ignore::gasref.errors.GasrefWarning")
def test_gases_that_are_fitted_together_broaden_each_other():
    co = with_widths_in("H2O", 2)
    one = co.select([co.intensity.argmax()])
    water = replace(one, molecule=np.array([1]), centre=np.array([2160.0]), broadeners={})
    water = replace(water, intensity=water.intensity / 100, self_width=4 * water.air_width)
    lines, amounts = LineList.join([co, water]), {"CO": 0.005, "H2O": 0.2}
    # A fifth of the gas broadens twice as much as air.
    wider = replace(co, air_width=co.air_width * (1 + 0.2 / 0.995), broadeners={})
    gas = Layer("296 K", "1 atm", "10 cm", amounts)
    expected = simulate(LineList.join([wider, water]), gas, "2150:2170", **SHAPE)
    found = simulate(lines, gas, "2150:2170", **SHAPE)
    np.testing.assert_allclose(found.values, expected.values, atol=1e-7)
    cell = replace(gas, mole_fractions={})
    fit = retrieve(expected, list(amounts), cell, "2150:2170", lines=lines, **SHAPE)
    for name, x in amounts.items():
        assert fit.mole_fractions[name].magnitude.n == pytest.approx(x, rel=5e-5)


def test_only_nitrogen_stands_on_the_widths_of_air_unscaled():
    lines, grid = with_widths_in("H2", 1.1), Q([2147.0, 2147.1], "1/cm")
    with pytest.warns(GasrefWarning, match="in nitrogen.*5 %"):
        found = cross_section(lines, grid, balance="азот", **ROOM)
    assert np.array_equal(found.m, cross_section(lines, grid, **ROOM).m)
    with pytest.raises(InputError, match="no widths of CO in Ar"):
        cross_section(lines, grid, balance="Ar=10%, H2", **ROOM)
    with pytest.raises(InputError, match="both"):
        cross_section(lines, grid, balance="CO", **ROOM)
    cell = Layer("296 K", "1 atm", "1 cm", {"CO": "1 %"}, {"CO": 1.1}, "Ar")
    with pytest.warns(GasrefWarning, match="with the width scale"):
        scaled = simulate(lines, cell, grid)
    listed = simulate(lines, replace(cell, width_scales={}, balance="H2"), grid)
    np.testing.assert_allclose(scaled.values, listed.values, rtol=1e-4)


def test_a_line_without_the_width_takes_the_median(tmp_path):
    widths = {"2149": "0.03", "2150": "#", "2151": "0.04", "2152": "0.08"}
    records = [f"{RECORD.replace('2150', at)},{x},0.5\n".encode() for at, x in widths.items()]
    lines = read_lines(table_of(tmp_path, records, ["gamma_He", "n_He"]) / "CO.data")
    given = {"balance": "He", "profile": "lorentz", "wing": 0.5, **ROOM}
    with pytest.warns(GasrefWarning, match="1 of 4 lines"):
        peak = cross_section(lines, "2150 cm-1", **given)
    assert peak.m == pytest.approx(2e-19 / (np.pi * 0.04), rel=1e-6, abs=0)
