"""One line of progress: on a terminal for the command line, and under a notebook's cell."""

import shutil
import sys
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from contextvars import ContextVar, copy_context
from functools import wraps
from typing import Any, ParamSpec, TypeVar

P = ParamSpec("P")
T = TypeVar("T")

_QUIET_SECONDS = 1.0
_REDRAW_SECONDS = 0.2
_ERASE = "\r\x1b[K"


class _Line:
    """The latest text, which a thread draws: a step may be long and never report again."""

    def __init__(self, write: Callable[[str], None]) -> None:
        self.write = write
        self.text, self.lock, self.over = "", threading.Lock(), threading.Event()

    def keep_drawn(self) -> None:
        drawn, pause = "", _QUIET_SECONDS
        while not self.over.wait(pause):
            pause = _REDRAW_SECONDS
            with self.lock:
                text = self.text
                if text and text != drawn:
                    self.write(text)
                drawn = text


_line: ContextVar[_Line | None] = ContextVar("line", default=None)
_logs = ContextVar("logs", default=False)


def _on_terminal(text: str) -> None:
    sys.stderr.write(_ERASE + text[: shutil.get_terminal_size().columns - 1])
    sys.stderr.flush()


class _Output:
    """An output of a notebook's cell. Quick work says nothing, and so leaves none."""

    handle: Any = None

    def write(self, text: str) -> None:
        if self.handle is not None:
            self.handle.update({"text/plain": text}, raw=True)
        elif text:
            display = sys.modules["IPython.display"].display
            self.handle = display({"text/plain": text}, raw=True, display_id=True)


def shown() -> AbstractContextManager[None]:
    """Show progress within this block, if standard error is a terminal."""
    return _painted(_on_terminal) if sys.stderr.isatty() else nullcontext()


def in_notebook(function: Callable[P, T]) -> Callable[P, T]:
    """Return a public function that shows its progress when a Jupyter kernel runs it."""

    @wraps(function)
    def showing(*args: P.args, **keywords: P.kwargs) -> T:
        shell = "IPython.display" in sys.modules and sys.modules["IPython"].get_ipython()
        if _line.get() is not None or not hasattr(shell, "kernel"):
            return function(*args, **keywords)
        with _painted(_Output().write):
            return function(*args, **keywords)

    return showing


@contextmanager
def _painted(write: Callable[[str], None]) -> Iterator[None]:
    token = _line.set(line := _Line(write))
    # A kernel tells from the context which cell an output belongs to.
    painter = threading.Thread(target=copy_context().run, args=[line.keep_drawn], daemon=True)
    painter.start()
    try:
        yield
    finally:
        line.over.set()
        painter.join()
        erase()
        _line.reset(token)


def note(text: str) -> None:
    """Say this on a terminal as `say` does, and give it a line of its own in a log."""
    if _logs.get() and not sys.stderr.isatty():
        print(text, file=sys.stderr, flush=True)
    say(text)


@contextmanager
def logged() -> Iterator[None]:
    """Write each `note` of this block to standard error, if that is no terminal."""
    token = _logs.set(True)
    try:
        yield
    finally:
        _logs.reset(token)


def erase() -> None:
    """Remove the progress line, so that other output starts on a clean line."""
    if (line := _line.get()) is not None:
        with line.lock:
            line.text = ""
            line.write("")


def say(text: str) -> None:
    """Replace the progress line. Cheap enough to call in a loop."""
    if (line := _line.get()) is not None:
        line.text = text


def track(items: Iterable[T], label: str, total: int | None = None) -> Iterator[T]:
    """Yield ``items``, counting them on the progress line."""
    for done, item in enumerate(items):
        say(f"{label}: {done:,}" + (f" of {total:,}" if total else ""))
        yield item
