"""The numbers that a program over a ladder runs on: hardware floats, balls or fractions."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from flint import arb, fmpq
from numpy.typing import NDArray

from matchproof.base.enclosure import Enclosure
from matchproof.base.numbers import ZERO
from matchproof.errors import Undecided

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
        # The cut to 64 bits costs two roundings of extended floats, whose cast is then exact.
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
        table = np.array(balls, dtype=object)
        if not self.bits:
            return table
        # A sum's radius is at least each of its terms'.
        if not table.sum().rad() < fmpq(1, 2**self.bits):
            raise Undecided("ball arithmetic gave chances too wide to round")
        leading = table.astype(np.float64)
        near = leading.astype(self.dtype)
        if self.dtype is not np.float64:
            near += (table - leading.astype(object)).astype(np.float64)
        scale = 2.0 ** (self.bits - 1)
        on_grid = np.clip(np.rint(near * scale) / scale, 0, 1)
        rising: Array = np.maximum.accumulate(on_grid, axis=-1)
        return rising

    def ball(self, number: Any) -> arb:
        """Return a computed number as a ball."""
        return arb(fmpq(*number.as_integer_ratio())) if self.bits else arb(number)


class _Fractions(Arithmetic):
    """Exact numbers, for a program whose inputs are all rational."""

    def array(self, numbers: Sequence[fmpq]) -> Array:
        return np.array(numbers, dtype=object)


FRACTIONS = _Fractions("fractions", object, 0, 3e-7, 3e-7)
DOUBLES = Arithmetic("doubles", np.float64, 53, 1e-10, 2e-9)
BALLS = Arithmetic("balls", object, 0, 2.5e-7, 2e-7)
EXTENDED = Arithmetic("extended floats", np.longdouble, 64, 3e-9, 5e-9)

# Only the x87 format is taken: elsewhere a long double is a double, slow, or not IEEE at all.
_HAS_EXTENDED = np.finfo(np.longdouble).nmant == 63 and np.longdouble(1) + 2.0**-63 > 1
AVAILABLE = (DOUBLES, EXTENDED, BALLS) if _HAS_EXTENDED else (DOUBLES, BALLS)
