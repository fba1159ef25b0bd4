"""Graphs with symbols on them, and identities between the polynomials that the engine returns."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from itertools import product
from typing import Any

from matchproof.algorithms import PERTURBED_GREEDY, Algorithm, View
from matchproof.claims.meanings import by_paths
from matchproof.claims.verdicts import Verdict, all_of
from matchproof.engine.symbolic import for_every_order, symbols
from matchproof.model import AnyInstance, Instance
from matchproof.reductions.lemmas import Weighted


def with_numbers(
    graph: AnyInstance, r: Sequence[Any], p: Callable[[int, int], Any], q: Sequence[Any] = ()
) -> Instance:
    """Return ``graph`` with weights r, probabilities p(i, t), and q as the law of all bits s_t."""
    edges = ({i: p(i, t) for i in row} for t, row in enumerate(graph.edges))
    law = dict(zip(product((0, 1), repeat=graph.m), q, strict=True)) if q else None
    return Instance.trusted(r, edges, law=law)


def same_polynomial(
    nu: AnyInstance, distribution: Iterable[Weighted], keys: Sequence[Any]
) -> Verdict:
    """Return whether ALG(ν) = E[ALG(u)] as polynomials, for every order of the key_i·g_i."""
    support = list(distribution)
    return all_of(for_every_order(keys, lambda g: by_paths(PERTURBED_GREEDY, g, nu, support)))


def times(left: Sequence[Any], right: Sequence[Any]) -> list[Any]:
    """Return the products, resource by resource."""
    return [a * b for a, b in zip(left, right, strict=True)]


def general_with_any_algorithm(graph: AnyInstance) -> tuple[Instance, Algorithm]:
    """Return ``graph`` in symbols, and an algorithm that stands for every online algorithm.

    After each history it picks each available neighbour with a probability that is a new symbol.
    """
    histories, needed = 1, 0
    for row in graph.edges:
        needed += histories * len(row)
        histories *= 1 + 2 * len(row)
    r, p, x = symbols(r=graph.n, p=graph.n * graph.m, x=needed)
    chances: dict[Hashable, dict[str | None, Any]] = {}

    def choose(view: View) -> object:
        if (key := (view.time, *[(t, i, won) for t, i, _, won in view.history])) not in chances:
            picks: dict[str | None, Any] = {i: x.pop() for i in view.options}
            chances[key] = {**picks, None: 1 - sum(picks.values())}
        return chances[key]

    anything = Algorithm(choose, name="any algorithm")
    anything.referee.asks_again = False  # it repeats its answers by construction
    return with_numbers(graph, r, lambda i, t: p[t * graph.n + i]), anything
