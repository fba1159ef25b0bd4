"""A real number known to lie between two rationals, with arithmetic that keeps it so."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from math import prod
from typing import Any

from flint import arb, ctx, fmpq, fmpz

from matchproof.base.formatting import Format, Rounding, abridged, first_digits, nearest
from matchproof.base.numbers import ONE, ZERO, decimal, places_for, rational, to_sympy
from matchproof.base.symbolic import Symbolic
from matchproof.errors import BadInput, Undecided, quoted

DEFAULT_WIDTH = fmpq(1, 10**12)
WIDTHS = tuple(fmpq(1, 10**places) for places in (4, 12, 30, 60))
"""What a decision tries, in turn, before it is undecided."""
_CONSTANT_WIDTH = fmpq(1, 10**30)
_LONGEST_FRACTION = 40
_PRECISION = threading.RLock()


@dataclass(frozen=True, eq=False, repr=False, slots=True)
class Enclosure:
    """A value that lies from `lower` to `upper`, both included, and the `method` that found it.

    Arithmetic keeps the guarantee. A comparison is true or false only if it is so for every
    value inside; otherwise it raises `Undecided`.

    >>> x = Enclosure(fmpq(1, 3), fmpq(1, 2))
    >>> (2 * x).lower, x < 1
    (2/3, True)
    """

    lo: fmpq
    hi: fmpq
    method: str = ""

    def __post_init__(self) -> None:
        if not (isinstance(self.lo, fmpq) and isinstance(self.hi, fmpq)):
            object.__setattr__(self, "lo", rational(self.lo))
            object.__setattr__(self, "hi", rational(self.hi))
        if self.lo > self.hi:
            raise ValueError(f"an enclosure from {self.lo} to {self.hi} is empty")

    @staticmethod
    def of(value: object, method: str = "") -> Enclosure:
        """Return an enclosure unchanged, a rational exactly, and a sympy constant to 1e-30."""
        if isinstance(value, Enclosure):
            return value
        if getattr(value, "is_number", False) is True and not getattr(value, "is_Number", True):
            return enclose(partial(_ball, value), _CONSTANT_WIDTH).rounded(_CONSTANT_WIDTH)
        number = rational(value)
        return Enclosure(number, number, method)

    @staticmethod
    def of_ball(ball: arb, method: str = "") -> Enclosure:
        """Return the exact ends of a ball."""
        if not ball.is_finite():
            raise Undecided(f"ball arithmetic gave no finite bound: {ball}")
        middle, radius = (
            mantissa * fmpq(2) ** int(exponent)
            for mantissa, exponent in (ball.mid().man_exp(), ball.rad().man_exp())
        )
        return Enclosure(middle - radius, middle + radius, method)

    @property
    def lower(self) -> Any:
        """The lower end, as a sympy rational."""
        return to_sympy(self.lo)

    @property
    def upper(self) -> Any:
        """The upper end, as a sympy rational."""
        return to_sympy(self.hi)

    @property
    def exact(self) -> Any:
        """The value as a sympy rational if the ends meet, else None."""
        return self.lower if self.is_exact else None

    @property
    def is_exact(self) -> bool:
        return self.lo == self.hi

    @property
    def width(self) -> fmpq:
        return self.hi - self.lo

    def by(self, method: str) -> Enclosure:
        """Return the same ends under the name of another method."""
        return Enclosure(self.lo, self.hi, method)

    def rounded(self, slack: fmpq) -> Enclosure:
        """Return an enclosure with short decimal ends, wider by less than ``slack``."""
        if self.is_exact:
            return self
        scale = fmpz(10) ** places_for(slack / 2)
        lo, hi = (self.lo * scale).floor(), (self.hi * scale).ceil()
        return Enclosure(fmpq(lo, scale), fmpq(hi, scale), self.method)

    def as_json(self) -> dict[str, str | None]:
        """Return the object that ``--json`` prints for a value."""
        exact = str(self.lo) if self.is_exact else None
        return {"exact": exact, "lower": str(self.lo), "upper": str(self.hi), "method": self.method}

    def __contains__(self, value: object) -> bool:
        inner = Enclosure.of(value)
        return self.lo <= inner.lo and inner.hi <= self.hi

    def __neg__(self) -> Enclosure:
        return Enclosure(-self.hi, -self.lo)

    def __pos__(self) -> Enclosure:
        return self

    def __abs__(self) -> Enclosure:
        return Enclosure(max(self.lo, -self.hi, ZERO), max(-self.lo, self.hi))

    def __add__(self, other: object) -> Enclosure:
        if isinstance(other, Symbolic):
            return NotImplemented
        right = Enclosure.of(other)
        return Enclosure(self.lo + right.lo, self.hi + right.hi)

    def __sub__(self, other: object) -> Enclosure:
        if isinstance(other, Symbolic):
            return NotImplemented
        right = Enclosure.of(other)
        return Enclosure(self.lo - right.hi, self.hi - right.lo)

    def __rsub__(self, other: object) -> Enclosure:
        return -self + other

    def __mul__(self, other: object) -> Enclosure:
        if isinstance(other, Symbolic):
            return NotImplemented
        right = Enclosure.of(other)
        corners = [a * b for a in (self.lo, self.hi) for b in (right.lo, right.hi)]
        return Enclosure(min(corners), max(corners))

    def __truediv__(self, other: object) -> Enclosure:
        if isinstance(other, Symbolic):
            return NotImplemented
        right = Enclosure.of(other)
        if right.is_exact and right.lo == 0:
            raise ZeroDivisionError("division by zero")
        if ZERO in right:
            raise Undecided(f"the divisor {right} may be zero; ask for a smaller width")
        return self * Enclosure(1 / right.hi, 1 / right.lo)

    def __rtruediv__(self, other: object) -> Enclosure:
        return Enclosure.of(other) / self

    __radd__ = __add__
    __rmul__ = __mul__

    def __lt__(self, other: object) -> bool:
        if isinstance(other, Symbolic):
            return NotImplemented
        right = Enclosure.of(other)
        if self.hi < right.lo or self.lo >= right.hi:
            return self.hi < right.lo
        raise self._overlap(right)

    def __gt__(self, other: object) -> bool:
        if isinstance(other, Symbolic):
            return NotImplemented
        return Enclosure.of(other) < self

    def __le__(self, other: object) -> bool:
        return not self > other

    def __ge__(self, other: object) -> bool:
        return not self < other

    def __eq__(self, other: object) -> bool:
        try:
            right = Enclosure.of(other)
        except ValueError:
            return NotImplemented
        if self.hi < right.lo or right.hi < self.lo:
            return False
        if self.is_exact and right.is_exact:
            return True
        raise self._overlap(right)

    def _overlap(self, other: Enclosure) -> Undecided:
        return Undecided(f"{self} and {other} overlap; ask for a smaller width")

    def __float__(self) -> float:
        return float((self.lo + self.hi) / 2)

    def __round__(self, places: int | None = None) -> Any:
        """Return an int, or with ``places`` a float; a ``Decimal`` if a float would lose digits."""
        if places is None:
            return self._whole(nearest)
        scale = fmpq(10) ** places
        digits = Decimal(self._whole(lambda end: nearest(end * scale))).as_tuple()
        exact = Decimal((digits.sign, digits.digits, -places))
        return float(exact) if Decimal(repr(float(exact))) == exact else exact

    def __floor__(self) -> int:
        return self._whole(fmpq.floor)

    def __ceil__(self) -> int:
        return self._whole(fmpq.ceil)

    def __trunc__(self) -> int:
        return self._whole(lambda end: end.floor() if end >= 0 else end.ceil())

    __int__ = __trunc__

    def _whole(self, rounding: Rounding) -> int:
        if (low := rounding(self.lo)) != rounding(self.hi):
            raise Undecided(f"the ends of {self} round apart; ask for a smaller width")
        return int(low)

    def __format__(self, spec: str) -> str:
        """Return the digits that all values inside round to, or else both ends, rounded outward.

        >>> x = Enclosure("0.63212", "0.63213")
        >>> f"{x:.3f}  {x:.1%}  {x:.6f}"
        '0.632  63.2%  [0.632120, 0.632130]'
        """
        form = Format.of(spec)
        if not form.asks_for_digits:
            return form.padded(repr(self))
        if (text := form.digits(self.lo)) != form.digits(self.hi):
            text = f"[{form.digits(self.lo, fmpq.floor)}, {form.digits(self.hi, fmpq.ceil)}]"
        return form.padded(text)

    def __bool__(self) -> bool:
        return self != 0

    def _sympy_(self) -> Any:
        # Without this, sympy's operators would go through __float__ and lose the guarantee.
        from sympy import SympifyError

        raise SympifyError(self)

    def __repr__(self) -> str:
        if not self.is_exact:
            places = places_for(self.width)
            return f"[{decimal(self.lo, places)}, {decimal(self.hi, places, up=True)}]"
        return text if len(text := str(self.lo)) <= _LONGEST_FRACTION else abridged(self.lo)

    def with_decimal(self) -> str:
        """Return it for people: an enclosure's ends, or a fraction with its decimal."""
        text = str(self)
        if not self.is_exact or "/" not in text:
            return text
        digits = first_digits(self.lo, 12)
        ends_there = rational(digits) == self.lo
        return f"{text} = {digits.rstrip('0') if ends_there else digits + '…'}"

    def _repr_latex_(self) -> str | None:
        if not self.is_exact:
            return "$" + repr(self).replace(",", r",\;") + "$"
        if self.lo.q == 1 or len(str(self.lo)) > _LONGEST_FRACTION:
            return None
        return rf"$\frac{{{self.lo.p}}}{{{self.lo.q}}}$"


def positive_width(width: object, where: str = "width") -> fmpq:
    """Return a width to which an irrational value can be enclosed."""
    if (number := rational(width, where)) <= 0:
        raise BadInput(f"{where}: {quoted(width)} is not positive")
    return number


@contextmanager
def precision(bits: int) -> Iterator[None]:
    """Do ball arithmetic at ``bits`` within this block.

    FLINT has one precision for all threads, so they take turns. No other module may set it.
    """
    with _PRECISION, ctx.workprec(bits):
        yield


def working_bits() -> int:
    """Return the bits of the innermost `precision` block."""
    return int(ctx.prec)


def enclose(compute: Callable[[], arb], width: fmpq = DEFAULT_WIDTH) -> Enclosure:
    """Return an enclosure of a ball computation, raising its precision until ``width`` is met."""
    bits = 32 + 4 * places_for(width)
    for _ in range(6):
        with precision(bits):
            result = Enclosure.of_ball(compute(), "ball arithmetic")
        if result.width <= width:
            return result
        bits *= 2
    raise Undecided(f"ball arithmetic stays at {result}, wider than {width}")


def _ball(constant: Any) -> arb:
    """Return a ball around a sympy constant, such as 1 - 1/E."""
    if constant.is_Number:
        return arb(rational(constant))
    match type(constant).__name__, [_ball(part) for part in constant.args]:
        case "Exp1", []:
            return arb(1).exp()
        case "Pi", []:
            return arb.pi()
        case "Add", terms:
            return sum(terms, arb(0))
        case "Mul", factors:
            return prod(factors, start=arb(1))
        case "Pow", [base, exponent]:
            return base**exponent
        case "exp", [x]:
            return x.exp()
        case "log", [x]:
            return x.log()
    raise BadInput(
        f"cannot enclose {quoted(constant)}; use rationals, E, pi, exp, log, powers and arithmetic"
    )


def one_minus_1_over_e(width: fmpq = WIDTHS[-1]) -> Enclosure:
    """Return an enclosure of 1 − 1/e."""
    return enclose(lambda: ONE - arb(-1).exp(), width)
