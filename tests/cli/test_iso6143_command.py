import json
from pathlib import Path

import pytest
from pypdf import PdfReader

from gasref import InputError
from gasref.jobs import run
from gasref_oracle.made_up import tables

# Example 1 of ISO 6143, second-hand. Its first sample has x = 5.9923 and u = 0.16377.
ROWS = "4.5,0.045,0.1969,0.003938\n18.75,0.1875,0.7874,0.015748\n50,0.5,2.0228,0.040456\n"
HEADER = "x,u_x,y,u_y\n"


@pytest.fixture(autouse=True)
def example(gasref):
    Path("standards.csv").write_text(HEADER + ROWS)
    Path("samples.csv").write_text("y,u_y\n0.258,0.00516\n")


def job(more):
    keys = 'standards = "standards.csv"\nsamples = "samples.csv"\nunit = "ppm"\n'
    Path("job.toml").write_text(keys + more, "utf-8")
    return run("iso6143", source="job.toml")


def assert_is_example_1(sample):
    assert [1e6 * sample["x"], 1e6 * sample["u"]] == pytest.approx([5.9923, 0.16377], abs=5e-5)


def test_the_command_line_gives_a_record_that_replays(gasref):
    line = "iso6143 standards.csv --samples samples.csv --function linear --unit ppm --out r"
    assert gasref(line).status == 0
    assert_is_example_1(
        json.loads(Path("r/record.json").read_text("utf-8"))["tables"]["samples"][0]
    )
    assert gasref("replay r/record.json").status == 0


def test_the_starter_runs_in_russian_and_finds_its_made_up_contents(gasref):
    gasref("init iso6143 --out . --lang ru --force")
    outcome = gasref("iso6143 iso6143.toml --out r --lang ru --json")
    assert outcome.status == 0
    for row, truth in zip(outcome.json()["tables"]["samples"], (50.3e-6, 49.2e-6), strict=True):
        assert row["x"] == pytest.approx(truth, abs=row["U"])
    text = " ".join(" ".join(p.extract_text() for p in PdfReader("r/report.pdf").pages).split())
    assert all(each in text for each in ("защитной полосой", "вторичных источников", "идеальным"))


@pytest.mark.parametrize(
    "content",
    [
        tables.xlsx((HEADER + ROWS).encode()),
        (HEADER + ROWS).replace(",", ";").replace(".", ",").encode("utf-16"),
        b"x (%),u(x) (ppm),y,u(y)\n0.00045,0.045,0.1969,0.003938\n"
        b"0.001875,0.1875,0.7874,0.015748\n0.005,0.5,2.0228,0.040456\n",
        "Баллон;x;u_x, % отн.;y;u_y, % отн.\nА;4,5;1;0,1969;2\n"
        "Б;18,75;1;0,7874;2\nВ;50;1;2,0228;2\n".encode("cp1251"),
        b"x,u_x,y\n4.5,0.045,0.192962\n18.75,0.1875,0.771652\n50,0.5,1.982344\n"
        b"4.5,0.045,0.200838\n18.75,0.1875,0.803148\n50,0.5,2.063256\n",
    ],
    ids=["workbook", "commas", "units", "relative", "replicate-rows"],
)
def test_other_layouts_give_the_same_result(content):
    Path("standards.csv").write_bytes(content)
    assert_is_example_1(job("").tables["samples"][0])


def test_a_matrix_of_covariances_equals_its_pairs():
    Path("pairs.csv").write_text("i,j,cov_x\n2,3,0.05\n")
    Path("matrix.csv").write_text("0.002025,0,0\n0,0.035156,0.05\n0,0.05,0.25\n")
    pairs, matrix = (job(f'covariances = "{name}.csv"').results for name in ("pairs", "matrix"))
    assert pairs["b1"].u == matrix["b1"].u > job("").results["b1"].u


@pytest.mark.parametrize(
    ("name", "content", "said"),
    [
        ("standards", HEADER + ROWS.rpartition("50,")[0], "at least 3 standards.*row 3"),
        ("standards", HEADER + ROWS.replace("0.015748", "0"), "row 3: the uncertainty u_y"),
        ("standards", HEADER + ROWS.replace("0.1875", "-0.1"), "row 3: the uncertainty u_x"),
        ("standards", "x,u_x (%),y,u_y\n" + ROWS, "% rel"),
        ("standards", HEADER + ROWS.replace("50,", "5e7,"), "row 4.*between 0 and 100"),
        ("samples", "y1,y2\n0.3,0.4\n0.5,0.5\n", "row 3: the replicate responses are all equal"),
        ("samples", "y\n0.3\n0.4\n", "row 2: a response needs its uncertainty"),
        ("samples", "y,u_y\n0.1,0.01\n", "row 2.*does not extrapolate"),
    ],
)
def test_a_bad_table_is_refused_by_row(name, content, said):
    Path(f"{name}.csv").write_text(content)
    with pytest.raises(InputError, match=f"{name}.csv.*{said}"):
        job("")


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ('[specification]\nnominal = "6 ppm"\ntolerance = "5 %"', "relative or absolute"),
        ('[specification]\nnominal = "6 ppm"', "'nominal' with 'tolerance'"),
        ('[specification]\nlower = "7 ppm"\nupper = "6 ppm"', "must be above the lower"),
        ("[specification]\nupper = 6", "specification.upper.*no unit"),
        ('[specification]\nupper = "6 ppm"\nprobability = "95 %"', "guarded"),
        ('[control]\nmole_fraction = "6 ppm"\nresponse = "0.26(1)"', "needs its uncertainty"),
        ('[control]\nmole_fraction = "4.50(5) ppm"\nresponse = "0.1969(40)"', "repeats standard 1"),
        ('gas = "Co"\n[mass_concentration]', "no molar mass"),
        ("exclude = [4]", "no standard 4"),
    ],
)
def test_a_bad_job_is_refused(keys, said):
    with pytest.raises(InputError, match=said):
        job(keys)


@pytest.mark.parametrize("tolerance", ["0.3 ppm", "5 % rel", "±5 % отн.", "0,00003 % абс."])
def test_a_tolerance_is_absolute_or_relative(tolerance):
    record = job(f'[specification]\nnominal = "6 ppm"\ntolerance = "{tolerance}"')
    limits = record.inputs["specification"]
    assert [1e6 * limits["lower"], 1e6 * limits["upper"]] == pytest.approx([5.7, 6.3])
    # Φ(0.3077 / 0.16377) − Φ(−0.2923 / 0.16377), from the printed result.
    assert record.results["conformity_probability"].value == pytest.approx(0.9327, abs=1e-4)


@pytest.mark.parametrize("line", ["list", "show iso6143", "show jcgm106", "cite iso6143.power"])
def test_the_library_says_that_a_source_is_second_hand(gasref, line):
    assert "not seen" in " ".join(gasref(f"{line} --lang en").out.split())
