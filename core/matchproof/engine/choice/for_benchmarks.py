"""The table of benchmarks, which the engine, the searches and the command line all read."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from matchproof.base.enclosure import Enclosure
from matchproof.engine.benchmarks import configurations, lp
from matchproof.engine.choice import for_opt
from matchproof.engine.graph import graph_of
from matchproof.engine.ladders import finite
from matchproof.engine.limits import Guard, Plan
from matchproof.model import AnyInstance, Instance

LADDERS_FROM = 6
"""With fewer resources, a ladder goes by the general methods."""


@dataclass(frozen=True)
class Benchmark:
    """What an algorithm is measured against."""

    name: str
    plan: Callable[[AnyInstance, float], Plan]
    """For an instance and a limit in seconds: a plan that is within the limits."""
    ignores_order: bool = False
    """Whether it is known to be the same in every order of the arrivals."""
    is_policy: bool = False
    """Whether it is the value of a best policy: in any order if it ignores the order, and else in
    the given one. Such a policy can be shown, and its value bounded at any size."""
    is_relaxation: bool = False
    """Whether it is the linear program behind the bounds on OPT, which enclose it at any size."""
    is_polynomial: bool = False
    """Whether it is one polynomial in the probabilities, of degree at most 1 in each."""
    is_own: bool = False
    """Whether it is a user's function, of whose size nothing is known."""
    kernel: str = ""
    """Its floats in `matchproof.search.kernels`. Without any, a search takes exact values."""


def _optimum(name: str, nu: AnyInstance, max_seconds: float) -> Plan:
    guard = Guard(name if isinstance(nu, Instance) else "OPT*", nu, max_seconds)
    if nu.n >= LADDERS_FROM and (ladder := finite.recognise(nu)) is not None:
        return Plan(0, 0, partial(finite.opt, ladder))
    return guard.admit(for_opt.plan(graph_of(nu, guard), name, guard))


def _lp(nu: AnyInstance, max_seconds: float) -> Plan:
    guard = Guard("lp", nu, max_seconds, "use `estimate`, which encloses it at any size")
    seconds, memory = lp.forecast(nu)
    guard.require_at_least(seconds, memory)
    return guard.admit(
        Plan(seconds, memory, lambda: Enclosure.of(lp.value(nu, guard), "linear program"))
    )


BENCHMARKS = {
    benchmark.name: benchmark
    for benchmark in (
        Benchmark("opt", partial(_optimum, "opt"), True, is_policy=True, kernel="opt"),
        Benchmark("opt-in-order", partial(_optimum, "opt-in-order"), is_policy=True, kernel="opt"),
        Benchmark(
            "omniscient",
            partial(_optimum, "omniscient"),
            True,
            is_polynomial=True,
            kernel="omniscient",
        ),
        Benchmark("lp", _lp, True, is_relaxation=True, kernel="lp"),
        Benchmark(configurations.PLAIN, configurations.plan, True),
        Benchmark(configurations.STOCHASTIC, configurations.stochastic_plan),
    )
}
