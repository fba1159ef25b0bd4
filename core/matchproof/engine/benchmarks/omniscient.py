"""The omniscient benchmark: the expected weight of the best matching among the edges that succeed.

The vertices of one side come one at a time. All that matters of the edges so far is which sets on
the other side a largest matching can cover: a matroid's bases, kept as one bit for each set.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from math import prod

from flint import fmpq

from matchproof.base.enclosure import Enclosure
from matchproof.engine.benchmarks.matching import heaviest
from matchproof.engine.graph import Graph, mask, members
from matchproof.engine.limits import Guard, Plan, capped, cheapest

Coin = tuple[int, int, int]
"""An edge: its end on the other side, and its probability as a over d."""

_MATROIDS = (1, 2, 5, 16, 68, 406, 3_807, 75_164, 9e6)
"""About how many families of bases can arise on 0, 1, 2, … vertices."""


def plan(graph: Graph, guard: Guard) -> Plan:
    """Return the cheaper of the program over bases and the enumeration of uncertain edges."""
    outcomes = capped(2**graph.uncertain) * len(graph.law)
    seconds = outcomes * (4e-6 + 1.5e-6 * graph.n + 2e-7 * graph.edges)
    plans = [Plan(seconds, 0, lambda: Enclosure.of(by_outcomes(graph, guard), "best matchings"))]
    if (side := min(graph.n, graph.m)) <= 20:
        lines = graph.columns() if graph.m < graph.n else graph.rows
        most = _MATROIDS[side] if side < len(_MATROIDS) else capped(2 ** (side * side // 2))
        states, work = 1.0, 0.0
        for line in lines:
            work += states * 2 ** (1 + 0.75 * len(line))
            states = min(most, states * 2 ** (0.8 * len(line)))
        length = graph.bits * side + 2**side
        plans.append(
            Plan(
                work * len(graph.law) * (2e-7 + length * 1e-10),
                states * (250 + length / 4),
                lambda: Enclosure.of(by_bases(graph, guard), "matroid bases"),
            )
        )
    return cheapest(*plans)


def by_outcomes(graph: Graph, guard: Guard) -> fmpq:
    """Return the benchmark from a best matching for each outcome of the uncertain edges."""
    columns = graph.columns()
    coins = [(i, t, a) for i, c in enumerate(columns) for t, a in c.items() if a != graph.d[t]]
    sure = [mask(t for t, a in column.items() if a == graph.d[t]) for column in columns]
    total = 0
    for outcome in range(1 << len(coins)):
        if guard.due():
            guard.watch(f"{outcome:,} of {1 << len(coins):,} outcomes")
        neighbours, chance = list(sure), 1
        for k, (i, t, a) in enumerate(coins):
            success = outcome >> k & 1
            neighbours[i] |= success << t
            chance *= a if success else graph.d[t] - a
        for bits, weight in graph.law.items():
            total += chance * weight * heaviest(graph, [x & bits for x in neighbours], guard)
    scale = prod(graph.d[t] for _, t, _ in coins)
    return fmpq(total, scale * sum(graph.law.values()) * graph.unit)


def by_bases(graph: Graph, guard: Guard) -> fmpq:
    """Return the benchmark from the law of the bases on the smaller side."""
    total = fmpq(0)
    for bits, weight in graph.law.items():
        rows = [row if bits >> t & 1 else {} for t, row in enumerate(graph.rows)]
        given = graph._replace(rows=rows)
        total += weight * (_over_resources if graph.m < graph.n else _over_arrivals)(given, guard)
    return total / (sum(graph.law.values()) * graph.unit)


def _over_resources(graph: Graph, guard: Guard) -> fmpq:
    """Heaviest first, a resource is in the best matching just if it makes the matching larger."""
    order = sorted(range(graph.n), key=graph.r.__getitem__, reverse=True)
    columns = graph.columns()
    lines = [[(t, a, graph.d[t]) for t, a in columns[i].items()] for i in order]
    total, scale = 0, 1
    for i, (_, grown, d) in zip(order, _bases(lines, graph.m, guard), strict=True):
        total, scale = total * d + grown * graph.r[i], scale * d
    return fmpq(total, scale)


def _over_arrivals(graph: Graph, guard: Guard) -> fmpq:
    """The best matching covers the heaviest basis."""
    rows = zip(graph.rows, graph.d, strict=True)
    lines = [[(i, a, d) for i, a in row.items()] for row, d in rows]
    last = {1: 1}
    for layer, _, _ in _bases(lines, graph.n, guard):
        last = layer

    @cache
    def weight(basis: int) -> int:
        return sum(graph.r[i] for i in members(basis))

    total = sum(chance * max(map(weight, members(bases))) for bases, chance in last.items())
    return fmpq(total, sum(last.values()))


def _bases(
    lines: Sequence[Sequence[Coin]], side: int, guard: Guard
) -> Iterator[tuple[dict[int, int], int, int]]:
    """Yield after each vertex the law of the bases, the chance that they grew, and the factor by
    which the chances' denominator grew."""
    everything = (1 << (1 << side)) - 1
    without = [everything // ((1 << (1 << k)) + 1) for k in range(side)]
    layer = {1: 1}
    for done, coins in enumerate(lines):
        after: dict[int, int] = {}
        grown = 0
        for bases, chance in layer.items():
            if guard.due():
                size = 200 + (2**side + chance.bit_length()) / 7
                guard.watch(f"vertex {done + 1:,}", memory=(len(layer) + len(after)) * size)
            larger = {0: 1}
            for k, a, d in coins:
                with_k = (bases & without[k]) << (1 << k)
                tossed = {found: odds * (d - a) for found, odds in larger.items() if a != d}
                for found, odds in larger.items():
                    tossed[found | with_k] = tossed.get(found | with_k, 0) + odds * a
                larger = tossed
            for found, odds in larger.items():
                after[found or bases] = after.get(found or bases, 0) + chance * odds
            grown += chance * (sum(larger.values()) - larger.get(0, 0))
        layer = after
        yield layer, grown, prod(d for _, _, d in coins)
