"""Loading the solver into a process that will last."""

import contextlib
import subprocess
import sys
from pathlib import Path

from numba.core import event

from project.kinds import warm_up


class _NotInTheCache(BaseException):
    """Not an Exception, so that nothing on its way takes it for a fault."""


class _CacheOnly(event.Listener):
    def on_start(self, started: event.Event) -> None:
        raise _NotInTheCache

    def on_end(self, ended: event.Event) -> None:
        pass


def load_solver() -> None:
    """The compiler's memory is never given back, so whatever must be compiled is, in a process of its own."""
    with contextlib.suppress(_NotInTheCache), event.install_listener("numba:compile", _CacheOnly()):
        warm_up()
        return
    # If it fails, so does the line after it, and that says why.
    subprocess.run([sys.executable, "-m", "project", "prepare"], cwd=Path(__file__).parent.parent, capture_output=True)
    warm_up()
