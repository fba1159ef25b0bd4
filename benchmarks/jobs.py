"""One timed job in a process of its own: `python jobs.py SOLVER WORKLOAD N` prints JSON."""

import json
import sys
import time
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from importlib import import_module
from math import prod

import numpy_peer
import online
import sparse_peer
from flint import fmpq
from workloads import WORKLOADS

from matchproof import Algorithm
from matchproof.algorithms import PERTURBED_GREEDY, RANKING
from matchproof.base.enclosure import Enclosure
from matchproof.base.numbers import rational
from matchproof.engine import values
from matchproof.engine.benchmarks import branching
from matchproof.engine.choice.for_benchmarks import BENCHMARKS
from matchproof.engine.graph import graph_of
from matchproof.engine.limits import Guard
from matchproof.engine.options import Options
from matchproof.model import Instance

NO_LIMIT = float("inf")
OPT = BENCHMARKS["opt"]


def _storm(nu: Instance, *, exact: bool) -> Enclosure:
    value = rational(import_module("storm_peer").opt(nu, exact=exact))
    slack = 0 if exact else value / 10**5  # its iteration stops at a relative change of 1e-6
    return Enclosure(value - slack, value + slack)


def _induction(nu: Instance) -> Enclosure:
    guard = Guard("opt", nu, NO_LIMIT)
    return Enclosure.of(branching.value(graph_of(nu, guard), guard))


def _unrounded(nu: Instance) -> Enclosure:
    from matchproof.engine.benchmarks import opt_tables

    guard = Guard("opt", nu, NO_LIMIT)
    return Enclosure.of(opt_tables.exact(graph_of(nu, guard), guard))


def _bounds(nu: Instance) -> Enclosure:
    from matchproof.engine.benchmarks import relaxation

    upper = relaxation.Relaxation(graph_of(nu, Guard("bounds", nu, NO_LIMIT))).upper()
    return Enclosure(values.value(BENCHMARKS["opt-in-order"], nu).lo, upper)


def _evaluate_and_print(nu: Instance) -> Enclosure:
    result = values.evaluate(nu, PERTURBED_GREEDY, OPT)
    json.dumps(result.algorithm.as_json())
    return result.algorithm


def _plain_product(nu: Instance) -> Enclosure:
    misses = prod(1 - Fraction(str(row[0])) for row in nu.edges)
    return Enclosure.of(1 - misses) * nu.r[0]


def _estimate(nu: Instance) -> Enclosure:
    from matchproof import estimate

    result = estimate(nu, max_seconds=NO_LIMIT)
    return Enclosure(rational(Fraction(result.low)), rational(Fraction(result.high)))


SOLVERS: dict[str, Callable[[Instance], Enclosure | numpy_peer.Sample]] = {
    "opt": partial(values.value, OPT, options=Options(max_seconds=NO_LIMIT)),
    "opt-in-limits": partial(values.value, OPT),
    "ranking": partial(values.value, RANKING),
    "alg-1e-12": partial(values.value, PERTURBED_GREEDY, options=Options(width=fmpq(1, 10**12))),
    "alg-1e-6": partial(values.value, PERTURBED_GREEDY, options=Options(width=fmpq(1, 10**6))),
    "eval": _evaluate_and_print,
    "estimate": _estimate,
    "induction": _induction,
    "unrounded": _unrounded,
    "recursion": lambda nu: Enclosure.of(sparse_peer.opt(nu)),
    "bounds": _bounds,
    "product": _plain_product,
    "storm-exact": partial(_storm, exact=True),
    "storm-floats": partial(_storm, exact=False),
    "simulate-alg": numpy_peer.simulate,
    "simulate-ranking": partial(numpy_peer.simulate, ranking=True),
    **online.SOLVERS,
    **{
        g: partial(values.value, Algorithm(perturbation=g))
        for g in ("exp:1", "exp:23/20", "exp:20", "linear", "squares", "steps:4,3,2,1")
    },
}


def main(solver: str, workload: str, n: str) -> None:
    nu = (WORKLOADS | online.WORKLOADS)[workload](int(n))
    if solver.startswith("storm"):
        import_module("storm_peer")  # like numpy and the package, it loads before the clock starts
    start, used = time.perf_counter(), time.process_time()
    answer = SOLVERS[solver](nu)
    seconds, used = time.perf_counter() - start, time.process_time() - used
    if isinstance(answer, numpy_peer.Sample):
        seconds = answer.seconds_to_reach(1e-4)
        ends = (rational(Fraction(answer.mean + k * answer.error)) for k in (-5, 5))
        answer = Enclosure(*ends)
    # Hexadecimal, as Python limits the digits of decimal integers.
    ends_in_hex = [[hex(int(x.p)), hex(int(x.q))] for x in (answer.lo, answer.hi)]
    print(json.dumps({"seconds": seconds, "processor": used, "ends": ends_in_hex}))


if __name__ == "__main__":
    main(*sys.argv[1:])
