"""The value of any algorithm or benchmark on any instance, by the best method that applies."""

from dataclasses import dataclass
from functools import partial

from flint import fmpq

from matchproof.algorithms import PERTURBED_GREEDY, Algorithm
from matchproof.base.enclosure import DEFAULT_WIDTH, Enclosure, checked_width
from matchproof.base.numbers import ONE, ZERO
from matchproof.base.shown import Shown
from matchproof.engine import orders
from matchproof.engine.benchmarks import table
from matchproof.engine.benchmarks.table import LADDERS_FROM, Benchmark, BenchmarkLike
from matchproof.engine.graph import graph_of
from matchproof.engine.ladders import finite
from matchproof.engine.ladders.shape import FiniteLadder
from matchproof.engine.limits import MAX_SECONDS, USE_ESTIMATE, Guard, Plan
from matchproof.engine.online import methods
from matchproof.engine.scores import Scores
from matchproof.errors import BadInput
from matchproof.formats import algorithms
from matchproof.formats.algorithms import AlgorithmLike, PerturbationLike
from matchproof.model import Adwords, AnyInstance

__all__ = [
    "MAX_SECONDS", "Evaluation", "Target", "algorithm_value", "benchmark_value", "evaluate",
    "ratio", "resolve_target", "value",
]  # fmt: skip

Target = Algorithm | Benchmark
"""Anything that has a value on an instance."""

_GENERAL_UP_TO = 7
"""Up to this number of resources, a ladder can go by its own method or by the general one."""
_GENERAL_BETA = 2
"""Past this β the general method's series are slow, and a ladder of any size goes by its own."""
_LADDER_WIDTHS = (DEFAULT_WIDTH, fmpq(1, 10**9), fmpq(1, 10**6))
_SOON = 3.0
"""Unless a width is asked for, a ladder gets the narrowest that takes no more seconds than this."""


@dataclass(frozen=True)
class Evaluation(Shown):
    """An algorithm's value, a benchmark's, and their ratio; None where there is none."""

    algorithm: Enclosure
    benchmark: Enclosure | None
    ratio: Enclosure | None


def algorithm_value(
    nu: AnyInstance,
    algorithm: AlgorithmLike = "perturbed-greedy",
    *,
    order: str = "given",
    width: fmpq | None = None,
    max_seconds: float = MAX_SECONDS,
) -> Enclosure:
    """Return the algorithm's expected reward, exactly or to within ``width``.

    The default width is 1e-12, and on a large ladder at most 1e-6.

    >>> from matchproof import Instance
    >>> algorithm_value(Instance({"a": 1, "b": 1}, [{"a": 1, "b": 1}, {"b": 1}]), "ranking")
    3/2
    """
    rule, shuffled = _as_algorithm(algorithm), orders.is_random(order)
    return _algorithm_plan(nu, rule, shuffled, width, ONE, max_seconds).run()


def benchmark_value(
    nu: AnyInstance, benchmark: BenchmarkLike = "opt", *, max_seconds: float = MAX_SECONDS
) -> Enclosure:
    """Return the benchmark's value. On b-matching and Adwords a best policy's is OPT*.

    >>> from matchproof import Instance
    >>> benchmark_value(Instance({"a": 4}, [{"a": "1/2"}, {"a": "1/2"}]))
    3
    """
    return table.resolve(benchmark).plan(nu, max_seconds).run()


def resolve_target(
    target: AlgorithmLike | Benchmark, perturbation: PerturbationLike = None
) -> Target:
    """Return a benchmark for its name, and anything else as an algorithm."""
    if isinstance(target, Benchmark) or (isinstance(target, str) and target in table.BENCHMARKS):
        found = table.resolve(target)
        if perturbation is not None:
            raise BadInput(f"`perturbation` is for an algorithm, and {found.name} is a benchmark")
        return found
    return algorithms.resolve(target, perturbation)


def value(
    target: AlgorithmLike | Benchmark,
    nu: AnyInstance,
    width: fmpq | None = None,
    max_seconds: float = MAX_SECONDS,
    order: str = "given",
) -> Enclosure:
    """Return the value of an algorithm or a benchmark."""
    found = target if isinstance(target, Algorithm) else resolve_target(target)
    shuffled = orders.is_random(order)
    if isinstance(found, Benchmark):
        return table.resolve(found, shuffled=shuffled).plan(nu, max_seconds).run()
    return _algorithm_plan(nu, found, shuffled, width, ONE, max_seconds).run()


def evaluate(
    nu: AnyInstance,
    algorithm: AlgorithmLike = "perturbed-greedy",
    benchmark: BenchmarkLike | None = "opt",
    *,
    order: str = "given",
    width: fmpq | None = None,
    max_seconds: float = MAX_SECONDS,
) -> Evaluation:
    """Return both values and their ratio, each exactly or to within ``width``.

    Each value may take ``max_seconds``. Neither is begun if either forecast is past a limit.
    """
    rule, shuffled = _as_algorithm(algorithm), orders.is_random(order)
    plan = partial(_algorithm_plan, nu, rule, shuffled, width, max_seconds=max_seconds)
    if benchmark is None:
        return Evaluation(plan(ONE).run(), None, None)
    against = table.resolve(benchmark, shuffled=shuffled)
    offline = against.plan(nu, max_seconds)
    if against.is_own:
        best = offline.run()
        earned = plan(min(ONE, best.lo) if best.lo > 0 else ONE).run()
    else:
        online = plan(_benchmark_floor(nu) if rule.g and rule.g.is_enclosed else ONE)
        # A cost that cannot be foreseen has a low forecast, so a refusal on the way comes first.
        if offline.seconds < online.seconds:
            best, earned = offline.run(), online.run()
        else:
            earned, best = online.run(), offline.run()
    if best.hi == 0:
        return Evaluation(earned, best, None)
    return Evaluation(earned, best, (earned / best).by(earned.method))


def ratio(
    nu: AnyInstance,
    algorithm: AlgorithmLike = "perturbed-greedy",
    benchmark: BenchmarkLike = "opt",
    *,
    order: str = "given",
    width: fmpq | None = None,
    max_seconds: float = MAX_SECONDS,
) -> Enclosure | None:
    """Return the algorithm's value over the benchmark's, or None if the benchmark is 0."""
    return evaluate(
        nu, algorithm, benchmark, order=order, width=width, max_seconds=max_seconds
    ).ratio


def _benchmark_floor(nu: AnyInstance) -> fmpq:
    """Return a number in (0, 1] that no positive benchmark is below: a single match's worth."""
    floor = ZERO
    for row in nu.marginals:
        for i, x in row.items():
            floor = max(floor, min(x, nu.b[i]) if isinstance(nu, Adwords) else x * nu.r[i])
            if floor >= ONE:
                return ONE
    return floor or ONE


def _as_algorithm(algorithm: AlgorithmLike) -> Algorithm:
    """Return an algorithm as it is, so that its referee goes on counting."""
    return algorithm if isinstance(algorithm, Algorithm) else algorithms.resolve(algorithm)


def _ladder(nu: AnyInstance, rule: Algorithm, guard: Guard) -> FiniteLadder | None:
    """Return the instance as a ladder, if it is one and the rule is Perturbed Greedy on it."""
    if rule.g is None or rule.g.function is not None or not rule.is_plain_score:
        return None
    if nu.n < LADDERS_FROM and (rule.beta or 0) <= _GENERAL_BETA:
        return None
    if (ladder := finite.recognise(nu)) is None or not finite.serves(ladder, rule.g):
        return None
    if rule.worth is None:
        return ladder
    graph = graph_of(nu, guard)
    return ladder if Scores(graph, rule).worth == Scores(graph, PERTURBED_GREEDY).worth else None


def _algorithm_plan(
    nu: AnyInstance,
    rule: Algorithm,
    shuffled: bool,
    width: fmpq | None,
    shrink: fmpq,
    max_seconds: float,
) -> Plan:
    """Return an admitted plan that meets ``shrink`` times the width."""
    width = checked_width(width)
    guard = Guard(rule.name, nu, max_seconds)
    ladder = None if shuffled else _ladder(nu, rule, guard)
    general = partial(methods.plan, nu, rule, (width or DEFAULT_WIDTH) * shrink, guard, shuffled)
    if ladder is None:
        return guard.admit(general())
    for choice in _LADDER_WIDTHS if width is None else (width,):
        seconds = finite.seconds(ladder, choice * shrink, perturbation=rule.g)
        if seconds <= min(_SOON, max_seconds):
            break
    if rule.beta is not None:
        # With equal scores, or a linear g, the general method gives the exact value; on a small
        # ladder, any width.
        all_equal = all(x == ladder.weights[0] for x in (*ladder.weights, *ladder.bids))
        if all_equal or (nu.n <= _GENERAL_UP_TO and rule.beta <= _GENERAL_BETA):
            plan = general()
            patience = min(_SOON, max_seconds) if all_equal else 0
            if rule.beta == 0 and nu.n <= _GENERAL_UP_TO:
                patience = max_seconds / 4
            if plan.seconds <= max(seconds, patience):
                return guard.admit(plan)
    guard = Guard(rule.name, nu, max_seconds, f"ask for a larger `width`, or {USE_ESTIMATE}")
    work = partial(
        finite.perturbed_greedy, ladder, choice * shrink, guard.watch, perturbation=rule.g
    )
    return guard.admit(Plan(seconds, 0, work))
