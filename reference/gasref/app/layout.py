"""Where a field stands in its form, and what is folded away. A key that is not named here shows."""

from collections.abc import Collection, Sequence
from itertools import groupby
from pathlib import PurePosixPath

from gasref.app.labels import catalogue_names
from gasref.app.places import Place
from gasref.jobs.filled_form import OPTIONS

# Keys that few jobs need, by the ends of their paths.
_RARE = {
    "part", "samples_part", "encoding", "decimal", "x_unit", "time_unit", "signal_unit", "range",
    "field_of_view", "shift", "stretch", "asymmetry", "reach", "draws", "seed", "correlations",
    "constants", "degree", "resonance_squared", "split", "keep_suspects", "covariances", "weights",
    "line_shape", "peak_times", "calibration_balance", "replay.tolerance", "replay.strict",
    "replay.signer", "score.equations", "score.procedures", "score.publications",
    "score.tolerance", "export.publications", "laboratory",
}  # fmt: skip
# Sections that a job may lack, and hardly ever does.
_EXPECTED = {"conditions", "detector", "draw"}
_OFFICE = (".pdf", ".docx", ".xlsx")


def usual_and_rare(form: str, places: Sequence[Place]) -> tuple[list[Place], list[Place]]:
    def is_rare(place: Place) -> bool:
        # The inputs of an equation or a method may bear any name.
        is_input = place.path.startswith(("values.", "bounds."))
        return not is_input and not _RARE.isdisjoint(catalogue_names(form, place.path))

    return [x for x in places if not is_rare(x)], [x for x in places if is_rare(x)]


def rows(places: Sequence[Place]) -> list[list[Place]]:
    """Group the fields that are alike in height, those that matter most first."""
    return [list(row) for _, row in groupby(sorted(places, key=_rank), _rank)]


def is_wide(place: Place) -> bool:
    field = place.field
    is_list_of_ticks = field.kind == "choice" and field.many
    return bool(field.pasted_as) or is_list_of_ticks or place.path == "identifier"


def is_tick(place: Place) -> bool:
    return place.field.kind == "flag" and place.field.default is False


def is_open(section: Place, errors: Collection[str]) -> bool:
    return must_show([section], errors) or (_is_main(section) and section.number in (None, 1))


def must_show(places: Sequence[Place], errors: Collection[str]) -> bool:
    """What is filled in, or has an error, is never folded away."""
    starts = tuple(f"{each.path}." for each in places)
    return any(x.is_filled for x in places) or any(f"{x}.".startswith(starts) for x in errors)


def offered_first(files: Sequence[str]) -> list[str]:
    """Order a result's files: those for people before those for programs."""
    suffixes = {name: PurePosixPath(name).suffix for name in files}
    return sorted(files, key=lambda x: (*_OFFICE, suffixes[x]).index(suffixes[x]))


def _is_main(section: Place) -> bool:
    return section.field.required or section.field.key in _EXPECTED


def _rank(place: Place) -> int:
    field = place.field
    if field.kind == "section":
        by_path = {"draw": -1, "values": 2, "heading": 8, OPTIONS: 9}
        return by_path.get(place.path, 6 if _is_main(place) else 7)
    if place.path.startswith("values."):
        return 0
    if is_wide(place) or (field.kind == "file" and field.required and "." not in place.path):
        return 0
    if place.path == "form":
        return 1
    if is_tick(place):
        return 5
    return 4 if field.many or field.kind in ("file", "pairs") else 3
