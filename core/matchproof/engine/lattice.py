"""Multisets of interchangeable vertices as rows of a table, and work on such tables in blocks."""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from itertools import accumulate
from operator import mul
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matchproof.engine.limits import Guard, cores

Table = NDArray[Any]
Rows = NDArray[np.intp]
Extension = tuple[int, Rows, Rows]
"""A class, and the rows of one layer that lead to rows of the next by adding a vertex of it."""

BLOCK_BYTES = 1 << 19
"""A block and its scratch space stay in the processor's second cache."""
_THREADED_BYTES = 1 << 22
_OBJECT_WORDS = 6
"""An unbounded integer takes about this many words."""


def strides(counts: Sequence[int]) -> list[int]:
    """Return each class's place value in a multiset's number, and last the count of multisets."""
    return list(accumulate([count + 1 for count in counts], mul, initial=1))


class Lattice:
    """The multisets with up to ``counts[c]`` vertices of each class c, in layers by size."""

    def __init__(self, counts: Sequence[int]) -> None:
        self.counts, self.strides = counts, strides(counts)
        sizes = np.zeros(1, np.int32)
        for count in counts:
            sizes = np.add.outer(np.arange(count + 1, dtype=np.int32), sizes).ravel()
        ends = np.cumsum(np.bincount(sizes))
        self.layers = np.split(np.argsort(sizes, kind="stable"), ends[:-1])
        self.row = np.empty(len(sizes), np.intp)
        for layer in self.layers:
            self.row[layer] = np.arange(len(layer))

    def held(self, size: int, c: int) -> Rows:
        """Return how many of class ``c`` each multiset of this size holds."""
        return self.layers[size] // self.strides[c] % (self.counts[c] + 1)

    def steps(self, size: int) -> Iterator[Extension]:
        """Yield the steps into the layer of this size."""
        for c in range(len(self.counts)):
            (targets,) = self.held(size, c).nonzero()
            yield c, self.row[self.layers[size][targets] - self.strides[c]], targets


Spread = Callable[[str, Callable[[slice], None], int, Table, int], None]


@contextmanager
def in_blocks(guard: Guard) -> Iterator[Spread]:
    """Give ``spread(stage, work, rows, table, row_bytes)``, which calls ``work`` on slices that
    cover that many rows of the table. A large table is shared among the cores, as numpy works
    outside Python's lock. This thread takes its share, so the guard's clock runs all the while."""
    with ThreadPoolExecutor(cores()) as pool:

        def spread(
            stage: str, work: Callable[[slice], None], rows: int, table: Table, row_bytes: int
        ) -> None:
            if table.dtype == object:
                row_bytes *= _OBJECT_WORDS
            height = max(1, BLOCK_BYTES // max(1, row_bytes))
            blocks = deque(slice(top, min(rows, top + height)) for top in range(0, rows, height))

            def take(after_each: Callable[[str], object]) -> None:
                while block := _next_of(blocks):
                    work(block)
                    after_each(stage)

            threaded = table.nbytes > _THREADED_BYTES and table.dtype != object
            helpers = [pool.submit(take, str) for _ in range(threaded * (cores() - 1))]
            try:
                take(guard.watch)
            finally:
                blocks.clear()
            for helper in helpers:
                helper.result()

        yield spread


def _next_of(blocks: deque[slice]) -> slice | None:
    try:
        return blocks.popleft()
    except IndexError:
        return None
