"""What `gasref normals` and the commands of `gasref prism` share."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from gasref.cli import language

if TYPE_CHECKING:
    from gasref.records import Record

Out = Annotated[Path | None, typer.Option(metavar="PATH", help="prism_cli.out")]


def look_up(
    job: Callable[..., "Record"], *, out: Path | None, as_json: bool, force: bool, **options: Any
) -> None:
    """Run a job and print its result. The record is saved only if there is an `out`."""
    from gasref.cli.destination import Destination
    from gasref.reports.prism.lookup_summary import summary

    destination = Destination("prism", out, force, optional=True)
    record = job(**options)
    destination.deliver(record, summary(record, language.wording()), as_json=as_json)
