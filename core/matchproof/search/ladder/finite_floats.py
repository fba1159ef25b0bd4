"""Floating-point annealing on the ratio of a small ladder with p near 0. It only proposes.

Only the sure resources' seeds are sampled. Given their scores x_1 > x_2 > ..., the long shot has
won more than k of the first t arrivals just if its g exceeds x_(s−k) / bid_s for some s ≤ t, and
the chance of that is known.
"""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.stats import qmc

from matchproof.search.ladder.law_floats import PAPER, Floats, FloatSteps, SeedLaw

_HEAT = 1e-4
_HUGE, _HIGHEST_BID = 100, 1_000


class Rungs(NamedTuple):
    """The weight of each sure resource, in the triangle's order, and as many falling bids."""

    weights: Floats
    bids: Floats


def random_rungs(sure: int, weights: int, rng: np.random.Generator) -> Rungs:
    """Return a ladder with so many different weights, in random order, and geometric bids."""
    values = np.exp(-np.linspace(0, rng.uniform(0.1, 1.5), weights))
    return Rungs(
        rng.permutation(np.resize(values, sure)),
        rng.uniform(0.7, 1.5) * np.exp(-np.linspace(0, rng.uniform(0.5, 2), sure)),
    )


def sample(sure: int, size: int, rng: np.random.Generator, law: SeedLaw = PAPER) -> Floats:
    """Return quasi-random values of g, a row for each sure resource; ``size`` is a power of 2."""
    seeds = qmc.Sobol(sure, seed=int(rng.integers(2**32))).random(size)
    return np.ascontiguousarray(law.at(seeds.T))


def ratio(rungs: Rungs, g: Floats, *, triangle: bool, law: SeedLaw = PAPER) -> float:
    """Return an estimate of ALG / OPT from the sample ``g``."""
    weights, bids = rungs
    n = len(weights)
    scores = weights[:, None] * g
    if isinstance(law, FloatSteps):  # ties go to the resource that sees more, which is listed first
        order = n - 1 - np.argsort(-scores[::-1], axis=0, kind="stable")
    else:
        order = np.argsort(-scores, axis=0)
    scores = np.take_along_axis(scores, order, axis=0)
    needed = np.full(g.shape, law.top)
    earned = weights.sum()
    for t, drop in enumerate(-np.diff(bids, append=0)):
        np.minimum(needed[: t + 1], scores[t::-1] / bids[t], out=needed[: t + 1])
        chances = law.above(needed[: t + 1])
        earned += drop * chances.sum() / g.shape[1]
    if triangle:
        exactly = -np.diff(chances, axis=0, append=0)
        for k in range(2, n + 1):
            earned -= (exactly[k - 1] * _unmatched(weights, order[n - k :])).mean()
    return float(earned / (weights.sum() + bids.sum()))


def _unmatched(weights: Floats, left: NDArray[np.intp]) -> Floats:
    """Return the weight that the triangle misses when the resources ``left`` remain, best first."""
    after = _placements(len(weights))
    taken = np.zeros(left.shape[1], np.intp)
    missed = np.zeros(left.shape[1])
    for resource in left:
        before, taken = taken, after[taken * len(weights) + resource]
        missed += weights[resource] * (taken == before)
    return missed


@cache
def _placements(n: int) -> NDArray[np.intp]:
    """Return, at n·taken + i, the triangle's arrivals taken once resource i has had its turn."""
    taken = np.arange(2**n)[:, None]
    first_free = ~taken & (taken + 1)
    return np.where(first_free <= 1 << np.arange(n), taken | first_free, taken).ravel()


def anneal(
    start: Rungs,
    g: Floats,
    evaluations: int,
    rng: np.random.Generator,
    *,
    triangle: bool,
    law: SeedLaw = PAPER,
) -> Rungs:
    """Return the best ladder met. It has no more different weights than ``start``."""
    current = best = start = tied(start, law)
    value = lowest = ratio(start, g, triangle=triangle, law=law)
    for cooling in np.linspace(1, 0, evaluations - 1):
        jump = isinstance(law, FloatSteps) and rng.random() < 0.4
        candidate = tied((_jumped if jump else _neighbour)(current, rng), law)
        new = ratio(candidate, g, triangle=triangle, law=law)
        if new < value + _HEAT * cooling**2 * rng.exponential():
            current, value = candidate, new
        if new < lowest:
            best, lowest = candidate, new
    return best


def tied(rungs: Rungs, law: SeedLaw) -> Rungs:
    """Return the ladder with each bid moved to the nearest that can tie, if g has steps.

    Between two such bids no run changes, so one of them is best.
    """
    if not isinstance(law, FloatSteps):
        return rungs
    heights = law.heights[law.heights > 0]
    ties = np.outer(np.unique(rungs.weights), np.outer(heights, 1 / heights)).ravel()
    if not law.heights[-1]:  # a huge bid is still lost where g is 0
        ties = np.append(ties, ties.max() * _HUGE)
    ties = np.unique(ties[ties <= _HIGHEST_BID])
    return Rungs(rungs.weights, ties[np.searchsorted(np.sqrt(ties[1:] * ties[:-1]), rungs.bids)])


def _jumped(rungs: Rungs, rng: np.random.Generator) -> Rungs:
    """Return the ladder with one bid, or all, moved far enough to reach another tie."""
    bids, (i, j) = rungs.bids.copy(), rng.integers(len(rungs.bids), size=2)
    move = rng.random()
    if move < 0.5:
        bids[i] = bids[j]
    else:
        bids[i if move < 0.9 else slice(None)] *= np.exp(rng.normal() * rng.choice([0.5, 3]))
    return Rungs(rungs.weights, np.sort(bids)[::-1])


def _neighbour(rungs: Rungs, rng: np.random.Generator) -> Rungs:
    weights, bids = rungs.weights.copy(), rungs.bids.copy()
    n = len(weights)
    i, j = rng.integers(n, size=2)
    step = rng.normal() * rng.choice([0.02, 0.06, 0.2])
    move = rng.random()
    if move < 0.25:
        weights[weights == weights[i]] *= np.exp(step)
    elif move < 0.35:
        weights = np.insert(np.delete(weights, i), j, weights[i])
    elif move < 0.45:
        # A weight that one resource alone has would be lost for good.
        alone = (weights == weights[i]).sum() == 1
        weights[[i, j]] = weights[[j, i if alone else j]]
    elif move < 0.55:
        weights **= np.exp(step)
        bids *= (weights.mean() / rungs.weights.mean()) ** rng.uniform(0, 2)
    elif move < 0.75:
        bids[i] *= np.exp(step)
    else:
        bids *= np.exp(step * np.cos(np.pi * rng.integers(4) * (np.arange(n) + 0.5) / n))
    return Rungs(weights / weights.max(), np.sort(bids)[::-1] / weights.max())
