"""Runs a function in a forked child, which a change may crash or send into an endless loop."""

import os
import pickle
import resource
import select
import signal
import sys
import tempfile
import traceback
from collections.abc import Callable
from typing import Any

_MEMORY = 6 * 2**30


def in_child(function: Callable[[], Any], seconds: float | None = None) -> Any:
    """Return what the function returns, or the name of the signal that ended the child.

    A child that is still there after `seconds` is ended by SIGKILL.
    """
    sys.stdout.flush()
    reading, writing = os.pipe()
    with tempfile.TemporaryDirectory(prefix="gasref-", ignore_cleanup_errors=True) as folder:
        if not (child := os.fork()):
            try:
                tempfile.tempdir = folder
                os.chdir(folder)
                resource.setrlimit(resource.RLIMIT_AS, (_MEMORY, _MEMORY))
                with os.fdopen(writing, "wb") as pipe:
                    pickle.dump(function(), pipe)
            except BaseException:
                traceback.print_exc()
            finally:
                os._exit(0)
        os.close(writing)
        with os.fdopen(reading, "rb") as pipe:
            if not select.select([pipe], [], [], seconds)[0]:
                os.kill(child, signal.SIGKILL)
            answer = pipe.read()
        status = os.waitpid(child, 0)[1]
    if os.WIFSIGNALED(status):
        return signal.Signals(os.WTERMSIG(status)).name
    if not answer:
        raise RuntimeError("the child failed in the check's own code")
    return pickle.loads(answer)


def limit_processor_time(seconds: float) -> None:
    """End this process by SIGPROF once it has computed for so much longer."""
    signal.setitimer(signal.ITIMER_PROF, seconds)


def processor_time() -> float:
    """In seconds, with that of the programs that this process has run."""
    both = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    return sum(each.ru_utime + each.ru_stime for each in both)
