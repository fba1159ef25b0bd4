"""Which messages an instance needs. This depends on its graph alone.

The *past* of a resource holds itself and, for each arrival so far that could have used it up, the
pasts of that arrival's neighbours just before. Resources with disjoint pasts are independent.
"""

from bisect import bisect_left
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

Group = tuple[int, ...]
"""Resources, in listing order."""


class Key(NamedTuple):
    """Names the message for a group just after an arrival; −1 stands for the start."""

    group: Group
    after: int


class Schedule:
    """The messages to compute at each arrival, and those that can then be forgotten.

    ``uses`` holds for each arrival the neighbours that it can use up.
    """

    def __init__(
        self, rows: Sequence[Collection[int]], uses: Sequence[Collection[int]], *, forest: bool
    ) -> None:
        self.rows = rows
        self._times: dict[int, list[int]] = {i: [-1] for row in rows for i in row}
        self._pasts = [0] * len(rows)
        self._forest = forest
        for t, row in enumerate(rows):
            for i in () if forest else row:
                self._pasts[t] |= self._past(i, t)
            for i in uses[t]:
                self._times[i].append(t)
        self.wanted: list[list[Group]] = [[] for _ in rows]
        self.expiring: list[list[Key]] = [[] for _ in rows]
        self.steps: list[dict[int, int]] = [{} for _ in rows]
        """For each arrival, how many products it forms of each number of seeds."""

    def fill(self, most_seeds: int, most_steps: int, watch: Callable[[], None]) -> bool:
        """Work backwards from the last arrival. Return False as soon as a limit is passed."""
        known: set[Key] = set()
        for t in reversed(range(len(self.rows))):
            watch()
            for own in [(), *[group for group in self.wanted[t] if len(group) > 1]]:
                for group in self.groups({*own, *self.rows[t]}, t):
                    if len(group) > most_seeds:
                        return False
                    for kept, rivals in subsets(group, own):
                        seeds = len(kept) + len(rivals)
                        self.steps[t][seeds] = self.steps[t].get(seeds, 0) + 1
                        most_steps -= 1
                        for key in self.keys((*kept, *rivals), t):
                            if key.after >= 0 and key not in known:
                                known.add(key)
                                self.wanted[key.after].append(key.group)
                                self.expiring[t].append(key)
                if most_steps < 0:
                    return False
        return True

    def groups(self, resources: Iterable[int], t: int) -> list[Group]:
        """Return the finest split of the resources whose pasts before arrival t are disjoint."""
        if self._forest:
            return [(i,) for i in sorted(resources)]
        found: list[tuple[int, list[int]]] = []
        seen = 0
        for i in sorted(resources):
            past, members = self._past(i, t), [i]
            if past & seen:
                met = [pair for pair in found if pair[0] & past]
                found = [pair for pair in found if not pair[0] & past]
                for other, more in met:
                    past, members = past | other, members + more
            found.append((past, members))
            seen |= past
        return [tuple(sorted(members)) for _, members in found]

    def keys(self, resources: Iterable[int], t: int) -> list[Key]:
        """Return the messages whose product is the chance that all are free when t arrives."""
        return [
            Key(group, max([self._latest(i, t) for i in group]))
            for group in self.groups(resources, t)
        ]

    def _latest(self, i: int, t: int) -> int:
        times = self._times[i]
        return times[bisect_left(times, t) - 1]

    def _past(self, i: int, t: int) -> int:
        return 1 << i if (latest := self._latest(i, t)) < 0 else self._pasts[latest]


def subsets(group: Group, own: Collection[int]) -> Iterator[tuple[Group, Group]]:
    """Yield the group's members that are in ``own``, with each subset of its other members."""
    kept = tuple([i for i in group if i in own])
    others = [i for i in group if i not in own]
    for size in range(len(others) + 1):
        for rivals in combinations(others, size):
            yield kept, rivals


def totals(steps: Iterable[Mapping[int, int]], cost: Callable[[int], float]) -> list[float]:
    """Return the cost of each arrival, given that of a product by its number of seeds."""
    return [sum([count * cost(seeds) for seeds, count in step.items()]) for step in steps]
