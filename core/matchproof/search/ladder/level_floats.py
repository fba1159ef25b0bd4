"""Floating-point annealing on a ladder in the limit, for a g in steps. It only proposes.

Steps leave no slope to follow, and the best bids tie with the sure resources' scores. So the bids
are derived: they are the highest at which a long shot whose seed is a given *level* wins nothing.
The annealing moves the level, the weights and the shares.
"""

import numpy as np

from matchproof.search.ladder.law_floats import TIE, Floats, FloatSteps
from matchproof.search.ladder.limit_floats import FloatLadder

_FAR_BELOW = 1e-4
"""Where g falls to 0, a level this far below its last height gives huge bids."""
_HEAT = 1e-5


def levels(law: FloatSteps) -> Floats:
    """Return the levels worth trying, from the highest down."""
    positive = law.heights[law.heights > 0]
    return positive if law.heights[-1] else np.append(positive, positive[-1] * _FAR_BELOW)


def first_level(law: FloatSteps, weights: Floats, shares: Floats, stretches: int) -> int:
    """Return the better of two levels: the highest, and the best for harmonic weights."""
    positive = law.heights > 0
    chances, mean = law.chances[positive], law.heights @ law.chances
    root = int(np.searchsorted(np.cumsum(chances * (1 + mean / law.heights[positive])) * TIE, 1))
    return min(0, root, key=lambda k: ratio(law, with_bids(law, weights, shares, k, stretches)))


def _ranked(law: FloatSteps, weights: Floats, shares: Floats) -> tuple[Floats, Floats]:
    """Return the sure resources' scores, falling, and the share that reaches each."""
    scores = np.outer(weights, law.heights).ravel()
    order = np.argsort(-scores)
    return scores[order], np.cumsum(np.outer(shares, law.chances).ravel()[order])


def with_bids(
    law: FloatSteps, weights: Floats, shares: Floats, level: int, stretches: int
) -> FloatLadder:
    """Return the ladder whose bids belong to that level."""
    scores, reached = _ranked(law, weights, shares)
    arrived = np.arange(1, stretches + 1) / stretches
    held = scores[np.searchsorted(reached[:-1] * TIE, arrived)]
    held[0] = held[0] or scores[scores > 0][-1]
    return FloatLadder(weights, shares, held / levels(law)[level])


def ratio(law: FloatSteps, shape: FloatLadder) -> float:
    """Return the limit of ALG / OPT."""
    weights, shares, bids = shape
    scores, reached = _ranked(law, weights, shares)
    drops = -np.diff(bids, append=0)
    ends = np.flatnonzero(drops)  # within a run of equal bids the long shot's lead only grows
    ahead = np.searchsorted(-scores * TIE, -np.outer(law.heights, bids[ends]), side="right")
    lead = (ends + 1) / len(bids) - np.append(0, reached)[ahead]
    gain = law.chances @ np.maximum.accumulate(np.maximum(lead, 0), axis=1) @ drops[ends]
    return float((weights @ shares + gain) / (weights @ shares + bids.mean()))


def random_start(weights: int, rng: np.random.Generator, *, flat: bool) -> tuple[Floats, Floats]:
    """Return weights and shares: nearly equal weights, or nearly harmonic ones."""
    spread = np.linspace(0, 0.01 if flat else rng.uniform(2, 7), weights)
    shares = np.exp(spread * rng.uniform(0.5, 1))
    return np.exp(-spread), shares / shares.sum()


def equal_weights(law: FloatSteps, stretches: int) -> Floats:
    """Return the bids for sure resources of one weight."""
    one = np.ones(1)
    return with_bids(law, one, one, first_level(law, one, one, stretches), stretches).bids


def anneal(
    law: FloatSteps, start: FloatLadder, level: int, evaluations: int, rng: np.random.Generator
) -> tuple[FloatLadder, int]:
    """Return the best ladder met, and its level."""
    current = best = start, level
    value = lowest = ratio(law, start)
    for cooling in np.linspace(1, 0, evaluations - 1):
        candidate = _neighbour(law, *current, rng)
        new = ratio(law, candidate[0])
        if new < value + _HEAT * cooling**2 * rng.exponential():
            current, value = candidate, new
        if new < lowest:
            best, lowest = candidate, new
    return best


def _neighbour(
    law: FloatSteps, shape: FloatLadder, level: int, rng: np.random.Generator
) -> tuple[FloatLadder, int]:
    weights, shares, bids = shape
    n, move = len(weights), rng.random()
    width = rng.choice([0.5, n / 8, n / 2, 4 * n])
    bump = np.exp(-(((np.arange(n) - rng.integers(n)) / width) ** 2))
    factors = np.exp(bump * rng.normal() * rng.choice([0.05, 0.2, 0.8]))
    if move < 0.1 or n == 1:
        count = len(levels(law))
        level = int(np.clip(level + np.rint(rng.normal() * (1 + count / 50)), 0, count - 1))
    elif move < 0.55:
        gaps = -np.diff(np.log(weights)) * factors[1:]
        weights = np.exp(-np.cumsum(np.append(0, np.minimum(gaps, 20 / n))))
    else:
        shares = shares * factors / (shares @ factors)
    return with_bids(law, weights, shares, level, len(bids)), level
