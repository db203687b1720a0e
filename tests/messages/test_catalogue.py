"""Every message is in the catalogue, in both languages, and the code holds no wording."""

import ast
import re
from functools import cache

import pytest

from gasref.locations import PACKAGE
from gasref.messages import LANGUAGES, texts

SOURCES = sorted(path.relative_to(PACKAGE).as_posix() for path in PACKAGE.rglob("*.py"))
TOPICS = sorted(texts.topics())
TAKE_A_MESSAGE = {"InputError", "FitError", "GasrefError", "MissingReadingError", "warn"}
TAKE_A_MESSAGE |= {"DomainError", "require", "say", "heading"}
# Words of an English sentence, which no name of a key, a command or a unit is.
ENGLISH = re.compile(
    r"(?<![\w\-.=/'«\"])(the|is|are|of|must|not|with|has|than|which|this)(?![\w\-.=/])"
)


@cache
def tree(source):
    return ast.parse((PACKAGE / source).read_text("utf-8"))


def calls(source, *names):
    for node in ast.walk(tree(source)):
        if isinstance(node, ast.Call) and ast.unparse(node.func).rpartition(".")[2] in names:
            yield node


def strings(source):
    """Every string in the code, except the docstrings."""
    nodes = list(ast.walk(tree(source)))
    alone = {id(node.value) for node in nodes if isinstance(node, ast.Expr)}
    found = (node for node in nodes if isinstance(node, ast.Constant) and id(node) not in alone)
    return [node.value for node in found if isinstance(node.value, str)]


def pattern(node):
    """The keys that an f-string can make."""
    parts = (re.escape(x.value) if isinstance(x, ast.Constant) else ".+" for x in node.values)
    return re.compile("".join(parts))


def placeholders(text):
    return {match[1] or f"@{match[3]}" for match in texts.PLACEHOLDER.finditer(text)}


@cache
def all_keys():
    return [f"{topic}.{name}" for topic in TOPICS for name in texts.entries(topic)]


@pytest.mark.parametrize("topic", TOPICS)
def test_each_entry_has_both_languages_with_the_same_placeholders(topic):
    for name, entry in texts.entries(topic).items():
        assert set(entry) == set(LANGUAGES), name
        assert bool(entry["en"]) == bool(entry["ru"]), name
        assert placeholders(entry["en"]) == placeholders(entry["ru"]), name
        for language, text in entry.items():
            assert text.count("⟦") == text.count("⟧"), name
            for forms in (each[2] for each in texts.PLACEHOLDER.finditer(text) if each[2]):
                assert forms.count("|") == len(texts.PLURAL_FORMS[language]), name


@pytest.mark.parametrize("topic", TOPICS)
def test_the_catalogue_rounds_nothing(topic):
    for name, entry in texts.entries(topic).items():
        assert not re.search(r"\{\w+[:!][^{}]*\}", entry["en"] + entry["ru"]), name


@pytest.mark.parametrize("topic", TOPICS)
def test_the_russian_is_russian(topic):
    for name, entry in texts.entries(topic).items():
        assert not ENGLISH.search(texts.PLACEHOLDER.sub("", entry["ru"])), name


@pytest.mark.parametrize("topic", [t for t in TOPICS if t != "cli" and not t.endswith("_cli")])
def test_only_the_command_line_names_a_flag(topic):
    for name, entry in texts.entries(topic).items():
        # A whole command may be quoted, since it is then no setting of the work in hand.
        text = re.sub(r"gasref [a-z][^'»\n]*", "", entry["en"] + "\n" + entry["ru"])
        assert not re.search(r"(?<![\w-])--[a-z]", text), name


@pytest.mark.parametrize("source", SOURCES)
def test_each_message_has_an_entry_and_fills_it(source):
    for call in calls(source, "Message", "text", "unknown_name"):
        first, name = call.args[0] if call.args else None, ast.unparse(call.func)
        if name.endswith(".text") and name != "language.text":
            continue
        if isinstance(first, ast.JoinedStr):
            assert any(map(pattern(first).fullmatch, all_keys())), ast.unparse(first)
        elif isinstance(first, ast.Constant):
            assert texts.is_key(first.value), first.value
            given = {each.arg for each in call.keywords}
            wanted = {x for x in placeholders(texts.text(first.value, "en")) if x[0] != "@"}
            assert None in given or given == wanted, first.value


@pytest.mark.parametrize("source", SOURCES)
def test_the_code_holds_no_wording(source):
    for call in calls(source, *TAKE_A_MESSAGE):
        for argument in call.args[-1:]:
            written = isinstance(argument, ast.JoinedStr) or (
                isinstance(argument, ast.Constant) and " " in str(argument.value)
            )
            assert not written, f"line {call.lineno}: {ast.unparse(call)}"
    for node in ast.walk(tree(source)):
        if isinstance(node, ast.keyword) and node.arg in ("help", "epilog", "ru"):
            is_text = isinstance(node.value, ast.Constant)
            assert not is_text or texts.is_key(node.value.value), f"line {node.lineno}"
    if not source.startswith(("cli/", "jobs/starters/")):
        assert [each for each in strings(source) if re.search(r"(?<![\w-])--[a-z]", each)] == []


@cache
def spelled_in_the_code():
    literals = {each for source in SOURCES for each in strings(source)}
    nodes = (node for source in SOURCES for node in ast.walk(tree(source)))
    made = [node for node in nodes if isinstance(node, ast.JoinedStr)]
    like_keys = [x for x in made if re.fullmatch(r"f.[\w-]+\.[\w.{}\[\]'\"()-]*.", ast.unparse(x))]
    return literals, [pattern(each) for each in like_keys]


# A table's prose is found by its English, and tests/standards/test_translations.py checks its use.
@pytest.mark.parametrize("topic", [each for each in TOPICS if each != "table_texts"])
def test_each_entry_is_used(topic):
    literals, patterns = spelled_in_the_code()
    unused = [
        name
        for name in texts.entries(topic)
        if literals.isdisjoint(keys := (name, f"{topic}.{name}"))
        if not any(each.fullmatch(key) for each in patterns for key in keys)
    ]
    assert unused == []
