"""Probabilities of seed cells, and expectations over them.

Write x = g/G with G = 1 − 1/e, so that x has density G/(1 − G·x) on [0, 1]. Integrating out one x
gives a term for each facet that bounds it, and so a cell becomes a signed sum of *forests*. A
forest is the event that each x lies below a fixed multiple of its parent's, and its probability
is a nested integral of power series with positive coefficients.
"""

from collections.abc import Iterable, Mapping
from functools import lru_cache
from math import prod

from flint import arb, arb_poly, ctx, fmpq

from matchproof.enclosure import DEFAULT_WIDTH, Enclosure
from matchproof.engine.cells import Cell
from matchproof.numbers import ONE, ZERO

Forest = tuple[tuple[int, fmpq], ...]
"""Per resource, its parent and its x at the forest's apex. Parent 0 is the constant 1, and
parent k the resource k − 1, which is always an earlier one."""

Tree = tuple[fmpq, tuple["Tree", ...]]


def probability(cell: Cell, width: fmpq = DEFAULT_WIDTH) -> Enclosure:
    """Return the chance that the seeds lie in ``cell``; exact for a union of orders."""
    return expectation([(cell, ONE)], width)


def expectation(values: Iterable[tuple[Cell, fmpq]], width: fmpq = DEFAULT_WIDTH) -> Enclosure:
    """Return Σ value·P(cell). It is exact if that function of the seeds depends on their order."""
    terms: dict[Forest, fmpq] = {}
    for cell, value in values:
        top = (ONE, *map(max, zip(*cell, strict=True)))
        for forest, sign in _forests((top, *((ZERO, *row) for row in cell))):
            terms[forest] = terms.get(forest, ZERO) + sign * value
    return forest_sum(terms, width)


@lru_cache(maxsize=1 << 15)
def _forests(cell: Cell) -> tuple[tuple[Forest, int], ...]:
    last = len(cell) - 1
    if last == 0:
        return (((), 1),)
    found = []
    for j in range(last):
        for sign, high, low in ((1, j, last), (-1, last, j)):
            bound = cell[high][low]
            others = (k for k in range(last) if k != j)
            if bound == 0 or any(cell[high][k] * cell[k][low] == bound for k in others):
                continue
            face = tuple(
                tuple([max(row[k], row[low] / bound * cell[high][k]) for k in range(last)])
                for row in cell[:last]
            )
            ratio = 1 / bound if sign == 1 else bound
            for forest, inner in _forests(face):
                apex = ratio * forest[j - 1][1] if j else ratio
                found.append(((*forest, (j, apex)), sign * inner))
    return tuple(found)


def forest_sum(terms: Mapping[Forest, fmpq], width: fmpq) -> Enclosure:
    """Return Σ coefficient·P(forest)."""
    exact, rest = ZERO, []
    for forest, coefficient in terms.items():
        if coefficient == 0:
            continue
        children: list[list[Tree]] = [[] for _ in range(len(forest) + 1)]
        sizes = [1] * (len(forest) + 1)
        for k in range(len(forest), 0, -1):
            parent, apex = forest[k - 1]
            children[parent].append((apex, tuple(children[k])))
            sizes[parent] += sizes[k]
        if all(apex == 1 for _, apex in forest):
            exact += coefficient / prod(sizes[1:])
        else:
            rest.append((coefficient, children[0]))
    if not rest:
        return Enclosure(exact, exact, "seed orders")
    n = len(next(iter(terms)))
    bits = (sum(abs(c) for c, _ in rest) * n / width).ceil().bit_length() + 4
    while True:
        with ctx.workprec(bits + 30):
            length = 3 * bits // 2 + 2 * n
            big_g = -arb(-1).expm1()

            def series(tree: Tree) -> arb_poly:
                x = big_g * tree[0]
                poly = arb_poly([x**k for k in range(1, length)])
                for child in tree[1]:
                    poly = (poly * series(child)).truncate(length - 1)
                return poly.integral()

            one, power = series((ONE, ())), arb_poly([1])
            for _ in range(n):
                power = (power * one).truncate(length)
            tail = arb(0).union(1 - power(1))
            total = sum((c * prod(series(t)(1) + tail for t in trees) for c, trees in rest), arb(0))
            result = Enclosure.of_ball(total) + exact
        if result.width <= width / 2:
            return result.rounded(width / 2).by("seed cells")
        bits += 8
