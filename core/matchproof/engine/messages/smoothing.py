"""Joins pieces across kinks that hardly matter, so that their number stops growing along a path.

Each integral makes a kink smoother by one derivative. A polynomial for several pieces is guessed by
interpolation. Its distance from each of them is then bounded, and added to its constant ball.
"""

from bisect import bisect_left
from functools import cache
from math import comb, cos, pi
from typing import Any

from flint import arb, arb_mat, arb_poly, fmpq

from matchproof.base.numbers import ZERO
from matchproof.engine.messages.polynomials import Balls, Pieces

_SLACK = 32
"""A join may add this many times what counts as negligible."""


class Smoother:
    """Use it within the `precision` of its balls."""

    def __init__(self, balls: Balls) -> None:
        self._balls, self._count = balls, min(8 + balls.bits // 4, 80)
        angles = [pi * (k + 0.5) / self._count for k in range(self._count)]
        self._nodes = [fmpq(round(cos(angle) * 2**20), 2**20) for angle in angles]
        self._interpolation: Any = None
        self._to_chebyshev = cache(_to_chebyshev)

    def __call__(self, pieces: Pieces) -> Pieces:
        """Return the same function in as few pieces as a greedy search finds."""
        ends, found, first = [ZERO, *[b for b, _ in pieces]], Pieces(), 0
        while first < len(pieces):
            count, poly, step, grows = 1, pieces[first][1], 1, True
            while step:
                more = min(count + step, len(pieces) - first)
                some = [x for _, x in pieces[first : first + more]]
                joined = (
                    self._joined(some, ends[first : first + more + 1]) if more > count else None
                )
                if joined is not None:
                    count, poly = more, joined
                grows = grows and joined is not None
                step = 2 * step if grows else step // 2
            first += count
            found.append((ends[first], poly))
        return found

    def _joined(self, polys: list[Any], ends: list[fmpq]) -> Any:
        """Return one polynomial that encloses these on their stretches, or None if it is wide."""
        balls, whole = self._balls, (ends[0], ends[-1])
        guess, widest = self._guess(polys, ends), arb(0)
        for k in reversed(range(len(polys))):
            balls.spend(0)
            miss = self._bound(balls.restricted(guess, whole, (ends[k], ends[k + 1])) - polys[k])
            radius = balls.bound(polys[k] - polys[k]) / 2
            if not miss < radius + _SLACK * balls.negligible:
                return None
            widest = max(widest, miss)
        return balls.trimmed(guess + arb_poly([arb(0, widest)]))

    def _guess(self, polys: list[Any], ends: list[fmpq]) -> Any:
        if self._interpolation is None:
            powers = [[u**k for k in range(self._count)] for u in self._nodes]
            self._interpolation = arb_mat(powers).inv()
        middle, half, values = (ends[-1] + ends[0]) / 2, (ends[-1] - ends[0]) / 2, []
        for u in self._nodes:
            k = bisect_left(ends, x := middle + half * u)
            a, b = ends[k - 1], ends[k]
            values.append(polys[k - 1](arb((2 * x - a - b) / (b - a))).mid())
        terms = self._interpolation * arb_mat(self._count, 1, values)
        return arb_poly([term.mid() for term in terms.entries()])

    def _bound(self, poly: Any) -> arb:
        """Return a bound on a function that oscillates, from its Chebyshev coefficients."""
        length = poly.length()
        terms = self._to_chebyshev(length) * arb_mat(length, 1, poly.coeffs())
        bound: arb = sum([abs(term) for term in terms.entries()], arb(0)).abs_upper()
        return bound


def _to_chebyshev(length: int) -> Any:
    """Return the matrix whose column n holds the Chebyshev coefficients of u^n."""

    def entry(k: int, n: int) -> fmpq:
        return fmpq(comb(n, (n - k) // 2) << (k > 0), 2**n) if k <= n and (n - k) % 2 == 0 else ZERO

    return arb_mat(length, length, [entry(k, n) for k in range(length) for n in range(length)])
