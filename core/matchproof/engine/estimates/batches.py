"""Runs of a score, drawn at random many at a time, in time linear in the number of edges."""

from collections.abc import Iterator
from itertools import accumulate
from typing import Any

import numpy as np

from matchproof.algorithms import Algorithm
from matchproof.engine.definitions.steps import bit_law
from matchproof.engine.estimates.payments import Payments
from matchproof.engine.estimates.pickers import AnyPicker, Array, Place, picker_for, whole_type
from matchproof.engine.graph import Graph
from matchproof.engine.limits import Guard
from matchproof.engine.scores import Scores
from matchproof.model import AnyInstance

_CACHED_ENTRIES, _MOST_ENTRIES = 1 << 17, 1 << 23
_SECONDS_PER_ARRIVAL = 3e-5


class Batches:
    """Draws payments, in units of the most that a run can be paid."""

    measured = 0.0

    def __init__(
        self,
        nu: AnyInstance,
        graph: Graph,
        algorithm: Algorithm,
        paid: Payments,
        guard: Guard,
        shuffled: bool,
    ) -> None:
        self._graph, self._guard, self._shuffled = graph, guard, shuffled
        # A score has no clock, so an arrival that shows no edge can be left out.
        arrivals = [t for t, row in enumerate(nu.marginals) if row]
        self._picker = picker_for(Scores(graph, algorithm, max(20_000, graph.edges)), arrivals)
        guard.watch("preparing the edges")
        self._starts = [0, *accumulate(len(graph.rows[t]) for t in arrivals)]
        self._arrival = np.repeat(np.array(arrivals, np.intp), np.diff(self._starts))
        edges = [(i, a, graph.d[t]) for t in arrivals for i, a in graph.rows[t].items()]
        self._resource = np.array([i for i, _, _ in edges], np.intp)
        self._p = np.array([1.0 if graph.adwords else a / d for _, a, d in edges])
        # Budgets often run out exactly, so they are kept in whole numbers.
        largest = max(graph.b, default=0)
        self._whole = np.int8 if largest < 128 else whole_type(largest)
        costs = [min(a, graph.b[i]) if graph.adwords else 1 for i, a, _ in edges]
        self._cost = np.array(costs, self._whole)
        top, bottom = int(paid.most.q), (int(paid.most.p) or 1) * graph.unit
        self._smoothed = np.array(paid.smoothed, bool)[self._resource]
        self._pay = np.array(
            [
                graph.r[i] * top * a / (bottom * d)
                if paid.smoothed[i]
                else graph.r[i] * top * cost / bottom
                for (i, a, d), cost in zip(edges, costs, strict=True)
            ]
        )
        """For each match if the resource is smoothed; else for a success that its budget covers."""
        self._odds = np.array([float(chance) for _, chance in bit_law(nu)])
        self._bits = None if nu.law is None else np.array(list(nu.law), bool)
        self.is_sure = not (shuffled or algorithm.g or graph.uncertain or len(graph.law) > 1)
        """Whether nothing is left to chance, so that all runs are the same."""
        self._dense = not shuffled and 3 * len(edges) > graph.n * len(arrivals)
        self._spread = self._spread_factors() if self._dense else None
        n = max(1, graph.n, graph.m * shuffled)
        self.batch = max(1, min(max(256, _CACHED_ENTRIES // n), _MOST_ENTRIES // n))
        each = 2e-9 if self._whole is not object else 5e-8 + largest.bit_length() * 1e-10
        self._cost_factor = self._picker.cost * (1 + 2 * shuffled)
        self._each = 1e-7 + each * (len(edges) + 10 * graph.n + 30 * len(arrivals))
        if algorithm.g is not None and algorithm.g.function is not None:
            self._each += 1e-7 * graph.n

    def seconds(self, samples: float) -> float:
        """Return a forecast that reads no clock."""
        runs = 1 if self.is_sure else samples
        passes = -(-runs // self.batch) * len(self._starts)
        return self._cost_factor * (runs * self._each + passes * _SECONDS_PER_ARRIVAL)

    def _spread_factors(self) -> tuple[Array, Array] | None:
        """Return each arrival's factors and edges by resource, if a factor of 0 is no edge: a
        pass over all the resources is quicker than picking out many of them."""
        if isinstance(self._picker, AnyPicker):
            return None
        shape = len(self._starts) - 1, self._graph.n
        factors, edges = np.zeros(shape, self._picker.factor.dtype), np.zeros(shape, np.intp)
        at = np.repeat(np.arange(shape[0]), np.diff(self._starts)), self._resource
        factors[at], edges[at] = self._picker.factor, np.arange(len(self._resource))
        return factors, edges

    def _offers(self, size: int, draw: np.random.Generator) -> Iterator[tuple[Place, Array, Array]]:
        """Yield for each time the runs' neighbours, their factors, and the edges to them."""
        factor, starts, every = self._picker.factor, self._starts, slice(None)
        if self._spread is not None:
            for factors, edges in zip(*self._spread, strict=True):
                yield (every, every), factors, edges
        elif not self._shuffled:
            numbers = np.arange(starts[-1])
            for k in range(len(starts) - 1):
                own = slice(starts[k], starts[k + 1])
                yield (every, self._resource[own]), factor[own], numbers[own]
        else:
            first, degree = np.array(starts[:-1]), np.diff(starts)
            order = np.tile(np.arange(len(first), dtype=np.int32), (size, 1))
            for now in draw.permuted(order, axis=1, out=order).T:
                # A short row repeats its last edge, which changes no choice.
                offsets = np.minimum(np.arange(degree[now].max()), degree[now, None] - 1)
                edges = first[now, None] + offsets
                yield (np.arange(size)[:, None], self._resource[edges]), factor[edges], edges

    def draw(self, size: int, draw: np.random.Generator) -> Array:
        """Return the payments of that many runs."""
        graph, picker = self._graph, self._picker
        layout: Any = "C" if self._dense else "F"  # so that an arrival's entries lie together
        left = np.empty((size, graph.n), self._whole, layout)
        left[:] = np.array(graph.b, self._whole)
        picker.start(left, draw)
        outcome, paid = draw.choice(len(self._odds), size, p=self._odds), np.zeros(size)
        for time, (place, factors, edges) in enumerate(self._offers(size, draw), 1):
            if time % 64 == 0:
                self._guard.watch(f"arrival {time:,} of a batch of {size:,} samples")
            best, taken = picker.pick(place, factors, edges)
            (run,) = taken.nonzero()
            edge = edges[best[run]] if edges.ndim == 1 else edges[run, best[run]]
            i = self._resource[edge]
            before = left[run, i]
            live = before != 0
            if self._bits is not None:
                live &= self._bits[outcome[run], self._arrival[edge]]
            success = live & (draw.random(len(run)) < self._p[edge])
            pay = self._pay[edge] * np.where(self._smoothed[edge], live, success)
            spent: Array = success
            if graph.adwords:
                cost = self._cost[edge]
                spent = np.minimum(before, cost)
                pay *= (spent / np.maximum(cost, 1)).astype(float)
            paid[run] += pay
            after = left[run, i] = before - spent
            picker.matched(run, i, edge, after == 0)
        return paid
