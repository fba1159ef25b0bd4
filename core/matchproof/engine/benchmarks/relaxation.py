"""Rigorous bounds on OPT at any size. Floats solve the linear program and propose a policy and
prices; each bound is then worked out from those in exact arithmetic, whatever they are.

From above: charge each resource a share θ of its whole worth, and let each arrival with s_t = 1
take its best edge at (1 − θ) times its gain. That is a feasible dual, so no policy earns more.
From below: send each arrival to one fixed resource, if that is still available.
"""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from flint import fmpq
from numpy.typing import NDArray

from matchproof.base import progress
from matchproof.base.numbers import ZERO
from matchproof.engine.graph import Graph, chances_on, product

Array = NDArray[Any]

_SHARES = 1 << 48
_ROUNDS, _FIRST_POWER, _LAST_POWER, _MOMENTUM = 240, 2, 5_000, 0.9
_SIMPLEX_VERTICES, _SIMPLEX_ROUNDS, _FIRST_EDGES, _GAP = 2_500, 12, 4, 1e-6
_SWEEPS = 3
_OVERTIME = 1.0
"""The seconds past the limit that the first sweep may take, as it gains the most."""
_TINY = 1e-300


class _Edges(NamedTuple):
    """The edges worth matching, in floats and in the order of the arrivals."""

    arrival: Array
    resource: Array
    gain: Array
    """The expected reward of a match, relative to the largest."""
    use: Array
    """The part of its resource that a match is expected to use up."""
    starts: Array
    """Where each arrival's edges begin, for the arrivals that have any."""

    def each(self, fold: np.ufunc, numbers: Array) -> Array:
        """Return, for each edge, the fold of the numbers on its arrival's edges."""
        degrees = np.diff(self.starts, append=len(numbers))
        return np.repeat(fold.reduceat(numbers, self.starts), degrees)


class Relaxation:
    """A solution of the linear program in floats, and the exact bounds that it gives.

    Once no seconds are ``left``, the floats are taken as they stand, and the bounds are weaker.
    """

    def __init__(self, graph: Graph, left: Callable[[], float] = lambda: np.inf) -> None:
        if graph.adwords:
            rows = [{i: min(bid, graph.b[i]) for i, bid in row.items()} for row in graph.rows]
            graph = graph._replace(rows=rows)
        self._graph, self._left, self._edges = graph, left, _edges_of(graph)
        self.cut_short = False
        """Whether the time ran short for any bound so far."""
        found = None if len(self._edges.gain) else (np.zeros(0), np.zeros(graph.n))
        if found is None and graph.n + graph.m <= _SIMPLEX_VERTICES:
            found = _by_simplex(self._edges, graph.n, left)
            self.cut_short = found is None
        self._flow: Array
        self._shares: Array
        self._flow, self._shares = found or _by_prices(self._edges, graph.n, self._is_late)

    def _is_late(self, overtime: float = 0) -> bool:
        late = self._left() < -overtime
        self.cut_short |= late
        return late

    def upper(self) -> fmpq:
        """Return an upper bound on the LP, and so on OPT."""
        graph = self._graph
        prices = [int(share * _SHARES) for share in np.clip(np.nan_to_num(self._shares), 0, 1)]
        whole = fmpq(graph.capacity, graph.unit)
        return min(dual_value(graph, prices), dual_value(graph, [0] * graph.n), whole)

    def lower(self) -> fmpq:
        """Return a lower bound on OPT in order, and so on OPT."""
        graph = self._graph
        if not len(self._flow):
            return ZERO
        budgets = graph.adwords or max(graph.b) > 1
        return policy_value(
            graph, _policy(self._edges, self._flow, graph.n, budgets, self._is_late)
        )

    def lower_on_lp(self) -> fmpq:
        """Return a lower bound on the LP: the flow's value, cut off at each budget."""
        graph, edges = self._graph, self._edges
        parts = (np.clip(np.nan_to_num(self._flow), 0, 1) * _SHARES).astype(np.int64)
        (used,) = parts.nonzero()
        columns = [x[used].tolist() for x in (edges.arrival, edges.resource, parts)]
        flow = list(zip(*columns, strict=True))
        sent, load = [0] * graph.m, [0] * graph.n
        for t, _, x in flow:
            sent[t] += x
        on, total = chances_on(graph), sum(graph.law.values())
        fine = _SHARES * total << max(graph.d, default=1).bit_length()
        for t, i, x in flow:
            whole = graph.d[t] * total * max(sent[t], _SHARES)
            load[i] += graph.rows[t][i] * on[t] * x * fine // whole
        earned = (r * min(b * fine, x) for r, b, x in zip(graph.r, graph.b, load, strict=True))
        return fmpq(sum(earned), fine * graph.unit)


def dual_value(graph: Graph, prices: Sequence[int]) -> fmpq:
    """Return the upper bound for the shares θ = prices/2^48, each from 0 to 1."""
    kept = [r * (_SHARES - price) for r, price in zip(graph.r, prices, strict=True)]
    total = ZERO
    for row, d, on in zip(graph.rows, graph.d, chances_on(graph), strict=True):
        total += fmpq(on * max([a * kept[i] for i, a in row.items()], default=0), d)
    charged = sum(r * b * price for r, b, price in zip(graph.r, graph.b, prices, strict=True))
    return (total / sum(graph.law.values()) + charged) / (_SHARES * graph.unit)


def policy_value(graph: Graph, policy: dict[int, int]) -> fmpq:
    """Return the value of sending each arrival t to the resource ``policy[t]``."""
    sent: dict[int, list[tuple[int, int, int]]] = {}
    for t, i in policy.items():
        sent.setdefault(i, []).append((t, graph.rows[t][i], graph.d[t]))
    total = ZERO
    for i, edges in sent.items():
        if graph.adwords or graph.b[i] > 1:
            total += graph.r[i] * min(graph.b[i], sum(a for _, a, _ in edges))
            continue
        misses = sum(
            weight * product([d - a * (bits >> t & 1) for t, a, d in edges])
            for bits, weight in graph.law.items()
        )
        scale = sum(graph.law.values()) * product([d for _, _, d in edges])
        total += graph.r[i] * (1 - fmpq(misses, scale))
    return total / graph.unit


def _edges_of(graph: Graph) -> _Edges:
    on, total = chances_on(graph), sum(graph.law.values())
    useful = [
        (t, i, a)
        for t, row in enumerate(graph.rows)
        for i, a in row.items()
        if a and graph.r[i] and on[t]
    ]
    sizes = ((a * graph.r[i]).bit_length() - graph.d[t].bit_length() for t, i, a in useful)
    size = max(sizes, default=0)
    up, down = max(0, -size), max(0, size)
    arrival = np.array([t for t, _, _ in useful], np.intp)
    supply = np.array([chance / total for chance in on])[arrival]
    gain = np.array([(a * graph.r[i] << up) / (graph.d[t] << down) for t, i, a in useful])
    use = np.array([a / (graph.d[t] * graph.b[i]) for t, i, a in useful])
    return _Edges(
        arrival,
        np.array([i for _, i, _ in useful], np.intp),
        np.maximum(gain * supply, _TINY),
        np.maximum(use * supply, _TINY),
        np.flatnonzero(np.diff(arrival, prepend=-1)),
    )


def _best_of_each(group: Array, worth: Array, count: int) -> Array:
    """Return the positions of the ``count`` largest entries of ``worth`` in each group."""
    order = np.lexsort((-worth, group))
    return order[np.arange(len(order)) - np.searchsorted(group[order], group[order]) < count]


def _by_simplex(edges: _Edges, n: int, left: Callable[[], float]) -> tuple[Array, Array] | None:
    """Return each edge's part of its arrival and each resource's share θ, adding edges as they
    prove useful; or None if that takes over half of the time left."""
    from scipy.optimize import linprog
    from scipy.sparse import coo_array

    m, count, spare = edges.arrival[-1] + 1, len(edges.gain), min(left(), 1e9) / 2
    # Noise spreads the chosen edges over many resources where gains tie.
    noise = 1 + 1e-6 * np.random.default_rng(0).random(count)
    chosen, flow, shares = np.zeros(count, bool), np.zeros(count), np.zeros(n)
    surplus, tempting = edges.gain, np.arange(count)
    for round_ in range(_SIMPLEX_ROUNDS):
        progress.say(f"bounds on OPT: round {round_ + 1}")
        for group in (edges.arrival, edges.resource):
            worth = (surplus * noise)[tempting]
            chosen[tempting[_best_of_each(group[tempting], worth, _FIRST_EDGES)]] = True
        (used,) = chosen.nonzero()
        entries = np.concatenate([np.ones(len(used)), edges.use[used]])
        places = np.concatenate([edges.arrival[used], m + edges.resource[used]])
        # scipy takes a sparse matrix, though its annotations leave that out.
        matrix: Any = coo_array(
            (entries, (places, np.tile(np.arange(len(used)), 2))), (m + n, len(used))
        )
        limit = max(min(left() - spare, 1e9), 0.05)
        result = linprog(-edges.gain[used], matrix, np.ones(m + n), options={"time_limit": limit})
        if not result.success:
            return None
        flow[used], duals = result.x, -np.asarray(result["ineqlin"]["marginals"])
        charge = duals[m + edges.resource] * edges.use
        shares[edges.resource] = np.minimum(charge, edges.gain) / edges.gain
        surplus = edges.gain - charge - duals[edges.arrival]
        (tempting,) = ((surplus > _GAP * edges.gain) & ~chosen).nonzero()
        if len(tempting) == 0:
            break
        if left() < spare - 0.05:
            return None
    return np.clip(flow, 0, 1), shares


def _by_prices(edges: _Edges, n: int, is_late: Callable[[], bool]) -> tuple[Array, Array]:
    """Return the same, nearly, in time linear in the number of edges.

    Each arrival is split in proportion to a power of its gains times 1 − θ, and a resource that
    gets too much raises its θ. As the power grows, the split nears a best choice.
    """
    log_gain, worth = np.log(edges.gain), np.zeros(n)
    worth[edges.resource] = edges.gain / edges.use
    kept, step = np.zeros(n), np.zeros(n)  # log(1 − θ), and its last change
    least, shares = np.inf, np.zeros(n)
    for round_, power in enumerate(np.geomspace(_FIRST_POWER, _LAST_POWER, _ROUNDS), 1):
        progress.say(f"bounds on OPT: round {round_} of {_ROUNDS}")
        offers = log_gain + kept[edges.resource]
        best = edges.each(np.maximum, offers)
        dual = np.exp(best[edges.starts]).sum() - (worth * np.expm1(kept)).sum()
        if dual < least:
            least, shares = dual, -np.expm1(kept)
        flow = np.exp(np.maximum(power * (offers - best), -60))
        flow /= edges.each(np.add, flow)
        if is_late():
            break
        load = np.bincount(edges.resource, flow * edges.use, n)
        excess = np.log(np.clip(load, 0.05, 20))
        step = np.clip(kept + _MOMENTUM * step - excess / power, -30, 0) - kept
        kept += step
    return flow, shares


def _policy(
    edges: _Edges, flow: Array, n: int, budgets: bool, is_late: Callable[[float], bool]
) -> dict[int, int]:
    """Start from the flow, and move each arrival in turn wholly to where it adds the most."""

    def load_of(use: Array) -> Array:
        return use if budgets else -np.log1p(-np.minimum(use, 1 - 1e-12))

    alone = edges.each(np.add, np.ones(len(flow))) == 1
    whole, held = load_of(edges.use), load_of(np.where(alone, 1, flow) * edges.use)
    load = np.bincount(edges.resource, held, n).astype(float)
    sent = _best_of_each(edges.arrival, flow, 1)
    spans = list(map(slice, edges.starts.tolist(), [*edges.starts[1:].tolist(), None]))
    choosing = [(k, own) for k, own in enumerate(spans) if not alone[own.start]]
    for done, (k, own) in enumerate(choosing * _SWEEPS):
        if done % 256 == 0 and is_late(_OVERTIME * (done < len(choosing))):
            break
        near = edges.resource[own]
        others = load[near] - held[own]
        room = np.minimum((1 - others) / edges.use[own], 1) if budgets else np.exp(-others)
        best = (edges.gain[own] * room).argmax()
        sent[k] = edge = own.start + best
        held[own] = 0
        held[edge] = whole[edge]
        load[near] = others + held[own]
    return dict(zip(edges.arrival[sent].tolist(), edges.resource[sent].tolist(), strict=True))
