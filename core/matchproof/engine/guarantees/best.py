"""A search in floats for the steps with the highest guarantee. It only proposes them.

As the heights fall, 1 − g rises and w falls. So the gain is 1 − g on the first steps and the other
term on the rest, and the condition is one smooth inequality for each τ and each such split.
"""

import warnings
from itertools import accumulate, pairwise
from typing import Any

import numpy as np
from flint import fmpq
from scipy import optimize

from matchproof.algorithms.perturbations import Perturbation, steps_of
from matchproof.base import progress
from matchproof.engine.guarantees.scales import Floats

_UNIT = 10**7
_WORTH_A_STEP = 1e-6
"""The search ends once another step gains less than this."""


def best_steps(benchmark: str, most: int | None) -> Perturbation:
    """Return the best perturbation found with at most so many steps, scaled for its condition.

    >>> best_steps("opt", 1).name
    'steps:1/2@1'
    """
    best = np.array([[0.5], [1.0]])
    while most is None or best.shape[1] < most:
        progress.say(f"trying {best.shape[1] + 1} steps")
        tried = [_climbed(_split(best, k), benchmark) for k in _worth_splitting(best)]
        better = max(tried, key=lambda steps: _sides(steps, benchmark).min())
        if _sides(better, benchmark).min() < _sides(best, benchmark).min() + _WORTH_A_STEP:
            break
        best = better
    heights = [fmpq(round(x * _UNIT), _UNIT) for x in best[0].tolist()]
    ends = [round(x * _UNIT) for x in accumulate(best[1].tolist(), initial=0.0)]
    steps = [(h, fmpq(b - a, _UNIT)) for h, (a, b) in zip(heights, pairwise(ends), strict=True)]
    return steps_of([h for h, x in steps if x], [x for _, x in steps if x])


def _sides(steps: Floats, benchmark: str) -> Floats:
    """Return the left side for each τ and each split. ``steps`` has heights above lengths."""
    heights, lengths = steps
    taus = np.append(heights, 0)
    w = 1 - taus[:, None] / heights
    others = np.tril(lengths * (-np.expm1(-np.maximum(w, -1)) if benchmark == "lp" else w), -1)
    first = np.append(0, np.cumsum(lengths * (1 - heights)))
    rest = np.pad(np.cumsum(others[:, ::-1], axis=1)[:, ::-1], ((0, 0), (0, 1)))
    sides: Floats = (taus[:, None] + first + rest)[np.tril_indices(len(taus))]
    return sides


def _worth_splitting(steps: Floats) -> list[int]:
    """Return the last step, and the one before the largest drop."""
    drops = -np.diff(steps[0])
    return [steps.shape[1] - 1, *([int(drops.argmax())] if len(drops) else [])]


def _split(steps: Floats, k: int) -> Floats:
    height, length = steps[:, k]
    is_last = k + 1 == steps.shape[1]
    below = height * min(2 * height, 0.8) if is_last else (height + steps[0, k + 1]) / 2
    moved = min(length / 2, below / 2 if is_last else 0.03)
    found = np.insert(steps, k + 1, [below, moved], axis=1)
    found[1, k] -= moved
    return found


def _climbed(start: Floats, benchmark: str) -> Floats:
    """Return a local maximum of the least side."""

    def steps(x: Floats) -> Floats:
        return x[1:].reshape(2, -1)

    def slack(x: Floats) -> Floats:
        return np.append(_sides(steps(x), benchmark) - x[0], -np.diff(steps(x)[0]))

    minimize: Any = optimize.minimize
    constraints = [
        {"type": "ineq", "fun": slack},
        {"type": "eq", "fun": lambda x: steps(x)[1].sum() - 1},
    ]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", RuntimeWarning)  # it says when it clips to the bounds
        found = minimize(
            lambda x: -x[0],
            np.append(_sides(start, benchmark).min(), start),
            jac=lambda x: -np.eye(1, len(x))[0],
            method="SLSQP",
            bounds=[(1 / _UNIT, 1)] * (1 + start.size),
            constraints=constraints,
            options={"ftol": 1e-11, "maxiter": 100},
        )
    heights, lengths = steps(found.x)
    return np.array([np.minimum.accumulate(heights), lengths / lengths.sum()])
