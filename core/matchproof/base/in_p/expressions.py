"""sympy's expressions to numbers in p and back. The tree is walked, and nothing is evaluated."""

import operator
from collections.abc import Callable
from functools import lru_cache
from math import prod
from typing import Any

import sympy
from flint import fmpq, fmpq_poly

from matchproof.base.enclosure import Enclosure
from matchproof.base.in_p import sweep
from matchproof.base.in_p.algebraic import Algebraic, real_roots
from matchproof.base.in_p.numbers import InP, NumberInP, P, exact_in_p, polynomial_with
from matchproof.base.numbers import rational
from matchproof.errors import BadInput, quoted

SYMBOL = sympy.Symbol("p")
"""What stands for p, unless the user's instance has a symbol of its own."""

_RELATIONS: dict[str, Callable[[Any, Any], Any]] = {
    "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge,
    "==": operator.eq, "!=": operator.ne,
}  # fmt: skip


def to_expression(number: NumberInP, symbol: Any = None) -> Any:
    """Return a number in p as a sympy expression."""
    p = symbol or number.symbol or SYMBOL

    def expression(polynomial: fmpq_poly) -> Any:
        terms = enumerate(polynomial.coeffs())
        return sympy.Add(*[sympy.Rational(int(c.p), int(c.q)) * p**k for k, c in terms])

    if number.bottom.is_one():
        return expression(number.top)
    scale = number.top.denom().lcm(number.bottom.denom())
    return expression(number.top * scale) / expression(number.bottom * scale)


def from_sympy(expression: Any) -> InP:
    """Return an expression in at most one symbol as a number in p, on the current stretch."""
    _require_one_symbol(expression)
    number: InP = _number(expression)
    return number


def holds(condition: Any) -> bool:
    """Return whether a condition in one symbol is true on the current stretch."""
    _require_one_symbol(condition)
    return _holds(condition)


def _require_one_symbol(expression: Any) -> None:
    if len(expression.free_symbols) > 1:
        raise BadInput(
            f"{quoted(expression)} has more than one symbol; use one for p throughout. To sympy, "
            "symbols of one name differ if their assumptions do"
        )


def _number(expression: Any) -> Any:
    parts = expression.args
    if expression.is_Symbol:
        return P
    if expression.is_Number:
        return exact_in_p(rational(expression))
    if not expression.free_symbols:
        return polynomial_with([Enclosure.of(expression)])
    if expression.is_Add:
        return sum(map(_number, parts))
    if expression.is_Mul:
        return prod(map(_number, parts))
    if expression.is_Pow and parts[1].is_Integer:
        return _number(parts[0]) ** int(parts[1])
    if isinstance(expression, sympy.Max | sympy.Min):
        return (max if isinstance(expression, sympy.Max) else min)(map(_number, parts))
    if isinstance(expression, sympy.Abs):
        return abs(_number(parts[0]))
    if isinstance(expression, sympy.Piecewise):
        for piece, condition in parts:
            if _holds(condition):
                return _number(piece)
        raise BadInput(f"{quoted(expression)} has no value for {sweep.current()}")
    raise BadInput(f"{quoted(expression)} is no polynomial in p, and no quotient of two")


def _holds(condition: Any) -> bool:
    if condition in (sympy.true, sympy.false):
        return bool(condition)
    if isinstance(condition, sympy.And | sympy.Or):
        return (all if isinstance(condition, sympy.And) else any)(map(_holds, condition.args))
    if isinstance(condition, sympy.Not):
        return not _holds(condition.args[0])
    if isinstance(condition, sympy.ITE):
        return _holds(condition.args[1 if _holds(condition.args[0]) else 2])
    if not condition.is_Relational:
        raise BadInput(f"expected a comparison in p, got {quoted(condition)}")
    if condition.rhs.is_Symbol:
        condition = condition.reversed
    relation, left, right = _RELATIONS[condition.rel_op], condition.lhs, condition.rhs
    stretch = sweep.current()
    if stretch and left.is_Symbol and right.is_number and (point := _algebraic(right)):
        if stretch.start < point:
            stretch.cut(point)
            return bool(relation(-1, 0))
        return bool(relation(0 if stretch.is_point and stretch.start == point else 1, 0))
    return bool(relation(_number(left), _number(right)))


@lru_cache(maxsize=1 << 10)
def _algebraic(constant: Any) -> Algebraic | None:
    """Return the end of a piece exactly, or None for a constant of any other kind."""
    if constant.is_Number or not (constant.has(sympy.CRootOf) or constant.is_algebraic):
        return None
    factor, root = constant.as_coeff_Mul()
    if isinstance(root, sympy.CRootOf):
        found = _roots(root.poly, rational(factor))
        return found[root.index] if factor > 0 and root.index < len(found) else None
    near = Enclosure.of(constant)
    found = _roots(sympy.minimal_polynomial(constant, polys=True), fmpq(1))
    inside = [x for x in found if Algebraic.of(near.lo) <= x <= Algebraic.of(near.hi)]
    return inside[0] if len(inside) == 1 else None


def _roots(polynomial: Any, scale: fmpq) -> list[Algebraic]:
    """Return the real roots of a sympy polynomial, each times ``scale``."""
    coefficients = enumerate(map(rational, reversed(polynomial.all_coeffs())))
    return [root for root, _ in real_roots(fmpq_poly([c / scale**k for k, c in coefficients]))]
