"""The prefixes of a set of instances, each once up to the symmetries of the game."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cache
from math import comb, prod
from typing import NamedTuple

from flint import fmpq

from matchproof.base.numbers import ZERO
from matchproof.model import Instance, symmetry
from matchproof.model.symmetry import Arrival, Cells, Groups

_COUNTLESS = 10**100


@dataclass(eq=False, slots=True)
class Prefix:
    """Some first arrivals, of which ``arrival`` is the last."""

    before: "Prefix | None"
    arrival: Arrival
    cells: Cells
    following: dict[Arrival, "Prefix"] = field(default_factory=dict)
    later: int = 0
    """The resources that may have an edge after this prefix."""
    watched: int = 0
    """Those, and the neighbours of its last arrival."""

    def path(self) -> list["Prefix"]:
        """Return the prefixes that lead here, from that of one arrival to this one."""
        found, prefix = [], self
        while prefix.before is not None:
            found.append(prefix)
            prefix = prefix.before
        return found[::-1]


class Option(NamedTuple):
    """A match to any one of ``alike`` free neighbours in a cell."""

    place: int
    alike: int
    chance: fmpq
    gain: fmpq


class PrefixTree:
    """All prefixes, each listed after the one before it. ``row`` is the resource at each place."""

    def __init__(self, resources: Instance, groups: Groups, probabilities: Iterable[fmpq]):
        self.names, self.r, self.groups = resources.names, resources.r, groups
        self.row = [i for group in groups for i in group]
        self.levels = sorted({ZERO, *probabilities})
        self.root = Prefix(None, (), tuple(map(len, groups)))
        self.prefixes = [self.root]

    def add(self, nu: Instance) -> Prefix:
        """Add an instance whose resources are listed like the tree's, and return its end."""
        rank = {p: k for k, p in enumerate(self.levels)}
        arrivals = [[rank[edges[i]] if i in edges else 0 for i in self.row] for edges in nu.edges]
        order, prefix = symmetry.sorting(self.root.cells, arrivals), self.root
        for unsorted in arrivals:
            arrival = tuple(unsorted[k] for k in order)
            if arrival not in prefix.following:
                self._extend(prefix, arrival, symmetry.refined(prefix.cells, arrival))
            prefix = prefix.following[arrival]
        return prefix

    def add_all(self, arrivals: int, report: Callable[[], None]) -> None:
        """Add every graph with up to that many arrivals, each of which has an edge."""

        @cache
        def ways(cells: Cells) -> list[tuple[Arrival, Cells]]:
            found = symmetry.sorted_arrivals(cells, len(self.levels) - 1)
            return [(arrival, symmetry.refined(cells, arrival)) for arrival in found]

        start = 0
        for _ in range(arrivals):
            layer, start = self.prefixes[start:], len(self.prefixes)
            for prefix in layer:
                report()
                for arrival, cells in ways(prefix.cells):
                    self._extend(prefix, arrival, cells)

    def _extend(self, prefix: Prefix, arrival: Arrival, cells: Cells) -> None:
        longer = prefix.following[arrival] = Prefix(prefix, arrival, cells)
        self.prefixes.append(longer)

    def close(self) -> None:
        """Work out which resources matter where. Call it after the last instance is added."""
        for prefix in reversed(self.prefixes):
            if prefix.later:
                prefix.later = symmetry.whole_cells(prefix.cells, prefix.later)
            prefix.watched = prefix.later | _neighbours(prefix.arrival)
            if prefix.before is not None:
                prefix.before.later |= prefix.watched

    def instance(self, arrivals: Iterable[Arrival]) -> Instance:
        """Return the instance with these arrivals."""
        rows = (sorted(zip(self.row, arrival, strict=True)) for arrival in arrivals)
        edges = [{i: self.levels[rank] for i, rank in row if rank} for row in rows]
        return Instance.trusted(self.r, edges, names=self.names)

    def options(self, prefix: Prefix, free: int) -> Iterator[Option]:
        """Yield the matches of the last arrival, each to the last free place of a cell."""
        for span in symmetry.spans(prefix.cells):
            if (rank := prefix.arrival[span.start]) and (inside := free & symmetry.mask_of(span)):
                p, place = self.levels[rank], inside.bit_length() - 1
                yield Option(place, inside.bit_count(), p, p * self.r[self.row[place]])

    def most_moves(self) -> int:
        """Return a bound on the number of moves, over all prefixes and sets of free resources."""
        seen, total = {self.root: (0, 0, 1)}, 0
        for prefix in self.prefixes[1:]:
            touched, matches, sets = seen[prefix.before or self.root]
            touched, degree = touched | _neighbours(prefix.arrival), sum(map(bool, prefix.arrival))
            spans = symmetry.spans(prefix.cells)
            open_ = [span for span in spans if (touched & prefix.watched) >> span.start & 1]
            size = sum(map(len, open_))
            few = sum(comb(size, k) for k in range(min(size, matches) + 1))
            states = min(prod(len(span) + 1 for span in open_), few, sets)
            total += states * (1 + sum(bool(prefix.arrival[span.start]) for span in spans))
            seen[prefix] = touched, matches + bool(degree), min(sets * (degree + 1), _COUNTLESS)
        return total


def _neighbours(arrival: Arrival) -> int:
    return sum(1 << k for k, rank in enumerate(arrival) if rank)


def graph_counts(cells: Cells, ranks: int, arrivals: int) -> Iterator[int]:
    """Yield the number of graphs that `PrefixTree.add_all` adds with 1, 2, … arrivals.

    A graph is a multiset of columns for each cell; differences remove arrivals without an edge.

    >>> list(graph_counts((2,), 1, 3))
    [2, 5, 14]
    """
    differences = [1]
    for t in range(1, arrivals + 1):
        newer = [prod(comb((ranks + 1) ** t + size - 1, size) for size in cells)]
        for old in differences:
            newer.append(newer[-1] - old)
        differences = newer
        yield newer[-1]
