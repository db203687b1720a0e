"""The fields that choose what to cross-check, as lists to tick."""

from collections.abc import Sequence
from dataclasses import replace

from gasref.app.folder import Draft
from gasref.crosscheck.selection import select
from gasref.equations import catalogue
from gasref.formats.forms.fields import Field
from gasref.standards.publications import SOURCES


def subject_fields(fields: Sequence[Field], _: Draft) -> list[Field]:
    equations = tuple(each.id for each in catalogue())
    choices = {
        "equations": equations,
        "procedures": tuple(each.id for each in select() if each.id not in equations),
        "publications": tuple(SOURCES),
    }
    return [
        replace(each, kind="choice", choices=choices[each.key]) if each.key in choices else each
        for each in fields
    ]
