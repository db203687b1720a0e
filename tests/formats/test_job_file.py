from datetime import date
from typing import Annotated

import pytest

from gasref import InputError
from gasref.formats.job_file import Date, ExistingFile, JobFile, Section, read_job, typed
from gasref.quantities.kinds import Pressure

JOB = """# Поверка хроматографа в лаборатории
owner = "Испытательная лаборатория"
date = 2026-03-02
[[step]]
pressure = "99,8 кПа"
file = "data/a.txt"
"""


class Step(Section):
    pressure: Annotated[str, typed(Pressure)]
    file: ExistingFile


class Job(JobFile):
    owner: str
    date: Date
    step: list[Step]


@pytest.fixture
def read(tmp_path):
    (tmp_path / "data").mkdir()
    (tmp_path / "data" / "a.txt").write_text("a")

    def write_and_read(text, encoding="utf-8"):
        (tmp_path / "job.toml").write_bytes(text.encode(encoding))
        return read_job(tmp_path / "job.toml", Job)

    return write_and_read


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1251"])
@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("\n", "\r\n"),
        ("\n", "\r"),
        ("2026-03-02", "02.03.2026"),
        ("2026-03-02", '"2.3.2026 г."'),
        ('"data/a.txt"', "'data\\a.txt'"),
    ],
)
def test_a_job_is_the_same_however_it_was_saved(read, tmp_path, encoding, old, new):
    job = read(JOB.replace(old, new), encoding)
    assert (job.owner, job.date) == ("Испытательная лаборатория", date(2026, 3, 2))
    assert (job.step[0].pressure, job.step[0].file) == ("99,8 кПа", tmp_path / "data" / "a.txt")


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("pressure", "presure", r"step\[1\]: unknown key 'presure'; did you mean pressure"),
        ('"99,8 кПа"', "99.8", r"step\[1\]\.pressure: must be a pressure.*has no unit"),
        ('"99,8 кПа"', "99,8 кПа", "line 5.*put the value in quotes"),
        ('"99,8 кПа"', "«99,8 кПа»", "straight quotes"),
        ("a.txt", "b.txt", r"step\[1\]\.file: there is no file"),
        ("data/a.txt", "data\\a.txt", "single quotes"),
        ("2026-03-02", '"03/02/2026"', "date: .* is not a date"),
        ("date = 2026-03-02", "", "date: is missing"),
        ("date", "format = 2\ndate", "has format 2"),
    ],
)
def test_a_wrong_job_names_the_key_and_the_cure(read, old, new, cause):
    with pytest.raises(InputError, match=rf"job\.toml.*{cause}"):
        read(JOB.replace(old, new))


@pytest.mark.parametrize(
    ("old", "new", "russian"),
    [
        (
            '"99,8 кПа"',
            "99,8 кПа",
            '(строка 5, позиция 14); заключите значение в кавычки: "21,5 °C"',
        ),
        ('"99,8 кПа"', '"99,8 кПа', "(строка 5, позиция 21); закройте кавычки"),
        ('a.txt"\n', "a.txt", "(в конце файла); закройте кавычки"),
        ("date", "owner", "(строка 3, позиция 19); ключ или раздел можно задать только один раз"),
        ("date =", "date", "(строка 3, позиция 6)"),
    ],
)
def test_a_syntax_error_is_russian_without_the_parsers_words(read, tmp_path, old, new, russian):
    with pytest.raises(InputError) as caught:
        read(JOB.replace(old, new))
    expected = f"{tmp_path / 'job.toml'}: ошибка синтаксиса TOML {russian}"
    assert caught.value.message.text("ru") == expected


def test_a_syntax_error_keeps_the_parsers_words_in_english(read):
    with pytest.raises(InputError, match=r"TOML: Expected '=' .* \(at line 3, column 6\)$"):
        read(JOB.replace("date =", "date"))
