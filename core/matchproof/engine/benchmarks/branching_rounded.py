"""Branch and bound that first works in floats, and then follows only the moves that may be best.

The weights are scaled to sum to 1, so no number passes 2, and a rounding changes it by at most
2^−52. A move's value is a mean of two others plus a reward, and components add up; so errors add
along a run, but never multiply. Each of at most 62 arrivals brings under 512 roundings, those of
the bound that prunes a move included. So every value is off by less than 2^−37, and a move more
than `_MARGIN` below its state's value is surely not best. Exact numbers decide among the others.
"""

from collections.abc import Generator, Iterator
from math import ceil
from typing import Any

import numpy as np

from matchproof.engine.benchmarks import branching_kernel as kernel
from matchproof.engine.benchmarks.branching import BranchAndBound, Component, Forecast, Live
from matchproof.engine.graph import Graph, mask, members

_MARGIN = 2.0**-35
_SLICE, _STATE_SECONDS = 1_000, 1e-5
_FULLEST, _GROWTH, _MOST_RECENT = 0.7, 2, 1 << 22


class RoundedSearch(BranchAndBound):
    """For graphs of at most `branching.WORD_VERTICES` vertices."""

    def __init__(self, graph: Graph) -> None:
        super().__init__(graph)
        size, total = graph.n + graph.m, sum(graph.r) or 1
        record = self._record = np.zeros(1, kernel.GRAPH).view(np.recarray)[0]
        record.resources = self._resources
        record.edges[:size], record.twins[:size] = self._edges[:size], self._twins
        for i, weight in self._r.items():
            record.r[i] = weight / total
        for t, (row, d, worth, _) in self._arrivals.items():
            for i, a in row.items():
                record.p[t, i] = a / d
                record.beaten[t, i] = mask([j for j in row if j != i and worth[j] <= worth[i]])
        self._p, self._weights = record.p.tolist(), record.r.tolist()
        self._table, self._recent, self._count = _entries(4 * _SLICE), _entries(4 * _SLICE), 0

    @property
    def stage(self) -> str:
        return f"{self._count:,} states"

    def _slices(self, state: int) -> Iterator[Forecast]:
        for _ in self._estimated(state):
            yield self._so_far()
        if state == self._everything:
            yield from super()._slices(state)

    def _so_far(self) -> Forecast:
        spent, _, memory = super()._so_far()
        return Forecast(spent, 0, memory + (1 + _GROWTH) * self._table.nbytes + self._recent.nbytes)

    def _estimated(self, state: int) -> Generator[None, None, float]:
        """Return a state's value in floats, pausing after each slice of work."""
        while True:
            value, needed = kernel.look_up(self._record, self._table, self._recent, state)
            if not needed:
                return float(value)
            stack, depth = np.full(64, needed, np.int64), 1  # the states on it shrink
            while depth:
                self._make_room()
                tables = self._table, self._recent
                depth, found = kernel.work(self._record, *tables, stack, depth, _SLICE)
                self._count += found
                self._steps += ceil(found * _STATE_SECONDS / self._step_seconds)
                yield

    def _make_room(self) -> None:
        if self._count + _SLICE > _FULLEST * len(self._table):
            larger = _entries(_GROWTH * len(self._table))
            kernel.move_entries(self._table, larger)
            self._table = larger
            if len(self._recent) < _MOST_RECENT:
                self._recent = _entries(min(2 * len(larger), _MOST_RECENT))

    def _best_move(self, part: int, live: Live) -> Iterator[Component | None]:
        least, hopeful = (yield from self._estimated(part)) - _MARGIN, []
        for t, free in self._candidates(part, live):
            lost, kept = (yield from self._estimated(part ^ 1 << t)), []
            for i in members(free):
                p, r = self._p[t][i], self._weights[i]
                if lost + p * r >= least:
                    won = yield from self._estimated(part ^ 1 << t ^ 1 << i)
                    kept += [i] if lost + p * (r + won - lost) >= least else []
            if kept:
                hopeful.append((t, mask(kept)))
        yield from self._best_of(hopeful, part, live)


def _entries(size: int) -> Any:
    return np.zeros(size, kernel.ENTRY)
