"""Resources that nothing has told apart yet.

The resources stand in a row, cut into *cells*: runs whose members may be permuted freely. Each
arrival is sorted within the cells, and cuts them where its probabilities differ. A set of
resources is a mask of places in that row, and takes the first places of each cell.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import accumulate, combinations_with_replacement, groupby, pairwise, product
from math import comb
from typing import Any

from flint import fmpq

from matchproof.base.numbers import ONE

Groups = Sequence[Sequence[int]]
"""A partition of the resources. Those of one group have equal weights, and may be permuted."""
Cells = tuple[int, ...]
"""The cells' sizes."""
Arrival = tuple[int, ...]
"""For each place, the rank of its probability among those in play; 0 is no edge."""


@lru_cache(4096)
def spans(cells: Cells) -> tuple[range, ...]:
    """Return each cell's places."""
    return tuple(range(*ends) for ends in pairwise(accumulate(cells, initial=0)))


def mask_of(places: range) -> int:
    """Return a run of places as a mask."""
    return (1 << places.stop) - (1 << places.start)


def sorting(cells: Cells, arrivals: Sequence[Sequence[Any]]) -> list[int]:
    """Return the order of the places in which each arrival is sorted within its cells.

    >>> sorting((3,), [(0, 1, 1), (1, 0, 1)])
    [2, 1, 0]
    """
    columns = [tuple(arrival[k] for arrival in arrivals) for k in range(sum(cells))]
    return [k for span in spans(cells) for k in sorted(span, key=columns.__getitem__, reverse=True)]


def refined(cells: Cells, arrival: Sequence[Any]) -> Cells:
    """Return the cells after a sorted arrival."""
    runs = (groupby(arrival[span.start : span.stop]) for span in spans(cells))
    return tuple(len(list(run)) for cell in runs for _, run in cell)


def sorted_arrivals(cells: Cells, ranks: int) -> Iterator[Arrival]:
    """Yield each arrival that has an edge, once up to permutations within the cells."""
    ways = [combinations_with_replacement(range(ranks, -1, -1), size) for size in cells]
    return (arrival for parts in product(*ways) if any(arrival := sum(parts, ())))


def whole_cells(cells: Cells, mask: int) -> int:
    """Return the cells that meet the set."""
    return sum(cell for span in spans(cells) if (cell := mask_of(span)) & mask)


@lru_cache(1 << 16)
def spread(cells: Cells, finer: Cells, mask: int, kept: int) -> tuple[tuple[int, fmpq], ...]:
    """Return the law of a set in the finer cells, when it is uniformly random within each of the
    coarser ones. Only the finer cells in ``kept`` are reported."""
    if cells == finer:
        return ((mask & kept, ONE),)
    law, parts = {0: ONE}, iter(spans(finer))
    for span in spans(cells):
        size = len(span)
        ways = {(found, (mask & mask_of(span)).bit_count()): q for found, q in law.items()}
        while size:
            part, drawn = next(parts), dict[tuple[int, int], fmpq]()
            rest = size - len(part)
            for (found, count), q in ways.items():
                for k in range(max(0, count - rest), min(count, len(part)) + 1):
                    chance = fmpq(comb(len(part), k) * comb(rest, count - k), comb(size, count))
                    key = found | mask_of(part[:k]) & kept, count - k
                    drawn[key] = drawn.get(key, 0) + q * chance
            ways, size = drawn, rest
        law = {found: q for (found, _), q in ways.items()}
    return tuple(law.items())
