"""The fields for an equation or an own method, which has one for each of its inputs."""

from collections.abc import Sequence
from dataclasses import asdict, replace
from typing import Any

from gasref.app.folder import Draft
from gasref.equations import Equation, catalogue, forms
from gasref.errors import InputError
from gasref.formats.forms.entries import SERIES
from gasref.formats.forms.fields import Field
from gasref.formats.method_file import read_method


def chosen_equation(draft: Draft) -> Equation | None:
    try:
        available = forms(draft.entries.get("identifier", ""))
    except InputError:
        return None
    return next((x for x in available if x.form == draft.entries.get("form")), available[0])


def equation_fields(fields: Sequence[Field], draft: Draft) -> list[Field]:
    equation = chosen_equation(draft)
    identifier = Field("identifier", "choice", required=True, choices=_identifiers())
    if equation is None:
        return [identifier]
    names = tuple(each.form for each in forms(equation.id))
    form = [Field("form", "choice", choices=names, default=names[0])] if names[1:] else []
    inputs = {name: bool(kind.series) for name, kind in equation.arguments.items()}
    return [identifier, *form, *_with_inputs(fields, inputs)]


def method_fields(fields: Sequence[Field], draft: Draft) -> list[Field]:
    inputs = {each["name"]: bool(each["count"]) for each in draft.inputs}
    identifier = Field("identifier", "file", required=True)
    return [identifier, *(_with_inputs(fields, inputs) if inputs else ())]


def method_inputs(path: str) -> list[dict[str, Any]]:
    """Read a method, and describe each of its inputs."""
    return [{"name": name, **asdict(x)} for name, x in read_method(path).method.inputs.items()]


def _identifiers() -> tuple[str, ...]:
    return tuple(each.id for each in catalogue())


def _with_inputs(fields: Sequence[Field], is_series: dict[str, bool]) -> list[Field]:
    values = tuple(
        Field(name, "series", required=True, fields=SERIES)
        if series
        else Field(name, required=True)
        for name, series in is_series.items()
    )
    sections = {"values": values, "bounds": tuple(map(Field, is_series))}
    shaped = {
        each.key: replace(each, kind="section", fields=sections[each.key])
        for each in fields
        if each.key in sections
    }
    shaped["correlations"] = Field("correlations", "pairs")
    return [shaped.get(each.key, each) for each in fields if each.key not in ("identifier", "form")]
