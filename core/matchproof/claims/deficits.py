"""The two lemmas behind the guarantees, in fractions. The letters are those of their page.

That page is ``proofs/notes/deficits.md``. The deficit here is that of one list of arrivals, which
a policy offers to resource i in turn until it succeeds.
"""

import random
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import combinations

from flint import fmpq

from matchproof.base.numbers import ONE, ZERO
from matchproof.claims.grids import Cases
from matchproof.claims.verdicts import Verdict, all_of, at_least
from matchproof.model import Instance

Free = frozenset[int]
Margins = tuple[fmpq, ...]


@dataclass(frozen=True)
class FixedSeeds:
    """An instance, each resource's height g(y), a resource i of positive worth, and its list."""

    nu: Instance
    heights: tuple[fmpq, ...]
    i: int
    offered: tuple[int, ...]


class Argument:
    """The means K, J and Y of the page, from any arrival t and free set on."""

    def __init__(self, case: FixedSeeds) -> None:
        self.case, self.m = case, case.nu.m
        self.worth = [r * h for r, h in zip(case.nu.r, case.heights, strict=True)]
        self.p = [row.get(case.i, ZERO) for row in case.nu.edges]
        self.x, alive = [ZERO] * self.m, ONE
        for t in case.offered:
            self.x[t], alive = alive, alive * (1 - self.p[t])
        self.credit, self.mean_deficit = cache(self._credit), cache(self._mean_deficit)

    def deficit(self, margins: Margins) -> fmpq:
        """Return F."""
        h = self.case.heights[self.case.i]
        f = 1 - h
        for t in self.case.offered:
            p, u, share = self.p[t], min(margins[t], 1 - h), h * self.x[t]
            f = (f + share) * ((1 - p) / (1 - p + p * u) if u else ONE) - share
        return max(ZERO, f)

    def _match(self, t: int, free: Free) -> tuple[int | None, fmpq, fmpq]:
        """Return the winner of arrival t, its probability and its score."""
        row = self.case.nu.edges[t]
        j = max(sorted(free & set(row)), key=lambda j: row[j] * self.worth[j], default=None)
        return (j, ZERO, ZERO) if j is None else (j, row[j], row[j] * self.worth[j])

    def _credit(self, t: int, free: Free) -> fmpq:
        """Return J if i is free, and K if it is not."""
        if t == self.m:
            return ZERO
        j, p, score = self._match(t, free)
        bonus = self.case.nu.r[j] - self.worth[j] if j is not None and j == self.case.i else ZERO
        later = p * self.credit(t + 1, free - {j}) + (1 - p) * self.credit(t + 1, free)
        return self.x[t] * score + p * bonus + later

    def _mean_deficit(self, earlier: Margins, free: Free) -> fmpq:
        """Return Y, from the arrival after those whose margins are given."""
        if (t := len(earlier)) == self.m:
            return self.case.nu.r[self.case.i] * self.deficit(earlier)
        j, p, score = self._match(t, free)
        own = self.p[t] * self.worth[self.case.i]
        known = (*earlier, max(ZERO, 1 - score / own) if own else ZERO)
        return p * self.mean_deficit(known, free - {j}) + (1 - p) * self.mean_deficit(known, free)

    def _starts(self) -> Iterator[tuple[int, Free]]:
        others = [j for j in range(self.case.nu.n) if j != self.case.i]
        for size in range(len(others) + 1):
            for free in combinations(others, size):
                yield from ((t, frozenset(free)) for t in range(self.m))

    def removal(self) -> Verdict:
        """Return whether the removal lemma holds, with the earlier margins all 0 or all 1/3."""

        def holds(t: int, free: Free, j: int, earlier: Margins) -> Verdict:
            lost = self.credit(t, free) - self.credit(t, free - {j})
            kept = 1 - self.worth[j] / self.worth[self.case.i]
            without = self.mean_deficit(earlier, free - {j})
            return at_least(without + lost, kept * self.mean_deficit(earlier, free))

        return all_of(
            holds(t, free, j, (u,) * t)
            for t, free in self._starts()
            for j in free
            for u in (ZERO, fmpq(1, 3))
        )

    def main(self) -> Verdict:
        """Return whether the main lemma holds."""
        i = self.case.i
        bonus = self.case.nu.r[i] - self.worth[i]
        return all_of(
            at_least(
                self.mean_deficit((ZERO,) * t, free),
                bonus + self.credit(t, free) - self.credit(t, free | {i}),
            )
            for t, free in self._starts()
        )


def random_cases(count: int) -> Cases:
    """Return seeded cases of 4 resources and 4 arrivals, with few values so that scores tie."""

    def generate() -> Iterator[FixedSeeds]:
        draw = random.Random(0)
        for _ in range(count):
            weights, i = [fmpq(draw.randint(1, 3)) for _ in range(4)], draw.randrange(4)
            rows = [{j: fmpq(draw.randint(0, 4), 4) for j in range(4)} for _ in range(4)]
            heights = tuple(fmpq(draw.randint(int(j == i), 6), 6) for j in range(4))
            offered = tuple(draw.sample(range(4), draw.randint(1, 4)))
            yield FixedSeeds(Instance.trusted(weights, rows), heights, i, offered)

    says = "random 4 by 4 instances, seeds and lists, from every arrival and free set"
    return Cases(says, generate, lambda: random_cases(10 * count))
