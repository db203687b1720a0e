import io
import re
import sys
from pathlib import Path

import pytest

from gasref import __version__, standards
from gasref.cli import main
from gasref.equations import catalogue
from gasref.records.identification import digest
from gasref.reports.library.citation import cite


@pytest.mark.parametrize(
    ("line", "reference"),
    [
        (
            "aleksandrov1955.21",
            "Александров А. Н., Никитин В. А. О выборе нормалей и методах градуировки призменных "
            "инфракрасных спектрометров // Успехи физических наук. 1955. Т. 56, № 1. Формула (21).",
        ),
        (
            "konopelko2018",
            " / Л. А. Конопелько [и др.] // Оптика и спектроскопия. 2018. "
            "DOI: 10.21883/OS.2018.05.45937.289-17.",
        ),
        ("mp853.Г.1", "Методика поверки / ООО «ПРОММАШ ТЕСТ Метрология». 2025. Формула (Г.1)."),
        ("mp853.table-A1", "«Метрологические характеристики»: приложение А, табл. А.1."),
        ("mp853.mean-signal", "формула в источнике не напечатана."),
        ("cheng2013.3 --lang en", "2013. No. 2. P. 413–417. In Chinese. Equation (3)."),
    ],
)
def test_the_source_and_then_the_software(gasref, line, reference):
    source, software = gasref(f"cite --lang ru {line} --json").json()["gost"]
    assert source.endswith(reference)
    assert f"{__version__}. SHA-256: {digest()}." in software


@pytest.mark.parametrize("line", ["", "constants"])
def test_the_software_alone(gasref, line):
    out = gasref(f"cite {line} --bibtex").out
    assert (out.startswith("@misc{gasref,"), out.count("@"), digest() in out) == (True, 1, True)


def test_the_references_are_in_the_language_of_the_run(gasref):
    assert "Equation (3)." in gasref("cite mp853.3").out
    russian = gasref("cite mp853.3 --lang ru").out
    assert russian.startswith("ГОСТ Р 7.0.5\n")
    assert "Формула (3)." in russian


def test_a_departure_from_the_print_is_stated():
    assert "konopelko2018.drift-sign" in cite("konopelko2018.4").gost[1]
    assert "drift-sign" not in cite("konopelko2018.4", "printed").gost[1]
    assert "с исправленными значениями" in cite("aleksandrov1955.table-XIV").gost[1]


@pytest.mark.parametrize("language", ["ru", "en"])
def test_everything_can_be_cited_as_sound_bibtex(language):
    for identifier in [
        *(each.id for each in catalogue()),
        *standards.table_ids(),
        "mp853.fid-name",
    ]:
        for entry in cite(identifier, language=language).bibtex:
            assert re.fullmatch(r"@\w+\{\w+,\n(  \w+ = \{.+\},\n)+\}", entry)
            assert entry.count("{") == entry.count("}")
            assert not re.search(r"(?<!\\)[%&#$_]", entry)
    assert "author = {Gao, Minguang and Liu, Wenqing and" in cite("gao2006").bibtex[0]


@pytest.mark.parametrize(
    ("line", "cause"),
    [("mp835.3", "did you mean mp853.3"), ("mp853 --form printed", "only an equation")],
)
def test_bad_input(gasref, line, cause):
    run = gasref(f"cite {line}")
    assert (run.status, cause in run.err) == (2, True)


def test_the_citation_file_has_todays_version():
    text = (Path(__file__).parents[2] / "CITATION.cff").read_text("utf-8")
    assert re.findall(r"^version: (.*)$", text, re.M) == [__version__]


@pytest.mark.parametrize("code_page", ["cp1251", "cp866", "cp1252"])
def test_bibtex_in_a_file_is_utf8_under_any_code_page(monkeypatch, code_page):
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(file := io.BytesIO(), code_page))
    with pytest.raises(SystemExit):
        main(["cite", "mp853.3", "--bibtex", "--lang", "ru"])
    sys.stdout.flush()
    assert "хроматограф" in file.getvalue().decode("utf-8").lower()
