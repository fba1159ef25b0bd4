"""Jobs for Balance, for a user's scores and for large estimates, with plain witnesses."""

import math
import random
import statistics
from collections import Counter
from fractions import Fraction
from functools import partial

from flint import fmpq

from matchproof import Algorithm, Enclosure, Instance, View, estimate, evaluate, family

SAMPLES = 500
OWN_ALG = Algorithm(worth=lambda p, r: p * r, perturbation="exp:1")
OWN_BALANCE = Algorithm(worth=lambda p, r: 1, discount=lambda load: math.exp(-load))


def _highest(view: View) -> str | None:
    def score(i: str) -> object:
        return view.edges[i] * view.weights[i] * view.seeds[i]

    return max(view.options, key=score, default=None)


def _highest_after_reading(view: View) -> str | None:
    """Choose alike, but look at the history first, so that no two runs can merge."""
    return _highest(view) if len(view.history) < view.time else None


def sparse(n: int) -> Instance:
    """Return n by n, where each arrival sees ten random resources."""
    draw = random.Random(0)
    weights = [fmpq(draw.randint(1, 9)) for _ in range(n)]
    near = (sorted(draw.sample(range(n), 10)) for _ in range(n))
    return Instance.trusted(weights, [{i: fmpq(draw.randint(1, 9), 10) for i in x} for x in near])


def _exact(algorithm: Algorithm | str, nu: Instance) -> Enclosure:
    return evaluate(nu, algorithm, None).algorithm


def _simulated(algorithm: Algorithm | str, nu: Instance) -> Enclosure:
    found = estimate(nu, algorithm, samples=SAMPLES)
    return Enclosure(*(Enclosure.of(Fraction(x)).lo for x in (found.low, found.high)))


def _plain_balance(nu: Instance) -> Enclosure:
    """Return Balance's value for weights of 1 and one p = 1/q. A state is the tries of each
    available resource, less the fewest; a resource that an arrival passes over never returns."""
    q, earned = int(nu.edges[0][0].q), 0
    layer = Counter({tuple((0, i) for i in range(nu.n)): 1})
    for row in nu.edges:
        after: Counter[tuple[tuple[int, int], ...]] = Counter()
        earned *= q
        for state, mass in layer.items():
            near = sorted((tries, i) for tries, i in state if i in row)
            if not near:
                continue
            (least, first), *rest = near
            rest = [(tries - least, i) for tries, i in rest]
            earned += mass
            after[tuple(rest)] += mass
            after[(*rest, (1, first))] += mass * (q - 1)
        layer = after
    return Enclosure.of(Fraction(earned, q**nu.m))


def _plain_runs(nu: Instance, runs: int = 20) -> Enclosure:
    """Return five standard errors around Perturbed Greedy's mean, from runs in plain Python."""
    draw, r = random.Random(0), list(map(float, nu.r))
    rows = [[(float(p), i) for i, p in row.items()] for row in nu.edges]

    def run() -> float:
        key, earned = [x * (1 - math.exp(draw.random() - 1)) for x in r], 0.0
        for row in rows:
            score, p, i = max((p * key[i], p, i) for p, i in row)
            if score and draw.random() < p:
                key[i], earned = 0, earned + r[i]
        return earned

    found = [run() for _ in range(runs)]
    mean, error = statistics.mean(found), 5 * statistics.stdev(found) / math.sqrt(runs)
    return Enclosure(fmpq(math.floor(mean - error)), fmpq(math.ceil(mean + error)))


WORKLOADS = {
    "sparse": sparse,
    "mehta-panigrahi": lambda q: family("mehta-panigrahi", 3, p=fmpq(1, q)),
}
SOLVERS = {
    "greedy": partial(_exact, "greedy"),
    "balance": partial(_exact, "balance"),
    "own-balance": partial(_exact, OWN_BALANCE),
    "own-alg": partial(_exact, OWN_ALG),
    "rule": partial(_exact, Algorithm(_highest, perturbation="exp:1")),
    "rule-with-history": partial(_exact, Algorithm(_highest_after_reading, perturbation="exp:1")),
    "simulated-alg": partial(_simulated, "perturbed-greedy"),
    "simulated-own-alg": partial(_simulated, OWN_ALG),
    "simulated-balance": partial(_simulated, "balance"),
    "simulated-own-balance": partial(_simulated, OWN_BALANCE),
    "plain-balance": _plain_balance,
    "plain-runs": _plain_runs,
}
