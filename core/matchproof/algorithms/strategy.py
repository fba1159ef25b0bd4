"""The game's best algorithm as a table, which plays on any instance."""

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from flint import fmpq

from matchproof.algorithms.description import Algorithm
from matchproof.algorithms.view import View
from matchproof.base.numbers import ZERO, to_fraction
from matchproof.model import Instance, symmetry
from matchproof.model.symmetry import Groups

Lottery = dict[str | None, Fraction]


class Entry(NamedTuple):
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
    entries: Sequence[Entry]

    def algorithm(self, name: str = "best-online") -> Algorithm:
        """Return the table as an algorithm. It needs no memory of its matches."""
        return Algorithm(self.choose, name=name, remember=_nothing)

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
        entry, free, alike = self.entries[number - 1], 0, dict[int, list[str]]()
        for span in symmetry.spans(cells):
            if names := [row[k] for k in span if row[k] in view.available]:
                free |= symmetry.mask_of(span[: len(names)])
                alike |= dict.fromkeys(span, names)
        if (move := entry.moves.get(free & entry.watched)) is None:
            return None
        lottery: Lottery = {None: to_fraction(1 - sum(move.values(), ZERO))}
        for place, chance in move.items():
            for name in alike[place]:
                lottery[name] = lottery.get(name, 0) + to_fraction(chance) / len(alike[place])
        return lottery


def _nothing(view: View, match: object) -> None:
    return None
