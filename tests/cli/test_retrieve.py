import hashlib
import json
from pathlib import Path

import numpy as np
import pytest

from gasref.formats.saved.ftir import read_instrument

CELL = '--temperature "191.0(5) °C" --pressure "101.3(2) kPa" --path "5.11(1) m" --window 2150:2200'
CONDITIONS = f'{CELL} --max-opd "2.07 cm" --apodization norton-beer-medium'
RETRIEVE = f"retrieve co.csv --gas CO {CONDITIONS}"


@pytest.fixture
def simulated(gasref):
    def write(options="", conditions=CONDITIONS, name="co.csv"):
        run = gasref(f"simulate --gas CO=51ppm {conditions} --step 0.25 --out {name} {options}")
        assert run.status == 0, run.err

    return write


@pytest.mark.parametrize("y", ["transmittance", "percent", "absorbance"])
def test_a_simulated_file_says_what_it_holds_and_comes_back(gasref, simulated, tmp_path, y):
    simulated(f"--y {y}")
    record = gasref(f"{RETRIEVE} --json").json()
    result = record["results"]["x_CO"]
    assert (result["value"], result["unit"]) == (pytest.approx(51e-6, rel=1e-5), "mol/mol")
    assert {row["name"] for row in record["tables"]["budget"]} == {
        "noise",
        "temperature",
        "pressure",
        "path",
        "line_intensity",
        "line_width",
        "width_exponent",
        "misfit",
    }
    assert sum(row["share"] for row in record["tables"]["budget"]) == pytest.approx(100)
    assert {"cheng2013.2", "cheng2013.3", "gao2006.5", "konopelko2018.17"} <= set(
        record["equations"]
    )
    assert (
        record["inputs"]["files"][0]["sha256"]
        == hashlib.sha256((tmp_path / "co.csv").read_bytes()).hexdigest()
    )
    assert "certification needs a line list from a database" in record["warnings"][0]


def test_people_get_the_amount_the_budget_and_a_plot(gasref, simulated, tmp_path):
    simulated("--noise 0.0005")
    run = gasref(f"{RETRIEVE} --out here")
    assert all(words in run.out for words in ("CO = 5", "ppm", "line_intensity", "Shift"))
    assert (tmp_path / "here" / "fit.png").read_bytes().startswith(b"\x89PNG")
    assert gasref(f"{RETRIEVE} --out here").status == 2


def test_the_summary_and_its_warnings_are_in_russian_when_asked(gasref, simulated):
    simulated("--noise 0.0005")
    out = gasref(f"{RETRIEVE} --lang ru").out
    assert all(words in out for words in ("млн⁻¹", "Сдвиг", "интенсивность линий", "длина пути"))
    assert "Предупреждение: использованы встроенные линии" in out
    assert not any(words in out for words in ("ppm", "Shift", "noise", "Warning", "Record"))


def test_both_records_replay(gasref, simulated):
    simulated("--noise 0.0005 --seed 3")
    gasref(f"{RETRIEVE} --method scaling --out here")
    assert [gasref(f"replay {name}").status for name in ("co.record.json", "here/record.json")] == [
        0,
        0,
    ]


def test_resolution_is_recorded_as_a_path_difference(gasref, simulated, tmp_path):
    simulated(conditions=f"{CELL} --resolution 0,5 --apodization boxcar")
    record = json.loads((tmp_path / "co.record.json").read_bytes())
    assert (record["inputs"]["max_opd"]["value"], record["inputs"]["max_opd"]["unit"]) == (2, "cm")


def test_a_tabulated_line_shape_serves_like_the_function(gasref, simulated, tmp_path):
    simulated(conditions=f"{CELL} --resolution 1 --apodization gaussian")
    offsets = np.linspace(-3, 3, 601)
    rows = (f"{x:.2f};{0.5 ** (4 * x * x):.8f}".replace(".", ",") for x in offsets)
    (tmp_path / "shape.csv").write_text("\n".join(["смещение;отклик", *rows]), encoding="cp1251")
    record = gasref(f"retrieve co.csv --gas CO {CELL} --line-shape shape.csv --json").json()
    assert record["results"]["x_CO"]["value"] == pytest.approx(51e-6, rel=1e-4)


def test_a_saved_line_shape_serves_and_takes_no_further_options(gasref, simulated):
    saved = Path(__file__).parents[1] / "samples" / "line-shape-format-1.json"
    shape = read_instrument(saved)
    same = f"--max-opd {shape.max_opd.m}cm --apodization {shape.apodization}"
    simulated(
        conditions=f"{CELL} {same} --stretch {shape.stretch.m} --asymmetry {shape.asymmetry.m}"
    )
    line = f"retrieve co.csv --gas CO {CELL} --line-shape '{saved}' --json"
    assert gasref(line).json()["results"]["x_CO"]["value"] == pytest.approx(51e-6, rel=1e-5)
    assert "leave out stretch" in gasref(f"{line} --stretch 1.1").err


def test_layers_add_up(gasref, simulated):
    simulated('--layer "path=10.22 m; CO=25.5 ppm"')
    assert gasref(f"{RETRIEVE} --json").json()["results"]["x_CO"]["value"] == pytest.approx(
        102e-6, rel=1e-4
    )


def test_the_passive_case_gives_a_column(gasref, simulated):
    simulated('--y radiance --background-temperature "500 K"')
    run = gasref(f'{RETRIEVE} --background-temperature "500 K" --json')
    assert run.json()["results"]["column_CO"]["value"] == pytest.approx(51 * 5.11, rel=1e-4)


def test_the_standard_gas_method_needs_no_lines_and_no_line_shape(gasref, simulated):
    references = ""
    for celsius in (150, 180, 210):
        simulated(conditions=CONDITIONS.replace("191.0", str(celsius)), name=f"{celsius}.csv")
        standard = f"file={celsius}.csv; mole_fraction=51.0(5) ppm; temperature={celsius} °C"
        references += f' --reference "gas=X; {standard}"'
    simulated()
    record = gasref(f"retrieve co.csv --gas X {CELL} {references} --json").json()
    assert record["results"]["x_X"]["value"] == pytest.approx(51e-6, rel=0.01)
    assert "cheng2013.interpolated-absorbance" in record["equations"]
    rows = {row["name"]: row for row in record["tables"]["budget"]}
    assert rows["reference"]["contribution"] == pytest.approx(0.5e-6, rel=0.02)


def test_a_file_that_does_not_say_what_it_holds_needs_y(gasref, simulated, tmp_path):
    simulated("--y absorbance")
    path = tmp_path / "co.csv"
    path.write_text(path.read_text().partition("\n")[2])
    assert "--y" in gasref(RETRIEVE).err
    assert gasref(f"{RETRIEVE} --y absorbance").status == 0


def test_a_failed_fit_is_an_error_that_writes_nothing(gasref, simulated, tmp_path):
    simulated()
    run = gasref(f"{RETRIEVE.replace('5.11(1) m', '0.01 mm')} --out here")
    assert (run.status, run.out, (tmp_path / "here").exists()) == (1, "", False)
    assert "check the path" in run.err


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        (RETRIEVE.replace("co.csv", "none.csv"), "cannot read none.csv"),
        (RETRIEVE.replace("--gas CO", "--gas CO3"), "unknown"),
        (RETRIEVE.replace("--gas CO", "--gas NO"), "needs a line list"),
        (RETRIEVE.replace("--gas CO", "--gas HCl"), "no lines in the window"),
        (RETRIEVE.replace("2150:2200", "2100:2200"), "does not cover"),
        (RETRIEVE.replace("2150:2200", "2150-2200"), "LOW:HIGH"),
        (RETRIEVE.replace("kPa", ""), "pressure: must be a pressure"),
        (RETRIEVE.replace(" --apodization norton-beer-medium", ""), "give the --apodization"),
        (f"retrieve co.csv --gas CO {CELL}", "--max-opd or --resolution"),
        (f"{RETRIEVE} --resolution 1", "exactly one of"),
        (f"{RETRIEVE} --method cl", "did you mean cls"),
        (f"{RETRIEVE} --baseline flat", "baseline"),
        (f"{RETRIEVE} --stop 0.5%", "only with the method scaling"),
        (f"{RETRIEVE} --known CO=1ppm", "twice"),
        (f"{RETRIEVE} --intensity-uncertainty 2", "has no unit"),
        (f'{RETRIEVE} --reference "gas=CO; file=co.csv"', "mole_fraction"),
        (f'{RETRIEVE} --background-temperature "300 K"', "only with a radiance"),
        (f"simulate --gas CO {CONDITIONS}", "NAME=VALUE"),
        (f"simulate --gas CO=120% {CONDITIONS}", "at most 1"),
        (f"simulate --gas CO=1% {CELL}", "needs a --step"),
        (f"simulate --gas CO=1% {CONDITIONS} --step 1e-9", "points in the window"),
        (f"simulate --gas CO=1% {CONDITIONS} --out co.csv", "--force"),
    ],
)
def test_bad_input_gives_one_line_and_status_2(gasref, simulated, tmp_path, line, cause):
    simulated()
    before = set(tmp_path.iterdir())
    run = gasref(line)
    assert (run.status, run.out, run.err.count("\n")) == (2, "", 1)
    assert cause in run.err
    assert set(tmp_path.iterdir()) == before
