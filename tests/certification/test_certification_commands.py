import io
import re
import shutil
import tomllib
from pathlib import Path
from statistics import NormalDist

import numpy as np
import pytest
from pypdf import PdfReader

from gasref.formats.saved.ftir import FactorFile, HistoryFile
from gasref.jobs import run as run_job
from gasref.jobs.ftir.kfactor import kfactor
from gasref.jobs.starters import _simulated_analyser as simulated
from gasref.jobs.starters import starter


@pytest.fixture(scope="module")
def prepared(tmp_path_factory):
    folder = tmp_path_factory.mktemp("starters")
    for name, content in (starter("certify").files() | starter("instrument").files()).items():
        (folder / name).write_bytes(content)
    (folder / "k-co.json").write_bytes(kfactor(folder / "kfactor.toml").file.to_bytes())
    return folder


@pytest.fixture
def lab(prepared, gasref, tmp_path):
    shutil.copytree(prepared, tmp_path, dirs_exist_ok=True)
    return gasref


def edit(name, old, new):
    text = Path(name).read_text("utf-8")
    assert old in text
    Path(name).write_text(text.replace(old, new, 1), "utf-8")


def pdf_text(path):
    pages = PdfReader(io.BytesIO(Path(path).read_bytes())).pages
    return " ".join(" ".join(page.extract_text() for page in pages).split())


def test_the_starter_is_certified_reported_and_replayed(lab):
    run = lab("certify certify.toml --out c --lang ru --json --monte-carlo --draws 2000")
    record = run.json()
    assert (run.status, record["verdict"]) == (0, "pass")
    assert record["results"]["x_CO"]["value"] == pytest.approx(0.0075, rel=1e-3)
    assert record["results"]["U_table_4"]["value"] == pytest.approx(1.1133, abs=1e-4)
    assert {f"konopelko2018.{n}" for n in (1, 2, 5, 6, 7, 8, 10)} <= set(record["equations"])
    intensity = record["tables"]["common"][0]
    assert intensity["in_measured"] > 5 > 0.01 > intensity["in_result"]
    text = pdf_text("c/report.pdf")
    assert all(each in text for each in ("0,7500", "не является паспортом", "S-5", "Монте-Карло"))
    assert lab("replay c/record.json").status == 0


def test_the_nonlinear_method_certifies_only_against_its_own_factors(lab):
    for name in ("kfactor.toml", "certify.toml"):
        edit(name, "[conditions]", '[fit]\nmethod = "nonlinear"\n\n[conditions]')
    refused = lab("certify certify.toml --out c")
    assert refused.status == 2
    assert all(word in refused.err for word in ("fit.method", "nonlinear", "scaling"))
    assert lab("kfactor kfactor.toml --out k-co.json --force").status == 0
    record = lab("certify certify.toml --out c --json --lang en").json()
    assert record["results"]["x_CO"]["value"] == pytest.approx(0.0075, rel=1e-3)
    assert "konopelko2018.2" not in record["equations"]
    assert "least squares in transmittance" in pdf_text("c/report.pdf")


def test_a_russian_run_has_no_english_and_its_report_no_flag(lab):
    edit("certify.toml", '"transmittance"', '"percent"')
    for number in (1, 2, 3):
        x, y = np.loadtxt(f"mixture-{number}.csv", delimiter=",", skiprows=1, encoding="utf-8").T
        table, header = np.column_stack([x, 100 * y]), "wavenumber,absorbance"
        np.savetxt(f"mixture-{number}.csv", table, delimiter=",", header=header, comments="")
    run = lab("certify certify.toml --out c --lang ru --monte-carlo --draws 2000")
    assert "Баллон A-001: CO = 0,7500" in run.out
    assert "«y»" in pdf_text("c/report.pdf")
    for text in (run.out, pdf_text("c/report.pdf")):
        # An equation's id may hold such a word between hyphens.
        assert not re.search(r"--[a-z]|(?<![\w-])(the|of|is|by)(?![\w-])", text)


def test_the_stored_warnings_of_a_calibration_are_repeated(lab):
    untranslated = "a.csv says that it holds absorbance; it is read as percent, as --y asks"
    stored = (("first", "первое"), (untranslated, untranslated), ("check --y", "проверьте --y"))
    saved = FactorFile.read("k-co.json").model_copy(update={"warnings": stored})
    Path("k-co.json").write_bytes(saved.to_bytes())
    record = lab("certify certify.toml --out c --lang ru --json").json()
    assert record["warnings"][-3:] == [f"in the calibration: {en}" for en, _ in stored]
    text = pdf_text("c/report.pdf")
    assert all(each in text for each in ("при градуировке: первое", "под № 2", "под № 3"))
    assert "--y" not in text


@pytest.mark.parametrize("kind", ["certify", "instrument", "kfactor"])
def test_a_starter_has_the_same_values_in_russian(kind, prepared):
    russian = starter(kind).files("ru")[f"{kind}.toml"].decode()
    assert tomllib.loads(russian) == tomllib.loads((prepared / f"{kind}.toml").read_text("utf-8"))
    assert "стандартная неопределённость" in russian


def test_a_wrong_nominal_value_fails_and_a_repeated_spectrum_counts_once(lab):
    edit("certify.toml", "[mixture]", '[mixture]\nnominal = "0.755 %"')
    edit("certify.toml", "mixture-2", "mixture-1")
    run = lab("certify certify.toml")
    assert run.status == 1
    assert all(each in run.out for each in ("n = 2", "counts once", "limit 0.5 %: fail"))
    assert "no tolerance for a cylinder" in " ".join(run.out.split())


def test_a_cylinder_is_judged_by_its_stated_uncertainty(lab):
    # The true 0.75 % is inside this limit, by less than U.
    edit("certify.toml", 'nominal = "0.75 %"\ntolerance = "5 % rel"', 'upper = "0.752 %"')
    run = lab("certify certify.toml --out c --json")
    results = run.json()["results"]
    x, u = results["x_CO"]["value"], results["x_CO"]["u"]
    assert (run.status, run.json()["verdict"]) == (1, "fail")
    assert results["conformity_probability"]["value"] == pytest.approx(
        NormalDist(x, u).cdf(0.00752)
    )
    # A mole of ideal gas fills 24.0551 dm³ at 20 °C and 101.325 kPa.
    assert results["mass_concentration"]["value"] == pytest.approx(x * 28.010e6 / 24.0551, rel=1e-5)
    assert any("over half" in each for each in run.json()["warnings"])
    text = pdf_text("c/report.pdf")
    assert all(each in text for each in ("guarded acceptance", "not accepted", "taken as ideal"))


@pytest.mark.parametrize(("certified", "passed"), [("0.903 %", True), ("0.906 %", False)])
def test_a_control_mixture_is_held_to_table_2(lab, certified, passed):
    Path("primary-1.csv").write_bytes(simulated.spectra("primary", 0.9, [21])["primary-1.csv"])
    control = f'[control]\nmole_fraction = "{certified}"\nspectra = "primary-1.csv"\n'
    edit("certify.toml", "# [control]", control)
    record = run_job("certify", job="certify.toml")
    (row,) = record.tables["control"]
    assert row["found"] == pytest.approx(0.009, rel=1e-3)
    assert (row["limit"], row["passed"], record.verdict == "pass") == (0.5, passed, passed)
    assert ("conformity_probability" in record.results) == passed


def test_a_standard_is_no_control_mixture(lab):
    control = '[control]\ncylinder = "S-2"\nmole_fraction = "0.75 %"\nspectra = "mixture-1.csv"\n'
    edit("certify.toml", "# [control]", control)
    assert "control: the control mixture repeats standard 2" in lab("certify certify.toml").err


def test_a_k_file_serves_as_the_standards_of_iso6143(lab):
    results = run_job("certify", job="certify.toml").results
    measured, x = results["measured"], results["x_CO"]
    Path("y.csv").write_text(f"y,u_y\n{measured.value * 100},{measured.u * 100}\n")
    record = run_job("iso6143", source="k-co.json", samples="y.csv", unit="%")
    assert record.tables["samples"][0]["x"] == pytest.approx(0.0075, abs=2 * x.u)
    assert record.tables["standards"][0]["u_x"] == pytest.approx(0.001 * 0.003 / 3**0.5)


def test_table_3_is_used_by_name(lab):
    edit("certify.toml", "k-co.json", "konopelko2018.table-3")
    record = lab("certify certify.toml --json").json()
    assert record["results"]["K"]["value"] == 1.05
    assert any("FSM 1201" in each for each in record["warnings"])


def test_kfactor_keeps_its_file_and_takes_a_standard_at_its_own_pressure(lab):
    assert lab("kfactor kfactor.toml --out k-co.json").status == 2
    edit(
        "kfactor.toml", 'relative_error = "0.3 %"', 'absolute_error = "4 ppm"\npressure = "102 kPa"'
    )
    first, second = lab("kfactor kfactor.toml --out k.json --json").json()["tables"]["factors"][:2]
    assert first["relative_error"] == pytest.approx(0.4)
    assert first["factor"] < second["factor"] * 101.3 / 101.9
    assert "Correction factors K" in pdf_text("k.report.pdf")
    assert Path("k.record.json").exists()


@pytest.mark.parametrize(
    ("command", "old", "new", "message"),
    [
        ("certify", "cylinder =", "cilinder =", "mixture: unknown key 'cilinder'; did you mean"),
        ("certify", "mixture-2.csv", "lost.csv", "mixture.spectra[2]: there is no file"),
        ("certify", '"10.00(2) cm"', "10", "conditions.path: must be a length in a unit such as"),
        (
            "certify",
            '"0.75 %"',
            '"0.75"',
            "specification.nominal: must be a mole fraction in a unit",
        ),
        ("certify", '"A-001"', '""', "mixture.cylinder: is empty"),
        ("certify", "k_factors =", "# ", "k_factors: is missing; add this key"),
        ("certify", "k-co.json", "cell-1.csv", "k_factors: cell-1.csv: it is not a k-factors file"),
        ("certify", "2140:2190", "2141:2190", "window is '2141:2190', but was '2140:2190'"),
        ("certify", '"Simulated FTIR"', '"B"', "instrument.name is 'B', but was 'Simulated FTIR'"),
        ("certify", '# line_shape = "line-shape', 'line_shape = "k-co', "instrument.max_opd: the"),
        ("kfactor", 'relative_error = "0.3 %"', "", "standard[1]: give either relative_error"),
        ("kfactor", '"0.3 %"', "0.3", "standard[1].relative_error: must be a relative value"),
        ("kfactor", '"0.1 %"', '"0.100(1) %"', "standard[1].mole_fraction: takes no uncertainty"),
        ("kfactor", '"CO"', '"NO"', "lines: there are built-in lines only for"),
        ("kfactor", "apodization =", "# ", "instrument.apodization: is missing"),
        ("kfactor", '"0.2 %"', '"0.102 %"', 'drop one, or set factor = "single"'),
        ("kfactor", '"S-1"', '"S-1"\npressure = "104 kPa"', "or widen 'tolerance.pressure'"),
    ],
)
def test_a_wrong_job_names_the_key_and_writes_nothing(lab, command, old, new, message):
    edit(f"{command}.toml", old, new)
    before = set(Path().iterdir())
    run = lab(f"{command} {command}.toml")
    assert (run.status, run.out) == (2, "")
    assert message in run.err
    assert set(Path().iterdir()) == before


def test_a_line_shape_is_fitted_checked_and_used(lab):
    edit("instrument.toml", '"norton-beer-medium", ', "")
    edit("instrument.toml", "[cell]", 'reach = "16.25 cm-1"\n[cell]')
    record = lab("instrument fit instrument.toml --out line-shape.json --json").json()
    assert record["inputs"]["instrument"]["apodization"] == "happ-genzel"
    for row in record["tables"]["methods"]:
        assert (row["stretch"], row["asymmetry"]) == pytest.approx((1.04, 0.03), abs=0.005)

    check = "instrument check instrument.toml control-1.csv --line-shape line-shape.json"
    assert lab(f"{check} --history h.json --date 01.03.2026 --out first").status == 0
    assert lab(f"{check} --history h.json --date 02.03.2026 --pressure 102kPa").status == 1
    assert [each.outcome for each in HistoryFile.read("h.json").checks] == ["stable", "diagnose"]
    assert lab("replay first/record.json").status == 0
    russian = lab(f"{check} --history h.json --temperature 23.1degC --out ru --lang ru").out
    assert all(each in russian for each in ("задайте --pressure", "02.03.2026", "диагностика"))
    assert "задайте «pressure»" in pdf_text("ru/report.pdf")
    assert "--out writes that file too" in lab(f"{check} --history n.json --out n.json").err
    edit("instrument.toml", "2140:2190", "2150:2190")
    assert "window is" in lab(check).err

    edit("certify.toml", '# line_shape = "line-shape', 'line_shape = "line-shape')
    for key in ("max_opd", "apodization", "stretch", "asymmetry"):
        edit("certify.toml", f"\n{key} =", "\n# ")
    stretch = record["results"]["stretch"]["value"]
    assert f"instrument.stretch is {stretch:.10g}, but was 1.04" in lab("certify certify.toml").err


@pytest.mark.parametrize(
    ("limit", "status", "verdict"), [(1, 0, "pass"), (0.5, 1, None), (0.1, 1, "fail")]
)
def test_the_scale_against_a_certificate(gasref, limit, status, verdict):
    x = np.arange(1500, 1700, 0.25)
    np.savetxt("film.txt", np.column_stack([x, 90 - 50 * np.exp(-(((x - 1601.9) / 4) ** 2))]))
    Path("film.csv").write_text("position;U\n1601,4;0,2\n3000,5;0,2\n")
    run = gasref(
        "wavenumber-scale film.txt --y percent --certificate film.csv --coverage-factor 4 "
        f"--limit {limit} --json --out s"
    )
    assert (run.status, run.json()["verdict"]) == (status, verdict)
    worst = run.json()["results"]["largest_deviation"]
    assert (worst["value"], worst["u"]) == pytest.approx(
        (0.5, np.hypot(0.05, 0.125 / 3**0.5)), 1e-2
    )
    assert gasref("replay s/record.json").status == 0
