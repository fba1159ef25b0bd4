"""One line of progress on standard error. It is silent unless the command line turns it on."""

import shutil
import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

T = TypeVar("T")

_QUIET_SECONDS = 1.0
_REDRAW_SECONDS = 0.2
_ERASE = "\r\x1b[K"

_next_draw: ContextVar[float | None] = ContextVar("next_draw", default=None)


@contextmanager
def shown() -> Iterator[None]:
    """Show progress within this block, if standard error is a terminal."""
    if not sys.stderr.isatty():
        yield
        return
    token = _next_draw.set(time.monotonic() + _QUIET_SECONDS)
    try:
        yield
    finally:
        erase()
        _next_draw.reset(token)


def erase() -> None:
    """Remove the progress line, so that other output starts on a clean line."""
    if _next_draw.get() is not None:
        sys.stderr.write(_ERASE)
        sys.stderr.flush()


def say(line: str) -> None:
    """Replace the progress line. Cheap enough to call in a loop."""
    due = _next_draw.get()
    if due is not None and (now := time.monotonic()) >= due:
        _next_draw.set(now + _REDRAW_SECONDS)
        sys.stderr.write(_ERASE + line[: shutil.get_terminal_size().columns - 1])
        sys.stderr.flush()


def track(items: Iterable[T], label: str, total: int | None = None) -> Iterator[T]:
    """Yield ``items``, counting them on the progress line."""
    for done, item in enumerate(items):
        say(f"{label}: {done:,}" + (f" of {total:,}" if total else ""))
        yield item
