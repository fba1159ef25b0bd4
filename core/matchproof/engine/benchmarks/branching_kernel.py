"""The search of `branching` in floats, compiled, for a graph whose states fit one word.

A state's value is that of the graph on its vertices. The values of components are kept in a hash
``table`` whose empty slots have the state 0; their sums are kept in ``recent`` until overwritten.
Work that needs an unknown value puts that state on a stack, and is done again once it is known.
"""

from typing import Any

import numpy as np

from matchproof.engine.compiled import compiled

_MIXER = np.uint64(0x9E3779B97F4A7C15)
_DE_BRUIJN = 0x03F79D71B4CB0A89
_PLACES = np.argsort([(_DE_BRUIJN << k) % 2**64 >> 58 for k in range(64)])


ENTRY = np.dtype([("state", np.int64), ("value", np.float64)])
GRAPH = np.dtype(
    [
        ("resources", np.int64),
        ("edges", np.int64, 64),
        ("twins", np.int64, 64),
        ("beaten", np.int64, (64, 64)),  # the arrival's other neighbours whose p·r is no larger
        ("p", np.float64, (64, 64)),
        ("r", np.float64, 64),
        ("live", np.int64, (2, 64)),  # room to work in, for a state and for one that follows it
        ("lost", np.float64, 64),
    ]
)
"""A graph whose vertices are bits. Matrices go by arrival and then by resource. It is one record,
since numba counts the references to each array that a function is handed."""


@compiled
def _lowest(vertices: int) -> int:
    place: int = _PLACES[np.uint64(vertices & -vertices) * np.uint64(_DE_BRUIJN) >> np.uint64(58)]
    return place


@compiled
def _hashed(state: int, size: int) -> Any:
    mixed = np.uint64(state) * _MIXER
    mixed = (mixed ^ mixed >> np.uint64(29)) * _MIXER
    return np.int64((mixed >> np.uint64(32)) * np.uint64(size) >> np.uint64(32))


@compiled
def _slot(table: Any, state: int) -> Any:
    k = _hashed(state, len(table))
    while table[k].state != state and table[k].state != 0:
        k = k + 1 if k + 1 < len(table) else 0
    return k


@compiled
def move_entries(old: Any, new: Any) -> None:
    """Put the entries of a table into a larger one."""
    for entry in old:
        if entry.state:
            new[_slot(new, entry.state)] = entry


@compiled
def _find_live(graph: Any, state: int, live: Any) -> None:
    """Fill in each vertex's neighbours, by the edges that no private resource beats."""
    rest = state
    while rest:
        v = _lowest(rest)
        live[v], rest = graph.edges[v] & state, rest & rest - 1
    suspects = state & graph.resources
    while suspects:
        i, suspects = _lowest(suspects), suspects & suspects - 1
        owner = live[i]
        if owner and not owner & owner - 1:
            t = _lowest(owner)
            beaten = live[t] & graph.beaten[t, i]
            live[t], suspects = live[t] ^ beaten, suspects | beaten
            while beaten:
                live[_lowest(beaten)] ^= owner
                beaten &= beaten - 1


@compiled
def _component(state: int, live: Any) -> int:
    part = frontier = state & -state
    while frontier:
        fresh = live[_lowest(frontier)] & ~part
        part, frontier = part | fresh, frontier & frontier - 1 | fresh
    return part


@compiled
def _summed(table: Any, state: int, live: Any) -> tuple[float, int]:
    """Return the sum over the components, or else one whose value is needed first."""
    value = 0.0
    while state:
        part = _component(state, live)
        state ^= part
        if part & part - 1:
            entry = table[_slot(table, part)]
            if not entry.state:
                return 0.0, part
            value += entry.value
    return value, 0


@compiled
def look_up(graph: Any, table: Any, recent: Any, state: int) -> tuple[float, int]:
    """Return a state's value and 0, or else a state whose value is needed first."""
    entry = recent[_hashed(state, len(recent))]
    if entry.state == state:
        return entry.value, 0
    _find_live(graph, state, graph.live[1])
    value, needed = _summed(table, state, graph.live[1])
    if not needed:
        entry.state, entry.value = state, value
    return value, needed


@compiled
def _success_bound(graph: Any, t: int, i: int, live: Any) -> float:
    """Return at least r_i + OPT(state without t and i) − OPT(state without t)."""
    bound, rivals = graph.r[i], live[i] ^ 1 << t
    while rivals:
        s, rivals = _lowest(rivals), rivals & rivals - 1
        forgone, free = 0.0, live[s] ^ 1 << i
        while free:
            j, free = _lowest(free), free & free - 1
            forgone = max(forgone, graph.p[s, j] * graph.r[j])
        bound = min(bound, forgone + bound * (1 - graph.p[s, i]))
    return float(bound)


@compiled
def _best_move(graph: Any, table: Any, recent: Any, state: int, live: Any) -> tuple[float, int]:
    """Return the value of a connected state, or else a state whose value is needed first."""
    candidates, waiting = 0, state & ~graph.resources
    while waiting:
        t = _lowest(waiting)
        candidates, waiting = candidates | 1 << t, waiting & ~graph.twins[t]
        if not live[t] & ~graph.twins[_lowest(live[t])]:
            candidates = 1 << t
            break
    best, waiting = 0.0, candidates
    while waiting:
        t, waiting = _lowest(waiting), waiting & waiting - 1
        lost, needed = look_up(graph, table, recent, state ^ 1 << t)
        if needed:
            return 0.0, needed
        graph.lost[t], best = lost, max(best, lost)
    needed, needed_most = 0, 0.0
    while candidates:
        t, candidates = _lowest(candidates), candidates & candidates - 1
        lost, free = graph.lost[t], live[t]
        while free:
            i = _lowest(free)
            free, p = free & ~graph.twins[i], graph.p[t, i]
            if lost + p * graph.r[i] <= best:
                continue
            most = lost + p * _success_bound(graph, t, i, live)
            if most <= best:
                continue
            won, missing = look_up(graph, table, recent, state ^ 1 << t ^ 1 << i)
            if not missing:
                best = max(best, lost + p * (graph.r[i] + won - lost))
            elif most > needed_most:
                needed, needed_most = missing, most
    return (0.0, needed) if needed_most > best else (best, 0)


@compiled
def work(graph: Any, table: Any, recent: Any, stack: Any, depth: int, most: int) -> tuple[int, int]:
    """Work off the stack until ``most`` values are found. Return its depth and their number."""
    live, found = graph.live[0], 0
    while depth and found < most:
        state = stack[depth - 1]
        _find_live(graph, state, live)
        if _component(state, live) == state:
            value, needed = _best_move(graph, table, recent, state, live)
        else:
            value, needed = _summed(table, state, live)
        if needed:
            stack[depth] = needed
            depth += 1
        else:
            entry = table[_slot(table, state)]
            entry.state, entry.value = state, value
            depth, found = depth - 1, found + 1
    return depth, found
