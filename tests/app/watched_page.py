"""Runs `gasref app`, and notes in a log each path that it opens, lists or changes."""

import json
import os
import sys
from pathlib import Path

WRITING = os.O_WRONLY | os.O_RDWR
EVENTS = {"os.listdir": False, "os.scandir": False, "os.mkdir": True, "os.rename": True}
EVENTS |= {"os.remove": True, "os.rmdir": True}


def note(event, arguments):
    if event != "open" and event not in EVENTS:
        return
    writes = bool(arguments[2] & WRITING) if event == "open" else EVENTS[event]
    for path in arguments[: 2 if event == "os.rename" else 1]:
        if isinstance(path, str | Path):
            os.write(LOG, f"{json.dumps([writes, os.path.realpath(path)])}\n".encode())


if __name__ == "__main__":
    LOG = os.open(sys.argv[1], os.O_WRONLY | os.O_CREAT | os.O_APPEND)
    sys.addaudithook(note)
    from gasref.cli import main

    main(["app", "--no-browser", "--port", "0"])
