"""Answers are judged as displayed. Python's own formatting stands in for a program's window."""

from functools import cache

import pytest

from gasref import InputError
from gasref.crosscheck.answers import Answer, Answers, answer_from
from gasref.crosscheck.display import Display, Rounding, fitting_options
from gasref.crosscheck.scoring import score
from gasref.crosscheck.selection import subject
from gasref.crosscheck.subject import Exact
from gasref.crosscheck.tasks import Draw, draw_tasks
from gasref_oracle.precision import mp


@cache
def tasks(identifier):
    return list(draw_tasks(subject(identifier), Draw(by_hand=True)))


def scored(identifier, style, factor=1.0, only=None, digits=None, decimals=None):
    answers = Answers.to(tasks(identifier))
    for at, task in enumerate(tasks(identifier)):
        for label, exact in task.reference.items():
            text = style % (float(exact.value) * (factor if only in (None, at) else 1))
            answers.add(task, label, answer_from(float(text), text, "", "1"))
    return score(answers, 1e-9, all_required=True, display=Display.stated(digits, decimals))


@pytest.mark.parametrize(
    ("right", "shown", "passes"),
    [
        ("1.2345", 1.234, True),
        ("1.2345", 1.235, True),
        ("1.23449", 1.235, False),
        ("-1.23449", -1.234, True),
        ("9.9996", 10.0, True),
        ("9.996", 10.0, False),
        ("10.004", 10.0, True),
        ("10.004", 9.999, False),
        ("0.0001", 0.0, False),
    ],
)
def test_four_digits_allow_half_a_unit_and_no_more(right, shown, passes):
    exact = Exact(mp.mpf(right), mp.zero)
    slack = Rounding("digits", 4).slack(Answer(shown, 4), exact)
    assert (abs(shown - exact.value) <= slack + exact.allowance(1e-9)) == passes


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(
    ("identifier", "style", "option"),
    [
        ("mp853.3", "%.2e", {"digits": 3}),
        ("mp853.6", "%.2e", {"digits": 3}),
        ("mp853.8", "%.2f", {"decimals": 2}),
    ],
)
def test_a_fault_of_the_stated_size_is_revealed(identifier, style, option, sign):
    right = scored(identifier, style, **option)
    (row,) = right.tables["resolution"]
    assert right.verdict == "pass"
    assert scored(identifier, style, 1 + sign * row["in_some_task"], **option).verdict == "fail"
    factor = 1 + sign * row["in_every_task"]
    assert {scored(identifier, style, factor, at, **option).verdict for at in range(12)} == {"fail"}
    # The figure is no idle bound: a tenth of it gets through in some answer.
    factor = 1 + sign * row["in_some_task"] / 10
    assert "pass" in {scored(identifier, style, factor, at, **option).verdict for at in range(12)}


def test_a_display_of_zeros_cannot_pass():
    with pytest.raises(InputError, match="keeps no digit"):
        scored("mp853.3", "%.3f", decimals=3)


def test_each_output_may_have_its_own_rounding():
    limit = "detection-limit.tcd"
    assert scored(limit, "%.2e", digits="3").verdict == "pass"
    assert scored(limit, "%.2e", digits="3, mass = 4").verdict == "fail"
    assert scored(limit, "%.2e", digits="mass=3").verdict == "fail"
    with pytest.raises(InputError, match="unknown output 'mas'"):
        scored(limit, "%.2e", digits="mas=3")


def test_longer_answers_than_stated_are_noted():
    rows = [scored("mp853.6", x, digits=3).tables["resolution"][0] for x in ("%.3g", "%.4g")]
    assert [row["longer"] for row in rows] == [False, True]


def test_the_options_for_short_answers_name_outputs_where_they_differ():
    shown = {
        "a": [("12.3456", 12.35), ("1.2345", 1.23)],
        "b": [("0.12345", 0.123), ("87.65", 87.7)],
    }
    answers = [
        (name, Answer(y, 3), Exact(mp.mpf(x), mp.zero)) for name in shown for x, y in shown[name]
    ]
    assert fitting_options(answers) == {"decimals": "a=2", "digits": "b=3"}


@pytest.mark.parametrize(
    ("digits", "decimals", "message"),
    [
        (0, None, "from 1 to 15"),
        ("4.5", None, "not '4.5'"),
        ("", None, "not ''"),
        (None, -1, "from 0 to 40"),
        (4, 2, "stated twice"),
        ("c=4", "c=2", "of c is stated twice"),
    ],
)
def test_a_bad_count_is_refused(digits, decimals, message):
    with pytest.raises(InputError, match=message):
        Display.stated(digits, decimals)
