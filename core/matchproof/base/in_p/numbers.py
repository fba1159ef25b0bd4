"""Numbers in p, which the engine and a user's code can use in place of rationals.

Their comparisons are answered by the sweep, so a run on them is the real run at each p of its
stretch.
"""

from __future__ import annotations

import math
import numbers
import sys
from collections.abc import Callable
from decimal import Decimal
from itertools import product
from typing import Any, NamedTuple

from flint import fmpq, fmpq_poly, fmpz

from matchproof.base.enclosure import DEFAULT_WIDTH, Enclosure
from matchproof.base.in_p import sweep
from matchproof.base.in_p.algebraic import Algebraic, enclosed_at
from matchproof.base.in_p.text import enclosed_text, quotient_text
from matchproof.base.numbers import rational, to_fraction
from matchproof.base.symbolic import Symbolic
from matchproof.errors import BadInput, NotApplicable, Undecided

_ZERO, _ONE = fmpq_poly([]), fmpq_poly([1])
_MOST_POWER = 1_000


class InP(Symbolic):
    """What exact and enclosed numbers in p share: all follows from +, ·, 1/x and the signs."""

    __slots__ = ()

    def _plus(self, other: InP) -> InP:
        raise NotImplementedError

    def _times(self, other: InP) -> InP:
        raise NotImplementedError

    def _inverse(self) -> InP:
        raise NotImplementedError

    def possible_signs(self) -> set[int]:
        """Return the signs that it may have on the current stretch."""
        raise NotImplementedError

    def enclosed(self) -> EnclosedInP:
        """Return it with its coefficients as enclosures."""
        raise NotImplementedError

    def at(self, p: fmpq) -> Enclosure:
        """Return its value at a rational p."""
        top, bottom = self.enclosed().parts
        value = top.at(p) / bottom.at(p)
        return value.rounded(value.width / 8)

    def near(self, p: Algebraic) -> Enclosure:
        """Return its value at a rational p, and an enclosure of that at any other."""
        if p.is_rational:
            return self.at(p.lo)
        p.enclosure(DEFAULT_WIDTH**2)  # which brings its ends that close
        top, bottom = (
            Enclosure(enclosed_at(x.lower, p).lo, enclosed_at(x.upper, p).hi)
            for x in self.enclosed().parts
        )
        return (top / bottom).rounded(DEFAULT_WIDTH)

    def __add__(self, other: object) -> Any:
        return NotImplemented if (x := _operand(other)) is None else self._plus(x)

    def __mul__(self, other: object) -> Any:
        return NotImplemented if (x := _operand(other)) is None else self._times(x)

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> InP:
        return self._times(_MINUS_ONE)

    def __pos__(self) -> InP:
        return self

    def __abs__(self) -> InP:
        return -self if self < 0 else self

    def __sub__(self, other: object) -> Any:
        return NotImplemented if (x := _operand(other)) is None else self._plus(-x)

    def __rsub__(self, other: object) -> Any:
        return (-self).__add__(other)

    def __truediv__(self, other: object) -> Any:
        return NotImplemented if (x := _operand(other)) is None else self._times(x._inverse())

    def __rtruediv__(self, other: object) -> Any:
        return self._inverse().__mul__(other)

    def __pow__(self, exponent: Any) -> Any:
        if exponent not in range(-_MOST_POWER, _MOST_POWER + 1):
            return NotImplemented
        base = self._inverse() if exponent < 0 else self
        return math.prod([base] * abs(int(exponent)), start=NumberInP(_ONE))

    def _is(self, other: object, *signs: int) -> Any:
        if isinstance(other, float) and math.isinf(other):
            return (-1 if other > 0 else 1) in signs
        if (right := _operand(other)) is None:
            return NotImplemented
        answers = {sign in signs for sign in self._plus(-right).possible_signs()}
        if len(answers) > 1:
            raise Undecided(f"the enclosures of {self} and {right} overlap")
        return answers.pop()

    def __lt__(self, other: object) -> Any:
        return self._is(other, -1)

    def __le__(self, other: object) -> Any:
        return self._is(other, -1, 0)

    def __gt__(self, other: object) -> Any:
        return self._is(other, 1)

    def __ge__(self, other: object) -> Any:
        return self._is(other, 0, 1)

    def __eq__(self, other: object) -> Any:
        return self._is(other, 0)

    def __bool__(self) -> bool:
        return bool(self._is(0, -1, 1))

    def __format__(self, spec: str) -> str:
        return repr(self)


class NumberInP(InP):
    """A quotient of two polynomials in p, in lowest terms.

    >>> 3 * P - 5 * P**2 / 6, P / (1 + P), P < 2
    (3p - 5p^2/6, p/(1 + p), True)
    """

    __slots__ = ("bottom", "symbol", "top")

    def __init__(self, top: fmpq_poly, bottom: fmpq_poly = _ONE, symbol: Any = None) -> None:
        """``symbol`` is the sympy symbol in which a user wrote it, if they did."""
        if not bottom.is_one():
            common = top.gcd(bottom) * bottom.leading_coefficient()
            top, bottom = top // common, bottom // common
        self.top, self.bottom, self.symbol = top, bottom, symbol

    def __reduce__(self) -> tuple[object, ...]:
        return _unpickled, (self.top.coeffs(), self.bottom.coeffs(), self.symbol)

    @property
    def constant(self) -> fmpq | None:
        """Its value if that does not depend on p, and else None."""
        return self.top[0] if self.top.degree() <= 0 and self.bottom.is_one() else None

    @property
    def power(self) -> int | None:
        """The k if it is c·p^k with 0 < c ≤ 1, and else None."""
        *lower, last = self.top.coeffs() or [fmpq(0)]
        return len(lower) if self.bottom.is_one() and not any(lower) and 0 < last <= 1 else None

    def value_at(self, p: fmpq) -> fmpq:
        """Return its value at a rational p."""
        return self.top(p) / self.bottom(p)

    def _plus(self, other: InP) -> InP:
        if not isinstance(other, NumberInP):
            return other._plus(self)
        if self.bottom == other.bottom:
            return NumberInP(self.top + other.top, self.bottom)
        top = self.top * other.bottom + other.top * self.bottom
        return NumberInP(top, self.bottom * other.bottom)

    def _times(self, other: InP) -> InP:
        if not isinstance(other, NumberInP):
            return other._times(self)
        return NumberInP(self.top * other.top, self.bottom * other.bottom)

    def _inverse(self) -> InP:
        if not self:
            raise ZeroDivisionError("division by zero")
        return NumberInP(self.bottom, self.top)

    def possible_signs(self) -> set[int]:
        return {sweep.sign(self.top) * sweep.sign(self.bottom)}

    def enclosed(self) -> EnclosedInP:
        return EnclosedInP(Band(self.top, _ZERO), Band(self.bottom, _ZERO))

    def __hash__(self) -> int:
        if (constant := self.constant) is not None:
            return hash(to_fraction(constant))
        # A set would miss that two numbers are equal at one p. The engine then merely keeps two
        # states where one would do, but a user's code might choose differently.
        if not sys._getframe(1).f_globals.get("__name__", "").startswith("matchproof."):
            raise TypeError("a number in p cannot be a key, or a member of a set")
        return hash((str(self.top), str(self.bottom)))

    def __repr__(self) -> str:
        return quotient_text(self.top, self.bottom)


def _unpickled(top: list[fmpq], bottom: list[fmpq], symbol: Any) -> NumberInP:
    return NumberInP(fmpq_poly(top), fmpq_poly(bottom), symbol)


P = NumberInP(fmpq_poly([0, 1]))
_MINUS_ONE = NumberInP(-_ONE)


class Band(NamedTuple):
    """A polynomial of which each coefficient is known to within that of ``radius``."""

    middle: fmpq_poly
    radius: fmpq_poly

    @staticmethod
    def of(coefficients: list[Enclosure]) -> Band:
        middle = fmpq_poly([(c.lo + c.hi) / 2 for c in coefficients])
        return Band(middle, fmpq_poly([c.width / 2 for c in coefficients]))

    @property
    def lower(self) -> fmpq_poly:
        """A polynomial that is no larger at any p ≥ 0."""
        return self.middle - self.radius

    @property
    def upper(self) -> fmpq_poly:
        return self.middle + self.radius

    def coefficients(self) -> list[Enclosure]:
        """Return the coefficients from the constant term up."""
        lower, upper = self.lower, self.upper
        return [Enclosure(lower[k], upper[k]) for k in range(max(1, len(lower), len(upper)))]

    def at(self, p: fmpq) -> Enclosure:
        return Enclosure(self.lower(p), self.upper(p))

    def plus(self, other: Band) -> Band:
        return Band(self.middle + other.middle, self.radius + other.radius)

    def times(self, other: Band) -> Band:
        own, others = (fmpq_poly([abs(c) for c in x.middle.coeffs()]) for x in (self, other))
        radius = own * other.radius + self.radius * (others + other.radius)
        return Band(self.middle * other.middle, radius)

    def possible_signs(self) -> range:
        if (least := sweep.sign(self.lower)) > 0:
            return range(1, 2)
        return range(least, sweep.sign(self.upper) + 1)


class EnclosedInP(InP):
    """A quotient of two polynomials with enclosed coefficients. Comparing may be `Undecided`."""

    __slots__ = ("parts",)

    def __init__(self, top: Band, bottom: Band | None = None) -> None:
        bottom = bottom or Band(_ONE, _ZERO)
        while any(bottom) and not any(x[0] for x in (*top, *bottom)):  # p cancels
            top, bottom = (Band(*[x.right_shift(1) for x in part]) for part in (top, bottom))
        if not bottom.radius and (first := next(filter(None, bottom.middle.coeffs()))) != 1:
            top, bottom = (part.times(Band(_ONE / first, _ZERO)) for part in (top, bottom))
        self.parts = top, bottom

    def _plus(self, other: InP) -> InP:
        (a, b), (c, d) = self.parts, other.enclosed().parts
        if b == d and not b.radius:
            return EnclosedInP(a.plus(c), b)
        return EnclosedInP(a.times(d).plus(c.times(b)), b.times(d))

    def _times(self, other: InP) -> InP:
        (a, b), (c, d) = self.parts, other.enclosed().parts
        return EnclosedInP(a.times(c), b.times(d))

    def _inverse(self) -> InP:
        if not self:
            raise ZeroDivisionError("division by zero")
        return EnclosedInP(*self.parts[::-1])

    def possible_signs(self) -> set[int]:
        return {a * b for a, b in product(*(part.possible_signs() for part in self.parts))}

    def enclosed(self) -> EnclosedInP:
        return self

    def __repr__(self) -> str:
        top, bottom = (enclosed_text(part.coefficients()) for part in self.parts)
        return top if bottom == "1" else f"({top})/({bottom})"


def polynomial_with(coefficients: list[Enclosure]) -> InP:
    """Return the polynomial with these coefficients, from the constant term up."""
    band = Band.of(coefficients)
    return EnclosedInP(band) if band.radius else NumberInP(band.middle)


def in_p(value: object) -> InP:
    """Return a number, an enclosure, or a sympy expression in one symbol, as a number in p."""
    if isinstance(value, str):
        value = rational(value)
    if (number := _operand(value)) is None:
        rational(value)  # which says what is wrong with it
        raise BadInput("expected a number")
    return number


def depends_on_p(value: object) -> bool:
    """Return whether this is a number in p, a function of p, or a sympy expression in a symbol."""
    is_own = isinstance(value, InP) or hasattr(value, "on_this_stretch")
    return is_own or bool(getattr(value, "free_symbols", None))


def exact_in_p(value: object) -> NumberInP:
    """Return one of an instance's numbers as a number in p."""
    return value if isinstance(value, NumberInP) else NumberInP(fmpq_poly([rational(value)]))


def _operand(value: Any) -> InP | None:
    if isinstance(value, InP):
        return value
    if isinstance(value, fmpq | fmpz | int):
        return NumberInP(fmpq_poly([value + 0]))
    if isinstance(value, numbers.Rational):
        return exact_in_p(value)
    if isinstance(value, numbers.Real | Decimal):
        return exact_in_p(str(value))
    if isinstance(value, Enclosure):
        return polynomial_with([value])
    if hasattr(value, "free_symbols"):
        from matchproof.base.in_p.expressions import from_sympy

        return from_sympy(value)
    here: Callable[[], InP] | None = getattr(value, "on_this_stretch", None)
    return None if here is None else here()


def refusal(what: str) -> NotApplicable:
    """Return the error for something that cannot work on an instance in p."""
    return NotApplicable(
        f"{what} needs numbers, and this instance has probabilities in p; {sweep.NEEDS_A_NUMBER}"
    )
