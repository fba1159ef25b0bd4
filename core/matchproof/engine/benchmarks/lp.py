"""The LP benchmark, as an exact rational.

It is the largest Σ r_i·p_it·x_it over x ≥ 0 with Σ_i x_it ≤ 1 and Σ_t p_it·x_it ≤ b_i. Under a
joint law p_it is the marginal. In b-matching it is 1, and in Adwords the bid, cut off at the
budget. In each setting the LP is at least OPT.
"""

from collections.abc import Callable
from typing import NamedTuple

from flint import fmpq

from matchproof.base.numbers import ONE
from matchproof.engine.graph import equal_classes
from matchproof.engine.limits import MAX_SECONDS, Guard
from matchproof.engine.linear.program import LinearProgram
from matchproof.engine.linear.simplex import maximise
from matchproof.model import AnyInstance

Shares = list[dict[int, fmpq]]
"""For each arrival t, the x_it that are not 0."""

_SECONDS_PER_EDGE = 1.5e-5
_BYTES_PER_EDGE = 1_000
_INSTEAD = "use fewer edges"


def forecast(nu: AnyInstance) -> tuple[float, float]:
    """Return the seconds and the bytes that the LP takes at the least."""
    edges = sum(map(len, nu.edges))
    return edges * _SECONDS_PER_EDGE, edges * _BYTES_PER_EDGE


def value(nu: AnyInstance, guard: Guard | None = None) -> fmpq:
    """Return the LP's value, within the guard's limits or else the default ones.

    >>> from matchproof.model import Instance
    >>> value(Instance({"a": 1}, [{"a": "2/3"}, {"a": "2/3"}]))
    1
    """
    return solve(nu, guard)[0]


class MergedProgram(NamedTuple):
    """The LP with equal arrivals merged."""

    program: LinearProgram
    edges: list[tuple[int, int]]
    """For each column, its group and its resource."""
    groups: list[list[int]]


def program_of(nu: AnyInstance, report: Callable[[], None]) -> MergedProgram:
    """Return the LP of an instance. ``report`` is called often, and may raise."""
    groups = equal_classes(map(repr, nu.marginals))  # a fraction prints sooner than it hashes
    edges, gains, columns = [], [], []
    for k, group in enumerate(groups):
        report()
        for i, p in nu.marginals[group[0]].items():
            if nu.r[i] and (use := min(p, nu.b[i])):
                edges.append((k, i))
                gains.append(nu.r[i] * use)
                columns.append({i: use / nu.b[i], nu.n + k: ONE})
    limits = [*[ONE] * nu.n, *(fmpq(len(group)) for group in groups)]
    return MergedProgram(LinearProgram(gains, columns, limits), edges, groups)


def solve(nu: AnyInstance, guard: Guard | None = None) -> tuple[fmpq, Shares]:
    """Return the LP's value and an x that reaches it."""
    guard = guard or Guard("lp", nu, MAX_SECONDS, _INSTEAD)
    guard.require_at_least(*forecast(nu))

    def report() -> None:
        if guard.due():
            guard.watch("the linear program")

    program, edges, groups = program_of(nu, report)
    best = maximise(program, report)
    shares: Shares = [{} for _ in range(nu.m)]
    for j in sorted(best.point):
        k, i = edges[j]
        for t in groups[k]:
            shares[t][i] = best.point[j] / len(groups[k])
    return best.value, shares
