import importlib
import inspect
import textwrap
from functools import cache
from types import CodeType

import pytest
from scripts.job_cases import writing

from gasref.attestation import job_runner, load_cases
from gasref.attestation.places import holds, labelled, places_in
from gasref.attestation.runner import run_case
from gasref.formats.chromatograms import stored
from gasref.formats.job_cases import Shown
from gasref.formats.line_lists import hitran
from gasref.locations import CASES
from gasref.reports.document import Fields, Table

# For each fault: the function, its right and its wrong text, and a case that must notice.
FAULTS = {
    "only the last detector decides": (
        "procedures.verification.sequence:_measure_all", "met &= found.met", "met = found.met",
        "mp853.verify-gc/five-detectors-first-detector-scatters",
    ),
    "the sulfur fraction is skipped": (
        "procedures.verification.sample:*", "(*sample, sulfur)", "(*sample, sulfur**0)",
        "mp853.verify-gc/five-detectors",
    ),
    "the verdict of certify is inverted": (
        "jobs.ftir.certify:certify", "outcomes.append(passed)", "outcomes.append(not passed)",
        "konopelko2018.certify/mixture-too-high",
    ),
    "the smaller U is stated": (
        "procedures.certification.certified_value:Certified.expanded_uncertainty", "max(", "min(",
        "konopelko2018.certify/mixture",
    ),
    "a negative deviation always passes": (
        "procedures.certification.certified_value:Certified.deviation_from", "abs(deviation)",
        "deviation", "konopelko2018.certify/mixture-too-low",
    ),
    "K is interpolated the wrong way": (
        "procedures.certification.factors:Factors.at", "(after - before)", "(before - after)",
        "konopelko2018.certify/mixture",
    ),
    "absorbance is taken as natural": (
        "spectroscopy.measurement:transmittance", "from_absorbance(usable)",
        "from_absorbance(usable / np.log(10))", "cheng2013.retrieve/three-gases-absorbance",
    ),
    "only the last gas absorbs in a fit": (
        "spectroscopy.scene:View.__init__", "exponent -= ", "exponent = -",
        "cheng2013.retrieve/three-gases",
    ),
    "only the last gas absorbs in a simulation": (
        "spectroscopy.forward:_optical_depth", "depth +=", "depth =",
        "konopelko2018.simulate/three-gases",
    ),
    "the noise term is ten times too small": (
        "spectroscopy.fit_uncertainty:noise", "scatter = math", "scatter = 0.1 * math",
        "cheng2013.retrieve/three-gases-with-noise",
    ),
    "Welch–Satterthwaite has the wrong power": (
        "quantities.budgets:_effective_freedom", "share**2", "share",
        "mp853.verify-gc/five-detectors",
    ),
    "results are truncated": (
        "quantities.rounding:stated_numbers", "rounded(value, place)",
        '_decimal(value).quantize(Decimal(1).scaleb(place), "ROUND_DOWN")',
        "mp853.eval/mass-rounded-up",
    ),
    "the prism's t is one-sided": (
        "procedures.prism.calibration:Calibration.coverage_factor",
        "(100 + COVERAGE_PROBABILITY) / 200", "COVERAGE_PROBABILITY / 100",
        "aleksandrov1955.calibrate/uncertainty",
    ),
}  # fmt: skip


@cache
def cases():
    return {case.id: case for case in load_cases(CASES / "jobs" / "computed")}


@cache
def passes_when_sound(identifier):
    return run_case(cases()[identifier]).passed


def function_at(place, text):
    """`*` stands for the module's one function that has this text."""
    module, _, name = place.partition(":")
    found = importlib.import_module(f"gasref.{module}")
    if name == "*":
        functions = filter(inspect.isfunction, vars(found).values())
        (found,) = (each for each in functions if text in inspect.getsource(each))
        return found
    for part in name.split("."):
        found = getattr(found, part)
    return inspect.unwrap(getattr(found, "fget", found))


@pytest.fixture
def notices(monkeypatch):
    def noticed(identifier, plant):
        assert passes_when_sound(identifier)
        # What a faulty step writes must not reach another test.
        monkeypatch.setattr(job_runner, "_shared", job_runner._shared.copy())
        plant()
        return run_case(cases()[identifier]).messages

    return noticed


@pytest.mark.parametrize("fault", FAULTS)
def test_a_planted_fault_fails_a_case(fault, notices, monkeypatch):
    place, right, wrong, identifier = FAULTS[fault]
    function = function_at(place, right)
    source = textwrap.dedent(inspect.getsource(function))
    assert right in source
    constants = compile(source.replace(right, wrong, 1), fault, "exec").co_consts
    (code,) = (c for c in constants if isinstance(c, CodeType) and c.co_name == function.__name__)
    problems = notices(identifier, lambda: monkeypatch.setattr(function, "__code__", code))
    assert problems
    # A slip in the planting itself would raise one of Python's own errors.
    assert not any(name in str(problems) for name in ("NameError", "TypeError", "AttributeError"))


def test_the_self_width_read_for_the_air_width_fails_a_case(notices, monkeypatch):
    def plant():
        monkeypatch.setitem(hitran._COLUMNS, "air_width", hitran._COLUMNS["self_width"])

    assert notices("cheng2013.retrieve/three-gases", plant)


@pytest.mark.parametrize("file", ["text-in-minutes", "aia-in-minutes", "chromeleon"])
def test_minutes_read_as_seconds_fail_a_case(notices, monkeypatch, file):
    assert notices(
        f"mp853.peaks/four-{file}", lambda: monkeypatch.setitem(stored.SECONDS_IN, "min", 1.0)
    )


def test_the_stored_values_are_those_that_the_oracle_gives():
    # The other files rest on double precision, whose last digits differ between machines.
    for name in ("verification", "evaluation", "look_ups"):
        assert (writing.FOLDER / f"{name}.toml").read_text("utf-8") == writing.text_of(name)


@pytest.mark.parametrize(
    ("asked", "found"),
    [
        ({"at": ["A", "value"], "figures": ["1.20e-7", "0.05e-7"]}, True),
        ({"at": ["B", "value"], "figures": ["1.20e-7"]}, False),
        ({"at": ["A", "limit"], "figures": ["1.20e-7"]}, False),
        ({"at": ["A"], "figures": ["1.2e-7"]}, False),
        ({"at": ["A"], "figures": ["0.05e-7", "1.20e-7"]}, False),
        ({"at": ["shift"], "figures": ["-0.50"], "unit": "mm"}, True),
        ({"at": ["shift"], "figures": ["0.50"]}, False),
        ({"at": ["shift"], "figures": ["-0.50"], "unit": "m"}, False),
    ],
)
def test_a_figure_counts_only_at_its_place_and_with_its_digits(asked, found):
    rows = [["A", "(1.20 ± 0.05)×10⁻⁷", "2"], ["B", "3", "4"]]
    places = places_in([Table(["name", "value", "limit"], rows), Fields([("shift", "−0,50 mm")])])
    shown = Shown(**asked)
    assert any(holds(each, shown, "en") for each in labelled(places, shown, "en")) == found
