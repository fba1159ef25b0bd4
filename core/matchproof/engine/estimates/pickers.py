"""The edge with the highest score, in many runs at once. Ties fall as they do in exact numbers."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matchproof.algorithms import squares
from matchproof.algorithms.calls import FLOAT_RANGE, computed_number
from matchproof.algorithms.perturbations import FLOAT_ERROR
from matchproof.engine.graph import Row, whole
from matchproof.engine.scores import Scores
from matchproof.errors import TooLarge

Array = NDArray[Any]
Place = tuple[Any, Any]
"""An index into a table with a row for each run and a column for each resource."""

_WHOLE_FLOATS = 2**53
_NEAR = 1e-12
_FAINT = 1e-140
"""A product of two numbers above this keeps a float's precision."""
_LONG_NUMBERS = 4
"""What loads that outgrow a word add to the cost."""


def whole_type(largest: int) -> Any:
    """Return an array type that holds whole numbers up to this exactly."""
    return np.int64 if largest < 2**63 else object


def _relative(row: Row) -> list[float]:
    best = max(row.values())
    return [x and x / best for x in row.values()]


def _has_faint_worths(scores: Scores) -> bool:
    positive = ([x for x in row.values() if x] for row in scores.worth)
    return any(min(row) / max(row) < _FAINT for row in positive if row)


def _ranks(row: Row) -> list[int]:
    ranks = {x: k for k, x in enumerate(sorted(set(row.values())), 1)}
    return [ranks[x] for x in row.values()]


class Picker:
    """Holds, for a batch of runs, a key for each resource. An edge offers its factor times that.

    This one serves scores whose offers are positive and tie just where the scores do. So a key of 0
    can stand for a resource that is used up.
    """

    cost = 1.0

    def __init__(self, scores: Scores, arrivals: Sequence[int]) -> None:
        self._scores, self._g = scores, scores.algorithm.g
        self._rows = [scores.worth[t] for t in arrivals]
        loads = [x for t in arrivals for x in scores.loads[t].values()] if scores.loads else []
        most: Counter[int] = Counter()
        for row in scores.loads:
            most.update(row)
        self._no_load = 1 + max(most.values(), default=0)
        self._loads = np.array(loads, whole_type(self._no_load))
        self._key: Array
        if self._loads.dtype == object:
            self.cost += _LONG_NUMBERS

    @cached_property
    def factor(self) -> Array:
        """Each edge's factor."""
        return self._by_edge(_relative if self._g else _ranks)

    def _by_edge(self, numbers: Callable[[Row], Iterable[float]]) -> Array:
        return np.array([x for row in self._rows for x in numbers(row)])

    def start(self, left: Array, draw: np.random.Generator) -> None:
        """Begin a batch with these budgets."""
        if self._g is not None:
            self._key = self._g.at(_like(left, draw))
        else:
            self._key = np.full_like(left, self._no_load, self._loads.dtype)
        self._key[left == 0] = 0

    def pick(self, place: Place, factor: Array, edges: Any) -> tuple[Array, Array]:
        """Return each run's best offer among these edges, and whether it is to be taken."""
        offers = self._key[place] * factor
        best = offers.argmax(axis=1)
        return best, offers[np.arange(len(best)), best] > 0

    def matched(self, run: Array, i: Array, edge: Array, used_up: Array) -> None:
        """Take note of these matches."""
        if len(self._loads):
            self._key[run, i] -= self._loads[edge]
        self._key[run[used_up], i[used_up]] = 0


class AnyPicker(Picker):
    """Serves any score. Floats pick, and exact numbers decide between offers that are close."""

    cost = 3.0

    def __init__(self, scores: Scores, arrivals: Sequence[int]) -> None:
        super().__init__(scores, arrivals)
        self._worth = [x for row in self._rows for x in row.values()]
        self._ranks = self._by_edge(_ranks)
        self._resources = np.array([i for row in self._rows for i in row], np.intp)
        self._finite = self._g and self._g.in_steps(FLOAT_ERROR)
        numbers = whole(self._g.heights)[0] if self._g else []
        self._steps: Sequence[Any] = numbers or (self._finite.heights if self._finite else ())
        largest = max(self._worth, default=0) * max(numbers, default=1)
        in_steps = self._g is None or bool(numbers)
        exact = in_steps and not scores.loads and 0 < largest < _WHOLE_FLOATS
        self._ties = not exact and (scores.algorithm.beta is None or _has_faint_worths(scores))
        """Whether floats can misjudge two offers with a chance that counts."""
        self._noise = _FAINT**2
        """More than an offer can lose where a part of it is too small for a float."""
        unit = 1 if exact else max(numbers, default=1) or 1
        self._heights = [x / unit for x in numbers] or squares.floats(len(self._steps))
        self.factor = np.array(self._worth if exact else self._by_edge(_relative), float)
        self._discount = lru_cache(maxsize=1 << 18)(self._rounded_discount)
        self._first = np.ones(scores.graph.n)
        kinds: dict[int, int] = {}
        known = scores.graph.b if scores.algorithm.knows_budgets else [1] * scores.graph.n
        self._kind = np.array([kinds.setdefault(b, i) for i, b in enumerate(known)], np.intp)
        """For each resource, the first one that has the same discounts."""
        if scores.loads:
            open_ = {i for i in set(self._resources.tolist()) if self._is_asked(scores.graph.b[i])}
            self._first[list(open_)] = [self._discount(int(self._kind[i]), 0) for i in open_]

    def _rounded_discount(self, i: int, load: int) -> float:
        discount = self._scores.discount(i, load)
        if abs(discount) > FLOAT_RANGE:
            raise TooLarge("a simulation needs discounts of at most 1e300 in size; scale them down")
        rounded = float(discount)
        self._ties |= discount != 0 and abs(rounded) < _FAINT
        self._noise = max(self._noise, abs(rounded) * _FAINT**2)
        return rounded

    def _is_asked(self, budget: int) -> bool:
        return budget != 0 or self._scores.algorithm.offers_used_up

    def start(self, left: Array, draw: np.random.Generator) -> None:
        self._open = (left != 0) | self._scores.algorithm.offers_used_up
        self._seed = self._drawn = np.ones_like(left, float)
        if self._finite and self._steps:
            firsts = np.array([self._steps.index(x) for x in self._steps])
            self._drawn = firsts[self._finite.step_at(_like(left, draw))]
            self._seed = np.array(self._heights)[self._drawn]
        elif self._g is not None:
            self._seed = self._drawn = self._g.at(_like(left, draw))
        self._key = self._seed * self._first
        self._load = np.zeros_like(left, self._loads.dtype)

    def pick(self, place: Place, factor: Array, edges: Any) -> tuple[Array, Array]:
        offers = np.where(self._open[place], self._key[place] * factor, -np.inf)
        best, runs = offers.argmax(axis=1), np.arange(len(offers))
        top = offers[runs, best]
        taken = top > -np.inf
        if self._ties:
            least = top - _NEAR * np.abs(top) - self._noise
            near = (offers >= least[:, None]) & taken[:, None]
            if np.count_nonzero(near) > np.count_nonzero(taken):
                best = self._settled(place, np.broadcast_to(edges, near.shape), near)
        return best, taken

    def _settled(self, place: Place, edges: Array, near: Array) -> Array:
        """Return the best of the near offers: the first, if all are made of the same parts."""
        best: Array = near.argmax(axis=1)
        runs, differs = np.arange(len(near)), np.zeros_like(near)
        kinds = self._kind[self._resources[edges]]
        for part in (self._ranks[edges], kinds, self._drawn[place], self._load[place]):
            differs |= part != part[runs, best][:, None]
        for run in np.flatnonzero((differs & near).any(axis=1)).tolist():
            rivals = np.flatnonzero(near[run]).tolist()
            exact = [self._exact(run, edge) for edge in edges[run, rivals].tolist()]
            best[run] = rivals[exact.index(max(exact))]
        return best

    def _exact(self, run: int, edge: int) -> Any:
        i = int(self._resources[edge])
        drawn = self._drawn[run, i].item()
        score = self._worth[edge] * (self._steps[drawn] if self._steps else computed_number(drawn))
        if self._scores.loads:
            return self._scores.discount(i, int(self._load[run, i])) * score
        return score

    def matched(self, run: Array, i: Array, edge: Array, used_up: Array) -> None:
        if not self._scores.algorithm.offers_used_up:
            self._open[run[used_up], i[used_up]] = False
            run, i, edge = run[~used_up], i[~used_up], edge[~used_up]
        if len(self._loads):
            loads = self._load[run, i] = self._load[run, i] + self._loads[edge]
            discounts = list(map(self._discount, self._kind[i].tolist(), loads.tolist()))
            self._key[run, i] = self._seed[run, i] * discounts


def picker_for(scores: Scores, arrivals: Sequence[int]) -> Picker:
    """Return the quickest picker that serves this score. Edges are numbered along ``arrivals``."""
    algorithm = scores.algorithm
    if scores.by_load:
        return Picker(scores, arrivals)
    positive = algorithm.g is None or (
        algorithm.beta is not None and _zeros_are_idle(scores) and not _has_faint_worths(scores)
    )
    return (Picker if algorithm.is_plain_score and positive else AnyPicker)(scores, arrivals)


def _zeros_are_idle(scores: Scores) -> bool:
    """Return whether an edge of worth 0 may be passed over: its resource earns and wins nothing."""
    if not callable(scores.algorithm.worth):
        return True
    idle = {i for row in scores.worth for i, x in row.items() if not x}
    wanted = {i for row in scores.worth for i, x in row.items() if x}
    return not any(scores.graph.r[i] or i in wanted for i in idle)


def _like(table: Array, draw: np.random.Generator) -> Array:
    """Return uniform numbers, laid out in memory as the table is."""
    return draw.random(table.shape) if table.flags.c_contiguous else draw.random(table.T.shape).T
