"""The library explains itself in a notebook."""

import inspect
import re
from importlib import import_module
from pkgutil import walk_packages

import pytest
from pydantic import BaseModel

import gasref

NAMES = ["gasref", *(each.name for each in walk_packages(gasref.__path__, "gasref.") if each.ispkg)]
PACKAGES = [each for each in map(import_module, NAMES) if hasattr(each, "__all__")]
PUBLIC = {
    f"{package.__name__}.{name}": member
    for package in PACKAGES
    for name in package.__all__
    if callable(member := getattr(package, name))
    if getattr(member, "__module__", "").startswith("gasref")
}


def parameters(member):
    if inspect.isclass(member) and issubclass(member, BaseModel):
        return [name for name in member.model_fields if name != "format"]
    return [name for name in inspect.signature(member).parameters if not name.startswith("_")]


@pytest.mark.parametrize("name", PUBLIC)
def test_help_describes_each_parameter_and_the_result(name):
    member = PUBLIC[name]
    text = inspect.getdoc(member)
    assert text.partition("\n\n")[0].endswith(".")
    described = {
        word.strip("* ")
        for names in re.findall(r"^ +([*\w, ]+)(?: \(.*?\))?:", text, re.M)
        for word in names.split(",")
    }
    assert [each for each in parameters(member) if each not in described] == []
    if inspect.isfunction(member) and inspect.signature(member).return_annotation is not None:
        assert re.search("^(Returns|Yields):", text, re.M)
    assert "Annotated" not in str(inspect.signature(member))


@pytest.mark.parametrize("package", PACKAGES, ids=lambda package: package.__name__)
def test_dir_lists_the_public_names(package):
    assert set(package.__all__) <= set(dir(package))
