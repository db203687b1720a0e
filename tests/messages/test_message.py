import pickle
import warnings

import pytest

from gasref.errors import DomainError, FitError, GasrefWarning, InputError, about, warn
from gasref.messages import Digits, Listed, Message, Wording, texts


@pytest.fixture
def entry(monkeypatch):
    def make(text, **parameters):
        real = texts.text
        monkeypatch.setattr(texts, "text", lambda k, lang: text if k == "t.t" else real(k, lang))
        return Message("t.t", **parameters)

    return make


@pytest.mark.parametrize(
    ("count", "form"),
    [(1, "строка"), (2, "строки"), (5, "строк"), (11, "строк"), (21, "строка"), (112, "строк")],
)
def test_russian_plurals(entry, count, form):
    assert entry("{n|строка|строки|строк}", n=count).text("ru") == form


def test_a_plural_follows_the_number_as_it_is_written(entry):
    message = entry("{n} {n|раз|раза|раз}", n=Digits(1.5, ".1f"))
    assert message.text("ru") == "1,5 раза"


def test_a_users_text_is_never_read_as_a_placeholder(entry):
    assert str(entry("{a} {b}", a="{b}⟦{@y}⟧", b="1.5")) == "{b}⟦{@y}⟧ 1.5"
    assert entry("{a}", a="run.1.csv").text("ru") == "run.1.csv"


def test_the_front_end_and_the_job_name_a_setting(entry):
    message = entry("give {@x_unit}⟦, or use {@method=cls}⟧")
    flags = Wording(
        "en", lambda setting, _: f"{'key' if setting.in_job else 'flag'} {setting.name}"
    )
    assert str(message) == "give 'x_unit', or use method = \"cls\""
    assert flags(message) == "give flag x_unit, or use flag method"
    assert (
        flags(message.in_job({"x_unit": "file.x_unit", "method": None})) == "give key file.x_unit"
    )


def test_another_librarys_english_is_left_out_of_russian(entry):
    message = entry("x⟦: {cause}⟧", cause=ValueError("bad magic"))
    assert (str(message), message.text("ru")) == ("x: bad magic", "x")


def test_lists():
    assert Wording()(Listed("abc", "or")) == "a, b or c"
    assert Wording("ru")(Listed([0.5], "and")) == "0,5"


def test_an_error_keeps_its_class_and_names_its_subject_once():
    with pytest.raises(FitError) as caught, about("job"), about("a.csv"), about("a.csv"):
        raise FitError(Message("common.page", page=1, pages=2))
    assert str(caught.value) == "job: a.csv: Page 1 of 2"
    assert (caught.value.key, caught.value.parameters) == ("common.page", {"page": 1, "pages": 2})


def test_warnings_get_a_subject_even_if_the_block_fails():
    def work():
        with about(warnings_about="a.csv"):
            warn(Message("common.yes"))
            raise InputError("no")

    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        with pytest.raises(InputError, match=r"^no$"):
            work()
    assert [(str(each.message), each.message.ru) for each in caught] == [
        ("a.csv: yes", "a.csv: да")
    ]


@pytest.mark.parametrize(
    "error",
    [InputError("plain"), DomainError("mp853.6", "flow", Message("common.no")), GasrefWarning("w")],
)
def test_errors_cross_between_processes(error):
    again = pickle.loads(pickle.dumps(error))
    assert (type(again), again.args, again.message) == (type(error), error.args, error.message)
    assert all(isinstance(each, str) for each in error.args)
