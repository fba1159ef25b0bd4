"""Values, ratios, and the reasons for them."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from matchproof.api.functions import plain_function, plain_limit, value_in_p
from matchproof.base import progress
from matchproof.base.enclosure import DEFAULT_WIDTH, Enclosure, checked_width
from matchproof.base.in_p import sweep
from matchproof.engine import explain, refusals, values
from matchproof.engine.benchmarks import table
from matchproof.engine.benchmarks.table import BenchmarkLike
from matchproof.engine.explain import Policy
from matchproof.engine.in_p import values as in_p
from matchproof.engine.values import MAX_SECONDS
from matchproof.engine.vanishing import values as limits
from matchproof.errors import BadInput, quoted
from matchproof.formats.algorithms import AlgorithmLike, PerturbationLike, resolve
from matchproof.model import AnyInstance

if TYPE_CHECKING:
    from matchproof.engine.estimates.estimate import Estimate


def an_instance(given: object, needed_by: str = "this work") -> AnyInstance:
    """Return ``given`` if it is an instance with numbers, and none in p."""
    return any_instance(given).with_numbers(needed_by)


def any_instance(given: object) -> AnyInstance:
    """Return ``given`` if it is an instance."""
    if not isinstance(given, AnyInstance):
        raise BadInput(
            f"expected an instance, got {quoted(given)}; "
            "make one with Instance, from_matrix, from_graph or load"
        )
    return given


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
    target = values.resolve_target(algorithm, perturbation)
    nu, most = any_instance(instance), checked_width(width)
    if vanishing:
        return plain_limit(limits.limit(target, nu, most, max_seconds, order))
    if nu.is_in_p:
        return value_in_p(target, nu, most, max_seconds, order)
    with refusals.explained(nu, target, order=order, width=most, max_seconds=max_seconds):
        return plain(values.value(target, nu, most, max_seconds, order))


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
    nu, rule = any_instance(instance), resolve(algorithm, perturbation)
    against = None if benchmark is None else table.resolve(benchmark)
    most = checked_width(width)
    if vanishing or nu.is_in_p:
        engine = limits if vanishing else in_p
        return engine.evaluate(nu, rule, against, order=order, width=most, max_seconds=max_seconds)
    with refusals.explained(nu, rule, against, order=order, width=most, max_seconds=max_seconds):
        return values.evaluate(nu, rule, against, order=order, width=most, max_seconds=max_seconds)


def ratio(
    instance: AnyInstance,
    algorithm: AlgorithmLike = "perturbed-greedy",
    benchmark: BenchmarkLike = "opt",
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
    if any_instance(instance).is_in_p and sweep.current() is not None and not vanishing:
        job = instance, checked_width(width), max_seconds, order
        best = value_in_p(table.resolve(benchmark), *job)
        return value_in_p(resolve(algorithm, perturbation), *job) / best if best else None
    found = evaluate(
        instance,
        algorithm,
        benchmark,
        perturbation=perturbation,
        order=order,
        width=width,
        max_seconds=max_seconds,
        vanishing=vanishing,
    )
    if found.ratio is None:
        return None
    if vanishing:
        return plain_limit(found.limits["ratio"])
    return plain_function(found.ratio) if instance.is_in_p else plain(found.ratio)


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

    return estimate(
        an_instance(instance, "a simulation"),
        resolve(algorithm, perturbation),
        benchmark,
        order=order,
        samples=samples,
        seed=seed,
        max_seconds=max_seconds,
    )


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
    nu, most = an_instance(instance, "match_chances"), checked_width(width) or DEFAULT_WIDTH
    found = explain.match_chances(nu, resolve(algorithm, perturbation), most, order)
    return {edge: plain(chance) for edge, chance in found.items()}


def opt_policy(instance: AnyInstance, *, in_order: bool = False) -> Policy | None:
    """Return a best policy as a tree, or None if nothing can be earned.

    >>> from matchproof import Instance
    >>> opt_policy(Instance({"a": 1}, [{"a": "1/2"}, {"a": "1/3"}]))
    match arrival 1 to 'a' (p = 1/2; worth 2/3)
    └─ failure: match arrival 2 to 'a' (p = 1/3; worth 1/3)
    """
    return explain.opt_policy(an_instance(instance, "opt_policy"), in_order=in_order)
