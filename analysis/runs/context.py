"""The run that this thread is working on, so that whatever it logs can name it."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

current_run: ContextVar[int | None] = ContextVar("current_run", default=None)


@contextmanager
def working_on(run_id: int) -> Iterator[None]:
    token = current_run.set(run_id)
    try:
        yield
    finally:
        current_run.reset(token)
