"""The two configuration LPs, as exact rationals.

Each has a variable x_iS ≥ 0 for a resource i and a set S of its neighbours. Those of a resource sum
to at most 1, and so do the charges to an arrival.

In the *configuration LP*, x_iS is worth r_i·min(1, Σ_{t∈S} p_it) and charges each member in full.
As in the LP, a budget takes the place of the 1, and under a joint law p_it is the marginal.

In the *stochastic* one, x_iS is worth r_i·(1 − Π_{t∈S}(1 − p_it)), and charges a member only as
often as the earlier members all fail.
"""

import heapq
from collections.abc import Callable, Iterator
from functools import partial

from flint import fmpq

from matchproof.base.enclosure import Enclosure
from matchproof.base.numbers import ONE, ZERO
from matchproof.engine.limits import Guard, Plan
from matchproof.engine.linear.factors import Vector
from matchproof.engine.linear.program import LinearProgram
from matchproof.engine.linear.simplex import maximise
from matchproof.errors import NotApplicable, TooLarge, quoted
from matchproof.model import AnyInstance, Instance

Neighbours = dict[int, dict[int, fmpq]]
"""For each resource, the probability of its edge to each arrival."""

PLAIN, STOCHASTIC = "configuration-lp", "stochastic-configuration-lp"
MOST_NEIGHBOURS = 12

_NEW_SETS = 8
"""The most sets of one resource that a round adds."""
_SECONDS_PER_ENTRY, _BYTES_PER_ENTRY = 3e-6, 300
_INSTEAD = "use fewer edges, or lp"


def plan(nu: AnyInstance, max_seconds: float) -> Plan:
    """Return the plan for the configuration LP.

    >>> plan(Instance({"a": 1}, [{"a": "2/3"}, {"a": "2/3"}]), 10).run()
    1
    """
    neighbours = _neighbours(nu)
    for i, edges in neighbours.items():
        if len(edges) > MOST_NEIGHBOURS:
            raise TooLarge(
                f"{PLAIN} takes at most {MOST_NEIGHBOURS} neighbours for each resource, and "
                f"{quoted(nu.names[i])} has {len(edges):,}; use lp, which is at least as large"
            )
    sets = sum(2 ** len(edges) for edges in neighbours.values())
    solve = partial(_by_rounds, nu, neighbours)
    return _admitted(Guard(PLAIN, nu, max_seconds, _INSTEAD), sets, 0, solve)


def stochastic_plan(nu: AnyInstance, max_seconds: float) -> Plan:
    """Return the plan for the stochastic configuration LP.

    >>> stochastic_plan(Instance({"a": 1}, [{"a": "2/3"}, {"a": "2/3"}]), 10).run()
    8/9
    """
    if not isinstance(nu, Instance) or nu.law is not None:
        raise NotApplicable(
            f"{STOCHASTIC} is defined only for stochastic rewards that are independent; use lp"
        )
    neighbours = _neighbours(nu)
    entries = sum(len(edges) * (len(edges) + 3) // 2 for edges in neighbours.values())
    solve = partial(_by_edges, nu, neighbours)
    return _admitted(Guard(STOCHASTIC, nu, max_seconds, _INSTEAD), entries, entries, solve)


def _admitted(
    guard: Guard, work: int, stored: int, solve: Callable[[Callable[[], None]], fmpq]
) -> Plan:
    def report() -> None:
        if guard.due():
            guard.watch("the linear program")

    def run() -> Enclosure:
        return Enclosure.of(solve(report), "linear program")

    return guard.admit(
        Plan(work * _SECONDS_PER_ENTRY, stored * _BYTES_PER_ENTRY, run, at_least=True)
    )


def _neighbours(nu: AnyInstance) -> Neighbours:
    """Return the edges, in the order of arrival, of each resource that can earn something."""
    found: Neighbours = {}
    for t, row in enumerate(nu.marginals):
        for i, p in row.items():
            if p and nu.r[i] and nu.b[i]:
                found.setdefault(i, {})[t] = p
    return found


def _by_edges(nu: AnyInstance, neighbours: Neighbours, report: Callable[[], None]) -> fmpq:
    """Return the stochastic configuration LP, from a variable for each edge.

    Let x_it be what resource i charges arrival t. Then x_it + Σ_{s<t} p_is·x_is ≤ 1, since the sum
    is the chance that i has succeeded before t. And every such x comes from a random set: put each
    t in it independently, with the chance x_it/(1 − that sum).
    """
    gains, columns, first = [], [], nu.m
    for i, edges in neighbours.items():
        for k, (t, p) in enumerate(edges.items()):
            report()
            later = dict.fromkeys(range(first + k + 1, first + len(edges)), p)
            gains.append(nu.r[i] * p)
            columns.append({t: ONE, first + k: ONE, **later})
        first += len(edges)
    return maximise(LinearProgram(gains, columns, [ONE] * first), report).value


def _by_rounds(nu: AnyInstance, neighbours: Neighbours, report: Callable[[], None]) -> fmpq:
    """Return the configuration LP. Sets are added until none is worth more than its price."""
    new = [(i, [t]) for i, edges in neighbours.items() for t in edges]
    gains: list[fmpq] = []
    columns: list[Vector] = []
    while True:
        for i, members in new:
            gains.append(nu.r[i] * min(nu.b[i], sum([neighbours[i][t] for t in members], ZERO)))
            columns.append(dict.fromkeys([*members, nu.m + i], ONE))
        best = maximise(LinearProgram(gains, columns, [ONE] * (nu.m + nu.n)), report)
        new = []
        for i, edges in neighbours.items():
            report()
            new += [(i, members) for members in _underpriced(nu, i, edges, best.prices)]
        if not new:
            return best.value


def _underpriced(nu: AnyInstance, i: int, edges: Vector, prices: Vector) -> Iterator[list[int]]:
    """Yield the sets of a resource whose worth exceeds their price by most, if any does."""
    most, useful = nu.r[i] * nu.b[i], list[int]()
    sets = [(ZERO, prices.get(nu.m + i, ZERO), 0)]
    for t, p in edges.items():
        if (worth := nu.r[i] * p) > (price := prices.get(t, ZERO)):
            bit = 1 << len(useful)
            useful.append(t)
            sets += [(a + worth, b + price, mask | bit) for a, b, mask in sets if a < most]
    gaps = [(gap, mask) for a, b, mask in sets if (gap := min(a, most) - b) > 0]
    for _, mask in heapq.nlargest(_NEW_SETS, gaps):
        yield [t for k, t in enumerate(useful) if mask >> k & 1]
