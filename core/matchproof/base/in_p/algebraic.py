"""Real algebraic numbers, exactly: the ends of pieces, and the values of functions there."""

from __future__ import annotations

from functools import lru_cache, total_ordering
from typing import Any

from flint import fmpq, fmpq_mat, fmpq_poly, fmpz_poly

from matchproof.base.enclosure import DEFAULT_WIDTH, Enclosure, precision
from matchproof.base.numbers import ONE, ZERO, decimal, to_sympy

Coefficients = tuple[int, ...]
"""Of a polynomial, from the constant term up."""


_PLACES = 12


@total_ordering
class Algebraic:
    """A rational, or the real root with this ``index`` of an irreducible ``polynomial``.

    It lies from ``lo`` to ``hi``. Those meet for a rational, and else close in as needed.

    >>> (low, _), (high, _) = real_roots(fmpq_poly([-2, 0, 1]))
    >>> high.as_sympy(), low < Algebraic.of(fmpq(7, 5)) < high
    (sqrt(2), True)
    """

    __slots__ = ("_ends", "index", "polynomial")

    def __init__(self, lo: fmpq, hi: fmpq, polynomial: Coefficients = (), index: int = 0) -> None:
        self._ends, self.polynomial, self.index = (lo, hi), polynomial, index

    @staticmethod
    def of(number: fmpq) -> Algebraic:
        return Algebraic(number, number)

    @property
    def lo(self) -> fmpq:
        return self._ends[0]

    @property
    def hi(self) -> fmpq:
        return self._ends[1]

    @property
    def is_rational(self) -> bool:
        return not self.polynomial

    def halve(self) -> None:
        """Bring the ends closer. Both change in one step, as threads share these numbers."""
        if self.polynomial:
            (lo, hi), f = self._ends, fmpq_poly(list(self.polynomial))
            middle = (lo + hi) / 2
            self._ends = (middle, hi) if (f(middle) > 0) == (f(lo) > 0) else (lo, middle)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Algebraic):
            return NotImplemented
        if self.polynomial or other.polynomial:
            return self.index == other.index and self.polynomial == other.polynomial
        return self.lo == other.lo

    def __hash__(self) -> int:
        return hash((self.polynomial, self.index) if self.polynomial else str(self.lo))

    def __lt__(self, other: Algebraic) -> bool:
        if self == other:
            return False
        while self.hi >= other.lo and other.hi >= self.lo:
            self.halve()
            other.halve()
        return self.hi < other.lo

    def enclosure(self, width: fmpq = DEFAULT_WIDTH) -> Enclosure:
        """Return it exactly if it is rational, and else to within ``width``."""
        while self.hi - self.lo > width / 1024:
            self.halve()
        method = "rational" if self.is_rational else "isolated root"
        return Enclosure(self.lo, self.hi, method).rounded(width / 2)

    def as_sympy(self) -> Any:
        """Return it as a sympy number: a rational, a radical, or a ``CRootOf``."""
        if self.is_rational:
            return to_sympy(self.lo)
        import sympy

        polynomial = sympy.Poly(self.polynomial[::-1], sympy.Symbol("x"))
        return sympy.CRootOf(polynomial, self.index, radicals=True)

    def __repr__(self) -> str:
        if self.is_rational:
            return str(self.lo)
        while decimal(self.lo, _PLACES) != decimal(self.hi, _PLACES):
            self.halve()
        return f"{decimal(self.lo, _PLACES, up=self.hi < 0)}…"


START, END = Algebraic.of(ZERO), Algebraic.of(ONE)
"""The ends of the range of p. Only the second belongs to it."""


def coefficients_of(polynomial: fmpq_poly) -> Coefficients:
    """Return the whole coefficients of a positive multiple of ``polynomial``."""
    return tuple(map(int, polynomial.numer().coeffs()))


def real_roots(polynomial: fmpq_poly) -> list[tuple[Algebraic, int]]:
    """Return the real roots in rising order, each with its multiplicity."""
    _, factors = polynomial.numer().factor()
    found = [
        (root, times)
        for factor, times in factors
        for root in _roots_of_irreducible(tuple(map(int, factor.coeffs())))
    ]
    return sorted(found, key=lambda pair: pair[0])


@lru_cache(maxsize=1 << 14)
def _roots_of_irreducible(factor: Coefficients) -> list[Algebraic]:
    if len(factor) == 2:
        return [Algebraic.of(fmpq(-factor[0], factor[1]))]
    with precision(64):  # FLINT's balls are disjoint, and real just where the root is
        roots: Any = fmpz_poly(list(factor)).complex_roots()
        balls = [z.real for z, _ in roots if z.imag.is_zero()]
        ends = sorted(map(Enclosure.of_ball, balls), key=lambda x: x.lo)
    return [Algebraic(x.lo, x.hi, factor, index) for index, x in enumerate(ends)]


def rational_between(low: Algebraic, high: Algebraic) -> fmpq:
    """Return a rational with few digits that lies strictly between the two, which are ≥ 0.

    >>> rational_between(START, Algebraic.of(fmpq(1, 3)))
    1/4
    """
    if not low < high:  # which also parts their ends
        raise ValueError(f"nothing lies between {low} and {high}")
    return _simplest(low.hi, high.lo)


def _simplest(low: fmpq, high: fmpq) -> fmpq:
    whole = fmpq(low.floor())
    if whole + 1 < high:
        return whole + 1
    if low == whole:
        return whole + fmpq(1, (1 / (high - whole)).floor() + 1)
    return whole + 1 / _simplest(1 / (high - whole), 1 / (low - whole))


def enclosed_at(polynomial: fmpq_poly, point: Algebraic) -> Enclosure:
    """Return an enclosure of the polynomial's value, from the point's present ends."""
    x, total = Enclosure(point.lo, point.hi), Enclosure(ZERO, ZERO)
    for coefficient in reversed(polynomial.coeffs()):
        total = total * x + coefficient
    return total


def quotient_at(top: fmpq_poly, bottom: fmpq_poly, point: Algebraic) -> Algebraic:
    """Return top/bottom at ``point``, where ``bottom`` is not 0."""
    if point.is_rational:
        return Algebraic.of(top(point.lo) / bottom(point.lo))
    modulus = fmpq_poly(list(point.polynomial))
    common, inverse, _ = bottom.xgcd(modulus)
    if not common.is_one():
        raise ZeroDivisionError("division by zero")
    # The value is an eigenvalue of the multiplication by it, in the field of the point.
    element, size = top * inverse % modulus, modulus.degree()
    images = [element.left_shift(k) % modulus for k in range(size)]
    matrix = fmpq_mat([[image[k] for k in range(size)] for image in images])
    candidates = [root for root, _ in real_roots(matrix.charpoly())]
    while len(candidates) > 1:
        near = enclosed_at(element, point)
        candidates = [x for x in candidates if x.lo <= near.hi and near.lo <= x.hi]
        for number in (point, *candidates):
            number.halve()
    return candidates[0]
