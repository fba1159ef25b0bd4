"""Probabilities of seed cells, and expectations over them.

The perturbation is g = 1 − e^(β(y − 1)), and β = 0 stands for its limit in shape, g = 1 − y. Write
x for g over its largest value. Integrating out one x gives a term for each facet that bounds it,
and so a cell becomes a signed sum of *forests*: events that each x lies below a fixed multiple of
its parent's, where the root is the constant 1. A function of the seeds has just one such sum, so
all that can cancel does so before any rounding. With β = 0 every forest has a rational volume.
"""

from collections.abc import Callable, Iterable, Mapping
from math import gcd, lcm, prod

from flint import fmpq

from matchproof.base.enclosure import DEFAULT_WIDTH, Enclosure
from matchproof.base.numbers import ONE, ZERO
from matchproof.engine.seeds import series
from matchproof.engine.seeds.cells import Cell
from matchproof.engine.seeds.series import SeedTree

WholeCell = tuple[tuple[int, ...], ...]
"""A cell with each bound times a number ``one``, which makes whole every product of bounds, or of
their inverses, along a path that visits no resource twice."""

Forest = tuple[int, ...]
"""For each resource its parent, and its bound as a multiple of the parent's x, times ``one``.
Parent 0 is the root and parent k is resource k − 1, which comes earlier in the listing."""

Watch = Callable[[str, float, float], None]
"""Told the stage, the least seconds still to come, and the bytes in use."""


def _unwatched(stage: str, ahead: float, memory: float) -> None:
    return None


def expectation(
    values: Iterable[tuple[Cell, fmpq]],
    width: fmpq = DEFAULT_WIDTH,
    watch: Watch = _unwatched,
    beta: fmpq = ONE,
) -> Enclosure:
    """Return Σ value·P(cell). It is exact if the sum depends only on the order of the seeds.

    >>> expectation([(((ONE, ONE), (ZERO, ONE)), ONE)])
    1/2
    """
    pairs = [([[(int(c.p), int(c.q)) for c in row] for row in cell], v) for cell, v in values]
    parts = {part for cell, _ in pairs for row in cell for bound in row for part in bound if part}
    one = lcm(*parts) ** (len(pairs[0][0]) if pairs else 0)
    denominator = lcm(*(int(value.q) for _, value in pairs))
    weights: dict[WholeCell, int] = {}
    for cell, value in pairs:
        key = tuple([tuple([one // q * p for p, q in row]) for row in cell])
        weights[key] = weights.get(key, 0) + int((value * denominator).p)
    return weighted_sum(weights, one, denominator, width, watch, beta)


def weighted_sum(
    weights: Mapping[WholeCell, int],
    one: int,
    denominator: int,
    width: fmpq,
    watch: Watch,
    beta: fmpq = ONE,
) -> Enclosure:
    """Return Σ weight·P(cell)/denominator, to within ``width``."""
    exact, rest, method = ZERO, [], "seed orders"
    for forest, weight in _forests(weights, one, watch).items():
        if not weight:
            continue
        if all(bound == one for bound in forest[1::2]):
            exact += fmpq(weight, _hooks(forest[::2]))
        elif beta == 0:
            tops, method = _tops(forest, one), "seed cells"
            exact += fmpq(weight * prod(tops), _hooks(forest[::2]) * one ** len(tops))
        else:
            rest.append((weight, _trees(forest, one)))
    exact /= denominator
    if not rest:
        return Enclosure(exact, exact, method)
    n = len(next(iter(weights)))
    inexact = series.weighted_sum(rest, n, denominator, width / 2, watch, beta)
    return (inexact + exact).rounded(width / 2).by("seed cells")


def _forests(weights: Mapping[WholeCell, int], one: int, watch: Watch) -> dict[Forest, int]:
    """Return the signed sum of forests. The seeds are integrated out from the last to the first."""
    terms: dict[WholeCell, dict[Forest, int]]
    terms = {rooted(cell, one): {(): weight} for cell, weight in weights.items()}
    n = len(next(iter(weights), ()))
    for last in range(n, 0, -1):
        faces: dict[WholeCell, dict[Forest, int]] = {}
        count, due = 0, 1_000
        for cell, tails in terms.items():
            if not (live := [(tail, weight) for tail, weight in tails.items() if weight]):
                continue
            for sign, edge, face in facets(cell, one):
                sums = faces.setdefault(face, {})
                for tail, weight in live:
                    forest = edge + tail
                    sums[forest] = sums.get(forest, 0) + sign * weight
                count += len(live) + last
            if count > due:
                due = count + 1_000
                memory = 16 * n * count + len(faces) * last**2 * (40 + one.bit_length() / 8)
                watch(f"integrating seed {n - last + 1} of {n}", 0, memory)
        terms = faces
    return terms.get(((one,),), {})


def rooted(cell: WholeCell, one: int) -> WholeCell:
    """Return the cell with the root put first, as a seed that no other exceeds."""
    return ((one, *map(max, zip(*cell, strict=True))), *[(0, *row) for row in cell])


def facets(cell: WholeCell, one: int) -> list[tuple[int, Forest, WholeCell]]:
    """Return each facet that bounds a rooted cell's last x from above (+1) or below (−1), with
    its edge of a forest and its shadow on the other seeds."""
    last = len(cell) - 1
    others = [row[:last] for row in cell[:last]]
    found: list[tuple[int, Forest, WholeCell]] = []
    for j in range(last):
        for sign, high, low in ((1, j, last), (-1, last, j)):
            onward = cell[high]
            if not (bound := onward[low]):
                continue
            tight = bound * one
            for k in range(last):
                if k != j and onward[k] * cell[k][low] == tight:
                    break  # other bounds imply this one
            else:
                face = [
                    raised(row, onward, top, bound) if k != high and (top := cell[k][low]) else row
                    for k, row in enumerate(others)
                ]
                found.append((sign, (j, one * one // bound if sign == 1 else bound), tuple(face)))
    return found


def raised(row: tuple[int, ...], other: tuple[int, ...], top: int, bottom: int) -> tuple[int, ...]:
    """Return ``row`` with each bound raised to at least top/bottom times that in ``other``.

    Only a path that visits a resource twice can leave a remainder, and it never raises a bound.
    """
    return tuple(
        [
            new if c and (new := c * top // bottom) > old else old
            for old, c in zip(row, other, strict=False)
        ]
    )


def _hooks(parents: tuple[int, ...]) -> int:
    """Return the inverse of the chance that a random order puts each parent above its children."""
    sizes = [1] * (len(parents) + 1)
    for k in range(len(parents), 0, -1):
        sizes[parents[k - 1]] += sizes[k]
    return prod(sizes[1:])


def _tops(forest: Forest, one: int) -> list[int]:
    """Return the largest value that the root and each x can take, times ``one``."""
    tops = [one]
    for parent, bound in zip(forest[::2], forest[1::2], strict=True):
        tops.append(tops[parent] * bound // one)
    return tops


def _trees(forest: Forest, one: int) -> list[SeedTree]:
    """Return the root's trees, each x with the largest value that it can take."""
    parents, tops = forest[::2], _tops(forest, one)
    children: list[list[SeedTree]] = [[] for _ in tops]
    for k in range(len(parents), 0, -1):
        common = gcd(tops[k], one)
        tree = tops[k] // common, one // common, tuple(sorted(children[k]))
        children[parents[k - 1]].append(tree)
    return children[0]
