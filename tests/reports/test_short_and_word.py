"""The customer's protocols, the signed page, and the copy for Word."""

import io
import re
import shutil
import subprocess
from pathlib import Path

import docx
import pytest

from gasref.jobs import evaluate
from gasref.reports import pdf
from gasref.reports.document import Document, Heading, Paragraph, Signatures, Table, VerdictBox
from gasref.reports.word.file import render

IDS = re.compile(r"mp853|konopelko2018|jcgm106|[0-9a-f]{20}|SHA-256")
needs_office = pytest.mark.skipif(
    not shutil.which("soffice"), reason="LibreOffice is not installed"
)


def by_office(*paths):
    profile = f"-env:UserInstallation={Path('profile').resolve().as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "pdf", "--outdir", "word", *paths]
    subprocess.run(command, check=True, capture_output=True)
    return [Path("word", Path(each).with_suffix(".pdf").name) for each in paths]


def document(*blocks):
    software = evaluate("mp853.6", {"split_flow": "2 L/h", "column_flow": "1 L/h"}).software
    return Document("Title", "en", software, blocks)


@pytest.mark.parametrize(("language", "doubt"), [("en", "in doubt"), ("ru", "вызывают сомнение")])
def test_three_detectors_take_three_pages_at_most(gasref, laboratory, pages, language, doubt):
    gasref(f"init verify-gc --out . --lang {language}")
    gasref(f"verify-gc verify-gc.toml --short --laboratory lab.toml --lang {language} --out out")
    text = pages("out/protocol.pdf")
    assert len(text) <= 3
    assert doubt in text[-1]
    assert not IDS.search(" ".join(text))


def test_a_cylinder_takes_two_pages_at_most(gasref, laboratory, pages):
    gasref("init certify --out . --lang ru")
    gasref("kfactor kfactor.toml --out k-co.json")
    for language in ("en", "ru"):
        gasref(
            f"certify certify.toml --short --laboratory lab.toml --lang {language} --out {language}"
        )
        text = pages(f"{language}/report.pdf")
        assert len(text) <= 2
        assert "± U" in text[-1]
        assert not IDS.search(" ".join(text))


def test_word_has_real_subscripts_and_the_plots(gasref):
    gasref("init verify-gc --out .")
    gasref("verify-gc verify-gc.toml --docx --out out")
    word = docx.Document("out/protocol.docx")
    cells = (cell for table in word.tables for row in table.rows for cell in row.cells)
    runs = [run for cell in cells for run in cell.paragraphs[0].runs]
    assert {"r", "x", "d"} <= {run.text for run in runs if run.font.subscript}
    assert len(word.inline_shapes) == 7


def test_an_earlier_copy_for_word_is_named_and_kept(gasref):
    gasref("init iso6143 --out .")
    gasref("iso6143 iso6143.toml --docx --out out")
    run = gasref("iso6143 iso6143.toml --out out --force")
    assert "report.docx is from an earlier run" in " ".join(run.err.split())
    assert Path("out/report.docx").exists()


def test_word_takes_any_text():
    word = docx.Document(io.BytesIO(render(document(Paragraph("<w:p> & \x07 =1")))))
    assert word.paragraphs[-1].text == "<w:p> & [U+0007] =1"


def endings():
    """Documents whose text ends at each height near the foot of the first page."""
    for count in range(36, 48):
        table = Table(["n"], [[str(row)] for row in range(count)])
        closing = Heading("Conclusion"), VerdictBox("pass", "Fit"), Signatures(["Verifier"])
        yield document(table, *closing)


def assert_signed_beside_the_verdict(texts):
    assert {len(text) for text in texts} == {1, 2}
    assert all("Conclusion Fit Verifier" in text[-1] for text in texts)


def test_signatures_are_never_alone(pages):
    assert_signed_beside_the_verdict([pages(io.BytesIO(pdf.render(each))) for each in endings()])


@needs_office
def test_signatures_are_never_alone_in_word(pages, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for number, each in enumerate(endings()):
        Path(f"{number}.docx").write_bytes(render(each))
    assert_signed_beside_the_verdict([pages(each) for each in by_office(*Path().glob("*.docx"))])


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("inspection = true", "inspection = false", "external inspection failed"),
        ("20.8 °C", "300.00 K", "300.00 K (26.85 °C), and must be 15 to 25 °C"),
        ("2622.5]", "2622.5, 3000.0]", "3000.0 (an outlier, rejected)"),
        ('"vendor"', '"gasref"', "the areas were integrated by gasref"),
    ],
)
def test_a_short_protocol_keeps_what_bears_on_the_verdict(gasref, pages, old, new, said):
    gasref("init verify-gc --out .")
    job = Path("verify-gc.toml")
    job.write_text(job.read_text("utf-8").replace(old, new), "utf-8")
    gasref("verify-gc verify-gc.toml --short --out out")
    assert said in " ".join(pages("out/protocol.pdf"))


def test_the_exponent_of_a_power_function_is_raised(gasref, pages):
    gasref("init iso6143 --out .")
    gasref("iso6143 iso6143.toml --function power --docx --out out")
    runs = [run for each in docx.Document("out/report.docx").paragraphs for run in each.runs]
    assert [run.text for run in runs if run.font.superscript] == ["1 + b₂"]
    assert "^" not in " ".join(pages("out/report.pdf"))
