"""Bounds on the limit of OPT, which hold in any order and in the given one.

From below: cut each arrival into slices, and in each slice try one resource until it succeeds.
That is the instance with one arrival for each slice, and the engine solves it.

From above: let x_it be the expected part of arrival t that is spent on resource i. The successes
of some arrivals T at some resources R number Σ p_it·x_it on average. They are no more than |R|,
and no more than a Poisson count whose mean adds up the largest p_it of each t. The LP with those
constraints holds for every policy.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import product
from math import factorial

from flint import arb, fmpq

from matchproof.algorithms import GREEDY
from matchproof.base.enclosure import Enclosure, enclose
from matchproof.base.numbers import ONE, ZERO
from matchproof.engine.choice.for_benchmarks import BENCHMARKS
from matchproof.engine.graph import members
from matchproof.engine.limits import Guard
from matchproof.engine.linear.program import LinearProgram
from matchproof.engine.linear.simplex import maximise
from matchproof.engine.vanishing import scores
from matchproof.engine.vanishing.scores import Phase
from matchproof.model import AnyInstance, Instance

METHOD = "bounds"

_ROUNDING = fmpq(1, 10**9)
"""Relative to the number that is rounded."""
_MOST_SLICES, _FEWEST_SLICES = 256, 4
_MOST_MOVES = 10**6
"""The sliced instances are kept to about this many moves of backward induction."""
_MOST_ARRIVALS = 1_024
_ALL_SETS_UP_TO = 12
"""With this many vertices, every pair of sets is tried as a constraint."""
_CHAINS_UP_TO = 12
_ROUNDS, _NEW_CONSTRAINTS = 8, 40

Edge = tuple[int, int]
"""A phase and a resource."""


@cache
def _capped_poisson(mean: fmpq, cap: int) -> Enclosure:
    """Return E min(cap, N) for a Poisson count N, with short ends."""
    short = sum((mean**k * (cap - k) / factorial(k) for k in range(cap)), ZERO)
    width = _ROUNDING * min(ONE, mean or ONE)
    return enclose(lambda: cap - arb(short) * arb(-mean).exp(), width).rounded(width)


def _sets(n: int, phases: Sequence[Phase]) -> Iterator[tuple[Sequence[int], Sequence[int]]]:
    """Yield pairs of resources and phases that may give a constraint."""
    m = len(phases)
    if n + m <= _ALL_SETS_UP_TO:
        for resources, times in product(range(1, 1 << n), range(1, 1 << m)):
            yield list(members(resources)), list(members(times))
        return
    columns: list[list[int]] = [[] for _ in range(n)]
    for t, phase in enumerate(phases):
        for i in phase.rates:
            columns[i].append(t)
    yield from (([i], column) for i, column in enumerate(columns))
    if n <= 4 * _CHAINS_UP_TO:
        yield range(n), range(m)


def _relaxed(
    nu: AnyInstance, phases: Sequence[Phase], guard: Guard
) -> tuple[fmpq, dict[Edge, fmpq]]:
    """Return the upper bound, and the expected load on each edge in the plain LP."""
    edges = [(t, i) for t, phase in enumerate(phases) for i in phase.rates]
    place = {edge: j for j, edge in enumerate(edges)}
    gains = [nu.r[i] for _, i in edges]
    # The variables are the loads p_it·x_it.
    columns = [{i: ONE, nu.n + t: 1 / phases[t].rates[i]} for t, i in edges]
    limits, waiting = [ONE] * (nu.n + len(phases)), []
    for resources, times in _sets(nu.n, phases):
        if guard.due():
            guard.watch("constraints on OPT")
        held = [(t, i) for t in times for i in resources if (t, i) in place]
        if held and {i for _, i in held} == set(resources) and {t for t, _ in held} == set(times):
            tops = (max(phases[t].rates.get(i, ZERO) for i in resources) for t in times)
            most = _capped_poisson(sum(tops, ZERO), len(resources)).hi
            waiting.append(([place[edge] for edge in held], most))

    def report() -> None:
        if guard.due():
            guard.watch("the linear program")

    first = best = maximise(LinearProgram(gains, columns, limits), report)
    for _ in range(_ROUNDS):
        excess = [sum([best.point.get(j, ZERO) for j in held], -most) for held, most in waiting]
        broken = sorted((k for k, x in enumerate(excess) if x > 0), key=lambda k: -excess[k])
        if not broken:
            break
        for places, most in (waiting[k] for k in broken[: max(_NEW_CONSTRAINTS, nu.n)]):
            for j in places:
                columns[j][len(limits)] = ONE
            limits.append(most)
        best = maximise(LinearProgram(gains, columns, limits), report)
    return best.value, {edges[j]: load for j, load in first.point.items()}


def _without_looking(nu: AnyInstance, loads: dict[Edge, fmpq]) -> fmpq:
    """Return at most what is earned by giving each resource these loads, whatever happens."""
    totals = [ZERO] * nu.n
    for (_, i), load in loads.items():
        totals[i] += load
    return sum((r * _capped_poisson(x, 1).lo for r, x in zip(nu.r, totals, strict=True)), ZERO)


def _sliced(nu: AnyInstance, phases: Sequence[Phase], in_order: bool, guard: Guard) -> fmpq:
    """Return OPT on the finest sliced instance that is quickly solved, or 0 if there is none."""
    m, edges = len(phases), sum(len(phase.rates) for phase in phases)
    for slices in range(_MOST_SLICES, _FEWEST_SLICES - 1, -1):
        states = slices if in_order else (slices + 1) ** min(m, 20)
        if states * edges * 2 ** min(nu.n, 30) <= _MOST_MOVES and slices * m <= _MOST_ARRIVALS:
            break
    else:
        return ZERO
    rows = [
        {i: max(ZERO, _capped_poisson(rate / slices, 1).lo) for i, rate in phase.rates.items()}
        for phase in phases
    ]
    sliced = Instance.trusted(nu.r, [row for row in rows for _ in range(slices)])
    benchmark = BENCHMARKS["opt-in-order" if in_order else "opt"]
    return benchmark.plan(sliced, guard.seconds_left()).run().lo


def limit(nu: AnyInstance, in_order: bool, guard: Guard) -> Enclosure:
    """Return bounds on a connected instance."""
    phases = scores.phases_of(nu)
    upper, loads = _relaxed(nu, phases, guard)
    lower = [_without_looking(nu, loads), _sliced(nu, phases, True, guard)]
    if not in_order and len(phases) > 1:
        lower.append(_sliced(nu, phases, False, guard))
    if nu.n <= _CHAINS_UP_TO:
        lower.append(scores.limit(nu, GREEDY, _ROUNDING * upper, guard).enclosure.lo)
    return Enclosure(max(ZERO, *lower), upper, METHOD).rounded(_ROUNDING * upper)
