"""The laboratory's file and the heading, on every command that writes a report."""

import json
import shutil
from pathlib import Path

import docx
import pytest
from pypdf import PdfReader

from gasref.jobs.starters import starter

HEADING = "--laboratory lab.toml --heading number=17/26 --heading customer=Заказчик-1"
STARTED = [
    ("verify-gc", "protocol", "Поверитель подпись"),
    ("calibrate", "report", "Градуировку выполнил"),
    ("iso6143", "report", "Измерения выполнил"),
    ("method", "report", "Расчёт выполнил"),
    ("kfactor", "report", "Измерения выполнил"),
]


def first_command(gasref, kind):
    gasref(f"init {kind} --out . --lang ru")
    return starter(kind).COMMANDS[0].removeprefix("gasref ").partition(" --out")[0]


@pytest.mark.parametrize(("kind", "name", "signer"), STARTED)
def test_a_report_has_its_heading_and_its_ids_after_the_signatures(
    gasref, laboratory, pages, kind, name, signer
):
    run = gasref(f"{first_command(gasref, kind)} {HEADING} --docx --lang ru --out out")
    assert run.status == 0, run.err
    text = pages(f"out/{name}.pdf")
    for line in ("Испытательная лаборатория", "RA.RU.000000", "17/26", "Помещение 2", "Заказчик-1"):
        assert line in text[0]
    assert PdfReader(f"out/{name}.pdf").pages[0].images
    (signed,) = (number for number, page in enumerate(text) if signer in page)
    assert "Заключение" in text[signed] or "Результат" in text[signed]
    assert text[signed + 1].startswith("Приложение")
    before = " ".join(text[: signed + 1])
    record = json.loads(Path("out/record.json").read_text("utf-8"))
    ids = [*record["equations"], *record["errata"], record["record_digest"][:30]]
    assert [each for each in (*ids, "_", "разработчик") if each in before] == []
    word = docx.Document(f"out/{name}.docx")
    assert "Испытательная лаборатория" in word.tables[0].rows[0].cells[-1].text
    assert "Редактируемая копия" in word.sections[0].header.paragraphs[0].text


def test_a_record_replays_without_the_original_file_and_logo(gasref, laboratory):
    gasref(f"{first_command(gasref, 'iso6143')} {HEADING} --out out")
    for name in (laboratory, "laboratory-logo.png"):
        Path(name).unlink()
    assert gasref("replay out").status == 0
    shutil.move("out/report.pdf", "alone.pdf")
    shutil.rmtree("out")
    assert gasref("replay alone.pdf").status == 0


def test_a_job_names_the_file_and_the_options_override_its_heading(gasref, laboratory):
    command, job = first_command(gasref, "iso6143"), Path("iso6143.toml")
    text = job.read_text("utf-8").replace('# laboratory = "laboratory', 'laboratory = "lab')
    job.write_text(
        text.replace('number = ""', "number = 5").replace('date = ""', "date = 02.03.2026"), "utf-8"
    )
    heading = gasref(f"{command} --heading number=6 --json").json()["inputs"]["heading"]
    assert (heading["number"], heading["date"]) == ("6", "2026-03-02")
    assert heading["laboratory"]["head"] == "Руководитель (пример)"


def test_the_starter_of_the_laboratory_is_accepted_as_it_is(gasref):
    gasref("init laboratory --out .")
    run = gasref(f"{first_command(gasref, 'iso6143')} --laboratory laboratory.toml --json")
    assert run.json()["inputs"]["heading"] == {"laboratory": {"name": "Name of the laboratory"}}


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        ('name = ""', "", "name: is blank"),
        ('name = "A"\nadress = "B"', "", "did you mean address"),
        ('format = 2\nname = "A"', "", "format 2"),
        ('name = "A"\nlogo = "none.png"', "", "none.png"),
        ('name = "A"\nlogo = "lab.toml"', "", "PNG or JPEG"),
        ('name = "A"', "--heading date=yesterday", "date"),
        ('name = "A"', "--heading client=B", "client"),
    ],
)
def test_a_fault_is_named_and_nothing_is_written(gasref, content, options, cause):
    command = first_command(gasref, "iso6143")
    Path("lab.toml").write_text(content)
    run = gasref(f"{command} --laboratory lab.toml {options} --out out")
    assert run.status == 2
    assert cause in run.err
    assert not Path("out").exists()
