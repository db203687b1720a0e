import re

import pytest

GEOMETRY = "--apex-angle '60 deg' --base-length '75 mm' --passes 2 --focal-length '27 cm'"


@pytest.mark.parametrize(
    ("line", "key", "expected", "within"),
    [
        # Tables XIV, VII, IX and VIII, and the sodium line of table VI.
        ("material '10.0184 um' --prism NaCl", "index", 1.494701, 1e-9),
        ("material '8.8398 um' --prism NaCl", "dispersion", -0.0057, 1e-9),
        ("temperature '6.4 um' --prism NaCl --change '2 K'", "wavelength_shift", 0.014, 0.0012),
        ("temperature '15 um' --prism NaCl", "shift_per_kelvin", 0.001, 0.0005),
        ("resolution 950 --prism NaCl --preset IKS-11 --slit '0.155 mm'", "resolution", 3.4, 0.1),
        (f"resolution 1000 --prism NaCl {GEOMETRY}", "inverse_dispersion", 18.7, 0.1),
        (f"resolution 950 --prism NaCl {GEOMETRY} --needed 3.4", "slit_width", 0.155, 0.005),
        ("vacuum '0.58932 um'", "wavenumber", 16964, 0.5),
        ("vacuum 2000 --pressure '0 Pa'", "correction", 0, 1e-12),
        ("stray-light --signal 46 --background 100 --stray 10", "transmittance", 0.4, 1e-12),
    ],
)
def test_a_lookup_and_its_replay(gasref, line, key, expected, within):
    assert key.replace("_", " ") in gasref(f"prism {line}").out
    record = gasref(f"prism {line} --json --out run").json()
    assert record["results"][key]["value"] == pytest.approx(expected, abs=within)
    assert gasref("replay run/record.json").status == 0


@pytest.mark.parametrize("error", ["0.1 %", "0.0064 um", "1.5625"])
def test_the_tolerance_is_the_change_that_gives_the_error(gasref, error):
    line = "prism temperature '6.4 um' --prism NaCl --json"
    tolerance = gasref(f"{line} --error '{error}'").json()["results"]["tolerance"]["value"]
    shifts = gasref(f"{line} --change '{tolerance} K'").json()["results"]
    assert shifts["wavelength_shift"]["value"] == pytest.approx(0.0064)
    assert shifts["wavenumber_shift"]["value"] == pytest.approx(-1.5625, rel=0.002)


def test_humid_air_refracts_less(gasref):
    dry, humid = (
        gasref(f"prism vacuum 10000 {more} --json").json()["results"]["air_index"]["value"]
        for more in ("", "--humidity '100 %'")
    )
    # Water vapour saturates at 17.5 mmHg at 20 °C.
    assert dry - humid == pytest.approx(5.5e-8 * 17.5 / (1 + 0.00367 * 20), rel=0.005)


def test_the_preset_is_labelled_as_inferred(gasref):
    assert "inferred" in gasref("prism resolution 3000 --prism LiF --preset IKS-11").out
    assert "inferred" not in gasref(f"prism resolution 3000 --prism LiF {GEOMETRY}").out


def test_normals_show_both_positions_and_replay(gasref):
    shown = gasref("normals 3050:3060 --substance HCl --out run").out
    assert "3059.07" in shown
    assert "3059.316" in shown
    assert gasref("replay run/record.json").status == 0


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("prism material 500 --prism NaCl", "and not at 20 um"),
        ("prism material 500 --prism CsI", "no table"),
        ("prism material '5 kg' --prism NaCl", "position"),
        ("prism temperature 500 --prism CsBr", "no dn/dt"),
        ("prism resolution 1000 --prism NaCl", "--apex-angle"),
        ("prism resolution 2000 --prism CaF2 --preset IKS-11", "not with CaF2"),
        (f"prism resolution 1000 --prism NaCl {GEOMETRY} --needed 0.5", "diffraction"),
        ("prism vacuum 2000 --humidity '120 %'", "from 0 to 100"),
        ("prism stray-light --signal 5 --background 9 --stray 9", "less than the background"),
        ("prism stray-light --signal 5 --background 9 --stray 1 --filter mica --at 2500", "5.3 um"),
        ("normals --substance HF", "unknown substance"),
        ("normals 2000", "LOW:HIGH"),
    ],
)
def test_bad_input(gasref, line, message):
    run = gasref(line)
    assert run.status == 2
    assert message in run.err


@pytest.mark.parametrize(
    "words",
    [
        "prism material 6.4um --prism NaCl",
        "prism temperature 6.4um --prism NaCl --change 3K --error 0.1%",
        "prism resolution 950 --prism NaCl --preset IKS-11 --slit 0.155mm --needed 3.2",
        "prism vacuum 0.58932um",
        "prism stray-light --signal 46 --background 100 --stray 10",
        "normals",
    ],
)
def test_a_look_up_in_russian_has_no_english_word_or_decimal_point(gasref, words):
    run = gasref(f"{words} --lang ru")
    assert run.status == 0
    assert not re.findall(r"[a-z]{3,}|\d\.\d", run.out)
