"""A polynomial on a stretch of seeds: exact for uniform seeds, or a Taylor model in balls.

A seed x is g over its largest value. For g = 1 − e^(β(y − 1)) its density on [0, 1] is
1/(β·(z − x)), with the pole z = 1/(1 − e^(−β)). For β = 0 it is 1.
"""

from bisect import bisect_left
from collections.abc import Callable
from typing import Any, Protocol

from flint import arb, arb_poly, fmpq, fmpq_poly

Stretch = tuple[fmpq, fmpq]
Pieces = list[tuple[fmpq, Any]]
"""Stretches that follow each other, each by its right end, with their polynomials."""


class Polynomials(Protocol):
    def number(self, x: Any) -> Any:
        """Return a rational, or a number of this arithmetic, as the latter."""

    def constant(self, x: Any) -> Any:
        """Return a constant polynomial."""

    def restricted(self, poly: Any, old: Stretch, new: Stretch) -> Any:
        """Return the same function on a part of its stretch."""

    def squeezed(self, poly: Any, ratio: fmpq) -> Any:
        """Return x ↦ f(ratio·x), on the stretch over ``ratio``."""

    def tidied(self, poly: Any, stretch: Stretch) -> Pieces:
        """Return the same function in a form that is cheap to go on with."""

    def tails(self, poly: Any, stretch: Stretch) -> list[tuple[fmpq, Any, Any]]:
        """Return pieces of the stretch, each with the integral from x to its end under the law of
        the seed, and with its whole integral."""

    def size(self, poly: Any) -> float:
        """Return about how many bytes the polynomial takes."""


class Exact:
    """Rational polynomials in x, for uniform seeds. ``spend`` is told the bytes of each result."""

    def __init__(self, spend: Callable[[float], None]) -> None:
        self._spend = spend

    def number(self, x: Any) -> Any:
        return x

    def constant(self, x: Any) -> Any:
        return fmpq_poly([x])

    def restricted(self, poly: Any, old: Stretch, new: Stretch) -> Any:
        return poly

    def squeezed(self, poly: Any, ratio: fmpq) -> Any:
        return poly(fmpq_poly([0, ratio]))

    def tidied(self, poly: Any, stretch: Stretch) -> Pieces:
        self._spend(self.size(poly))
        return [(stretch[1], poly)]

    def tails(self, poly: Any, stretch: Stretch) -> list[tuple[fmpq, Any, Any]]:
        self._spend(self.size(poly))
        primitive = poly.integral()
        tail = primitive(stretch[1]) - primitive
        return [(stretch[1], tail, tail(stretch[0]))]

    def size(self, poly: Any) -> float:
        return float(100 + poly.length() * (16 + poly.denom().bit_length() / 8))


class Balls:
    """Polynomials in u, which runs from −1 to 1 along the stretch. At each u, the function's value
    is that of some choice of coefficients from the balls; the choice may depend on u.

    Terms below 2^−``bits`` are cut off, and their range is added to the constant ball. So ``bits``
    decides only how wide a result is. Use this within `precision`.
    """

    def __init__(self, beta: fmpq, bits: int, spend: Callable[[float], None]) -> None:
        self._beta, self.spend, self.bits = beta, spend, bits
        self._pole = -1 / arb(-beta).expm1() if beta else None
        self.negligible = arb(2) ** -bits
        self._unit = arb(0, 1)

    def number(self, x: Any) -> Any:
        return arb(x)

    def constant(self, x: Any) -> Any:
        return arb_poly([x])

    def restricted(self, poly: Any, old: Stretch, new: Stretch) -> Any:
        if poly.length() <= 1 or old == new:
            return poly
        (a, b), (c, d) = old, new
        return poly(arb_poly([(c + d - a - b) / (b - a), (d - c) / (b - a)]))

    def squeezed(self, poly: Any, ratio: fmpq) -> Any:
        return poly

    def tidied(self, poly: Any, stretch: Stretch) -> Pieces:
        """A function that needs many terms is steep, and its terms cancel: it is cut in two."""
        self.spend(self.size(poly))
        if (poly := self.trimmed(poly)).length() <= self.bits + 16:
            return [(stretch[1], poly)]
        return [
            piece
            for half in _cut(stretch, (stretch[0] + stretch[1]) / 2)
            for piece in self.tidied(self.restricted(poly, stretch, half), half)
        ]

    def tails(self, poly: Any, stretch: Stretch) -> list[tuple[fmpq, Any, Any]]:
        self.spend(self.size(poly))
        a, b = stretch
        if self._pole is None or not poly.length():
            weighted = self.trimmed(poly * arb((b - a) / 2))
        elif (ratio := (b - a) / (2 * self._pole - a - b)) < fmpq(1, 2):
            weighted = self.trimmed(poly * self._density(ratio))
        else:
            gap = fmpq(1, 3)  # cuts at 1 − 3^−k, which functions of one seed then share
            while 1 - gap <= a:
                gap /= 3
            parts = _cut(stretch, 1 - gap if 1 - gap < b else (a + b) / 2)
            return [x for c in parts for x in self.tails(self.restricted(poly, stretch, c), c)]
        primitive = weighted.integral()
        right = primitive(arb(1))
        return [(b, arb_poly([right]) - primitive, right - primitive(arb(-1)))]

    def size(self, poly: Any) -> float:
        return float(100 + poly.length() * (48 + self.bits / 8))

    def bound(self, poly: Any) -> arb:
        """Return an exact number that the function's absolute value does not pass."""
        bound: arb = poly(self._unit).abs_upper()
        return bound

    def _density(self, ratio: arb) -> arb_poly:
        """Return the density in u, which is q/(β·(1 − q·u)) for a ``ratio`` q below 1/2."""
        terms = [ratio / self._beta]
        while (term := terms[-1] * ratio) > self.negligible:
            terms.append(term)
        terms[0] += 2 * term * self._unit  # the rest of the geometric series
        return arb_poly(terms)

    def trimmed(self, poly: Any) -> Any:
        """Return the same function without its negligible terms."""

        def suffices(length: int) -> bool:
            return bool(self.bound(poly.right_shift(length)) < self.negligible)

        whole = poly.length()
        if whole <= 1 or not suffices(whole - 1):
            return poly
        length = bisect_left(range(whole - 1), True, 1, key=suffices)
        rest = arb(0, self.bound(poly.right_shift(length)))
        return poly.truncate(length) + arb_poly([rest])


def _cut(stretch: Stretch, at: fmpq) -> tuple[Stretch, Stretch]:
    return (stretch[0], at), (at, stretch[1])
