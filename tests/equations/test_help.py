"""What `help()`, `dir()` and `repr()` show of the equations."""

import inspect
import subprocess
import sys

import pytest

from gasref import equations, quantities
from gasref.equations import aleksandrov1955, catalogue, find, forms, mp853
from gasref.standards import PUBLICATIONS


def test_help_names_every_argument_and_result_with_its_symbol_and_unit():
    for form in (form for equation in catalogue() for form in forms(equation.id)):
        function = getattr(getattr(equations, form.publication), form.body.__name__)
        assert str(inspect.signature(function)) == f"({', '.join(form.arguments)})"
        assert function.__doc__.startswith(form.title)
        lines = function.__doc__.partition("\nArgs:\n")[2].splitlines()
        for name, kind in (form.arguments | form.outputs).items():
            start = "    " + ("" if name == "result" else f"{name}: ") + f"{form.symbols[name]}, "
            unit = {None: "in any unit", "1": "dimensionless"}.get(kind.unit, f"in {kind.unit}")
            assert any(x.startswith(start) and unit in x for x in lines), (form, name)
        assert "Args:" not in form.remarks


def test_help_gives_the_shape_and_the_domain():
    text = mp853.relative_standard_deviation.__doc__
    assert "a list of 2 or more values, each a signal, in any unit; above 0." in text
    assert "a temperature, in degC; above -273 degC." in mp853.gas_sample_mass.__doc__
    assert (
        "named tuple" in getattr(aleksandrov1955, find("aleksandrov1955.12").body.__name__).__doc__
    )


@pytest.mark.parametrize(
    "module", [quantities, equations, *(getattr(equations, name) for name in PUBLICATIONS)]
)
def test_dir_lists_the_public_names_alone(module):
    assert dir(module) == sorted(module.__all__)


def test_an_equation_is_shown_in_one_line():
    assert repr(find("mp853.3")) == (
        "<Equation mp853.3, printed: Mass of the control substance in a gas sample>"
    )


@pytest.mark.parametrize("call", ["find('gao2006.2')", "forms('gao2006.2')[0]", "catalogue()[0]"])
def test_equations_are_found_before_their_publication_is_imported(call):
    code = (
        "import sys; from gasref.equations import catalogue, find, forms;"
        f"assert 'gasref.equations.gao2006' not in sys.modules; {call}"
    )
    subprocess.run([sys.executable, "-c", code], check=True)
