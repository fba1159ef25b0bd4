"""Values, ratios, and the reasons for them."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from matchproof.algorithms import Algorithm
from matchproof.api.functions import plain_function, plain_limit, value_in_p
from matchproof.arguments.algorithms import AlgorithmLike, PerturbationLike, read_algorithm
from matchproof.arguments.benchmarks import BenchmarkLike, read_benchmark
from matchproof.arguments.values import any_instance, read_options, read_target
from matchproof.base import progress
from matchproof.base.enclosure import Enclosure
from matchproof.base.in_p import sweep
from matchproof.base.numbers import whole_number
from matchproof.engine import explain, refusals, values
from matchproof.engine.choice.for_benchmarks import Benchmark
from matchproof.engine.explain import Policy
from matchproof.engine.in_p import values as in_p
from matchproof.engine.limits import MAX_SECONDS
from matchproof.engine.options import Options
from matchproof.engine.vanishing import values as limits
from matchproof.model import AnyInstance

if TYPE_CHECKING:
    from matchproof.engine.estimates.estimate import Estimate


def plain(result: Enclosure) -> Any:
    """Return an exact result as a sympy rational, and any other as it is."""
    return result.exact if result.is_exact else result


@progress.in_notebook
def value(
    instance: AnyInstance,
    algorithm: AlgorithmLike = "perturbed-greedy",
    *,
    perturbation: PerturbationLike = None,
    order: str = "given",
    width: object = None,
    max_seconds: float = MAX_SECONDS,
    vanishing: bool = False,
) -> Any:
    """Return an algorithm's or a benchmark's expected reward: a sympy rational or an `Enclosure`.

    On an instance in p it is a sympy expression, or a function with enclosed coefficients. With
    ``vanishing`` it is the limit for ever smaller probabilities: a closed form or an `Enclosure`.

    >>> from matchproof import Instance
    >>> nu = Instance({"a": 2, "b": 1}, [{"a": 1, "b": 1}, {"a": 1}])
    >>> value(nu, "opt"), value(nu, "ranking"), 2.2093 < value(nu) < 2.2094
    (3, 5/2, True)
    """
    nu, options = any_instance(instance), read_options(order, width, max_seconds)
    target = read_target(algorithm, perturbation, options)
    if vanishing:
        return plain_limit(limits.limit(target, nu, options))
    if nu.is_in_p:
        return value_in_p(target, nu, options)
    with refusals.explained(nu, options, target):
        return plain(values.value(target, nu, options))


@progress.in_notebook
def evaluate(
    instance: AnyInstance,
    algorithm: AlgorithmLike = "perturbed-greedy",
    benchmark: BenchmarkLike | None = "opt",
    *,
    perturbation: PerturbationLike = None,
    order: str = "given",
    width: object = None,
    max_seconds: float = MAX_SECONDS,
    vanishing: bool = False,
) -> Any:
    """Return both values and their ratio as enclosures, each with the name of its method.

    On an instance in p they are functions of p, and ``least`` has the infimum of the ratio. With
    ``vanishing`` they are limits, and ``closed_forms`` has those in exponentials.

    >>> from matchproof import family
    >>> evaluate(family("triangle", 2), "ranking").ratio.exact
    3/4
    """
    nu, options = any_instance(instance), read_options(order, width, max_seconds)
    online = read_algorithm(algorithm, perturbation)
    offline = None if benchmark is None else read_benchmark(benchmark, shuffled=options.shuffled)
    return evaluation(nu, online, offline, options, vanishing=vanishing)


def evaluation(
    nu: AnyInstance,
    algorithm: Algorithm,
    benchmark: Benchmark | None,
    options: Options,
    *,
    vanishing: bool,
) -> Any:
    """Return what `evaluate` does, for arguments that have been read."""
    if vanishing:
        return limits.evaluate(nu, algorithm, benchmark, options)
    if nu.is_in_p:
        return in_p.evaluate(nu, algorithm, benchmark, options)
    with refusals.explained(nu, options, algorithm, benchmark):
        return values.evaluate(nu, algorithm, benchmark, options)


@progress.in_notebook
def ratio(
    instance: AnyInstance,
    algorithm: AlgorithmLike = "perturbed-greedy",
    benchmark: BenchmarkLike | None = "opt",
    *,
    perturbation: PerturbationLike = None,
    order: str = "given",
    width: object = None,
    max_seconds: float = MAX_SECONDS,
    vanishing: bool = False,
) -> Any:
    """Return the algorithm's value over the benchmark's, or None if the benchmark is 0.

    >>> from matchproof import family
    >>> ratio(family("triangle", 3))
    13/18
    """
    nu, options = any_instance(instance), read_options(order, width, max_seconds)
    online = read_algorithm(algorithm, perturbation)
    offline = None if benchmark is None else read_benchmark(benchmark, shuffled=options.shuffled)
    if offline and nu.is_in_p and sweep.current() is not None and not vanishing:
        best = value_in_p(offline, nu, options)
        return value_in_p(online, nu, options) / best if best else None
    found = evaluation(nu, online, offline, options, vanishing=vanishing)
    if found.ratio is None:
        return None
    if vanishing:
        return plain_limit(found.limits["ratio"])
    return plain_function(found.ratio) if nu.is_in_p else plain(found.ratio)


@progress.in_notebook
def estimate(
    instance: AnyInstance,
    algorithm: AlgorithmLike = "perturbed-greedy",
    benchmark: BenchmarkLike | None = "opt",
    *,
    perturbation: PerturbationLike = None,
    order: str = "given",
    samples: int | None = None,
    seed: int = 0,
    max_seconds: float = MAX_SECONDS,
) -> Estimate:
    """Return a simulated value with a confidence interval, and rigorous bounds on OPT."""
    from matchproof.engine.estimates.estimate import estimate

    nu = any_instance(instance).with_numbers("a simulation")
    online, options = (
        read_algorithm(algorithm, perturbation),
        read_options(order, None, max_seconds),
    )
    offline = read_benchmark("opt" if benchmark is None else benchmark, shuffled=options.shuffled)
    runs = None if samples is None else whole_number("samples", samples, 2)
    return estimate(nu, online, offline, options, runs, whole_number("seed", seed, 0))


@progress.in_notebook
def match_chances(
    instance: AnyInstance,
    algorithm: AlgorithmLike = "perturbed-greedy",
    *,
    perturbation: PerturbationLike = None,
    order: str = "given",
    width: object = None,
) -> dict[tuple[int, str], Any]:
    """Return the chance that each edge is tried, by the arrival's number and the resource.

    >>> from matchproof import family
    >>> match_chances(family("triangle", 2))
    {(1, 'a'): 1/2, (1, 'b'): 1/2, (2, 'b'): 1/2}
    """
    nu = any_instance(instance).with_numbers("match_chances")
    options = read_options(order, width, MAX_SECONDS)
    found = explain.match_chances(nu, read_algorithm(algorithm, perturbation), options)
    return {edge: plain(chance) for edge, chance in found.items()}


def opt_policy(instance: AnyInstance, *, in_order: bool = False) -> Policy | None:
    """Return a best policy as a tree, or None if nothing can be earned.

    >>> from matchproof import Instance
    >>> opt_policy(Instance({"a": 1}, [{"a": "1/2"}, {"a": "1/3"}]))
    match arrival 1 to 'a' (p = 1/2; worth 2/3)
    └─ failure: match arrival 2 to 'a' (p = 1/3; worth 1/3)
    """
    return explain.opt_policy(any_instance(instance).with_numbers("opt_policy"), in_order=in_order)
