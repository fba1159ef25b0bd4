"""The instances that the jobs run on, each by its size."""

import random
from collections.abc import Callable, Iterable, Sequence
from functools import partial

from flint import fmpq

from matchproof.model import Instance, families


def six_digits(n: int) -> Instance:
    """Return the plain graph with each probability a fraction of two random six-digit numbers."""
    plain, draw = families.random_square(n), random.Random(0)

    def probability() -> fmpq:
        return fmpq(*sorted(draw.sample(range(10**5, 10**6), 2)))

    return Instance.trusted(plain.r, [{i: probability() for i in row} for row in plain.edges])


def batches(size: int) -> Instance:
    """Return 3 resources and 3 batches of like arrivals, each adjacent to them all."""
    draw = random.Random(0)
    rows = [{i: fmpq(draw.randint(1, 9), 10) for i in range(3)} for _ in range(3)]
    weights = [fmpq(weight) for weight in draw.sample(range(1, 10), 3)]
    return Instance.trusted(weights, [row for row in rows for _ in range(size)])


def one_resource(m: int) -> Instance:
    """Return one resource and m arrivals, with p in tenths."""
    draw = random.Random(0)
    return Instance.trusted([fmpq(3)], [{0: fmpq(draw.randint(1, 9), 10)} for _ in range(m)])


def _on_graph(neighbours: Sequence[Iterable[int]]) -> Instance:
    """Return the square graph in which arrivals have these neighbours, with p in tenths."""
    draw = random.Random(0)
    weights = [fmpq(draw.randint(1, 9)) for _ in neighbours]
    rows = [{i: fmpq(draw.randint(1, 9), 10) for i in sorted(near)} for near in neighbours]
    return Instance.trusted(weights, rows)


def band(n: int, width: int = 3) -> Instance:
    """Return the graph in which arrival t sees that many resources from t on."""
    return _on_graph([range(t, min(n, t + width)) for t in range(n)])


def cycle(n: int) -> Instance:
    """Return one cycle through n resources and n arrivals."""
    return _on_graph([(t, (t + 1) % n) for t in range(n)])


def tree(n: int, more: int = 0) -> Instance:
    """Return a uniformly random spanning tree of n by n, with that many more random edges.

    The tree is the first entries of a random walk.
    """
    draw, neighbours = random.Random(0), [set[int]() for _ in range(n)]
    i, seen = 0, {0}
    while len(seen) < n or not all(neighbours):
        near = neighbours[draw.randrange(n)]
        if not near:
            near.add(i)
        if (i := draw.randrange(n)) not in seen:
            seen.add(i)
            near.add(i)
    return _with_more(neighbours, more, draw)


def path_with_chords(n: int) -> Instance:
    """Return the path with three more random edges. Its arrivals come in order along it, so the
    cycles lie in the past of all later ones."""
    return _with_more([{t, min(t + 1, n - 1)} for t in range(n)], 3, random.Random(0))


def _with_more(neighbours: list[set[int]], more: int, draw: random.Random) -> Instance:
    edges = sum(map(len, neighbours)) + more
    while sum(map(len, neighbours)) < edges:
        draw.choice(neighbours).add(draw.randrange(len(neighbours)))
    return _on_graph(neighbours)


def one_path(m: int) -> Instance:
    """Return m arrivals, each with sure edges to 3 of m/2 resources of weight 1."""
    draw, one = random.Random(0), fmpq(1)
    rows = [dict.fromkeys(sorted(draw.sample(range(m // 2), 3)), one) for _ in range(m)]
    return Instance.trusted([one] * (m // 2), rows)


WORKLOADS: dict[str, Callable[[int], Instance]] = {
    "plain": families.random_square,
    "six-digits": six_digits,
    "batches": batches,
    "hard": families.hard,
    "one-resource": one_resource,
    "path": partial(band, width=2),
    "cycle": cycle,
    "tree": tree,
    "tree+3": partial(tree, more=3),
    "path+3": path_with_chords,
    "band": band,
    "one-path": one_path,
}
