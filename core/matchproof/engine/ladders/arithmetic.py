"""The numbers that a program over a ladder runs on: hardware floats, or balls."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from flint import arb, fmpq, fmpz
from numpy.typing import NDArray

from matchproof.enclosure import Enclosure
from matchproof.errors import Undecided
from matchproof.numbers import ZERO

Array = NDArray[Any]


@dataclass(frozen=True)
class Arithmetic:
    """A number type, with what its rounding can cost. Balls carry their own errors."""

    name: str
    dtype: Any
    bits: int
    """The significand's length, or 0 for balls."""
    product_seconds: float
    """The time of one multiplication within a matrix product."""
    entry_seconds: float
    """The time of one operation on one entry of an array."""

    def roundings(self, count: int) -> fmpq:
        """Return a bound on the relative error that ``count`` roundings in a row can make."""
        if not self.bits:
            return ZERO
        units = fmpq(count, 2**self.bits)
        return units / (1 - units) if 2 * units < 1 else fmpq(2) ** 10_000

    @property
    def chance_error(self) -> fmpq:
        """How far `chances` may move a chance."""
        return fmpq(2, 2 ** (self.bits - 1)) if self.bits else ZERO

    def underflow(self, n: int) -> fmpq:
        """Return a bound on all that underflow can change, with n sure resources and bids ≤ 1."""
        if not self.bits:
            return ZERO
        return fmpq(3) ** n * fmpq(2) ** (120 + int(np.finfo(self.dtype).minexp))

    def array(self, numbers: Sequence[fmpq]) -> Array:
        """Return non-negative numbers, each within two roundings."""
        if not self.bits:
            return np.array([arb(x) for x in numbers], dtype=object)
        shifts = [63 + x.q.bit_length() - x.p.bit_length() for x in numbers]
        whole = []
        for k, x in enumerate(numbers):
            scaled = x * fmpq(2) ** shifts[k]
            if scaled < 2**63:
                scaled, shifts[k] = scaled * 2, shifts[k] + 1
            whole.append(int(scaled.floor()))
        # Cutting to 64 bits is within two roundings of that length, and then the cast is exact.
        significands = np.array(whole, dtype=np.uint64).astype(self.dtype)
        result: Array = np.ldexp(significands, np.maximum(-np.array(shifts), -(2**20)))
        return result

    def near(self, balls: Sequence[arb]) -> Array:
        """Return positive numbers, each within three roundings."""
        if not self.bits:
            return np.array(balls, dtype=object)
        if any(ball.rel_accuracy_bits() < self.bits + 2 for ball in balls):
            raise Undecided("ball arithmetic gave a number too wide to round")
        return self.array([Enclosure.of_ball(ball.mid()).lo for ball in balls])

    def chances(self, balls: Sequence[Sequence[Sequence[arb]]]) -> Array:
        """Return a table of chances that rise along its last axis.

        Floats lie on a grid on which differences are exact.
        """
        if not self.bits:
            return np.array(balls, dtype=object)
        scale = 2 ** (self.bits - 1)
        factor, limit = arb(scale), fmpz(scale)
        whole = [[[_nearby(q * factor, limit) for q in row] for row in table] for table in balls]
        rising = np.maximum.accumulate(np.array(whole, dtype=np.uint64), axis=-1)
        result: Array = rising.astype(self.dtype) / self.dtype(scale)
        return result

    def ball(self, number: Any) -> arb:
        """Return a computed number as a ball."""
        return arb(fmpq(*number.as_integer_ratio())) if self.bits else arb(number)


def _nearby(ball: arb, limit: fmpz) -> int:
    """Return a whole number from 0 to ``limit`` within 2 of a value in that range."""
    whole = ball.mid().floor().unique_fmpz()
    if whole is None or not ball.rad() < 1:
        raise Undecided(f"ball arithmetic gave a chance too wide to round: {ball}")
    return int(min(max(whole, 0), limit))


DOUBLES = Arithmetic("doubles", np.float64, 53, 6e-11, 1e-9)
BALLS = Arithmetic("balls", object, 0, 2.5e-7, 2e-7)
# Only the x87 format is taken: elsewhere a long double is a double, slow, or not IEEE at all.
EXTENDED = Arithmetic("extended floats", np.longdouble, 64, 1.5e-9, 4e-9)
AVAILABLE = (DOUBLES, *([EXTENDED] if np.finfo(np.longdouble).nmant == 63 else []), BALLS)
