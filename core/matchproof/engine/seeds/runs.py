"""What one arrival does to the budgets, whichever resource the seeds make it choose."""

from collections.abc import Callable, Iterator
from functools import partial

from matchproof.engine.graph import Graph

BudgetState = tuple[int, tuple[int, ...]]
"""The bits s_t still to come, and the budgets left."""
Turn = tuple[tuple[int, ...], dict[int, tuple[int, int, BudgetState]], BudgetState]
"""The options. For each, its chance of success times d, its reward and the state that follows.
Last, the state after a failure."""

NOBODY = -1


def first_states(graph: Graph) -> dict[BudgetState, int]:
    """Return the states at the start, with chances that every d divides in turn."""
    scale = graph.scale()
    return {(bits, tuple(graph.b)): weight * scale for bits, weight in graph.law.items()}


def turns(graph: Graph) -> Iterator[Callable[[BudgetState], Turn]]:
    """Yield for each arrival the function that gives its turn in a state."""
    last = graph.last_arrivals()

    def turn(t: int, state: BudgetState) -> Turn:
        (bits, left), row = state, graph.rows[t]
        rest, outcomes = list(left), {}
        for i in row:  # forgetting a resource without a future merges states
            rest[i] *= last[i] > t
        for i, a in row.items():
            if left[i]:
                chance, spent = (1, min(a, left[i])) if graph.adwords else (a * (bits & 1), 1)
                after = (*rest[:i], max(0, rest[i] - spent), *rest[i + 1 :])
                outcomes[i] = chance, spent * graph.r[i], (bits >> 1, after)
        return tuple(outcomes), outcomes, (bits >> 1, tuple(rest))

    return (partial(turn, t) for t in range(graph.m))
