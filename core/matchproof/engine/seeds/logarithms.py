"""Scores replaced by nearby ones whose logarithms are whole numbers, and what that can change.

With the same coins, two runs differ only if some log x_i − log x_j falls between a true threshold
and its rounded one. The density of such a difference is at most the integral of the squared density
of log x, which is (e^β − 1 − β)/β².
"""

from collections.abc import Sequence
from functools import cache
from itertools import combinations
from math import log
from typing import NamedTuple

from flint import arb, fmpq, fmpz

from matchproof.base.enclosure import Enclosure, precision
from matchproof.engine.graph import Graph, Row

_WORD = 2**63


class Logarithms(NamedTuple):
    rows: list[Row]
    """For each arrival, the logarithms of its positive scores over the largest, times `scale`."""
    scale: int
    most: fmpq
    """No seeds have a larger expected reward."""
    error: fmpq
    """The most that the expected reward differs from that with the true scores."""


def rounded(graph: Graph, score: Sequence[Row], beta: fmpq) -> Logarithms:
    """Return logarithms so small that 3·n of them add up within a word."""
    positive = [{i: s for i, s in row.items() if s} for row in score]
    spreads = [log(max(row.values())) - log(min(row.values())) for row in positive if row]
    scale = int(_WORD / (3 * graph.n * (max(spreads, default=0) + 0.01)))

    @cache
    def near(number: int) -> tuple[int, arb]:
        """Round factor by factor, so that 2·3 stays equal to 6: cells would multiply otherwise."""
        factors = fmpz(number).factor_smooth(10) if number < 2**64 else [(number, 1)]
        logs = [(Enclosure.of_ball(arb(p).log() * scale).lo, k) for p, k in factors]
        whole = sum([k * int((x + fmpq(1, 2)).floor()) for x, k in logs])
        return whole, arb(number).log() - arb(whole) / scale

    with precision(192):
        rows, moved = [], arb(0)
        for row in positive:
            largest = max([near(s)[0] for s in row.values()], default=0)
            rows.append({i: near(s)[0] - largest for i, s in row.items()})
        # A comparison that comes up again is counted once.
        pairs = {pair for row in positive for pair in combinations(row.items(), 2)}
        for (_, a), (_, b) in pairs:
            moved += abs(near(a)[1] - near(b)[1]) if a != b else 0
        chance = Enclosure.of_ball(moved * (arb(beta).expm1() - beta) / beta**2).hi
    best = [max([a * graph.r[i] for i, a in row.items()], default=0) for row in graph.rows]
    matches = sum(map(fmpq, best, graph.d), fmpq(0))
    most = min(fmpq(graph.capacity), matches) / graph.unit
    return Logarithms(rows, scale, most, chance * most)
