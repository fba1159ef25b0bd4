"""Functions of one seed on [0, 1], with a polynomial between each two rational ends."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cached_property
from operator import add, mul
from typing import Any

from flint import arb, fmpq

from matchproof.base.numbers import ONE, ZERO
from matchproof.engine.messages.polynomials import Balls, Pieces, Polynomials, Stretch

_NEW_PIECES = 12


class Piecewise:
    """Two are equal only if they are the same object. ``settled`` is the most pieces that the last
    smoothing left, in any function that this one was made from."""

    def __init__(self, arithmetic: Polynomials, pieces: Pieces, settled: int = 0) -> None:
        self._arithmetic, self.pieces, self._settled = arithmetic, pieces, settled
        self._bound: arb | None = None

    @staticmethod
    def constant(arithmetic: Polynomials, x: Any) -> Piecewise:
        return Piecewise(arithmetic, [(ONE, arithmetic.constant(x))])

    def __add__(self, other: Piecewise) -> Piecewise:
        return self._joined(other, add)

    def __mul__(self, other: Piecewise) -> Piecewise:
        return self._joined(other, mul)

    def affine(self, factor: Any, shift: Any = 0) -> Piecewise:
        """Return factor·f + shift."""
        factor, shift = self._arithmetic.number(factor), self._arithmetic.constant(shift)
        return self._with([(b, poly * factor + shift) for b, poly in self.pieces])

    def squeezed(self, ratio: fmpq) -> Piecewise:
        """Return x ↦ f(ratio·x) for a positive ratio, where f is 0 past 1."""
        if ratio == 1:
            return self
        arithmetic, pieces = self._arithmetic, []
        for (a, b), poly in self._stretches():
            if b > ratio:
                poly = arithmetic.restricted(poly, (a, b), (a, ratio))
            pieces.append((min(b / ratio, ONE), arithmetic.squeezed(poly, ratio)))
            if b >= ratio:
                return self._with(pieces)
        return self._with([*pieces, (ONE, arithmetic.constant(0))])

    @cached_property
    def integrals(self) -> tuple[Piecewise, Any]:
        """The integral from x to 1 under the law of the seed, and that from 0 to 1."""
        arithmetic, pieces = self._arithmetic, []
        total = arithmetic.number(ZERO)
        parts = [x for stretch, poly in self._stretches() for x in arithmetic.tails(poly, stretch)]
        for b, tail, whole in reversed(parts):
            pieces.append((b, tail + arithmetic.constant(total)))
            total += whole
        return self._with(pieces[::-1]), total

    @cached_property
    def size(self) -> float:
        """About how many bytes it takes."""
        return sum([self._arithmetic.size(poly) for _, poly in self.pieces])

    def bound(self, balls: Balls) -> arb:
        """Return an exact number that the function's absolute value does not pass."""
        if self._bound is None:
            self._bound = max([balls.bound(poly) for _, poly in self.pieces])
        return self._bound

    def smoothed(self, smoother: Callable[[Pieces], Pieces]) -> Piecewise:
        """Return the same function in fewer pieces, if they have grown enough to repay trying."""
        if len(self.pieces) < _NEW_PIECES + 1.5 * self._settled:
            return self
        pieces = smoother(self.pieces)
        return Piecewise(self._arithmetic, pieces, len(pieces))

    def _with(self, pieces: Pieces) -> Piecewise:
        return Piecewise(self._arithmetic, pieces, min(self._settled, len(pieces)))

    def _stretches(self) -> Iterator[tuple[Stretch, Any]]:
        a = ZERO
        for b, poly in self.pieces:
            yield (a, b), poly
            a = b

    def _joined(self, other: Piecewise, operation: Callable[[Any, Any], Any]) -> Piecewise:
        arithmetic, pieces = self._arithmetic, Pieces()
        others = other._stretches()
        theirs, second = next(others)
        for mine, first in self._stretches():
            a = mine[0]
            while a < mine[1]:
                if a == theirs[1]:
                    theirs, second = next(others)
                both = a, min(mine[1], theirs[1])
                left = arithmetic.restricted(first, mine, both)
                right = arithmetic.restricted(second, theirs, both)
                pieces += arithmetic.tidied(operation(left, right), both)
                a = both[1]
        return Piecewise(arithmetic, pieces, max(self._settled, other._settled))
