"""The value of any algorithm or benchmark on any instance, by the best method that applies."""

from dataclasses import dataclass
from functools import partial

from flint import fmpq

from matchproof.algorithms import Algorithm
from matchproof.base.enclosure import Enclosure
from matchproof.base.numbers import ONE, ZERO
from matchproof.base.shown import Shown
from matchproof.engine.choice import for_algorithms
from matchproof.engine.choice.for_benchmarks import Benchmark
from matchproof.engine.options import DEFAULTS, Options
from matchproof.model import Adwords, AnyInstance

Target = Algorithm | Benchmark
"""Anything that has a value on an instance."""


@dataclass(frozen=True)
class Evaluation(Shown):
    """An algorithm's value, a benchmark's, and their ratio; None where there is none."""

    algorithm: Enclosure
    benchmark: Enclosure | None
    ratio: Enclosure | None


def value(target: Target, nu: AnyInstance, options: Options = DEFAULTS) -> Enclosure:
    """Return an algorithm's expected reward, or a benchmark: exactly, or to within the width.

    >>> from matchproof import Instance
    >>> from matchproof.algorithms import RANKING
    >>> value(RANKING, Instance({"a": 1, "b": 1}, [{"a": 1, "b": 1}, {"b": 1}]))
    3/2
    """
    if isinstance(target, Benchmark):
        return target.plan(nu, options.max_seconds).run()
    return for_algorithms.plan(nu, target, options).run()


def evaluate(
    nu: AnyInstance, algorithm: Algorithm, benchmark: Benchmark | None, options: Options = DEFAULTS
) -> Evaluation:
    """Return both values and their ratio, each exactly or to within the width.

    Each value may take ``max_seconds``. Neither is begun if either forecast is past a limit.
    """
    if benchmark is None:
        return Evaluation(value(algorithm, nu, options), None, None)
    offline = benchmark.plan(nu, options.max_seconds)
    plan = partial(for_algorithms.plan, nu, algorithm, options)
    if benchmark.is_own:
        best = offline.run()
        earned = plan(min(ONE, best.lo) if best.lo > 0 else ONE).run()
    else:
        online = plan(_benchmark_floor(nu) if algorithm.g and algorithm.g.is_enclosed else ONE)
        # A cost that cannot be foreseen has a low forecast, so a refusal on the way comes first.
        if offline.seconds < online.seconds:
            best, earned = offline.run(), online.run()
        else:
            earned, best = online.run(), offline.run()
    if best.hi == 0:
        return Evaluation(earned, best, None)
    return Evaluation(earned, best, (earned / best).by(earned.method))


def _benchmark_floor(nu: AnyInstance) -> fmpq:
    """Return a number in (0, 1] that no positive benchmark is below: a single match's worth."""
    floor = ZERO
    for row in nu.marginals:
        for i, x in row.items():
            floor = max(floor, min(x, nu.b[i]) if isinstance(nu, Adwords) else x * nu.r[i])
            if floor >= ONE:
                return ONE
    return floor or ONE
