"""``python -m gasref_oracle``, and the oracle's independence."""

import ast
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

import gasref_oracle
from gasref_oracle.__main__ import main

PACKAGE = Path(gasref_oracle.__file__).parent
NEW_CASE = """\
# A comment that must survive.
[[case]]
id = "aleksandrov1955.wavenumber/new"
kind = "oracle"
equation = "aleksandrov1955.wavenumber"
[case.inputs]
wavelength = "4 ± 0.001 мкм"
[case.expected.result]
unit = "cm-1"
"""
OTHER_KIND = """
# So must this one.
[[case]]
kind = "published"
[case.expected.result]
value = "1"
"""


def test_rewrites_only_the_expected_tables_of_oracle_cases(tmp_path):
    path = tmp_path / "cases.toml"
    path.write_bytes((NEW_CASE + OTHER_KIND).encode())
    assert main([str(tmp_path), "--check"]) == 1
    assert path.read_bytes().decode() == NEW_CASE + OTHER_KIND
    assert main([str(tmp_path)]) == 0
    text = path.read_bytes().decode()
    assert text.startswith(NEW_CASE)
    assert text.endswith(OTHER_KIND)
    assert tomllib.loads(text)["case"][0]["expected"]["result"]["value"] == "2500.0"
    assert main([str(tmp_path), "--check"]) == 0


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"4 ±', '"-4 ±', "unexpected refusal"),
        ("[case.inputs]", 'refused = "wavelength"\n[case.inputs]', "accepts"),
        ('unit = "cm-1"', 'unit = "kg"', "does not convert"),
        ('unit = "cm-1"', 'unit = "cm-1"\n[case.notes]', "must come last"),
        ("equation =", "formula =", "lacks 'equation'"),
    ],
)
def test_a_bad_case_is_reported_and_nothing_is_written(tmp_path, capsys, old, new, message):
    good = tmp_path / "a.toml"
    good.write_bytes(NEW_CASE.encode())
    (tmp_path / "b.toml").write_bytes(NEW_CASE.replace(old, new).encode())
    assert main([str(tmp_path)]) == 2
    assert message in capsys.readouterr().err
    assert good.read_bytes().decode() == NEW_CASE


def test_an_empty_directory_is_not_a_pass(tmp_path):
    assert main([str(tmp_path), "--check"]) == 2


def test_imports_only_mpmath_and_the_standard_library():
    imported = set()
    # That module only signs a made-up record and wraps it in a PDF; it computes no expected value.
    for path in set(PACKAGE.rglob("*.py")) - {PACKAGE / "made_up" / "records.py"}:
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                imported |= {alias.name.split(".")[0] for alias in node.names}
            elif isinstance(node, ast.ImportFrom) and not node.level:
                imported.add(node.module.split(".")[0])
    assert imported - sys.stdlib_module_names == {"mpmath"}


def test_leaves_the_global_precision_alone():
    script = "import mpmath, gasref_oracle; print(mpmath.mp.prec)"
    output = subprocess.check_output([sys.executable, "-c", script], cwd=PACKAGE.parent, text=True)
    assert output.strip() == "53"
