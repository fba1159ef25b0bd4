"""A limit by the clock on a whole command, whatever it is doing: reading, compiling or waiting."""

import signal
import threading
import time
from math import inf
from typing import Any, NamedTuple

GRACE_SECONDS = 1.0
"""Work that watches the clock stops by itself, with a better message. The alarm waits for that."""

_LONGEST_SECONDS = 1e8  # the timer takes no more


class OutOfTime(BaseException):
    """The alarm rang. Like an interrupt, this passes every ``except Exception`` on its way out."""


class _Limit(NamedTuple):
    seconds: float
    end: float
    former_handler: Any


_running: list[_Limit] = []


def start(seconds: float) -> None:
    """Raise `OutOfTime` in the main thread soon after that many seconds, unless `stop` comes first.

    Where there are no signals, as on Windows, only `seconds_left` tells of the limit.
    """

    def ring(*_: object) -> None:
        raise OutOfTime(passed())

    stop()
    can_ring = hasattr(signal, "SIGALRM") and threading.current_thread() is threading.main_thread()
    former = signal.signal(signal.SIGALRM, ring) if can_ring else None
    _running.append(_Limit(seconds, time.monotonic() + seconds, former))
    if can_ring:  # it rings again, as Python drops an exception that is raised in a finalizer
        delay = min(seconds + GRACE_SECONDS, _LONGEST_SECONDS)
        signal.setitimer(signal.ITIMER_REAL, delay, GRACE_SECONDS)


def stop() -> None:
    """End the limit, if one runs."""
    if _running and _running[0].former_handler is not None:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, _running[0].former_handler)
    _running.clear()


def seconds_left() -> float:
    """Return the time until the limit, which is negative after it and infinite without one."""
    return _running[0].end - time.monotonic() if _running else inf


def passed() -> str:
    """Return the words for a limit that has run out."""
    return f"passed the limit of {_running[0].seconds:g} s by the clock"
