"""The game's best algorithm as a table, which plays on any instance."""

import warnings
from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from types import MethodType
from typing import NamedTuple, cast

from flint import fmpq

from matchproof.algorithms.description import Algorithm
from matchproof.algorithms.moves import Move, table_text
from matchproof.algorithms.view import View
from matchproof.base.numbers import ZERO, to_fraction
from matchproof.base.shown import Shown
from matchproof.model import Instance, symmetry
from matchproof.model.symmetry import Cells, Groups

Lottery = dict[str | None, Fraction]
MOST_SHOWN = 40
"""The rows of a table that a prompt or a notebook shows."""


class PrefixMoves(NamedTuple):
    """The moves at the last arrival of a prefix. Resources go by their places in the row."""

    after: int
    """The number of the entry for the arrival before, counted from 1; 0 if there is none."""
    arrival: tuple[fmpq, ...]
    watched: int
    """The resources on which the move may depend."""
    moves: Mapping[int, Mapping[int, fmpq]]


@dataclass(frozen=True)
class Strategy:
    """Moves by the arrivals so far, sorted within the groups, and by the free resources. Where
    the table is silent, the move is to a neighbour of the largest p·r, drawn uniformly."""

    resources: Instance
    groups: Groups
    sees_empty: bool
    """Whether an arrival without an edge counts among the arrivals so far."""
    entries: Sequence[PrefixMoves]

    def algorithm(self, name: str = "best-online") -> "TableAlgorithm":
        """Return the table as an algorithm. It needs no memory of its matches."""
        return TableAlgorithm(self.choose, name=name, remember=_nothing)

    @property
    def shuffled(self) -> list[list[str]]:
        """The names in each group of two or more."""
        return [[self.resources.names[i] for i in group] for group in self.groups if group[1:]]

    @cached_property
    def moves(self) -> list[Move]:
        """Each move that has a free neighbour. Longer prefixes follow the one that they extend."""
        place = {name: k for k, name in enumerate(self.row)}
        places = {name: place[name] for name in self.resources.names}
        prefixes: list[tuple[tuple[int, ...], tuple[dict[str, Fraction], ...], Cells]] = [
            ((), (), tuple(map(len, self.groups)))
        ]
        found = []
        for number, (after, arrival, _, moves) in enumerate(self.entries, 1):
            path, earlier, cells = prefixes[after]
            edges = {name: to_fraction(arrival[k]) for name, k in places.items() if arrival[k]}
            prefixes.append(((*path, number), (*earlier, edges), symmetry.refined(cells, arrival)))
            path, arrivals, cells = prefixes[-1]
            for mask, move in moves.items():
                free = tuple(name for name, k in places.items() if mask >> k & 1)
                if edges.keys() & free:
                    lottery = _spread(move, _alike(cells, self.row, free))
                    picks = {name: q for name in (*places, None) if (q := lottery.get(name))}
                    found.append(((path, -len(free)), Move(arrivals, free, picks)))
        return [move for _, move in sorted(found, key=lambda pair: pair[0])]

    @cached_property
    def row(self) -> list[str]:
        """The resource at each place."""
        return [self.resources.names[i] for group in self.groups for i in group]

    @cached_property
    def _weights(self) -> dict[str, Fraction]:
        return self.resources.resources

    @cached_property
    def _numbers(self) -> dict[tuple[int, tuple[Fraction, ...]], int]:
        keys = ((entry.after, tuple(map(to_fraction, entry.arrival))) for entry in self.entries)
        return {key: number for number, key in enumerate(keys, 1)}

    def choose(self, view: View) -> Lottery:
        """Return the chance of each choice."""
        if not (options := view.options):
            return {None: Fraction(1)}
        if view.weights != self._weights:
            warnings.warn(
                "the game's algorithm was made for other resources or weights, "
                "so here it plays Greedy with random ties",
                stacklevel=1,
            )
        elif lottery := self._looked_up(view):
            return lottery
        gains = {name: view.edges[name] * view.weights[name] for name in options}
        most = max(gains.values())
        best = [name for name, gain in gains.items() if gain == most]
        return dict.fromkeys(best, Fraction(1, len(best)))

    def _looked_up(self, view: View) -> Lottery | None:
        seen = [edges for edges in (*view.earlier, view.edges) if edges or self.sees_empty]
        cells, number = tuple(map(len, self.groups)), 0
        order = symmetry.sorting(cells, [[edges.get(i, 0) for i in self.row] for edges in seen])
        row = [self.row[k] for k in order]
        for edges in seen:
            arrival = tuple(edges.get(name, Fraction(0)) for name in row)
            if not (number := self._numbers.get((number, arrival), 0)):
                return None
            cells = symmetry.refined(cells, arrival)
        entry, alike, free = self.entries[number - 1], _alike(cells, row, view.available), 0
        for span in symmetry.spans(cells):
            free |= symmetry.mask_of(span[: len(alike[span.start])])
        move = entry.moves.get(free & entry.watched)
        return None if move is None else _spread(move, alike)


class TableAlgorithm(Algorithm, Shown):
    """The game's algorithm. It shows itself as its table, and `print` shows every row."""

    @property
    def moves(self) -> list[Move]:
        """The rows of the table."""
        return self.strategy.moves

    @property
    def strategy(self) -> Strategy:
        return cast(Strategy, cast(MethodType, self.choose).__self__)

    def __repr__(self) -> str:
        return table_text(self.moves, self.strategy.shuffled, MOST_SHOWN)

    def __str__(self) -> str:
        return table_text(self.moves, self.strategy.shuffled, None)


def _alike(cells: Cells, row: Sequence[str], free: Container[str]) -> list[list[str]]:
    """Return for each place the free resources of its cell."""
    spans = symmetry.spans(cells)
    names = ([row[k] for k in span if row[k] in free] for span in spans)
    return [found for span, found in zip(spans, names, strict=True) for _ in span]


def _spread(move: Mapping[int, fmpq], alike: list[list[str]]) -> Lottery:
    """Return a move's chances, shared equally among resources that nothing has told apart."""
    lottery: Lottery = {None: to_fraction(1 - sum(move.values(), ZERO))}
    for place, chance in move.items():
        for name in alike[place]:
            lottery[name] = lottery.get(name, 0) + to_fraction(chance) / len(alike[place])
    return lottery


def _nothing(view: View, match: object) -> None:
    return None
