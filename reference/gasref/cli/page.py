"""`gasref app`."""

from pathlib import Path
from typing import Annotated

import typer

from gasref.cli import language
from gasref.cli.keeping import keeping

commands = typer.Typer()


@commands.command("app", help="app_cli.about")
def _app(
    folder: Annotated[Path, typer.Option(metavar="DIR", help="app_cli.folder")] = Path(
        "gasref-work"
    ),
    port: Annotated[int, typer.Option(metavar="N", help="app_cli.port")] = 0,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="app_cli.no_browser")] = False,
) -> None:
    import webbrowser
    from threading import Thread

    from gasref.app.server import serve

    def announce(address: str, place: Path) -> None:
        print(language.text("app_cli.serving", address=address, folder=place), flush=True)
        if not no_browser:
            # Some browsers do not return until they are closed.
            Thread(target=webbrowser.open, args=[address], daemon=True).start()

    serve(folder, port, language.language.get(), keeping(), announce)
