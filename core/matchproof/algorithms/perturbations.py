"""Perturbations: functions g ≥ 0 on [0, 1] that never rise. A seed is g(y), with y uniform."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from flint import fmpq

from matchproof.algorithms.calls import FLOAT_RANGE, call, shown_call
from matchproof.base.numbers import ZERO, rational
from matchproof.errors import BadInput, printable, quoted

FORMS = "exp:BETA, linear or steps:V1,V2,..."

_BETAS = fmpq(1, 10**6), fmpq(20)
"""Past the largest, seeds that differ round to one float, and a simulation would see ties."""
_GRID = 1024
_NEAR_ZERO = 1e-15
"""Tried in place of 0, where a function such as −log(y) has no value."""


@dataclass(frozen=True)
class Perturbation:
    """Exactly one of ``beta``, ``steps`` and ``function`` says what g is."""

    name: str
    beta: fmpq | None = None
    """g = 1 − e^(β(y − 1)); 0 stands for the limit of that shape, g = 1 − y."""
    steps: tuple[fmpq, ...] = ()
    """The values of g on equal stretches of [0, 1]."""
    function: Callable[[float], object] | None = None

    def at(self, y: Any) -> Any:
        """Return g in floats, for a numpy array of points in [0, 1)."""
        import numpy as np

        if self.steps:
            return np.array([float(g) for g in self.steps])[(y * len(self.steps)).astype(int)]
        if self.beta is not None:
            return -np.expm1(float(self.beta) * (y - 1)) if self.beta else 1 - y
        return np.array([self._float(x) for x in y.ravel().tolist()]).reshape(y.shape)

    def _float(self, y: float) -> float:
        function: Any = self.function
        try:
            if 0 <= (g := float(function(y))) < float("inf"):
                return g
        except (Exception, SystemExit):
            pass  # asked again below, where the fault is named
        return float(_value(function, y))


def perturbation_of(given: object) -> Perturbation:
    """Return the perturbation for a text or a function, or refuse it with the reason.

    >>> perturbation_of("exp:1.15").name, perturbation_of("steps:1,0.5").steps
    ('exp:23/20', (1, 1/2))
    """
    if isinstance(given, Perturbation):
        return given
    if callable(given):
        return _function(given)
    match given.partition(":") if isinstance(given, str) else None:
        case "linear", "", _:
            return Perturbation("linear", ZERO)
        case "exp", ":", beta:
            return _exponential(rational(beta, "the perturbation's BETA"))
        case "steps", ":", values:
            numbered = enumerate(values.split(","), 1)
            return _steps([rational(x, f"the perturbation's step {k}") for k, x in numbered])
    raise BadInput(f"unknown perturbation {quoted(given)}; choose {FORMS}, or give a function")


def _exponential(beta: fmpq) -> Perturbation:
    name, (least, most) = f"exp:{beta}", _BETAS
    if beta <= 0:
        fault = "is negative and rises" if beta else "is 0 everywhere"
        raise BadInput(f"the perturbation {quoted(name)} {fault}; BETA must be positive")
    if not least <= beta <= most:
        raise BadInput(
            f"the perturbation {quoted(name)}: BETA must be from {least} to {most}; "
            + ("its limit is linear" if beta < least else "past that, g is all but constant")
        )
    return Perturbation(name, beta)


def _steps(values: list[fmpq]) -> Perturbation:
    for k, (before, after) in enumerate(pairwise([values[0], *values]), 1):
        if after < 0:
            raise BadInput(f"the perturbation is negative: step {k} is {quoted(after)}")
        if after > before:
            rise = f"from {quoted(before)} to {quoted(after)}"
            raise BadInput(f"the perturbation rises {rise} at step {k}; it must never rise")
    return Perturbation(f"steps:{','.join(map(str, values))}", steps=tuple(values))


def _function(function: Callable[[float], object]) -> Perturbation:
    """Return a user's function, after trying it on a grid. Rounding may seem to make it rise."""
    grid = [k / _GRID or _NEAR_ZERO for k in range(_GRID + 1)]
    values = [_value(function, y) for y in grid]
    for (x, before), (y, after) in pairwise(zip(grid, values, strict=True)):
        if after - before > values[1] / 10**12:
            raise BadInput(
                f"the perturbation rises from {float(before):g} at y = {x:g} "
                f"to {float(after):g} at y = {y:g}; it must never rise"
            )
    return Perturbation(printable(getattr(function, "__name__", "function")), function=function)


def _value(function: Callable[[float], object], y: float) -> fmpq:
    if (g := call("perturbation", function, y)) < 0:
        raise BadInput(f"{shown_call('perturbation', y)} is negative: {quoted(g)}")
    if g > FLOAT_RANGE:
        raise BadInput(f"{shown_call('perturbation', y)} is above 1e300; scale it down")
    return g
