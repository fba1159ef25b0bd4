"""An instance in whole numbers, its components, and its interchangeable vertices."""

from collections.abc import Collection, Hashable, Iterable, Iterator, Sequence
from math import lcm, prod
from typing import NamedTuple

from flint import fmpq, fmpz

from matchproof.engine.limits import Guard
from matchproof.model import Adwords, AnyInstance

Row = dict[int, int]


class Graph(NamedTuple):
    """An instance without denominators. A set of vertices is a bit mask throughout."""

    r: list[int]
    rows: list[Row]
    """Per arrival, each edge's probability times ``d[t]``; in Adwords, its bid."""
    d: list[int]
    b: list[int]
    unit: int
    """Rewards, and the budgets of Adwords, count in 1/unit."""
    law: dict[int, int]
    """Each set of arrivals that can be those with s_t = 1, with a multiple of its chance."""
    adwords: bool

    @property
    def n(self) -> int:
        return len(self.r)

    @property
    def m(self) -> int:
        return len(self.rows)

    @property
    def edges(self) -> int:
        return sum(map(len, self.rows))

    @property
    def cycles(self) -> int:
        """The number of independent cycles, if the graph is connected."""
        return self.edges - self.n - self.m + 1

    @property
    def bits(self) -> int:
        """An upper bound on the length of `scale`, without the work of finding it."""
        return 1 + sum([(d - 1).bit_length() for d in self.d])

    @property
    def uncertain(self) -> int:
        """The number of edges whose coin can fail."""
        if self.adwords:
            return 0
        return sum([a != d for row, d in zip(self.rows, self.d, strict=True) for a in row.values()])

    @property
    def capacity(self) -> int:
        """The reward of using up every budget."""
        return sum([r * b for r, b in zip(self.r, self.b, strict=True)])

    def scale(self) -> int:
        """Return a common denominator of the chances of all runs, given the bits s_t."""
        return product(self.d)

    def columns(self) -> list[Row]:
        """Return each resource's edges, in the order of the arrivals."""
        columns: list[Row] = [{} for _ in self.r]
        for t, row in enumerate(self.rows):
            for i, a in row.items():
                columns[i][t] = a
        return columns

    def last_arrivals(self) -> dict[int, int]:
        """Return the last arrival of each resource that has one."""
        return {i: t for t, row in enumerate(self.rows) for i in row}


def product(factors: Sequence[int]) -> int:
    """Return the product, by halves, so that long numbers meet only at the end."""
    if len(factors) <= 64:
        return prod(factors)
    half = len(factors) // 2
    return int(fmpz(product(factors[:half])) * product(factors[half:]))


def whole(numbers: Iterable[fmpq]) -> tuple[list[int], int]:
    """Return the numbers times their least common denominator, and that denominator."""
    pairs = [(int(x.p), int(x.q)) for x in numbers]
    common = lcm(*{q for _, q in pairs})
    return [p * (common // q) for p, q in pairs], common


def graph_of(nu: AnyInstance, guard: Guard) -> Graph:
    """Return ``nu`` in whole numbers."""
    law = {(1 << nu.m) - 1: 1}
    if nu.law is not None:
        masks = [int("".join(map(str, s[::-1])) or "0", 2) for s in nu.law]
        law = dict(zip(masks, whole(nu.law.values())[0], strict=True))
    if isinstance(nu, Adwords):
        numbers, unit = whole([*nu.b, *(bid for row in nu.edges for bid in row.values())])
        bids = iter(numbers[nu.n :])
        rows = [{i: next(bids) for i in row} for row in nu.edges]
        return Graph([1] * nu.n, rows, [1] * nu.m, numbers[: nu.n], unit, law, True)
    rows, denominators, size = [], [], 0
    for row in nu.edges:
        numbers, d = whole(row.values())
        rows.append(dict(zip(row, numbers, strict=True)))
        denominators.append(d)
        if (size := size + len(row) * d.bit_length()) > 10**8:
            guard.watch("common denominators", memory=size / 8 * nu.m / len(rows))
    r, unit = whole(nu.r)
    return Graph(r, rows, denominators, [int(b.p) for b in nu.b], unit, law, False)


def bits_of(bits: int, m: int) -> list[bool]:
    """Return an outcome of a graph's law as a list, by arrival."""
    return [bit == "1" for bit in reversed(f"{bits:0{m}b}")]


def chances_on(graph: Graph) -> list[int]:
    """Return each P(s_t = 1), in the units of the law."""
    on = [0] * graph.m
    for bits, weight in graph.law.items():
        for t, bit in zip(range(graph.m), reversed(f"{bits:b}"), strict=False):
            on[t] += weight * (bit == "1")
    return on


def restricted(graph: Graph, resources: Sequence[int], arrivals: Sequence[int]) -> Graph:
    """Return the graph on these vertices, in this order."""
    place = {i: k for k, i in enumerate(resources)}
    law: dict[int, int] = {}
    for bits, weight in graph.law.items():
        kept = (1 << len(arrivals)) - 1
        if bits.bit_count() < graph.m:
            text = f"{bits:0{graph.m}b}"
            kept = int("".join([text[~t] for t in reversed(arrivals)]) or "0", 2)
        law[kept] = law.get(kept, 0) + weight
    return Graph(
        [graph.r[i] for i in resources],
        [{place[i]: a for i, a in graph.rows[t].items() if i in place} for t in arrivals],
        [graph.d[t] for t in arrivals],
        [graph.b[i] for i in resources],
        graph.unit,
        dict.fromkeys(law, 1) if len(law) == 1 else law,
        graph.adwords,
    )


def components(rows: Sequence[Collection[int]]) -> list[tuple[list[int], list[int]]]:
    """Return the resources and arrivals of each connected component that has an edge."""
    columns: dict[int, list[int]] = {}
    for t, row in enumerate(rows):
        for i in row:
            columns.setdefault(i, []).append(t)
    found, seen = [], set[int]()
    for start, row in enumerate(rows):
        resources, arrivals = [], [start]
        if start in seen or not row:
            continue
        seen.add(start)
        for t in arrivals:
            for i in [i for i in rows[t] if i in columns]:
                resources.append(i)
                fresh = [s for s in columns.pop(i) if s not in seen]
                seen.update(fresh)
                arrivals += fresh
        found.append((sorted(resources), sorted(arrivals)))
    return found


def parts(graph: Graph) -> list[Graph]:
    """Return the connected components that have an edge."""
    return [
        graph if len(resources) + len(arrivals) == graph.n + graph.m
        else restricted(graph, resources, arrivals)
        for resources, arrivals in components(graph.rows)
    ]  # fmt: skip


def resource_classes(graph: Graph) -> list[list[int]]:
    """Return the classes of resources with the same weight, budget and edges."""
    data = zip(graph.r, graph.b, graph.columns(), strict=True)
    return equal_classes([(r, b, *column.items()) for r, b, column in data])


def arrival_classes(graph: Graph) -> list[list[int]]:
    """Return the classes of arrivals with the same edges."""
    return equal_classes([(d, *row.items()) for d, row in zip(graph.d, graph.rows, strict=True)])


def equal_classes(keys: Iterable[Hashable]) -> list[list[int]]:
    """Return the positions of equal keys, class by class in the order of their first ones."""
    found: dict[Hashable, list[int]] = {}
    for k, key in enumerate(keys):
        found.setdefault(key, []).append(k)
    return list(found.values())


def mask(vertices: Iterable[int]) -> int:
    """Return the bit mask of distinct vertices."""
    return sum([1 << k for k in vertices])


def members(vertices: int) -> Iterator[int]:
    """Yield the vertices in a bit mask, in rising order."""
    while vertices:
        lowest = vertices & -vertices
        yield lowest.bit_length() - 1
        vertices ^= lowest
