"""Functions of several seeds that have finitely many values, as tables with an axis for each."""

from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from flint import fmpq

from matchproof.base.numbers import ONE, ZERO
from matchproof.engine.graph import Row
from matchproof.engine.messages.products import without_each


class Table(NamedTuple):
    seeds: tuple[int, ...]
    """The resources of the axes, in listing order."""
    values: Any

    def over(self, seeds: Sequence[int]) -> Any:
        """Return the values with an axis for each of these resources, which include its own."""
        sizes = iter(self.values.shape)
        return self.values.reshape([next(sizes) if i in self.seeds else 1 for i in seeds])


class Steps:
    """The `Functions` of seeds with this law, whose heights fall. Scores are compared exactly;
    ``number`` turns a chance into the kind of number that the tables hold."""

    def __init__(
        self, law: Mapping[Any, fmpq], number: Callable[[fmpq], Any], spend: Callable[[float], None]
    ) -> None:
        self._heights, self._spend = list(law), spend
        self._chances = np.array([number(x) for x in law.values()], object)
        self._zero, self._unit = number(ZERO), number(ONE)
        self.one = Table((), np.array(self._unit, object))
        self._ranks = lru_cache(maxsize=1 << 12)(self._ranked)

    def combination(self, parts: Sequence[tuple[fmpq, Table]]) -> Table:
        seeds = sorted({i for _, table in parts for i in table.seeds})
        return self._table(seeds, sum([table.over(seeds) * x for x, table in parts]))

    def product(self, first: Table, second: Table) -> Table:
        seeds = sorted({*first.seeds, *second.seeds})
        return self._table(seeds, first.over(seeds) * second.over(seeds))

    def where_beats(self, function: Table, i: int, j: int, worth: Row) -> Table:
        beats = np.arange(len(self._heights))[:, None] < self._beating(i, j, worth)
        values = np.where(beats if i < j else beats.T, self._unit, self._zero)
        return self.product(function, Table((min(i, j), max(i, j)), values))

    def integral_beating(self, function: Table, i: int, j: int, worth: Row) -> Table:
        seeds = sorted({*function.seeds, i, j})
        sums = self._sums(np.moveaxis(function.over(seeds), seeds.index(i), -1))
        seeds.remove(i)
        counts = Table((j,), self._beating(i, j, worth)).over([*seeds, i])
        return self._table(seeds, np.take_along_axis(sums, counts, -1)[..., 0])

    def unbeaten(self, free: dict[int, Table], worth: Row) -> dict[int, Table]:
        """The chances are multiplied as functions of the score, which all neighbours share."""
        ranks = self._ranks(frozenset(worth.values()))
        places = np.arange(1 + max([x[-1] for x in ranks.values()], default=0))
        earlier, later = {}, {}
        for j, function in free.items():
            rest = self._unit - self._sums(function.over([j]))
            earlier[j] = rest[ranks[worth[j]].searchsorted(places, "right")]
            later[j] = rest[ranks[worth[j]].searchsorted(places, "left")]
        return {
            i: self.one if chances is None else self._table([i], chances[ranks[worth[i]]])
            for i, chances in without_each(sorted(worth), earlier, later, self._times).items()
        }

    def simplified(self, function: Table) -> Table:
        return function

    def mean(self, function: Table, i: int) -> Any:
        return (function.over([i]) * self._chances).sum()

    def size(self, function: Table) -> float:
        last = function.values.flat[-1]
        digits = last.q.bit_length() / 4 if isinstance(last, fmpq) else 32
        return float(200 + function.values.size * (60 + digits))

    def _table(self, seeds: Sequence[int], values: Any) -> Table:
        table = Table(tuple(seeds), np.asarray(values, object))
        self._spend(self.size(table))
        return table

    def _times(self, first: Any, second: Any) -> Any:
        self._spend(60 * len(first))
        return first * second

    def _sums(self, values: Any) -> Any:
        """Return the integrals over the first 0, 1, … heights, along the last axis."""
        sums = (values * self._chances).cumsum(-1)
        return np.concatenate([np.full((*sums.shape[:-1], 1), self._zero, object), sums], -1)

    def _beating(self, i: int, j: int, worth: Row) -> Any:
        """Return for each height of j how many heights of i beat it. Those are the first ones."""
        ranks = self._ranks(frozenset([worth[i], worth[j]]))
        return ranks[worth[i]].searchsorted(ranks[worth[j]], "right" if i < j else "left")

    def _ranked(self, worths: frozenset[int]) -> dict[int, Any]:
        """Return for each worth and height the number of distinct scores that are larger."""
        scores = {w: [height * w for height in self._heights] for w in worths}
        falling = sorted({x for some in scores.values() for x in some}, reverse=True)
        place = {x: k for k, x in enumerate(falling)}
        return {w: np.array([place[x] for x in some]) for w, some in scores.items()}
