"""A function of p on (0, 1], in pieces that know whether their ends belong to them."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from flint import fmpq

from matchproof.base.enclosure import Enclosure
from matchproof.base.in_p import sweep
from matchproof.base.in_p.algebraic import END, START, Algebraic
from matchproof.base.in_p.numbers import InP, NumberInP, exact_in_p, in_p
from matchproof.base.in_p.sweep import Stretch
from matchproof.base.numbers import rational, to_sympy
from matchproof.errors import BadInput, quoted


@dataclass(frozen=True, eq=False)
class Piece:
    """One formula, and the p for which it holds."""

    start: Algebraic
    end: Algebraic
    includes_start: bool
    includes_end: bool
    formula: InP

    @property
    def is_polynomial(self) -> bool:
        bottom = self.formula.enclosed().parts[1]
        return bottom.middle.is_one() and not bottom.radius

    @property
    def coefficients(self) -> list[Enclosure]:
        """Those of the polynomial, or of a quotient's numerator, from the constant term up."""
        return self.formula.enclosed().parts[0].coefficients()

    @property
    def where(self) -> str:
        """The p for which it holds, as text."""
        if self.start == self.end:
            return f"p = {self.start}"
        before, after = ("≤" if has else "<" for has in (self.includes_start, self.includes_end))
        return f"{self.start} {before} p {after} {self.end}"

    def as_json(self, method: str) -> dict[str, object]:
        """Return the object that ``--json`` prints for a piece."""
        found: dict[str, object] = {
            "from": self.start.enclosure().as_json(),
            "to": self.end.enclosure().as_json(),
            "includes_from": self.includes_start,
            "includes_to": self.includes_end,
        }
        keys = ["coefficients"] if self.is_polynomial else ["numerator", "denominator"]
        for key, part in zip(keys, self.formula.enclosed().parts, strict=False):
            found[key] = [c.by(method).as_json() for c in part.coefficients()]
        return found


def checked_p(p: object, where: str = "p") -> fmpq:
    """Return a number that may be put in for p."""
    if not 0 < (number := rational(p, where)) <= 1:
        raise BadInput(f"{where}: expected a number above 0 and at most 1, got {quoted(p)}")
    return number


@dataclass(frozen=True, eq=False, repr=False)
class FunctionOfP:
    """A value for every p in (0, 1]. Its `pieces` are in order, and do not overlap.

    A comparison is true if it holds for every p.

    >>> from matchproof.base.in_p.numbers import P
    >>> f = FunctionOfP.of(lambda: max(3 * P, 1))
    >>> f, f.at("1/2")
    (1 for 0 < p ≤ 1/3; 3p for 1/3 < p ≤ 1, 3/2)
    """

    pieces: tuple[Piece, ...]
    method: str = ""
    symbol: Any = None
    """The sympy symbol of the user's instance, if it has one."""

    @staticmethod
    def of(run: Callable[[], object], method: str = "") -> FunctionOfP:
        """Return the function whose value on each stretch is what ``run`` returns there."""
        return FunctionOfP.joined(sweep.sweep(lambda: in_p(run())), method)

    @staticmethod
    def joined(formulas: Iterable[tuple[Stretch, InP]], method: str = "") -> FunctionOfP:
        """Return the function with these formulas on the stretches of a sweep, in few pieces."""
        pieces: list[Piece] = []
        for stretch, formula in formulas:
            last, is_point = pieces[-1] if pieces else None, stretch.is_point
            if last and _agree(last.formula, formula, stretch if is_point else None):
                pieces[-1] = replace(last, end=stretch.end, includes_end=is_point)
            elif last and last.start == last.end and _agree(last.formula, formula, _at(last.end)):
                pieces[-1] = Piece(last.start, stretch.end, True, False, formula)
            else:
                pieces.append(Piece(stretch.start, stretch.end, is_point, is_point, formula))
        return FunctionOfP(tuple(map(_constant_on_a_point, pieces)), method)

    @staticmethod
    def continuous(parts: Sequence[tuple[Algebraic, InP]], method: str = "") -> FunctionOfP:
        """Return a function without jumps, from each formula with the end of its piece."""
        starts = [START, *(end for end, _ in parts)]
        pairs = zip(starts, parts, strict=False)
        return FunctionOfP(tuple(Piece(a, b, False, True, f) for a, (b, f) in pairs), method)

    @property
    def is_exact(self) -> bool:
        """Whether no coefficient is enclosed."""
        return all(isinstance(piece.formula, NumberInP) for piece in self.pieces)

    def on_this_stretch(self) -> InP:
        """Return the formula on the sweep's current stretch, which ends with its piece."""
        stretch = sweep.required()
        if stretch.is_point:
            here = stretch.start
            return next(
                x.formula for x in self.pieces if here < x.end or (x.includes_end and here == x.end)
            )
        piece = next(piece for piece in self.pieces if stretch.start < piece.end)
        stretch.cut(piece.end)
        return piece.formula

    def enclosure_at(self, p: fmpq) -> Enclosure:
        """Return the value at a rational p in (0, 1]."""
        with sweep.standing(_at(Algebraic.of(p))):
            return self.on_this_stretch().at(p).by(self.method)

    def at(self, p: object) -> Any:
        """Return the value at a number: a sympy rational, or an `Enclosure`."""
        found = self.enclosure_at(checked_p(p))
        return to_sympy(found.lo) if found.is_exact else found

    def subs(self, _symbol: object, p: object) -> Any:
        """As `at`, in the way in which a number is put into a sympy expression."""
        return self.at(p)

    @property
    def exact(self) -> Any:
        """The function as a sympy expression, or None if a coefficient is enclosed."""
        import sympy

        from matchproof.base.in_p.expressions import SYMBOL, to_expression

        p, branches = self.symbol or SYMBOL, []
        for piece in self.pieces:
            if not isinstance(piece.formula, NumberInP):
                return None
            relation = sympy.Le if piece.includes_end else sympy.Lt
            until = True if piece is self.pieces[-1] else relation(p, piece.end.as_sympy())
            branches.append((to_expression(piece.formula, p), until))
        return sympy.Piecewise(*branches, evaluate=False) if branches[1:] else branches[0][0]

    def _with(self, other: object, combine: Callable[[InP, InP], InP]) -> Any:
        if sweep.current() is not None:  # the other may hold on this stretch alone
            return combine(self.on_this_stretch(), in_p(other))
        found = FunctionOfP.of(lambda: combine(self.on_this_stretch(), in_p(other)))
        return replace(found, symbol=self.symbol)

    def __add__(self, other: object) -> Any:
        return self._with(other, lambda x, y: x + y)

    def __sub__(self, other: object) -> Any:
        return self._with(other, lambda x, y: x - y)

    def __rsub__(self, other: object) -> Any:
        return self._with(other, lambda x, y: y - x)

    def __mul__(self, other: object) -> Any:
        return self._with(other, lambda x, y: x * y)

    def __truediv__(self, other: object) -> Any:
        return self._with(other, lambda x, y: x / y)

    def __rtruediv__(self, other: object) -> Any:
        return self._with(other, lambda x, y: y / x)

    __radd__ = __add__
    __rmul__ = __mul__

    def _always(self, relation: Callable[[InP, InP], bool], other: object) -> bool:
        def test() -> bool:
            return relation(self.on_this_stretch(), in_p(other))

        return sweep.first_failure(test) is None if sweep.current() is None else test()

    def __lt__(self, other: object) -> bool:
        return self._always(operator.lt, other)

    def __le__(self, other: object) -> bool:
        return self._always(operator.le, other)

    def __gt__(self, other: object) -> bool:
        return self._always(operator.gt, other)

    def __ge__(self, other: object) -> bool:
        return self._always(operator.ge, other)

    def __eq__(self, other: object) -> bool:
        try:
            return self._always(operator.eq, other)
        except BadInput:
            return NotImplemented

    def as_json(self) -> list[dict[str, object]]:
        """Return the pieces as ``--json`` prints them."""
        return [piece.as_json(self.method) for piece in self.pieces]

    def __repr__(self) -> str:
        if len(self.pieces) == 1 and self.pieces[0].end == END:
            return repr(self.pieces[0].formula)
        return "; ".join(f"{piece.formula} for {piece.where}" for piece in self.pieces)


def _at(point: Algebraic) -> Stretch:
    return Stretch(point, point)


def _agree(one: InP, other: InP, point: Stretch | None) -> bool:
    """Return whether two formulas are the same, or are exactly equal at the ``point``."""
    if one.enclosed().parts == other.enclosed().parts:
        return True
    if point is None or not (isinstance(one, NumberInP) and isinstance(other, NumberInP)):
        return False
    if not (point.sign(one.bottom) and point.sign(other.bottom)):
        return False
    return point.sign(one.top * other.bottom - other.top * one.bottom) == 0


def _constant_on_a_point(piece: Piece) -> Piece:
    formula = piece.formula
    if piece.start == piece.end and piece.end.is_rational and isinstance(formula, NumberInP):
        return replace(piece, formula=exact_in_p(formula.value_at(piece.end.lo)))
    return piece
