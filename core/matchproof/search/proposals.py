"""Fast floating-point ratios, and the annealing that lowers them."""

import math
from collections.abc import Callable
from functools import lru_cache
from itertools import permutations, product
from random import Random

import numpy as np
from flint import fmpq

from matchproof.algorithms import Algorithm, squares
from matchproof.engine import values
from matchproof.engine.choice.for_benchmarks import Benchmark
from matchproof.engine.options import Options
from matchproof.model import Instance
from matchproof.search import kernels
from matchproof.search.kernels import Floats, Singles
from matchproof.search.space import Point, Space, exactly

Ratio = Callable[[Point], float]

_BLOCK = 256
_FLAT = 1 - 1e-6
"""Above this ratio the algorithm is optimal: there is no slope, and a walk only loses edges."""
_RARE = fmpq(1, 10**6)
"""Steps of Squares that are less likely than this do not guide a search."""


def float_ratio(
    space: Space,
    algorithm: Algorithm,
    benchmark: Benchmark,
    samples: int,
    rng: Random,
    shuffled: bool = False,
) -> Ratio:
    """Return a function that estimates the ratio at a point, and is infinite where OPT is 0.

    Random seeds are replaced by about ``samples`` fixed ones. Where there is no kernel, as for
    a function of a view, the exact engine stands in.
    """
    seeds = _seeds(algorithm, space.n, samples, rng) if algorithm.is_plain_score else None
    given = list(range(space.m))
    every = np.array(list(permutations(given)) if shuffled and seeds else [given])

    def instance(point: Point) -> Instance:
        return space.instance(space.exact(point))

    @lru_cache(maxsize=4096)
    def own_worth(p: float, r: float) -> float:
        return p and float(algorithm.worth_of(exactly(p), exactly(r)))

    def worth(r: Floats, p: Floats, law: Floats) -> Floats:
        if not callable(algorithm.worth):
            return p * r if algorithm.worth is None else np.ones_like(p)
        seen = kernels.marginals(p, law).tolist()
        return np.array([list(map(own_worth, row, r.tolist())) for row in seen])

    def ratio(point: Point) -> float:
        r, p, law = kernels.unpack(point, space.n, space.m)
        r = r if space.weights is None else space.weights
        if len(law) and not law.any():
            return math.inf
        best = _by_kernel(benchmark, r, p, law)
        if best is None:
            best = float(values.value(benchmark, instance(point)))
        if best <= 0:
            return math.inf
        if seeds is None:
            return float(values.value(algorithm, instance(point), Options(shuffled))) / best
        return kernels.highest_score(r, p, law, worth(r, p, law), every, *seeds) / best

    return ratio


def _by_kernel(benchmark: Benchmark, r: Floats, p: Floats, law: Floats) -> float | None:
    match benchmark.kernel:
        case "opt" if len(law):
            return kernels.correlated_opt(r, p, law, not benchmark.ignores_order)
        case "opt":
            return kernels.opt(r, p, not benchmark.ignores_order)
        case "omniscient" if len(r) <= kernels.OMNISCIENT_RESOURCES:
            return kernels.omniscient(r, p, law)
        case "lp":
            return kernels.lp(r, kernels.marginals(p, law))
    return None


def _seeds(algorithm: Algorithm, n: int, samples: int, rng: Random) -> tuple[Singles, Singles]:
    seeds: Floats
    g, shares = algorithm.g, None
    if g is None or n == 1:
        seeds = np.ones((1, n))
    elif g.beta is None:
        lengths = [float(x) for x in g.in_steps(_RARE).lengths]
        steps = [float(x / (g.heights[0] or 1)) for x in g.heights] or squares.floats(len(lengths))
        if len(steps) ** n <= samples:
            seeds = np.array(list(product(steps, repeat=n)))
            shares = np.array(list(product(lengths, repeat=n))).prod(axis=1)
        else:
            uneven = lengths if len(set(lengths)) > 1 else None
            seeds = np.array([rng.choices(steps, uneven, k=n) for _ in range(samples)])
    elif algorithm.worth == 1 and math.factorial(n) <= samples:
        seeds = np.array(list(permutations(range(n))))
    else:
        seeds, shares = _directions(n, samples // n, float(g.beta), rng)
    if shares is None:
        shares = np.ones(len(seeds))
    size = min(_BLOCK, len(shares))
    padding = -len(shares) % size
    blocks = np.pad(seeds, ((0, padding), (0, 0))).reshape(-1, size, n).transpose(0, 2, 1)
    shares = np.pad(shares / shares.sum(), (0, padding)).reshape(-1, size)
    return np.ascontiguousarray(blocks, np.float32), shares.astype(np.float32)


def _directions(n: int, count: int, beta: float, rng: Random) -> tuple[Floats, Floats]:
    """Return evenly spread seeds g, scaled so that the largest is 1, and their densities.

    Only the ratios of the g_i matter, so their scale is integrated out: one dimension less
    makes an even spread far more accurate. Each g_i has a density in proportion to
    1/(1 − g) up to 1 − e^(−β), and for β = 0 it is uniform.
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
    if beta == 0:
        return seeds, np.ones(len(seeds))
    nodes, node_weights = np.polynomial.legendre.leggauss(12)
    density = np.zeros(len(seeds))
    for g, weight in zip(-np.expm1(-min(beta, 30) * (nodes + 1) / 2), node_weights, strict=True):
        density += weight * (1 - g) * g ** (n - 1) / (1 - g * seeds).prod(axis=1)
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
