"""Gauss–Legendre rules over the long shot's seed, with a proved remainder.

The variable is the x of `curve`. A sure resource of weight r outscores the bid b with chance
1 − chance(x·b/r), or 0 from x = r/b on, so the gain has a kink at each such x.
"""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from flint import arb, fmpq

from matchproof.base.enclosure import precision, working_bits
from matchproof.base.numbers import ONE, ZERO
from matchproof.engine.ladders.curve import SAFE_PART, Curve
from matchproof.engine.ladders.shape import FiniteLadder

_MOST_SLABS = 15


class Piece(NamedTuple):
    """A range of x without a kink."""

    start: fmpq
    end: fmpq
    firsts: tuple[int, ...]
    """For each weight, the first arrival at which it can outscore the long shot."""
    clearance: fmpq
    """No singularity lies within this distance past the end."""


class Quadrature(NamedTuple):
    """An integral over a piece is within `remainder` of Σ weight·value(node)."""

    nodes: list[arb]
    weights: list[arb]
    remainder: arb

    def integral(self, values: Iterable[arb]) -> arb:
        """Return the integral, given the function's values at the nodes."""
        terms = (weight * value for weight, value in zip(self.weights, values, strict=True))
        return sum(terms, self.remainder * arb(0, 1))


EllipseBound = Callable[[Piece, arb], arb]
"""Bounds |function × density| in the piece's Bernstein ellipse with the given parameter."""


def firsts_below(ladder: FiniteLadder, x: fmpq) -> tuple[int, ...]:
    """Return `Piece.firsts` for the piece that ends at ``x``."""
    return tuple(bisect_left(ladder.bids, -r / x, key=fmpq.__neg__) for r in ladder.weights)


def pieces(ladder: FiniteLadder) -> list[Piece]:
    """Return the pieces that make up [0, 1]."""
    kinks = {r / bid for r in ladder.weights for bid in ladder.bids if bid > r}
    found = []
    for last, kink in pairwise([ZERO, *sorted(kinks), ONE]):
        cuts = (x for part in ladder.curve.shortfalls if (x := kink * (1 - part)) > last)
        firsts, past = firsts_below(ladder, kink), kink * ladder.curve.clearance
        for start, end in pairwise([last, *cuts, kink]):
            found.append(Piece(start, end, firsts, (kink - end) * SAFE_PART + past))
    return found


def seed_count(ladder: FiniteLadder, digits: int) -> float:
    """Return about how many nodes the pieces need for so many digits, if n is small."""
    kinks = 1 + sum(firsts_below(ladder, ONE))
    return kinks * (1 + digits * 0.4) + kinks * len(ladder.curve.shortfalls) * digits * 0.8


def for_piece(curve: Curve, piece: Piece, bound: EllipseBound, tolerance: fmpq) -> Quadrature:
    """Return a rule with few nodes whose remainder is about ``tolerance`` at most."""
    count, remainder = _fewest_nodes(piece, bound, tolerance)
    half = (piece.end - piece.start) / 2
    roots = _legendre(count, working_bits())
    nodes = [(root + 1) * half + piece.start for root, _ in roots]
    densities = map(curve.density, nodes)
    weights = [weight * half * d for (_, weight), d in zip(roots, densities, strict=True)]
    return Quadrature(nodes, weights, remainder)


@lru_cache(maxsize=256)
def _legendre(count: int, bits: int) -> list[tuple[arb, arb]]:
    with precision(bits):
        return [arb.legendre_p_root(count, k, weight=True) for k in range(count)]


def _fewest_nodes(piece: Piece, bound: EllipseBound, tolerance: fmpq) -> tuple[int, arb]:
    """Return a number of nodes and its remainder. Floats only pick among valid ellipses."""
    half = (piece.end - piece.start) / 2
    best: tuple[float, arb, arb] | None = None
    overshoot = piece.clearance
    while True:
        stretch = arb(1 + overshoot / half)
        rho = stretch + (stretch * stretch - 1).sqrt()
        factor = bound(piece, rho) * half * fmpq(16, 3) / (1 - 1 / (rho * rho))
        needed = float((factor / tolerance).log() / (2 * rho.log()))
        if best is not None and (not needed < best[0] or best[0] <= 1):
            count = max(1, math.ceil(best[0]))
            return count, best[1] / best[2] ** (2 * count)
        best = needed, factor, rho
        overshoot *= fmpq(5, 8)


def gain_bound(ladder: FiniteLadder, piece: Piece, rho: arb) -> arb:
    """Return the `EllipseBound` for the long shot's gain."""
    curve = ladder.curve
    slopes = [
        (ladder.bids[first] / weight, size)
        for weight, size, first in zip(ladder.weights, ladder.sizes, piece.firsts, strict=True)
        if first < len(ladder.bids)
    ]
    bound = arb(0)
    for left, right, height in _slabs(ladder.n, piece, rho):
        here = curve.density(right) * ladder.gain_bound
        for slope, size in slopes:
            here *= _variation(curve, slope * left, slope * right, slope * height) ** size
        bound = bound.max(here)
    return bound.upper()


def _slabs(n: int, piece: Piece, rho: arb) -> Iterator[tuple[arb, arb, arb]]:
    """Yield rectangles (left, right, half the height) that cover the ellipse."""
    half = (piece.end - piece.start) / 2
    across, up = (rho + 1 / rho) / 2 * half, (rho - 1 / rho) / 2 * half
    count = min(int((n * half / piece.end).floor()) // 2 * 2 + 1, _MOST_SLABS)
    for k in range(count):
        left, right = (arb.cos_pi_fmpq(fmpq(j, count)) * across for j in (k + 1, k))
        steepest = min(max(fmpq(k, count), fmpq(1, 2)), fmpq(k + 1, count))
        height = arb.sin_pi_fmpq(steepest) * up
        yield left + piece.start + half, right + piece.start + half, height


def _variation(curve: Curve, left: arb, right: arb, height: arb) -> arb:
    """Return a bound on Σ|Δq_t| while x·b/r, at the first bid, stays in a rectangle."""
    angle = height * curve.density(right.max(arb(0)))
    square = angle * angle

    def at(real: arb) -> arb:
        below = curve.chance(real)
        above = abs(1 - below) + square * curve.beta / 2
        return (below * below + square).sqrt() + (above * above + square).sqrt()

    return at(left).max(at(right))
