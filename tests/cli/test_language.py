"""The choice of language, and the words of the command line itself."""

import re

import pytest

from gasref.cli import language
from gasref.cli.app import build
from gasref.jobs.starters import kinds, starter
from gasref.messages.texts import is_key

# Two of these in a row, or one of the shortest, occur in English prose and in no name or unit.
ENGLISH = re.compile(
    r"(?<![\w\-.=/\\{'«\"`])(the|is|are|of|must|not|with|has|than|which|this|and|or|for|from|by)"
    r" [a-z]+"
)


def commands(command=None, line=""):
    command = command or build()
    yield line, command
    for name, inner in getattr(command, "commands", {}).items():
        yield from commands(inner, f"{line} {name}".strip())


COMMANDS = dict(commands())


@pytest.mark.parametrize(
    ("arguments", "environment", "expected"),
    [
        ([], {}, "en"),
        ([], {"LANG": "ru_RU.UTF-8"}, "ru"),
        ([], {"LANG": "de_DE.UTF-8"}, "en"),
        ([], {"LANG": "ru_RU.UTF-8", "LC_ALL": "C"}, "en"),
        ([], {"LANG": "ru_RU.UTF-8", "GASREF_LANG": "en"}, "en"),
        (["list", "--lang", "RU"], {"GASREF_LANG": "en"}, "ru"),
        (["--lang=en", "list"], {"GASREF_LANG": "ru"}, "en"),
        (["crosscheck", "run", "--", "program", "--lang", "ru"], {}, "en"),
    ],
)
def test_the_flag_comes_before_the_variable_and_the_system(
    monkeypatch, arguments, environment, expected
):
    for name in ("GASREF_LANG", "LC_ALL", "LC_MESSAGES", "LANG"):
        monkeypatch.setenv(name, environment.get(name, ""))
    assert language.chosen(arguments) == expected


@pytest.mark.parametrize("line", COMMANDS)
def test_all_help_is_in_the_catalogue_and_in_russian(gasref, line):
    command = COMMANDS[line]
    assert [each.name for each in (command, *command.params) if not is_key(each.help or "")] == []
    run = gasref(f"{line} --help --lang ru")
    assert (run.status, ENGLISH.findall(run.out)) == (0, [])
    assert run.out.count("--lang en|ru") == 1


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("evl", "нет команды 'evl'; возможно, имеется в виду eval"),
        ("eval", "не задан обязательный аргумент ID"),
        ("eval mp853.6 --draws many", "--draws: нужно целое число"),
        ("identify --expct 1", "нет параметра --expct"),
        ("identify one two", "лишние аргументы: 'one', 'two'"),
        ("identify --json=1", "у параметра --json"),
        ("replay absent.json", "нет такого файла"),
    ],
)
def test_a_slip_on_the_command_line_is_explained_in_russian(gasref, line, words):
    run = gasref(f"{line} --lang ru")
    assert (run.status, run.out, ENGLISH.findall(run.err)) == (2, "", [])
    assert words in run.err


def test_the_help_of_init_names_every_kind(gasref):
    shown = gasref("init --help").out
    assert [kind for kind in kinds() if kind not in shown] == []


@pytest.mark.parametrize("kind", kinds())
def test_a_russian_user_meets_no_english_from_example_to_document(gasref, tmp_path, kind):
    from pypdf import PdfReader

    lines = [f"init {kind} --out .", *(x.removeprefix("gasref ") for x in starter(kind).COMMANDS)]
    runs = [gasref(f"{line} --lang ru") for line in lines]
    assert [run.status for run in runs] == [0] * len(lines)
    texts = [run.out + run.err for run in runs]
    texts += [path.read_text("utf-8") for path in tmp_path.glob("*.toml")]
    pages = [page for path in tmp_path.rglob("*.pdf") for page in PdfReader(path).pages]
    texts += [page.extract_text() for page in pages]
    assert pages or not starter(kind).COMMANDS
    assert [each[0] for text in texts for each in ENGLISH.finditer(text)] == []
