"""Perturbations: functions g ≥ 0 on [0, 1] that never rise. A seed is g(y), with y uniform."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise, product
from math import prod
from typing import Any

from flint import fmpq

from matchproof.algorithms import squares
from matchproof.algorithms.calls import FLOAT_RANGE, call, shown_call
from matchproof.base.numbers import ONE, ZERO, decimal, rational
from matchproof.errors import BadInput, printable, quoted

FORMS = "exp:BETA, linear, squares, steps:V1,V2,... or steps:V1@L1,V2@L2,..."
ZERO_EVERYWHERE = "the perturbation is 0 everywhere, so that all scores tie; it must start above 0"
FLOAT_ERROR = fmpq(1, 2**60)
"""A chance below any that a random float can show."""

_BETAS = fmpq(1, 10**6), fmpq(20)
"""Past the largest, seeds that differ round to one float, and a simulation would see ties."""
_GRID = 1024
_MOST_PLACES = 40
_NEAR_ZERO = 1e-15
"""Tried in place of 0, where a function such as −log(y) has no value."""


@dataclass(frozen=True)
class Perturbation:
    """Exactly one of ``beta``, ``heights``, ``is_squares`` and ``function`` says what g is."""

    name: str
    beta: fmpq | None = None
    """g = 1 − e^(β(y − 1)); 0 stands for the limit of that shape, g = 1 − y."""
    heights: tuple[Any, ...] = ()
    """The values of g on its steps. They are rationals, unless `in_steps` made them."""
    lengths: tuple[fmpq, ...] = ()
    """The lengths of those steps. They are positive, and sum to 1."""
    is_squares: bool = False
    function: Callable[[float], object] | None = None

    @property
    def is_enclosed(self) -> bool:
        """Whether values under it are irrational as a rule, and so are given by enclosures."""
        return self.beta is not None or self.is_squares

    def in_steps(self, error: fmpq) -> "Perturbation":
        """Return finitely many steps for Squares, and any other g as it is.

        The heights are exact. The law of a seed is off by at most ``error`` in total variation.
        """
        if not self.is_squares:
            return self
        lengths = tuple(squares.first_lengths(error))
        heights = tuple(map(squares.Height, range(len(lengths))))
        return Perturbation(self.name, heights=heights, lengths=lengths)

    def law(self) -> dict[Any, fmpq]:
        """Return the chance of each height of a g in steps, from the highest down."""
        chances: dict[Any, fmpq] = {}
        for height, length in zip(self.heights, self.lengths, strict=True):
            chances[height] = chances.get(height, ZERO) + length
        return chances

    def every_choice(self, n: int) -> Iterator[tuple[tuple[Any, ...], fmpq]]:
        """Yield each choice of n seeds from a g in steps, with its chance."""
        for choice in product(self.law().items(), repeat=n):
            yield tuple([h for h, _ in choice]), prod([q for _, q in choice], start=ONE)

    def step_at(self, y: Any) -> Any:
        """Return the number of the step, from 0, for a numpy array of points in [0, 1)."""
        import numpy as np

        if len(set(self.lengths)) == 1:
            return (y * len(self.lengths)).astype(int)
        return np.searchsorted([float(x) for x in accumulate(self.lengths[:-1])], y, side="right")

    def at(self, y: Any) -> Any:
        """Return g in floats, for a numpy array of points in [0, 1)."""
        import numpy as np

        if self.is_squares:
            steps = self.in_steps(FLOAT_ERROR)
            return np.array(squares.floats(len(steps.heights)))[steps.step_at(y)]
        if self.heights:
            return np.array([float(g) for g in self.heights])[self.step_at(y)]
        if self.beta is not None:
            return -np.expm1(float(self.beta) * (y - 1)) if self.beta else 1 - y
        return np.array([self._float(x) for x in y.ravel().tolist()]).reshape(y.shape)

    def sample(self, y: float) -> fmpq:
        """Return what a user's function gives at y."""
        function: Any = self.function
        return _value(function, y)

    def _float(self, y: float) -> float:
        function: Any = self.function
        try:
            if 0 <= (g := float(function(y))) < float("inf"):
                return g
        except (Exception, SystemExit):
            pass  # asked again below, where the fault is named
        return float(self.sample(y))


def perturbation_of(given: object) -> Perturbation:
    """Return the perturbation for a text or a function, or refuse it with the reason.

    >>> perturbation_of("exp:1.15").name, perturbation_of("steps:1,0.5").heights
    ('exp:23/20', (1, 1/2))
    >>> perturbation_of("steps:3@0.75,2@0.25").lengths
    (3/4, 1/4)
    """
    if isinstance(given, Perturbation):
        return given
    if callable(given):
        return _function(given)
    match given.partition(":") if isinstance(given, str) else None:
        case "linear", "", _:
            return Perturbation("linear", ZERO)
        case "squares", "", _:
            return Perturbation("squares", is_squares=True)
        case "exp", ":", beta:
            return _exponential(rational(beta, "the perturbation's BETA"))
        case "steps", ":", values:
            return _steps(values.split(","))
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


def steps_of(heights: Sequence[fmpq], lengths: Sequence[fmpq] | None = None) -> Perturbation:
    """Return the perturbation with these heights, on equal stretches unless lengths are given."""
    for k, (before, after) in enumerate(pairwise([heights[0], *heights]), 1):
        if after < 0:
            raise BadInput(f"the perturbation is negative: step {k} is {quoted(after)}")
        if after > before:
            rise = f"from {quoted(before)} to {quoted(after)}"
            raise BadInput(f"the perturbation rises {rise} at step {k}; it must never rise")
    if lengths is None:
        name, equal = f"steps:{','.join(map(str, heights))}", fmpq(1, len(heights))
        return Perturbation(name, heights=tuple(heights), lengths=(equal,) * len(heights))
    for k, length in enumerate(lengths, 1):
        if length <= 0:
            fault = f"has the length {quoted(length)}; a length must be positive"
            raise BadInput(f"the perturbation's step {k} {fault}")
    if (total := sum(lengths, ZERO)) != 1:
        raise BadInput(f"the perturbation's lengths sum to {quoted(_short(total))}, not to 1")
    if not heights[0]:
        raise BadInput(ZERO_EVERYWHERE)
    parts = (f"{_short(v)}@{_short(x)}" for v, x in zip(heights, lengths, strict=True))
    return Perturbation(f"steps:{','.join(parts)}", heights=tuple(heights), lengths=tuple(lengths))


def _steps(texts: Sequence[str]) -> Perturbation:
    heights, lengths = [], []
    for k, text in enumerate(texts, 1):
        height, has_length, length = text.partition("@")
        if bool(has_length) != ("@" in texts[0]):
            fault = "has a length, and step 1 has none" if has_length else "has no length"
            advice = "write every step as HEIGHT@LENGTH, or none"
            raise BadInput(f"the perturbation's step {k} {fault}; {advice}")
        heights.append(rational(height, f"the perturbation's step {k}"))
        if has_length:
            lengths.append(rational(length, f"the length of the perturbation's step {k}"))
    return steps_of(heights, lengths or None)


def _short(number: fmpq) -> str:
    """Return a number as a decimal if that is shorter than its fraction."""
    if number.q == 1 or 10**_MOST_PLACES % number.q:
        return str(number)
    return min(str(number), decimal(number, _MOST_PLACES).rstrip("0"), key=len)


def _function(function: Callable[[float], object]) -> Perturbation:
    """Return a user's function, after trying it on a grid."""
    grid = [k / _GRID or _NEAR_ZERO for k in range(_GRID + 1)]
    never_rising(grid, [_value(function, y) for y in grid])
    return Perturbation(printable(getattr(function, "__name__", "function")), function=function)


def never_rising(points: Sequence[float], values: Sequence[fmpq]) -> list[fmpq]:
    """Return a function's values without the rises that rounding can cause, and refuse others."""
    for (x, before), (y, after) in pairwise(zip(points, values, strict=True)):
        if after - before > values[1] / 10**12:
            raise BadInput(
                f"the perturbation rises from {float(before):g} at y = {x:g} "
                f"to {float(after):g} at y = {y:g}; it must never rise"
            )
    return list(accumulate(values, min))


def _value(function: Callable[[float], object], y: float) -> fmpq:
    if (g := call("perturbation", function, y)) < 0:
        raise BadInput(f"{shown_call('perturbation', y)} is negative: {quoted(g)}")
    if g > FLOAT_RANGE:
        raise BadInput(f"{shown_call('perturbation', y)} is above 1e300; scale it down")
    return g
