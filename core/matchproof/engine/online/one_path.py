"""A score without seeds on an instance without coins: each outcome of the bits s_t has one run."""

from typing import Any

from flint import fmpq

from matchproof.engine.graph import bits_of
from matchproof.engine.limits import Guard
from matchproof.engine.scores import Scores
from matchproof.model import AnyInstance, Instance


def serves(nu: AnyInstance) -> bool:
    """Return whether no edge has a coin that can fail."""
    return not isinstance(nu, Instance) or all(p == 1 for row in nu.edges for p in row.values())


def value(scores: Scores, guard: Guard) -> fmpq:
    """Return the expected reward."""
    graph = scores.graph
    earned = [
        weight * _run(scores, bits_of(bits, graph.m), guard) for bits, weight in graph.law.items()
    ]
    return fmpq(sum(earned), sum(graph.law.values()) * graph.unit)


def _run(scores: Scores, on: list[bool], guard: Guard) -> int:
    graph, blind = scores.graph, scores.algorithm.offers_used_up
    left, loads, earned = list(graph.b), [0] * graph.n, 0
    for t, row in enumerate(graph.rows):
        if guard.due():
            guard.watch(f"arrival {t + 1:,}")
        if not (options := [i for i in row if blind or left[i]]):
            continue
        worth: dict[int, Any] = scores.worth[t]
        if scores.loads and len(options) > 1:
            worth = {i: scores.discount(i, loads[i]) * worth[i] for i in options}
        i = max(options, key=worth.__getitem__)
        if scores.loads:
            loads[i] += scores.loads[t][i]
        if on[t]:
            spent = min(row[i], left[i])
            left[i] -= spent
            earned += spent * graph.r[i]
    return earned
