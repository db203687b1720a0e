import math

import pytest

from gasref import InputError, standards
from gasref.standards import Table, table
from gasref.standards.files import read_toml

SAMPLE = """
title = { en = "Sample", ru = "Образец" }
origin = "Nowhere"
columns = [{ name = "gas" }, { name = "slope", unit = "1/um", scale = "-1e-4" }]
rows = [["CO", "8.50"], ["NO", ""], ["CO", { printed = "87", corrected = "81", erratum = "x" }]]
"""


def read(tmp_path, text):
    (tmp_path / "sample.toml").write_text(text, encoding="utf-8")
    return read_toml(tmp_path / "sample.toml", Table)


def test_a_column_is_scaled_and_keeps_both_values_of_a_corrected_cell(tmp_path):
    sample = read(tmp_path, SAMPLE)
    assert math.isnan(sample.column("slope").magnitude[1])
    assert sample.where(gas="CO").column("slope").m_as("1/um").tolist() == [-8.5e-4, -81e-4]
    assert sample.filled("slope").cells("slope", printed=True) == ["8.50", "87"]
    assert sample.filled("slope").rounding("slope").magnitude == pytest.approx([5e-7, 5e-5])


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('["NO", ""]', '["NO"]', "row 2 has 1 of 2"),
        ('"8.50"', '"8,50"', "not a number"),
        ("origin", "format = 2\norigin", "format"),
        ("origin", "orign", "origin"),
        ("rows = [", "rows = ", "cannot read"),
    ],
)
def test_a_damaged_file_is_refused_by_name(tmp_path, old, new, cause):
    with pytest.raises(InputError, match=rf"(?=.*sample\.toml).*{cause}"):
        read(tmp_path, SAMPLE.replace(old, new))


def test_unknown_names_get_a_suggestion():
    with pytest.raises(InputError, match=r"did you mean mp853\.table-A1"):
        table("mp853.table-a1")
    with pytest.raises(InputError, match="did you mean wavenumber"):
        table("aleksandrov1955.table-II").column("wavenumbers")


def test_the_package_shows_its_public_names_and_short_reprs():
    assert dir(standards) == sorted(standards.__all__)
    objects = [standards.table(each) for each in standards.table_ids()]
    for name in standards.PUBLICATIONS:
        objects += [standards.publication(name), *standards.errata(name)]
        objects += standards.not_reproduced(name)
    assert max(len(repr(each)) for each in objects) < 500
