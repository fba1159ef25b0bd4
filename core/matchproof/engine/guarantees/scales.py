"""The scale at which a perturbation meets its condition best. Γ is concave in the scale."""

from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np
from flint import fmpq
from numpy.typing import NDArray

from matchproof.base.numbers import ONE, ZERO
from matchproof.engine.guarantees import conditions
from matchproof.engine.guarantees.conditions import Levels
from matchproof.engine.guarantees.pieces import Piece

Floats = NDArray[np.float64]

_GOLDEN = (5**0.5 - 1) / 2
_TINY = 1e-300
_BESIDE = fmpq(1, 10**8)


def gains(heights: Any, tau: Any, benchmark: str) -> Floats:
    """Return the gain in floats, which is 0 for heights up to τ."""
    w = np.maximum(heights - tau, 0) / np.maximum(heights, _TINY)
    found: Floats = np.minimum(1 - heights, -np.expm1(-w) if benchmark == "lp" else w)
    return found


def proposed_top(pieces: Sequence[Piece], benchmark: str) -> float:
    """Return about the best value for g(0), by a search in floats."""
    levels, unit = Levels(pieces), pieces[0].high
    shapes = np.array([[float(x) for x in conditions.shape(p, 1 / unit)] for p in levels.pieces])
    values = [float(x / unit) for x in levels.values]

    def least(top: float) -> float:
        def total(i: int, count: int) -> float:
            (length, low, high, near, far), tau = shapes[:count].T, top * values[i]
            at_low = gains(top * low, tau, benchmark)
            rise = gains(top * high, tau, benchmark) - at_low
            return tau + float((length * (at_low + np.minimum(near * rise, far * rise))).sum())

        return float(levels.worst(total)[0])

    known, a, b = cache(least), 0.0, 1.0
    left, right = 1 - _GOLDEN, _GOLDEN
    while b - a > 1e-12:
        if known(left) < known(right):
            a, left, right = left, right, left + _GOLDEN * (b - left)
        else:
            b, left, right = right, right - _GOLDEN * (right - a), left
    return (a + b) / 2


def best_for_steps(pieces: Sequence[Piece], near: fmpq) -> tuple[fmpq, fmpq]:
    """Return the best scale of steps against OPT and its Γ, both exactly, from a scale ``near`` it.

    Γ is the least of finitely many linear functions of the scale. Hold one that rises and one that
    falls, and try where they cross, until that brings no other.
    """
    largest = 1 / pieces[0].high
    rising, falling = (ZERO, pieces[0].high), (ONE, ZERO)
    trials = [near * (1 + _BESIDE), near * (1 - _BESIDE)]
    while True:
        crossing = min((falling[0] - rising[0]) / (rising[1] - falling[1]), largest)
        scale = min(trials.pop(), largest) if trials else crossing
        value, tau = conditions.least(pieces, scale, "opt", exact=True)
        if scale == crossing and value == rising[0] + rising[1] * scale:
            return scale, value
        capped = (p for p in pieces if (scale * p.low) ** 2 > tau)  # where 1 − g is below w
        slope = tau / scale - sum(((p.end - p.start) * p.low for p in capped), ZERO)
        if slope > 0:
            rising = value - slope * scale, slope
        else:
            falling = value - slope * scale, slope
