"""The value of any algorithm or benchmark on any instance, by the best method that applies."""

from dataclasses import dataclass
from functools import cache
from math import factorial

from flint import fmpq

from matchproof.algorithms import BENCHMARKS, Algorithm, Seeds, named
from matchproof.enclosure import DEFAULT_WIDTH, Enclosure
from matchproof.engine import cells, integrals, online, paths
from matchproof.engine.steps import Left, outcomes
from matchproof.errors import BadInput, quoted
from matchproof.model import AnyInstance, Instance
from matchproof.numbers import ONE, ZERO

MAX_SECONDS = 120.0


@dataclass(frozen=True)
class Evaluation:
    """An algorithm's value, a benchmark's, and their ratio; None where there is none."""

    algorithm: Enclosure
    benchmark: Enclosure | None
    ratio: Enclosure | None


def algorithm_value(
    nu: AnyInstance,
    algorithm: Algorithm | str = "perturbed-greedy",
    *,
    width: fmpq | None = None,
    max_seconds: float = MAX_SECONDS,
) -> Enclosure:
    """Return the algorithm's expected reward, exactly or to within ``width``."""
    rule = named(algorithm)
    if rule.seeds is Seeds.PERTURBATION:
        values = cells.explore(nu.n, lambda seed: online.value(nu, rule, seed))
        return integrals.expectation(values, width or DEFAULT_WIDTH)
    total = sum(cells.for_every_seed(rule, nu.n, lambda seed: online.value(nu, rule, seed)), ZERO)
    return Enclosure.of(total / factorial(nu.n if rule.seeds is Seeds.ORDER else 0), "states")


def benchmark_value(
    nu: AnyInstance, benchmark: str = "opt", *, max_seconds: float = MAX_SECONDS
) -> Enclosure:
    """Return the benchmark's exact value. On b-matching and Adwords every name gives OPT*."""
    if benchmark not in BENCHMARKS:
        raise BadInput(f"unknown benchmark {quoted(benchmark)}; choose {', '.join(BENCHMARKS)}")
    if benchmark == "omniscient" and isinstance(nu, Instance):
        return Enclosure.of(paths.omniscient(nu), "enumeration")
    in_order = benchmark == "opt-in-order" or not isinstance(nu, Instance)
    if nu.law is not None:
        return Enclosure.of(paths.opt(nu, in_order=in_order), "enumeration")

    @cache
    def best(waiting: tuple[int, ...], left: Left) -> fmpq:
        found = ZERO
        for k, t in enumerate(waiting):
            rest = waiting[k + 1 :] if in_order else waiting[:k] + waiting[k + 1 :]
            for i in (i for i in nu.edges[t] if left[i] != 0):
                ways = outcomes(nu, t, i, left)
                found = max(found, sum(o.chance * (o.reward + best(rest, o.left)) for o in ways))
        return found

    return Enclosure.of(best(tuple(range(nu.m)), nu.b), "states")


def evaluate(
    nu: AnyInstance,
    algorithm: Algorithm | str = "perturbed-greedy",
    benchmark: str | None = "opt",
    *,
    width: fmpq | None = None,
    max_seconds: float = MAX_SECONDS,
) -> Evaluation:
    """Return both values and their ratio, each exactly or to within ``width``."""
    best = None if benchmark is None else benchmark_value(nu, benchmark, max_seconds=max_seconds)
    if best is None or best.lo == 0:
        return Evaluation(algorithm_value(nu, algorithm, width=width), best, None)
    value = algorithm_value(nu, algorithm, width=(width or DEFAULT_WIDTH) * min(ONE, best.lo))
    return Evaluation(value, best, (value / best).by(value.method))


def ratio(
    nu: AnyInstance,
    algorithm: Algorithm | str = "perturbed-greedy",
    benchmark: str = "opt",
    *,
    width: fmpq | None = None,
    max_seconds: float = MAX_SECONDS,
) -> Enclosure | None:
    """Return the algorithm's value over the benchmark's, or None if the benchmark is 0."""
    return evaluate(nu, algorithm, benchmark, width=width, max_seconds=max_seconds).ratio
