import json
import os
import shlex
import subprocess
import sys

import pytest

from gasref import InputError, Q, jobs
from gasref.jobs.registry import repeat

MASS = (
    'eval mp853.3 sample_volume="0.25 cm3" pressure="99.8(3) kPa" molar_mass="44.097 g/mol" '
    'mole_fraction="0.503 %" temperature="21.5 degC" split_factor=1'
)
RUSSIAN_MASS = (
    'eval mp853.3 sample_volume="250 мкл" pressure="998 ± 3 гПа" molar_mass="44,097 г/моль" '
    'mole_fraction="5030 млн-1" temperature="294,65 К" split_factor=1'
)
# Equation (3) as printed, in the printed units.
GRAMS = 0.25 * 0.01 * 99800 * 44.097 * 0.503 / (8.314e6 * (21.5 + 273))


@pytest.mark.parametrize("line", [MASS, RUSSIAN_MASS])
def test_the_record_holds_inputs_result_and_budget(gasref, line, tmp_path):
    run = gasref(f"{line} --unit mg --json")
    record = run.json()
    assert (run.status, run.err, record["command"], record["verdict"]) == (0, "", "eval", None)
    assert record["results"]["result"] == {
        "value": pytest.approx(GRAMS * 1000, rel=1e-12, abs=0),
        "u": pytest.approx(GRAMS * 1000 * 3 / 998, rel=1e-12, abs=0),
        "unit": "mg",
    }
    assert record["equations"] == ["mp853.3"]
    assert record["inputs"]["pressure"]["typed"] in line
    assert [row["name"] for row in record["tables"]["budget"]] == ["pressure"]
    assert record["warnings"] == list(tmp_path.iterdir()) == []


def test_people_get_a_rounded_result_and_the_budget(gasref):
    out = gasref(f'{MASS} --bound temperature="0.5 °C"').out
    assert "G = (2.2602 ± 0.0071)e-6 g" in out
    assert "rectangular" in out


def test_the_printed_form_is_chosen_by_name_and_recorded(gasref):
    line = 'eval konopelko2018.4 control="0.99 %" initial="1 %" --json'
    for option, form, value in (("", "corrected", 1), ("--form printed", "printed", -1)):
        record = gasref(f"{line} {option}").json()
        assert record["results"]["result"]["value"] == pytest.approx(value)
        assert record["forms"] == {"konopelko2018.4": [form]}
        assert record["errata"]


def test_several_results_and_lists_have_their_own_keys(gasref):
    line = 'eval aleksandrov1955.15 first_constant="1 cm-2" second_constant="3 cm-2" '
    line += 'first_offset="[1(2); 3(2)]" second_offset=5'
    record = gasref(f"{line} --json").json()
    assert record["results"]["result.offset"] == {"value": [3, 4], "u": [1, 1], "unit": "1"}
    assert "offset = [3.0 ± 1.0; 4.0 ± 1.0]" in gasref(line).out


def test_correlation_enters_the_uncertainty(gasref):
    line = 'eval aleksandrov1955.control-shift calibration_reading="10(3)" current_reading="9(4)"'
    run = gasref(f"{line} --correlation calibration_reading,current_reading=0,75 --json")
    assert run.json()["results"]["result"]["u"] == pytest.approx(7**0.5)


@pytest.mark.parametrize(
    ("options", "status", "verdict", "words"),
    [
        ("--monte-carlo", 0, "pass", "the linear result holds"),
        (
            '--monte-carlo --bound sample_volume="0.05 cm3"',
            1,
            "fail",
            "use the Monte Carlo interval",
        ),
        ("--draws 1000", 0, None, "too few draws"),
    ],
)
def test_the_monte_carlo_check_gives_the_verdict(gasref, tmp_path, options, status, verdict, words):
    run = gasref(f"{MASS} {options} --out check.json")
    assert run.status == status
    assert words in run.out
    assert json.loads((tmp_path / "check.json").read_bytes())["verdict"] == verdict


def test_warnings_reach_the_record_once(gasref):
    run = gasref(MASS.replace("0.503 %", "0.503").replace("44.097", "44,097") + " --json")
    assert len(run.json()["warnings"]) == 2


def test_a_vanishing_slope_is_not_passed_off_as_no_uncertainty(gasref):
    run = gasref('eval cheng2013.2 measured="[0.9(1)]" calculated="[0.9]"')
    assert "may understate" in run.out


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        (MASS.replace("kPa", "cm"), "mp853.3: pressure: must be a pressure"),
        (MASS.replace("21.5 degC", "-5 K"), "mp853.3: temperature: must be above"),
        (MASS.replace("0.503 %", "1.5"), "mp853.3: mole_fraction: must be at least 0"),
        (MASS.replace("99.8(3)", "NaN"), "not a finite number"),
        (MASS.replace("99.8(3)", "1,234.5,6"), "ambiguous"),
        (MASS.replace("mp853", "mp835"), "did you mean mp853.3"),
        (MASS.replace("pressure", "presure"), "did you mean pressure"),
        (MASS.replace('"0.25 cm3"', "0.25 cm3"), "put quotes around"),
        (MASS.replace(" split_factor=1", ""), "also needs split_factor"),
        (f"{MASS} split_factor=2", "given twice"),
        (f"{MASS} --unit cm", "g cannot be converted to cm"),
        (f"{MASS} --form corrected", "it has printed"),
        (f"{MASS} --bound pressur=1kPa", "did you mean pressure"),
        (f"{MASS} --bound pressure=1", "pressure"),
        (f"{MASS} --correlation pressure=0.5", "write a correlation like"),
        (f"{MASS} --correlation pressure,temperature=0.5", "temperature has no uncertainty"),
        (f"{MASS} --draws 5", "number of draws"),
    ],
)
def test_bad_input_gives_one_line_and_status_2(gasref, tmp_path, line, cause):
    run = gasref(f"{line} --json --out folder")
    assert (run.status, run.out, run.err.count("\n")) == (2, "", 1)
    assert cause in run.err
    assert not list(tmp_path.iterdir())


def test_json_survives_a_console_in_a_legacy_code_page(tmp_path):
    def run(line):
        command = [sys.executable, "-m", "gasref", *shlex.split(line)]
        environment = os.environ | {"PYTHONIOENCODING": "cp866"}
        return subprocess.run(
            command, cwd=tmp_path, env=environment, capture_output=True, check=True
        ).stdout

    assert json.loads(run(f"{RUSSIAN_MASS} --json"))["inputs"]["pressure"]["typed"] == "998 ± 3 гПа"
    assert b"(2.2602 +/- 0.0068)e-6 g" in run(RUSSIAN_MASS)


def test_the_summary_in_russian(gasref):
    flows = 'split_flow="20,0(2) см3/мин" column_flow="2 см3/мин"'
    out = gasref(f"eval mp853.6 {flows} --draws 1000 --lang ru").out
    # 1 + 20/2, and 0.2/2.
    for words in ("Коэффициент деления", "= 11,00 ± 0,10", "1000 испытаний", "увеличьте --draws"):
        assert words in out


def by_run(identifier, values, **options):
    return jobs.run("eval", identifier=identifier, values=values, **options)


@pytest.mark.parametrize("evaluate", [jobs.evaluate, by_run])
def test_python_takes_quantities_and_the_record_repeats(evaluate):
    flows = {"split_flow": Q("20.0(2) cm3/min"), "column_flow": Q(2 / 60, "cm3/s")}
    record = evaluate("mp853.6", flows, bounds={"split_flow": Q("0.3 cm3/min")})
    result = record.results["result"]
    assert (result.value, result.u) == pytest.approx((11, (0.2**2 + 0.3**2 / 3) ** 0.5 / 2))
    assert repeat(record).results == record.results


@pytest.mark.parametrize("evaluate", [jobs.evaluate, by_run])
def test_a_correlation_between_quantities_is_not_lost_silently(evaluate):
    flow = Q("20.0(2) cm3/min")
    with pytest.raises(InputError, match="correlated with another"):
        evaluate("mp853.6", {"split_flow": flow, "column_flow": flow / 10})
