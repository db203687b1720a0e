from datetime import date
from typing import Annotated

import pytest

from gasref import InputError
from gasref.formats.job_file import (
    Date,
    ExistingFile,
    JobFile,
    Section,
    Text,
    YesOrNo,
    read_job,
    typed,
)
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
    sealed: YesOrNo = False
    areas: tuple[Text, ...] = ()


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
        ("2026-03-02", '"2 марта 2026 г."'),
        ("2026-03-02", '"«02» марта 2026 года"'),
        ("2026-03-02", '"2 March 2026"'),
        ("data/a.txt", "data\\a.txt"),
        ("data/a.txt", "data\\\\a.txt"),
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
        ("date", "owner", "(строка 3, позиция 19); ключ или раздел можно задать только один раз"),
        ("date =", "?=", "(строка 3, позиция 1)"),
    ],
)
def test_a_syntax_error_is_russian_without_the_parsers_words(read, tmp_path, old, new, russian):
    with pytest.raises(InputError) as caught:
        read(JOB.replace(old, new))
    expected = f"{tmp_path / 'job.toml'}: ошибка синтаксиса TOML {russian}"
    assert caught.value.message.text("ru") == expected


def test_a_syntax_error_keeps_the_parsers_words_in_english(read):
    with pytest.raises(InputError, match=r"TOML: Invalid statement \(at line 3, column 1\)$"):
        read(JOB.replace("date =", "?= "))


@pytest.mark.parametrize("name", ["new.csv", "run.csv", "t.csv", "blank.csv", "flow.csv", "Ux.csv"])
def test_a_backslash_in_a_path_is_no_escape(read, tmp_path, name):
    (tmp_path / "data" / name).write_text("a")
    assert read(JOB.replace("/a.txt", "\\" + name)).step[0].file == tmp_path / "data" / name


def test_an_escape_in_other_text_keeps_its_meaning(read):
    assert read(JOB.replace("Испытательная ", r"\u0410\n\"")).owner == 'А\n"лаборатория'


@pytest.mark.parametrize(
    ("typed_value", "meant"),
    [('"да"', True), ('"Нет"', False), ('" ДА "', True), ('"yes"', True), ("false", False)],
)
def test_yes_and_no_are_read_in_both_languages(read, typed_value, meant):
    assert read(f"sealed = {typed_value}\n{JOB}").sealed is meant


def test_another_word_is_neither_yes_nor_no(read):
    with pytest.raises(InputError, match="sealed: must be true or false"):
        read(f'sealed = "да нет"\n{JOB}')


@pytest.mark.parametrize(
    ("slip", "corrected"),
    [
        ('a = "ООО "Газ""', "a = 'ООО \"Газ\"'"),
        ('a = "ООО "Газ"', "a = 'ООО \"Газ\"'"),
        ('a = "ООО "Газ" и К"  # who', "a = 'ООО \"Газ\" и К'  # who"),
        ('a = { b = "ГСО "А"", c = "1" }', 'a = { b = \'ГСО "А"\', c = "1" }'),
        ("a = «ООО «Газ»»", 'a = "ООО «Газ»"'),
        ("a = [“ДТП”, “ПИД”]", 'a = ["ДТП", "ПИД"]'),
        ("a = [52,47; 52,05; 1 052,3]", "a = [52.47, 52.05, 1052.3]"),
        ("a = [52,47 52,61]", "a = [52.47, 52.61]"),
        ('a = ["1,5 с"; "2 с"]', 'a = ["1,5 с", "2 с"]'),
        ('a = ["a.csv" "b.csv"]', 'a = ["a.csv", "b.csv"]'),
        ("a = [20,5 °C, 21 °C]", 'a = ["20,5 °C", "21 °C"]'),
        ("a = 52.47, 52.61", "a = [52.47, 52.61]"),
        ("a = [52.47, 52.61", "a = [52.47, 52.61]"),
        ("a = 21,5", "a = 21.5"),
        ("a = 21,5 °C # room", 'a = "21,5 °C" # room'),
        ('a = "21,5" °C', 'a = "21,5 °C"'),
        ("a = да", 'a = "да"'),
        ("a = True", "a = true"),
        ('a = "text', 'a = "text"'),
        ('a = "data\\"', 'a = "data/"'),
        ('a: "text"', 'a = "text"'),
        ('dаte_2 = "text"', 'date_2 = "text"'),
        ("[other", "[other]"),
    ],
)
def test_a_slip_is_answered_with_the_corrected_line(read, slip, corrected):
    with pytest.raises(InputError, match=r"job\.toml: line 2: ") as caught:
        read(f"\n{slip}\n{JOB}")
    assert str(caught.value).endswith(f": {corrected}")
    assert caught.value.message.text("ru").endswith(f"запишите её так: {corrected}")


def test_a_slip_inside_a_long_list_is_corrected_on_its_line(read):
    with pytest.raises(InputError, match=r"line 3: .*: 52\.38, 52\.55,$"):
        read(f"areas = [\n52.47,\n52,38; 52,55;\n]\n{JOB}")


@pytest.mark.parametrize(
    ("areas", "meant"),
    [
        ("[52,61, 52,70]", "[52.61, 52.70]"),
        ("[52,05, 52,70]", "[52.05, 52.70]"),
        ("[5261,5262, 5270,5271]", "[5261.5262, 5270.5271]"),
        ("[0,9, 1, 1.1]", "[0.9, 1, 1.1]"),
        ("[52,61,52,70]", "[52.61, 52.70]"),
        ("[52.47,52,61]", "[52.47,52.61]"),
        ("[ 52,61 ]", "[ 52.61 ]"),
        ("[-5,2e3, 5,3e3]", "[-5.2e3, 5.3e3]"),
        ("[\n  52,61, # first\n  52,70,\n]", "52.61, # first"),
    ],
)
def test_decimal_commas_in_a_list_are_refused_whatever_the_numbers(read, areas, meant):
    with pytest.raises(InputError, match="is not one number") as caught:
        read(f"areas = {areas}\n{JOB}")
    assert caught.value.parameters["decimals"].endswith(meant)


@pytest.mark.parametrize(
    ("areas", "count"),
    [
        ("[52, 61, 52, 70]", 4),
        ("[52.61,52.70]", 2),
        ("[50480,50520]", 2),
        ("[505,504]", 2),
        ("[98,99,97,98,99]", 5),
        ('["52,61", "52,70"] # [52,61, 52,70]', 2),
    ],
)
def test_other_commas_in_a_list_separate_values(read, areas, count):
    assert len(read(f"areas = {areas}\n{JOB}").areas) == count


def test_a_comment_in_another_encoding_does_not_stop_a_job(read, tmp_path):
    (tmp_path / "mixed.toml").write_bytes("# тест\n".encode("cp866") + JOB.encode())
    assert read_job(tmp_path / "mixed.toml", Job).owner == "Испытательная лаборатория"
