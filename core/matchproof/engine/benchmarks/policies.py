"""OPT by backward induction over just the states that can be reached, in whole numbers.

A state's value is kept times the graph's scale, so that every division below is exact.
"""

from collections.abc import Callable, Hashable
from math import gcd
from typing import TypeVar

from flint import fmpq

from matchproof.engine.graph import (
    Graph,
    mask,
    members,
    resource_classes,
)
from matchproof.engine.limits import Guard

State = TypeVar("State", bound=Hashable)
Gamble = tuple[int, int, State, int, State, int]
"""(gain, a, won, b, lost, d), worth (gain + a·value[won] + b·value[lost])/d."""

Belief = tuple[tuple[int, int], ...]
"""Each outcome of the waiting arrivals' bits, with a multiple of its chance given the past."""

BYTES_PER_STATE = 220


def induction(start: State, moves: Callable[[State], list[Gamble[State]]], guard: Guard) -> int:
    """Return the value of ``start``: that of its best move, or 0 if it has none."""
    value: dict[State, int] = {}
    stack: list[tuple[State, list[Gamble[State]] | None]] = [(start, None)]
    best = 0
    while stack:
        if guard.due():
            size = BYTES_PER_STATE + best.bit_length() / 7
            guard.watch(f"{len(value):,} states", memory=len(value) * size)
        state, choices = stack.pop()
        if choices is None:
            if state in value:
                continue
            choices = moves(state)
            stack.append((state, choices))
            for _, a, won, b, lost, _ in choices:
                if a and won not in value:
                    stack.append((won, None))
                if b and lost not in value:
                    stack.append((lost, None))
            continue
        best = 0
        for gain, a, won, b, lost, d in choices:
            worth = (gain + (a and a * value[won]) + (b and b * value[lost])) // d
            if worth > best:
                best = worth
        value[state] = best
    return value[start]


def _offers(graph: Graph, scale: int) -> list[list[tuple[int, int, int]]]:
    """Return for each arrival its edges, one to a class of resources: mask, a and reward."""
    classes = [(like[0], mask(like)) for like in resource_classes(graph)]
    rewards = [r * scale for r in graph.r]
    return [[(like, row[i], rewards[i]) for i, like in classes if i in row] for row in graph.rows]


def in_order(graph: Graph, guard: Guard) -> fmpq:
    """Return OPT in order with independent rewards."""
    scale = graph.scale()
    offers = _offers(graph, scale)
    wanted = [0] * (graph.m + 1)
    for t in reversed(range(graph.m)):
        wanted[t] = wanted[t + 1] | mask(graph.rows[t])

    def moves(state: tuple[int, int]) -> list[Gamble[tuple[int, int]]]:
        t, free = state
        if not free:
            return []
        d, later = graph.d[t], wanted[t + 1]
        lost = t + 1, free & later
        found = [(0, 0, lost, 1, lost, 1)]
        for twins, a, reward in offers[t]:
            if left := free & twins:
                found.append(
                    (a * reward, a, (t + 1, (free ^ left & -left) & later), d - a, lost, d)
                )
        return found

    return fmpq(induction((0, wanted[0]), moves, guard), scale * graph.unit)


def under_joint_law(graph: Graph, guard: Guard, *, ordered: bool) -> fmpq:
    """Return OPT under a joint law, which it learns about from its matches' outcomes alone."""
    scale = graph.scale()
    offers = _offers(graph, scale)
    Position = tuple[int, int, Belief]

    def moves(state: Position) -> list[Gamble[Position]]:
        waiting, free, belief = state
        found: list[Gamble[Position]] = []
        if not free:
            return found
        for t in members(waiting & -waiting if ordered else waiting):
            rest, d = waiting ^ (1 << t), graph.d[t]
            if ordered:
                factor, unchanged = _updated(belief, t, 1, 1)
                found.append((0, 0, state, factor, (rest, free, unchanged), 1))
            edges = [(free & twins, a, reward) for twins, a, reward in offers[t] if free & twins]
            if not edges:
                continue
            on, sure = _updated(belief, t, 1, 0)
            chance = on * sum([weight for _, weight in sure])
            for left, a, reward in edges:
                factor, doubtful = _updated(belief, t, d - a, d)
                won, lost = (rest, free ^ (left & -left), sure), (rest, free, doubtful)
                found.append((a * chance * reward, a * on, won, factor, lost, d))
        return found

    start = (1 << graph.m) - 1, (1 << graph.n) - 1, tuple(graph.law.items())
    return fmpq(induction(start, moves, guard), scale * graph.unit * sum(graph.law.values()))


def _updated(belief: Belief, t: int, if_on: int, if_off: int) -> tuple[int, Belief]:
    """Weigh a belief by s_t and forget that bit. Return it as a factor times its lowest terms."""
    bit = 1 << t
    merged: dict[int, int] = {}
    for bits, weight in belief:
        if weight := weight * (if_on if bits & bit else if_off):
            merged[bits & ~bit] = merged.get(bits & ~bit, 0) + weight
    factor = gcd(*merged.values())
    return factor, tuple([(bits, weight // factor) for bits, weight in sorted(merged.items())])
