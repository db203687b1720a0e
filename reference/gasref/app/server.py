"""Serves the page on this computer."""

import logging
import os
import secrets
import socket
import sys
import tempfile
from collections.abc import Callable
from contextlib import closing
from pathlib import Path

from waitress.server import create_server

from gasref.app.folder import WorkingFolder
from gasref.app.guard import Guard
from gasref.app.views import LARGEST_UPLOAD, make_app
from gasref.errors import InputError
from gasref.formats.files import is_confined
from gasref.messages import Message
from gasref.reports.saving import Keeping

_HOST = "127.0.0.1"
_STARTS = {"subprocess.Popen", "os.system", "os.exec", "os.spawn", "os.posix_spawn", "os.startfile"}


def serve(
    folder: Path, port: int, language: str, keeping: Keeping, announce: Callable[[str, Path], None]
) -> None:
    """Serve until Ctrl+C. `announce` gets the address and the folder once the port is open."""
    with _listening(port) as listener:
        working = WorkingFolder(folder)
        # Uploads, unpacked PDFs and the self-test's files then stay in the working folder too.
        tempfile.tempdir = str(working.temporary)
        os.environ.setdefault("MPLCONFIGDIR", str(working.own / "matplotlib"))
        sys.addaudithook(_refuse_programs)
        host, token = f"{_HOST}:{listener.getsockname()[1]}", secrets.token_urlsafe(24)
        # It warns whenever a request waits for a thread, which a long calculation brings about.
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)
        server = create_server(
            Guard(make_app(working, language, keeping), host, token, language),
            sockets=[listener],
            max_request_body_size=LARGEST_UPLOAD,
            ident="gasref",
        )
        with closing(server):
            announce(f"http://{host}/{token}/", working.root)
            server.run()


def _listening(port: int) -> socket.socket:
    try:
        return socket.create_server((_HOST, port))
    except (OSError, OverflowError) as error:
        raise InputError(Message("app.no_port", port=port, reason=error)) from None


def _refuse_programs(event: str, _: object) -> None:
    """No job starts a program, and nor may a library: matplotlib would, to list the fonts."""
    if event in _STARTS and is_confined():
        raise PermissionError(event)
