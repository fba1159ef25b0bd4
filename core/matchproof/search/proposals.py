"""Fast floating-point ratios, and the annealing that lowers them."""

import math
from collections.abc import Callable
from itertools import permutations
from random import Random

import numpy as np

from matchproof.algorithms import GREEDY, PERTURBED_GREEDY, RANKING, Algorithm
from matchproof.engine import values
from matchproof.model import Instance
from matchproof.search import kernels
from matchproof.search.kernels import Floats, Singles
from matchproof.search.space import Point, Space, exactly

Ratio = Callable[[Point], float]

_BLOCK = 256
_FLAT = 1 - 1e-6
"""Above this ratio the algorithm is optimal: there is no slope, and a walk only loses edges."""


def float_ratio(
    space: Space, algorithm: Algorithm, benchmark: str, samples: int, rng: Random
) -> Ratio:
    """Return a function that estimates the ratio at a point, and is infinite where OPT is 0.

    Random seeds are replaced by about ``samples`` fixed ones. Where there is no kernel, as for
    a user's rule, the exact engine stands in.
    """
    seeds = _seeds(algorithm, space.n, samples, rng)
    by_bid, in_order = algorithm != RANKING, benchmark == "opt-in-order"

    def instance(point: Point) -> Instance:
        return space.instance([exactly(x) for x in point.tolist()])

    def ratio(point: Point) -> float:
        r, p, law = kernels.unpack(point, space.n, space.m)
        if len(law) and not law.any():
            return math.inf
        if benchmark == "omniscient" and space.n > kernels.OMNISCIENT_RESOURCES:
            best = float(values.benchmark_value(instance(point), benchmark))
        elif benchmark == "omniscient":
            best = kernels.omniscient(r, p, law)
        elif len(law):
            best = kernels.correlated_opt(r, p, law, in_order)
        else:
            best = kernels.opt(r, p, in_order)
        if best <= 0:
            return math.inf
        if seeds is None:
            return float(values.algorithm_value(instance(point), algorithm)) / best
        return kernels.highest_score(r, p, law, by_bid, *seeds) / best

    return ratio


def _seeds(
    algorithm: Algorithm, n: int, samples: int, rng: Random
) -> tuple[Singles, Singles] | None:
    seeds: Floats
    shares: Floats
    if algorithm == GREEDY or (n == 1 and algorithm == PERTURBED_GREEDY):
        seeds, shares = np.ones((1, n)), np.ones(1)
    elif algorithm == RANKING and math.factorial(n) <= samples:
        seeds, shares = np.array(list(permutations(range(n)))), np.ones(math.factorial(n))
    elif algorithm in (PERTURBED_GREEDY, RANKING):
        seeds, shares = _directions(n, samples // n, rng)
    else:
        return None
    size = min(_BLOCK, len(shares))
    padding = -len(shares) % size
    blocks = np.pad(seeds, ((0, padding), (0, 0))).reshape(-1, size, n).transpose(0, 2, 1)
    shares = np.pad(shares / shares.sum(), (0, padding)).reshape(-1, size)
    return np.ascontiguousarray(blocks, np.float32), shares.astype(np.float32)


def _directions(n: int, count: int, rng: Random) -> tuple[Floats, Floats]:
    """Return evenly spread seeds g, scaled so that the largest is 1, and their densities.

    Only the ratios of the g_i matter, so their scale is integrated out: one dimension less
    makes an even spread far more accurate. Each g_i has density 1/(1 − g) up to 1 − 1/e.
    """
    golden = 2.0
    for _ in range(50):  # the root of x^(n−1) = x + 1, whose powers spread points evenly
        golden = (1 + golden) ** (1 / max(n - 1, 2))
    steps = np.array([1 / count, *(golden**-k for k in range(1, n - 1))])
    parts = []
    for top in range(n):
        shifts = np.array([(top + 0.5) / n / count, *(rng.random() for _ in range(n - 2))])
        parts.append(np.insert((shifts + np.arange(count)[:, None] * steps) % 1, top, 1, axis=1))
    seeds = np.vstack(parts)
    nodes, node_weights = np.polynomial.legendre.leggauss(12)
    density = np.zeros(len(seeds))
    for g, weight in zip((nodes + 1) / 2 * (1 - 1 / math.e), node_weights, strict=True):
        density += weight * g ** (n - 1) / (1 - g * seeds).prod(axis=1)
    return seeds, density


def anneal(
    space: Space,
    ratio: Ratio,
    start: Point,
    rng: Random,
    evaluations: int,
    *,
    heat: float,
    jumps: float,
) -> Point:
    """Return the lowest point met. ``heat`` is the rise in ratio that is often taken at first.

    A part ``jumps`` of the steps change the structure, and the others nudge a number.
    """
    best = here = start
    lowest = level = ratio(start)
    for step in range(evaluations - 1):
        cooled = 0.02 ** (step / evaluations)
        if level > _FLAT and step % 2:
            there = space.random(rng)
        elif rng.random() < jumps:
            there = space.jumped(here, rng)
        else:
            there = space.nudged(here, rng, math.sqrt(cooled))
        found = level if there.tobytes() == here.tobytes() else ratio(there)
        if found <= level + heat * cooled * rng.expovariate(1):
            here, level = there, found
            if found < lowest:
                best, lowest = there, found
    return best
