"""The sympy rationals that the public functions return.

One call gives a rational on one instance and an enclosure on the next, so both must take the same
formats, such as ``.3g`` and ``.1%``. sympy's own numbers refuse those, and are left as they are.
"""

from collections.abc import Callable
from typing import Any

import sympy
from flint import fmpq

from matchproof.base.formatting import Format, abridged

_MOST_BITS_SHOWN = 400
"""Of a numerator and a denominator together: some 120 digits."""


class _Formatted:
    """A number that takes every format, and enters sympy's expressions as sympy's own.

    sympy knows 0, 1/2 and 1 by identity, so no expression may hold a copy of one.
    """

    __slots__ = ()
    __sympy__ = None  # with this, `sympify` asks `_sympy_`
    p: int
    q: int

    def _sympy_(self) -> Any:
        return sympy.Rational(self.p, self.q)

    def __format__(self, spec: str) -> str:
        try:
            return format(self._sympy_(), spec)
        except TypeError:
            form = Format.of(spec)
            number = fmpq(self.p, self.q)
            return form.padded(form.digits(number) if form.asks_for_digits else str(self))

    def __repr__(self) -> str:
        return (
            abridged(fmpq(self.p, self.q), "; print() shows all") if self._is_long() else str(self)
        )

    def _repr_latex_(self) -> Any:
        return None if self._is_long() else self._sympy_()._repr_latex_()

    def _is_long(self) -> bool:
        return self.q > 1 and self.p.bit_length() + self.q.bit_length() > _MOST_BITS_SHOWN

    def __bool__(self) -> bool:
        return self.p != 0

    def __hash__(self) -> int:
        return hash(self._sympy_())

    def __reduce_ex__(self, _: object) -> tuple[Any, ...]:
        return exact, (self.p, self.q)


class Rational(_Formatted, sympy.Rational):  # type: ignore[misc]
    __slots__ = ()


class Integer(_Formatted, sympy.Integer):  # type: ignore[misc]
    __slots__ = ()


def exact(numerator: int, denominator: int) -> Any:
    """Return a fraction that is given in lowest terms.

    >>> f"{exact(1, 2):.1%}, {exact(1, 2) / 4:.2g}", sympy.Symbol("x") ** exact(1, 1)
    ('50.0%, 0.12', x)
    """
    number = sympy.Expr.__new__(Integer if denominator == 1 else Rational)
    number.p = numerator
    if denominator != 1:
        number.q = denominator
    return number


def _operator(name: str) -> Callable[..., Any]:
    """Return an operator that works as sympy's does, and keeps the formats for its result."""

    def apply(self: _Formatted, *others: Any) -> Any:
        result = getattr(self._sympy_(), name)(*others)
        return exact(result.p, result.q) if isinstance(result, sympy.Rational) else result

    return apply


_BINARY = ("add", "sub", "mul", "truediv", "floordiv", "mod", "pow")
for _name in ("neg", "abs", *_BINARY, *(f"r{name}" for name in _BINARY)):
    setattr(_Formatted, f"__{_name}__", _operator(f"__{_name}__"))
