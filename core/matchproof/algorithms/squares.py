"""Squares: the perturbation that is Γ^(2^k) on a stretch of length Γ^(2^k), for k = 0, 1, 2, …

Γ = 0.56612… solves Γ + Γ² + Γ⁴ + … = 1. It is transcendental, since by Mahler's theorem that series
takes no algebraic value at an algebraic point of (0, 1). So multiples of different heights never
tie, and enough digits of Γ decide every comparison.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import count, product
from math import inf
from typing import NoReturn, TypeVar

from flint import arb, fmpq

from matchproof.algorithms.calls import Misuse, computed_number
from matchproof.base.enclosure import Enclosure, precision
from matchproof.base.numbers import ONE

T = TypeVar("T")

_PLAIN = -1
"""The step of a plain number, which is a multiple of Γ⁰."""


@cache
def gamma(bits: int = 128) -> Enclosure:
    """Return an enclosure of Γ that is at most 2^−bits wide.

    >>> f"{gamma():.10f}"
    '0.5661237927'
    """
    terms = (2 * bits + 40).bit_length()
    with precision(bits + 40):
        x = arb(fmpq(566, 1000))
        for _ in range(terms + 1):  # Newton's method
            powers = [x ** (2**k) for k in range(terms)]
            x = (x - x * (sum(powers) - 1) / sum(2**k * p for k, p in enumerate(powers))).mid()
        # The series has a slope of at least 1, and its rest is below twice the next term.
        miss = abs(sum(x ** (2**k) for k in range(terms)) - 1) + 2 * x ** (2**terms)
        return Enclosure.of_ball(x + miss * arb(0, 1))


@cache
def power(exponent: int, bits: int = 128) -> Enclosure:
    """Return an enclosure of that power of Γ, good to about so many bits."""
    root = gamma(bits + exponent.bit_length())
    with precision(bits + 40):
        return Enclosure.of_ball(arb(root.lo).union(arb(root.hi)) ** exponent)


def floats(steps: int) -> list[float]:
    """Return the first heights in floats."""
    return [float(power(2**k)) for k in range(steps)]


class _Depth:
    """The last step whose height, times a factor, has so far outweighed an earlier one's."""

    step = _PLAIN


class Height:
    """A rational multiple of one of the heights. It can be scaled and compared, exactly.

    >>> first, second = Height(0), Height(1)
    >>> first > second, first * fmpq(56, 100) > second, first == first
    (True, False, True)
    """

    __slots__ = ("_depth", "_factor", "_step")

    def __init__(self, step: int, factor: fmpq = ONE, depth: _Depth | None = None) -> None:
        self._step, self._factor, self._depth = step if factor else _PLAIN, factor, depth

    def __mul__(self, factor: object) -> "Height":
        return Height(self._step, self._factor * self._number(factor), self._depth)

    __rmul__ = __mul__

    def __truediv__(self, divisor: object) -> "Height":
        return self * (1 / self._number(divisor))

    def __neg__(self) -> "Height":
        return self * -1

    def __abs__(self) -> "Height":
        return -self if self._factor < 0 else self

    def __gt__(self, other: object) -> bool:
        return self._compared(other) > 0

    def __lt__(self, other: object) -> bool:
        return self._compared(other) < 0

    def __ge__(self, other: object) -> bool:
        return self._compared(other) >= 0

    def __le__(self, other: object) -> bool:
        return self._compared(other) <= 0

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Height):
            return self._factor == 0 and other == 0
        return self._step == other._step and self._factor == other._factor

    def __hash__(self) -> int:
        return hash(self._factor.p)

    def __bool__(self) -> bool:
        return self._factor != 0

    def __repr__(self) -> str:
        return f"{self._factor}·Γ^{self._exponent}"

    @property
    def _exponent(self) -> int:
        return 0 if self._step == _PLAIN else 1 << self._step

    def _compared(self, other: object) -> int:
        """Return the sign of the difference."""
        if not isinstance(other, Height):
            if other in (inf, -inf):
                return -1 if other == inf else 1
            other = Height(_PLAIN, self._number(other))
        a, b = self._factor, other._factor
        if self._step == other._step or a * b <= 0:
            return int(a > b) - int(a < b)
        if self._step > other._step:
            return -other._compared(self)
        sign = 1 if a > 0 else -1
        if _above_power(a / b, other._exponent - self._exponent):
            return sign
        if other._depth is not None:
            other._depth.step = max(other._depth.step, other._step)
        return -sign

    def _number(self, value: object) -> fmpq:
        if isinstance(value, Height):
            self._refuse()
        return value if isinstance(value, fmpq) else computed_number(value)

    def _refuse(self, *_: object) -> NoReturn:
        raise Misuse(
            "uses a seed of squares in a way that has no exact value here: these seeds may be "
            "scaled by numbers, and compared with each other or with numbers. For more, take a "
            "perturbation in steps, or use `estimate`"
        )

    __add__ = __radd__ = __sub__ = __rsub__ = __rtruediv__ = __pow__ = __rpow__ = _refuse
    __float__ = __int__ = __round__ = _refuse


def _above_power(ratio: fmpq, exponent: int) -> bool:
    bits = 128
    while (known := power(exponent, bits)).lo <= ratio <= known.hi:
        bits *= 2
    return ratio > known.hi


def first_lengths(error: fmpq) -> list[fmpq]:
    """Return rational chances for the first steps, at most ``error`` from the true law in total
    variation. Each but the first is rounded down, and the first takes what is left."""
    bits = int((1 / error).ceil()).bit_length() + 2
    steps = next(k for k in count(1) if 4 * power(2**k).hi <= error)
    unit = 2**bits * steps
    later = [fmpq((power(2**k, bits + 64).lo * unit).floor(), unit) for k in range(1, steps)]
    return [ONE - sum(later), *later]


def for_every_seed(n: int, run: Callable[[Sequence[Height]], T]) -> Iterator[T]:
    """Yield ``run`` on finitely many seeds of n resources. Any others run like one of these.

    Past some depth, a later step loses every comparison with an earlier one. Pushing such steps
    further apart, in the same order, then changes nothing. The runs themselves show that depth.
    """
    depth, done = _Depth(), set[tuple[int, ...]]()
    while True:
        last = depth.step
        for steps in product(range(last + 1 + n), repeat=n):
            deep = {k for k in steps if k > last}
            if max(deep, default=last) == last + len(deep) and steps not in done:
                done.add(steps)
                yield run([Height(k, ONE, depth) for k in steps])
        if depth.step == last:
            return
