"""Loops compiled by numba. Loading it takes most of a second, so compile only for long work."""

from collections.abc import Callable
from importlib.util import find_spec
from typing import TypeVar, cast

HAS_NUMBA = find_spec("numba") is not None
"""It has no wheels for some machines. There an exact method must take a route without it."""
NUMBA_SECONDS = 0.9 if HAS_NUMBA else float("inf")
"""What it costs to load numba and a compiled loop."""
Function = TypeVar("Function", bound=Callable[..., object])


def compiled(function: Function) -> Function:
    """Return the function compiled on first use, which runs outside Python's lock.

    Without numba it is returned as it is.
    """
    if not HAS_NUMBA:
        return function
    import numba

    try:
        return cast(Function, numba.njit(nogil=True, cache=True)(function))
    except RuntimeError:  # no folder can take the compiled code, so each process compiles it
        return cast(Function, numba.njit(nogil=True)(function))
